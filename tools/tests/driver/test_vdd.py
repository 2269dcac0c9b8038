# SPDX-License-Identifier: GPL-2.0-only
"""VDD, when something other than the driver switches it or takes its time from it."""

import pytest
from scenario import (CCFL, COUNTS, DARK, DEFER, ERROR, FREEZE, LED, LIT, LOAD_SWITCH, NOTICE, ON,
                      OTHER_CONSUMER, SETTLE, STATUS, VDD_ON_A_PMIC, WARNING, WITH_MAXIMA,
                      assert_legal, assert_marks, bring_up, busy_neighbour, cases, counted,
                      levels_at, logged, off_time, other_consumer, took)

from checkers.signals import MS
from rig.boot import presets, waveform
from rig.boot.board import WIRES, Board
from rig.boot.machine import BRING_UP, brightness, in_background, sleep
from rig.kernels import stock

TRIP = "write /sys/devices/platform/regulator-vdd/trip 1"
BRIDGES = ["direct", "sn65dsi84"]  # VDD comes on in prepare, or at the gate
RTC = "/sys/class/rtc/rtc0"
# The timer stops in suspend, so that the RTC has to tell the time asleep.
DEEP_SLEEP = """
&{/timer} { arm,no-tick-in-suspend; };
&{/cpus/cpu@0} { cpu-idle-states = <&standby>; };
&{/cpus} { idle-states { entry-method = "psci"; standby: cpu-standby {
    compatible = "arm,idle-state"; arm,psci-suspend-param = <1>;
    entry-latency-us = <10>; exit-latency-us = <10>; min-residency-us = <100>;
}; }; };
"""


def shared_board(bridge, dts="", **fields):
    return Board(LED, bridge, dts=OTHER_CONSUMER + dts, **fields)


def time_to_video(run, step):
    return min(time for time in run.edges("VIDEO", 1) if time > step.start) - step.start


@cases(BRIDGES, bridge=BRIDGES)
def test_a_load_switch_hides_a_busy_neighbour(play, bridge):
    board = shared_board(bridge, LOAD_SWITCH, vdd_wires=("VDD", "SWITCH"))
    run = play(board, [*BRING_UP, busy_neighbour(), sleep(1000), *ON, "off", sleep(1000),
                       *ON, "off", sleep(1000), "reboot"])

    assert_legal(run)
    assert all(time_to_video(run, step) < 70 * MS for step in run.steps("on"))
    assert took(run, run.steps("reboot")[0]) < 50 * MS
    assert logged(run) == []


def test_a_neighbour_that_sends_the_regulator_to_rest_only_delays_the_video(play):
    board = shared_board("sn65dsi84", LOAD_SWITCH + "&vdd { off-on-delay-us = <100000>; };",
                         vdd_wires=("VDD", "SWITCH"))
    run = play(board, [*BRING_UP, "probe", other_consumer(1),
                       in_background(sleep(5), other_consumer(0)), *ON, "off"])
    assert_legal(run)


@cases(BRIDGES, bridge=BRIDGES)
def test_a_busy_neighbour_costs_one_off_time_at_most(play, bridge):
    cycles = [line for gap in (70, 130, 190) for line in (*ON, "off", sleep(gap))]
    run = play(shared_board(bridge), [*BRING_UP, "probe", busy_neighbour(), *cycles, COUNTS,
                                      "reboot"])

    assert_legal(run, except_for=["VDD off time"], may_be_late=WITH_MAXIMA)
    # An SN65DSI84 takes 21 ms of its own, with I2C at 100 kHz.
    own = 21 * MS if bridge == "sn65dsi84" else 0
    assert max(time_to_video(run, step) for step in run.steps("on")) < off_time(run) + own + 20 * MS
    assert took(run, run.steps("reboot")[0]) < off_time(run) + 50 * MS
    warning, = logged(run, WARNING)
    assert "add enable-gpios" in warning and counted(run)["vdd_failures"] >= 1


def test_the_late_clean_up_starts_an_off_time(play):
    """The regulator core cuts the rail 30 s after boot, and tells nobody."""
    await_cut = f"sh while {STATUS[3:]} | grep -q 'VDD: on'; do usleep 20000; done"
    run = play(Board(LED, high_at_boot=("VDD",), dts=VDD_ON_A_PMIC),
               [*BRING_UP, "probe", sleep(28_000), await_cut, *ON])

    cut = run.edges("VDD", 0)[0]
    assert run.steps("on")[0].start - cut < 100 * MS
    assert_legal(run, start=cut - 1)
    assert run.edges("VDD", 1)[0] - cut >= off_time(run)
    notice, = logged(run)
    assert "VDD is up and is not ours" in notice and logged(run, NOTICE)


@cases(["1"], cpus=[1, 2])
def test_a_neighbour_lets_go_while_we_read_the_rail(play, cpus):
    board = shared_board("direct", VDD_ON_A_PMIC + "&vdd { vboard,read-us = <2000>; };")
    script = [*BRING_UP, *ON, "dpms 0", sleep(600)]
    for us in range(0, 9000, 750):
        script += [other_consumer(1), in_background(f"sleep {us}", other_consumer(0)), "dpms 1",
                   "join", SETTLE, LIT, "dpms 0", sleep(600)]
    run = play(board, script, cpus=cpus)

    assert_legal(run, may_be_late=WITH_MAXIMA)
    waits = [time_to_video(run, step) >= off_time(run) for step in run.steps("dpms 1")]
    assert any(waits) and not all(waits), "it has let go both before and after we took the rail"


@cases(["forced-own-waiting", "tripped-inverter-deferred"],
       failure={"forced": other_consumer("force-off"), "tripped": TRIP},
       panel={"own": LED, "inverter": CCFL}, defer=DEFER)
def test_a_failed_vdd_turns_the_light_off(play, failure, panel, defer):
    run = play(Board(panel, dts=OTHER_CONSUMER + VDD_ON_A_PMIC), [
        *bring_up(defer), "on", SETTLE, LIT, failure, sleep(1), DARK, brightness(9), SETTLE, DARK,
        STATUS, "off", "on", SETTLE, LIT, COUNTS])
    status, off = run.steps(STATUS)[0], run.steps("off")[0]

    assert levels_at(run, status.start) == {"VDD": 0, "VIDEO": 1, "VLED": 0, "LED_EN": 0}
    assert not [runs for time, runs in waveform.pwm_activity(run.board, run.recording)
                if time < status.start][-1]
    assert "light: off: VDD has failed, see the kernel log" in status.output
    assert_legal(run, start=off.end)
    assert run.edges("VDD", 1)[1] - run.edges("VDD", 0)[0] >= off_time(run)
    error, = logged(run)
    assert "VDD has failed" in error and logged(run, ERROR)
    assert counted(run) == {"vdd_failures": 1}


def test_a_trip_as_the_load_switch_closes_gives_no_light(play):
    board = Board(LED, "direct", vdd_wires=("VDD", "SWITCH"),
                  dts=VDD_ON_A_PMIC + LOAD_SWITCH + "&gpio { vboard,delay-us = <15000>; };")
    run = play(board, [*BRING_UP, "probe", in_background(sleep(12), TRIP), "on", SETTLE, DARK])

    assert_marks(run)
    rose, tripped, closed = [event.values for event in run.recording.of_kind("wire")
                             if int(event.values[0]) in (WIRES["VDD"], WIRES["SWITCH"])][:3]
    assert rose[0] == tripped[0] != closed[0], "the trip has to come during the write"
    assert "VDD has failed" in logged(run, ERROR)[0]


def test_a_tripped_rail_that_a_neighbour_holds_gets_no_light(play):
    """The core does not switch it again until every consumer has let go."""
    run = play(Board(LED, dts=OTHER_CONSUMER + VDD_ON_A_PMIC), [
        *BRING_UP, "on", other_consumer(1), TRIP, "off", "on", SETTLE, DARK, "off",
        other_consumer(0), *ON])

    assert_legal(run, start=run.steps("off")[1].end)
    assert "still down" in logged(run, ERROR)[1]


def test_the_regulator_core_may_hide_a_lost_write(play, debug):
    """This is why the manual recommends enable-gpios for a switch on an expander."""
    run = play(Board(LED, "direct"), [
        *BRING_UP, "probe", "write /sys/kernel/debug/vboard/fail_at 1", "on", STATUS])
    core = (debug.includes / "drivers/regulator/core.c").read_text()
    reports = "ret = gpiod_set_value_cansleep(" in core

    assert len(run.recording.of_kind("fault")) == 1
    assert levels_at(run, run.steps(STATUS)[0].end)["VDD"] == reports
    assert len(logged(run)) == reports


@pytest.mark.long
def test_the_time_asleep_is_not_overrated(obtain, folder):
    """Debian's kernel has the idle driver through which a suspend stops the clock."""
    def suspend(alarm_s, after_ms):
        return [f"write {RTC}/wakealarm +{alarm_s}", sleep(after_ms), FREEZE, SETTLE, LIT]

    await_tick = f"sh t={RTC}/since_epoch; s=$(cat $t); while [ $(cat $t) = $s ]; do :; done"
    # rtc_suspend() makes up for this by adding to the time asleep.
    set_clock_back = "sh date -s @$(($(date +%s) - 1))"
    script = [*BRING_UP, "on"]
    for phase_ms in (10, 10, 10, 400, 800):
        # The panel takes 200 ms to go off, which leaves 50 ms of sleep.
        script += [await_tick, sleep(phase_ms), *suspend(1, 750), set_clock_back]
    machine = obtain(presets.on_kernel, obtain(stock.fetch, "6.12"))
    run = machine.run(Board(LED, dts=DEEP_SLEEP), [*script, *suspend(6, 0)], folder)

    assert_legal(run)
    assert took(run, run.steps(FREEZE)[-1]) < 6300 * MS
