# SPDX-License-Identifier: GPL-2.0-only
"""The plain on and off, through modetest and the upstream bridges."""

import itertools
import re

import pytest
from scenario import (BITS_AND_FORMAT, DARK, DEFER, EVERY_RULE, FAST_CPU, LIT, NOTICE, ON, SETTLE,
                      STATUS, UNLOAD_PANEL, WARNING, assert_left_rested, assert_legal, bl_power,
                      bring_up, cases, levels_at, logged, off_time, sent_by_sn65dsi8x, status_lines,
                      took)

from checkers.datasheet import MODELS
from checkers.signals import MS
from rig.boot import generic
from rig.boot.board import Board
from rig.boot.machine import (BRING_UP, LOAD_PANEL, UNLOAD_DISPLAY, brightness, in_background,
                              sleep)
from rig.commands import demo

LVDS, DE_HIGH = 7, 2

BOARDS = {f"{panel}-{bridge}-{light}": Board(panel, bridge, light)
          for panel in MODELS for bridge in ("lvds-codec", "sn65dsi84")
          for light in (("own", "external") if MODELS[panel].has_leds else ("inverter",))}
POKE = [brightness(255), bl_power(4), bl_power(0), brightness(200), sleep(300), DARK]


@cases(["b173hw01-lvds-codec-external", "b173hw02-sn65dsi84-own"], board=BOARDS)
def test_modetest_lights_the_panel(play, board):
    run = play(board, [*BRING_UP, *POKE, demo.LIST_MODES, demo.ON_DIM_OFF, demo.ON_AGAIN, *POKE])

    assert_legal(run, shows=EVERY_RULE)
    assert len(run.edges("LED_EN", 1)) == 2
    assert_left_rested(run)
    assert logged(run) == []

    model = board.model
    carried = [mode.khz for mode in model.modes
               if board.bridge != "sn65dsi84" or mode.khz <= 154000]
    khz, _, _, *connector = map(int, run.recording.of_kind("scanout")[0].values)
    assert khz == carried[0]
    assert connector == [LVDS, *BITS_AND_FORMAT[model.mapping], DE_HIGH]
    size = "{}x{}".format(*model.size_mm)
    assert re.search(rf"connected\s+LVDS-1\s+{size}",
                     "\n".join(run.steps(demo.LIST_MODES)[0].output))
    if board.bridge == "sn65dsi84":
        assert sent_by_sn65dsi8x(run) == (model.channels, model.mapping)


@cases(["b173hw01"], panel=["b170pw03", "b173hw01"])
def test_the_checker_flags_panel_lvds(play, panel):
    run = play(generic.panel_lvds(Board(panel, cpu_speed=FAST_CPU), tuned=False),
               demo.script("panel-lvds"))
    assert {"video to light", "light off to video off", "VDD off time"} <= {
        rule.name for rule in run.judge().broken}


def test_the_first_off_time_counts_from_boot(play):
    run = play(Board("b173hw02", cpu_speed=FAST_CPU), [*BRING_UP, *ON])
    assert_legal(run)
    assert run.steps("on")[0].start < off_time(run) <= run.edges("VDD", 1)[0]


def test_an_inverted_pwm_rests_low_and_jeida_24_reaches_the_bridge(play):
    board = Board("b173hw01", "sn65dsi84", pwm_inverter=True, dts="""&panel {
        pwms = <&pwm 0 10000000 PWM_POLARITY_INVERTED>; data-mapping = "jeida-24"; };""")
    run = play(board, [*BRING_UP, "on", brightness(1), sleep(100), LIT, "off", DARK, "on", "close",
                       UNLOAD_DISPLAY, UNLOAD_PANEL])

    # Until the probe, nothing can keep the inverter's output low.
    judge = assert_legal(run, start=run.steps(LOAD_PANEL)[0].end)
    assert round(judge.rules["PWM duty"].lowest, 1) == 5.5
    assert int(run.recording.of_kind("scanout")[0].values[5]) == BITS_AND_FORMAT["jeida-24"][1]


def test_the_light_waits_for_pixels_that_start_after_enable(play):
    """As those of Qualcomm's DPU do."""
    run = play(Board("b173hw02", dts="&display { vboard,late-stream-us = <20000>; };"),
               [*BRING_UP, *ON, "commit 0", "commit 1", SETTLE, LIT, "off"])

    rule = assert_legal(run).rules["video to light"]
    assert rule.times_checked == 2 and rule.highest < 201
    assert took(run, run.steps("on")[0]) < 200 * MS


def test_a_blank_before_the_deferred_light_owes_nothing(play):
    script = bring_up(defer=1)
    for delay in (0, 100, 155, 185):
        script += ["on", DARK, sleep(delay), "off"]
    run = play(Board("b173hw02"), [*script, "on", DARK, sleep(210), LIT, brightness(0), sleep(200),
                                   "off"])

    assert_legal(run)
    assert len(run.edges("LED_EN", 1)) == 1
    assert all(step.end - step.start < 100 * MS for step in run.steps("off"))


@cases(["deferred"], defer=DEFER)
def test_nothing_wakes_while_idle_and_dimming_does_not_sleep(play, defer):
    tracing = "/sys/kernel/debug/tracing"
    ours = 'comm == "auo-backlight" || comm ~ "kworker*H"'
    watch = [f"sh echo > {tracing}/trace", sleep(5000), f"sh cat {tracing}/trace"]
    run = play(Board(), [
        *bring_up(defer), f"sh echo '{ours}' > {tracing}/events/sched/sched_wakeup/filter; "
        f"echo sched_wakeup > {tracing}/set_event",
        "on", sleep(250), f"sh cat {tracing}/trace", *watch, brightness(9), "off", *watch])

    busy, lit, off = (sum("sched_wakeup" in line for line in step.output)
                      for step in run.steps(watch[-1]))
    assert busy > 0 and (lit, off) == (0, 0)
    assert run.steps(brightness(9))[0].times_slept == 0


def test_debugfs_and_trace_cmd_tell_the_story(play):
    show = "sh trace-cmd show"
    run = play(Board("b173hw01"), [
        *BRING_UP, "sh trace-cmd start -e panel_auo_lvds", STATUS, *ON, STATUS, "off", show,
        *ON, brightness(0), STATUS, "close", UNLOAD_DISPLAY, UNLOAD_PANEL,
        "sh [ ! -e /sys/kernel/debug/panel-auo-lvds ]"])

    before, lit, dimmed = ("\n".join(step.output) for step in run.steps(STATUS))
    for text in ("model: B173HW01", "identified by: device tree", "VDD: off", "VLED: off",
                 "light: off: no video", "clock: 129260-170000 kHz", "htotal: 1980 or more"):
        assert text in before
    assert "VDD: on\nVLED: on\n" in lit and "light: on\n" in lit
    assert "light: off: brightness is 0" in dimmed

    shown = float(re.search(r"VDD off +to VDD on +([\d.]+) +410.000 +-", dimmed)[1])
    assert shown * MS == pytest.approx(run.edges("VDD", 1)[1] - run.edges("VDD", 0)[0], abs=MS)
    assert re.findall(r"auo_lvds_step: +panel: (.*)", "\n".join(run.steps(show)[0].output)) == [
        "VDD on", "video on", "VLED on", "PWM on", "light on",
        "light off", "PWM off", "VLED off", "video off", "VDD off"]


def test_the_status_file_answers_during_a_modeset(play):
    """The modeset waits in the driver for the off time, and then in VDD's and VLED's regulators."""
    board = Board("b173hw02", dts="&vdd { off-on-delay-us = <800000>; };"
                                  "&vled { startup-delay-us = <150000>; };")
    run = play(board, [*BRING_UP, *ON, in_background("off", "on"), *[sleep(50), STATUS] * 18,
                       "join"])

    assert max(took(run, step) for step in run.steps(STATUS)) < 40 * MS
    assert [state for state, _ in itertools.groupby(status_lines(run, "state"))] == [
        "enabled", "off", "prepared", "enabled"]


def test_a_slow_transmitter_gets_one_warning(play):
    board = Board("b170pw03", "direct", dts="&display { vboard,transmitter-delay-us = <50500>; };")
    run = play(board, [*BRING_UP, "on", "off", *ON])

    assert [rule.name for rule in assert_legal(run, may_be_late=["VDD on to video"]).broken]
    assert len(logged(run)) == 1 and "missed the 50 ms window" in logged(run, WARNING)[0]


def test_a_load_switch_enforces_the_sequence_on_a_rail_that_is_always_on(play):
    board = Board(vdd_wires=("SWITCH",), dts="""&panel { power-supply = <&vcc>;
        enable-gpios = <&gpio WIRE_SWITCH GPIO_ACTIVE_HIGH>; };""")
    run = play(board, [*BRING_UP, "on", "off", *ON])

    assert assert_legal(run).rules["VDD off time"].times_checked
    assert_left_rested(run)
    assert not logged(run, NOTICE)
    assert not levels_at(run, run.steps("on")[0].start)["VDD"]
