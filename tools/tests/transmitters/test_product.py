# SPDX-License-Identifier: GPL-2.0-only
"""The timing that arrives on the virtual board, and a product's own tree on it."""

import json
from dataclasses import replace

import pytest
from checked_trees import DW, FOR_VC4, SAMSUNG, healthy, on_host, on_vc4
from descriptions import ONE_CHANNEL
from scenario import ON, TIMING, assert_legal, cases

from checkers.datasheet import B17_FAMILY
from checkers.signals import CannotJudge
from rig.boot import described, dsi, product, wiring
from rig.boot.board import STAND_IN_HOST, Board
from rig.boot.machine import BRING_UP
from rig.commands import demo
from rig.host import RigError
from rig.kernels import kernel, stock, trees

RK3399 = '&dsi_host { compatible = "rockchip,rk3399-mipi-dsi"; };'
BURST = "&dsi_host { samsung,burst-clock-frequency = <891000000>; };"
THREE_LANES = "&transmitter_in { data-lanes = <1 2 3>; };"
VC4 = """&dsi_host { compatible = "vboard,dsi", "brcm,bcm2711-dsi1"; };
    &display { vboard,dsi-pll-khz = <3000000>; };"""
PIPELINES = {
    "rockchip": ("b173hw02", DW, "tc358775", RK3399, "175.0 MHz"),
    "burst": ("b170pw04", SAMSUNG, "sn65dsi84", BURST, "148.5 MHz"),
    "three-lanes": ("b170pw04", DW, "tc358775", THREE_LANES, "128.4 MHz"),
    "vc4": ("b173hw01", STAND_IN_HOST, "sn65dsi84", VC4, "166.7 MHz, 2457 by"),
    "vc4-uxga": ("b170uw01", STAND_IN_HOST, "sn65dsi84", VC4, "166.7 MHz, 2280 by"),
}


@cases([], pipeline=PIPELINES)
def test_the_board_and_check_board_agree_on_a_timing_and_its_cure(dsi_machine, check_board, folder,
                                                                  pipeline):
    model, host, bridge, dts, arrives = pipeline
    machine, board = dsi_machine(host, bridge), dsi.board(model, host, bridge, 400)
    board = replace(board, dts=board.dts + dts)
    run = machine.run(board, [*BRING_UP, *ON, "off"], folder / "before")

    assert_legal(run, except_for=[TIMING])
    (timing, why), = run.timings().items()
    found, = json.loads(check_board("--json", run.folder / "board.dtb")[1])["panels"]
    finding, = (each for each in found["findings"] if each["name"] == "timing-sent-illegal")
    assert timing.startswith(arrives) and why in finding["what"] and why

    cure = finding["cure"].rpartition("};")[0] + "};"
    assert_legal(machine.run(replace(board, dts=board.dts + cure), [*BRING_UP, *ON, "off"],
                             folder / "after"))


def test_a_products_switches_are_probed_where_it_has_them(debug, play, compiled):
    """Two switches in a row, an active-low load switch, VLED always on, and a PWM alone."""
    tree = compiled(healthy(light="pwm-alone", dts="""
        &vdd { vin-supply = <&edid_vcc>; };
        &edid_vcc { gpio = <&gpio 40 1>; /delete-property/ enable-active-high; };
        &panel { enable-gpios = <&gpio 41 GPIO_ACTIVE_LOW>; /delete-property/ backlight-supply; };
        """))
    own = product.load(tree, None)
    board = wiring.probed(own.board(debug), debug.includes)
    assert (len(board.vdd_wires), len(board.active_low), board.tied) == (3, 2, "LED_EN")

    run = play(board, [*BRING_UP, *ON, "off", *ON, "off"])
    assert assert_legal(run).rules["VDD off time"].times_checked


@pytest.mark.parametrize("board, model, cause", [
    (healthy(compatible="auo,b17-lvds"), None, "say which with PANEL="),
    (healthy(compatible="panel-lvds"), None, "give --panel MODEL"),
    (healthy(dts='&panel { status = "disabled"; };'), None, "/panel is disabled"),
    (healthy(dts='&panel { /delete-node/ port; }; /delete-node/ &transmitter_out;'), None,
     "linked to no transmitter"),
    (healthy(dts='/ { other { compatible = "auo,b170pw03"; }; };'), None, "it has 2 such panels"),
    (healthy(bridge="sn65dsi83"), None, "bridge@2c: it has one channel"),
], ids=range(6))
def test_a_tree_that_cannot_be_lit_says_why(compiled, board, model, cause):
    with pytest.raises((RigError, CannotJudge), match=cause):
        product.load(compiled(board), model)


@pytest.fixture
def make_demo(obtain, monkeypatch, capsys):
    def main(**options):
        obtain(stock.fetch, kernel.DEFAULT)
        for name, value in {"KERNEL": "", "KSRC": "", **options}.items():
            monkeypatch.setenv(name, str(value))
        try:
            demo.main()
            error = ""
        except RigError as stop:
            error = str(stop)
        return error, capsys.readouterr().out
    return main


OVERLAYS = [(name, model) for name in trees.EXAMPLES
            for model in ([each.name for each in B17_FAMILY] if "cm4" in name else [""])]


@pytest.mark.long
@pytest.mark.xdist_group("demo")
@pytest.mark.parametrize("overlay, model", OVERLAYS)
def test_make_demo_lights_every_overlay(obtain, make_demo, tmp_path, overlay, model):
    linux = obtain(kernel.source, trees.EXAMPLES[overlay].kernels[0])
    error, out = make_demo(DTB=trees.merge(overlay, linux, tmp_path)[2], PANEL=model)
    assert not error and "all legal" in out and "On the virtual board:" in out, out


@pytest.mark.long
@pytest.mark.xdist_group("demo")
@pytest.mark.parametrize("board, says, error", [
    (on_vc4(mode=FOR_VC4), "166.7 MHz, 2300 by 1208: legal", ""),
    (on_vc4(mode=None), "2499 is odd", "timing that reached the panel is illegal"),
    (on_host(DW, RK3399), "178.8 MHz", "timing that reached the panel is illegal"),
    (healthy(dts="&vdd { regulator-always-on; };"), "BROKEN", "the sequence was broken"),
    (healthy(dts='&vdd { compatible = "some,ldo"; };'), "/regulator-vdd is a regulator-fixed", ""),
    (healthy(dts="&panel { pwms = <&pwm 0 1000000 1>; };"), "18 of 18 rules checked", ""),
    (healthy("b170pw03", "&backlight { /delete-property/ enable-gpios; };"), "8 of 8 rules", ""),
    (healthy(dts='&transmitter { compatible = "some,chip"; };'), "/transmitter is a stand-in", ""),
], ids=["vc4", "vc4-odd", "rockchip", "always-on", "pmic", "inverted", "pwm-inverter", "unknown"])
def test_make_demo_fails_where_the_board_would(make_demo, compiled, board, says, error):
    found, out = make_demo(DTB=compiled(board))
    assert says in out and error in found and bool(found) == bool(error), out + found


@pytest.mark.long
@pytest.mark.xdist_group("demo")
def test_make_demo_lights_a_described_panel_from_a_tree(make_demo, compiled, includes):
    tree = compiled(described.fit(Board(bridge="sn65dsi83"), ONE_CHANNEL, includes))
    error, out = make_demo(DTB=tree)
    assert not error and "B116XW03: 18 of 18 rules checked, all legal" in out


@pytest.mark.long
@pytest.mark.xdist_group("demo")
@pytest.mark.parametrize("board, says, error", [
    ("arm/boot/dts/nxp/imx/imx6dl-aristainetos2_7.dts", "8 of 8 rules checked, all legal", ""),
    ("arm64/boot/dts/rockchip/px30-engicam-px30-core-ctouch2-of10.dts", "it has one channel", ""),
    ("arm/boot/dts/st/stm32mp157a-icore-stm32mp1-ctouch2-of10.dts", "VDD is shared or always on",
     "the sequence was broken")], ids=["aristainetos2", "px30", "stm32mp1"])
def test_make_demo_puts_a_model_on_an_upstream_board(obtain, make_demo, tmp_path, board, says,
                                                     error):
    linux = obtain(kernel.source, "6.12")
    trees.compile_file(linux / "arch" / board, linux, tmp_path / "board.dtb")
    found, out = make_demo(DTB=tmp_path / "board.dtb", PANEL="b170pw03")
    assert "a B170PW03 is in the place of" in out and says in out and found == error, out + found


@pytest.mark.long
@pytest.mark.xdist_group("demo")
def test_a_load_switch_in_an_overlay_is_probed(make_demo, tmp_path):
    (tmp_path / "mine.dtsi").write_text(
        "power-supply = <&vcc>; enable-gpios = <&gpio WIRE_SWITCH GPIO_ACTIVE_HIGH>;")
    error, out = make_demo(OVERLAY=tmp_path / "mine.dtsi")
    assert not error and "18 of 18 rules checked, all legal" in out
