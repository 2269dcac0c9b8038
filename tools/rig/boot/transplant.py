# SPDX-License-Identifier: GPL-2.0-only
"""Moves a real board's panel and its suppliers onto the virtual board."""

from collections.abc import Iterable

from checkers.board import levels, light
from checkers.board.lines import Line, lines_of
from checkers.board.panel import Panel, our_compatible
from checkers.board.pins import GPIO_ACTIVE_LOW
from checkers.board.supply import Supply
from checkers.board.tree import Node
from checkers.datasheet import Model

from ..host import RigError
from .board import SPARE_WIRES

# What each kind of node keeps as it is. None of these has a phandle.
OF_THE_PANEL = ("rotation", "label")
OF_ITS_MODEL = ("compatible", "data-mapping", "data-mirror", "width-mm", "height-mm")
CHILDREN = ("panel-timing", "display-timings", "datasheet")
OF_A_REGULATOR = ("regulator-always-on", "startup-delay-us", "regulator-enable-ramp-delay",
                  "off-on-delay-us")
OF_A_BACKLIGHT = ("brightness-levels", "num-interpolated-steps", "default-brightness-level",
                  "post-pwm-on-delay-ms", "pwm-off-delay-ms")
# The panel's supplies: each one's label here, and the wire that its first switch becomes.
SUPPLIES = {"power": ("vdd", "VDD"), "backlight": ("vled", "VLED"), "edid": ("edid_vcc", "EDID")}
USUAL_PWM_PERIOD = 1_000_000


def copied(node: Node, names: Iterable[str]) -> str:
    return "".join(f"{name} = [{node.properties[name].hex()}];\n" for name in names if name in node)


def _subtree(node: Node) -> str:
    """The native timing goes first, where it needs no phandle."""
    native = node.follow("native-mode")
    children = sorted(node.children, key=lambda child: child is not native)
    names = [name for name in node.properties if not name.endswith(("phandle", "native-mode"))]
    return f"{node.name} {{\n{copied(node, names)}{''.join(map(_subtree, children))}}};\n"


def edid_without_timings(panel: str) -> bytes:
    """It has only AUO's code and the model's name."""
    head = bytes.fromhex("00ffffffffffff00 06af 0000 00000000 0000 0103 80").ljust(108, b"\0")
    body = head + b"\0\0\0\xfe\0" + f"{panel.upper()} V0 \n".encode()[:13] + b"\0"
    return body + bytes([-sum(body) % 256])


def _insist_on_enabled(node: Node) -> None:
    if off := node.disabled_by:
        raise RigError(f"{off.path} is disabled, so the panel's probe would defer for ever")


class Transplant:
    """Its source leaves the panel's ports to the transmitter."""

    def __init__(self, panel: Panel, model: Model, with_light: bool = True) -> None:
        """If the node cannot be the model that is fitted, its own figures stay behind."""
        self.stand_ins: list[str] = []
        self._panel, self._model = panel, model
        self._wires: dict[Line, str] = {}
        self._labels: dict[Node, str] = {}
        self._other_nodes = ""

        supplies = [name for name in SUPPLIES if with_light or name != "backlight"]
        # The named supplies go before a backlight's, so that they get their own labels.
        body = copied(panel.node, OF_THE_PANEL) + self._supplies(supplies)
        if with_light:
            body += self._own_light() + self._backlight()
        if panel.load_switch:
            body += f"enable-gpios = {self._gpio(panel.node, panel.load_switch, 'SWITCH')};\n"
        body += self._eeprom() + self._model_figures()

        self.source = "".join(["&panel { /delete-property/ power-supply; };\n",
                               *(f"/delete-node/ &{SUPPLIES[name][0]};\n" for name in supplies),
                               self._other_nodes, f"&panel {{\n{body}}};\n"])

    def _wire(self, line: Line, wanted: str) -> str:
        """Users of one line share one wire."""
        if line not in self._wires:
            free = [wire for wire in (wanted, *SPARE_WIRES)
                    if wire and wire not in self._wires.values()]
            if not free:
                raise RigError(f"it has more switches than the {len(SPARE_WIRES)} spare wires")
            self._wires[line] = free[0]
        return f"(WIRE_{self._wires[line]})"

    def _stand_in_gpio(self, node: Node, wanted: str) -> str:
        return f"<&gpio {self._wire(Line('switch', node, ()), wanted)} 0>"

    def _gpio(self, node: Node, name: str, wanted: str) -> str:
        for (_, cells), line in zip(node.specifiers(name, "#gpio-cells"), lines_of(node, name)):
            has_flags = len(cells) > 1 and "gpio-delay" not in line.provider.compatibles
            flags = cells[-1] & GPIO_ACTIVE_LOW if has_flags else 0
            return f"<&gpio {self._wire(line, wanted)} {flags}>"
        raise RigError(f"{node.path}: {name} leads nowhere; check-board says more")

    def _regulator(self, supply: Supply, label: str, wire: str) -> str:
        """Returns its label. Each of a chain becomes a regulator-fixed."""
        node = supply.node
        if node in self._labels:
            return self._labels[node]
        _insist_on_enabled(node)
        label = self._labels[node] = label or f"moved_supply_{len(self._labels)}"
        body = copied(node, OF_A_REGULATOR)
        if supply.line:
            body += (f"gpio = {self._gpio(node, supply.switch, wire)};\n"
                     + copied(node, ["enable-active-high"]))
        elif (supply.switch or not supply.is_known) and "regulator-always-on" not in node:
            self.stand_ins.append(f"{node.path} is a regulator-fixed, with a switch on a GPIO")
            body += f"gpio = {self._stand_in_gpio(node, wire)}; enable-active-high;\n"
        if supply.volts and supply.volts[0] == supply.volts[1]:
            body += copied(node, ("regulator-min-microvolt", "regulator-max-microvolt"))
        if "regulator-boot-on" in node and "gpio" in body and "regulator-always-on" not in node:
            self.stand_ins.append(f"{node.path} starts off, as there is no bootloader")
        if parent := node.follow("vin-supply"):
            body += f"vin-supply = <&{self._regulator(Supply(parent), '', wire)}>;\n"
        self._other_nodes += (f'/ {{ {label}: regulator-{label} {{\nregulator-name = "{label}";\n'
                              f'compatible = "regulator-fixed";\n{body}}}; }};\n')
        return label

    def _supplies(self, names: Iterable[str]) -> str:
        body = ""
        for name in names:
            supply = self._panel.supply(name)
            if supply and not (name == "edid" and self._model.is_described):
                body += f"{name}-supply = <&{self._regulator(supply, *SUPPLIES[name])}>;\n"

        vdd = self._panel.supply("power")
        if vdd and not vdd.never_off and not self._panel.load_switch and (others := [
                user.path for each in vdd.up_to_source() for user in each.users()
                if user not in (self._panel.node, self._panel.backlight, *self._labels)]):
            self.stand_ins.append(f"VDD is without its other users: {', '.join(others)}")
        return body

    def _pwm(self, node: Node) -> str:
        if not (pwm := light.pwm_of(node)):
            return ""
        period = USUAL_PWM_PERIOD if pwm.period is None else pwm.period
        return f"pwms = <&pwm 0 {period} {pwm.inverted:d}>;\n"

    def _own_light(self) -> str:
        node, pin = self._panel.node, "backlight-enable-gpios"
        return (self._pwm(node) + copied(node, levels.PROPERTIES)
                + (f"{pin} = {self._gpio(node, pin, 'LED_EN')};\n" if pin in node else ""))

    def _backlight(self) -> str:
        if not (node := self._panel.backlight):
            return ""
        _insist_on_enabled(node)
        kind, body = "gpio-backlight", ""
        if light.pwm_backlight(self._panel):
            kind, body = "pwm-backlight", self._pwm(node) + copied(node, OF_A_BACKLIGHT)
            if pin := node.gpio_property("enable"):
                body += f"enable-gpios = {self._gpio(node, pin, 'LED_EN')};\n"
            if feed := node.follow("power-supply"):
                body += f"power-supply = <&{self._regulator(Supply(feed), '', '')}>;\n"
        elif kind in node.compatibles:
            body = f"gpios = {self._gpio(node, 'gpios' if 'gpios' in node else 'gpio', 'LED_EN')};"
        else:
            self.stand_ins.append(f"{node.path} is a {kind}")
            body = f"gpios = {self._stand_in_gpio(node, 'LED_EN')};"
        self._other_nodes += (f'/ {{ backlight: backlight {{ compatible = "{kind}";\n'
                              f"{body} }}; }};\n")
        return "backlight = <&backlight>;\n"

    def _eeprom(self) -> str:
        """It answers while its nearest switch is on."""
        if "ddc-i2c-bus" not in self._panel.node or self._model.is_described:
            return ""
        self.stand_ins.append(f"the EDID names a {self._model.title}, and has no timing")
        supply = self._panel.supply("edid") or self._panel.supply("power")
        wires = [self._wire(each.line, "") for each in (supply.chain() if supply else ())
                 if each.line and "enable-active-high" in each.node]
        power = f"vboard,edid-wire = <{wires[0]}>;" if wires else "vboard,edid-always-on;"
        edid = edid_without_timings(self._model.name).hex()
        self._other_nodes += f"&i2c {{ vboard,edid = [{edid}]; {power} }};\n"
        return "ddc-i2c-bus = <&i2c>;\n"

    def _model_figures(self) -> str:
        node = self._panel.node
        if our_compatible(node) and self._model in self._panel.models:
            return copied(node, OF_ITS_MODEL) + "".join(
                _subtree(child) for name in CHILDREN if (child := node.child(name)))
        self.stand_ins.append(f"a {self._model.title} is in the place of {node.path}, without that "
                              "node's timing and mapping")
        return f'compatible = "{self._model.compatible}";\n'
