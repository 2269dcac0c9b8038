# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's own framebuffer console, alone and beside a client."""

import pytest
from scenario import (DARK, EVERY_RULE, LED, LIT, ON, SETTLE, STATUS, assert_left_rested,
                      assert_legal, bring_up, cases, logged, status_lines)

from rig.boot import console
from rig.boot.board import Board
from rig.boot.machine import BRING_UP, sleep

FRAMEBUFFER_IS_BLANKED = "off: the framebuffer is blanked, see consoleblank"
PAST_CONSOLEBLANK = sleep(4000)
# The backlight core follows a framebuffer from its first unblanking on.
WOKEN_CONSOLE = [*BRING_UP, console.BLANK, console.UNBLANK, SETTLE]


@cases(["own-0"], light=["own", "external"], defer=[0, 1])
def test_console_boots_blanks_hands_over_and_reboots(play, light, defer):
    run = play(console.on(Board(LED, light=light)), [
        *bring_up(defer), SETTLE, LIT, STATUS,
        console.BLANK, DARK, console.UNBLANK, SETTLE, LIT,
        *ON, "commit 0", DARK, "commit 1", SETTLE, LIT, "off", DARK,
        "close", SETTLE, LIT, "reboot"])

    assert_legal(run, shows=EVERY_RULE)
    assert_left_rested(run)
    assert status_lines(run, "mode is legal") == ["yes"]
    assert logged(run) == []
    # The client takes over the console's mode without a blink.
    assert len(run.edges("VDD", 1)) == len(run.edges("LED_EN", 1)) == 4


@pytest.mark.parametrize("light, says", [("external", FRAMEBUFFER_IS_BLANKED), ("own", "on")],
                         ids=["external", "own"])
def test_consoleblank_under_a_client_darkens_only_an_external_backlight(play, linux, light, says):
    if says != "on" and "fb_bl_notify_blank" in (linux / "include/linux/fb.h").read_text():
        pytest.skip("this kernel tells backlights of a blank only with CONFIG_FB_BACKLIGHT")
    run = play(console.on(Board(LED, light=light)), [
        *WOKEN_CONSOLE, *ON, PAST_CONSOLEBLANK, LIT if says == "on" else DARK, STATUS,
        console.UNBLANK, SETTLE, LIT, STATUS], cmdline="consoleblank=3")

    assert_legal(run)
    assert status_lines(run, "light") == [says, "on"]
    assert run.edges("VIDEO", 1)[-1] < run.steps("on")[0].start


@cases([], cure={"graphics-mode": ("consoleblank=3", "graphics 1"),
                 "no-consoleblank": ("consoleblank=0", "mark")})
def test_the_manuals_cures_for_consoleblank_keep_the_light_on(play, cure):
    cmdline, command = cure
    run = play(console.on(Board(LED, light="external")),
               [*WOKEN_CONSOLE, command, "on", PAST_CONSOLEBLANK, LIT], cmdline=cmdline)

    assert_legal(run)
    assert run.edges("LED_EN", 1)[-1] < run.steps(command)[0].start


@cases(["alone"], has_console={"alone": False, "console": True})
def test_a_client_that_closes_its_framebuffer_restarts_without_a_blink(play, linux, has_console):
    if "MODE_CLOSEFB" not in (linux / "include/uapi/drm/drm.h").read_text():
        pytest.skip("this kernel lacks DRM_IOCTL_MODE_CLOSEFB")
    board = console.on(Board(LED)) if has_console else Board(LED)
    run = play(board, [*BRING_UP, *ON, "closefb", "close", SETTLE, LIT, *ON, "close"])

    assert_legal(run)
    kept, plain = run.steps("close")
    assert len([time for time in run.edges("LED_EN", 1) if time < plain.start]) == 1
    assert plain.start < run.edges("LED_EN", 0)[0] < plain.end
