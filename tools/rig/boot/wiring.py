# SPDX-License-Identifier: GPL-2.0-only
"""Puts the probes where a virtual board's tree has the panel's switches."""

from dataclasses import replace
from pathlib import Path

from checkers.board import light
from checkers.board.panel import Panel
from checkers.board.pins import GPIO_ACTIVE_LOW
from checkers.board.supply import Supply
from checkers.board.tree import Node

from ..host import RigError
from .board import WIRES, Board
from .described import tree_of

Wires = dict[str, bool]  # whether each is active low


def _pin(node: Node | None, name: str) -> Wires:
    names = {number: name for name, number in WIRES.items()}
    for _, cells in node.specifiers(name, "#gpio-cells")[:1] if node else ():
        if cells[0] not in names:
            raise RigError(f"{name}: the virtual board has no GPIO {cells[0]}")
        return {names[cells[0]]: bool(cells[-1] & GPIO_ACTIVE_LOW)}
    return {}


def _switches(supply: Supply | None) -> Wires:
    """A regulator takes its polarity from enable-active-high alone."""
    return {wire: "enable-active-high" not in each.node
            for each in (supply.chain() if supply else ()) for wire in _pin(each.node, each.switch)}


def vled_of(panel: Panel) -> Supply | None:
    """A pwm-backlight's own supply may be that rail."""
    backlight = light.pwm_backlight(panel)
    feed = backlight.follow("power-supply") if backlight else None
    if feed and panel.named and light.switches_vled(Supply(feed), panel.named):
        return panel.supply("backlight") or Supply(feed)
    return panel.supply("backlight")


def probed(board: Board, includes: Path) -> Board:
    """Every switch starts off, as a pull resistor would have it."""
    panel = Panel(tree_of(board, includes).by_path["/panel"], board.model)
    backlight = panel.backlight
    vdd = _switches(panel.supply("power")) | _pin(panel.node, panel.load_switch)
    vled = _switches(vled_of(panel))
    lamp = _pin(panel.node, "backlight-enable-gpios") | (
        _pin(backlight, backlight.gpio_property("enable") or "gpios") if backlight else {})
    active_low = tuple(wire for wire, is_low in (vdd | vled | lamp).items() if is_low)
    pwm = light.pwm_of(backlight or panel.node)
    return replace(board, vdd_wires=tuple(vdd), vled_wires=tuple(vled), light_wires=tuple(lamp),
                   active_low=active_low, high_at_boot=(*board.high_at_boot, *active_low),
                   tied_pin=light.tied_pin(panel), pwm_inverter=bool(pwm and pwm.inverted))
