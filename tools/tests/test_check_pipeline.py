# SPDX-License-Identifier: GPL-2.0-only
"""tools/check-board on the whole way to the panel: its pins, its pipeline, and whose they are."""

import pytest
from checked_trees import (CCFL, DW, NO_DELAYS, SAMSUNG, TX, as_host, assert_findings, behind,
                           external, healthy, in_panel, on_host, timing, volts)

from checkers.datasheet import MODELS

BRIDGE = "&{/i2c/bridge@2c}"
EEPROM = "ddc-i2c-bus = <&i2c>; edid-supply = <&edid_vcc>;"
ENCODER_ON = TX + "{ /delete-property/ powerdown-gpios; power-supply = <&%s>; };"
CHILD_OF_VDD = "&edid_vcc { /delete-property/ gpio; vin-supply = <&vdd>; };"
PHY = '/ { phy: phy { #phy-cells = <0>; status = "disabled"; }; };'
TV = MODELS["b173hw02"].modes[1]


def beside(node):
    return healthy(dts=f"/ {{ other {{ {node} }}; }};")


def lanes(count, model="b173hw02", more=""):
    return on_host(DW, f"&transmitter_in {{ data-lanes = <{'1 ' * count}>; }}; {more}"
                   f"&panel {{ {timing(MODELS[model].modes[0])} }};", model)


def k3(setting, ranges="gpio-ranges = <&pmx 0 100 50>;"):
    return healthy(dts=f"""
        / {{ pmx: pmx {{ pads: pads {{
            pinctrl-single,pins = <(4 * (100 + WIRE_LED_EN)) {setting}>; }}; }}; }};
        &gpio {{ compatible = "ti,am64-gpio"; {ranges} }}; &panel {{ pinctrl-0 = <&pads>; }};""")


def vendors(compatible, more="", channel="", panel="", **fields):
    """The panel's one link, moved to a transmitter whose ports are in a channel."""
    return healthy(dts=f"""
        {TX} {{ compatible = "{compatible}"; {more} /delete-node/ ports;
            lvds-channel@0 {{ {channel}
                port@0 {{ transmitter_in: endpoint {{ remote-endpoint = <&display_out>; }}; }};
                port@1 {{ transmitter_out: endpoint {{ remote-endpoint = <&panel_in>; }}; }}; }};
        }}; &panel {{ {panel} }};""", **fields)


def nxp(more="fsl,dual-channel;", panel=timing(TV), **fields):
    return vendors("fsl,imx8mp-ldb", more, panel=panel, **fields)


def rockchip(more="dual-channel;", route='status = "disabled";', subsystem=""):
    return healthy(dts=f"""
        {TX} {{ compatible = "rockchip,rk3288-lvds"; phy-names = "phy"; {more} }};
        / {{ display-subsystem {{ compatible = "rockchip,display-subsystem"; {subsystem}
            route {{ route-lvds {{ connect = <&display_out>; {route} }}; }}; }}; }};""")


def ti_sdk(even_port):
    return behind("ti,am625-dss", f"""{BRIDGE} {{ ports {{ /delete-node/ port@0;
        port@2 {{ reg = <0>; }}; port@3 {{ reg = <{even_port}>; }}; }}; }};
        &display_out {{ /delete-property/ remote-endpoint; }};
        &dsi_out {{ /delete-property/ remote-endpoint; }};""")


TREES = {
    "an old backlight on the PWM": (beside('compatible = "pwm-backlight"; pwms = <&pwm 0 1 0>;'),
                                    ["fault: /panel", "PWM 0", "/other", '{ status = "disabled"']),
    "a disabled one": (beside('pwms = <&pwm 0 1 0>; status = "disabled";'),),
    "another channel": (beside("pwms = <&pwm 1 1 0>;"),),
    "LED_EN, after a hole": (beside("cs-gpios = <0>, <&gpio WIRE_LED_EN 1>;"),
                             ["fault", "backlight-enable-gpios", "as cs-gpios"]),
    "another controller's line": (beside("cs-gpios = <&soc_gpio WIRE_LED_EN 0>;"),),
    "a hog": (healthy(dts="&gpio { hog { gpio-hog; gpios = <30 0>, <WIRE_LED_EN 0>; }; };"),
              ["fault", "/gpio/hog also has, as a hog"]),
    "an interrupt": (healthy(dts="&gpio { #interrupt-cells = <2>; }; / { touch { "
                             "interrupt-parent = <&gpio>; interrupts = <WIRE_VDD 2>; }; };"),
                     ["fault: /regulator-vdd", "as interrupts"]),
    "through a connector": (healthy(dts="""/ { plug: plug { #gpio-cells = <2>;
        gpio-map-mask = <15 0>; gpio-map = <0 0 &gpio 30 0>, <1 0 &gpio WIRE_TX 0>; };
        led { gpios = <&plug 1 1>; }; };"""), ["fault: /transmitter", "/led also has"]),
    "VLED and LED_EN on one line": (healthy(dts="&vled { gpio = <&gpio WIRE_LED_EN 0>; };"),
                                    ["fault", "/regulator-vled also has", "a line of its own"]),
    "VDD's line twice": (in_panel("enable-gpios = <&gpio WIRE_VDD 0>;"),
                         ["fault", "/delete-property/ enable-gpios"]),

    "no enable-active-high": (healthy(dts="&vdd { /delete-property/ enable-active-high; };"),
                              ["fault: /regulator-vdd", "low is on", "on at rest"]),
    "active low, said once": (healthy(dts="&vled { gpio = <&gpio WIRE_VLED 1>; };"),
                              ["fault: /regulator-vled", "high is on"]),
    "active low": (healthy(dts="&vdd { gpio = <&gpio WIRE_VDD 1>; "
                               "/delete-property/ enable-active-high; };"),),
    "a dropped inversion": (healthy(dts="&pwm { #pwm-cells = <2>; };"
                                        "&panel { pwms = <&pwm 0 1000000 1>; };"),
                            ["fault", "#pwm-cells = <3>;"]),
    "a dropped zero": (healthy(dts="&pwm { #pwm-cells = <2>; };"),),
    "two LED_ENs": (in_panel("backlight-enable-gpios = <&gpio 30 0>, <&gpio 31 0>;"),
                    ["fault", "has 2 entries"]),
    "enable-gpio on the panel": (
        healthy(dts="&vdd { regulator-always-on; }; &panel { enable-gpio = <&gpio 30 0>; };"),
        ["note", "old spelling"]),
    "enable-gpio on the backlight": (
        external(NO_DELAYS + "/delete-property/ enable-gpios; enable-gpio = <&gpio 30 0>;"),
        ["fault", "post-pwm-on-delay-ms"], ["fault", "pwm-off-delay-ms"]),
    "a K3 output": (k3(0x10007), ["note", "PIN_OUTPUT"]),
    "a K3 output, no ranges": (k3(0x10007, ""), ["note", "PIN_OUTPUT"]),
    "a K3 input": (k3(0x50007),),
    "another K3 pad": (k3(0x10007, "gpio-ranges = <&pmx 0 101 50>;"),),

    "edid-supply of its own": (in_panel(EEPROM),),
    "edid-supply is VDD": (in_panel("ddc-i2c-bus = <&i2c>; edid-supply = <&vdd>;"),),
    "edid-supply on VDD's line": (
        healthy(dts=f"&panel {{ {EEPROM} }}; &edid_vcc {{ gpio = <&gpio WIRE_VDD 0>; }};"),),
    "edid-supply behind VDD": (healthy(dts=f"&panel {{ {EEPROM} }};" + CHILD_OF_VDD),),
    "a slow edid-supply behind VDD": (
        healthy(dts=f"&panel {{ {EEPROM} }};"
                    "&edid_vcc { vin-supply = <&vdd>; startup-delay-us = <34000>; };"),
        ["fault: /regulator-edid", "34 ms"]),
    "an encoder on VDD": (healthy(dts=ENCODER_ON % "vdd"),),
    "an encoder on VDD, by another name": (
        healthy("b173hw01", ENCODER_ON % "edid_vcc" + CHILD_OF_VDD + volts("edid_vcc", 3.3)),),

    "four lanes": (lanes(4),),
    "two lanes": (lanes(2), ["fault", "840 MHz or more", "data-lanes = <1 2 3 4>;"]),
    "three lanes for WXGA": (lanes(3, "b170pw03"),),
    "two lanes for WXGA": (lanes(2, "b170pw03"), ["fault", "data-lanes = <1 2 3>;"]),
    "a host of two lanes": (lanes(2, more=as_host("st,stm32-dsi")), ["fault", "the host has 2"]),
    "more lanes than the host": (lanes(4, more=as_host("st,stm32-dsi")), ["fault", "not 4"]),
    "no lanes": (healthy(dts="&transmitter_in { /delete-property/ data-lanes; };",
                         bridge="sn65dsi84"), ["fault", "its probe fails"]),
    "the host's lanes": (on_host("stand-in", "&dsi_out { data-lanes = <1 2 3 4>; };"
                                 "&transmitter_in { /delete-property/ data-lanes; };",
                                 bridge="tc358775"),),
    "a slow burst clock": (
        on_host(SAMSUNG, "&{/dsi@4f100000} { samsung,burst-clock-frequency = <600000000>; "
                "};"), ["fault: /dsi", "/delete-property/ samsung,burst"]),
    "ports 1 and 2": (healthy(dts="&{/i2c/bridge@2c/ports/port@3} { reg = <1>; };",
                              bridge="sn65dsi84"), ["fault", "ports 1 and 2", "port@2 and port@3"]),
    "no host": (healthy(dts="&transmitter_in { /delete-property/ remote-endpoint; };",
                        bridge="sn65dsi84"), ["fault", "no DSI host"]),
    "a disabled controller behind a host": (
        on_host(SAMSUNG, '&display { status = "disabled"; };'), ["fault: /display"]),
    "the host's PHY": (on_host(SAMSUNG, PHY + "&{/dsi@4f100000} { phys = <&phy>; };"),
                       ["fault: /phy", "/dsi@4f100000 needs it"]),
    "the transmitter's PHY": (healthy(dts=PHY + TX + "{ phys = <&phy>; };"), ["fault: /phy"]),
    "a Pi without vc4-kms-v3d": (
        on_host(DW, as_host("brcm,bcm2711-dsi1") + '/ { gpu { compatible = "brcm,bcm2711-vc5"; '
                'status = "disabled"; }; };', "b173hw02"), ["fault: /gpu", "vc4-kms-v3d"]),
    "an A20's TCON": (behind("allwinner,sun7i-a20-tcon"), ["fault", "one channel"]),
    "a clock that R-Car cuts": (
        behind("renesas,r8a77990-lvds", BRIDGE + "{ renesas,companion = <&vcc>; };", CCFL),
        ["fault", "157 MHz", "without a word", "<148500000>"]),

    "NXP's": (nxp(),),
    "NXP's, on one channel": (nxp(""), ["fault", "fsl,dual-channel;"]),
    "NXP's forced clock": (nxp(panel=""), ["fault", "74.25 or 148.5 MHz", "<148500000>"]),
    "NXP's forced clock, for WXGA": (nxp(panel="", model="b170pw03"), ["fault", "<74250000>"]),
    "NXP's mapping": (nxp(channel='fsl,data-mapping = "spwg"; fsl,data-width = <24>;'),
                      ["fault", "VESA-24"]),
    "NXP's PHY": (nxp(channel='phys = <&phy>; phy: phy { #phy-cells = <0>; status = "fail"; };'),
                  ["fault", "lvds-channel@0 needs it"]),
    "TI's SDK": (ti_sdk(2),),
    "TI's SDK, on its parallel port": (ti_sdk(1), ["fault", "port@0 and port@2"]),
    "Rockchip's": (rockchip(),),
    "Rockchip's, on one channel": (rockchip(""), ["fault", "write:   dual-channel;"]),
    "Rockchip's take-over": (rockchip(route=""),
                             ["fault: /display-subsystem/route", 'status = "disabled";']),
    "Rockchip's controller": (rockchip(subsystem='status = "disabled";'),
                              ["fault: /display-subsystem", "display controller"]),
}


@pytest.mark.parametrize("name", TREES)
def test_way_to_the_panel(compiled, check_board, name):
    board, *expected = TREES[name]
    assert_findings(*check_board(compiled(board)), expected)


@pytest.mark.parametrize("board, whose", [(nxp(), "NXP's own"), (rockchip(), "Rockchip's own"),
                                          (ti_sdk(2), "the tidss of TI's")], ids=range(3))
def test_it_says_whose_binding_it_assumed(compiled, check_board, board, whose):
    assert f"taken by its shape to be driven by {whose}" in check_board(compiled(board))[1]


@pytest.mark.parametrize("board", [
    vendors("fsl,imx8qxp-ldb"), behind("ti,sn65dsi83", BRIDGE + "{ ti,lvds-channels = <2>; };")],
    ids=["imx8qxp", "sn65dsi83"])
def test_a_binding_that_was_not_read_gets_no_cure_from_another(compiled, check_board, board):
    status, out = check_board(compiled(board))
    assert status == 0 and "write:" not in out and "whether this transmitter sends" in out
