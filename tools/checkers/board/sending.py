# SPDX-License-Identifier: GPL-2.0-only
"""Passes a mode through a pipeline, and finds a timing that comes through."""

import functools
import math
from collections.abc import Iterator
from typing import NamedTuple

from ..datasheet import Mode, Model
from . import modes
from .dsi import TOLERANCE
from .hosts import BURST_CLOCK, MHZ, Host
from .pipeline import Link, Pipeline
from .video import Problem, Settings, Video

MOST_LANES = 4
# Of the timings that are tried: their clocks' step, and porches that every transmitter takes.
CLOCK_STEP_HZ = 500_000
H_FRONT, H_BACK, V_FRONT, V_BACK = (8, 252), (16, 510), (2, 255), (3, 255)


class Outcome(NamedTuple):
    arrives: Mode
    problems: list[Problem]

    @property
    def is_dropped(self) -> bool:
        return any(problem.drops_the_mode for problem in self.problems)

    @property
    def is_sound(self) -> bool:
        return all(problem.is_mild for problem in self.problems)


def dsi_link(pipeline: Pipeline) -> Link | None:
    return next((link for link in pipeline.transmitter.inputs if link.receiver.port_number == 0),
                None) if pipeline.bridge else None


def settings_of(pipeline: Pipeline, model: Model) -> Settings:
    lanes, endpoint, bridge, row = 0, None, pipeline.bridge, pipeline.row
    if bridge and (link := dsi_link(pipeline)):
        from_host = bridge.takes_hosts_lanes and "data-lanes" not in link.receiver
        endpoint = link.sender if from_host else link.receiver
        lanes = len(endpoint.cells("data-lanes"))
    host = pipeline.host_stage
    return Settings(channels=model.channels, lanes=lanes if lanes <= MOST_LANES else 0,
                    is_burst=bool(bridge and bridge.asks_for_burst),
                    burst_bps=host.node.u32(BURST_CLOCK) if host and pipeline.host else 0,
                    pll=row.pll(pipeline.transmitter.node) if row and row.pll else None,
                    lanes_at=endpoint, host_at=host.node if host else None)


def send(pipeline: Pipeline, model: Model, asked: Mode, settings: Settings) -> Outcome:
    """A stage that is not known is taken to pass the mode on. A host needs to know its lanes."""
    video, problems = Video(asked, asked.hz), []
    for stage in pipeline.stages:
        if stage.driver and (settings.lanes or not isinstance(stage.driver, Host)):
            video, own = stage.driver.send(stage.node, asked, video, settings)
            problems += own
    arrives = video.on_the_wires(model.channels)
    if dropping := [problem for problem in problems if problem.drops_the_mode]:
        return Outcome(arrives, dropping[:1])

    node = pipeline.transmitter.node
    # What cannot be carried does not arrive at all.
    if all(problem.is_mild or problem.name == "dsi-too-fast" for problem in problems):
        sent = f"{{modes}} arrives as {arrives.hz / MHZ:.1f} MHz, with a line of {arrives.htotal}"
        if reason := modes.why_illegal(arrives, model):
            problems.append(Problem("timing-sent-illegal", node, f"{sent}: {reason}",
                                    modes.rule(model)))
        elif abs(video.hz / video.mode.hz - 1) > TOLERANCE and not problems:
            problems.append(Problem("clock-not-made", node, sent,
                                    "its driver sets it up for the mode's clock",
                                    "perhaps a PLL that does not lock", is_mild=True))
    return Outcome(arrives, problems)


def _porches(blanking: int, front: tuple[int, int], back: tuple[int, int],
             usual_back: int) -> tuple[int, int] | None:
    """The back porch stays as it is, as far as the front one allows."""
    chosen = min(max(blanking - usual_back, front[0]), front[1])
    return (chosen, blanking - chosen) if back[0] <= blanking - chosen <= back[1] else None


def _timings_at(model: Model, hz: int) -> Iterator[Mode]:
    """A few lines and frames that come near the model's usual frame rate."""
    usual = model.modes[0]
    pixels = hz / usual.hz * usual.htotal * usual.vtotal
    shortest = max(model.htotal.least, usual.hactive + usual.hsync + H_FRONT[0] + H_BACK[0])
    lowest = max(model.vtotal.least, usual.vactive + usual.vsync + V_FRONT[0] + V_BACK[0])
    for line in (usual.htotal, pixels / usual.vtotal, shortest):
        line = min(max(line, shortest), (model.htotal.most or math.inf) - 8)
        for htotal in range(4 * math.ceil(line / 4), 4 * math.ceil(line / 4) + 8, model.channels):
            vtotal = round(min(max(pixels / htotal, lowest), model.vtotal.most or math.inf))
            h = _porches(htotal - usual.hactive - usual.hsync, H_FRONT, H_BACK, usual.hback)
            v = _porches(vtotal - usual.vactive - max(usual.vsync, 2), V_FRONT, V_BACK, usual.vback)
            if h and v and not (h[0] | h[1] | usual.hsync) % model.channels:
                yield usual._replace(hz=hz, hfront=h[0], hback=h[1], vfront=v[0],
                                     vsync=max(usual.vsync, 2), vback=v[1])


@functools.lru_cache(maxsize=8)
def best_timing(pipeline: Pipeline, model: Model) -> Mode | None:
    """One that arrives legal: with no misgiving, as it is, and near the usual rate, if possible."""
    settings, usual = settings_of(pipeline, model), model.modes[0]
    slowest = max(model.khz.least * 1000, usual.hz / 2, CLOCK_STEP_HZ)
    fastest = min((model.khz.most or math.inf) * 1000, usual.hz * 2, 500 * MHZ)
    steps = range(math.ceil(slowest / CLOCK_STEP_HZ), int(fastest / CLOCK_STEP_HZ) + 1)
    clocks = {CLOCK_STEP_HZ * step for step in steps}
    # With those that the pipeline turns them into.
    clocks |= {1000 * send(pipeline, model, usual._replace(hz=hz), settings).arrives.khz
               for hz in clocks}

    ranked = []
    for mode in (*model.modes, *(each for hz in clocks - {0} for each in _timings_at(model, hz))):
        if modes.why_illegal(mode, model):
            continue
        if (outcome := send(pipeline, model, mode, settings)).is_sound:
            ranked.append((bool(outcome.problems), outcome.arrives != mode,
                           round(abs(modes.hertz(mode) - modes.hertz(usual))),
                           mode not in model.modes, abs(mode.hz - outcome.arrives.hz),
                           abs(mode.hz - usual.hz), abs(mode.vtotal - usual.vtotal), mode))
    return min(ranked)[-1] if ranked else None
