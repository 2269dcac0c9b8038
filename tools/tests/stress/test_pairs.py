# SPDX-License-Identifier: GPL-2.0-only
"""Every pair of a board's choices, each through the whole life of a product.

A new option joins by being added to CHOICES, and a supplier's new habit by being added to HABITS.
"""

import math
from dataclasses import dataclass, field, replace

import pairs
import pytest
from scenario import (DARK, ERROR, FREEZE, LIT, LOAD_SWITCH, NO_POWERDOWN, ON, ON_AND_OFF,
                      OTHER_CONSUMER, SEED, SETTLE, STATUS, UNLOAD_PANEL, VDD_ON_A_PMIC,
                      WAKE_AT_ONCE, WARNING, assert_left_rested, assert_legal, bind, boot_on,
                      busy_neighbour, datasheet_edid, logged, other_consumer, took, unbind,
                      with_eeprom)

from checkers.signals import MS
from rig.boot import dsi
from rig.boot.board import HABITS, Board
from rig.boot.machine import (AWAIT_CARD, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL, UNLOAD_DISPLAY,
                              brightness, sleep)

QUICK_BOARDS = 1
LONGEST_CALL = 1500 * MS


@dataclass(frozen=True)
class Option:
    board: dict = field(default_factory=dict)  # fields of the Board
    dts: str = ""
    parameter: str = ""  # of the module
    script: tuple = ()  # played once the panel is up


def light(panel, name):
    return Option({"panel": panel, "light": name})


CHOICES = [
    {"fixed": Option(),
     "slow-rise": Option(dts="&vdd { startup-delay-us = <8000>; };"),
     "pmic": Option(dts=VDD_ON_A_PMIC + "&vdd { vboard,read-us = <400>; };")},
    {"no-switch": Option(),
     "load-switch": Option({"vdd_wires": ("VDD", "SWITCH")}, LOAD_SWITCH)},
    {"inverter": light("b170uw01", "inverter"),
     "gpio": light("b170pw03", "gpio"),
     "own": light("b173hw02", "own"),
     "pwm-alone": light("b173hw01", "pwm-alone"),
     "enable-alone": light("b173hw02", "enable-alone"),
     "external": light("b173hw01", "external"),
     "external-pwm": light("b173hw02", "external-pwm")},
    *({f"not-{habit}": Option(), habit: Option()} for habit in HABITS),
    {"alone": Option(),
     "steady-neighbour": Option(dts=OTHER_CONSUMER, script=(sleep(600), other_consumer(1))),
     "busy-neighbour": Option(dts=OTHER_CONSUMER, script=(busy_neighbour(),))},
    # These two depend on the others, so build() sees to them.
    dict.fromkeys(["cold", "splash"], Option()),
    dict.fromkeys(["no-eeprom", "eeprom-on-vdd", "eeprom-supply", "silent-eeprom"], Option()),
    {"waiting": Option(parameter="defer_backlight=0"), "deferred": Option()},
    {"ordinary": Option(parameter="realtime_modeset=0"), "realtime": Option()},
    {"direct": Option({"bridge": "direct"}),
     "lvds-codec": Option({"bridge": "lvds-codec"}),
     "strapped-encoder": Option({"high_at_boot": ("TX",)}, NO_POWERDOWN),
     "sn65dsi84": Option({"bridge": "sn65dsi84"}),
     "tc358775": Option({"bridge": "tc358775"}),
     "samsung-dsim": Option({"bridge": "sn65dsi84", "host": "samsung-dsim"}),
     "dw-mipi-dsi": Option({"bridge": "tc358775", "host": "dw-mipi-dsi"})},
    {"unbind-regulator-vdd": Option(), "unbind-pwm": Option()},
]
OPTIONS = {name: option for choice in CHOICES for name, option in choice.items()}
ON_PWM_BACKLIGHT = ("inverter", "external", "external-pwm")
CLASHES = set(map(frozenset, [
    # These have no PWM to lose.
    ("unbind-pwm", "gpio"), ("unbind-pwm", "enable-alone"),
    # No driver can hold the pin low on these: the PWM has to be disabled, or pwm-backlight does so.
    ("rests-high", "never-steady"), ("rests-high", "external"), ("rests-high", "external-pwm"),
    # pwm-backlight itself asks for zero duty, and does not cope with a refusal.
    *(("never-steady", name) for name in ON_PWM_BACKLIGHT),
]))
BOARDS = pairs.cover([list(choice) for choice in CHOICES], CLASHES, SEED)


def with_splash(board):
    rails = ("VDD", "VLED") if board.model.has_leds else ("VDD",)
    wires = {*rails, *board.vdd_wires, "STREAM", "TX", "PWM", "LED_EN"}
    unwired = "PWM" if board.light == "gpio" else board.tied
    return replace(board, high_at_boot=tuple(wires - {unwired}), dts=board.dts + boot_on(*rails))


def build(names, dsi_machine):
    """The board, and a machine with its drivers."""
    fields = {key: value for name in names for key, value in OPTIONS[name].board.items()}
    board = Board(**fields, habits=tuple(habit for habit in HABITS if habit in names))
    machine = dsi_machine(board.host, board.bridge if board.bridge in dsi.BRIDGES else "sn65dsi84")

    if board.bridge in dsi.BRIDGES:
        chain = dsi.board(board.panel, board.host, board.bridge, 400)
        board = replace(board, dts=chain.dts, controller=chain.controller)
    if "no-eeprom" not in names:
        edid = None if "silent-eeprom" in names else datasheet_edid(board.panel)
        board = replace(board, dts=board.dts + with_eeprom(edid, "eeprom-supply" in names))
    if "splash" in names:
        board = with_splash(board)
    board = replace(board, dts=board.dts + "".join(OPTIONS[name].dts for name in names))
    return board, machine


def life(names):
    load = " ".join([LOAD_PANEL, *(OPTIONS[name].parameter for name in names)])
    supplier, = (name.removeprefix("unbind-") for name in names if name.startswith("unbind-"))
    # Where a disabled PWM rests high, its pin is the board's business in suspend.
    suspend = [] if "rests-high" in names else [FREEZE, SETTLE]
    return [LOAD_BOARD, load, LOAD_DISPLAY, AWAIT_CARD, WAKE_AT_ONCE,
            *(line for name in names for line in OPTIONS[name].script),
            *ON, "off", DARK, *suspend, DARK, *ON, brightness(1), *suspend, LIT, STATUS,
            "close", UNLOAD_DISPLAY, DARK, UNLOAD_PANEL, load, LOAD_DISPLAY, AWAIT_CARD, *ON,
            "close", unbind(supplier), DARK, sleep(600), bind(supplier), UNLOAD_DISPLAY,
            LOAD_DISPLAY, AWAIT_CARD, *ON, "reboot"]


def ours_from(run, names):
    """The time from which the pins are the driver's doing."""
    if "splash" not in names:
        return run.steps(AWAIT_CARD)[0].end if "rests-high" in names else 0

    # A bridge's own probe cuts the video. Without VLED, a panel may show no sign of being on.
    cut = "direct" not in names
    unseen = {"reads-zero", "load-switch"} <= set(names) and not run.board.model.has_leds
    # pwm-backlight's own probe sets the pins, and it cannot stop a PWM that it does not see.
    on_pwm_backlight = bool(set(names) & set(ON_PWM_BACKLIGHT))
    if cut or unseen or (on_pwm_backlight and "no-get-state" in names):
        return run.steps("off")[0].end
    return run.steps(LOAD_BOARD)[0].end if on_pwm_backlight else 0


def test_every_pair_is_on_some_board():
    choices = [list(choice) for choice in CHOICES]
    assert len(OPTIONS) == sum(map(len, choices)), "an option's name is used twice"
    assert set().union(*map(pairs.pairs_in, BOARDS)) == pairs.every_pair(choices, CLASHES)
    assert all(len(names) == len(CHOICES) for names in BOARDS)
    fewest = math.prod(sorted(map(len, choices))[-2:])
    assert len(BOARDS) <= fewest + 7


@pytest.mark.parametrize("names", [
    pytest.param(names, id=str(number), marks=[] if number < QUICK_BOARDS else [pytest.mark.long])
    for number, names in enumerate(BOARDS)])
def test_a_generated_board(dsi_machine, folder, names):
    print(f"With SEED={SEED}, this board is: {' '.join(names)}")
    board, machine = build(names, dsi_machine)
    run = machine.run(board, life(names), folder)

    # Without a load switch, the neighbour decides when the panel has VDD.
    exposed = "no-switch" in names and "alone" not in names
    late = ["VDD on to video", "video off to VDD off"] if exposed else []
    if {"splash", "no-switch", "unbind-regulator-vdd"} <= set(names):
        late.append("VDD on to video")  # regulator-boot-on raises it again at the bind
    assert_legal(run, except_for=["VDD off time"] if exposed and "busy-neighbour" in names else [],
                 may_be_late=late, start=ours_from(run, names),
                 shows=["video to light", "light off to video off"] if exposed else ON_AND_OFF)
    if not exposed:
        assert_left_rested(run)

    assert [step for step in run.recording.steps if took(run, step) > LONGEST_CALL] == []
    expected = [text for option, text in (
        ("silent-eeprom", "; assuming a"), ("loses-first-transfer", "a later try worked"),
        ("busy-neighbour", "add enable-gpios")) if option in names]
    assert [message for message in logged(run, ERROR) + logged(run, WARNING)
            if not any(text in message for text in expected)] == []
