# SPDX-License-Identifier: GPL-2.0-only
"""make bench: this driver and the generic ones, timed at the pins of the same board."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from checkers.datasheet import MODELS, has_leds, intervals
from checkers.sequence.judge import Judge
from checkers.sequence.report import columns
from checkers.signals import LED_EN, MS, VDD

from ..boot import generic, presets
from ..boot.board import Board
from ..boot.machine import (AWAIT_CARD, BRING_UP, LOAD_BOARD, LOAD_DISPLAY, Machine, Run,
                            brightness, sleep)
from ..host import JOBS, OUT, run
from ..kernels import kernel
from . import bench_checker

NO_AUTOSUSPEND = "write /sys/devices/platform/panel/power/autosuspend_delay_ms 0"
REST = sleep(3000)
MAXIMA = ("VDD on to video", "video off to VDD off", "PWM to light", "light off to PWM off")
LOADS = [(bridge, tasks, real_time) for bridge in ("lvds-codec", "sn65dsi84")
         for tasks, real_time in ((0, False), (4, False), (8, False), (8, True))]


class Contender(NamedTuple):
    name: str
    insmod: str
    wire: Callable[[Board], Board]
    tuning: tuple[str, ...] = ()


CONTENDERS = [
    Contender("ours", "panel-auo-lvds.ko", lambda board: board),
    Contender("ours, defer_backlight", "panel-auo-lvds.ko defer_backlight=1", lambda board: board),
    Contender("panel-lvds", "panel-lvds.ko", lambda board: generic.panel_lvds(board, True)),
    Contender("panel-simple", "panel-simple.ko", generic.panel_simple),
    Contender("panel-simple, no autosuspend", "panel-simple.ko", generic.panel_simple,
              (NO_AUTOSUSPEND,)),
]


def _play(machine: Machine, panel: str, contender: Contender) -> Run:
    # The panel has rested since boot, but no driver has seen it do so.
    script = [LOAD_BOARD, REST, f"sh insmod /{contender.insmod}", LOAD_DISPLAY, AWAIT_CARD,
              *contender.tuning, "probe", "on", REST, "off", REST,
              "on", REST, "off", "on", REST,
              brightness(100), brightness(0), sleep(200), "off", REST]
    return machine.run(contender.wire(Board(panel)), script,
                       OUT / f"bench/{panel}-{CONTENDERS.index(contender)}")


def _against(floor: int, start: int, edges: list[int]) -> str:
    took = min(edge for edge in edges if edge > start) - start
    return f"{took / MS:.1f} ({took / floor:.3f})"


def _broken(judge: Judge) -> str:
    return " ".join(rule.symbol or f"[{rule.name}]" for rule in judge.broken) or "none"


def _loaded_row(machine: Machine, bridge: str, tasks: int, real_time: bool) -> list[str]:
    """The longest of each interval that has a maximum, with busy tasks on the one core."""
    cycle = [f"load {tasks}", "on", "off", "load 0", sleep(600)]
    priority = ["fifo 1"] if real_time else []
    judge = machine.run(Board("b173hw02", bridge),
                        [*BRING_UP, "probe", *priority, sleep(600), *cycle * 3],
                        OUT / f"bench/{bridge}-{tasks}-{real_time:d}").judge()
    return [bridge, str(tasks), "SCHED_FIFO" if real_time else "normal",
            *(f"{judge.rules[name].highest:.1f}" for name in MAXIMA), _broken(judge)]


def _row(done: Run, contender: Contender) -> list[str]:
    least = {name: each.least for name, each in intervals(done.board.panel).items()}
    to_light = least["VDD on to video"] + least["video to light"]
    to_off = least["light off to video off"] + least["video off to VDD off"]
    on, off, lights = done.steps("on"), done.steps("off"), done.edges(LED_EN, 1)
    return [done.board.panel.upper(), contender.name,
            _against(to_light, on[0].start, lights),
            _against(to_off, off[0].start, done.edges(VDD, 0)),
            _against(to_off + least["VDD off time"] + to_light, off[1].start, lights),
            f"{(on[1].end - on[1].start) / MS:.1f}",
            _broken(done.judge())]


def _own_backlight(done: Run) -> str:
    dim, blank = done.steps(brightness(100))[0], done.steps("off")[-1]
    return (f"{done.board.panel.upper()}: a change of level takes {(dim.end - dim.start) / MS:.3f}"
            f" ms and sleeps {dim.times_slept} times; blanking after 200 ms of dark takes "
            f"{(blank.end - blank.start) / MS:.2f} ms")


def main() -> None:
    built = kernel.build(kernel.chosen_source(), "board")
    machine = presets.minimal().with_modules(generic.build_panel_simple(built))
    entries = [(panel, contender) for panel in MODELS for contender in CONTENDERS]
    with ThreadPoolExecutor(JOBS) as pool:
        runs = list(pool.map(lambda entry: _play(machine, *entry), entries))
        loaded = list(pool.map(lambda load: _loaded_row(machine, *load), LOADS))

    print("Milliseconds on the virtual clock, and in brackets the ratio to the floor.\n")
    print(columns([["panel", "driver", "rested to light", "lit to VDD off", "lit, off, lit",
                    "modeset", "rules broken"],
                   *(_row(done, contender) for done, (_, contender) in zip(runs, entries))]))
    print("\nA B173HW02 under load: the longest of three, in ms.\n")
    print(columns([["transmitter", "busy tasks", "client", *MAXIMA, "rules broken"], *loaded]))
    print()
    for done, (panel, contender) in zip(runs, entries):
        if has_leds(panel) and contender is CONTENDERS[0]:
            print(_own_backlight(done))
    sizes = run("aarch64-linux-gnu-size", machine.modules["panel-auo-lvds.ko"]).splitlines()[1]
    print(f"The module has {sizes.split()[3]} bytes of code and data.", flush=True)
    for line in bench_checker.measure():
        print(line, flush=True)
