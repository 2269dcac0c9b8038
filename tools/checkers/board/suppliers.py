# SPDX-License-Identifier: GPL-2.0-only
"""The rules for the suppliers that the panel and its transmitter wait for."""

import re

from ..datasheet import Model
from ..signals import CannotJudge
from .finding import FAULT, PROBE_FAILS, Finding, Findings, without
from .lines import lines_of
from .node import BINDING
from .panel import Panel, remotes
from .supply import Supply
from .tree import Node

SUPPLIER = r".*-supply|(.*-)?gpios?|pwms|phys|backlight|ddc-i2c-bus"
MOST_SUPPLIERS = 200
DEFERS = "the probe defers for ever, and the panel stays dark"
NEEDS_A_DRIVER = "every part of the pipeline needs a driver"


def _is_whole(node: Node, name: str) -> bool:
    if name == "pwms" or re.fullmatch("(.*-)?gpios?", name):
        return bool(lines_of(node, name))
    return bool(node.follow(name))


def supplier_faults(node: Node, user: Node | None, done: set[Node],
                    only: str = SUPPLIER) -> Findings:
    """Through the properties of that pattern. The panel is the one node that has no user."""
    done.add(node)
    if len(done) > MOST_SUPPLIERS:
        raise CannotJudge(f"{node.path}: a panel may wait for at most {MOST_SUPPLIERS} suppliers")
    if off := node.disabled_by:
        yield Finding("supplier-disabled", FAULT, off,
                      f"it is disabled, and {user.path} needs it" if user
                      else "the panel is disabled", "every supplier needs a driver",
                      DEFERS if user else "the panel stays dark", 'status = "okay";')
    if Supply(node).chain()[-1].node.follow("vin-supply") is node:
        loop = [each.node for each in Supply(node).chain()]
        done.update(loop)
        yield Finding("supply-loop", FAULT, loop[-1],
                      "vin-supply closes a loop of supplies", "no supply feeds "
                      "itself", DEFERS, without(loop[-1], "vin-supply"))

    for name in node.properties:
        if not re.fullmatch(only, name) or (not user and name not in (*BINDING, "enable-gpio")):
            continue
        # A list of GPIOs may have holes, and a count may be called nr-gpios.
        if user and "gpio" in name and (not node.u32(name) or len(node.cells(name)) < 2):
            continue
        supplier = node.follow(name)
        if not supplier or not _is_whole(node, name):
            yield Finding("supplier-malformed", FAULT, node,
                          f"{name} leads nowhere, or lacks cells", "a phandle names a "
                          "node, and is followed by the cells that it asks for",
                          DEFERS if user else PROBE_FAILS, f"{name} = <&its_label ...>;")
        elif supplier not in done:
            # What a PHY needs in its turn, its driver alone knows.
            yield from supplier_faults(supplier, node, done, "" if name == "phys" else SUPPLIER)


def suppliers_are_there(panel: Panel, model: Model) -> Findings:
    done: set[Node] = set()
    yield from supplier_faults(panel.node, None, done)
    for remote in remotes(panel.node):
        if off := remote.disabled_by:
            yield Finding("pipeline-disabled", FAULT, off, "the panel's transmitter is disabled",
                          NEEDS_A_DRIVER, "no DRM device appears", 'status = "okay";')
            continue
        # A channel of the transmitter may have a PHY of its own.
        for part in remote.lineage():
            if part not in done:
                yield from supplier_faults(part, panel.node, done)
            if part is remote.device:
                break


RULES = (suppliers_are_there,)
