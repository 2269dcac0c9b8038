# SPDX-License-Identifier: GPL-2.0-only
"""Moves a real board's display nodes onto the virtual board, with their links and flags."""

import re
from collections.abc import Sequence
from pathlib import Path

from checkers.board.panel import our_compatible
from checkers.board.tree import Node, Tree

# What ties a node to its SoC; our dts/bridge-*.dtsi has the virtual board's instead.
LEFT_BEHIND = re.compile(r"clocks|interrupts.*|pinctrl-.*|power-domain.*|assigned-.*|phandle"
                         r"|interconnect.*|iommus|vin-supply")
PHANDLES = re.compile(r"remote-endpoint|backlight|gpr|ti,companion-oldi|ti,oldi-io-ctrl|.*-supply")
LIGHT = ("pwms", "backlight", "backlight-enable-gpios", "backlight-supply")
FOR_TWO_CHANNELS = ("dual-lvds-odd-pixels", "fsl,dual-channel")
# The panel's suppliers: each one's label here, and the wire that its GPIO becomes.
SUPPLIERS = {"power-supply": ("vdd", "VDD"), "backlight-supply": ("vled", "VLED"),
             "edid-supply": ("edid_vcc", "EDID"), "backlight": ("backlight", "LED_EN")}


class _Transplant:
    def __init__(self, tree: Tree, roots: Sequence[Node], channels: int) -> None:
        self.moved = {node for root in roots for node in root.walk()}
        self.dropped = FOR_TWO_CHANNELS if channels == 1 else ()
        if channels == 1:
            self.moved -= {node for port in self.moved if "dual-lvds-even-pixels" in port
                           for node in port.walk()}
        self.labels = {node: label for label, node in tree.labels.items()}

    def reference(self, node: Node | None) -> str:
        """Nothing for a node that stays behind, unless our own tree has its label."""
        if node and node in self.moved:
            return f"&moved_{node.u32('phandle')}"
        if node and "syscon" in node.compatibles:
            return f"&{self.labels[node]}"
        return ""

    def value(self, node: Node, name: str, wire: str) -> str:
        cells = node.cells(name)
        if PHANDLES.fullmatch(name):
            return f"<{target}>" if (target := self.reference(node.follow(name))) else ""
        if re.fullmatch(r"(.*-)?gpios?", name):
            wire = "LED_EN" if name == "backlight-enable-gpios" else wire
            return f"<&gpio WIRE_{wire} {cells[-1]}>"
        if name == "pwms":
            return f"<&pwm 0 {cells[2]} {cells[3] if len(cells) > 3 else 0}>"
        return "<&i2c>" if name == "ddc-i2c-bus" else f"[{node.properties[name].hex()}]"

    def body(self, node: Node, wire: str = "", without: Sequence[str] = ()) -> str:
        values = {name: self.value(node, name, wire) for name in node.properties
                  if name not in (*without, *self.dropped) and not LEFT_BEHIND.fullmatch(name)}
        return "".join([
            *(f"{name} = {value};\n" for name, value in values.items() if value),
            *(f"{self.label(child)}{child.name} {{\n{self.body(child)}}};\n"
              for child in node.children if child in self.moved
              if "remote-endpoint" not in child or child.follow("remote-endpoint") in self.moved)])

    @staticmethod
    def label(node: Node) -> str:
        return f"moved_{node.u32('phandle')}: " if "phandle" in node.properties else ""


def source(merged: Path, labels: Sequence[str], with_light: bool, channels: int) -> str:
    """Device tree source for the panel, its suppliers and the labelled nodes of a merged tree."""
    tree = Tree.load(merged)
    panel, = filter(our_compatible, tree.nodes)
    without = () if with_light else LIGHT
    suppliers = {node: place for name, place in SUPPLIERS.items()
                 if name not in without and (node := panel.follow(name))}
    nodes = {tree.labels[label]: label for label in labels}
    move = _Transplant(tree, [panel, *suppliers, *nodes], channels)

    text = ""
    for node, (label, wire) in suppliers.items():
        name = label
        if label != "backlight":
            text += f"/delete-node/ &{label};\n"
            name = f"regulator-{label}"
        text += f"/ {{ {label}: {move.label(node)}{name} {{\n{move.body(node, wire)}}}; }};\n"
    for node, label in nodes.items():
        text += f"&{label} {{\n{move.body(node, 'DSI_EN', ['reg'])}}};\n"
        if node.parent and node.parent.name.startswith("i2c"):
            text += f"&i2c {{ clock-frequency = <{node.parent.u32('clock-frequency')}>; }};\n"
    return text + f"&panel {{\n{move.body(panel, 'SWITCH', without)}}};\n"
