# SPDX-License-Identifier: GPL-2.0-only
"""Behind upstream's DSI hosts and bridges, with no property and no parameter."""

from dataclasses import replace

import pytest
from checked_trees import FOLLOWER
from scenario import (COUNTS, DARK, ERROR, FREEZE, LIT, LOAD_SWITCH, NOTICE, ON, OTHER_CONSUMER,
                      SETTLE, SUSPEND, TWO_OUTPUTS, UNLOAD_PANEL, VDD_ON_A_PMIC, WARNING,
                      assert_left_rested, assert_legal, boot_on, cases, counted, levels_at, logged,
                      lt9211_recovers_in, other_consumer, swap_in, with_eeprom)

from checkers.board import arrival
from checkers.board.panel import ANY_MODEL, DELAY
from checkers.datasheet import B17_FAMILY, MODELS, intervals
from checkers.signals import MS
from rig.boot import dsi, presets
from rig.boot.board import STAND_IN_HOST, Board
from rig.boot.machine import (AWAIT_CARD, BRING_UP, LEVEL, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL,
                              MAY_FAIL, UNLOAD_DISPLAY, in_background, sleep)
from rig.boot.transplant import edid_without_timings
from rig.kernels import kernel, stock

LT9211 = {"samsung+lt9211": ("samsung-dsim", "lt9211")}
CHAINS = {"samsung": ("samsung-dsim", "sn65dsi84"), "dw": ("dw-mipi-dsi", "sn65dsi84"),
          "samsung+tc358775": ("samsung-dsim", "tc358775"),
          "dw+tc358775": ("dw-mipi-dsi", "tc358775")}
FAMILY = [model.name for model in B17_FAMILY]
SPEEDS = (100, 400)
UP, DOWN = "VDD on to video", "video off to VDD off"
REST = sleep(600)


def rails(model):
    return ("VDD", "VLED") if MODELS[model].has_leds else ("VDD",)


@pytest.fixture
def play_behind(dsi_machine, folder):
    def play(chain, script, model="b173hw01", khz=400, dts="", **fields):
        board = dsi.board(model, *chain, khz)
        return dsi_machine(*chain).run(replace(board, dts=board.dts + dts, **fields), script,
                                       folder)
    return play


@cases(["dw-400-b173hw01", "samsung+tc358775-100-b170uw01"], chain=CHAINS,
       khz=SPEEDS, model=FAMILY)
def test_a_whole_life_is_legal(play_behind, chain, khz, model):
    """It begins with a splash, which the bridge's driver cuts as it probes."""
    run = play_behind(
        chain, [*BRING_UP, DARK, *ON, "off", DARK, *ON, "off", REST, *ON, SUSPEND, SETTLE, LIT,
                "reboot"], model, khz, boot_on(*rails(model)),
        high_at_boot=(*rails(model), "DSI_EN", "STREAM", "PIXELS", "TX", "PWM", "LED_EN"))

    judge = assert_legal(run, start=run.edges("VIDEO", 1, pixels=False)[0])
    assert judge.rules[UP].times_checked == 3
    assert run.edges("VDD", 0)[0] > run.steps("off")[0].start
    asleep, = run.recording.of_kind("suspended")
    assert not any(levels_at(run, asleep.time).values())
    assert_left_rested(run)
    assert logged(run) == []

    # The driver adds nothing. An SN65DSI84 takes 3 ms more after its pixels.
    assert run.edges("LED_EN", 1)[2] - run.edges("VIDEO", 1)[2] <= 204 * MS


def test_a_splash_goes_dark_before_a_tc358775_can_find_the_panel(play_behind):
    """Its driver then resets it. Until the panel is there, it leaves the chip alone."""
    run = play_behind(
        (STAND_IN_HOST, "tc358775"), [LOAD_BOARD, LOAD_DISPLAY, LIT, LOAD_PANEL, AWAIT_CARD, DARK,
                                      LEVEL, *ON, "off"], dts=boot_on("VDD", "VLED"),
        high_at_boot=("VDD", "VLED", "DSI_EN", "STREAM", "TX", "PWM", "LED_EN"))

    # VDD stays on from that reset until the first modeset.
    rules = assert_legal(run, shows=["light off to video off"], may_be_late=[DOWN]).rules
    assert rules["light off to video off"].times_checked == 2
    assert run.edges("VIDEO", 0)[0] < run.steps(LOAD_PANEL)[0].end
    assert run.steps(LEVEL)[0].output == ["121"]


@cases([], generation=[kernel.DEFAULT, "newest"], chain={**CHAINS, **LT9211}, khz=SPEEDS)
def test_every_model_is_legal_idle_and_under_load(obtain, folder, generation, chain, khz):
    """On Debian's own kernels."""
    machine = obtain(dsi.machine, *chain, "", generation)
    cycles = ["probe", lt9211_recovers_in(0), REST, *ON, "off", REST, "load 16", "on", "off",
              "load 0"]
    for model in FAMILY:
        run = machine.run(dsi.board(model, *chain, khz), [*BRING_UP, *cycles], folder / model)

        judge = assert_legal(run)
        assert judge.rules[UP].times_checked == 2
        assert logged(run) == []
        print(f"{model}: {judge.rules[UP].highest:.1f} ms up, {judge.rules[DOWN].highest:.1f} down")


@cases([], chain={**CHAINS, **LT9211}, khz=SPEEDS, dts={"gated": "", "followed": FOLLOWER})
def test_check_board_foresees_both_windows(obtain, folder, chain, khz, dts):
    """On Debian's kernel, as KASAN slows each transfer down."""
    machine, board = obtain(dsi.machine, *chain), dsi.board("b173hw01", *chain, khz)
    board = replace(board, dts=board.dts + dts)
    # msleep() ends on a tick, so each mode starts at several places between two.
    script = [line for index in range(3) for phase in range(4)
              for line in (f"on {index}", "off", sleep(601 + phase))]
    run = machine.run(board, [*BRING_UP, "probe", lt9211_recovers_in(0), REST, *script, *ON],
                      folder)

    rules = assert_legal(run, may_be_late=[UP] if dts else []).rules
    judged = dsi.chain(board, machine.includes)
    modes = arrival.offered(judged.line, board.model)
    foreseen = max(judged.vdd_to_pixels(board.model, mode) for mode in modes)
    print(f"{rules[UP].highest:.1f} ms up, where check-board says {foreseen:.1f}")
    assert rules[UP].highest <= foreseen and (dts or foreseen - 6 <= rules[UP].highest)
    assert rules[DOWN].highest <= judged.pixels_to_vdd_off(board.model, modes[0]) + 0.5


@pytest.mark.long
def test_linux_6_1_starts_dw_mipi_dsi_before_prepare_and_is_legal(obtain, folder):
    machine = obtain(dsi.machine, *CHAINS["dw"], "", "6.1")
    run = machine.run(dsi.board("b173hw01", *CHAINS["dw"], 400),
                      [*BRING_UP, *ON, "off", *ON, "off"], folder)

    assert assert_legal(run).rules[UP].times_checked == 2
    assert logged(run) == []


@cases([], khz=SPEEDS)
def test_the_lt9211_takes_as_long_as_it_likes_over_its_clock(play_behind, khz):
    script = [line for ms in (0, 1000, 9000) for line in (lt9211_recovers_in(ms), *ON, "off")]
    run = play_behind((STAND_IN_HOST, "lt9211"), [*BRING_UP, *script], khz=khz)

    judge = assert_legal(run)
    assert judge.rules[UP].times_checked == 3
    assert judge.rules[UP].highest - judge.rules[UP].lowest < 1
    assert all(event.values == ["1"] for event in run.recording.of_kind("lt9211"))


@pytest.mark.long
def test_the_old_delay_property_has_no_effect(play):
    board = Board("b173hw01", "sn65dsi84", dts=f"&panel {{ {DELAY} = <900000>; }};")
    run = play(board, [*BRING_UP, *ON, "off", *ON])

    assert_legal(run)
    assert logged(run) == []


def assert_only_late(run):
    """The video is late, the driver has said so, and nothing else is wrong."""
    assert [rule.name for rule in assert_legal(run, may_be_late=[UP]).broken] == [UP]
    warning, = logged(run, WARNING)
    assert "missed the 50 ms window" in warning


def test_without_the_watchers_the_video_is_late(play_behind):
    run = play_behind(CHAINS["samsung"], [
        LOAD_BOARD, f"{LOAD_PANEL} watchers=0", LOAD_DISPLAY, AWAIT_CARD, *ON, "off", *ON, COUNTS])

    assert_only_late(run)
    assert counted(run) == {"late_video": 2}


def test_a_follower_has_vdd_when_it_is_told_so(play_behind, debug):
    if "vboard-follower.ko" not in debug.modules:
        pytest.skip("this kernel has no panel followers")
    run = play_behind(CHAINS["samsung"], [*BRING_UP, "sh insmod /vboard-follower.ko", *ON, "off",
                                          *ON, "off"], dts=FOLLOWER)

    assert [event.values for event in run.recording.of_kind("follower")] == [["1"]] * 4
    assert_only_late(run)
    notice, = logged(run, NOTICE)
    assert "a device follows the panel" in notice


@pytest.mark.long
def test_an_aborted_suspend_keeps_samsung_dsim_awake_and_changes_nothing(play_behind):
    run = play_behind(CHAINS["samsung"], [*BRING_UP, *ON, MAY_FAIL + FREEZE, SETTLE, LIT, "off",
                                          *ON, "off"], dts="&display { vboard,wakes-in-suspend; };")

    rule = assert_legal(run).rules[UP]
    assert rule.times_checked == 3 and rule.highest - rule.lowest < 2
    assert logged(run) == []
    falls, rises = run.edges("VDD", 0), run.edges("VDD", 1)
    aborted, usual = rises[1] - falls[0], rises[2] - falls[1]
    assert run.steps(FREEZE)[0].status and aborted < usual - 15 * MS, "the host skips its sleeps"


def test_the_host_is_let_go_once_vdd_is_off(play_behind):
    awake = "sh cat /sys/devices/platform/*.dsi/power/runtime_status"
    run = play_behind(CHAINS["samsung+tc358775"], [*BRING_UP, *ON, awake, "off", awake])

    assert_legal(run)
    assert [step.output for step in run.steps(awake)] == [["active"], ["suspended"]]


def test_a_slow_sibling_that_holds_vdds_parent_only_delays_the_video(play_behind):
    """regulator_enable() keeps the parent's lock through the sibling's start-up delay."""
    dts = ("&vdd { vin-supply = <&vcc>; };"
           "&edid_vcc { vin-supply = <&vcc>; startup-delay-us = <70000>; };"
           + OTHER_CONSUMER.replace("&vdd", "&edid_vcc"))
    script = [line for ms in (5, 20, 30, 40) for line in (
        REST, in_background(sleep(ms), other_consumer(1)), *ON, "join", other_consumer(0), "off")]
    run = play_behind(CHAINS["samsung"], [*BRING_UP, "probe", *script], dts=dts)

    assert_legal(run)
    waits = [vdd - step.start for step, vdd in zip(run.steps("on"), run.edges("VDD", 1))]
    assert max(waits) - min(waits) > 20 * MS, "the sibling has to hold VDD up"
    assert logged(run) == []


SLOW_SUPPLIES = {
    "parent": "&edid_vcc { startup-delay-us = <80000>; }; &vdd { vin-supply = <&edid_vcc>; };",
    "off-on": "&vdd { off-on-delay-us = <700000>; };",
    "expander": "&gpio { vboard,delay-us = <2000>; };",  # which sleeps for up to 4 ms
    "rise": "&vdd { startup-delay-us = <9000>; };",
    "pmic": VDD_ON_A_PMIC + "&vdd { vboard,read-us = <20000>; };",
}


@cases(["parent"], supply=SLOW_SUPPLIES)
def test_vdd_is_in_time_however_its_regulator_lingers(play, supply):
    run = play(Board("b173hw01", "sn65dsi84", dts=supply), [*BRING_UP, *ON, "off", *ON])

    assert assert_legal(run).rules[UP].highest < 22
    assert logged(run) == []


def test_a_load_switch_closes_at_the_start_whether_its_rail_is_up_or_not(play):
    board = Board("b173hw02", "sn65dsi84", vdd_wires=("VDD", "SWITCH"),
                  dts=OTHER_CONSUMER + LOAD_SWITCH + "&vdd { startup-delay-us = <18000>; };")
    run = play(board, [*BRING_UP, *ON, "off", other_consumer(1), *ON, "off"])

    rule = assert_legal(run).rules[UP]
    assert rule.times_checked == 2 and rule.highest - rule.lowest < 2


def test_a_rail_that_another_consumer_holds_is_joined_at_once(play_behind):
    """It lets go while the bridge starts. The second time, it came while prepare waited."""
    run = play_behind((STAND_IN_HOST, "tc358775"), [
        *BRING_UP, "on", "off", REST, other_consumer(1),
        in_background(sleep(15), other_consumer(0)), *ON, "off",
        in_background(sleep(200), other_consumer(1), sleep(330), other_consumer(0)), *ON],
        "b173hw02", dts=OTHER_CONSUMER)

    falls = run.edges("VDD", 0)
    assert len(falls) == 3 and falls[1] > run.steps("off")[1].start
    assert_legal(run, except_for=["VDD off time"], may_be_late=[UP])


def test_a_pulse_from_another_consumer_before_the_start_gets_its_off_time(play_behind):
    run = play_behind((STAND_IN_HOST, "tc358775"), [
        *BRING_UP, "probe", REST,
        in_background(sleep(15), other_consumer(1), sleep(15), other_consumer(0)), *ON],
        dts=OTHER_CONSUMER)

    assert len(run.edges("VDD", 1)) == 2
    assert assert_legal(run).rules["VDD off time"].times_checked
    assert logged(run) == []


@pytest.mark.long
def test_each_model_keeps_its_own_minimum_when_the_edid_tells_it(play):
    board = Board(light="none", bridge="sn65dsi84", compatible=ANY_MODEL,
                  dts=with_eeprom(None, True))
    models = ("b173hw01", "b170pw03")
    script = [LOAD_BOARD]
    for model in models:
        script += [swap_in(edid_without_timings(model)), *BRING_UP[1:], "on", "close",
                   UNLOAD_DISPLAY, UNLOAD_PANEL]
    run = play(board, script, scan=True)

    first, second = (video - vdd - intervals(MODELS[model])[UP].least for model, vdd, video
                     in zip(models, run.edges("VDD", 1), run.edges("VIDEO", 1), strict=True))
    assert 0 < first < 6 * MS and abs(first - second) < MS


def test_a_bridge_that_does_not_answer_gets_one_error(play_behind):
    """Its driver gives up before the write that the gate waits for."""
    dts = "&{/i2c/bridge@2d} { reset-gpios = <&soc_gpio WIRE_SWITCH GPIO_ACTIVE_HIGH>; };"
    run = play_behind((STAND_IN_HOST, "lt9211"), [*BRING_UP, "on", "off", "on", "off", COUNTS],
                      dts=dts)

    error, = logged(run, ERROR)
    assert "the bridge was not seen to start" in error and counted(run)["supplier_errors"] == 1
    assert len(run.edges("VDD", 1)) == 2 and run.edges("VIDEO", 1) == []


BOTH_AT_ONCE = [*BRING_UP, "on", "commit 0", "commit 1", "commit 0", "commit 1", SETTLE, LIT,
                "off"]


@pytest.mark.long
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

    judge = assert_legal(run, may_be_late=[UP, DOWN])
    assert judge.rules[UP].highest > 200 and judge.rules[DOWN].highest > 200
    fall, video = logged(run, WARNING)
    assert "VDD went off up to 2" in fall and "video came up to 2" in video


@pytest.mark.long
def test_an_sn65dsi84_with_no_clock_logs_what_the_manual_quotes(play):
    board = Board("b173hw02", "sn65dsi84", dts="&i2c { vboard,no-dsi-clock; };")
    run = play(board, [*BRING_UP, "on", "off"])

    theirs, ours = [message.text for message in run.steps("on")[0].messages]
    assert theirs.endswith("failed to lock PLL, ret=-110")
    assert "video came up to" in ours
    assert run.edges("VIDEO", 1) == []
