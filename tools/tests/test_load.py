# SPDX-License-Identifier: GPL-2.0-only
"""With busy tasks on the board's one core."""

from scenario import CCFL, LED, LIT, assert_legal, cases, logged

from rig.boot import dsi
from rig.boot.board import STAND_IN_HOST, Board
from rig.boot.machine import (AWAIT_CARD, BRING_UP, CLIENTS, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL,
                              sleep)

UP = "VDD on to video"
REST = sleep(600)
# Each task's name, nice value, real-time priority and policy.
POLICIES = "sh cat /proc/[0-9]*/stat 2>/dev/null | cut -d' ' -f2,19,40,41"


def under_load(tasks, client, parameters=""):
    wake, blank = client
    cycle = [REST, f"load {tasks}", wake, blank, "load 0"]
    return [LOAD_BOARD, f"{LOAD_PANEL} {parameters}", LOAD_DISPLAY, AWAIT_CARD, "sh renice -n 3 1",
            "on", blank, *cycle * 2, POLICIES]


def real_time_tasks(run):
    """But for the kernel's own, which every machine has."""
    tasks = [line.split() for line in run.steps(POLICIES)[0].output]
    assert ["(init)", "3", "0", "0"] in tasks
    return {name: int(priority) for name, _, priority, _ in tasks
            if int(priority) and not name.startswith(("(migration", "(irq/", "(watchdog"))}


@cases(["non-blocking"], client=CLIENTS)
def test_busy_tasks_make_the_video_late(play, client):
    run = play(Board(LED, "sn65dsi84"), under_load(8, client))

    assert [rule.name for rule in run.judge().broken] == [UP]
    assert real_time_tasks(run) == {}


@cases([f"{STAND_IN_HOST}-8-non-blocking", "dw-mipi-dsi-16-blocking"],
       host=[STAND_IN_HOST, "dw-mipi-dsi"], tasks=[8, 16], client=CLIENTS)
def test_realtime_modeset_keeps_every_maximum(dsi_machine, folder, host, tasks, client):
    machine = dsi_machine(host, "sn65dsi84")
    board, threads = dsi.board(LED, host, "sn65dsi84", 100), {"(auo-backlight)": 1,
                                                              "(auo-realtime)": 99}
    if board.has_real_host:
        board, threads = dsi.as_advised(board, machine.includes), {**threads, "(auo-vdd)": 99}
    run = machine.run(board, under_load(tasks, client, "realtime_modeset=1"), folder)

    assert_legal(run, shows=(UP, "video off to VDD off", "PWM to light", "light off to PWM off"))
    assert real_time_tasks(run) == threads
    assert logged(run) == []


@cases([], client=CLIENTS)
def test_behind_samsung_dsim_load_can_only_make_the_video_late(dsi_machine, folder, client):
    """Its regulator_bulk_enable() waits for kernel workers, which the driver cannot raise."""
    machine = dsi_machine("samsung-dsim", "sn65dsi84")
    board = dsi.as_advised(dsi.board(LED, "samsung-dsim", "sn65dsi84", 400), machine.includes)
    assert_legal(machine.run(board, under_load(8, client, "realtime_modeset=1"), folder), [UP])


@cases(["55"], priority=[1, 55])
def test_a_real_time_client_cannot_outrun_vdd(dsi_machine, folder, priority):
    """A task below the client keeps every other thread from the CPU for the whole start."""
    machine = dsi_machine(STAND_IN_HOST, "tc358775")
    board = dsi.as_advised(dsi.board(CCFL, STAND_IN_HOST, "tc358775", 400), machine.includes)
    run = machine.run(board, [*BRING_UP, "probe", "fifo 60", REST, "load 4",
                              f"bursts 150 {priority}", "on", "bursts 0", "load 0", LIT], folder)

    assert_legal(run)
    assert logged(run) == []


def test_the_way_down_waits_for_no_idle_worker(play):
    run = play(Board(CCFL), [*BRING_UP, "on", "fifo 50", "bursts 300 1", "off", "bursts 0"])

    assert assert_legal(run).rules["video off to VDD off"].highest < 2
