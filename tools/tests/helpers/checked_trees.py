# SPDX-License-Identifier: GPL-2.0-only
"""The virtual board's tree, healthy or changed, for the tests of tools/check-board."""

from checkers.datasheet import MODE_PROPERTIES, MODELS
from rig.boot.board import Board

CCFL, LED = "b170uw01", "b173hw02"
SAMSUNG, DW = "samsung-dsim", "dw-mipi-dsi"
TX = "&{/transmitter}"
SWITCH = "enable-gpios = <&gpio WIRE_SWITCH GPIO_ACTIVE_HIGH>;"
OTHER_USER = '/ { touch { compatible = "some,touch"; vcc-supply = <&%s>; }; };'
NO_RESET_PIN = "&{/i2c/bridge@2c} { /delete-property/ enable-gpios; };"
FOLLOWER = '/ { touch { compatible = "vboard,follower"; panel = <&panel>; }; };'
PERCENT = "brightness-levels = <0 100>; num-interpolated-steps = <100>;"
NO_DELAYS = "/delete-property/ post-pwm-on-delay-ms; /delete-property/ pwm-off-delay-ms;"
FOR_VC4 = (153_600_000, 1920, 20, 32, 148, 1080, 20, 5, 103)
LOW_SWING = ["note", "swing may be as low as 200 mV", "needs 350 mV"]
NOT_ON_7_3 = ["note", "in Linux 7.3", "6.12"]


def volts(label, least, most=None):
    return (f"&{label} {{ regulator-min-microvolt = <{least * 1e6:.0f}>; "
            f"regulator-max-microvolt = <{(most or least) * 1e6:.0f}>; }};")


def timing(mode, more=""):
    figures = "".join(f"{name} = <{value}>;" for name, value in zip(MODE_PROPERTIES, mode))
    return f"panel-timing {{ {figures} {more} }};"


def healthy(model=LED, dts="", **fields):
    return Board(model, dts=volts("vdd", 3.3) + volts("vled", 12) + dts, **fields)


def in_panel(text, model=LED, **fields):
    return healthy(model, f"&panel {{ {text} }};", **fields)


def external(text, model=LED):
    return healthy(model, f"&backlight {{ {text} }};",
                   light="external" if MODELS[model].has_leds else "")


def behind(compatible, more="", model=LED):
    """In the SN65DSI84's place. Most others have their channels on ports 1 and 2."""
    moved = "ports { port@2 { reg = <1>; }; port@3 { reg = <2>; }; };"
    ports = "" if "sn65" in compatible else moved
    return healthy(model, f'&transmitter {{ compatible = "{compatible}"; {ports} }}; {more}',
                   bridge="sn65dsi84")


def imx_ldb(more="fsl,dual-channel;", channel="", number=0, port=4):
    """Source that makes the encoder an i.MX6's LDB."""
    return f"""&transmitter {{ compatible = "fsl,imx6q-ldb"; {more} /delete-node/ ports;
        lvds-channel@{number} {{ reg = <{number}>; {channel}
            port@0 {{ transmitter_in: endpoint {{ remote-endpoint = <&display_out>; }}; }};
            port@{port} {{ reg = <{port}>;
                transmitter_out: endpoint {{ remote-endpoint = <&panel_in>; }}; }}; }}; }};"""


def on_host(host, dts="", model="b173hw01", bridge="sn65dsi84", khz=400):
    bus = f"&i2c {{ clock-frequency = <{khz}000>; }};" if khz else ""
    return healthy(model, bus + dts, bridge=bridge, host=host)


def on_vc4(dts="", model=LED, mode=FOR_VC4, compatible="brcm,bcm2711-dsi1", bridge="sn65dsi84"):
    """Its one port is its output."""
    own = f"&panel {{ {timing(mode)} }};" if mode else ""
    return on_host("stand-in", f'&dsi_host {{ compatible = "{compatible}"; }}; {own} {dts}', model,
                   bridge)


def as_host(compatible):
    return f'&{{/dsi@4f100000}} {{ compatible = "{compatible}"; }};'


def assert_findings(status, out, expected):
    """Each is the start of a fault or note, and words that it must hold. There are no others."""
    found = [text for text in out.split("\n\n") if text.startswith(("fault:", "note:"))]
    assert len(found) == len(expected), out
    for start, *words in expected:
        assert any(text.startswith(start) and all(word in text for word in words)
                   for text in found), out
    assert status == any(start.startswith("fault") for start, *_ in expected)
    assert all("rule:" in text and "you see:" in text and "write:" in text
               for text in found if text.startswith("fault"))
