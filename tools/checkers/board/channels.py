# SPDX-License-Identifier: GPL-2.0-only
"""The rules for what the transmitter puts on the cable: its channels, and its mapping."""

from ..datasheet import Model
from . import pipeline
from .finding import (FAULT, NO_CARD, ONE_CHANNEL, PROBE_FAILS, TORN, TWO_CHANNELS, UNCHECKED,
                      Finding, Findings, without)
from .node import mapping_rule
from .panel import Panel, remotes
from .transmitters import Transmitter
from .tree import Node

ODD, EVEN = MARKS = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")
TWO_PORTS = f"ports {{ port@0 {{ reg = <0>; {ODD}; ... }}; port@1 {{ reg = <1>; {EVEN}; ... }}; }};"
UNWATCHED = ("The driver cannot watch it, so VDD comes on in prepare, and the video is late if it "
             "takes long")


def ports_are_marked(panel: Panel, model: Model) -> Findings:
    ports = {port.u32("reg"): port for port in reversed(panel.node.ports())}
    marks = sorted([mark for mark in MARKS if mark in ports[reg]] for reg in (0, 1) if reg in ports)
    if model.channels == 2 and len(marks) == 2 and marks != [[EVEN], [ODD]]:
        yield Finding("ports-unmarked", FAULT, panel.node,
                      "its two ports are not marked, one odd and one even", TWO_CHANNELS,
                      PROBE_FAILS, f"in port@0, {ODD}; alone, and in port@1, {EVEN}; alone")


def _second_channel(row: Transmitter) -> tuple[str, str]:
    """The property that sets it up, and its value."""
    name, _, value = row.needs.rstrip(";").partition(" = ")
    return name, value


def _set_for_two_channels(panel: Panel, row: Transmitter) -> Node | None:
    name, value = _second_channel(row)
    return next((each for end in remotes(panel.node) for each in end.lineage()
                 if name in each and (value[:1] != '"' or value == f'"{each.string(name)}"')), None)


def _sends_one_channel(panel: Panel, row: Transmitter) -> Findings:
    if row.channels == 1:
        return
    if row.two_links and len({end.parent for end in remotes(panel.node)}) > 1:
        yield Finding("two-channels-sent", FAULT, panel.node,
                      f"it has two links, so {row.name} may send two channels", ONE_CHANNEL,
                      TORN, "one port, linked to the transmitter's first channel")
    elif not row.two_links and (node := _set_for_two_channels(panel, row)):
        name, value = _second_channel(row)
        yield Finding("two-channels-sent", FAULT, node, f"with its {name}, it sends two channels",
                      ONE_CHANNEL, TORN, f'{name} = "lvds";' if value else without(node, name))


def _sends_two_channels(panel: Panel, node: Node, row: Transmitter) -> Findings:
    if row.channels == 1:
        yield Finding("one-channel-chip", FAULT, node, "it has one channel", TWO_CHANNELS, TORN,
                      "nothing: it takes another transmitter")
        return

    ends = remotes(panel.node)
    if row.two_links and len({end.parent for end in ends}) == 1:
        yield Finding("one-link", FAULT, panel.node,
                      f"it has one link, so {row.name} sends one channel", TWO_CHANNELS, TORN,
                      TWO_PORTS)
    linked = sorted({end.port_number for end in ends})
    if row.ports and len(linked) > 1 and linked != list(row.ports) and row.ports[0] in linked:
        yield Finding("ports-wrong", FAULT, node,
                      f"the panel is on its ports {' and '.join(map(str, linked))}",
                      "{} has its two channels on ports {} and {}".format(row.name, *row.ports),
                      TORN, "the panel's links in port@{} and port@{}".format(*row.ports))
    if row.needs and ends and not _set_for_two_channels(panel, row):
        name, value = _second_channel(row)
        yield Finding("dual-channel-not-set", FAULT, node,
                      f"without the right {name}, it sends one channel", TWO_CHANNELS, TORN,
                      f"with its partner's label, {row.needs}" if "&" in value else row.needs)

    for endpoint in panel.node.endpoints():
        port, remote = endpoint.parent, endpoint.follow("remote-endpoint")
        if (port and remote and remote.parent and row.first_port and EVEN in port
                and row.first_port(remote.parent)):
            yield Finding("even-pixels-first", FAULT, port,
                          f"it is marked even, but {row.name} sends the odd pixels on its first "
                          "channel", TWO_CHANNELS,
                          "swapped columns, as it ignores the marks" if row.dsi else NO_CARD,
                          "the two links the other way round, and the cable to match")


def transmitter_suits(panel: Panel, model: Model) -> Findings:
    if not (line := pipeline.of(panel)):
        return
    node, row = line.transmitter.node, line.row
    if not row:
        yield Finding("transmitter-unknown", UNCHECKED, node,
                      "whether this transmitter sends the panel's channels and mapping, "
                      f"at these clocks, and within VDD's windows. {UNWATCHED}")
        return

    if model.channels == 2:
        yield from _sends_two_channels(panel, node, row)
    else:
        yield from _sends_one_channel(panel, row)
    if row.channels < model.channels:
        return

    if not row.was_timed:
        yield Finding("transmitter-unknown", UNCHECKED, node,
                      f"when {row.name} starts and stops its video. {UNWATCHED}")
    if (panel.node.string("data-mapping") or model.mapping) == row.lacks_mapping:
        yield Finding("mapping-not-sent", FAULT, panel.node,
                      f"{row.name} cannot send {row.lacks_mapping.upper()}", mapping_rule(model),
                      "wrong colours",
                      f'data-mapping = "{model.mappings[-1]}"; with the fourth pair unwired')
    for rule in row.rules:
        yield from rule(panel, node, model)


RULES = (ports_are_marked, transmitter_suits)
