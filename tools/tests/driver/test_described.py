# SPDX-License-Identifier: GPL-2.0-only
"""Panels that their nodes describe, on the board."""

import random
from dataclasses import replace

import pytest
from descriptions import (EIGHT_BITS, ONE_CHANNEL, SHIPPED, TWO_CHANNELS, as_a_node, body,
                          random_body, random_figures)
from scenario import (BITS_AND_FORMAT, EVERY_RULE, LIT, SEED, SUSPEND, assert_left_rested,
                      assert_legal, bl_power, bring_up, cases, logged, sent_by_sn65dsi8x)
from targets import make

from checkers.board import cli, panel
from checkers.board.finding import PROBE_FAILS
from checkers.board.tree import Tree
from checkers.datasheet import B17_FAMILY
from checkers.signals import MS, US
from rig.boot import described, dsi, presets, soc
from rig.boot.board import Board
from rig.boot.machine import BRING_UP, LOAD_BOARD, LOAD_PANEL, brightness, sleep
from rig.commands import demo
from rig.kernels import kernel

PANELS = {"one": ONE_CHANNEL, "two": TWO_CHANNELS, "eight": EIGHT_BITS}
LDB_CHANNEL = (0x01, 0x04)
LDB_SPLIT, LDB_24_BIT, LDB_JEIDA = 0x10, (0x20, 0x80), (0x40, 0x100)
# Two runs differ by what else the kernel did, such as a tick.
JITTER = 0.1 * MS


def assert_lit_twice(run):
    assert_legal(run, shows=EVERY_RULE)
    assert len(run.edges("LED_EN", 1)) == 2
    assert_left_rested(run)
    assert logged(run) == []


@cases([], model={model.name: model for model in B17_FAMILY})
def test_a_built_in_model_as_a_node_moves_its_pins_alike(obtain, folder, model):
    """On Debian's kernel, as KASAN makes the time of a call depend on what came before."""
    machine = obtain(presets.on_kernel, obtain(presets.kernel_for))
    script = [*BRING_UP, sleep(1000), "on", sleep(300), brightness(1), brightness(255), bl_power(4),
              bl_power(0), sleep(100), "off", "on", sleep(170), "off", "on", sleep(300)]

    def moves(board, name):
        run = machine.run(board, script, folder / name)
        assert_legal(run, shows=EVERY_RULE)
        events = [event for event in run.recording.events if event.kind in ("wire", "pwm")
                  and event.time > run.steps("on")[0].start]
        # What follows a pause of the script is not timed by the driver.
        pauses = [step.end for step in run.recording.steps if step.command.startswith("sleep")]
        return ([event[1:] for event in events],
                [after.time - before.time for before, after in zip(events, events[1:])
                 if not any(before.time < end < after.time for end in pauses)])

    levels, gaps = moves(Board(model.name), "built-in")
    node = described.fit(Board(), as_a_node(model), machine.includes)
    node_levels, node_gaps = moves(node, "node")
    assert node_levels == levels and len(levels) > 20
    assert node_gaps == pytest.approx(gaps, abs=JITTER)


@cases(["60"], count=[60, 300])
def test_check_board_refuses_what_the_driver_refuses(play, folder, count):
    rng = random.Random(f"{SEED} {count}")
    nodes = "".join(f"panel-{number} {{ power-supply = <&vcc>; {random_body(rng)} }};"
                    for number in range(count))
    bound = "sh ls -1 /sys/kernel/debug/panel-auo-lvds"
    run = play(Board(dts=f'&panel {{ status = "disabled"; }}; / {{ {nodes} }};'),
               [LOAD_BOARD, LOAD_PANEL, sleep(1000), bound])

    taken = {found.node.name for found in panel.find(Tree.load(folder / "board.dtb"))
             if all(finding.effect != PROBE_FAILS for finding in cli.judge(found))}
    assert set(run.steps(bound)[0].output) == taken
    assert count / 4 < len(taken) < count * 3 / 4


def floors(figures):
    """In ns: from VDD to light, from dark to VDD off, and from there to VDD on."""
    def least(name):
        return figures.get(name, [0])[0] * US

    def slowest(name):
        return figures.get(name, [0])[-1] * US

    period = 10**9 // figures["pwm-hz"][0] if "pwm-hz" in figures else 0
    up = slowest("vled-rise-us") + least("vled-to-pwm-us") + least("pwm-to-backlight-us") + period
    down = least("backlight-to-pwm-off-us") + least("pwm-to-vled-off-us") + 2 * period
    return (slowest("vdd-rise-us") + least("vdd-to-video-us")
            + max(least("video-to-backlight-us"), up),
            max(least("backlight-to-video-off-us"), down) + least("video-to-vdd-off-us"),
            slowest("vdd-fall-us") + least("vdd-off-time-us"))


def assert_kept_at_its_floor(machine, folder, number):
    figures = random_figures(random.Random(f"{SEED} {number}"))
    dts = f"&panel {{ {body(figures)} }};"
    if "pwm-hz" in figures:
        dts += f"&panel {{ pwms = <&pwm 0 {10**9 // figures['pwm-hz'][0]} 0>; }};"
    board = described.fit(Board(light="" if "pwm-hz" in figures else "gpio"), dts, machine.includes)
    lit = [sleep(1300), LIT]
    run = machine.run(board, [*bring_up(), "on", *lit, brightness(1), sleep(100), "off",
                              "on", *lit, "off"], folder)

    assert_legal(run, shows=EVERY_RULE)
    on, light, dark, off = (run.edges(*edge) for edge in (("VDD", 1), ("LED_EN", 1), ("LED_EN", 0),
                                                          ("VDD", 0)))
    up, down, rest = floors(figures)
    assert light[1] - on[1] <= up + MS and off[1] - dark[1] <= down + MS, figures
    # The client may take longer to ask than the panel to rest.
    assert on[1] <= max(off[0] + rest, run.steps("on")[1].start) + MS, figures
    assert logged(run) == []


def test_a_random_description_is_kept_at_its_floor(debug, folder):
    assert_kept_at_its_floor(debug, folder, 0)


@cases([], number=range(30))
def test_more_random_descriptions_are_kept_at_their_floor(obtain, folder, number):
    """On Debian's kernel, as KASAN's own work in the LED steps can take the whole millisecond."""
    assert_kept_at_its_floor(obtain(presets.on_kernel, obtain(presets.kernel_for)), folder, number)


@cases(["eight-sn65dsi84"], panel=PANELS, bridge=["sn65dsi84", "sn65dsi83"])
def test_an_sn65dsi8x_sends_what_the_node_says(debug, play, check_board, folder, panel, bridge):
    board = described.fit(Board(bridge=bridge), panel, debug.includes)
    run = play(board, demo.script("panel-auo-lvds"))

    assert_lit_twice(run)
    model = board.model
    assert tuple(map(int, run.recording.of_kind("scanout")[0].values[4:6])) == (
        BITS_AND_FORMAT[model.mapping])
    is_unfit = bridge == "sn65dsi83" and model.channels == 2
    assert sent_by_sn65dsi8x(run) == (1 if is_unfit else model.channels, model.mapping)
    assert check_board(folder / "board.dtb")[0] == is_unfit


@cases([], panel=PANELS, host=list(dsi.HOSTS), bridge=list(dsi.BRIDGES))
def test_behind_a_real_dsi_host(dsi_machine, folder, panel, host, bridge):
    machine = dsi_machine(host, bridge)
    board = described.fit(dsi.board("b173hw01", host, bridge, 400), panel, machine.includes)
    lit = [sleep(400), LIT]
    run = machine.run(board, [*BRING_UP, "on", *lit, "off", "on", *lit, SUSPEND, *lit, "reboot"],
                      folder)

    assert_legal(run)
    assert_left_rested(run)


@cases(["eight-imx8mp"], panel=PANELS, name=["imx8mp", "imx6"])
def test_an_ldb_sends_what_the_node_says(obtain, folder, panel, name):
    if kernel.is_chosen() and not soc.runs_on(name, obtain(kernel.chosen_source)):
        pytest.skip(f"this kernel lacks what the model of {name} needs")
    machine = obtain(soc.machine, name, "debug")
    model = described.model_in(Board(), panel, machine.includes)
    board = described.fit(soc.board(name, machine, model), panel, machine.includes)
    if model.has_leds:
        board = replace(board, dts=board.dts + "&panel { pwms = <&pwm 0 1000000 0>; };")
    run = machine.run(board, demo.script("panel-auo-lvds"), folder)

    assert_lit_twice(run)
    expected = sum(LDB_CHANNEL[:model.channels]) + LDB_SPLIT * (model.channels == 2)
    mask = sum((*LDB_CHANNEL, LDB_SPLIT, *LDB_24_BIT))
    if model.mapping == "vesa-24":
        expected += sum(LDB_24_BIT[:model.channels])
        mask += sum(LDB_JEIDA)
    assert [int(event.values[0]) & mask for event in run.recording.of_kind("ldb")] == [expected] * 2


@pytest.mark.long
@pytest.mark.xdist_group("demo")
@pytest.mark.parametrize("name", SHIPPED)
def test_make_demo_takes_a_panels_file(name):
    status, output = make("demo", f"PANEL=dts/panels/{name}.dtsi")
    assert status == 0 and f"{name.upper()} behind" in output and "all legal" in output, output


@pytest.mark.long
@pytest.mark.xdist_group("demo")
def test_make_demo_says_what_is_wrong_with_a_panels_file(tmp_path):
    for text, option, message in [
            (ONE_CHANNEL.replace("<0 50000>", "<45000 50000>"), "", "vdd-to-video-us leaves no"),
            (ONE_CHANNEL.replace("-sequenced", ""), "", 'lacks compatible = "panel-lvds-seq'),
            (ONE_CHANNEL.replace("<256>;", "<256>"), "", "mine.dtsi:1"),
            (TWO_CHANNELS, "BRIDGE=sn65dsi83", "has one channel, and a N156HGE-LG1 has two")]:
        (tmp_path / "mine.dtsi").write_text(text)
        status, output = make("demo", f"PANEL={tmp_path}/mine.dtsi", *option.split())
        assert status and message in output and "Traceback" not in output, output
    assert "PANEL=absent.dtsi: No such file" in make("demo", "PANEL=absent.dtsi")[1]
