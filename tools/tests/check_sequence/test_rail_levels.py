# SPDX-License-Identifier: GPL-2.0-only
"""tools/check-sequence on the voltage of a rail that was probed itself."""

import math
import random
import re

import layouts
import pytest
from captures import cycles
from layouts import mapping, sample

FOUR = ("VDD", "VIDEO", "VLED", "LED_EN")
# The light is on from 231 to 531 ms, and VLED until 571 ms.
LIT = cycles(1, lit=300_000)


@pytest.fixture
def scope(check):
    def run(change, signal="VDD", edges=LIT, step=500, **how):
        """The change gives a channel's new value, from the time in ms and its old value."""
        data = sample(edges, FOUR, step, rails=["VDD", "VLED"], **how)
        channel = data.channels[FOUR.index(signal)]
        channel[:] = [change(1000 * time, value) for time, value in zip(data.times, channel)]
        text, names = layouts.rohde_schwarz(data)
        return check(text, *mapping(FOUR, names), panel="b173hw01")
    return run


def moved(by, start, end):
    return lambda time, value: value + by * (start <= round(time, 3) < end)


@pytest.mark.parametrize("signal, by, volts", [
    ("VDD", 1.2, "4.50"), ("VDD", -0.5, "2.80"), ("VDD", 0.45, "3.75"), ("VDD", 5, "8.30"),
    ("VLED", 10, "22.00"), ("VLED", 13, "25.00")])
@pytest.mark.parametrize("length", [0.5, 100, 220])
def test_a_rail_that_leaves_its_range(scope, signal, by, volts, length):
    result = scope(moved(by, 300, 300 + length), signal, noise=0.002)
    assert result.broken == [f"{signal} level"]
    assert f"at 0.300000 s: {signal} level: {volts} V for {length:.3f} ms" in result.out


@pytest.mark.parametrize("signal, by, end, volts", [
    ("VLED", -6.5, 400, r"5\.[45]"), ("VDD", -1.5, 400, r"1\.8"), ("VDD", -0.5, 762, r"2\.[78]")])
def test_a_sag_that_passes_for_a_fall_is_named_too(scope, signal, by, end, volts):
    result = scope(moved(by, 300, end), signal)
    assert re.search(rf"at 0.300000 s: {signal} level: {volts}\d V", result.out), result.out


def test_a_sag_until_the_switch_opens(scope):
    assert scope(moved(-0.25, 600, 761), volts=3.1, noise=0.01).broken == ["VDD level"]


def test_a_sag_in_heavy_noise_shows_by_its_length(scope):
    assert scope(moved(-0.5, 300, 400), noise=0.15).broken == ["VDD level"]


def test_vdd_that_comes_part_of_the_way_up_is_not_resting(scope):
    result = scope(moved(2, 800, 900), edges=cycles(2))
    assert "at 0.800000 s: VDD level: 2.00 V for 100.000 ms" in result.out


def test_a_change_within_the_range_is_legal(scope):
    assert scope(moved(0.28, 300, 400)).status == scope(moved(-0.28, 300, 400)).status == 0


def test_the_captures_own_noise_is_no_breach(scope):
    rng = random.Random(2)
    for _ in range(24):
        sigma, hum, bit = (rng.choice(each) for each in ([0, 0.02, 0.04], [0, 0.03], [1e-3, 0.04]))
        how = {"volts": rng.choice([3.0, 3.3, 3.6]), "ramp": rng.choice([600, 9000]),
               "fall": rng.choice([1000, 9000]), "curved": rng.random() < 0.5}

        def noisy(time, value):
            return bit * round((value + rng.gauss(0, sigma) + hum * math.sin(time / 3)) / bit)

        result = scope(noisy, noise=0, before=20_000, **how)
        assert result.status == 0, (sigma, hum, bit, how, result.out)


def test_a_rise_that_creeps_to_its_level_is_no_sag(scope):
    def charged(time, value):
        return max(3.05 * (1 - math.exp(-(time + 8) / 4)), 0) if time < 200 else value

    assert scope(charged, volts=3.05, noise=0, step=100, before=30_000).status == 0


@pytest.mark.parametrize("signal", ["VDD", "LED_EN"])
def test_a_forgotten_probe_factor_is_named(scope, signal):
    result = scope(lambda time, value: value / 10, signal)
    assert result.status == 2 and f"{signal} swings by only 0.33 V" in result.err
    assert "x10 probe" in result.err


def test_a_rail_that_is_ten_times_out_gets_a_hint(scope):
    result = scope(lambda time, value: value / 10, "VLED")
    assert result.broken == ["VLED level"] and "check the probe's factor" in result.out


def test_a_converters_last_bit_is_no_faint_signal(scope):
    rng = random.Random(3)
    assert scope(lambda time, value: rng.choice([0, 0.2]), "LED_EN").status == 0
