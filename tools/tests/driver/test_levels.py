# SPDX-License-Identifier: GPL-2.0-only
"""The levels of the driver's own backlight, beside pwm-backlight's and check-board's."""

import random

from scenario import LED, ON, SEED, assert_legal, cases, logged

from checkers.board import cli, panel
from checkers.board.finding import PROBE_FAILS
from checkers.board.tree import Tree
from rig.boot.board import OWN_PWM_PERIOD, Board
from rig.boot.machine import BRING_UP, LOAD_BOARD, LOAD_PANEL, brightness, sleep

PROPERTIES = "sh cd /sys/class/backlight/* && cat max_brightness brightness scale"
LEAST_DUTY = OWN_PWM_PERIOD * 55 // 1000
TABLES = {"curve": ("0 4 8 16 32 64 128 255", 10, "non-linear"), "line": ("0 1000", 70, "linear"),
          "plain": ("7 7 50 51 900", 0, "non-linear")}


@cases(["curve"], table=TABLES)
def test_a_table_gives_pwm_backlights_duty_cycles_or_the_least_legal(debug, folder, table):
    values, steps, scale = table
    most = (len(values.split()) - 1) * (steps or 1)
    source = (f"pwms = <&pwm 0 {OWN_PWM_PERIOD} 0>; brightness-levels = <{values}>;"
              f"num-interpolated-steps = <{steps}>; default-brightness-level = <3>;")
    script = [*BRING_UP, PROPERTIES, *ON, *map(brightness, range(1, most + 1)), sleep(20), "off"]

    def duties(run):
        settings = run.recording.of_kind("pwm")
        return [[int(each.values[1]) for each in settings if each.time <= step.end][-1]
                for step in run.recording.steps if "brightness " in step.command
                and step.command != PROPERTIES]

    ours = debug.run(Board(LED, dts=f"&panel {{ {source} }};"), script, folder / "ours")
    theirs = debug.run(Board(LED, light="external", dts=f"&backlight {{ {source} }};"), script,
                       folder / "theirs")

    assert_legal(ours)
    assert ours.steps(PROPERTIES)[0].output == [str(most), "3", scale]
    assert duties(ours) == [max(duty, LEAST_DUTY) for duty in duties(theirs)]
    assert len(duties(ours)) == most and min(duties(theirs)) < LEAST_DUTY
    assert logged(ours) == []


def random_levels(rng):
    def cells(*choices):
        return " ".join(map(str, rng.choice(choices)))

    table = sorted(rng.choices([0, 1, 9, 255, 2**32 - 1], k=rng.randint(0, 5)))
    properties = {"brightness-levels": cells(table, table, table[::-1]),
                  "num-interpolated-steps": cells([], [0], [8], [8], [2**29], [2**31 - 1]),
                  "max-brightness": cells([], [0], [1], [1], [8], [255], [256]),
                  "default-brightness-level": cells([], [0], [9], [300])}
    return "".join(f"{name} = <{value}>;" for name, value in properties.items()
                   if rng.random() < 0.6)


def test_check_board_refuses_the_levels_that_the_driver_refuses(play, folder):
    """The PWM does not exist, so a node that is not refused waits for it. With fw_devlink, every
    node would wait before its probe."""
    rng, count = random.Random(SEED), 100
    nodes = "".join(f'panel-{number} {{ compatible = "auo,{LED}"; power-supply = <&vcc>;'
                    f"pwms = <&absent 0 1000000>; {random_levels(rng)} }};"
                    for number in range(count))
    waiting = "sh cut -f1 /sys/kernel/debug/devices_deferred"
    run = play(Board(dts='&panel { status = "disabled"; };'
                         f"/ {{ absent: absent {{ #pwm-cells = <2>; }}; {nodes} }};"),
               [LOAD_BOARD, LOAD_PANEL, sleep(500), waiting], cmdline="fw_devlink=off")

    taken = {found.node.name for found in panel.find(Tree.load(folder / "board.dtb"))
             if found.node.name != "panel"
             and all(finding.effect != PROBE_FAILS for finding in cli.judge(found))}
    assert {name for name in run.steps(waiting)[0].output if name.startswith("panel-")} == taken
    assert count / 4 < len(taken) < count * 3 / 4
