# SPDX-License-Identifier: GPL-2.0-only
"""Behind transmitters whose video does not keep to prepare and unprepare."""

from dataclasses import replace

import pytest
from checked_trees import FOLLOWER
from scenario import (DARK, FREEZE, LED, LIT, NO_POWERDOWN, ON, OTHER_CONSUMER, SETTLE, SUSPEND,
                      UNLOAD_PANEL, WAKE_AT_ONCE, WARNING, WITH_MAXIMA, assert_left_rested,
                      assert_legal, bind, boot_on, cases, levels_at, logged, unbind)

from checkers.datasheet import MODELS
from rig.boot import console, dsi
from rig.boot.board import Board, Controller
from rig.boot.machine import (AWAIT_CARD, BRING_UP, CLIENTS, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL,
                              MAY_FAIL, UNLOAD_DISPLAY, in_background, sleep)
from rig.kernels import stock

UP, DOWN = "VDD on to video", "video off to VDD off"
REST = sleep(600)
# The controller takes two frames to stop.
SLOW_STOP = "&display { vboard,stop-us = <33000>; };"


def in_an_soc(compatible, dts=""):
    transmitter = f'&{{/transmitter}} {{ compatible = "{compatible}"; }};'
    return Board(LED, dts=NO_POWERDOWN + transmitter + dts,
                 controller=Controller(modules=("vboard-transmitter", "vboard-display")))


def fed_from(supply, dts=""):
    return NO_POWERDOWN + f"&{{/transmitter}} {{ power-supply = <&{supply}>; }};" + dts


# The encoder's enable is strapped on.
ENCODER = Board(LED, high_at_boot=("TX",), dts=NO_POWERDOWN + SLOW_STOP)
STM32, RCAR = in_an_soc("st,stm32mp25-lvds"), in_an_soc("renesas,r8a774c0-lvds", SLOW_STOP)
TIS_DSS = Board(LED, "direct", high_at_boot=("TX",), dts=SLOW_STOP + """&display {
    compatible = "vboard,display", "ti,am625-dss";
    /delete-property/ vboard,transmitter-delay-us; };""")
# A TC358767 goes up to 100 MHz.
SLOW_CHIP = Board("b170pw03", "tc358767", host="samsung-dsim", controller=Controller(
    modules=("tc358767", "vboard-dsi-model", "samsung-dsim", "vboard-display")))
BOARDS = {"encoder": ENCODER, "stm32": STM32, "rcar": RCAR, "ti-dss": TIS_DSS,
          "slow-chip": SLOW_CHIP}
# Each way of switching off and on: both kinds of commit, with the mode kept and not, and in one go.
EVERY_WAY = [*ON, "off", DARK, *ON, "dpms 0", "dpms 1", SETTLE, LIT, "commit 0", "commit 1", SETTLE,
             LIT, "modeline", SETTLE, LIT]


@pytest.fixture
def play_on(debug, dsi_machine, folder):
    def play(board, script, **options):
        machine = dsi_machine(board.host, "sn65dsi84") if board.has_real_host else debug
        return machine.run(board, script, folder, **options)
    return play


def every_way(board):
    """The last is a change of mode, by one line more."""
    mode = board.model.modes[0]
    h = [mode.hactive, mode.hfront, mode.hsync, mode.hback]
    v = [mode.vactive, mode.vfront, mode.vsync, mode.vback + 1]
    figures = [mode.khz, *(sum(axis[:end + 1]) for axis in (h, v) for end in range(4))]
    return [f"modeline {' '.join(map(str, figures))}" if line == "modeline" else line
            for line in EVERY_WAY]


def assert_whole_life_is_legal(play, board):
    run = play(board, [*BRING_UP, *every_way(board), SUSPEND, SETTLE, LIT, "reboot"])

    judge = assert_legal(run)
    assert judge.rules[UP].times_checked == judge.rules[DOWN].times_checked == 6
    assert judge.rules[UP].highest < board.model.least_ms(UP) + 2
    assert judge.rules[DOWN].highest < 3
    asleep, = run.recording.of_kind("suspended")
    assert not any(levels_at(run, asleep.time).values())
    assert not levels_at(run, run.steps("off")[0].end)["VDD"], "a blank returns with VDD off"
    assert_left_rested(run)
    assert logged(run) == []


@cases(list(BOARDS), board=BOARDS)
def test_a_whole_life_is_legal(play_on, board):
    assert_whole_life_is_legal(play_on, board)


@cases([], model=[model for model in MODELS if model != LED])
def test_every_model_is_legal_behind_an_encoder_that_cannot_stop(play_on, model):
    assert_whole_life_is_legal(play_on, replace(ENCODER, panel=model))


@cases([], generation=["6.1", "newest"], board=BOARDS)
def test_a_whole_life_is_legal_on_other_kernels(obtain, folder, generation, board):
    built = obtain(stock.fetch, generation)
    if not dsi.runs_on(board.host, built.whole_source):
        pytest.skip(f"this kernel lacks {board.host}")
    machine = obtain(dsi.machine, board.host, "tc358767", "", generation)
    assert_whole_life_is_legal(lambda *arguments: machine.run(*arguments, folder), board)


@pytest.mark.parametrize("board, rule", [
    pytest.param(ENCODER, "no video without VDD", id="encoder"),
    pytest.param(STM32, "no video without VDD", id="stm32", marks=pytest.mark.long),
    pytest.param(RCAR, "no video without VDD", id="rcar", marks=pytest.mark.long),
    pytest.param(SLOW_CHIP, UP, id="slow-chip", marks=pytest.mark.long)])
def test_without_the_watchers_the_sequence_is_broken(play_on, board, rule):
    run = play_on(board, [LOAD_BOARD, f"{LOAD_PANEL} watchers=0", *BRING_UP[2:], "on", "off", "on"])
    assert rule in [rule.name for rule in run.judge().broken]


@cases([], board={"encoder": ENCODER, "slow-chip": SLOW_CHIP}, client=CLIENTS)
def test_busy_tasks_break_no_maximum(play_on, board, client):
    wake, blank = client
    cycle = [REST, "load 16", wake, SETTLE, blank, "load 0"]
    run = play_on(board, [*BRING_UP, "on", blank, *cycle * 3])

    assert assert_legal(run).rules[DOWN].highest < 3
    assert logged(run) == []


WIRINGS = {
    "powerdown": ("", False),
    "own-supply": (fed_from("edid_vcc"), False),
    "own-supply-through-a-converter": (fed_from("converter", """/ { converter: converter {
        compatible = "regulator-fixed"; regulator-name = "converter"; vin-supply = <&edid_vcc>;
        }; };"""), False),
    "timely-controller": (NO_POWERDOWN
                          + '&display { compatible = "vboard,display", "ti,omap3-dss"; };',
                          False),
    "no-supply": (NO_POWERDOWN + "&{/transmitter} { /delete-property/ power-supply; };", True),
    "on-vdd": (fed_from("vdd"), True),
    "on-vdds-pin": (fed_from("edid_vcc", "&edid_vcc { gpio = <&gpio WIRE_VDD 0>; };"), True),
    "shared-supply": (fed_from("edid_vcc", OTHER_CONSUMER.replace("&vdd", "&edid_vcc")), True),
}


@cases(["on-vdd"], wiring=WIRINGS)
def test_the_tap_joins_only_a_chain_that_needs_it(play, wiring):
    dts, is_needed = wiring
    run = play(Board(LED, dts=dts), [*BRING_UP, *ON])

    bridges, = run.recording.of_kind("bridges")
    assert bridges.values == ["3" if is_needed else "2"]


def test_a_follower_behind_a_slow_chip_has_vdd_from_prepare(play_on):
    run = play_on(replace(SLOW_CHIP, dts=FOLLOWER), [*BRING_UP, *ON])

    assert [rule.name for rule in assert_legal(run, may_be_late=[UP, DOWN]).broken][0] == UP
    assert "missed the 50 ms window" in logged(run, WARNING)[0]


def test_a_splash_is_kept_and_ends_in_order(play):
    board = replace(ENCODER, high_at_boot=("VDD", "STREAM", "TX", "VLED", "PWM", "LED_EN"),
                    dts=ENCODER.dts + boot_on("VDD", "VLED"))
    run = play(board, [*BRING_UP, REST, LIT, *ON, "off", *ON])

    assert_legal(run)
    assert run.edges("VDD", 0)[0] > run.steps("off")[0].start


@pytest.mark.long
def test_a_modeset_during_reboot_is_held_back_before_the_crtc(play):
    board = replace(ENCODER, dts=ENCODER.dts + "&gpio { vboard,shutdown-ms = <1000>; };")
    client = in_background("cpu 1", sleep(100), "on", repeat=True)
    run = play(board, [*BRING_UP, *ON, "cpu 0", client, "reboot"], cpus=2)

    assert_legal(run)
    assert_left_rested(run)


@cases(["encoder"], board={"encoder": ENCODER, "stm32": STM32, "rcar": RCAR})
def test_the_tap_goes_with_either_end(play_on, board):
    refused = MAY_FAIL + UNLOAD_PANEL + " "
    run = play_on(board, [
        *BRING_UP, *ON, refused,
        # It joins the next DRM device too.
        "close", UNLOAD_DISPLAY, LOAD_DISPLAY, AWAIT_CARD, *ON,
        # An open DRM device outlives its controller.
        unbind("display"), DARK, refused, "close", UNLOAD_DISPLAY, UNLOAD_PANEL, *BRING_UP[1:], *ON,
        "close", unbind("regulator-vdd"), DARK, bind("regulator-vdd"), UNLOAD_DISPLAY,
        LOAD_DISPLAY, AWAIT_CARD, *ON, "close", UNLOAD_DISPLAY, UNLOAD_PANEL], scan=True)

    assert assert_legal(run).rules[UP].times_checked == 4
    assert all(step.status for step in run.steps(refused))


@cases([], board={"encoder": ENCODER, "stm32": STM32, "rcar": RCAR}, seconds=[4, 40])
def test_reloading_races_with_clients_on_two_cpus(play_on, board, seconds):
    """The last close, which ends the DRM device, comes at any moment of an rmmod."""
    client = ["probe", "on", sleep(250), "commit 0", "commit 1", "close", sleep(700)]
    again = f"sh . /unload-display; for i in 1 2 3 4 5; do {UNLOAD_PANEL[3:]} && break; done; " \
            f"{LOAD_PANEL[3:]}; . /load-display"
    run = play_on(console.on(board), [
        *BRING_UP, WAKE_AT_ONCE, in_background(*client, repeat=True),
        in_background(sleep(1300), again, repeat=True),
        in_background(sleep(3100), FREEZE, repeat=True), sleep(seconds * 1000), "join",
        MAY_FAIL + UNLOAD_DISPLAY, MAY_FAIL + UNLOAD_PANEL, *BRING_UP[1:], "on", SETTLE, SETTLE,
        LIT], cpus=2, real_clock=True, timeout=900)

    assert_legal(run, may_be_late=WITH_MAXIMA)
    assert_left_rested(run)
    assert 0 in run.statuses("on") and 0 in run.statuses("sh . /unload-display")
