# SPDX-License-Identifier: GPL-2.0-only
"""The rules for the link: the panel's ports, and the transmitter at their other end."""

from ..datasheet import Mode, Model
from . import timing
from .finding import (FAULT, NO_CARD, NOTE, ONE_CHANNEL, PROBE_FAILS, TORN, TWO_CHANNELS,
                      UNCHECKED, Finding, Findings)
from .modes import as_source
from .node import mapping_rule
from .panel import Panel, remotes
from .transmitters import Pll, Transmitter, row_of
from .tree import Node

ODD, EVEN = MARKS = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")
TWO_PORTS = f"ports {{ port@0 {{ reg = <0>; {ODD}; ... }}; port@1 {{ reg = <1>; {EVEN}; ... }}; }};"
PLL_TOLERANCE = 0.005
UNWATCHED = ("The driver cannot watch it, so VDD comes on in prepare, and the video is late if it "
             "takes long")


def describe(panel: Panel) -> str:
    if not (node := panel.transmitter):
        return "none"
    row = row_of(node)
    how = "taken by its shape to be driven" if row and row.shape else "driven"
    return f"{node.string('compatible')} at {node.path}, " + (
        f"{how} by {row.driver}" if row else "which is not known here")


def ports_are_marked(panel: Panel, model: Model) -> Findings:
    ports = {port.u32("reg"): port for port in reversed(panel.node.ports())}
    marks = sorted([mark for mark in MARKS if mark in ports[reg]] for reg in (0, 1) if reg in ports)
    if model.channels == 2 and len(marks) == 2 and marks != [[EVEN], [ODD]]:
        yield Finding("ports-unmarked", FAULT, panel.node,
                      "its two ports are not marked, one odd and one even",
                      TWO_CHANNELS, PROBE_FAILS, f"{ODD}; in port@0, and {EVEN}; in port@1")


def links_go_both_ways(panel: Panel, model: Model) -> Findings:
    for endpoint in panel.node.endpoints():
        remote = endpoint.follow("remote-endpoint")
        if not remote or remote.follow("remote-endpoint") is not endpoint:
            yield Finding("link-one-sided", FAULT, remote or endpoint,
                          f"it does not point back at {endpoint.path}"
                          if remote else "remote-endpoint leads nowhere", "a link is two endpoints "
                          "that name each other", NO_CARD, "remote-endpoint = "
                          f"<{endpoint.reference if remote else '&transmitter_out'}>;")
    if not panel.node.endpoints() and not panel.transmitter:
        yield Finding("link-missing", FAULT, panel.node,
                      "it is linked to no transmitter", "a link is two "
                      "endpoints that name each other", NO_CARD,
                      "port { endpoint { remote-endpoint = <&transmitter_out>; }; };")


def _is_set_for_two_channels(panel: Panel, row: Transmitter) -> bool:
    name, _, value = row.needs.rstrip(";").partition(" = ")
    return any(name in each and (value[:1] != '"' or value == f'"{each.string(name)}"')
               for end in remotes(panel.node) for each in end.lineage())


def _sends_one_channel(panel: Panel, node: Node, row: Transmitter) -> Findings:
    if row.channels == 2 and row.two_ports and len({end.parent for end in remotes(panel.node)}) > 1:
        yield Finding("two-channels-sent", FAULT, panel.node,
                      f"it has two links, so {row.driver} may send two channels", ONE_CHANNEL,
                      TORN, "one port, linked to the transmitter's first channel")
    elif not row.two_ports and _is_set_for_two_channels(panel, row):
        name = row.needs.rstrip(";").partition(" = ")[0]
        yield Finding("two-channels-sent", FAULT, node, f"with its {name}, it sends two channels",
                      ONE_CHANNEL, TORN, f"{name} as its binding has it for one channel, or none")


def _sends_two_channels(panel: Panel, node: Node, row: Transmitter) -> Findings:
    if row.channels < 2:
        yield Finding("one-channel-chip", FAULT, node,
                      "it has one channel", TWO_CHANNELS, TORN,
                      "nothing: it takes another transmitter")
        return

    ends = remotes(panel.node)
    if row.two_ports and len({end.parent for end in ends}) < 2:
        yield Finding("one-link", FAULT, panel.node,
                      f"it has one link, so {row.driver} sends one channel",
                      TWO_CHANNELS, TORN, TWO_PORTS)
    linked = sorted({end.parent.u32("reg") for end in ends if end.parent})
    if row.ports and len(linked) > 1 and linked != list(row.ports):
        yield Finding("ports-wrong", FAULT, node,
                      f"the panel is on its ports {' and '.join(map(str, linked))}",
                      "{} has its two channels on ports {} and {}".format(row.driver, *row.ports),
                      TORN, "the panel's links in port@{} and port@{}".format(*row.ports))
    if row.needs and not _is_set_for_two_channels(panel, row):
        name = row.needs.rstrip(";").partition(" = ")[0]
        yield Finding("dual-channel-not-set", FAULT, node,
                      f"without the right {name}, it sends one channel", TWO_CHANNELS,
                      TORN, row.needs)

    for endpoint in panel.node.endpoints():
        port, remote = endpoint.parent, endpoint.follow("remote-endpoint")
        if (port and remote and remote.parent and row.first_port and EVEN in port
                and row.first_port(remote.parent)):
            yield Finding("even-pixels-first", FAULT, port,
                          f"it is marked even, but {row.driver} sends the odd pixels "
                          "on its first channel", TWO_CHANNELS, NO_CARD,
                          f"{ODD}; here and {EVEN}; on the other port, with the cable to match")


def _makes(pll: Pll, mode: Mode) -> bool:
    multiple = max(round(pll.hertz / pll.divider / mode.hz), 1)
    return abs(pll.hertz / pll.divider / multiple / mode.hz - 1) <= PLL_TOLERANCE


def _reaches_the_modes(panel: Panel, model: Model, node: Node, row: Transmitter) -> Findings:
    modes = timing.on_offer(panel, model)
    least, most = row.khz_for(model) or (0, 1 << 32)
    carried = [mode for mode in modes if row.carries(mode, model)]
    pll = row.pll(node) if row.pll else None
    made = [mode for mode in carried if not pll or _makes(pll, mode)]

    def listed(some: list[Mode]) -> str:
        return timing.listed(panel, model, some)

    if lost := [mode for mode in modes if mode not in carried]:
        spare = [mode for mode in model.modes if row.carries(mode, model)]
        remains = carried and not (row.cuts_the_clock and modes[0] in lost)
        yield Finding("clock-out-of-range", NOTE if remains else FAULT, node,
                      f"it cannot send {listed(lost)}",
                      f"{row.driver} takes {least / 1000:g} to {most / 1000:g} MHz",
                      "that mode at a lower clock, without a word" if row.cuts_the_clock
                      else "the other modes remain" if carried else "no mode, and a dark panel",
                      "nothing" if remains or not spare else
                      f"in panel-timing, {as_source(spare[0])}")
    if row.only_hz and (lost := [mode for mode in carried if mode.hz not in row.only_hz]):
        better = timing.at_clock(model, row.only_hz) if carried[0] in lost else None
        clocks = " or ".join(f"{hz / 1e6:g}" for hz in row.only_hz)
        yield Finding("clock-not-made", FAULT if carried[0] in lost else NOTE, node,
                      f"it cannot make {listed(lost)}", f"{row.driver} forces {clocks} MHz",
                      "in such a mode, another clock and frame rate than the client was told",
                      f"in panel-timing, {as_source(better)}" if better
                      else "nothing, if only the preferred mode is used")
    if pll and (lost := [mode for mode in carried if mode not in made]):
        yield Finding("clock-not-made", FAULT if carried[0] in lost else NOTE, pll.node,
                      f"its PLL at {pll.hertz / 1e6:g} MHz cannot make {listed(lost)}",
                      f"the PLL must be {pll.divider:g} times the pixel clock",
                      "in such a mode, a wrong clock: no picture, or a torn one",
                      pll.cure(lost[0].hz) if carried[0] in lost
                      else "nothing, if only the preferred mode is used")
    if not row.khz or (row.pll and not pll):
        yield Finding("clock-unknown", UNCHECKED, node,
                      "which pixel clocks the board can really make")


def transmitter_suits(panel: Panel, model: Model) -> Findings:
    if not (node := panel.transmitter):
        return
    if not (row := row_of(node)):
        yield Finding("transmitter-unknown", UNCHECKED, node,
                      "whether this transmitter sends the panel's channels and mapping, "
                      f"at these clocks, and within VDD's windows. {UNWATCHED}")
        return

    if model.channels == 2:
        yield from _sends_two_channels(panel, node, row)
    else:
        yield from _sends_one_channel(panel, node, row)
    if row.channels < model.channels:
        return

    yield from _reaches_the_modes(panel, model, node, row)
    if not row.was_timed:
        yield Finding("transmitter-unknown", UNCHECKED, node,
                      f"when {row.driver} starts and stops its video. {UNWATCHED}")
    if (panel.node.string("data-mapping") or model.mapping) == row.lacks_mapping:
        yield Finding("mapping-not-sent", FAULT, panel.node,
                      f"{row.driver} cannot send {row.lacks_mapping.upper()}", mapping_rule(model),
                      "wrong colours",
                      f'data-mapping = "{model.mappings[-1]}"; with the fourth pair unwired')
    if row.more:
        yield from row.more(panel, node, model)


RULES = (ports_are_marked, links_go_both_ways, transmitter_suits)
