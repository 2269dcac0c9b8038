# SPDX-License-Identifier: GPL-2.0-only
"""Runs the KUnit suites on the virtual clock."""

import re
from pathlib import Path

from .board import Board
from .machine import LOAD_BOARD, LOAD_PANEL, Machine


def run(machine: Machine, folder: Path, only: str = "*", defer: int = 0, search: str = "",
        timeout: float = 900) -> str:
    """Returns the console's log, which holds the results as KTAP."""
    script = [LOAD_BOARD, f"{LOAD_PANEL} defer_backlight={defer}",
              f"sh insmod /panel-auo-lvds-test.ko virtual_clock=1 {search}",
              "sh rmmod panel-auo-lvds-test panel-auo-lvds"]
    return machine.run(Board(dts='&panel { status = "disabled"; };'), script, folder,
                       cmdline=f"kunit.filter_glob=auo-lvds-{only} loglevel=7",
                       timeout=timeout).console


def failures(log: str) -> list[str]:
    return re.findall(r"not ok \d+ (?:- )?(.*)", log)
