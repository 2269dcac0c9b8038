# SPDX-License-Identifier: GPL-2.0-only
"""Everything off the plain path, for each kind of light, deferred and not."""

import random

import pytest
from scenario import (CCFL, COUNTS, DARK, LED, LIT, NOTICE, ON, OTHER_CONSUMER, SETTLE, STATUS,
                      SUSPEND, SWITCHING_ON, UNLOAD_PANEL, WARNING, assert_left_rested,
                      assert_legal, backlight_writes, bind, bl_power, boot_on, bring_up, cases,
                      counted, levels_at, load_panel, logged, off_time, other_consumer, took,
                      unbind)

from checkers.datasheet import Ramps
from checkers.signals import MS
from rig.boot import presets, waveform
from rig.boot.board import SPLASH_PWM, Board
from rig.boot.machine import (AWAIT_CARD, LOAD_BOARD, LOAD_DISPLAY, MAY_FAIL, UNLOAD_DISPLAY,
                              brightness, in_background, sleep)
from rig.boot.recording import Recording
from rig.host import RigError
from rig.kernels import kernel, stock

KINDS = {"inverter-waiting": (CCFL, "inverter", 0), "inverter-deferred": (CCFL, "inverter", 1),
         "own-waiting": (LED, "own", 0), "own-deferred": (LED, "own", 1),
         "gpio-waiting": (CCFL, "gpio", 0)}


@pytest.fixture
def board(kind):
    return lambda *arguments, **fields: Board(kind[0], *arguments, light=kind[1], **fields)


@pytest.fixture
def defer(kind):
    return kind[2]


def most(board):
    """gpio-backlight is only on or off."""
    return 1 if board().light == "gpio" else 255


USERS = "sh cat /sys/devices/platform/regulator-vdd/regulator/*/num_users"


@cases(["own-deferred"], kind=KINDS)
def test_suspend_and_resume(play, board, defer):
    dim = brightness(min(77, most(board)))
    run = play(board(), [*bring_up(defer), *ON, dim, SUSPEND, SETTLE, LIT,
                         "dpms 0", SUSPEND, SETTLE, DARK, "dpms 1", SUSPEND, SETTLE, LIT])

    assert_legal(run)
    assert len(run.edges("VDD", 1)) == 4
    suspensions = run.recording.of_kind("suspended")
    assert len(suspensions) == 3
    for event in suspensions:
        assert not any(levels_at(run, event.time).values())
    dimmed = run.steps(dim)[0]
    assert len({event.values[1] for event in run.recording.of_kind("pwm")
                if event.time > dimmed.start} - {"0"}) == (board().light != "gpio")


@cases(["own-waiting-reboot"], kind=KINDS, end=["reboot", "poweroff"])
def test_going_down_while_lit(play, board, defer, end):
    """With either order of probing, which is the reverse of the order of shutting down."""
    drivers = [load_panel(defer), LOAD_DISPLAY]
    if end == "reboot":
        drivers.reverse()
    run = play(board(), [LOAD_BOARD, *drivers, AWAIT_CARD, *ON, end])

    assert_legal(run)
    assert_left_rested(run)


@cases(["own-waiting"], kind=KINDS)
def test_going_down_with_no_shutdown_hook(play, board, defer):
    run = play(board(dts="&display { vboard,no-shutdown; };"),
               [*bring_up(defer), *ON, "reboot"])

    assert_legal(run, shows=SWITCHING_ON)
    assert levels_at(run, run.end) == {"VDD": 1, "VIDEO": 1, "VLED": 0, "LED_EN": 0}
    assert run.end - run.edges("LED_EN", 0)[0] >= 200 * MS


def with_splash(board, bridge):
    rails = ("VDD", "VLED") if board().panel == LED else ("VDD",)
    return board(bridge, high_at_boot=(*rails, "STREAM", "TX", "PWM", "LED_EN"),
                 dts=boot_on(*rails))


@cases(["own-waiting", "inverter-deferred"], kind=KINDS)
def test_boot_splash(play, board, defer):
    leds = board().panel == LED
    # The regulator core cleans up 30 s after boot.
    run = play(with_splash(board, "direct"),
               [*bring_up(defer), sleep(35_000), LIT, STATUS, *ON, "off", DARK, *ON])
    first, off = run.steps("on")[0], run.steps("off")[0]

    assert_legal(run)
    assert "state: left on by the boot" in run.steps(STATUS)[0].output
    assert first.start < run.edges("LED_EN", 0)[0] < first.end
    assert run.edges("LED_EN", 1)[0] - run.edges("LED_EN", 0)[0] >= 400 * MS
    assert off.start < run.edges("VDD", 0)[0] < off.end
    assert all(time > first.start for time in run.edges("VLED", 0))
    if leds:
        settings = [event for event in run.recording.of_kind("pwm") if int(event.values[1])]
        assert settings[0].time > first.start
        assert int(settings[0].values[1]) == pytest.approx(SPLASH_PWM[1], rel=0.01)
    assert logged(run) == []


@cases(["own-deferred-suspend"], kind=KINDS, end={"suspend": SUSPEND, "reboot": "reboot"})
def test_a_splash_whose_video_was_cut_loses_vdd_on_the_way_down(play, board, defer, end):
    """lvds-codec stops that video in its own probe."""
    run = play(with_splash(board, "lvds-codec"), [*bring_up(defer), DARK, end])

    assert run.edges("LED_EN", 0)[0] < run.steps(LOAD_DISPLAY)[0].start
    asleep = run.recording.of_kind("suspended" if end == SUSPEND else "reset")[0]
    assert not any(levels_at(run, asleep.time).values())
    assert_left_rested(run)
    assert logged(run) == []


@cases(["own-deferred"], kind=KINDS)
def test_a_splash_whose_video_may_run_keeps_vdd_in_suspend(play, board, defer):
    run = play(with_splash(board, "direct"), [*bring_up(defer), LIT, SUSPEND, DARK, *ON, "off"])

    asleep, = run.recording.of_kind("suspended")
    assert levels_at(run, asleep.time) == {"VDD": 1, "VIDEO": 1, "VLED": 0, "LED_EN": 0}
    assert_legal(run, shows=["light off to video off"])


@cases(["own-deferred"], kind=KINDS)
def test_unloading(play, board, defer):
    refused = MAY_FAIL + UNLOAD_PANEL + " "
    by_hand = MAY_FAIL + "sh echo panel > /sys/bus/platform/drivers/panel-auo-lvds/unbind"
    bridge = "sn65dsi84" if defer else "lvds-codec"
    run = play(board(bridge), [
        *bring_up(defer), "probe", refused, *ON, refused, by_hand, "off", refused, by_hand, *ON,
        # An open DRM device outlives its controller.
        unbind("display"), DARK, refused, "close", UNLOAD_DISPLAY, UNLOAD_PANEL,
        *bring_up(defer)[1:], *ON, "close", UNLOAD_DISPLAY, UNLOAD_PANEL,
        # Once more with a transmitter that never had a DRM device.
        load_panel(defer), SETTLE, UNLOAD_PANEL, *bring_up(defer)[1:], *ON], scan=True)

    assert_legal(run)
    assert all(step.status for step in run.steps(refused) + run.steps(by_hand))


@cases(["inverter-waiting"], kind=KINDS)
def test_losing_a_supplier_stops_the_video_first(play, board, defer):
    run = play(board(), [*bring_up(defer), *ON, "close", unbind("regulator-vdd"), DARK,
                         UNLOAD_DISPLAY, bind("regulator-vdd"), UNLOAD_PANEL,
                         *bring_up(defer)[1:], *ON])
    assert_legal(run)


@cases(["own-waiting-always-on"], kind=KINDS,
       supply={"always-on": "power-supply = <&vcc>", "dummy": "/delete-property/ power-supply"})
def test_a_rail_that_never_falls(play, board, defer, supply):
    run = play(board(vdd_wires=(), dts=f"&panel {{ {supply}; }};"), [
        *bring_up(defer), brightness(1), bl_power(0), SETTLE, DARK, *ON, "off", *ON, "off", *ON,
        COUNTS, "close", UNLOAD_DISPLAY, UNLOAD_PANEL])

    assert_legal(run, may_be_late=["video off to VDD off"], start=run.edges("VIDEO", 1)[0] - 1,
                 shows=["video to light", "light off to video off"])
    for step, video in zip(run.steps("on")[1:], run.edges("VIDEO", 1)[1:]):
        assert video - step.start < 5 * MS
    unload = run.steps(UNLOAD_PANEL)[0]
    assert unload.end - unload.start < 300 * MS
    note, = logged(run, NOTICE)
    assert "cannot be enforced" in note and counted(run) == {"late_vdd": 2}
    assert len(logged(run, WARNING)) == ("delete" in supply)


@cases(["inverter-waiting"], kind=KINDS)
def test_a_shared_rail(play, board, defer):
    run = play(board(dts=OTHER_CONSUMER), [
        *bring_up(defer), *ON, other_consumer(1), "off", *ON, "off", USERS, sleep(300),
        other_consumer(0), sleep(100), *ON, "off", USERS])

    assert_legal(run, may_be_late=["video off to VDD off"])
    assert run.edges("VIDEO", 1)[1] - run.steps("on")[1].start < 5 * MS
    assert run.edges("VDD", 1)[1] - run.edges("VDD", 0)[0] < off_time(run) + 5 * MS
    assert [step.output for step in run.steps(USERS)] == [["1"], ["0"]]
    assert len(logged(run)) == len(logged(run, NOTICE)) == 1


@cases(["own-deferred"], kind=KINDS)
def test_a_slow_rail_on_a_late_expander(play, board, defer):
    slow = board(dts="&vdd { startup-delay-us = <200000>; };"
                     "&vled { startup-delay-us = <200000>; };"
                     "&gpio { vboard,delay-us = <2000>; };")
    deferred = "sh grep ^panel /sys/kernel/debug/devices_deferred"
    run = play(slow, [load_panel(defer), deferred, LOAD_BOARD, LOAD_DISPLAY, AWAIT_CARD,
                      "on", SETTLE, SETTLE, LIT, "off", "on", SETTLE, SETTLE, LIT],
               cmdline="fw_devlink=off")

    assert_legal(run, ramps=Ramps(rise=200, vled_rise=200))
    assert run.edges("VDD", 1)[0] > run.steps("on")[0].start
    notice, = logged(run)
    assert "VDD declares a delay of 200 ms" in notice and logged(run, NOTICE)


@cases([], kind=KINDS)
def test_brightness_races_with_blanking(play, board, defer):
    cycles = [line for gap in (0, 5, 140, 155, 195, 205, 260, 400) * 2
              for line in ("dpms 1", sleep(gap), "dpms 0", DARK)]
    racer = in_background("cpu 1", *backlight_writes(random.Random(1), most(board), 300),
                          repeat=True)
    run = play(board(), [*bring_up(defer), "on", "cpu 0", racer, *cycles, "join",
                         bl_power(0), brightness(1), "dpms 1", SETTLE, LIT], cpus=2)

    assert_legal(run)
    assert len(run.statuses("write")) > 300 and not any(run.statuses("write"))


@cases(["inverter-deferred-blank"], kind=KINDS, found={"lit": [], "blank": ["off", sleep(600)]})
def test_a_modeset_during_reboot_is_held_back(play, board, defer, found):
    """The expander is the last device to shut down, and takes a second over it."""
    slow = board(dts="&gpio { vboard,shutdown-ms = <1000>; };")
    client = in_background("cpu 1", sleep(100), "on", repeat=True)
    run = play(slow, [*bring_up(defer), *ON, *found, "cpu 0", client, "reboot"], cpus=2)

    assert_legal(run)
    assert_left_rested(run)
    assert took(run, run.steps("reboot")[0]) < 2000 * MS


@pytest.mark.long
def test_a_panic_moves_no_pin(obtain, folder):
    """Our own kernels have no SysRq to panic with."""
    machine = presets.on_kernel(obtain(stock.fetch, kernel.DEFAULT))
    with pytest.raises(RigError, match="Kernel panic"):
        machine.run(Board(LED), [*bring_up(), *ON, "write /proc/sysrq-trigger c"], folder)

    recording = Recording(folder / "recording", 1)
    last = {signal: level for _, signal, level in waveform.steady_pins(Board(LED), recording)}
    assert all(last.values()), last
    assert recording.events[-1].time < recording.steps[-1].start
