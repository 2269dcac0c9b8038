# SPDX-License-Identifier: GPL-2.0-only
"""With busy tasks on the board's one core."""

import pytest
from scenario import (CCFL, DARK, LED, LIT, ON, SETTLE, WITH_MAXIMA, assert_legal, cases, logged,
                      lt9211_recovers_in, took)

from checkers.signals import MS
from rig.boot import dsi, presets
from rig.boot.board import STAND_IN_HOST, Board
from rig.boot.machine import (AWAIT_CARD, BRING_UP, CLIENTS, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL,
                              in_background, sleep)
from rig.kernels import stock

UP = "VDD on to video"
REST = sleep(600)
NEVER_SLEEPS_MS = 1_000_000
# Each task's name, nice value, real-time priority and policy.
POLICIES = "sh cat /proc/[0-9]*/stat 2>/dev/null | cut -d' ' -f2,19,40,41"


def under_load(tasks, client, parameters=""):
    wake, blank = client
    cycle = [REST, f"load {tasks}", wake, SETTLE, blank, "load 0"]
    return [LOAD_BOARD, f"{LOAD_PANEL} {parameters}", LOAD_DISPLAY, AWAIT_CARD, "sh renice -n 3 1",
            lt9211_recovers_in(0), "on", blank, *cycle * 2, POLICIES]


def assert_no_task_stays_raised(run):
    """But for the kernel's own, which every machine has."""
    tasks = [line.split() for line in run.steps(POLICIES)[0].output]
    assert ["(init)", "3", "0", "0"] in tasks
    assert [name for name, _, priority, _ in tasks
            if int(priority) and not name.startswith(("(migration", "(irq/", "(watchdog"))] == []


@cases([], client=CLIENTS)
def test_without_realtime_modeset_busy_tasks_make_the_video_late(dsi_machine, folder, client):
    chain = STAND_IN_HOST, "lt9211"
    run = dsi_machine(*chain).run(dsi.board(LED, *chain, 100),
                                  under_load(8, client, "realtime_modeset=0"), folder)

    assert [rule.name for rule in assert_legal(run, may_be_late=[UP]).broken] == [UP]
    assert_no_task_stays_raised(run)


@cases(["samsung-dsim-sn65dsi84-non-blocking"], host=list(dsi.HOSTS), bridge=list(dsi.BRIDGES),
       client=CLIENTS)
def test_busy_tasks_break_no_maximum(dsi_machine, folder, host, bridge, client):
    run = dsi_machine(host, bridge).run(dsi.board(LED, host, bridge, 100), under_load(16, client),
                                        folder)

    assert_legal(run, shows=WITH_MAXIMA)
    assert_no_task_stays_raised(run)
    assert logged(run) == []


@pytest.mark.long
@pytest.mark.parametrize("client", CLIENTS.values(), ids=CLIENTS)
def test_busy_tasks_break_no_maximum_with_preempt_rt(obtain, folder, client):
    host, bridge = "dw-mipi-dsi", "sn65dsi84"
    built = obtain(stock.fetch, "6.12", "-rt")
    machine = presets.for_real_drivers(
        built, {**obtain(dsi.build, built, host), **obtain(dsi.build, built, bridge)})
    run = machine.run(dsi.board(LED, host, bridge, 100), under_load(16, client), folder)

    assert built.has("PREEMPT_RT")
    assert_legal(run, shows=WITH_MAXIMA)
    assert logged(run) == []


@pytest.mark.long
def test_a_client_that_may_not_be_real_time_is_not_killed(dsi_machine, folder):
    """The limit is checked at a tick, and an LT9211's many writes keep the client busy for some."""
    chain = STAND_IN_HOST, "lt9211"
    client = in_background("rttime 0", *["on", SETTLE, "off"] * 3)
    run = dsi_machine(*chain).run(dsi.board(LED, *chain, 400),
                                  [*BRING_UP, lt9211_recovers_in(0), client, "join"], folder)

    assert run.statuses("off") == [0] * 3
    assert_legal(run)


@cases(["55"], priority=[1, 55])
def test_a_real_time_client_cannot_outrun_vdd(dsi_machine, folder, priority):
    """A task below the client keeps every other thread from the CPU for the whole start."""
    run = dsi_machine(STAND_IN_HOST, "tc358775").run(
        dsi.board(CCFL, STAND_IN_HOST, "tc358775", 400),
        [*BRING_UP, "probe", "fifo 60", REST, "load 4", f"bursts 150 {priority}", "on", "bursts 0",
         "load 0", SETTLE, LIT], folder)

    assert_legal(run)
    assert logged(run) == []


@cases([], priority=[1, 50, 99])
def test_a_real_time_task_that_never_sleeps_only_makes_things_late(play, priority):
    """Ordinary tasks then get 50 ms in each second, and real-time ones below it get nothing."""
    hog = f"bursts {NEVER_SLEEPS_MS} {priority}"
    run = play(Board(LED, "sn65dsi84"), [*BRING_UP, "probe", REST, hog, "on", "bursts 0", SETTLE,
                                         LIT, hog, "off", "bursts 0", DARK], timeout=900)

    assert_legal(run, may_be_late=WITH_MAXIMA)
    # Each raise ends at its time-out, as the task gets no CPU meanwhile.
    for step in run.steps("on") + run.steps("off"):
        assert 100 * MS < took(run, step) < 3000 * MS


def test_a_busy_real_time_task_breaks_no_maximum_of_the_backlight(play):
    """It begins between the PWM's step and LED_EN's: first on the way up, then on the way down."""
    def burst_after(ms):
        return in_background("fifo 60", sleep(ms), "bursts 250 50", sleep(240), "bursts 0")

    run = play(Board(LED), [*BRING_UP, "on", burst_after(160), "join", SETTLE, LIT, burst_after(5),
                            "off", "join"])

    judge = assert_legal(run, shows=WITH_MAXIMA)
    assert judge.rules["PWM to light"].highest < 55
    assert judge.rules["light off to PWM off"].highest < 25


def test_the_way_down_waits_for_no_idle_worker(play):
    run = play(Board(CCFL), [*BRING_UP, *ON, "fifo 50", "bursts 300 1", "off", "bursts 0"])

    assert assert_legal(run).rules["video off to VDD off"].highest < 2
