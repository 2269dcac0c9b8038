# SPDX-License-Identifier: GPL-2.0-only
"""Runs the KUnit suites on the virtual clock."""

import re
from pathlib import Path

from .board import Board
from .machine import LOAD_BOARD, LOAD_PANEL, Machine


def run(machine: Machine, folder: Path, only: str = "*", defer: int = 1, search: str = "",
        timeout: float = 900) -> str:
    """Returns the console's log from the module's first line of KTAP on."""
    script = [LOAD_BOARD, f"{LOAD_PANEL} defer_backlight={defer}",
              f"sh insmod /panel-auo-lvds-test.ko virtual_clock=1 {search}",
              "sh rmmod panel-auo-lvds-test panel-auo-lvds"]
    done = machine.run(Board(dts='&panel { status = "disabled"; };'), script, folder,
                       cmdline=f"kunit.filter_glob=auo-lvds-{only} loglevel=7", timeout=timeout)
    # At boot, KUnit has reported that no test is built in.
    return re.sub(r"(?s)\A.*?\] 1\.\.0\n", "", done.console)


def failures(log: str) -> list[str]:
    return re.findall(r"not ok \d+ (?:- )?(.*)", log)
