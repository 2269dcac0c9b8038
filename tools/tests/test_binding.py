# SPDX-License-Identifier: GPL-2.0-only
"""What the binding takes and refuses."""

import pytest

from rig.kernels import schema
from rig.kernels.trees import compile_dts

VDD = "power-supply = <&any>;"
PORT = "port { endpoint { }; };"
PWM, LED_EN = "pwms = <&any 0 1000000>;", "backlight-enable-gpios = <&any 1 0>;"
OWN = PWM + LED_EN
EXTERNAL = "backlight = <&any>;"
VLED = "backlight-supply = <&any>;"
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
