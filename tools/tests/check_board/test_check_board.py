# SPDX-License-Identifier: GPL-2.0-only
"""tools/check-board: what it finds, and that the driver and the virtual board agree."""

import random
import re
import subprocess

import pytest
from checked_trees import (CCFL, DW, FOLLOWER, LED, LOW_SWING, NO_DELAYS, NO_RESET_PIN, NOT_ON_7_3,
                           OTHER_USER, PERCENT, SAMSUNG, SWITCH, TX, as_host, assert_findings,
                           behind, external, healthy, in_panel, on_host, on_vc4, timing, volts)
from scenario import NO_POWERDOWN, assert_legal, bring_up, cases, driver_messages

from checkers.board import cli, panel
from checkers.board.blob import MAGIC
from checkers.board.finding import PROBE_FAILS, TIMING_IGNORED, UNCHECKED
from checkers.board.panel import DELAY
from checkers.board.tree import Tree
from checkers.datasheet import B17_FAMILY, MODELS, Ramps
from rig.boot.board import Board
from rig.boot.machine import (AWAIT_CARD, BRING_UP, LOAD_BOARD, LOAD_PANEL, MAY_FAIL, brightness,
                              sleep)
from rig.host import ROOT
from rig.kernels import kernel, trees

HW02, UW01 = MODELS[LED].modes[0], MODELS[CCFL].modes[0]
OLD_DELAY = f"&panel {{ {DELAY} = <32000>; }};"
RC_ON_EN = ('/ { rc: rc { compatible = "gpio-delay"; #gpio-cells = <3>; }; };'
            "&{/i2c/bridge@2c} { enable-gpios = <&rc 0 130000 0>; };")
SLOW_VCC = "&edid_vcc { startup-delay-us = <45000>; };"
BRIDGE_ON_SLOW_VCC = SLOW_VCC + "&{/i2c/bridge@2c} { vcc-supply = <&edid_vcc>; };"
CONVERTER = "&vdd { /delete-property/ gpio; vin-supply = <&edid_vcc>; };"
TREES = {
    "healthy": (healthy(),),
    "healthy CCFL": (healthy(CCFL),),
    "healthy external": (external(""),),
    "healthy SN65DSI84": (healthy(bridge="sn65dsi84"),),

    "always on": (healthy(dts="&vdd { regulator-always-on; };"),
                  ["fault: /regulator-vdd", "/delete-property/ regulator-always-on"]),
    "no switch": (healthy(dts="&vdd { /delete-property/ gpio; };"), ["fault", "has no switch"]),
    "no supply": (in_panel("/delete-property/ power-supply;"), ["fault", "no power-supply"]),
    "load switch": (healthy(dts=f"&vdd {{ regulator-always-on; }}; &panel {{ {SWITCH} }};"),),
    "switchless child": (healthy(dts=CONVERTER),),
    "switchless child of a shared switch": (healthy(dts=CONVERTER + OTHER_USER % "edid_vcc"),
                                            ["fault", "shared with /touch"]),
    "switchless child of a rail that is always on": (
        healthy(dts=CONVERTER + "&edid_vcc { regulator-always-on; };"), ["fault", "has no switch"]),
    "switchless child of a slow switch": (
        healthy(dts=CONVERTER + SLOW_VCC + "&vdd { startup-delay-us = <25000>; };"),
        ["note", "70 ms"]),
    "switchless child of a switch that is on at boot": (
        healthy(dts=CONVERTER + "&edid_vcc { regulator-boot-on; };"),
        ["note: /regulator-edid", "on from boot"]),
    "shared": (healthy(dts=OTHER_USER % "vdd"), ["fault", "shared with /touch"]),
    "shared through a child": (
        healthy(dts="&edid_vcc { vin-supply = <&vdd>; };" + OTHER_USER % "edid_vcc"),
        ["fault", "shared with /touch"]),
    "shared pin": (healthy(dts="&edid_vcc { gpio = <&gpio WIRE_VDD 0>; regulator-always-on; };"),
                   ["fault", "shared with /regulator-edid"]),
    "5 V": (healthy(dts=volts("vdd", 5)), ["fault", "VDD is 5 V", "<3300000>"]),
    "adjustable": (healthy(dts=volts("vdd", 1.8, 3.3)), ["note", "from 1.8 to 3.3 V"]),
    "long ramp": (healthy(dts="&vdd { regulator-enable-ramp-delay = <300000>; };"),
                  ["note", "300 ms", "really starts that late"]),
    "padding": (healthy(dts="&vdd { startup-delay-us = <70000>; };"), ["note", "70 ms"]),
    "60 ms": (healthy(dts="&vdd { startup-delay-us = <60000>; };"),),
    "slow parent": (healthy(dts="&vdd { vin-supply = <&vcc>; };"
                                "&vcc { startup-delay-us = <500000>; };"),),
    "off-on delay": (healthy(dts="&vdd { off-on-delay-us = <500000>; };"),),
    "boot-on": (healthy(dts="&vdd { regulator-boot-on; };"), ["note", "on from boot"]),

    "usual pwm-backlight": (
        healthy(dts=f"&backlight {{ {PERCENT} {NO_DELAYS} power-supply = <&vled>; }};"
                    "&panel { /delete-property/ backlight-supply; };", light="external"),
        ["fault", "1.0 % duty"], ["fault", "post-pwm-on-delay-ms = <10>"],
        ["fault", "pwm-off-delay-ms = <10>"], ["fault", "backlight-supply = <&{/regulator-vled}>"]),
    "a level shifter's supply": (healthy(dts="&backlight { power-supply = <&edid_vcc>; };"
                                         + volts("edid_vcc", 3.3), light="external"),),
    "exactly 5 %": (external("brightness-levels = <4 100>; num-interpolated-steps = <96>;"),),
    "interpolated under 5 %": (external("brightness-levels = <0 10 100>; "
                                        "num-interpolated-steps = <4>;"), ["fault", "2.0 %"]),
    "default table": (external("/delete-property/ brightness-levels;"), ["fault", "default table"]),
    "no default level": (external("/delete-property/ default-brightness-level;"),
                         ["fault", "defers"]),
    "long delay": (external("pwm-off-delay-ms = <200>;"), ["fault", "10 to 180 ms"]),
    "a delay that sleeps too long": (external("pwm-off-delay-ms = <168>;"), ["fault", "is 168"]),
    "25 kHz": (external("pwms = <&pwm 0 40000 0>;"), ["fault", "25000 Hz"]),
    "own 50 Hz": (in_panel("pwms = <&pwm 0 20000000 0>;"), ["fault", "50 Hz"]),
    "CCFL at any duty": (external(PERCENT + "pwms = <&pwm 0 40000 0>;", CCFL),),
    "LED pins on a CCFL": (healthy(CCFL, light="own"), ["fault", "for LED models", PROBE_FAILS]),
    "VLED of 5 V": (healthy(dts=volts("vled", 5)), ["fault", "7 to 21 V"]),
    "PWM alone": (healthy(light="pwm-alone"), ["note", "PWM alone"]),
    "LED_EN alone": (healthy(light="enable-alone"), ["note", "LED_EN alone"]),
    "LED_EN as enable-gpios": (in_panel(SWITCH, light="pwm-alone"),
                               ["note", "follows VDD", "backlight-enable-gpios"]),
    "inverted": (in_panel("pwms = <&pwm 0 1000000 1>;"),),
    "inverted on an STM32": (healthy(dts='&panel { pwms = <&pwm 0 1000000 1>; };'
                                         '&pwm { compatible = "st,stm32-pwm"; };'),
                             ["note", "refuses to suspend"]),
    "default-on": (healthy(CCFL, "&backlight { default-on; };", light="gpio"),),
    "no light": (healthy(light="none"), ["note", "nothing in the node switches the light"]),
    "level 300": (in_panel("default-brightness = <300>;"), ["fault", "0 to 255"]),
    "a table": (in_panel("brightness-levels = <0 100 1000>; num-interpolated-steps = <256>;"
                         "default-brightness-level = <512>; max-brightness = <512>;"),),
    "a table that falls": (in_panel("brightness-levels = <255 9 0>;"),
                           ["fault", "does not rise", "<0 9 255>", "the probe fails"]),
    "a table of one": (in_panel("brightness-levels = <255>;"), ["fault", "fewer than two"]),
    "many steps": (in_panel("brightness-levels = <0 1 2>; num-interpolated-steps = <(1 << 30)>;"),
                   ["fault", "0 to 1073741823"]),
    "steps alone": (in_panel("num-interpolated-steps = <4>;"), ["fault", "with brightness-levels"]),
    "a cap as a duty": (in_panel("brightness-levels = <0 64 255>; max-brightness = <200>;"),
                        ["fault", "1 to 2", "the probe fails"]),
    "a level past the table": (
        in_panel("brightness-levels = <0 64 255>; default-brightness-level = <3>;"),
        ["fault", "0 to 2"]),
    "a cap on an inverter": (healthy(CCFL, "&panel { max-brightness = <9>; };"),
                             ["fault", "max-brightness", "ignored"]),

    "encoder that cannot stop": (healthy(dts=NO_POWERDOWN),),
    "encoder behind a chip": (on_host(SAMSUNG, bridge="tc358767"),),
    "encoder that cannot stop, behind a chip": (
        on_host(SAMSUNG, NO_POWERDOWN, bridge="tc358767"),
        ["fault: /transmitter", "before /i2c/bridge@68 has started", "powerdown-gpios = "]),
    "encoder with a switch, behind a chip": (
        on_host(SAMSUNG, NO_POWERDOWN + TX + "{ power-supply = <&edid_vcc>; };",
                bridge="tc358767"),),
    "encoder on VDD, behind a chip": (
        on_host(SAMSUNG, NO_POWERDOWN + TX + "{ power-supply = <&vdd>; };", bridge="tc358767"),
        ["fault: /transmitter", "powerdown-gpios = "]),
    "encoder behind a chip, with a follower": (on_host(SAMSUNG, FOLLOWER, bridge="tc358767"),
                                               ["note", "/touch follows"]),
    "157 MHz": (in_panel(timing(UW01), CCFL, bridge="sn65dsi84"), ["fault", "154 MHz"],
                LOW_SWING),
    "one mode of three": (healthy(CCFL, bridge="sn65dsi84"), ["note", "cannot send 157 MHz"],
                          LOW_SWING),
    "RK3288": (healthy(dts=TX + '{ compatible = "rockchip,rk3288-lvds"; '
                                'rockchip,output = "duallvds"; };'),
               ["fault", "VESA-18", 'data-mapping = "jeida-18"'], NOT_ON_7_3),
    "R-Car H3": (behind("renesas,r8a7795-lvds"), ["fault", "one channel"]),
    "Allwinner": (behind("allwinner,sun8i-a33-tcon"), ["fault", "one channel"]),
    "i.MX8QM": (behind("fsl,imx8qm-ldb"),),
    "R-Car": (behind("renesas,r8a77990-lvds",
                     "&{/i2c/bridge@2c} { renesas,companion = <&vcc>; };"),),
    "STM32": (behind("st,stm32mp25-lvds"), ["fault", "jeida-24"]),
    "one channel": (behind("ti,sn65dsi83"), ["fault", "one channel"]),
    "unmarked": (healthy(dts="&{/panel/ports/port@1} { /delete-property/ dual-lvds-even-pixels; };",
                         bridge="sn65dsi84"), ["fault", "not marked", PROBE_FAILS]),
    "one port": (healthy(dts="&{/panel/ports} { /delete-node/ port@1; };"
                             "&transmitter_b { /delete-property/ remote-endpoint; };",
                         bridge="sn65dsi84"), ["fault", "sends one channel"]),
    "one-sided": (healthy(dts="&transmitter_out { /delete-property/ remote-endpoint; };"),
                  ["fault", "does not point back"]),

    "samsung-dsim": (on_host(SAMSUNG),),
    "samsung-dsim, unknown bus": (on_host(SAMSUNG, khz=0),),
    "dw-mipi-dsi": (on_host(DW, khz=100),),
    "msm": (on_host(DW, as_host("qcom,mdss-dsi-ctrl")),),
    "no reset pin": (on_host(SAMSUNG, NO_RESET_PIN),
                     ["fault: /panel", "has no enable-gpios", "70 ms", "(T2)"]),
    "no reset pin, behind vc4": (on_vc4(NO_RESET_PIN),),
    "no reset pin, and a slow supply": (on_vc4(NO_RESET_PIN + BRIDGE_ON_SLOW_VCC),
                                        ["fault", "89 ms"]),
    "a follower": (on_host(DW, FOLLOWER), ["fault", "/touch follows", "no panel property"]),
    "a disabled follower": (on_host(DW, FOLLOWER + '&{/touch} { status = "disabled"; };'),),
    "what comes before the gate": (
        on_host(SAMSUNG, RC_ON_EN + BRIDGE_ON_SLOW_VCC + "&vdd { vin-supply = <&edid_vcc>; };"),),
    "VDD's own delay": (on_host(SAMSUNG, "&vdd { startup-delay-us = <30000>; };"),
                        ["note: /regulator-vdd", "55 ms", "padding"]),
    "TC358775": (on_host("stand-in", bridge="tc358775", khz=100),),
    "TC358775 behind samsung-dsim": (on_host(SAMSUNG, bridge="tc358775"),),
    "TC358775 behind msm": (on_host(DW, as_host("qcom,mdss-dsi-ctrl"), bridge="tc358775"),
                            ["fault", "video off to VDD off (T3)"]),
    "LT9211": (on_host("stand-in", bridge="lt9211", khz=100),),
    "LT9211, slow bus": (on_host("stand-in", bridge="lt9211", khz=50),
                         ["fault", "(T2)", "clock-frequency = <400000>;"]),
    "LT9211, with a follower": (on_host("stand-in", FOLLOWER, bridge="lt9211"),
                                ["fault", "10 s", "(T2)"]),
    "an old delay": (on_host(SAMSUNG, OLD_DELAY), ["note", "has no effect", "sees the bridge"]),
    "an old delay, and no DSI": (healthy(dts=OLD_DELAY), ["note", "VDD comes on in prepare"]),
    "an encoder's slow supply": (healthy(dts=SLOW_VCC + TX + "{ power-supply = <&edid_vcc>; };"),
                                 ["fault: /transmitter", "55 ms"]),
    "second output": (healthy(dts='\n#include "second-output.dtsi"\n'),
                      ["note: /second-panel", "6.18"]),
    "second output, with DSI": (on_host(SAMSUNG, '\n#include "second-output.dtsi"\n'),
                                ["note: /second-panel", "6.18"]),
    "second output, disabled": (healthy(dts='\n#include "second-output.dtsi"\n'
                                            '&{/second-panel} { status = "disabled"; };'),),

    "Rockchip's": (in_panel("bus-format = <0x1009>; prepare-delay-ms = <20>; display-timings {};"),
                   ["fault", "bus-format", "data-mapping"],
                   ["fault", "prepare-delay-ms", "nothing"],
                   ["fault: /panel/display-timings", "panel-timing"]),
    "pwm-backlight's": (in_panel("pwm-off-delay-ms = <5>;"), ["fault", "the LEDs' delays"]),
    "fallback": (in_panel('compatible = "auo,b173hw02", "panel-lvds"; width-mm = <382>; '
                          "height-mm = <268>;"), ["fault", "panel-lvds may bind first"],
                 ["fault", "height-mm"], ["note", "width-mm"]),
    "VESA-24": (in_panel('data-mapping = "vesa-24";'), ["fault", "jeida-18"]),
    "halved": (in_panel(timing([70_000_000, 960, 24, 16, 50, *HW02[5:]])),
               ["fault", "hactive 960", "<140000000>; hactive = <1920>; hfront-porch = <48>"]),
    "DE low": (in_panel(timing(HW02, "de-active = <0>;")), ["fault", "de-active = <1>"]),
    "any model": (in_panel("ddc-i2c-bus = <&i2c>;" + timing(HW02._replace(hz=120_000_000)),
                           compatible="auo,b17-lvds"), ["fault", "below 129260 (on B173HW01)"]),

    "disabled PWM": (healthy(dts='&pwm { status = "disabled"; };'),
                     ["fault: /pwm", "defers for ever", 'status = "okay"']),
    "disabled at one remove": (healthy(CCFL, '&pwm { status = "disabled"; };'),
                               ["fault: /pwm", "/backlight needs it"]),
    "disabled transmitter": (healthy(dts=TX + '{ status = "disabled"; };'),
                             ["fault: /transmitter"]),
    "disabled controller": (healthy(dts='&display { status = "disabled"; };'), ["fault: /display"]),
    "dangling": (in_panel("power-supply = <999>;"), ["fault", "leads nowhere"]),
    "a chip that feeds itself": (healthy(dts="&gpio { vcc6-supply = <&vled>; };"),),
    "loop": (healthy(dts="&vdd { vin-supply = <&edid_vcc>; }; &edid_vcc { vin-supply = <&vdd>; };"),
             ["fault", "loop"]),
}


@pytest.mark.parametrize("name", TREES)
def test_tree(compiled, check_board, name):
    board, *expected = TREES[name]
    assert_findings(*check_board(compiled(board)), expected)


def test_it_says_first_what_it_understood(compiled, check_board):
    assert check_board(compiled(healthy()))[1].startswith("""\
panel:       /panel, a B173HW02
fed by:      /display
transmitter: lvds-encoder at /transmitter, driven by lvds-codec
VDD:         /regulator-vdd, which is switched, at 3.3 V
light:       the driver's own PWM and LED_EN, at 200 Hz; VLED from /regulator-vled, which is \
switched, at 12 V
modes:       B173HW02, 1920x1080: 140 MHz (60.5 Hz), 148.5 MHz""")


def test_what_is_not_known_is_neither_passed_nor_a_fault(compiled, check_board):
    status, out = check_board(compiled(behind("new,chip", '&vdd { compatible = "new,ldo"; };')))
    assert status == 0
    assert {"/i2c/bridge@2c", "/regulator-vdd", "/pwm"} == set(
        re.findall(r"^not checked: (\S+):", out, re.M))


def test_a_host_that_is_not_known_is_not_checked(compiled, check_board):
    status, out = check_board(compiled(on_host(DW, as_host("new,dsi"))))
    assert status == 0
    assert "not checked: /dsi@4f100000: how long this DSI host takes" in out


def test_a_script_may_still_accept_a_retired_finding(compiled, check_board):
    retired = "delay-too-long,backlight-default-on"
    assert check_board("--accept", retired, compiled(healthy()))[0] == 0


def test_another_panels_board_is_judged_with_ours(compiled, check_board):
    tree = compiled(in_panel('data-mapping = "vesa-24";' + timing(HW02), CCFL,
                             compatible="panel-lvds"))
    assert check_board(tree)[0] == 2 and "give --panel" in check_board(tree)[1]
    assert_findings(*check_board("--panel", "b170pw03", tree), [
        ["note", 'compatible = "auo,b170pw03"'], ["fault", "vesa-24"], ["fault", "hactive 1920"]])


@pytest.mark.parametrize("overlay, change, expected", [
    ("imx8mp-evk-b173hw01", "", [["note", "148.5 and 130"]]),
    ("imx8mp-evk-b173hw01", "&media_blk_ctrl { assigned-clock-rates = <1 2 0 0 3 1039500000>; };"
     f"&{{/panel}} {{ {timing(HW02)} }};", [["fault", "1039.5 MHz", "<3>, <980000000>;"]]),
    ("imx8mp-evk-b173hw01", "&media_blk_ctrl { assigned-clock-rates = <1 2 0 0 3 1039500000>; };",
     [["fault", "cannot make 142.4", "<3>, <996800000>;"]]),
    ("imx8mp-evk-b173hw01", "&{/panel/ports/port@0} { dual-lvds-even-pixels; };",
     [["fault", "not marked"], ["fault", "first channel"], ["note"]]),
    ("imx6q-sabrelite-b170pw03", "", [["note: /disp0", "another output"]]),
    ("imx6q-sabrelite-b170pw03", "&clks { assigned-clock-parents = <&clks 172>, <&clks 172>; };"
     '&{/ldb/lvds-channel@0} { fsl,data-mapping = "spwg"; fsl,data-width = <24>; };',
     [["fault", "480 MHz"], ["fault", "VESA-24"], ["note: /disp0"]]),
    ("bcm2711-rpi-cm4-io-sn65dsi84", "",
     [["note", "swing", "(on B170UW01)"], *[["note", "hdmi"]] * 3]),
    ("imx8mm-verdin-sn65dsi84-b173hw01", "", []),
    ("imx8mm-verdin-sn65dsi84-b173hw01", "&{/} { p: panel { }; touch { panel = <&p>; }; };",
     [["fault", "samsung-dsim", "/touch follows"]]),
    ("imx8mm-verdin-sn65dsi84-b173hw01", '&lcdif { status = "disabled"; };',
     [["fault", "lcdif", "nothing else feeds the DSI host"]]),
    ("imx6q-sabrelite-ds90c187-b173hw02", '&backlight_lcd { status = "okay"; };',
     [["fault", "PWM 0", '&backlight_lcd { status = "disabled"; };'], ["note", "hdmi"]]),
], ids=["imx8mp", "imx8mp-pll", "imx8mp-default-pll", "imx8mp-marks", "imx6",
        "imx6-clock-and-mapping", "pi", "imx8mm", "imx8mm-follower", "imx8mm-no-controller",
        "imx6-old-backlight"])
def test_overlays_on_real_boards(obtain, compiled, check_board, tmp_path, overlay, change,
                                 expected):
    base, dtbo, _ = trees.merge(overlay, obtain(kernel.source, "6.12"), tmp_path)
    more = [compiled(f"/dts-v1/; /plugin/; {change}", "more.dtbo", "-@")] if change else []
    assert_findings(*check_board(base, dtbo, *more), expected)


def test_the_advice_on_source_works(obtain, check_board, tmp_path):
    linux, overlay = obtain(kernel.source, "6.12"), "imx8mp-evk-b173hw01"
    base, _, _ = trees.merge(overlay, linux, tmp_path / "base")
    advice = check_board(base, ROOT / f"dts/{overlay}.dtso")[1].splitlines()[-1]
    boards = (linux / "arch" / trees.EXAMPLES[overlay].board).parent
    subprocess.run(advice.replace("LINUX", str(linux)).replace("BOARDS", str(boards)), shell=True,
                   cwd=tmp_path, check=True)
    assert check_board(base, tmp_path / f"{overlay}.dtbo")[0] == 0


def test_a_disabled_panel_of_another_kind_is_judged_too(compiled, check_board):
    tree = compiled(in_panel('status = "disabled";', compatible="panel-lvds"))
    assert_findings(*check_board("--panel", LED, tree),
                    [["fault", "the panel is disabled"], ["note", "as if its compatible"]])


def test_an_overlay_may_label_its_targets(compiled, check_board):
    """The PWM's users, old and new, still find it."""
    overlay = compiled("""/dts-v1/; /plugin/; / {
        fragment@0 { target = <&pwm>; own: __overlay__ { a; }; };
        fragment@1 { target = <&pwm>; __overlay__ { b; }; };
        fragment@2 { target-path = "/"; __overlay__ { fan { pwms = <&own 0 1 0>; }; }; };
        fragment@3 { target-path = "/regulator-vdd"; other: __overlay__ { c; }; }; };""",
                       "a.dtbo", "-@")
    assert_findings(*check_board(compiled(healthy(), "board.dtb", "-@"), overlay),
                    [["fault", "PWM 0 of /pwm, which /fan also has"]])


def test_what_cannot_be_judged(compiled, check_board, tmp_path):
    def saved(name, content):
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    tree = compiled(healthy())
    by_label = compiled("/dts-v1/; /plugin/; &absent { a; };", "label.dtbo")
    by_path = compiled("/dts-v1/; /plugin/; &{/absent} { a; };", "path.dtbo")
    for arguments, cause in [
            ([tmp_path / "absent"], "cannot read it"), ([tmp_path], "/sys/firmware/fdt"),
            ([saved("empty", b"")], "is empty"), ([saved("zip", b"PK\3\4")], "not a device tree"),
            ([saved("board.dts", healthy().source().encode("utf-16"))], "dtc -@ -o board.dtb"),
            ([saved("short", tree.read_bytes()[:900])], "cut short: it has 900 bytes"),
            ([saved("long", MAGIC + (17 << 20).to_bytes(4, "big") + bytes(17 << 20))],
             "has 17825792 bytes, and at most 16777216"),
            ([compiled("/dts-v1/; / { };", "bare.dtb")], "no LVDS panel"),
            ([by_path], "is an overlay"), ([tree, tree], "is not an overlay"),
            ([tree, by_label], "no label absent; compile it with dtc -@"),
            ([tree, by_path], "does not apply"), (["--panel", "b17", tree], "unknown model")]:
        status, out = check_board(*arguments)
        assert status == 2 and cause in out, out


def test_no_damage_gives_a_traceback(compiled, check_board, tmp_path):
    rng = random.Random(13)
    blobs = [compiled(healthy(bridge="sn65dsi84", light="external"), "a.dtb", "-@").read_bytes(),
             compiled("/dts-v1/; /plugin/; &panel { x: a { b = <&x>; }; };", "b").read_bytes()]
    statuses = set()
    for _ in range(300):
        files = [bytearray(blob) for blob in blobs]
        data = files[1 if rng.random() < 0.2 else 0]
        for _ in range(rng.choice([1, 3, 20])):
            at = rng.randrange(len(data) // 4) * 4
            cell = rng.choice([rng.randrange(20), rng.getrandbits(32)])
            data[at:at + 4] = cell.to_bytes(4, "big")
        for number, content in enumerate(files):
            (tmp_path / str(number)).write_bytes(content)
        statuses.add(check_board(*[tmp_path / "0", tmp_path / "1"][:rng.choice([1, 2])])[0])
    assert statuses == {0, 1, 2}


def test_the_script_runs_from_anywhere(compiled, tmp_path):
    assert subprocess.run([ROOT / "tools/check-board", compiled(healthy())], cwd=tmp_path,
                          capture_output=True).returncode == 0


def findings(dtb):
    return {found.node.name: list(cli.judge(found)) for found in panel.find(Tree.load(dtb))}


def random_node(rng, model):
    mode = list(rng.choice(MODELS[model].modes))
    for _ in range(rng.choice([0, 1, 1, 2])):
        index = rng.randrange(len(mode))
        steps = [-1, 1, 2, -20, -100, 300, 1000, 65536]
        mode[index] = max(mode[index] + rng.choice(steps) * (rng.choice([1000, 30_000]) if
                                                             index == 0 else 1), 0)
    extras = ['data-mapping = "jeida-24";', 'data-mapping = "vesa-24";', "data-mapping;",
              "rotation = <90>;", "rotation = <45>;", "rotation;", "edid-supply = <&vcc>;",
              "backlight-supply = <&vcc>;", "width-mm = <100>;", "backlight = <0>;"]
    flags = ["interlaced;", "de-active = <0>;", "hsync-active = <1>;", *[""] * 9]
    extra = rng.choice(extras)
    return (f'compatible = "auo,{model}"; power-supply = <&vcc>;'
            + (extra if rng.random() < 0.4 else "") + timing(mode, rng.choice(flags)))


@cases(["40"], count=[40, 200])
def test_what_it_calls_refused_the_driver_refuses(play, folder, count):
    rng = random.Random(17)
    nodes = "".join(f"panel-{number} {{ {random_node(rng, rng.choice(B17_FAMILY).name)} }};"
                    for number in range(count))
    files = "sh cd /sys/kernel/debug/panel-auo-lvds; grep panel-timing *"
    run = play(Board(dts=f'&panel {{ status = "disabled"; }}; / {{ {nodes} }};'),
               [LOAD_BOARD, LOAD_PANEL, sleep(1000), files])

    in_use = dict(line.split(":panel-timing: ") for line in run.steps(files)[0].output)
    outcomes = []
    for name, found in findings(folder / "board.dtb").items():
        effects = {finding.effect for finding in found}
        outcomes.append(None if PROBE_FAILS in effects else
                        "not in use" if TIMING_IGNORED in effects else "in use")
        assert in_use.get(name) == outcomes[-1], (name, [finding.what for finding in found])
    assert min(map(outcomes.count, (None, "not in use", "in use"))) > count / 10


def random_board(rng):
    model = rng.choice(B17_FAMILY).name
    light = rng.choice(["own", "own", "external", "external", "inverter", "gpio", "pwm-alone"])
    node = "backlight" if light in ("external", "inverter") else "panel"
    delay = rng.choice([500, 8000, 30_000, 60_000, 70_000])
    changes = [f"&vdd {{ startup-delay-us = <{delay}>; }};",
               "&vdd { off-on-delay-us = <600000>; };", "&vdd { regulator-always-on; };",
               "&vled { startup-delay-us = <30000>; };", "&vdd { regulator-boot-on; };",
               f"&panel {{ {timing(rng.choice(MODELS[model].modes))} }};",
               f"&{node} {{ pwms = <&pwm 0 {rng.choice([40_000, 200_000, 10_000_000])} 0>; }};"]
    if node == "backlight":
        changes += [f"&backlight {{ {text} }};" for text in (
            "power-supply = <&vled>;", "brightness-levels = <5 100>; num-interpolated-steps = <95>;"
            "default-brightness-level = <50>;",
            f"pwm-off-delay-ms = <{rng.choice([5, 20, 150])}>;")]
    return healthy(model, "".join(rng.sample(changes, rng.randint(0, 3))), light=light,
                   bridge=rng.choice(["lvds-codec", "sn65dsi84"]))


@cases([], seed=range(4), trees_to_light=[2, 5])
def test_no_tree_that_it_passes_breaks_a_rule(play, compiled, seed, trees_to_light):
    rng = random.Random(f"{seed} {trees_to_light}")
    passed = refused = 0
    while passed < trees_to_light or not refused:
        board = random_board(rng)
        found = findings(compiled(board))["panel"]
        if any(finding.effect == PROBE_FAILS for finding in found) and not refused:
            run = play(board, [*BRING_UP[:-1], MAY_FAIL + AWAIT_CARD])
            assert run.steps(AWAIT_CARD)[0].status and driver_messages(run.recording.steps)
            refused += 1
        elif all(finding.kind == UNCHECKED for finding in found) and passed < trees_to_light:
            run = play(board, [*bring_up(defer=0), "on", brightness(1), sleep(50), "off", "on"])
            # A rail that declares a delay is taken at its word.
            delay = re.search(r"&vdd { startup-delay-us = <(\d+)>", board.dts)
            rise = int(delay[1]) / 1000 if delay and int(delay[1]) > 10_000 else None
            assert_legal(run, ramps=Ramps(rise=rise))
            passed += 1
