# SPDX-License-Identifier: GPL-2.0-only
"""Both checkers, on panels that their nodes describe."""

import json
import random
import re
import subprocess
import sys
from dataclasses import replace

import pytest
from captures import cycles, vcd
from checked_trees import (FOLLOWER, NO_RESET_PIN, NOT_ON_7_3, SAMSUNG, TX, assert_findings, behind,
                           healthy, imx_ldb, on_host, timing, volts)
from descriptions import (EIGHT_BITS, ONE_CHANNEL, SHIPPED, TWO_CHANNELS, as_a_node, body,
                          in_datasheet, random_body)
from test_check_board import TREES

from checkers.board.finding import PROBE_FAILS
from checkers.datasheet import B17_FAMILY
from checkers.sequence import cli
from rig.boot import described
from rig.host import ROOT

FULL_HD = (152_540_000, 1920, 90, 60, 156, 1080, 6, 9, 47)
HALF_CLOCK = "clock-hz = <72460000 80080000>;"
NO_MAXIMA = in_datasheet("vdd-to-video-us = <0>; video-to-vdd-off-us = <0>;")
SN65DSI84 = healthy(bridge="sn65dsi84")
SPWG = 'fsl,data-mapping = "spwg"; fsl,data-width = <%d>;'


def in_panel(text):
    return f"&panel {{ {text} }};"


# A panel, the board that it is fitted to, what is then laid over both, and the findings.
CASES = {
    **{f"healthy {name}": (text, healthy(), "") for name, text in SHIPPED.items()},
    "a missing time": (TWO_CHANNELS, healthy(), in_datasheet("/delete-property/ vdd-fall-us;"),
                       ["fault: /panel/datasheet: vdd-fall-us is missing", PROBE_FAILS]),
    "a required time, misspelt": (
        TWO_CHANNELS, healthy(),
        in_datasheet("/delete-property/ vdd-fall-us; vdd-fal-us = <0 10000>;"),
        ["fault", "vdd-fall-us is missing"], ["fault", "vdd-fal-us", "in its place, vdd-fall-us"]),
    "another, misspelt": (TWO_CHANNELS, healthy(), in_datasheet("frame-rate = <50>;"),
                          ["fault", "ignored", "in its place, frame-rate-hz"]),
    "a figure outside the datasheet": (TWO_CHANNELS, healthy(), in_panel("frame-rate-hz = <50>;"),
                                       ["fault", "inside datasheet"]),
    "a misspelt property of the panel": (TWO_CHANNELS, healthy(), in_panel("rotaton = <90>;"),
                                         ["note", "in its place, rotation"]),
    "an off time in ms": (TWO_CHANNELS, healthy(), in_datasheet("vdd-off-time-us = <1000>;"),
                          ["fault", "probably in ms", "vdd-off-time-us = <1000000>;"]),
    "a window in ms": (TWO_CHANNELS, healthy(), in_datasheet("vdd-to-video-us = <0 50>;"),
                       ["fault", "leaves no window"], ["fault", "<0 50000>;"]),
    "limits that cross": (TWO_CHANNELS, healthy(), in_datasheet("vtotal = <1427 1087>;"),
                          ["fault", "vtotal is from 1427 to 1087"]),
    "a window that the ramp closes": (
        TWO_CHANNELS, healthy(), in_datasheet("vdd-to-video-us = <40000 50000>;"),
        ["fault", "51000 or more"]),
    "no legal period": (TWO_CHANNELS, healthy(), in_datasheet("pwm-hz = <1000 1000>;"),
                        ["fault", "no legal period"]),
    "a reset pin": (TWO_CHANNELS, healthy(), in_panel("reset-gpios = <&gpio 30 0>;"),
                    ["fault", "reset-gpios is a pin", PROBE_FAILS]),
    "LED pins, and no PWM's range": (EIGHT_BITS, healthy(light="own"), "",
                                     ["fault", "pwm-hz in datasheet", PROBE_FAILS]),
    "its range of clocks for one channel": (
        TWO_CHANNELS, healthy(), in_datasheet(HALF_CLOCK),
        ["fault", "above 80080", "clock-hz = <144920000 160160000>;", "for one channel"]),
    "its range of lines for one channel": (
        TWO_CHANNELS, healthy(), in_datasheet("htotal = <1010 1391>;"),
        ["fault", "htotal = <2020 2782>;"]),
    "its least line for one channel": (TWO_CHANNELS, healthy(), in_datasheet("htotal = <1010>;"),
                                       ["fault", "htotal = <2020>;"]),
    "every clock for one channel": (
        TWO_CHANNELS, healthy(),
        in_datasheet(HALF_CLOCK) + in_panel(timing((76_270_000, *FULL_HD[1:]))),
        ["fault", "30.00 Hz", "<152540000>"]),
    "30 Hz on purpose": (
        TWO_CHANNELS, healthy(), in_datasheet(HALF_CLOCK + "frame-rate-hz = <25 35>;")
        + in_panel(timing((76_270_000, *FULL_HD[1:])))),
    "everything for one channel": (
        TWO_CHANNELS, healthy(), in_datasheet(HALF_CLOCK + "htotal = <1010 1391>;")
        + in_panel(timing((76_270_000, 960, 46, 30, 78, *FULL_HD[5:]))),
        ["fault", "hactive is 960, on 344x194 mm", "hactive = <1920>"]),
    "a compatible that mainline has": (
        ONE_CHANNEL, healthy(), in_panel('compatible = "auo,b116xw03", "panel-lvds-sequenced";'),
        ["note", "can bind first"]),
    "panel-lvds's own properties": (
        ONE_CHANNEL, healthy(), in_panel("data-mirror; panel-timing { de-active = <0>; };")),

    "its own PWM's range": (ONE_CHANNEL, healthy(), in_panel("pwms = <&pwm 0 5000000 0>;"),
                            ["fault", "900 to 1100 Hz", "1000000 as the period"]),
    "a period that a window cannot hold": (
        TWO_CHANNELS, healthy(), in_datasheet("pwm-to-backlight-us = <10000 15000>;"),
        ["fault", "no period over 2000000 ns"]),
    "its own least duty": (TWO_CHANNELS, healthy(light="external"), "",
                           ["fault", "10 to 100 %", "brightness-levels = <10 100>"]),
    "its own voltage": (TWO_CHANNELS, healthy(), in_datasheet("vdd-microvolt = <4500000 5500000>;"),
                        ["fault", "4.5 to 5.5 V", "<5000000>"]),
    "no voltage": (EIGHT_BITS, healthy(dts=volts("vdd", 12)), ""),
    "no maximum, and no gate": (TWO_CHANNELS, on_host(SAMSUNG, NO_RESET_PIN + FOLLOWER), NO_MAXIMA),
    "no maximum, and a long delay": (TWO_CHANNELS, healthy(),
                                     NO_MAXIMA + "&vdd { startup-delay-us = <300000>; };"),
    "a maximum that the bridge misses": (
        TWO_CHANNELS, on_host(SAMSUNG), in_datasheet("vdd-to-video-us = <0 20000>;"),
        ["fault", "0 to 20 ms"]),

    "VESA-24": (EIGHT_BITS, SN65DSI84, ""),
    "VESA-24 from an LDB's channel": (EIGHT_BITS, healthy(), imx_ldb(channel=SPWG % 24)),
    "18 bits from an LDB's channel": (EIGHT_BITS, healthy(), imx_ldb(channel=SPWG % 18),
                                      ["fault", "sends JEIDA-18", "takes vesa-24"]),
    "VESA-24 from an STM32": (EIGHT_BITS, behind("st,stm32mp25-lvds"), ""),
    "one channel from a PX30": (ONE_CHANNEL, behind("rockchip,px30-lvds"), "", NOT_ON_7_3),
    **{f"one channel from {name}": (ONE_CHANNEL, behind(name), "") for name in (
        "ti,sn65dsi83", "ti,sn65dsi84", "fsl,imx93-ldb", "renesas,r8a7795-lvds", "ti,am65x-dss")},
    "one channel from a one-channel encoder": (
        ONE_CHANNEL, healthy(), TX + '{ compatible = "ti,sn75lvds83", "lvds-encoder"; };'),
    "one channel from sun4i": (ONE_CHANNEL, behind("allwinner,sun8i-a33-tcon"), "",
                               ["fault", "sends parallel RGB"]),
    "one channel, too fast": (TWO_CHANNELS, healthy(),
                              in_datasheet("lvds-channels = <1>;") + imx_ldb(""),
                              ["fault", "0 to 85 MHz"]),
    "two links to one channel": (TWO_CHANNELS, SN65DSI84, in_datasheet("lvds-channels = <1>;"),
                                 ["fault", "it has two links"]),
    "an LDB that is split": (ONE_CHANNEL, healthy(), imx_ldb(),
                             ["fault", "sends two channels"]),
}


@pytest.fixture
def fitted(compiled, includes):
    def build(panel, board=healthy(), more=""):
        board = described.fit(board, panel, includes)
        return compiled(replace(board, dts=board.dts + more))
    return build


@pytest.mark.parametrize("name", CASES)
def test_described(fitted, check_board, name):
    panel, board, more, *expected = CASES[name]
    assert_findings(*check_board(fitted(panel, board, more)), expected)


def test_refused_figures_leave_the_rest_unchecked(fitted, check_board):
    found, = json.loads(check_board("--json", fitted(ONE_CHANNEL, more=in_datasheet(
        "lvds-channels = <3>;")))[1])["panels"]
    assert found["models"] == []
    assert [(each["name"], each["kind"]) for each in found["findings"]] == [
        ("description-refused", "fault"), ("description-refused", "not checked")]


def test_no_description_gives_a_traceback(compiled, check_board):
    rng = random.Random(30)
    statuses = set()
    for _ in range(40):
        board = rng.choice([healthy(), healthy(light="external"), healthy(light="none"),
                            on_host(SAMSUNG, NO_RESET_PIN), on_host(SAMSUNG, bridge="tc358767")])
        tree = compiled(replace(board, dts=board.dts + in_panel(random_body(rng))))
        statuses.add(check_board(tree)[0])
    assert statuses == {0, 1}


def test_no_message_has_a_figure_of_the_five(compiled, check_board):
    """Every faulty tree gets a panel that shares no figure with them."""
    unusual = in_panel(body({
        "lvds-channels": [2], "vdd-microvolt": [4_500_000, 5_500_000], "vdd-rise-us": [700, 7000],
        "vdd-to-video-us": [3000, 43_000], "video-to-backlight-us": [310_000],
        "backlight-to-video-off-us": [130_000], "video-to-vdd-off-us": [2000, 37_000],
        "vdd-fall-us": [700, 7000], "vdd-off-time-us": [770_000], "pwm-hz": [300, 900],
        "pwm-min-percent": [17], "vled-microvolt": [23_000_000, 26_000_000],
        "vled-to-pwm-us": [13_000], "pwm-to-backlight-us": [14_000],
        "backlight-to-pwm-off-us": [16_000], "pwm-to-vled-off-us": [19_000]},
        FULL_HD, (344, 194), "vesa-24"))
    theirs = re.compile(r"\b(10|50|180|200|400|500) ms|[^\d.](3|3\.6|21) V|\b20000 Hz|\b5 to 100"
                        r"|<(5 100|10000|3300000|12000000)>|1000000 as|jeida-18|6 bits|CCFL")
    texts = set()
    for board, *expected in TREES.values():
        if expected:
            verdict = check_board("--json", compiled(replace(board, dts=board.dts + unusual)))[1]
            texts |= {finding[key] for found in json.loads(verdict)["panels"]
                      for finding in found["findings"] for key in ("rule", "effect", "cure")}
    assert len(texts) > 70 and not list(filter(theirs.search, texts))


@pytest.fixture
def check_with(tmp_path, capsys):
    def check_sequence(tree, capture, *options):
        (tmp_path / "a.vcd").write_text(capture)
        status = cli.main(["--json", *(["--board", str(tree)] if tree else []), *options,
                           str(tmp_path / "a.vcd")])
        found = json.loads(capsys.readouterr().out)
        return status, found.get("error") or {
            rule["name"]: (rule["verdict"], rule["allowed"]) for rule in found["rules"]}
    return check_sequence


@pytest.mark.parametrize("model", B17_FAMILY, ids=lambda model: model.name)
def test_a_tree_gives_the_rules_of_its_model(compiled, fitted, check_with, model):
    capture = vcd(cycles(T4=450_000, period=1000, high=500))
    named = check_with(None, capture, "--panel", model.name)
    assert named[0] == (model.name == "b173hw02")
    assert check_with(compiled(healthy(model.name)), capture) == named
    assert check_with(fitted(as_a_node(model)), capture) == named


def test_a_described_panels_own_limits_are_judged(fitted, check_with):
    def broken(panel, **changed):
        rules = check_with(fitted(panel), vcd(cycles(**changed)))[1]
        return {name for name, (verdict, _) in rules.items() if verdict == "broken"}

    assert broken(ONE_CHANNEL, period=1000, high=60) == set()
    assert broken(TWO_CHANNELS, period=1000, high=60) == {"pwm-duty"}
    assert broken(ONE_CHANNEL, period=500, high=250) == {"pwm-frequency"}
    slow = {"T2": 900_000, "T3": 900_000, "T6": 110_000, "T4": 1_010_000}
    assert broken(EIGHT_BITS, **slow) == set()
    assert broken(EIGHT_BITS, **{**slow, "T4": 1_009_000}) == {"vdd-off-time"}


def test_without_a_maximum_the_video_may_pause_for_any_time(fitted, check_with):
    """With no probe on VDD, which may have stayed on."""
    capture = vcd(cycles(T3=0, T4=100_000, T2=0), {"VIDEO": "VIDEO", "LED_EN": "LED_EN"})
    assert check_with(fitted(TWO_CHANNELS), capture)[0] == 1
    assert check_with(fitted(TWO_CHANNELS, more=NO_MAXIMA), capture)[0] == 0


@pytest.mark.parametrize("light, tied", [("own", ""), ("external", ""), ("pwm-alone", "LED_EN"),
                                         ("external-pwm", "LED_EN"), ("enable-alone", "PWM"),
                                         ("gpio", "PWM")])
def test_a_tree_tells_which_pin_is_tied(compiled, check_with, light, tied):
    capture = vcd(cycles(period=1000, high=500))
    assert check_with(compiled(healthy(light=light)), capture) == check_with(
        None, capture, "--panel", "b173hw02", *(["--tied", tied] if tied else []))


def test_a_tree_that_gives_no_model_is_refused(compiled, fitted, check_with):
    capture = vcd(cycles())
    assert check_with(None, capture) == (2, "give --panel MODEL, or --board TREE.dtb")
    status, why = check_with(fitted(ONE_CHANNEL, more=in_datasheet("htotal = <2 1>;")), capture)
    assert status == 2 and "/panel/datasheet: htotal is from 2 to 1" in why

    any_model = compiled(healthy(compatible="auo,b17-lvds"))
    assert check_with(any_model, capture) == (
        2, "the tree does not tell which panel was captured; give --panel MODEL too")
    assert check_with(any_model, capture, "--panel", "b173hw01")[0] == 0


def test_only_a_tree_needs_libfdt(compiled, tmp_path):
    (tmp_path / "libfdt.py").write_text("raise ImportError")
    (tmp_path / "a.vcd").write_text(vcd(cycles()))

    def without_libfdt(*options):
        return subprocess.run([sys.executable, ROOT / "tools/check-sequence", *options, "a.vcd"],
                              cwd=tmp_path, env={"PYTHONPATH": str(tmp_path)}, text=True,
                              capture_output=True)

    assert without_libfdt("--panel", "b173hw01").returncode == 0
    done = without_libfdt("--board", compiled(healthy()))
    assert done.returncode == 2 and "python3-libfdt" in done.stderr
