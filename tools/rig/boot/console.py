# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's framebuffer console on the virtual board."""

from dataclasses import replace

from .board import Board

BLANK = "write /sys/class/graphics/fb0/blank 4"
UNBLANK = "write /sys/class/graphics/fb0/blank 0"


def on(board: Board) -> Board:
    """With the console, and with the vblank that it and compositors pace themselves by."""
    return replace(board, console=True, dts=board.dts + "\n&display { vboard,vblank; };")
