# SPDX-License-Identifier: GPL-2.0-only
"""The panel's pins during a run, and their VCD."""

import heapq
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from checkers.signals import LED_EN, PWM, SIGNALS, VDD, VIDEO, VLED

from .board import SPLASH_PWM, WIRES, Board
from .recording import Recording

Level = tuple[int, str, int]  # time, signal, level


class Setting(NamedTuple):
    time: int
    period: int
    duty: int
    enabled: bool
    inversed: bool


def _only_changes(levels: Iterable[Level]) -> Iterator[Level]:
    last: dict[str, int] = {}
    for time, signal, level in levels:
        if last.get(signal) != level:
            last[signal] = level
            yield time, signal, level


def _video_wires(board: Board, pixels: bool) -> tuple[str, ...]:
    if not board.has_real_host:
        return "STREAM", "TX"
    return ("STREAM", "PIXELS", "TX") if pixels else ("TX",)


def steady_pins(board: Board, recording: Recording, pixels: bool = True) -> list[Level]:
    """Every pin but the PWM: its level at reset, then its edges.

    The video is the pixels, or else any output of the transmitter.
    """
    names = {number: name for name, number in WIRES.items()}
    sources = {VDD: board.vdd_wires, VIDEO: _video_wires(board, pixels), VLED: board.vled_wires,
               LED_EN: board.light_wires}
    levels = []
    if not board.light_wires:
        del sources[LED_EN]
        levels = [(time, LED_EN, int(runs)) for time, runs in pwm_activity(board, recording)]

    active = set(board.high_at_boot) ^ set(board.active_low)
    levels += [(0, signal, int(active.issuperset(wires))) for signal, wires in sources.items()]
    for time, _, (wire, level) in recording.of_kind("wire"):
        name = names[int(wire)]
        (active.add if int(level) ^ (name in board.active_low) else active.discard)(name)
        levels += [(time, signal, int(active.issuperset(wires)))
                   for signal, wires in sources.items()]
    levels.sort(key=lambda level: level[0])
    return list(_only_changes(levels))


def _pwm_settings(board: Board, recording: Recording) -> list[Setting]:
    """As they take effect: a PWM that stays enabled finishes its period first."""
    settings = [Setting(0, *SPLASH_PWM, "PWM" in board.high_at_boot, False)]
    for time, _, values in recording.of_kind("pwm"):
        period, duty, enabled, inversed = map(int, values)
        while settings[-1].time > time:
            settings.pop()
        running = settings[-1]
        if running.enabled and enabled:
            time += (running.time - time) % running.period
        settings.append(Setting(time, period, duty, bool(enabled), bool(inversed)))
    return settings


def pwm_activity(board: Board, recording: Recording) -> list[tuple[int, bool]]:
    """From when on the PWM runs with some duty, or does not."""
    return [(setting.time, setting.enabled and setting.duty > 0)
            for setting in _pwm_settings(board, recording)]


def _pwm_pin(board: Board, recording: Recording, end: int) -> Iterator[Level]:
    """A stopped PWM rests low."""
    settings = _pwm_settings(board, recording)
    for (time, period, duty, enabled, inversed), until in zip(
            settings, [*(setting.time for setting in settings[1:]), end]):
        flip = (inversed and enabled) ^ board.pwm_inverter
        if time == until:
            continue
        if not enabled or duty in (0, period):
            yield time, PWM, (enabled and duty > 0) ^ flip
            continue
        for start in range(time, until, period):
            yield start, PWM, 1 ^ flip
            if start + duty < until:
                yield start + duty, PWM, flip


def write_vcd(board: Board, recording: Recording, path: Path, start: int, end: int,
              pixels: bool = True) -> None:
    """The pins between two times, as an analyser started at the first would see them."""
    codes = dict(zip(SIGNALS, "!\"%&'"))
    levels = heapq.merge(steady_pins(board, recording, pixels),
                         _only_changes(_pwm_pin(board, recording, end)),
                         key=lambda level: level[0])
    with open(path, "w") as vcd:
        vcd.write("$timescale 1 ns $end\n$scope module panel $end\n")
        vcd.writelines(f"$var wire 1 {code} {signal} $end\n" for signal, code in codes.items())
        vcd.write("$upscope $end\n$enddefinitions $end\n")
        initial: dict[str, int] = {}
        edges = []
        for time, signal, level in levels:
            if time > start:
                edges.append((time, signal, level))
                break
            initial[signal] = level
        vcd.write(f"#{start}\n")
        vcd.writelines(f"{level:d}{codes[signal]}\n" for signal, level in initial.items())
        for part in (edges, levels):
            vcd.writelines(f"#{time}\n{level:d}{codes[signal]}\n"
                           for time, signal, level in part if time <= end)
        vcd.write(f"#{end}\n")
