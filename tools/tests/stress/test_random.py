# SPDX-License-Identifier: GPL-2.0-only
"""A seeded random walk, with its gaps clustered around the deadlines."""

import os
import random

import pytest
from scenario import (DARK, DEFER, EVERY_RULE, FREEZE, KINDS, LED, LIT, SEED, WAKE_AT_ONCE,
                      assert_left_rested, assert_legal, bl_power, bring_up, cases, datasheet_edid,
                      with_eeprom)

from rig.boot.board import HABITS, Board
from rig.boot.machine import brightness, sleep

DEADLINES_MS = (0, 0, 0, 0.5, 10, 15, 20, 30, 50, 150, 180, 200, 215, 410, 510)


def walk(seed, steps, own_light, defer, suspends):
    """The script, with marks wherever a model of the user's wishes knows the light."""
    rng = random.Random(seed)
    script = [WAKE_AT_ONCE, "on"]
    mode_set = video = powered = True
    level = 200
    since_modeset = 0
    for _ in range(steps):
        action = rng.choices(["on", "off", "dpms", "level", "power", "probe", "suspend"],
                             [16, 8, 20, 32, 12, 8, 4 if suspends else 0])[0]
        if action == "dpms" and not mode_set:
            action = "on"
        if action in ("on", "dpms", "suspend"):
            since_modeset = 0
            # A modeset may or may not restart an external backlight, which resets its bl_power.
            if not own_light and not powered:
                script.append(bl_power(0))
                powered = True

        if action in ("on", "off"):
            mode_set = video = action == "on"
            script.append(f"on {rng.randrange(3)}" if video else "off")
        elif action == "dpms":
            video = rng.random() < 0.6
            script.append(f"dpms {video:d}")
        elif action == "level":
            level = rng.choice([0, 0, 1, 255, rng.randrange(256), rng.randrange(256)])
            script.append(brightness(level))
        elif action == "power":
            powered = rng.random() < 0.7
            script.append(bl_power(0 if powered else 4))
            if not powered and not own_light and defer and since_modeset < 205:
                powered = None  # unknown, as that reset may be still to come
        else:
            script.append(FREEZE if action == "suspend" else "probe")

        gap = max(rng.choice(DEADLINES_MS) + rng.choice([0, 0.1, 3]) * rng.uniform(-1, 1), 0)
        if gap > 0:
            script.append(sleep(gap))
        since_modeset += gap
        if not (video and level) or powered is False:
            script.append(DARK)
        elif powered and gap > 400:
            script.append(LIT)
    return script


def take_walk(play, panel, defer, steps):
    seed = f"{SEED} {panel} {defer}"
    rng = random.Random(seed)
    habits = tuple(habit for habit in HABITS if rng.random() < 0.5)
    if "never-steady" in habits:
        # No driver can hold the pin of such a PWM low, if it also rests high.
        habits = tuple(habit for habit in habits if habit != "rests-high")
    print(f"To repeat this walk: SEED={SEED}. The board's habits: {', '.join(habits)}")
    board = Board(panel, "sn65dsi84" if defer == KINDS.index(panel) else "lvds-codec",
                  habits=habits, dts=with_eeprom(datasheet_edid(panel), own_supply=True))
    # Where a disabled PWM rests high, its pin is the board's business: before us, and in suspend.
    rests_high = panel == LED and "rests-high" in habits
    run = play(board, [*bring_up(defer), *walk(seed, steps, panel == LED, defer, not rests_high)],
               timeout=240 + steps / 10)

    assert_legal(run, start=run.steps("on")[0].start if rests_high else 0, shows=EVERY_RULE)
    assert_left_rested(run)


@cases([f"{LED}-deferred"], panel=KINDS, defer=DEFER)
def test_random_walk(play, panel, defer):
    take_walk(play, panel, defer, 750)


@pytest.mark.soak
@cases([], panel=KINDS, defer=DEFER)
def test_soak(play, panel, defer):
    take_walk(play, panel, defer, -(-int(os.environ.get("STEPS") or 100_000) // 4))
