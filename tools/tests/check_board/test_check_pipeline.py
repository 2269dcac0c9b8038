# SPDX-License-Identifier: GPL-2.0-only
"""tools/check-board on the whole way to the panel: its pins, its pipeline, and whose they are."""

import pytest
from checked_trees import (CCFL, DW, FOR_VC4, LED, LOW_SWING, NO_DELAYS, SAMSUNG, TX, as_host,
                           assert_findings, behind, external, healthy, imx_ldb, in_panel, on_host,
                           on_vc4, timing, volts)

from checkers.datasheet import MODELS

BRIDGE = "&{/i2c/bridge@2c}"
EEPROM = "ddc-i2c-bus = <&i2c>; edid-supply = <&edid_vcc>;"
ENCODER_ON = TX + "{ /delete-property/ powerdown-gpios; power-supply = <&%s>; };"
CHILD_OF_VDD = "&edid_vcc { /delete-property/ gpio; vin-supply = <&vdd>; };"
PHY = '/ { phy: phy { #phy-cells = <0>; status = "disabled"; }; };'
TV = MODELS["b173hw02"].modes[1]
WXGA = MODELS["b170pw03"].modes[0]
RK3399 = "rockchip,rk3399-mipi-dsi"
BURST = "&dsi_host { samsung,burst-clock-frequency = <%d>; };"
OUTPUT_FIRST = "&dsi_host { ports { port@0 { reg = <1>; }; port@1 { reg = <0>; }; }; };"
ANY_MODEL = """&panel { compatible = "auo,b17-lvds"; ddc-i2c-bus = <&i2c>;
    /delete-property/ pwms; /delete-property/ backlight-enable-gpios;
    /delete-property/ backlight-supply; backlight = <&lamp>; /delete-node/ panel-timing; };
    / { /delete-node/ backlight; lamp: lamp { compatible = "some,backlight"; }; };"""
EXCHANGED = "".join(f"&{{/panel/ports/port@{port}}} {{ /delete-property/ dual-lvds-{old}-pixels; "
                    f"dual-lvds-{new}-pixels; }};"
                    for port, old, new in ((0, "odd", "even"), (1, "even", "odd")))
RAISED_SWING = "".join(
    f"&transmitter_{end} {{ ti,lvds-vod-swing-data-microvolt = <300000 511000>; }};"
    for end in "ab")
MULTIPLEXER = """&i2c { mux@70 { compatible = "nxp,pca9540"; reg = <0x70>;
    first: i2c@0 { reg = <0>; }; second: i2c@1 { reg = <1>; }; }; };"""


def device(bus, address, more=""):
    return (f'&{bus} {{ chip@{address:x} {{ compatible = "some,chip"; reg = <{address}>; {more} }};'
            "};")


def listed(*modes):
    timings = (timing(mode).replace("panel-timing", f"timing{number}")
               for number, mode in enumerate(modes))
    return f"&panel {{ display-timings {{ {''.join(timings)} }}; }};"


def imx95(first, second):
    channels = "".join(
        f"channel@{number} {{ port@1 {{ reg = <1>; transmitter_{end}: endpoint {{ "
        f"remote-endpoint = <&panel_{'odd' if end == 'a' else 'even'}>; }}; }}; }};"
        for number, end in enumerate((first, second)))
    return behind("fsl,imx95-ldb", f"""&transmitter {{ /delete-node/ ports; {channels} }};
        &display_out {{ /delete-property/ remote-endpoint; }};
        &dsi_out {{ /delete-property/ remote-endpoint; }};""")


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
    "two lanes": (lanes(2), ["fault: /i2c/bridge@2c/ports/port@0/endpoint:", "DSI clock of 840 MHz",
                             "data-lanes = <1 2 3 4>;"]),
    "three lanes for WXGA": (lanes(3, "b170pw03"),),
    "two lanes for WXGA": (lanes(2, "b170pw03"), ["fault", "data-lanes = <1 2 3>;"]),
    "a host of two lanes": (lanes(2, more=as_host("st,stm32-dsi")),
                            ["fault", "nothing: no timing"]),
    "more lanes than the host": (lanes(4, more=as_host("st,stm32-dsi")), ["fault", "not 4"]),
    "no lanes": (healthy(dts="&transmitter_in { /delete-property/ data-lanes; };",
                         bridge="sn65dsi84"), ["fault", "its probe fails"]),
    "the host's lanes": (on_host("stand-in", "&dsi_out { data-lanes = <1 2 3 4>; };"
                                 "&transmitter_in { /delete-property/ data-lanes; };",
                                 bridge="tc358775"),),
    "a slow burst clock": (
        on_host(SAMSUNG, "&{/dsi@4f100000} { samsung,burst-clock-frequency = <600000000>; "
                "};"), ["fault: /dsi@4f100000:", "samsung,burst-clock-frequency = <0>;"]),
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
        on_vc4('/ { gpu { compatible = "brcm,bcm2711-vc5"; status = "disabled"; }; };'),
        ["fault: /gpu", "vc4-kms-v3d"]),
    "an A20's TCON": (behind("allwinner,sun7i-a20-tcon"), ["fault", "one channel"]),
    "a clock that R-Car cuts": (
        behind("renesas,r8a77990-lvds", BRIDGE + "{ renesas,companion = <&vcc>; };", CCFL),
        ["fault", "157 MHz", "without a word", "<148500000>"]),

    "a Pi's divider": (on_vc4(model="b170pw04", mode=None), ["fault", "htotal 1827 is odd"]),
    "a Pi's divider, past the limit": (
        on_vc4(model=CCFL, mode=MODELS[CCFL].modes[1]),
        ["fault", "arrives as 166.7 MHz", "above 157500", "<125000000>"],
        ["note", "pads the front porch"], LOW_SWING),
    "an older Pi's divider": (
        on_vc4(model="b170pw03", mode=(100_000_000, *WXGA[1:]), compatible="brcm,bcm2835-dsi1"),
        ["fault", "arrives as 111.1 MHz", "1955 is odd"], ["note", "pads the front porch"]),
    "a Pi's first host": (on_vc4(compatible="brcm,bcm2835-dsi0"), ["fault", "2 lanes, not 4"]),
    "a timing for each model": (
        on_vc4(ANY_MODEL + listed(FOR_VC4, (100_000_000, 1440, 64, 32, 292, *WXGA[5:]),
                                  (125_000_000, *MODELS[CCFL].modes[1][1:]))), LOW_SWING),
    "a timing for some models": (
        healthy(dts=ANY_MODEL + listed(TV), light="external"),
        ["note", "hactive 1920", "(on B170PW03)"], ["note", "(on B170PW04)"],
        ["note", "vactive 1080", "(on B170UW01)"]),
    "Rockchip's margin": (on_host(DW, as_host(RK3399), LED),
                          ["fault", "1050 Mbit/s a lane"], ["fault", "arrives as 175.0 MHz"],
                          ["note", "116 MHz arrives as 145.0 MHz"]),
    "Rockchip's margin, and a bridge that finds its own clock": (
        on_host(DW, as_host(RK3399), LED, "lt9211"),),
    "an RK3588's margin": (on_host(DW, as_host("rockchip,rk3588-mipi-dsi2"), "b170pw03"),
                           ["note", "arrives as 107.0 MHz"]),
    "a burst clock that is too fast": (
        on_host(SAMSUNG, BURST % 891_000_000, "b170pw04"),
        ["fault", "arrives as 148.5 MHz", "above 120400", "burst-clock-frequency = <0>"]),
    "a burst clock that fits": (
        on_host(SAMSUNG, BURST % 891_000_000 + f"&panel {{ {timing(TV)} }};"),),
    "a TC358775 divides as for four lanes": (
        on_host(DW, "&transmitter_in { data-lanes = <1 2 3>; };", "b170pw04", "tc358775"),
        ["fault", "arrives as 128.4 MHz", "data-lanes = <1 2 3 4>;"]),
    "a TC358775's lanes on its own end alone": (
        on_host(DW, "&dsi_out { /delete-property/ data-lanes; };", bridge="tc358775"),
        ["note", "Linux 6.1", "data-lanes = <1 2 3 4>;"]),
    "a TC358775 with its marks exchanged": (
        on_host(DW, EXCHANGED, bridge="tc358775"), ["fault", "ignores the marks"]),
    "an SN65DSI84 with its marks exchanged": (on_host(DW, EXCHANGED),),
    "a porch that its register cannot hold": (
        on_host(DW, f"&panel {{ {timing((112_000_000, 1440, 32, 32, 540, *WXGA[5:]))} }};",
                "b170pw03"), ["fault", "hback-porch is 540", "510 at most"]),
    "a raised swing": (on_host(DW, RAISED_SWING + f"&panel {{ {timing(MODELS[CCFL].modes[1])} }};",
                               CCFL),),
    **{f"behind {name}": (on_host(DW, as_host(name)),)
       for name in ("mediatek,mt8188-dsi", "renesas,rzg2l-mipi-dsi")},
    "behind a TC358778": (on_host(DW, as_host("toshiba,tc358778")), ["fault", "70 ms after"]),
    "behind cdns-dsi": (on_host(DW, as_host("ti,j721e-dsi") + OUTPUT_FIRST),),
    "a vsync that cdns-dsi refuses": (on_host(DW, as_host("ti,j721e-dsi") + OUTPUT_FIRST, LED),
                                      ["note", "cannot send 140 and 116 MHz", "2 lines"]),
    "a clock that rzg2l refuses": (
        on_host(DW, as_host("renesas,rzg2l-mipi-dsi") + f"&panel {{ {timing(FOR_VC4)} }};"),
        ["fault", "148.5 MHz", "no mode"]),

    "a host that names another bridge": (
        on_host(SAMSUNG, "/ { hdmi { port { hdmi_in: endpoint { remote-endpoint = <&dsi_out>; }; "
                "}; }; }; &dsi_out { remote-endpoint = <&hdmi_in>; };"),
        ["fault: /dsi@4f100000/ports/port@1/endpoint", "but at /hdmi/port/endpoint"]),
    "a host with its ports exchanged": (on_host(SAMSUNG, OUTPUT_FIRST),
                                        ["fault: /dsi@4f100000", "looks on port 1"]),
    "a controller that names nothing": (
        on_host(SAMSUNG, "&display_out { /delete-property/ remote-endpoint; };"),
        ["fault: /display/port/endpoint", "does not point back"]),
    "a second output, two chips back": (
        on_host(SAMSUNG, '\n#include "second-output.dtsi"\n', bridge="tc358767"),
        ["note: /second-panel"]),
    "a controller that is disabled, two chips back": (
        on_host(SAMSUNG, '&display { status = "disabled"; };', bridge="tc358767"),
        ["fault: /display"]),
    "an LDB": (healthy(dts=imx_ldb()),),
    "an LDB's input port": (healthy(dts=imx_ldb(port=1)), ["fault", "looks on port 4"]),
    "an LDB's second channel": (healthy(dts=imx_ldb(number=1)), ["fault", "only lvds-channel@0"]),
    "an LDB's fsl,panel": (
        healthy(dts=imx_ldb(channel="fsl,panel = <&panel>;") + "&panel { /delete-node/ port; };"
                "&transmitter_out { /delete-property/ remote-endpoint; };"),
        ["fault", "imx-ldb follows only the graph"]),
    "an LDB's JEIDA-18": (
        healthy(dts=imx_ldb(channel='fsl,data-mapping = "jeida"; fsl,data-width = <18>;')),
        ["fault", "its probe fails", "delete both"]),
    "a leftover of a vendor's binding": (lanes(2, more=BRIDGE + "{ ti,dsi-lanes = <4>; };"),
                                         ["fault", "on 2 lanes"]),
    "an i.MX95": (imx95("a", "b"),),
    "an i.MX95, even first": (imx95("b", "a"), ["fault", "odd pixels on its first channel"]),

    "an EEPROM on the DDC bus": (healthy(dts=f"&panel {{ {EEPROM} }};" + device("i2c", 0x50)),
                                 ["fault: /panel", "0x50", "/i2c/chip@50"]),
    "a disabled one on the DDC bus": (
        healthy(dts=f"&panel {{ {EEPROM} }};" + device("i2c", 0x50, 'status = "disabled";')),),
    "an EEPROM ahead of a multiplexer": (
        healthy(dts=MULTIPLEXER + "&panel { ddc-i2c-bus = <&first>; };" + device("i2c", 0x50)),
        ["fault", "/i2c/chip@50"]),
    "an EEPROM on another channel": (
        healthy(dts=MULTIPLEXER + "&panel { ddc-i2c-bus = <&first>; };" + device("second", 0x50)),),
    "the bridge's address": (on_host(DW, device("i2c", 0x2c)), ["fault: /i2c/bridge@2c", "EBUSY"]),
    "a channel's clock-frequency": (
        on_host("stand-in", """/ { slow: slow { compatible = "some,i2c"; clock-frequency = <50000>;
            }; }; &i2c { /delete-property/ compatible; };
            / { compatible = "i2c-mux-gpio"; i2c-parent = <&slow>; };""", bridge="lt9211"),
        ["fault", "(T2)", "&{/slow} { clock-frequency = <400000>; };"]),

    "NXP's": (nxp(),),
    "NXP's, on one channel": (nxp(""), ["fault", "fsl,dual-channel;"]),
    "NXP's forced clock": (nxp(panel=""), ["fault", "74.25 or 148.5 MHz", "<148500000>"]),
    "NXP's forced clock, for WXGA": (nxp(panel="", model="b170pw03"), ["fault", "<148500000>"]),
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
    vendors("fsl,imx8qxp-ldb"),
    healthy(dts=TX + '{ compatible = "ti,sn65dsi83"; ti,lvds-channels = <2>; };')],
    ids=["imx8qxp", "sn65dsi83"])
def test_a_binding_that_was_not_read_gets_no_cure_from_another(compiled, check_board, board):
    status, out = check_board(compiled(board))
    assert status == 0 and "write:" not in out and "whether this transmitter sends" in out


def test_a_stage_that_is_not_known_leaves_the_rest_checked(compiled, check_board):
    out = check_board(compiled(on_host(SAMSUNG, volts("vdd", 5), bridge="tc358767")))[1]
    assert "fed by:      /display, then /dsi@4f100000 (samsung-dsim), then /i2c/bridge@68" in out
    assert "not checked: /i2c/bridge@68: which timings" in out and "VDD is 5 V" in out


def test_strict_fails_on_what_is_not_checked(compiled, check_board):
    tree = compiled(healthy())
    assert [check_board(*options, tree)[0] for options in (
        [], ["--strict"], ["--strict", "--accept", "pwm-unknown"],
        ["--strict", "--accept", "pwm-unknown,clock-unknown"])] == [0, 1, 1, 0]
    assert "accepted not checked: /pwm" in check_board("--strict", "--accept=pwm-unknown", tree)[1]
    known = on_host(SAMSUNG, '&pwm { compatible = "fsl,imx27-pwm"; };')
    assert check_board("--strict", compiled(known))[0] == 0


def nested(levels):
    return "/ { " + "a { " * levels + "}; " * (levels + 1)


def supplies(count):
    return "&vdd { vin-supply = <&r1>; }; / { " + "".join(
        f'r{number}: r{number} {{ compatible = "regulator-fixed"; '
        + f"vin-supply = <&r{number + 1}>;" * (number + 1 < count) + "};"
        for number in range(1, count)) + "};"


def chips(count):
    """Ahead of the encoder."""
    ends = ["display_out", *(f"out{number}" for number in range(1, count))]
    return "".join(f"""&i2c {{ chip@{number} {{ compatible = "some,chip"; reg = <{number}>;
        port@0 {{ in{number}: endpoint {{ remote-endpoint = <&{ends[number - 1]}>; }}; }};
        port@1 {{ reg = <1>; out{number}: endpoint {{ }}; }}; }}; }};
        &{ends[number - 1]} {{ remote-endpoint = <&in{number}>; }};""" for number in range(1, count)
                   ) + f"""&{ends[-1]} {{ remote-endpoint = <&transmitter_in>; }};
        &transmitter_in {{ remote-endpoint = <&{ends[-1]}>; }};"""


@pytest.mark.parametrize("source, limit, named", [
    (nested, 64, "too deep: at most 64 levels"), (supplies, 32, "at most 32 regulators"),
    (chips, 16, "at most 16 stages")], ids=["depth", "supplies", "stages"])
def test_a_limit_is_refused_by_name_one_step_past_it(compiled, check_board, source, limit, named):
    assert check_board(compiled(healthy(dts=source(limit))))[0] == 0
    status, out = check_board(compiled(healthy(dts=source(limit + 1))))
    assert status == 2 and named in out


def test_a_tree_of_too_many_items_is_refused_by_name(compiled, check_board, monkeypatch):
    monkeypatch.setattr("checkers.board.blob.MOST_ITEMS", 100)
    status, out = check_board(compiled(healthy()))
    assert status == 2 and "too large: at most 100 nodes and properties" in out
