# SPDX-License-Identifier: GPL-2.0-only
"""The rules for what feeds the transmitter: the controller, and a DSI host with its lanes."""

import math

from ..datasheet import Model
from . import timing
from .finding import FAULT, NO_CARD, NOTE, Finding, Findings
from .panel import Panel, inputs, remotes
from .suppliers import NEEDS_A_DRIVER, supplier_faults
from .transmitters import row_of
from .tree import Node
from .windows import Chain, chain_of

# Each of these bridges takes RGB888, whatever it sends on.
DSI_BITS_PER_PIXEL = 24
MOST_LANES = 4
# Some controllers are a node that gathers the others, and that no link leads to.
GATHERED_BY = {"rockchip,": ("rockchip,display-subsystem",),
               "brcm,": ("brcm,bcm2835-vc4", "brcm,bcm2711-vc5")}


def _disabled(node: Node, why: str, cure: str = 'status = "okay";') -> Finding:
    return Finding("pipeline-disabled", FAULT, node, f"it is disabled, and {why}", NEEDS_A_DRIVER,
                   NO_CARD, cure)


def _is_fed(node: Node, fed: Node, what: str) -> Findings:
    ends = inputs(node, fed)
    offs = [off for own, remote in ends if (off := remote.disabled_by or own.disabled_by)]
    if offs and len(offs) == len(ends):
        yield _disabled(offs[0], f"nothing else feeds {what}")


def is_whole(panel: Panel, model: Model) -> Findings:
    node = panel.transmitter
    # A disabled transmitter is among the suppliers' faults.
    if not node or not (row := row_of(node)) or any(end.disabled_by for end in remotes(panel.node)):
        return
    if not row.is_the_controller:
        yield from _is_fed(node, panel.node, "the transmitter")

    first = node
    if chain := chain_of(panel):
        if not chain.host_node:
            yield Finding("link-missing", FAULT, node, "it is linked to no DSI host",
                          "a link is two endpoints that name each other", NO_CARD,
                          "in its port@0, endpoint { remote-endpoint = <&dsi_out>; };")
        elif not chain.host_node.disabled_by:
            first = chain.host_node
            yield from _is_fed(first, node, "the DSI host")
            yield from supplier_faults(first, node, set(), only="phys")

    for vendor, compatibles in GATHERED_BY.items():
        for top in node.tree.nodes if first.string("compatible").startswith(vendor) else ():
            if set(compatibles) & set(top.compatibles) and (off := top.disabled_by):
                yield _disabled(off, "it is the display controller", 'status = "okay";' + (
                    " on Raspberry Pi OS, dtoverlay=vc4-kms-v3d" if vendor == "brcm," else ""))


def _lanes(chain: Chain) -> tuple[Node, int]:
    """The endpoint that should give their number, and that number or 0."""
    for own, remote in inputs(chain.node, chain.panel.node):
        if own.parent and own.parent.u32("reg") == 0:
            from_host = chain.bridge.takes_hosts_lanes and "data-lanes" not in own
            return own, len((remote if from_host else own).cells("data-lanes"))
    return chain.node, 0


def _lane_limit(chain: Chain) -> tuple[float, Node | None]:
    """In Mbit/s, and the host if it is that which sets the limit."""
    burst = chain.host_node.u32("samsung,burst-clock-frequency") / 1e6 if chain.host_node else 0
    limit = chain.bridge.lane_mbps or math.inf
    return (burst, chain.host_node) if 0 < burst < limit else (limit, None)


def lanes_carry_the_modes(panel: Panel, model: Model) -> Findings:
    if not (chain := chain_of(panel)) or not chain.host_node:
        return
    endpoint, lanes = _lanes(chain)
    if not 1 <= lanes <= MOST_LANES:
        yield Finding("dsi-lanes-missing", FAULT, endpoint, "it has no data-lanes of 1 to 4 lanes",
                      f"{chain.row.driver} demands them", f"its probe fails, and {NO_CARD}",
                      "data-lanes = <1 2 3 4>;")
        return
    most = chain.host.lanes if chain.host else MOST_LANES
    if lanes > most:
        yield Finding("dsi-too-slow", FAULT, chain.host_node, f"it has {most} lanes, not {lanes}",
                      "host and bridge use the same lanes", NO_CARD, "another host, or fewer lanes")
        return

    limit, host = _lane_limit(chain)
    modes = chain.modes(model)
    rates = {mode: mode.hz * DSI_BITS_PER_PIXEL / 1e6 for mode in modes}
    if not (lost := [mode for mode in modes if rates[mode] > lanes * limit]):
        return
    needed = math.ceil(rates[lost[0]] / limit)
    if needed <= most:
        cure = f"data-lanes = <{' '.join(map(str, range(1, needed + 1)))}>; with {needed} wired"
    elif host:
        cure = "/delete-property/ samsung,burst-clock-frequency; so that it follows the mode"
    else:
        cure = f"nothing: it takes {needed} lanes, and the host has {most}"
    yield Finding("dsi-too-slow", FAULT if lost[0] is modes[0] else NOTE, host or endpoint,
                  f"on {lanes} lanes, {timing.listed(panel, model, lost)} needs a DSI clock of "
                  f"{min(map(rates.__getitem__, lost)) / lanes / 2:.0f} MHz or more",
                  f"this DSI clock goes up to {limit / 2:g} MHz",
                  "in such a mode, no picture, or a torn one", cure)


RULES = (is_whole, lanes_carry_the_modes)
