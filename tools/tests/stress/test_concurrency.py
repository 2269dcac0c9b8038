# SPDX-License-Identifier: GPL-2.0-only
"""Several processes at once, on two CPUs that really run at the same time.

The clock is the host's, so any step may come late: the order and the minima are judged. The seed
fixes what each process does, but not how they interleave.
"""

import random

from scenario import (CCFL, DEFER, ERROR, FREEZE, LED, LIT, SEED, SETTLE, STATUS,
                      UNLOAD_PANEL, WAKE_AT_ONCE, WITH_MAXIMA, assert_left_rested, assert_legal,
                      backlight_writes, bl_power, bring_up, cases, load_panel, logged)

from rig.boot import console
from rig.boot.board import Board
from rig.boot.machine import MAY_FAIL, UNLOAD_DISPLAY, brightness, in_background, sleep

READ_STATUS = f"{STATUS} > /dev/null 2>&1"
LIGHTS = {"own": (LED, 255), "external": (LED, 255), "gpio": (CCFL, 1)}


def pause(rng, most_ms):
    return sleep(rng.choice([0, rng.uniform(0, 5), rng.uniform(0, most_ms)]))


def client(rng):
    """It closes the device now and then, which lets the reload through."""
    for _ in range(2):
        yield f"on {rng.randrange(3)}"
        for command in rng.choices(["on 1", "off", "dpms 0", "dpms 1", "probe"], k=3):
            yield from (pause(rng, 400), command)
        yield from ("close", sleep(rng.uniform(300, 900)))


def blanking(rng):
    for _ in range(200):
        yield from (rng.choice([console.UNBLANK, console.BLANK]), pause(rng, 20))


def crowd(rng, most, reload, spares_bl_power=False):
    writes = [line for line in backlight_writes(rng, most, 200)
              if not (spares_bl_power and "bl_power" in line)]
    processes = [client(rng), writes, blanking(rng), [READ_STATUS, sleep(rng.uniform(50, 150))],
                 [sleep(rng.uniform(2000, 3000)), FREEZE], [sleep(rng.uniform(700, 1500)), reload]]
    return [in_background(*commands, repeat=True) for commands in processes]


@cases([], light=list(LIGHTS), defer=DEFER, seconds=[4, 45])
def test_everything_at_once(play, light, defer, seconds):
    print(f"To repeat what each process did: SEED={SEED}")
    rng = random.Random(f"{SEED} {light} {defer} {seconds}")
    panel, most = LIGHTS[light]
    reload_controller = "sh . /unload-display; . /load-display"
    reload_both = (f"sh . /unload-display && {UNLOAD_PANEL[3:]}; {load_panel(defer)[3:]}; "
                   ". /load-display")
    run = play(console.on(Board(panel, light=light)), [
        *bring_up(defer), WAKE_AT_ONCE,
        *crowd(rng, most, reload_controller), sleep(seconds * 1000), "join",
        # While we are unloaded, nothing keeps bl_power from lighting another driver's backlight.
        bl_power(0 if light == "own" else 4),
        *crowd(rng, most, reload_both, light != "own"), sleep(seconds * 1000), "join",
        MAY_FAIL + UNLOAD_DISPLAY, MAY_FAIL + UNLOAD_PANEL, *bring_up(defer)[1:], brightness(most),
        "on", SETTLE, SETTLE, LIT], cpus=2, real_clock=True, timeout=900)

    # pwm-backlight keeps these two itself, with sleeps that count the host's uneven ticks.
    not_ours = ["PWM to light", "light off to PWM off"] if light == "external" else []
    assert_legal(run, except_for=not_ours, may_be_late=WITH_MAXIMA)
    assert_left_rested(run)
    assert logged(run, ERROR) == []
    for command in ("on", "write /sys/class/backlight", "write /sys/class/graphics", FREEZE):
        assert 0 in run.statuses(command), f"'{command}' never worked"


@cases([], seconds=[4, 45])
def test_the_gate_while_the_bridge_is_polled(play, seconds):
    """Its registers are read through the borrowed client at any moment, as an interrupt would."""
    print(f"To repeat what each process did: SEED={SEED}")
    rng = random.Random(f"{SEED} gate {seconds}")
    poll = "sh head -n 16 /sys/kernel/debug/regmap/*-002c/registers > /dev/null"
    run = play(console.on(Board(LED, "sn65dsi84")), [
        *bring_up(), WAKE_AT_ONCE, in_background(poll, repeat=True), *crowd(rng, 255, "probe"),
        sleep(seconds * 1000), "join", bl_power(0), brightness(255), "off", "on", SETTLE, SETTLE,
        LIT], cpus=2, real_clock=True, timeout=900)

    assert assert_legal(run, may_be_late=WITH_MAXIMA).rules["VDD on to video"].times_checked > 2
    assert_left_rested(run)
    assert logged(run, ERROR) == []
    assert 0 in run.statuses(poll)
