# SPDX-License-Identifier: GPL-2.0-only
"""The habits of upstream's real GPIO, PWM, I2C, regulator and backlight drivers."""

import pytest
from scenario import (CCFL, DARK, DEFER, EVERY_RULE, FAST_CPU, LED, LIT, SETTLE, STATUS, SUSPEND,
                      SWITCHING_OFF, WARNING, assert_left_rested, assert_legal, bl_power, bring_up,
                      cases, datasheet_edid, levels_at, logged, with_eeprom)

from checkers.signals import MS
from rig.boot.board import Board
from rig.boot.machine import (AWAIT_CARD, BRING_UP, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL,
                              brightness, sleep)

SPLASH = ("VDD", "STREAM", "TX", "VLED", "PWM", "LED_EN")
BOOT_ON = "&vdd { regulator-boot-on; }; &vled { regulator-boot-on; };"
LEVEL = "sh cat /sys/class/backlight/*/brightness"
CYCLE = ["on", LIT, "off", DARK]


def ddc_bus(action):
    return f"sh echo i2c > /sys/bus/platform/drivers/vboard-i2c/{action}"


def test_a_splash_stays_on_a_pwm_that_cannot_be_read(play):
    board = Board(LED, "direct", habits=("no-get-state",), high_at_boot=SPLASH, dts=BOOT_ON)
    run = play(board, [*BRING_UP, sleep(1000), LIT, LEVEL, *CYCLE])

    judge = assert_legal(run, shows=SWITCHING_OFF)
    assert judge.rules["light off to PWM off"].times_checked == 2
    assert run.steps(LEVEL)[0].output == ["200"]
    assert_left_rested(run)


def test_a_deferral_frees_no_pin(play):
    board = Board(LED, "direct", habits=("freed-pins-fall",), high_at_boot=(*SPLASH, "SWITCH"),
                  vdd_wires=("VDD", "SWITCH"), dts=BOOT_ON + with_eeprom(datasheet_edid(LED), False)
                  + "&panel { enable-gpios = <&gpio WIRE_SWITCH GPIO_ACTIVE_HIGH>; };")
    run = play(board, [LOAD_BOARD, ddc_bus("unbind"), LOAD_PANEL, SETTLE,
                       "sh grep ^panel.*ddc-i2c-bus /sys/kernel/debug/devices_deferred",
                       ddc_bus("bind"), LOAD_DISPLAY, AWAIT_CARD, LIT, *CYCLE])

    assert_legal(run, shows=SWITCHING_OFF)
    assert run.edges("VDD", 0)[0] > run.steps("off")[0].start


@cases(["unreadable"], habits={"readable": (), "unreadable": ("no-get-state",)})
def test_pins_left_high_are_lowered_and_no_rail_is_raised(play, habits):
    run = play(Board(LED, habits=habits, high_at_boot=("PWM", "LED_EN")), [*BRING_UP, DARK, *CYCLE])

    assert_legal(run, start=run.steps(AWAIT_CARD)[0].end)
    assert run.judge().rules["light off to PWM off"].lowest >= 10
    assert min(run.edges("VLED", 1) + run.edges("VDD", 1)) > run.steps("on")[0].start


@pytest.mark.parametrize("high, waits", [(("VDD", "VLED", "PWM", "LED_EN"), True), ((), False)],
                         ids=["just-cut", "cold"])
def test_the_off_time_counts_from_the_probe_only_after_a_sign(play, high, waits):
    run = play(Board("b173hw01", high_at_boot=high, cpu_speed=FAST_CPU),
               [sleep(1000), *BRING_UP, *CYCLE])

    powered = run.edges("VDD", 1)[0]
    if waits:
        assert powered - run.edges("VDD", 0)[0] >= 410 * MS
    else:
        assert powered - run.steps("on")[0].start < 5 * MS


def test_an_eight_bit_pwm_stays_within_its_limits(play):
    board = Board(LED, habits=("eight-bits",),
                  dts="&panel { pwms = <&pwm 0 50000 0>; default-brightness = <1>; };")
    run = play(board, [*BRING_UP, *CYCLE])

    rules = assert_legal(run).rules
    assert 5 <= rules["PWM duty"].lowest < 6 and 19_800 < rules["PWM frequency"].highest <= 20_000
    assert logged(run) == []


@cases(["normal"], inverted={"normal": False, "inverted": True})
def test_a_pwm_that_rests_high_is_held(play, inverted):
    board = Board(LED, habits=("rests-high",), pwm_inverter=inverted,
                  dts=f"&panel {{ pwms = <&pwm 0 5000000 {inverted:d}>; }};")
    run = play(board, [*BRING_UP, *CYCLE, "on", brightness(0), brightness(9), LIT])
    assert_legal(run, start=run.steps(AWAIT_CARD)[0].end)


@cases(["waiting"], defer=DEFER)
def test_a_pwm_that_must_be_disabled_lets_the_system_suspend(play, defer):
    run = play(Board(LED, habits=("busy-suspend",)),
               [*bring_up(defer), "on", SETTLE, SUSPEND, SETTLE, LIT, "off", SUSPEND, DARK])

    assert_legal(run)
    enabled = [(event.time, event.values[2]) for event in run.recording.of_kind("pwm")]
    for step, asleep in zip(run.steps(SUSPEND), run.recording.of_kind("suspended"), strict=True):
        assert [state for time, state in enabled if time < asleep.time][-1] == "0"
        assert [state for time, state in enabled if time < step.end][-1] == "1"


@pytest.mark.parametrize("light, most", [("pwm-alone", "255"), ("enable-alone", "1")])
def test_one_pin_is_the_light(play, light, most):
    levels = "sh cat /sys/class/backlight/*/max_brightness"
    # A PWM starts with its next period, so each time that it is on has to last.
    run = play(Board(LED, light=light), [
        *BRING_UP, levels, "on", sleep(100), brightness(0), brightness(1), sleep(100),
        SUSPEND, sleep(100), "off", "on", sleep(100)])

    judge = assert_legal(run, shows=EVERY_RULE)
    assert judge.rules["VLED on to PWM"].times_checked == 4
    assert run.steps(levels)[0].output == [most]


def test_gpio_backlight_stays_dark_through_suspend_and_unblanking(play):
    unblank = "sh echo 1 > /sys/class/graphics/fb0/blank; echo 0 > /sys/class/graphics/fb0/blank"
    poke = [bl_power(0), unblank, SETTLE, DARK]
    board = Board(CCFL, light="gpio", dts='/ { fb { compatible = "vboard,framebuffer"; }; };')
    run = play(board, [*BRING_UP, "on", LIT, "dpms 0", *poke, SUSPEND, DARK, *poke, "dpms 1", LIT])

    assert_legal(run)
    assert len(run.edges("LED_EN", 1)) == 2


@cases(["on-vdd"], own_supply={"edid-supply": True, "on-vdd": False})
def test_a_lost_transfer_is_tried_again_and_the_bus_is_let_go(play, own_supply):
    board = Board("b173hw01", compatible="auo,b17-lvds", habits=("loses-first-transfer",),
                  dts=with_eeprom(datasheet_edid("b173hw01"), own_supply))
    run = play(board, [*BRING_UP, "on", ddc_bus("unbind"), LIT, STATUS, "off", *CYCLE], timeout=90)

    assert_legal(run)
    assert "a later try worked" in logged(run, WARNING)[0]
    assert "identified by: EDID" in run.steps(STATUS)[0].output
    assert levels_at(run, run.steps(STATUS)[0].end)["VIDEO"]
