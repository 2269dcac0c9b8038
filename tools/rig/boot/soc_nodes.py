# SPDX-License-Identifier: GPL-2.0-only
"""Moves an SoC's display nodes onto the virtual board, with their flags and their links."""

import re
from collections.abc import Sequence

from checkers.board.tree import Node

# What ties a node to its SoC; our dts/bridge-*.dtsi has the virtual board's instead.
LEFT_BEHIND = re.compile(r"clocks|interrupts.*|pinctrl-.*|power-domain.*|assigned-.*|phandle"
                         r"|interconnect.*|iommus|.*-supply")
PHANDLES = re.compile(r"remote-endpoint|gpr|ti,companion-oldi|ti,oldi-io-ctrl")
FOR_TWO_CHANNELS = ("dual-lvds-odd-pixels", "fsl,dual-channel")


class _Move:
    def __init__(self, roots: Sequence[Node], channels: int) -> None:
        self.moved = {node for root in roots for node in root.walk()}
        self.dropped = FOR_TWO_CHANNELS if channels == 1 else ()
        if channels == 1:
            self.moved -= {node for port in self.moved if "dual-lvds-even-pixels" in port
                           for node in port.walk()}

    def reference(self, node: Node | None) -> str:
        """Nothing for a node that stays behind, unless our own tree has its label."""
        if node and node in self.moved:
            return f"&moved_{node.u32('phandle')}"
        return node.reference if node and "syscon" in node.compatibles else ""

    def value(self, node: Node, name: str) -> str:
        if PHANDLES.fullmatch(name):
            return f"<{target}>" if (target := self.reference(node.follow(name))) else ""
        if re.fullmatch(r"(.*-)?gpios?", name):
            return f"<&gpio WIRE_DSI_EN {node.cells(name)[-1]}>"
        return f"[{node.properties[name].hex()}]"

    def body(self, node: Node, without: Sequence[str] = ()) -> str:
        values = {name: self.value(node, name) for name in node.properties
                  if name not in (*without, *self.dropped) and not LEFT_BEHIND.fullmatch(name)}
        return "".join([*(f"{name} = {value};\n" for name, value in values.items() if value),
                        *map(self.whole, node.children)])

    def whole(self, node: Node) -> str:
        if node not in self.moved or (
                "remote-endpoint" in node and node.follow("remote-endpoint") not in self.moved):
            return ""
        label = f"moved_{node.u32('phandle')}: " if "phandle" in node else ""
        return f"{label}{node.name} {{\n{self.body(node)}}};\n"


def source(panel: Node, labels: Sequence[str], channels: int) -> str:
    """Of the labelled nodes of a merged tree, and of the ports of its panel."""
    nodes = {panel.tree.labels[label]: label for label in labels}
    ports = [child for child in panel.children if child.name in ("port", "ports")]
    move = _Move([*ports, *nodes], channels)

    text = ""
    for node, label in nodes.items():
        text += f"&{label} {{\n{move.body(node, ['reg'])}}};\n"
        if node.parent and node.parent.name.startswith("i2c"):
            text += f"&i2c {{ clock-frequency = <{node.parent.u32('clock-frequency')}>; }};\n"
    return text + f"&panel {{\n{''.join(map(move.whole, ports))}}};\n"
