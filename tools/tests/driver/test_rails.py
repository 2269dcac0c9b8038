# SPDX-License-Identifier: GPL-2.0-only
"""A rail is what its whole chain of vin-supply makes it: for VDD, VLED and the EEPROM."""

from scenario import (DARK, FAST_CPU, LED, LIT, LOAD_SWITCH, ON, SETTLE, STATUS,
                      assert_left_rested, assert_legal, boot_on, cases, datasheet_edid, logged,
                      status_lines, took, with_eeprom)

from checkers.datasheet import Ramps
from checkers.signals import MS
from rig.boot.board import WIRES, Board
from rig.boot.machine import AWAIT_CARD, BRING_UP, sleep

SPLASH = ("VDD", "STREAM", "TX", "PWM", "LED_EN")
CYCLES = [*ON, "off", DARK, *ON, "off"]


def behind(rail, supply, more=""):
    """The panel gets that rail through another regulator, which has no switch unless given one."""
    return f"""/ {{ last: last {{ compatible = "regulator-fixed"; regulator-name = "last";
                                 vin-supply = <&{rail}>; {more} }}; }};
               &panel {{ {supply} = <&last>; }};"""


# A regulator that reads as on, and is left so, whatever feeds it.
ON_A_PMIC = '&last { compatible = "vboard,rail"; vboard,wire = <WIRE_SWITCH>; };'


@cases(["switch"], last={"converter": "", "switch": ON_A_PMIC})
def test_vled_is_not_raised_for_pins_that_were_left_high(play, last):
    board = Board(LED, "direct", high_at_boot=(*SPLASH, "SWITCH"),
                  dts=boot_on("VDD") + behind("vled", "backlight-supply") + last)
    run = play(board, [*BRING_UP, DARK, STATUS, SETTLE, *CYCLES])

    assert run.edges("VLED", 1)[0] > run.steps("on")[0].start
    assert status_lines(run, "VLED") == ["off"]
    assert_legal(run, start=run.steps(AWAIT_CARD)[0].end)


def test_a_splash_on_such_a_vled_stays(play):
    board = Board(LED, "direct", high_at_boot=(*SPLASH, "VLED"),
                  dts=boot_on("VDD", "VLED") + behind("vled", "backlight-supply"))
    run = play(board, [*BRING_UP, sleep(35_000), LIT, *CYCLES])

    assert_legal(run)
    assert run.edges("VLED", 0)[0] > run.steps("on")[0].start


@cases(["lvds-codec"], bridge=["lvds-codec", "sn65dsi84"])
def test_vdd_from_a_converter_keeps_its_off_time(play, bridge):
    run = play(Board(LED, bridge, dts=behind("vdd", "power-supply")), [*BRING_UP, *CYCLES])

    assert assert_legal(run).rules["VDD off time"].times_checked
    assert_left_rested(run)
    assert logged(run) == []


def test_a_converter_gets_the_time_that_it_declares(play):
    """The regulator core does not wait for one that has no switch."""
    board = Board(LED, dts=behind("vdd", "power-supply", "startup-delay-us = <30000>;"))
    run = play(board, [*BRING_UP, *CYCLES])

    assert_legal(run, ramps=Ramps(rise=30))
    assert 30 * MS <= run.edges("VIDEO", 1)[0] - run.edges("VDD", 1)[0] < 32 * MS


def with_edid(dts, **fields):
    return Board(LED, compatible="auo,b17-lvds", dts=with_eeprom(datasheet_edid(LED), False) + dts,
                 **fields)


def test_an_eeprom_ahead_of_the_load_switch_leaves_vdd_off(play):
    board = with_edid("&vdd { regulator-always-on; }; &panel { edid-supply = <&vdd>; };"
                      + LOAD_SWITCH, vdd_wires=("VDD", "SWITCH"))
    run = play(board, [sleep(600), *BRING_UP, *CYCLES])

    first = run.steps("on")[0]
    assert run.edges("VDD", 1)[0] > first.start and took(run, first) < 200 * MS
    assert_legal(run)


ON_VDD = {"itself": "&panel { edid-supply = <&vdd>; };",
          "converter": behind("vdd", "edid-supply"),
          "its-pin": "&panel { edid-supply = <&edid_vcc>; };"
                     "&edid_vcc { gpio = <&gpio WIRE_VDD GPIO_ACTIVE_HIGH>; };",
          "switch": "&panel { edid-supply = <&edid_vcc>; }; &edid_vcc { vin-supply = <&vdd>; };"
                    "&i2c { vboard,edid-wire = <WIRE_EDID>; };"}


@cases(["switch"], supply=ON_VDD)
def test_an_edid_supply_that_raises_vdd_keeps_its_limits(play, supply):
    run = play(with_edid(supply, cpu_speed=FAST_CPU), [*BRING_UP, *CYCLES])

    assert assert_legal(run).rules["VDD off time"].times_checked >= 2
    assert run.edges("VDD", 1)[0] >= 510 * MS
    assert logged(run) == ["panel-auo-lvds panel: EDID is of a B173HW02"]
    last = dict(event.values for event in run.recording.of_kind("wire"))
    assert last.get(str(WIRES["EDID"]), "0") == "0"
