# SPDX-License-Identifier: GPL-2.0-only
"""The rules for the GPIOs and PWMs on the panel's way: who else has them, and how they are read."""

from collections.abc import Iterator

from ..datasheet import Model
from .finding import FAULT, NOTE, Finding, Findings, without
from .lines import Line, claims, gpio_properties, lines_of
from .panel import LED_PINS, Panel
from .supply import Supply
from .tree import Node

GPIO_ACTIVE_LOW = 1
K3_GPIOS = {"ti,am64-gpio", "ti,am654-gpio", "ti,j721e-gpio"}
K3_PAD_BYTES, K3_MODE_MASK, K3_GPIO_MODE, K3_INPUT_ENABLE = 4, 0xf, 7, 1 << 18

Pin = tuple[Node, str]  # a node, and its property


def _own_pins(panel: Panel) -> list[Pin]:
    return [(panel.node, name) for name in (panel.load_switch, *LED_PINS) if name in panel.node]


def _supplies(panel: Panel) -> list[Supply]:
    """Those of the panel, its backlight and its transmitter."""
    named = [panel.supply(name) for name in ("power", "backlight", "edid")]
    others = [node.follow(name) for node in (panel.backlight, panel.transmitter) if node
              for name in node.properties if name.endswith("-supply")]
    return list(dict.fromkeys([*filter(None, named), *map(Supply, filter(None, others))]))


def _pins_on_the_way(panel: Panel) -> list[Pin]:
    pins = _own_pins(panel)
    pins += [(each.node, each.switch) for each in _supplies(panel) if each.line]
    for node in filter(None, (panel.backlight, panel.transmitter)):
        pins += [(node, name) for name in (*gpio_properties(node), "pwms") if name in node]
    return pins


def _cure_for_sharing(pin: Pin, other: Pin, on_the_way: list[Pin], panel: Panel) -> str:
    vdd = panel.supply("power")
    if vdd and {pin, other} == {(panel.node, panel.load_switch), (vdd.node, vdd.switch)}:
        return f"{without(panel.node, panel.load_switch)} The regulator has that switch."
    if other[0] in (node for node, _ in on_the_way):
        return "a line of its own for each"
    return f'{other[0].reference} {{ status = "disabled"; }}; or another line'


def has_its_pins_to_itself(panel: Panel, model: Model) -> Findings:
    on_the_way = _pins_on_the_way(panel)
    users = claims(panel.node.tree)
    for index, pin in enumerate(on_the_way):
        node, name = pin
        for line in lines_of(node, name)[:1]:
            for other in users.get(line, ()):
                # The regulator core lets regulators share a line; other rules judge that.
                both_regulators = Supply(node).is_known and Supply(other[0]).is_known
                if other in on_the_way[:index + 1] or both_regulators:
                    continue
                how = "a hog" if "gpio-hog" in other[0] else other[1]
                yield Finding("pin-in-use", FAULT, node,
                              f"{name} is {line}, which {other[0].path} also has, as {how}",
                              "a GPIO or a PWM has one user", "a probe fails with -16 (EBUSY); if "
                              "the other user wins, it may light or power the panel out of turn",
                              _cure_for_sharing(pin, other, on_the_way, panel))


def switches_have_one_polarity(panel: Panel, model: Model) -> Findings:
    for supply in _supplies(panel):
        node = supply.node
        for _, cells in node.specifiers(supply.switch, "#gpio-cells")[:1] if supply.line else ():
            flag_is_high = not cells[-1] & GPIO_ACTIVE_LOW if cells[1:] else None
            if flag_is_high is not None and flag_is_high != ("enable-active-high" in node):
                what, cure = (
                    ("GPIO_ACTIVE_HIGH, but there is no enable-active-high, so low is on",
                     "enable-active-high; or GPIO_ACTIVE_LOW, if low really is on")
                    if flag_is_high else
                    ("GPIO_ACTIVE_LOW, but there is enable-active-high, so high is on",
                     f"{without(node, 'enable-active-high')} Or, if high really is on, "
                     "GPIO_ACTIVE_HIGH."))
                yield Finding("regulator-polarity", FAULT, node, f"its {supply.switch} is {what}",
                              "a regulator takes its polarity from enable-active-high alone",
                              "the rail is on at rest, and off under video and light", cure)


def no_cell_is_dropped(panel: Panel, model: Model) -> Findings:
    for node, name in _pins_on_the_way(panel):
        count_name = "#pwm-cells" if name == "pwms" else "#gpio-cells"
        found = node.specifiers(name, count_name)
        # A transmitter's driver may well take a list.
        if not found or node is panel.transmitter:
            continue
        provider, cells = found[0]
        rest = node.cells(name)[1 + len(cells):]
        if found[1:] and len(rest) > 1:
            yield Finding("cells-dropped", FAULT, node, f"{name} has {len(found)} entries",
                          "only the first is taken", "the others never move",
                          "one entry; wire the other pins to it, or hog them")
        elif any(rest):
            yield Finding("cells-dropped", FAULT, node,
                          f"{name} has {len(cells) + len(rest)} cells, and {provider.path} has "
                          f"{count_name} = <{len(cells)}>", "cells beyond that count are dropped",
                          "a flag such as an inversion is lost, so the pin is high with VDD off",
                          f"{provider.reference} {{ {count_name} = <{len(cells) + len(rest)}>; }}; "
                          "if its binding allows that, and that many cells in all its users")


def _pads_set_up_by(node: Node) -> Iterator[tuple[Node | None, int, int]]:
    """The pin controller, offset and setting of each."""
    for group in filter(None, map(node.tree.by_phandle.get, node.cells("pinctrl-0"))):
        cells = group.cells("pinctrl-single,pins")
        for offset, setting in zip(cells[::2], cells[1::2]):
            yield group.parent, offset, setting


def _k3_settings(panel: Panel, line: Line) -> list[int]:
    """Of the line's pad. Without gpio-ranges, of each pad that the panel's node makes a GPIO."""
    cells = line.provider.cells("gpio-ranges")
    if not cells:
        return [setting for _, _, setting in _pads_set_up_by(panel.node)]
    pads = [(line.provider.tree.by_phandle.get(controller),
             K3_PAD_BYTES * (first_pad + line.number[0] - first))
            for controller, first, first_pad, count in zip(*[iter(cells)] * 4)
            if first <= line.number[0] < first + count]
    return [setting for node in panel.node.tree.nodes if "pinctrl-0" in node
            for controller, offset, setting in _pads_set_up_by(node)
            if (controller, offset) in pads and not node.disabled_by]


def pins_can_be_read_back(panel: Panel, model: Model) -> Findings:
    for node, name in _own_pins(panel):
        for line in lines_of(node, name)[:1]:
            if K3_GPIOS & set(line.provider.compatibles) and line.number and any(
                    setting & K3_MODE_MASK == K3_GPIO_MODE and not setting & K3_INPUT_ENABLE
                    for setting in _k3_settings(panel, line)):
                yield Finding("pad-reads-zero", NOTE, node,
                              f"the pad of {name} is set as PIN_OUTPUT, so it always reads 0",
                              "the driver reads its pins to see what the bootloader left on",
                              "a splash goes dark at the probe", "PIN_INPUT for that pad, which "
                              "can still drive it")


RULES = (has_its_pins_to_itself, switches_have_one_polarity, no_cell_is_dropped,
         pins_can_be_read_back)
