# SPDX-License-Identifier: GPL-2.0-only
"""The part of make bench that has busy tasks on the board's one core."""

from typing import NamedTuple

from checkers.sequence.judge import Judge

from ..boot import dsi
from ..boot.board import STAND_IN_HOST, Board
from ..boot.machine import (AWAIT_CARD, CLIENTS, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL, Machine,
                            sleep)
from ..host import OUT

MAXIMA = ("VDD on to video", "video off to VDD off", "PWM to light", "light off to PWM off")
HEADINGS = ["transmitter", "busy tasks", "realtime_modeset", *MAXIMA, "rules broken"]


class Load(NamedTuple):
    bridge: str
    tasks: int
    realtime: bool = True
    host: str = STAND_IN_HOST


LOADS = [*(Load("lvds-codec", tasks) for tasks in (0, 16)),
         *(Load(bridge, 16, realtime, host)
           for bridge in dsi.BRIDGES for host in dsi.HOSTS for realtime in (True, False))]


def broken_rules(judge: Judge) -> str:
    return " ".join(rule.symbol or f"[{rule.name}]" for rule in judge.broken) or "none"


def row(machine: Machine, load: Load) -> list[str]:
    """The longest of each interval that has a maximum."""
    wake, blank = CLIENTS["non-blocking"]
    cycle = [sleep(600), f"load {load.tasks}", wake, sleep(300), blank, "load 0"]
    script = [LOAD_BOARD, f"{LOAD_PANEL} realtime_modeset={load.realtime:d}", LOAD_DISPLAY,
              AWAIT_CARD, "on", blank, *cycle * 3]
    board, name = Board("b173hw02", load.bridge), load.bridge
    if load.host != STAND_IN_HOST:
        board = dsi.board(board.panel, load.host, name, 400)
        name = f"{load.host}, {name}"
    judge = machine.run(board, script, OUT / f"bench/load-{LOADS.index(load)}").judge()
    return [name, str(load.tasks), "yes" if load.realtime else "no",
            *(f"{judge.rules[name].highest:.1f}" for name in MAXIMA), broken_rules(judge)]
