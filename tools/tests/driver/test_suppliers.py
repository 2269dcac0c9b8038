# SPDX-License-Identifier: GPL-2.0-only
"""The habits of upstream's real GPIO, PWM, I2C, regulator and backlight drivers."""

from dataclasses import replace

import pytest
from scenario import (CCFL, DARK, DEFER, EVERY_RULE, FAST_CPU, LED, LIT, LOAD_SWITCH, ON, SETTLE,
                      STATUS, SUSPEND, SWITCHING_OFF, WARNING, assert_left_rested, assert_legal,
                      assert_marks, bind, bl_power, boot_on, bring_up, cases, datasheet_edid,
                      levels_at, logged, unbind, with_eeprom)

from checkers.signals import MS
from rig.boot import console, presets, pwms, waveform
from rig.boot.board import Board
from rig.boot.machine import (AWAIT_CARD, BRING_UP, LEVEL, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL,
                              brightness, sleep)
from rig.kernels import stock

SPLASH = ("VDD", "STREAM", "TX", "VLED", "PWM", "LED_EN")
BOOT_ON = boot_on("VDD", "VLED")
CYCLE = [*ON, "off", DARK]


def test_a_splash_stays_on_a_pwm_that_cannot_be_read(play):
    board = Board(LED, "direct", habits=("no-get-state",), high_at_boot=SPLASH, dts=BOOT_ON)
    run = play(board, [*BRING_UP, sleep(1000), LIT, LEVEL, *CYCLE])

    judge = assert_legal(run, shows=SWITCHING_OFF)
    assert judge.rules["light off to PWM off"].times_checked == 2
    assert run.steps(LEVEL)[0].output == ["200"]
    assert_left_rested(run)


@cases(["readable"], pwm={"readable": (), "unreadable": ("no-get-state",)})
def test_a_splash_on_pins_that_read_zero_ends_in_order(play, pwm):
    board = Board(LED, "direct", habits=("reads-zero", *pwm), high_at_boot=(*SPLASH, "SWITCH"),
                  vdd_wires=("VDD", "SWITCH"), dts=BOOT_ON + LOAD_SWITCH)
    run = play(board, [*BRING_UP, DARK, sleep(35_000), *CYCLE])

    assert assert_legal(run, shows=SWITCHING_OFF).rules["light off to PWM off"].times_checked == 2
    assert run.edges("VDD", 0)[0] > run.steps("off")[0].start


def test_an_open_load_switch_stays_open_under_a_stray_pwm(play):
    board = Board(LED, "direct", high_at_boot=("VDD", "PWM"), vdd_wires=("VDD", "SWITCH"),
                  dts="&vdd { regulator-always-on; };" + LOAD_SWITCH)
    run = play(board, [*BRING_UP, sleep(1000), *CYCLE])

    assert_legal(run, start=run.steps(AWAIT_CARD)[0].end)
    assert run.edges("VDD", 1)[0] > run.steps("on")[0].start


def test_an_eeprom_behind_a_load_switch_in_doubt_gets_its_vdd(play):
    board = Board(LED, compatible="auo,b17-lvds", high_at_boot=("VDD", "PWM"),
                  vdd_wires=("VDD", "SWITCH"), dts="&vdd { regulator-always-on; };" + LOAD_SWITCH
                  + with_eeprom(datasheet_edid(LED), False))
    run = play(board, [*BRING_UP, *CYCLE])

    assert run.edges("VDD", 1)[0] < run.recording.of_kind("ddc")[0].time
    assert_legal(run, start=run.steps(AWAIT_CARD)[0].end, shows=SWITCHING_OFF,
                 may_be_late=["VDD on to video"])


def test_a_deferral_frees_no_pin(play):
    board = Board(LED, "direct", habits=("freed-pins-fall",), high_at_boot=(*SPLASH, "SWITCH"),
                  vdd_wires=("VDD", "SWITCH"), dts=BOOT_ON + with_eeprom(datasheet_edid(LED), False)
                  + LOAD_SWITCH)
    run = play(board, [LOAD_BOARD, unbind("i2c"), LOAD_PANEL, SETTLE,
                       "sh grep ^panel.*ddc-i2c-bus /sys/kernel/debug/devices_deferred",
                       bind("i2c"), LOAD_DISPLAY, AWAIT_CARD, LIT, *CYCLE])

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


def test_a_stopped_pwm_that_has_no_period_is_not_started(play):
    board = Board(LED, "direct", habits=("stopped-has-no-period",), dts=BOOT_ON,
                  high_at_boot=("VDD", "VLED", "LED_EN"))
    run = play(board, [*BRING_UP, SETTLE, *CYCLE])

    started = [time for time, runs in waveform.pwm_activity(board, run.recording) if runs]
    assert started[0] > run.edges("VIDEO", 1)[0]
    assert_marks(run)


@cases([], generation=["6.12", "newest"])
def test_a_load_switch_on_a_chip_that_has_only_outputs(obtain, folder, generation):
    """The newest kernel warns if such a chip is asked for a pin's direction."""
    board = Board(LED, habits=("no-get-direction",), vdd_wires=("SWITCH",),
                  dts="&panel { power-supply = <&vcc>; };" + LOAD_SWITCH)
    machine = obtain(presets.on_kernel, obtain(stock.fetch, generation))
    assert_legal(machine.run(board, [*BRING_UP, *CYCLE], folder))


def test_an_eight_bit_pwm_stays_within_its_limits(play):
    board = Board(LED, habits=("eight-bits",),
                  dts="&panel { pwms = <&pwm 0 50000 0>; default-brightness = <1>; };")
    run = play(board, [*BRING_UP, *CYCLE])

    rules = assert_legal(run).rules
    assert 5 <= rules["PWM duty"].lowest < 6 and 19_800 < rules["PWM frequency"].highest <= 20_000
    assert logged(run) == []


def duties(run):
    """Of a PWM that is enabled: the time that it is active and inactive in a period, in ns."""
    settings = [list(map(int, event.values)) for event in run.recording.of_kind("pwm")]
    return [(duty, period - duty) for period, duty, enabled, _ in settings if enabled]


@cases(["own"], light=["own", "pwm-alone"])
def test_pwm_rcar_is_disabled_for_off(obtain, folder, light):
    run = obtain(pwms.machine, "rcar").run(pwms.board("rcar", LED, light), [
        *BRING_UP, *ON, brightness(1), sleep(20), brightness(255), sleep(20),
        brightness(0), DARK, brightness(9), sleep(20), SUSPEND, SETTLE, LIT, "off", DARK,
    ], folder)

    assert_legal(run, shows=EVERY_RULE)
    assert min(inactive for _, inactive in duties(run)) == 0
    assert logged(run) == []


@cases(["own"], light=["own", "pwm-alone"])
def test_pwm_samsung_is_disabled_for_off(obtain, folder, light):
    """At zero duty it would give one tick in every period."""
    run = obtain(pwms.machine, "samsung").run(pwms.board("samsung", LED, light), [
        *BRING_UP, *ON, brightness(1), sleep(20), brightness(0), DARK, brightness(9), sleep(20),
        SUSPEND, SETTLE, LIT, "off", DARK, SETTLE], folder)

    assert_legal(run, shows=EVERY_RULE)
    assert min(active for active, _ in duties(run)) > 250_000
    assert logged(run) == []


@pytest.mark.long
def test_pwm_samsung_is_stopped_though_the_core_never_saw_it_run(obtain, folder):
    board = replace(pwms.board("samsung", LED, "own"), high_at_boot=("PWM", "LED_EN"))
    run = obtain(pwms.machine, "samsung").run(board, [*BRING_UP, SETTLE, DARK, *CYCLE], folder)

    assert_legal(run, start=run.steps(DARK)[0].start)
    assert min(active for active, _ in duties(run)) > 250_000


def test_pwm_dwc_comes_within_a_tick_of_each_end(obtain, linux, folder):
    """It is always inverted, so it cannot be disabled for off, and the panel gets that tick."""
    if "struct pwm_chip *dwc_pwm_alloc" not in "".join(
            file.read_text() for file in linux.glob("drivers/pwm/pwm-dwc.h")):
        pytest.skip("this kernel's pwm-dwc cannot be parted from PCI")
    run = obtain(pwms.machine, "dwc").run(pwms.board("dwc", LED, "own"), [
        *BRING_UP, *ON, brightness(255), sleep(20), LIT, "off", DARK], folder)

    assert_marks(run)
    assert duties(run)[0][0] == duties(run)[-1][0] == 10
    assert min(inactive for _, inactive in duties(run)) == 10
    assert logged(run) == []


def blank_at_each_phase_of_the_pwm():
    return [line for ms in range(220, 230) for line in ("on", sleep(ms), LIT, "off", DARK)]


def test_a_pwm_backlight_without_an_enable_pin_finishes_its_period(play):
    run = play(Board(LED, light="external-pwm"), [*BRING_UP, *blank_at_each_phase_of_the_pwm()])
    assert_legal(run)


def test_an_enable_pin_costs_no_more_than_the_datasheet(play):
    run = play(Board(CCFL), [*BRING_UP, *CYCLE])
    assert assert_legal(run).rules["light off to video off"].highest < 201


@pytest.mark.long
def test_a_led_backlight_gets_time_for_its_work_item(obtain, folder):
    """Debian's kernel has the LED core. The PWM is on a bus, and stops at the end of a period."""
    board = Board(LED, light="external-pwm", dts="""
        &pwm { vboard,delay-us = <4000>; };
        / { leds { compatible = "pwm-leds";
                   led: led { pwms = <&pwm 0 10000000 0>; max-brightness = <255>; }; }; };
        &backlight { compatible = "led-backlight"; leds = <&led>; /delete-property/ pwms;
                     /delete-property/ brightness-levels; default-brightness-level = <250>; };""")
    machine = obtain(presets.on_kernel, obtain(stock.fetch, "6.12"))
    run = machine.run(board, [LOAD_BOARD, "sh insmod /leds-pwm.ko", "sh insmod /led_bl.ko",
                              *BRING_UP[1:], sleep(50), *blank_at_each_phase_of_the_pwm()], folder)

    # led-backlight lights the panel in its own probe.
    assert_legal(run, start=run.steps("on")[0].start)


@cases(["normal"], inverted={"normal": False, "inverted": True})
def test_a_pwm_that_rests_high_is_held(play, inverted):
    board = Board(LED, habits=("rests-high",), pwm_inverter=inverted,
                  dts=f"&panel {{ pwms = <&pwm 0 5000000 {inverted:d}>; }};")
    run = play(board, [*BRING_UP, *CYCLE, *ON, brightness(0), brightness(9), LIT])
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
        *BRING_UP, levels, "on", SETTLE, brightness(0), brightness(1), sleep(100),
        SUSPEND, SETTLE, "off", "on", SETTLE])

    judge = assert_legal(run, shows=EVERY_RULE)
    assert judge.rules["VLED on to PWM"].times_checked == 4
    assert run.steps(levels)[0].output == [most]


def test_gpio_backlight_stays_dark_through_suspend_and_unblanking(play):
    poke = [bl_power(0), console.BLANK, console.UNBLANK, SETTLE, DARK]
    board = console.on(Board(CCFL, light="gpio"))
    run = play(board, [*BRING_UP, *ON, "dpms 0", *poke, SUSPEND, DARK, *poke, "dpms 1", SETTLE,
                       LIT])

    assert_legal(run)
    assert len(run.edges("LED_EN", 1)) == 2


@cases(["on-vdd"], own_supply={"edid-supply": True, "on-vdd": False})
def test_a_lost_transfer_is_tried_again_and_the_bus_is_let_go(play, own_supply):
    board = Board("b173hw01", compatible="auo,b17-lvds", habits=("loses-first-transfer",),
                  dts=with_eeprom(datasheet_edid("b173hw01"), own_supply))
    run = play(board, [*BRING_UP, *ON, unbind("i2c"), LIT, STATUS, "off", *CYCLE], timeout=90)

    assert_legal(run)
    assert "a later try worked" in logged(run, WARNING)[0]
    assert "identified by: EDID" in run.steps(STATUS)[0].output
    assert levels_at(run, run.steps(STATUS)[0].end)["VIDEO"]
