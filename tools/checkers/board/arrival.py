# SPDX-License-Identifier: GPL-2.0-only
"""The rules for what becomes of each mode on its way to the panel."""

from collections import defaultdict
from dataclasses import replace

from ..datasheet import Mode, Model
from . import pipeline, sending, timing
from .finding import FAULT, NO_CARD, NOTE, UNCHECKED, Finding, Findings
from .hosts import BURST_CLOCK
from .panel import Panel
from .pipeline import Pipeline
from .sending import MOST_LANES
from .tree import Node
from .video import Problem


def offered(line: Pipeline, model: Model) -> list[Mode]:
    """The modes that DRM keeps, the preferred one first."""
    settings = sending.settings_of(line, model)
    return [mode for mode in timing.on_offer(line.panel, model)
            if not sending.send(line, model, mode, settings).is_dropped]


def _most_lanes(line: Pipeline) -> int:
    return line.host.lanes if line.host else MOST_LANES


def data_lanes(count: int) -> str:
    return f"data-lanes = <{' '.join(map(str, range(1, count + 1)))}>;"


def _cure(line: Pipeline, model: Model, mode: Mode) -> str:
    """A setting under which this mode comes through, or else another timing."""
    settings = sending.settings_of(line, model)
    link, host = sending.dsi_link(line), line.host_stage
    remedies = [(settings, "")]
    if settings.pll:
        pll = settings.pll
        remedies.append((replace(settings, pll=None),
                         f"{pll.node.reference} {{ {pll.cure(mode.hz)} }};"))
    if settings.burst_bps and host:
        remedies.append((replace(settings, burst_bps=0),
                         f"{host.node.reference} {{ {BURST_CLOCK} = <0>; }};"))
    if settings.lanes and link:
        remedies += [
            (replace(each, lanes=lanes),
             f"{source} {link.receiver.reference} {{ {data_lanes(lanes)} }}; with {lanes} wired")
            for lanes in range(settings.lanes + 1, _most_lanes(line) + 1)
            for each, source in remedies]
    for each, source in remedies[1:]:
        if not sending.send(line, model, mode, each).problems:
            return source.strip()

    if better := sending.best_timing(line, model):
        return timing.as_cure(line.panel, model, better)
    return f"nothing: no timing that a {model.title} takes comes through {line} as it is wired"


def lanes_are_given(panel: Panel, model: Model) -> Findings:
    line = pipeline.of(panel)
    if not line or not line.bridge or not line.row or not (link := sending.dsi_link(line)):
        return
    lanes, most = sending.settings_of(line, model).lanes, _most_lanes(line)
    if not lanes:
        yield Finding("dsi-lanes-missing", FAULT, link.receiver,
                      f"it has no data-lanes of 1 to {MOST_LANES} lanes",
                      f"{line.row.name} demands them", f"its probe fails, and {NO_CARD}",
                      data_lanes(most))
    elif lanes > most:
        yield Finding("dsi-too-slow", FAULT, link.sender.device,
                      f"it has {most} lanes, not {lanes}", "host and bridge use the same lanes",
                      NO_CARD, "another host; or fewer lanes, if they carry the panel's clock")
    elif line.bridge.takes_hosts_lanes and "data-lanes" not in link.sender:
        yield Finding("dsi-lanes-missing", NOTE, link.sender, "it has no data-lanes of its own",
                      f"Linux 6.1's {line.row.name} reads them here alone",
                      f"on that kernel, {NO_CARD}", data_lanes(lanes))


def modes_arrive_legal(panel: Panel, model: Model) -> Findings:
    if not (line := pipeline.of(panel)) or not line.row or line.row.channels < model.channels:
        return
    settings, modes = sending.settings_of(line, model), timing.on_offer(panel, model)
    if settings.lanes > _most_lanes(line):
        return
    outcomes = [(mode, sending.send(line, model, mode, settings)) for mode in modes]
    kept = [mode for mode, outcome in outcomes if not outcome.is_dropped]
    preferred = (kept or modes)[0]
    found: dict[tuple[str, Node], list[tuple[Mode, Problem]]] = defaultdict(list)
    for mode, outcome in outcomes:
        for problem in outcome.problems:
            found[problem.name, problem.node].append((mode, problem))

    for (name, node), having in found.items():
        first, problem = having[0]
        alike = [mode for mode, each in having if each.what == problem.what]
        what = problem.what.replace("{modes}", timing.listed(panel, model, alike))
        if others := [mode for mode, _ in having if mode not in alike]:
            what += f"; likewise {timing.listed(panel, model, others)}"
        effect = problem.effect
        if problem.drops_the_mode:
            effect = "the other modes remain" if kept else "no mode, and a dark panel"
        cure = (_cure(line, model, first) if first == preferred else
                "nothing" if problem.drops_the_mode else
                "nothing, if only the preferred mode is used")
        yield Finding(name, FAULT if first == preferred and not problem.is_mild else NOTE, node,
                      what, problem.rule, effect, cure)

    if not line.row.khz or (line.row.pll and not settings.pll):
        yield Finding("clock-unknown", UNCHECKED, line.transmitter.node,
                      "which pixel clocks the board can really make")


def stages_are_known(panel: Panel, model: Model) -> Findings:
    if not (line := pipeline.of(panel)):
        return
    for stage in line.stages[:-1]:
        if stage is line.host_stage and not line.host:
            yield Finding("host-unknown", UNCHECKED, stage.node,
                          "how long this DSI host takes to start and to stop its pixels, and what "
                          "it makes of a mode's clock")
        elif not stage.driver:
            yield Finding("stage-unknown", UNCHECKED, stage.node,
                          "which timings this stage takes, and what it makes of them")


RULES = (lanes_are_given, modes_arrive_legal, stages_are_known)
