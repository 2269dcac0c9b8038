# SPDX-License-Identifier: GPL-2.0-only
"""Behind upstream's DSI hosts and bridges, with the delay that check-board advises."""

from dataclasses import replace

import pytest
from scenario import (DARK, ERROR, LIT, OTHER_CONSUMER, SETTLE, SUSPEND, TWO_OUTPUTS, UNLOAD_PANEL,
                      WARNING, assert_left_rested, assert_legal, boot_on, cases, levels_at, logged,
                      other_consumer, swap_in, with_eeprom)

from checkers.board import cli
from checkers.board.finding import UNCHECKED
from checkers.board.panel import ANY_MODEL, DELAY
from checkers.datasheet import MODELS, has_leds
from checkers.signals import MS
from rig.boot import dsi, presets, soc
from rig.boot.board import STAND_IN_HOST, Board
from rig.boot.machine import BRING_UP, LOAD_BOARD, UNLOAD_DISPLAY, in_background, sleep
from rig.kernels import kernel, stock

CHAINS = {"samsung": ("samsung-dsim", "sn65dsi84"), "dw": ("dw-mipi-dsi", "sn65dsi84"),
          "tc358775": (STAND_IN_HOST, "tc358775")}
OTHER_CHAINS = {"samsung+tc358775": ("samsung-dsim", "tc358775"),
                "dw+tc358775": ("dw-mipi-dsi", "tc358775")}
SPEEDS = (100, 400)
UP, DOWN = "VDD on to video", "video off to VDD off"
REST = sleep(600)


def rails(model):
    return ("VDD", "VLED") if has_leds(model) else ("VDD",)


@pytest.fixture
def set_up(dsi_machine):
    """The machine and the board, with the advised delay."""
    def make(chain, model="b173hw01", khz=400, dts="", **fields):
        machine = dsi_machine(*chain)
        board = dsi.board(model, *chain, khz)
        board = replace(board, dts=board.dts + dts, **fields)
        return machine, dsi.as_advised(board, machine.includes)
    return make


@cases(["samsung-400"], chain=CHAINS, khz=SPEEDS)
def test_without_the_delay_the_video_is_late(dsi_machine, folder, chain, khz):
    run = dsi_machine(*chain).run(dsi.board("b173hw01", *chain, khz),
                                  [*BRING_UP, "on", "off", "on", LIT], folder)

    assert [rule.name for rule in assert_legal(run, [UP]).broken] == [UP]
    warning, = logged(run, WARNING)
    assert "missed the 50 ms window" in warning and DELAY in warning


@cases(["samsung-100-b173hw02", "dw-400-b173hw01", "tc358775-100-b170uw01"], chain=CHAINS,
       khz=SPEEDS, model=list(MODELS))
def test_with_it_a_whole_life_is_legal(set_up, folder, chain, khz, model):
    """It begins with a splash, which the bridge's driver cuts as it probes."""
    machine, board = set_up(
        chain, model, khz, boot_on(*rails(model)),
        high_at_boot=(*rails(model), "DSI_EN", "STREAM", "PIXELS", "TX", "PWM", "LED_EN"))
    run = machine.run(board, [*BRING_UP, LIT, "on", LIT, "off", DARK, "on", LIT, "off", REST, "on",
                              SUSPEND, SETTLE, LIT, "reboot"], folder)

    judge = assert_legal(run, start=run.edges("VIDEO", 1, pixels=False)[0])
    assert judge.rules[UP].times_checked == 3
    assert run.edges("VDD", 0)[0] > run.steps("off")[0].start
    asleep, = run.recording.of_kind("suspended")
    assert not any(levels_at(run, asleep.time).values())
    assert_left_rested(run)
    assert logged(run) == []

    # On a rested panel the driver adds nothing. An SN65DSI84 takes 3 ms more after its pixels.
    judged = dsi.chain(board, machine.includes)
    own_ms = judged.to_output(judged.modes(model)[0]).most + judged.bridge.to_pixels + 3
    starts = run.recording.of_kind("scanout")[2].time
    assert run.edges("LED_EN", 1)[2] - starts <= (201 + own_ms) * MS


def named_by_check_board(chain, model):
    """The clocks at which it says that the video is late, and whether it says so of VDD."""
    findings = [each for each in cli.judge(chain.panel) if each.kind != UNCHECKED]
    late = [each for each in findings if each.rule.startswith(UP)]
    clocks = {mode.khz for mode in chain.modes(model) for each in late
              if " MHz" not in each.what or f"{mode.khz / 1000:g}" in each.what}
    return clocks, any(each.rule.startswith(DOWN) for each in findings)


@cases([], chain={**CHAINS, **OTHER_CHAINS}, khz=SPEEDS, model=["b170uw01", "b173hw01", "b173hw02"])
def test_check_board_names_every_mode_that_misses(set_up, folder, chain, khz, model):
    machine, board = set_up(chain, model, khz)
    judged = dsi.chain(board, machine.includes)
    # msleep() ends on a tick, so each mode starts at several places between two.
    script = [line for index in range(len(judged.modes(model))) for phase in range(4)
              for line in (f"on {index}", "off", sleep(601 + phase))]
    run = machine.run(board, [*BRING_UP, "probe", REST, *script], folder)

    late_clocks, late_fall = named_by_check_board(judged, model)
    assert (DOWN in [rule.name for rule in assert_legal(run, [UP, DOWN]).broken]) == late_fall
    assert run.judge(pixels=False).rules[UP].lowest >= 10 + MODELS[model].sequence[UP][1]
    for scanout, vdd, pixels in zip(run.recording.of_kind("scanout"), run.edges("VDD", 1),
                                    run.edges("VIDEO", 1), strict=True):
        print(f"{scanout.values[0]} kHz: {(pixels - vdd) / MS:.1f} ms")
        assert pixels - vdd <= 50 * MS or int(scanout.values[0]) in late_clocks


@cases(["400"], khz=SPEEDS)
def test_the_lt9211_is_legal_only_if_its_clock_is_there_at_once(set_up, folder, khz):
    machine, board = set_up((STAND_IN_HOST, "lt9211"), "b173hw02", khz)
    at_once = "write /sys/module/vboard/parameters/lt9211_recovery_ms 0"
    run = machine.run(board, [*BRING_UP, "on", "off", at_once, "on", LIT], folder)

    assert_legal(run, [UP])
    slow, quick = (video - vdd for vdd, video in zip(run.edges("VDD", 1), run.edges("VIDEO", 1)))
    assert slow > 1000 * MS and quick <= 50 * MS
    assert all(event.values == ["1"] for event in run.recording.of_kind("lt9211"))


def test_too_long_a_delay_breaks_one_power_up(play):
    board = dsi.with_delay(Board("b173hw01", "sn65dsi84"), 90_000)
    run = play(board, [*BRING_UP, REST, "on", LIT, "off", "on", LIT])

    assert "no video without VDD" in [rule.name for rule in run.judge().broken]
    assert_legal(run, start=run.steps("on")[0].end)
    error, = logged(run)
    assert logged(run, ERROR) and f"{DELAY} is 90000" in error


SLOW_SUPPLIES = {
    "parent": "&edid_vcc { startup-delay-us = <18000>; }; &vdd { vin-supply = <&edid_vcc>; };",
    "off-on": "&vdd { off-on-delay-us = <700000>; };",
    "expander": "&gpio { vboard,delay-us = <2000>; };",  # which sleeps for up to 4 ms
    "rise": "&vdd { startup-delay-us = <9000>; };",
}


@cases(["parent", "off-on"], supply=SLOW_SUPPLIES)
def test_vdd_is_in_time_however_its_regulator_lingers(play, supply):
    """This transmitter takes exactly as long as is declared."""
    board = Board("b173hw01", "direct",
                  dts="&display { vboard,transmitter-delay-us = <70000>; };" + supply)
    run = play(dsi.with_delay(board, 70_000), [*BRING_UP, "on", "off", "on", LIT])

    assert assert_legal(run).rules[UP].highest < 22
    assert logged(run) == []


def test_a_rail_that_another_consumer_holds_is_taken_at_once(play):
    """It lets go while the transmitter starts. The second time, it came while prepare waited."""
    board = Board("b173hw02", "direct",
                  dts="&display { vboard,transmitter-delay-us = <45000>; };" + OTHER_CONSUMER)
    run = play(dsi.with_delay(board, 45_000), [
        *BRING_UP, "on", "off", REST, other_consumer(1),
        in_background(sleep(15), other_consumer(0)), "on", LIT, "off",
        in_background(sleep(200), other_consumer(1), sleep(300), other_consumer(0)), "on", LIT])

    falls = run.edges("VDD", 0)
    assert len(falls) == 3 and falls[1] > run.steps("off")[1].start
    assert_legal(run, except_for=["VDD off time"], may_be_late=["VDD on to video"])


def test_each_model_keeps_its_own_minimum_when_the_edid_tells_it(play):
    dts = with_eeprom(None, True) + "&display { vboard,transmitter-delay-us = <50000>; };"
    board = Board(light="none", bridge="direct", compatible=ANY_MODEL, dts=dts)
    script = [LOAD_BOARD]
    for model in ("b173hw01", "b170pw03"):
        script += [swap_in(soc.edid_without_timings(model)), *BRING_UP[1:], "on", "close",
                   UNLOAD_DISPLAY, UNLOAD_PANEL]
    run = play(dsi.with_delay(board, 50_000), script, scan=True)

    took = [(video - vdd) / MS for vdd, video in zip(run.edges("VDD", 1), run.edges("VIDEO", 1))]
    assert took == pytest.approx([20, 15], abs=1)


BOTH_AT_ONCE = [*BRING_UP, "on", "commit 0", "commit 1", "commit 0", "commit 1", LIT, "off"]


def test_two_outputs_keep_their_steps_apart_on_6_12(play, debug):
    if kernel.version(debug.includes) > (6, 13):
        pytest.skip("this kernel may run each step for every output in turn")
    run = play(TWO_OUTPUTS, BOTH_AT_ONCE)

    assert_legal(run)
    assert logged(run) == []


@pytest.mark.long
def test_two_outputs_get_a_warning_for_each_window_on_the_newest_kernel(obtain, folder):
    machine = obtain(presets.on_kernel, obtain(stock.fetch, "newest"))
    run = machine.run(TWO_OUTPUTS, BOTH_AT_ONCE, folder)

    judge = assert_legal(run, [UP, DOWN])
    assert judge.rules[UP].highest > 200 and judge.rules[DOWN].highest > 200
    fall, video = logged(run, WARNING)
    assert "VDD went off up to 2" in fall and "video came up to 2" in video


def test_an_sn65dsi84_with_no_clock_logs_what_the_manual_quotes(play):
    board = Board("b173hw02", "sn65dsi84", dts="&i2c { vboard,no-dsi-clock; };")
    run = play(board, [*BRING_UP, "on", "off"])

    theirs, ours = [message.text for message in run.steps("on")[0].messages]
    assert theirs.endswith("failed to lock PLL, ret=-110")
    assert "video came up to" in ours
    assert run.edges("VIDEO", 1) == []
