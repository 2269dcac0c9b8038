# SPDX-License-Identifier: GPL-2.0-only
"""make bench: this driver and the generic ones, timed at the pins of the same board."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

from checkers.datasheet import B17_FAMILY, intervals
from checkers.sequence.report import columns
from checkers.signals import LED_EN, MS, VDD

from ..boot import dsi, generic, presets
from ..boot.board import STAND_IN_HOST, Board
from ..boot.machine import (AWAIT_CARD, LOAD_BOARD, LOAD_DISPLAY, Machine, Run, brightness, sleep)
from ..host import JOBS, OUT, run
from ..kernels import kernel
from . import bench_checker, bench_load
from .bench_load import broken_rules

NO_AUTOSUSPEND = "write /sys/devices/platform/panel/power/autosuspend_delay_ms 0"
REST = sleep(3000)
DSI_CHAINS = (("samsung-dsim", "sn65dsi84"), ("dw-mipi-dsi", "sn65dsi84"),
              (STAND_IN_HOST, "tc358775"))


class Contender(NamedTuple):
    name: str
    insmod: str
    wire: Callable[[Board], Board]
    tuning: tuple[str, ...] = ()


CONTENDERS = [
    Contender("ours", "panel-auo-lvds.ko", lambda board: board),
    Contender("ours, defer_backlight=0", "panel-auo-lvds.ko defer_backlight=0",
              lambda board: board),
    Contender("panel-lvds", "panel-lvds.ko", lambda board: generic.panel_lvds(board, True)),
    Contender("panel-simple", "panel-simple.ko", generic.panel_simple),
    Contender("panel-simple, no autosuspend", "panel-simple.ko", generic.panel_simple,
              (NO_AUTOSUSPEND,)),
]
DSI_CONTENDERS = [CONTENDERS[0], CONTENDERS[2], CONTENDERS[4]]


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


def _dsi_row(machine: Machine, board: Board) -> list[str]:
    """Without any delay, panel-lvds shows how long the host and the bridge take by themselves."""
    def play(name: str, wired: Board, insmod: str, *tuning: str) -> Run:
        return machine.run(wired, [LOAD_BOARD, REST, f"sh insmod /{insmod}", LOAD_DISPLAY,
                                   AWAIT_CARD, *tuning, "probe", "on", REST, "off", REST, "on",
                                   REST],
                           OUT / f"bench/{board.panel}-{board.host}-{board.bridge}-{name}")

    def to_light(done: Run) -> str:
        return f"{(done.edges(LED_EN, 1)[-1] - done.steps('on')[-1].start) / MS:.1f}"

    bare = replace(generic.panel_lvds(replace(board, panel="b170pw03"), tuned=False), light="gpio")
    runs = [play(str(CONTENDERS.index(each)), each.wire(board), each.insmod, *each.tuning)
            for each in DSI_CONTENDERS]
    return [f"{board.host}, {board.bridge}", board.panel.upper(),
            to_light(play("alone", bare, "panel-lvds.ko")),
            *(f"{to_light(done)} ({broken_rules(done.judge())})" for done in runs)]


def _row(done: Run, contender: Contender) -> list[str]:
    least = {name: each.least for name, each in intervals(done.board.model).items()}
    to_light = least["VDD on to video"] + least["video to light"]
    to_off = least["light off to video off"] + least["video off to VDD off"]
    on, off, lights = done.steps("on"), done.steps("off"), done.edges(LED_EN, 1)
    return [done.board.panel.upper(), contender.name,
            _against(to_light, on[0].start, lights),
            _against(to_off, off[0].start, done.edges(VDD, 0)),
            _against(to_off + least["VDD off time"] + to_light, off[1].start, lights),
            f"{(on[1].end - on[1].start) / MS:.1f}",
            broken_rules(done.judge())]


def _own_backlight(done: Run) -> str:
    dim, blank = done.steps(brightness(100))[0], done.steps("off")[-1]
    return (f"{done.board.panel.upper()}: a change of level takes {(dim.end - dim.start) / MS:.3f}"
            f" ms and sleeps {dim.times_slept} times; blanking after 200 ms of dark takes "
            f"{(blank.end - blank.start) / MS:.2f} ms")


def main() -> None:
    built = kernel.build(kernel.chosen_source(), "board")
    drivers = generic.build_panel_simple(built)
    chains = [chain for chain in DSI_CHAINS if dsi.runs_on(chain[0], built.source)]
    for name in dict.fromkeys([*(host for host, _ in chains), *dsi.BRIDGES]):
        drivers |= dsi.build(built, name)
    machine = presets.for_real_drivers(built, drivers)
    dsi_boards = [dsi.board(panel, *chain, 400) for chain in chains
                  for panel in ("b170pw03", "b173hw01")]
    loads = [load for load in bench_load.LOADS if dsi.runs_on(load.host, built.source)]
    entries = [(model.name, contender) for model in B17_FAMILY for contender in CONTENDERS]
    with ThreadPoolExecutor(JOBS) as pool:
        runs = list(pool.map(lambda entry: _play(machine, *entry), entries))
        behind_dsi = list(pool.map(lambda board: _dsi_row(machine, board), dsi_boards))
        loaded = list(pool.map(lambda load: bench_load.row(machine, load), loads))

    print("Milliseconds on the virtual clock, and in brackets the ratio to the floor.\n")
    print(columns([["panel", "driver", "rested to light", "lit to VDD off", "lit, off, lit",
                    "modeset", "rules broken"],
                   *(_row(done, contender) for done, (_, contender) in zip(runs, entries))]))
    print("\nBehind DSI, with I2C at 400 kHz: rested to light in ms, and the rules broken.\n")
    print(columns([["host and bridge", "panel", "they alone",
                    *(each.name for each in DSI_CONTENDERS)], *behind_dsi]))
    print("\nA B173HW02 under load: the longest of three, in ms.\n")
    print(columns([bench_load.HEADINGS, *loaded]))
    print()
    for done, (_, contender) in zip(runs, entries):
        if done.board.model.has_leds and contender is CONTENDERS[0]:
            print(_own_backlight(done))
    sizes = run("aarch64-linux-gnu-size", machine.modules["panel-auo-lvds.ko"]).splitlines()[1]
    print(f"The module has {sizes.split()[3]} bytes of code and data.", flush=True)
    for line in bench_checker.measure():
        print(line, flush=True)
