# SPDX-License-Identifier: GPL-2.0-only
"""Identification, with an EEPROM that answers only while its rail is up."""

import os
from pathlib import Path

import pytest
from scenario import (ERROR, FAST_CPU, ON, ON_AND_OFF, STATUS, UNLOAD_PANEL, WARNING,
                      assert_left_rested, assert_legal, cases, datasheet_edid, driver_messages,
                      levels_at, logged, off_time, renamed, swap_in, with_eeprom)

from checkers.signals import MS
from rig.boot.board import Board
from rig.boot.machine import BRING_UP, LOAD_BOARD, LOAD_PANEL, MAY_FAIL
from rig.host import ROOT

ANY = "auo,b17-lvds"
DUMPS = Path(os.environ.get("EDID_DUMPS") or ROOT.parent / "shared/edid")
SHOW_EDID = "sh od -An -v -tx1 /sys/class/drm/card0-LVDS-1/edid"
USE = [*BRING_UP, "probe", SHOW_EDID, STATUS, *ON, "off", *ON]

COMPATIBLES = {"named": "", "any": ANY}

HW01, PW04, UW01 = map(datasheet_edid, ("b173hw01", "b170pw04", "b170uw01"))
HW02 = datasheet_edid("b173hw02")
USELESS = {
    "silent": (None, "EDID cannot be read: -ENXIO"),
    "corrupt": (HW01[:127] + b"\0", "EDID is corrupt: bad checksum"),
    "blank": (b"\xff" * 128, "EDID is blank: all 0xff"),
    "unknown": (renamed(HW01, b"HW01 V0", b"HAN01.0"), 'AUO 0x109d "B173HAN01.0 "'),
}


def modes(run):
    """(kHz, htotal, vtotal, preferred) of each."""
    rows = [list(map(int, line.split())) for line in run.steps("probe")[0].output]
    return [(row[0], row[4], row[8], row[9]) for row in rows]


@cases(["named-on-vdd", "any-edid-supply"], compatible=COMPATIBLES,
       own_supply={"edid-supply": True, "on-vdd": False})
def test_the_fitted_model_is_read_once(play, compatible, own_supply):
    run = play(Board("b170uw01", compatible=compatible, dts=with_eeprom(UW01, own_supply)), USE)

    assert_legal(run)
    assert bytes.fromhex("".join(run.steps(SHOW_EDID)[0].output)) == UW01
    assert sorted(modes(run)) == [(131000, 2100, 1246, 0), (148500, 2032, 1218, 0),
                                  (157000, 2080, 1223, 1), (157000, 2100, 1246, 0)]
    read, = run.recording.of_kind("ddc")
    assert levels_at(run, read.time)["VDD"] == (not own_supply)
    assert len(run.edges("VDD", 1)) == (2 if own_supply else 3)
    assert logged(run) == (["panel-auo-lvds panel: EDID is of a B170UW01"] if compatible else [])


def test_the_off_time_holds_before_the_read(play):
    run = play(Board("b173hw02", compatible=ANY, dts=with_eeprom(HW02, False), cpu_speed=FAST_CPU),
               USE)
    assert_legal(run)
    assert run.steps(LOAD_PANEL)[0].start < off_time(run) <= run.edges("VDD", 1)[0]


def test_another_model_that_suits_the_wiring_is_driven_as_itself(play):
    run = play(Board("b173hw02", compatible="auo,b173hw01", dts=with_eeprom(HW02, False)), USE)

    assert_legal(run)
    assert (116000, 2100, 1102, 0) in modes(run)
    assert len(logged(run)) == 1 and "a B173HW02, not a B173HW01" in logged(run, WARNING)[0]
    assert "identified by: EDID, against the device tree" in run.steps(STATUS)[0].output


def test_another_model_that_does_not_suit_the_wiring_is_refused(play):
    board = Board("b170pw04", light="own", compatible="auo,b173hw01", dts=with_eeprom(PW04, False))
    run = play(board, [LOAD_BOARD, LOAD_PANEL, MAY_FAIL + STATUS])

    # VDD came on for the read alone, and so no interval of the sequence was completed.
    (rose,), (fell,) = run.edges("VDD", 1), run.edges("VDD", 0)
    assert fell - rose < 50 * MS and not run.judge().broken
    assert_left_rested(run)
    assert run.steps(STATUS)[0].status
    error, = logged(run, ERROR)
    assert "B170PW04" in error and "B173HW01" in error


def test_a_panel_timing_beats_the_edid(play):
    run = play(Board("b173hw01", dts=with_eeprom(HW01, True) + """&panel { panel-timing {
        clock-frequency = <148500000>; hactive = <1920>; vactive = <1080>;
        hfront-porch = <89>; hsync-len = <43>; hback-porch = <148>;
        vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>; }; };"""), USE)

    assert run.steps("probe")[0].output == ["148500 1920 2008 2052 2200 1080 1084 1089 1125 1"]
    assert bytes.fromhex("".join(run.steps(SHOW_EDID)[0].output)) == HW01


@cases(["any"], compatible=COMPATIBLES)
def test_a_useless_edid(play, compatible):
    script = [LOAD_BOARD]
    for edid, _ in USELESS.values():
        script += [swap_in(edid), LOAD_PANEL, MAY_FAIL + STATUS, UNLOAD_PANEL]
    if not compatible:
        script += USE[1:]
    run = play(Board("b173hw01", compatible=compatible, dts=with_eeprom(None, False)), script)

    assert_legal(run, shows=["VDD off time"] if compatible else ON_AND_OFF)
    assert_left_rested(run)
    for (_, text), load, status in zip(USELESS.values(), run.steps(LOAD_PANEL), run.steps(STATUS)):
        assert driver_messages([load]) == driver_messages([load], ERROR if compatible else WARNING)
        message, = driver_messages([load])
        assert text in message
        assert bool(status.status) == bool(compatible)
        assert not levels_at(run, load.end)["VDD"]
        assert compatible or load.end - load.start < 400 * MS
    if not compatible:
        assert modes(run)[0] == (142400, 2100, 1130, 1)
        assert run.steps(SHOW_EDID)[0].output == []


def test_a_stuck_bus_does_not_keep_vdd_on(play):
    run = play(Board(dts=with_eeprom(HW01, False) + "&i2c { vboard,stall-ms = <1000>; };"), USE)

    assert_legal(run)
    assert "EDID cannot be read: -ETIMEDOUT" in logged(run, WARNING)[0]


@pytest.mark.long
@pytest.mark.skipif(not DUMPS.is_dir(), reason="no dumps of real units; see EDID_DUMPS")
def test_real_units(play):
    dumps = sorted(DUMPS.rglob("*.hex"))
    script = [LOAD_BOARD]
    for dump in dumps:
        script += [swap_in(bytes.fromhex(dump.read_text())), LOAD_PANEL, MAY_FAIL + STATUS,
                   UNLOAD_PANEL]
    run = play(Board("b170pw03", compatible=ANY, dts=with_eeprom(None, True)), script)

    assert dumps
    assert {dump.name: None if step.status else step.output[0]
            for dump, step in zip(dumps, run.steps(STATUS))} == {
        dump.name: None if dump.parent.name == "other" else f"model: {dump.name[:8].upper()}"
        for dump in dumps}
