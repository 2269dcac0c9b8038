# SPDX-License-Identifier: GPL-2.0-only
"""The two machines that the project's modules run on."""

import os
from pathlib import Path

from . import guest, kernel, modules
from .machine import Machine

MUTANT = "AUO_LVDS_MUTANT"  # a changed copy of one of the driver's files


def _machine(flavour: str) -> Machine:
    built = kernel.build(kernel.chosen_source(), flavour)
    changed = {Path("drivers/gpu/drm/panel/auo-lvds", path.name): path.read_bytes()
               for path in map(Path, filter(None, [os.environ.get(MUTANT)]))}
    return Machine(built.image, built.source, modules.build(built, changed), flavour == "debug")


def plain() -> Machine:
    """As fast as a product's kernel: for the demo, the benchmark, and the first 400 ms."""
    return _machine("board")


def debug() -> Machine:
    """With KUnit, KASAN, UBSAN, lockdep, kmemleak and DEBUG_ATOMIC_SLEEP."""
    return _machine("debug")


def prepare() -> None:
    """Build what the tests need now, while progress can be seen."""
    debug()
    plain()
    guest.initramfs("", {})
