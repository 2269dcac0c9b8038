# SPDX-License-Identifier: GPL-2.0-only
"""What the bindings take and refuse."""

import pytest
from descriptions import EIGHT_BITS, ONE_CHANNEL, TWO_CHANNELS, in_datasheet

from rig.kernels import schema
from rig.kernels.trees import compile_dts

VDD = "power-supply = <&any>;"
PORT = "port { endpoint { }; };"
PWM, LED_EN = "pwms = <&any 0 1000000>;", "backlight-enable-gpios = <&any 1 0>;"
OWN = PWM + LED_EN
EXTERNAL = "backlight = <&any>;"
VLED = "backlight-supply = <&any>;"
TABLE = "brightness-levels = <0 100 1000>; num-interpolated-steps = <256>;"
NO_PWMS = "False schema does not allow [[1, 0, 1000000]]"  # dt-schema names only the value


def ports(first, second):
    return ("ports { #address-cells = <1>; #size-cells = <0>;"
            + "".join(f"port@{reg} {{ reg = <{reg}>; {mark} endpoint {{ }}; }};"
                      for reg, mark in enumerate((first, second))) + "};")


ODD, EVEN = "dual-lvds-odd-pixels;", "dual-lvds-even-pixels;"


@pytest.mark.parametrize("model, body, complaint", [
    ("b170pw03", VDD + EXTERNAL + PORT, ""),
    ("b173hw01", VDD + OWN + VLED + ports(ODD, EVEN), ""),
    ("b173hw02", VDD + EXTERNAL + VLED + 'data-mapping = "jeida-24";' + ports(EVEN, ODD), ""),
    ("b17-lvds", VDD + OWN + "ddc-i2c-bus = <&any>;" + PORT, ""),
    ("b170pw03", VDD + "auo,transmitter-delay-us = <31000>;" + PORT, ""),
    ("b170pw03", PORT, "'power-supply' is a required"),
    ("b170pw03", VDD, "'port' is a required"),
    ("b170pw04", VDD + OWN + PORT, NO_PWMS),
    ("b170uw01", VDD + EXTERNAL + VLED + PORT, "False schema does not allow [[1]]"),
    ("b173hw01", VDD + EXTERNAL + OWN + PORT, NO_PWMS),
    ("b173hw01", VDD + PWM + VLED + "default-brightness = <64>;" + PORT, ""),
    ("b173hw01", VDD + LED_EN + VLED + PORT, ""),
    ("b173hw01", VDD + LED_EN + EXTERNAL + PORT, "False schema does not allow [[1, 1, 0]]"),
    ("b173hw01", VDD + OWN + "default-brightness = <256>;" + PORT, "maximum of 255"),
    ("b173hw01", VDD + LED_EN + "default-brightness = <2>;" + PORT, "maximum of 1"),
    ("b170pw03", VDD + EXTERNAL + "default-brightness = <2>;" + PORT, "'pwms' is a required"),
    ("b173hw01", VDD + OWN + TABLE + "default-brightness-level = <400>; max-brightness = <500>;"
     + PORT, ""),
    ("b173hw01", VDD + EXTERNAL + TABLE + PORT, "'pwms' is a dependency"),
    ("b173hw01", VDD + OWN + "max-brightness = <0>;" + PORT, "minimum of 1"),
    ("b173hw01", VDD + VLED + PORT, "'backlight' is a required"),
    ("b173hw01", VDD + 'data-mapping = "vesa-24";' + PORT, "'vesa-24' is not one of"),
    ("b173hw01", VDD + ports(ODD, ODD), "'dual-lvds-even-pixels' is a required"),
    ("b17-lvds", VDD + PORT, "'ddc-i2c-bus' is a required"),
], ids=lambda value: value[:24])
def test_binding(obtain, linux, tmp_path, model, body, complaint):
    obtain(schema.tools)
    compile_dts("/dts-v1/; / { any: any { #gpio-cells = <2>; #pwm-cells = <2>; };"
                f'panel {{ compatible = "auo,{model}"; {body} }}; }};', linux, tmp_path / "a.dtb")

    found = schema.complaints(tmp_path / "a.dtb", linux)
    assert complaint in found and bool(found) == bool(complaint), found


@pytest.mark.parametrize("panel, body, more, complaint", [
    (ONE_CHANNEL, OWN + VLED + PORT, "", ""),
    (TWO_CHANNELS, "data-mirror;" + ports(ODD, EVEN), in_datasheet("frame-rate-hz = <50>;"), ""),
    (EIGHT_BITS, EXTERNAL + PORT, "", ""),
    (EIGHT_BITS, OWN + PORT, "", "'pwm-hz' is a required"),
    (ONE_CHANNEL, "reset-gpios = <&any 1 0>;" + PORT, "", "'reset-gpios'"),
    (ONE_CHANNEL, PORT, in_datasheet("/delete-property/ vdd-fall-us;"), "'vdd-fall-us' is a req"),
    (ONE_CHANNEL, PORT, in_datasheet("vdd-fall-us = <500>;"), "too short"),
    (ONE_CHANNEL, PORT, in_datasheet("vdd-off-time-us = <10000001>;"), "maximum of 10000000"),
    (ONE_CHANNEL, PORT, in_datasheet("vdd-off-time-ms = <500>;"), "'vdd-off-time-ms'"),
], ids=range(9))
def test_the_binding_of_a_described_panel(obtain, linux, tmp_path, panel, body, more, complaint):
    obtain(schema.tools)
    compile_dts("/dts-v1/; / { any: any { #gpio-cells = <2>; #pwm-cells = <2>; };"
                f"panel: panel {{ {VDD} {body} }}; }};\n{panel}{more}", linux, tmp_path / "a.dtb")

    found = schema.complaints(tmp_path / "a.dtb", linux)
    assert complaint in found and bool(found) == bool(complaint), found
