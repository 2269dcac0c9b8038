# SPDX-License-Identifier: GPL-2.0-only
"""The rules for the graph: each driver of the pipeline finds the next, and all are enabled."""

from collections.abc import Iterable

from ..datasheet import Model
from . import i2c, pipeline
from .finding import FAULT, NO_CARD, Finding, Findings
from .hosts import Host
from .panel import Panel
from .pipeline import Link, Pipeline, Stage
from .suppliers import NEEDS_A_DRIVER, supplier_faults
from .tree import Node

TWO_ENDS = "a link is two endpoints that name each other"
EDID_ADDRESS = 0x50
# Some controllers are a node that gathers the others, and that no link leads to.
GATHERED_BY = {"rockchip,": ("rockchip,display-subsystem",),
               "brcm,": ("brcm,bcm2835-vc4", "brcm,bcm2711-vc5")}


def describe(panel: Panel) -> str:
    if not (line := pipeline.of(panel)):
        return "none"
    node, row = line.transmitter.node, line.row
    how = "taken by its shape to be driven" if row and row.shape else "driven"
    return f"{node.string('compatible')} at {node.path}, " + (
        f"{how} by {row.name}" if row else "which is not known here")


def describe_the_way(panel: Panel) -> str:
    """What comes before the transmitter."""
    if not (line := pipeline.of(panel)):
        return ""
    return ", then ".join([
        *(node.path for node in line.controllers[:1] if node is not line.transmitter.node),
        *(stage.node.path + (f" ({stage.driver.name})" if stage.driver else "")
          for stage in line.stages[:-1])])


def _panel_links(panel: Panel) -> list[Link]:
    return [Link(sender, own) for own in panel.node.endpoints()
            if (sender := own.follow("remote-endpoint"))]


def _points_back(link: Link) -> Findings:
    named = link.sender.follow("remote-endpoint")
    if named is not link.receiver:
        yield Finding("link-one-sided", FAULT, link.sender,
                      f"it does not point back at {link.receiver.path}"
                      + (f", but at {named.path}" if named else ""), TWO_ENDS, NO_CARD,
                      f"remote-endpoint = <{link.receiver.reference}>;")


def _finds_the_next(stage: Stage, links: Iterable[Link]) -> Findings:
    exits = [link.sender for link in links if link.sender.device is stage.node]
    if not stage.driver or not stage.driver.outputs or not exits:
        return
    numbers = sorted({end.port_number for end in exits})
    # A host that is given with no more than its output.
    is_abridged = isinstance(stage.driver, Host) and not stage.node.child("ports")
    if not set(numbers) & set(stage.driver.outputs) and not is_abridged:
        yield Finding("ports-wrong", FAULT, stage.node,
                      f"what it feeds is on its port {' and '.join(map(str, numbers))}",
                      f"{stage.driver.name} looks on port {stage.driver.outputs[0]}", NO_CARD,
                      f"that link in port@{stage.driver.outputs[0]}")


def leads_to_the_panel(panel: Panel, model: Model) -> Findings:
    for endpoint in panel.node.endpoints():
        if not endpoint.follow("remote-endpoint"):
            yield Finding("link-one-sided", FAULT, endpoint, "remote-endpoint leads nowhere",
                          TWO_ENDS, NO_CARD, "remote-endpoint = <&transmitter_out ...>;")
    line = pipeline.of(panel)
    if not panel.node.endpoints() and (not line or (line.row and line.row.outputs)):
        why = f"; {line.row.name} follows only the graph" if line and line.row else ""
        yield Finding("link-missing", FAULT, panel.node, f"it is linked to no transmitter{why}",
                      TWO_ENDS, NO_CARD, "a port, with an endpoint that names the transmitter's")
    if not line:
        return

    # Of the controllers that it can choose among, one will do.
    choices = [list(_points_back(link)) for link in line.stages[0].inputs if not link.disabled_by]
    if choices and all(choices):
        yield from choices[0]
    onward = [*(stage.inputs for stage in line.stages[1:]), _panel_links(panel)]
    for stage, links in zip(line.stages, onward):
        yield from _finds_the_next(stage, links)
        for link in links:
            if link.sender.device is stage.node or link.receiver.device is panel.node:
                yield from _points_back(link)
    if line.bridge and not line.host_stage:
        yield Finding("link-missing", FAULT, line.transmitter.node, "it is linked to no DSI host",
                      TWO_ENDS, NO_CARD, "in its port@0, an endpoint that names the host's")


def _disabled(node: Node, why: str, more: str = "") -> Finding:
    return Finding("pipeline-disabled", FAULT, node, f"it is disabled, and {why}", NEEDS_A_DRIVER,
                   NO_CARD, f'status = "okay";{more}')


def _title(line: Pipeline, stage: Stage) -> str:
    return ("the transmitter" if stage is line.transmitter else
            "the DSI host" if stage is line.host_stage else stage.node.path)


def is_enabled(panel: Panel, model: Model) -> Findings:
    line = pipeline.of(panel)
    # A disabled transmitter is among the suppliers' faults.
    if not line or not line.row or any(link.sender.disabled_by for link in _panel_links(panel)):
        return
    for stage in reversed(line.stages):
        offs = [off for link in stage.inputs if (off := link.disabled_by)]
        if offs and len(offs) == len(stage.inputs):
            yield _disabled(offs[0], f"nothing else feeds {_title(line, stage)}")
        if stage is not line.transmitter and not stage.node.disabled_by:
            yield from supplier_faults(stage.node, line.transmitter.node, set(), only="phys")

    for vendor, compatibles in GATHERED_BY.items():
        if line.stages[0].node.string("compatible").startswith(vendor):
            for top in panel.node.tree.compatible_with(*compatibles):
                if off := top.disabled_by:
                    yield _disabled(off, "it is the display controller", (
                        " on Raspberry Pi OS, dtoverlay=vc4-kms-v3d" if vendor == "brcm," else ""))


def addresses_are_free(panel: Panel, model: Model) -> Findings:
    line = pipeline.of(panel)
    claims = [(stage.node, stage.node.parent, stage.node.u32("reg"), "it is")
              for stage in (line.stages if line else ()) if i2c.is_on_a_bus(stage.node)]
    claims.append((panel.node, panel.node.follow("ddc-i2c-bus"), EDID_ADDRESS, "its EEPROM is"))
    for node, bus, address, who in claims:
        if not bus or node.disabled_by:
            continue
        for other in i2c.answering(bus, address):
            if other is not node:
                yield Finding("address-in-use", FAULT, node,
                              f"{who} at {address:#04x} on {bus.path}, and so is {other.path}",
                              "an address has one device",
                              "no EDID, and writes that may reach the panel's" if node is panel.node
                              else "a probe fails with -16 (EBUSY)",
                              f'{other.reference} {{ status = "disabled"; }}; if that is not '
                              "fitted; or else another bus")


RULES = (leads_to_the_panel, is_enabled, addresses_are_free)
