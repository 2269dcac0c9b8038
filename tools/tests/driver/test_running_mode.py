# SPDX-License-Identifier: GPL-2.0-only
"""Modes that the panel did not offer are lit, and reported."""

import pytest
from scenario import (COUNTS, LED, LIT, ON, SETTLE, STATUS, TIMING, TWO_OUTPUTS, UNLOAD_PANEL,
                      WARNING, assert_legal, counted, driver_messages, logged, status_lines)

from rig.boot import console
from rig.boot.board import Board
from rig.boot.machine import AWAIT_CARD, BRING_UP, LOAD_DISPLAY, LOAD_PANEL, UNLOAD_DISPLAY

XGA = "modeline 65000 1024 1048 1184 1344 768 771 777 806"
NONE = "none known"


def full_hd(khz):
    return f"modeline {khz} 1920 2008 2052 2200 1080 1084 1089 1125"


def test_a_mode_from_the_command_line_is_lit_and_reported_once(play):
    run = play(console.on(Board("b170pw04")),
               [*BRING_UP, SETTLE, LIT, STATUS, console.BLANK, STATUS, console.UNBLANK, SETTLE,
                LIT],
               cmdline="video=LVDS-1:1920x1080@60")

    assert_legal(run, except_for=[TIMING])
    reason = "hactive 1920 is above 1440, allowed 1440-1440"
    assert logged(run) == logged(run, WARNING) == [
        f"panel-auo-lvds panel: mode 1920x1080 at 172780 kHz is outside the datasheet: {reason}; "
        "a B170PW04 takes 1440x900; "
        "likely cause: video= on the kernel command line"]
    assert status_lines(run, "running mode") == [
        "1920x1080, 172780 kHz, htotal 2576, vtotal 1118, 60 Hz", NONE]
    assert status_lines(run, "mode is legal") == [f"no, {reason}"]
    assert status_lines(run, "light")[0] == "on"


def test_each_mode_of_a_programs_own_is_reported_once(play):
    """The video= is for another size, and so is not to blame. To DRM, clocks that are 1 kHz apart
    are one mode, so another comes between them."""
    run = play(Board(LED), [*BRING_UP, XGA, SETTLE, LIT, full_hd(170000), STATUS, XGA,
                            full_hd(170001), SETTLE, LIT, "dpms 0", "dpms 1", "on", STATUS, COUNTS],
               cmdline="video=LVDS-1:1280x720@60")

    assert_legal(run, except_for=[TIMING])
    size, clock = logged(run)
    assert "1024x768 at 65000 kHz" in size and "hactive 1024 is below 1920" in size
    assert "clock 170001 kHz is above 170000, allowed 100000-170000" in clock
    assert all(line.endswith("a program set a mode of its own") for line in (size, clock))
    assert status_lines(run, "mode is legal") == ["yes", "yes"]
    assert counted(run) == {"illegal_modes": 4}


def test_a_clock_that_the_transmitter_rewrites_is_reported(play):
    board = Board(LED, "direct", dts="&display { vboard,transmitter-khz = <74250>; };")
    run = play(board, [*BRING_UP, *ON, STATUS])

    assert_legal(run, except_for=[TIMING])
    message, = logged(run)
    assert "clock 74250 kHz is below 100000, allowed 100000-170000" in message
    assert message.endswith("the transmitter or the controller changed a legal mode")
    assert "74250 kHz" in status_lines(run, "running mode")[0]


def test_another_outputs_mode_is_not_taken_for_the_panels(play):
    run = play(TWO_OUTPUTS, [*BRING_UP, *ON, f"{XGA} 1", "dpms 0", "dpms 1", STATUS,
                             f"{full_hd(148500)} 1", XGA, STATUS])

    assert_legal(run, except_for=[TIMING])
    assert [line[:4] for line in status_lines(run, "running mode")] == ["1920", "1024"]
    assert len(logged(run)) == len(driver_messages(run.steps(XGA))) == 1


@pytest.mark.long
def test_the_mode_is_read_from_each_new_controller_and_nothing_leaks(play):
    again = [UNLOAD_DISPLAY, STATUS, LOAD_DISPLAY, AWAIT_CARD]
    run = play(Board(LED), [*BRING_UP, *ON, STATUS, "close", *again, XGA, STATUS, "close",
                            UNLOAD_DISPLAY, UNLOAD_PANEL, LOAD_PANEL, STATUS], scan=True)

    assert_legal(run, except_for=[TIMING])
    assert [line[:4] for line in status_lines(run, "running mode")] == [
        "1920", "none", "1024", "none"]
