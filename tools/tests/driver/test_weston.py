# SPDX-License-Identifier: GPL-2.0-only
"""A product as its maker would run it: Debian's own kernel, systemd and weston."""

import functools
from dataclasses import replace

import pytest
from scenario import (DARK, EVERY_RULE, LED, LIT, SETTLE, WITH_MAXIMA, assert_left_rested,
                      assert_legal, logged)

from checkers.signals import MS
from rig.boot import console, dsi, weston
from rig.boot.board import STAND_IN_HOST, Board
from rig.boot.machine import (AWAIT_CARD, BRING_UP, LEVEL, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL,
                              SYSTEMCTL_REBOOT, brightness)
from rig.kernels import kernel

pytestmark = pytest.mark.long

BOOT = [*BRING_UP, *weston.PLUG_IN_KEYBOARD]
WITH_CONSOLE = console.on(Board(LED))
WITHOUT_CONSOLE = replace(WITH_CONSOLE, console=False)
BACKLIGHT_SERVICE = "systemd-backlight@backlight:panel"
# The name does not depend on the backlight's type, so what earlier releases saved is found.
SAVED_LEVEL = "/var/lib/systemd/backlight/platform-panel:backlight:panel"


def machine():
    return weston.on(dsi.machine(STAND_IN_HOST, "sn65dsi84"))


@pytest.fixture
def product(obtain, folder):
    if kernel.is_chosen():
        pytest.skip("systemd runs on Debian's own kernel only")
    return functools.partial(obtain(machine).run, folder=folder, timeout=900)


def levels(run):
    return [int(step.output[0]) for step in run.steps(LEVEL)]


def edges_since(run, command, signal, level):
    return [time for time in run.edges(signal, level) if time > run.steps(command)[0].start]


def test_weston_idles_off_wakes_on_a_key_and_has_brightness_keys(product):
    run = product(WITH_CONSOLE, [
        *BOOT, *weston.start(idle_s=3), LIT, LEVEL, weston.DIMMER, weston.DIMMER, SETTLE, LEVEL,
        weston.BRIGHTER, SETTLE, LEVEL, weston.AWAIT_IDLE, DARK, weston.SPACE, weston.SETTLE, LIT,
        LEVEL, SYSTEMCTL_REBOOT])

    assert_legal(run, shows=EVERY_RULE)
    assert_left_rested(run)
    assert levels(run) == [200, 150, 175, 175]
    assert logged(run) == []
    # weston took over from the console without a blink, and handed back to it in the reboot.
    assert len(run.edges("VDD", 1)) == 3
    assert len(edges_since(run, SYSTEMCTL_REBOOT, "LED_EN", 1)) == 1


def test_westons_keys_pass_over_a_pwm_backlight_and_brightnessctl_does_not(product):
    run = product(console.on(Board(LED, light="external")), [
        *BOOT, *weston.start(), LEVEL, weston.DIMMER, SETTLE, LEVEL, "sh brightnessctl set 90",
        LEVEL, "sh systemctl is-active systemd-backlight@backlight:backlight"])

    assert_legal(run)
    assert levels(run) == [200, 200, 90]


def test_systemd_restores_a_level_that_was_saved_before(product):
    run = product(WITH_CONSOLE, [
        f"sh mkdir -p $(dirname {SAVED_LEVEL}); echo 77 > {SAVED_LEVEL}", *BOOT, SETTLE, LIT, LEVEL,
        "sh brightnessctl set 120", f"sh systemctl stop {BACKLIGHT_SERVICE}", brightness(30),
        f"sh systemctl start {BACKLIGHT_SERVICE}", LEVEL, LIT])

    assert_legal(run)
    assert levels(run) == [77, 120]


def test_only_a_restart_of_weston_itself_cycles_the_panel(product):
    application = "sh XDG_RUNTIME_DIR=/run/weston WAYLAND_DISPLAY=wayland-1 weston-simple-shm"
    shown_and_ended = f"{application} & sleep 0.5; kill $!"
    restart = "sh systemctl restart weston"
    run = product(WITHOUT_CONSOLE, [*BOOT, *weston.start(), shown_and_ended, SETTLE, LIT, restart,
                                    weston.SETTLE, LIT, SYSTEMCTL_REBOOT])

    assert_legal(run)
    assert_left_rested(run)
    went_dark = edges_since(run, shown_and_ended, "LED_EN", 0)[0]
    came_back, = edges_since(run, restart, "LED_EN", 1)  # and not in the reboot, with no console
    assert run.steps(restart)[0].start < went_dark
    assert 900 * MS < came_back - went_dark < 1000 * MS


def under_load(product, parameters=""):
    """With autogroups, the scheduler would weigh a service's eight tasks as one."""
    cycle = [weston.AWAIT_IDLE, DARK, weston.SPACE, weston.SETTLE, LIT]
    return product(console.on(dsi.board(LED, STAND_IN_HOST, "sn65dsi84", 100)), [
        LOAD_BOARD, f"{LOAD_PANEL} {parameters}", LOAD_DISPLAY, AWAIT_CARD,
        *weston.PLUG_IN_KEYBOARD, *weston.start(idle_s=2), "load 8", *cycle * 3, SYSTEMCTL_REBOOT],
        cmdline="noautogroup")


def test_busy_tasks_make_westons_video_late_with_the_defaults_undone(product):
    run = under_load(product, "realtime_modeset=0 watchers=0")

    assert [rule.name for rule in run.judge().broken] == ["VDD on to video"]


def test_the_defaults_keep_every_rule_under_weston_and_that_load(product):
    run = under_load(product)

    assert_legal(run, shows=WITH_MAXIMA)
    assert logged(run) == []
