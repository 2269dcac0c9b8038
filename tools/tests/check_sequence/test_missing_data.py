# SPDX-License-Identifier: GPL-2.0-only
"""tools/check-sequence knows where it has no data. Times are in microseconds."""

import io
import random
import re
import zipfile
from array import array

import layouts
import pytest
from captures import CODES, cycles, vcd
from layouts import ANALOG_LAYOUTS, LOGIC_LAYOUTS, mapping, sample

THREE = ("VDD", "VIDEO", "LED_EN")
STEP = 2000
# Nothing shows that a row is missing from these: they have no times, or a row for each change.
UNTIMED = (layouts.sigrok, layouts.labview)
BY_CHANGE = (layouts.saleae_2, layouts.saleae_1, layouts.saleae_dated, layouts.scanastudio,
             layouts.dsview)
LEGAL = cycles(1)
FLASH = sorted([*LEGAL, (80_000, "LED_EN", 1), (120_000, "LED_EN", 0)], key=lambda edge: edge[0])
# Each with the time around which it is wrong.
BREACHES = [(FLASH, 100_000), (cycles(1, T2=90_000), 50_000), (cycles(1, T5=120_000), 141_000),
            (cycles(1, T6=100_000), 330_000), (cycles(1, T3=90_000), 540_000),
            (cycles(2, T4=300_000), 660_000)]


@pytest.fixture
def judge(check):
    return lambda capture, *options: check(capture, *options, panel="b170pw04")


def sampled(edges, layout, signals=THREE, **how):
    is_logic = layout in LOGIC_LAYOUTS
    return sample(edges, signals, **{"step": STEP, "logic": is_logic,
                                     "rails": () if is_logic else ["VDD"], **how})


def part(data, keep, shift=0):
    """The samples for whose times that is true."""
    rows = [(time + shift / 1e6, *rest) for time, *rest in data.rows() if keep(round(time * 1e6))]
    times, *channels = zip(*rows)
    return data._replace(times=times, channels=channels)


def without_rows(data, layout, start, end):
    text, names = layout(data)
    lines = text.splitlines()
    rows = [at for at, line in enumerate(lines) if re.match(r'[\s"]*[-+]?\d', line)]
    lost = {at for at, time in zip(rows[-len(data.times):], data.times)
            if start <= time * 1e6 < end}
    return ("".join(line + "\n" for at, line in enumerate(lines) if at not in lost),
            *mapping(THREE, names))


def unknown(edges, signal, start, end):
    level = [level for time, name, level in edges if name == signal and time <= end][-1]
    kept = [edge for edge in edges if edge[1] != signal or not start <= edge[0] <= end]
    return sorted([*kept, (start, signal, "x"), (end, signal, level)], key=lambda edge: edge[0])


def session(data, is_analog, lost=lambda name: False, chunk=50):
    channels = ([(f"analog-1-{number}", array("f", values))
                 for number, values in enumerate(data.channels, 1)] if is_analog else
                [("logic-1", array("B", (sum(level << bit for bit, level in enumerate(row))
                                         for row in zip(*data.channels))))])
    names = "".join(f"{'analog' if is_analog else 'probe'}{number}={signal}\n trigger{number}=0\n"
                    for number, signal in enumerate(THREE, 1))
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as file:
        file.writestr("metadata", f"[device 1]\nsamplerate={1 / data.step:g} Hz\n{names}")
        for stem, values in channels:
            for number, start in enumerate(range(0, len(values), chunk), 1):
                if not lost(f"{stem}-{number}"):
                    file.writestr(f"{stem}-{number}", values[start:start + chunk].tobytes())
    return saved.getvalue()


def a_file_a_channel(edges, layout, damaged="", damage=None):
    files, names = [], []
    for number, signal in enumerate(THREE):
        data = sampled(edges, layout, [signal])
        text, (name,) = layout(damage(data) if signal == damaged else data)
        files.append(text)
        names.append(f"capture{number}:{name}")
    return files, *mapping(THREE, names)


@pytest.mark.parametrize("keep, span", [
    (lambda time: time < 60_000, "0.058000 to 0.548000"),
    (lambda time: time > 130_000, "-0.010000 to 0.132000"),
    (lambda time: time > -8000, "-0.010000 to -0.006000")], ids=["ends", "starts", "before-all"])
def test_a_file_that_covers_less_than_the_others_is_no_pass(judge, keep, span):
    result = judge(*a_file_a_channel(LEGAL, layouts.keysight, "LED_EN",
                                     lambda data: part(data, keep)))
    assert result.status == 2 and f"LED_EN is unknown from {span}" in result.err


def test_files_may_differ_by_a_sample(judge):
    assert judge(*a_file_a_channel(LEGAL, layouts.tektronix, "VIDEO",
                                   lambda data: part(data, lambda _: True, STEP // 2))).status == 0


@pytest.mark.parametrize("hole", [(300_000, 390_000), (40_000, 130_000)], ids=["far", "within"])
@pytest.mark.parametrize("layout", [layouts.tektronix, layouts.waveforms])
def test_a_hole_excuses_no_short_interval(judge, layout, hole):
    edges = cycles(1, T5=120_000, lit=300_000)
    result = judge(*without_rows(sampled(edges, layout), layout, *hole))
    assert result.broken == ["video to light"] and "120.000 ms" in result.out


def test_an_intervals_doubt_is_that_of_its_own_edges(judge):
    """The samples are close around the light's coming, and elsewhere 20 ms apart."""
    data = part(sampled(cycles(2, T5=190_000), layouts.tektronix, step=1000, rails=()),
                lambda time: time % 20_000 == 0 or 15_000 < time % 190_000 < 25_000)
    text, names = layouts.tektronix(data)
    assert judge(text, *mapping(THREE, names), "--enable", "VDD").broken == ["video to light"]


def test_a_coarse_file_excuses_nothing_in_a_fine_one(judge):
    edges = cycles(1, T2=55_000)
    files = [layouts.waveforms(sample(edges, [signal], step, logic=True))[0]
             for signal, step in zip(THREE, (1000, 1000, 10_000))]
    assert judge(files, *mapping(THREE, ["capture0", "capture1", "capture2"])).broken == [
        "VDD on to video"]


@pytest.mark.parametrize("row", [3, 270, 530])
def test_one_missing_row_is_a_hole(judge, row):
    data = sampled(LEGAL, layouts.waveforms, step=1000)
    start = 1e6 * data.times[row] - 1
    assert "is unknown" in judge(*without_rows(data, layouts.waveforms, start, start + 2)).err


@pytest.mark.parametrize("step, digits", [(104, ".4f"), (125, ".4f"), (40, ".4f"), (40, ".3E")])
def test_rounded_times_are_no_holes_and_hide_none(judge, step, digits):
    def verdict(keep):
        rows = part(sample(cycles(2, T4=420_000)[:-8], THREE, step, logic=True), keep).rows()
        return judge("Time (s),VDD,VIDEO,LED_EN\n" + "".join(
            f"{time:{digits}},{vdd},{video},{light}\n" for time, vdd, video, light in rows))

    assert verdict(lambda time: True).status == 0
    assert "is unknown" in verdict(lambda time: not 100_000 < time < 104_000).err
    assert "is unknown" in verdict(lambda time: time % 100_000 < 96_000).err


def test_times_that_jitter_are_no_holes(judge):
    rng = random.Random(4)
    data = sampled(LEGAL, layouts.tektronix, step=1000)
    steps = [rng.uniform(0.8, 1.2) * data.step for _ in data.times]
    text, names = layouts.tektronix(data._replace(
        times=[sum(steps[:row]) for row in range(len(steps))]))
    assert judge(text, *mapping(THREE, names)).status == 0


@pytest.mark.parametrize("keep", [lambda time: time, lambda time: False], ids=["first", "all"])
def test_a_dumps_signal_is_unknown_until_its_first_value(judge, keep):
    result = judge(vcd([edge for edge in LEGAL if edge[1] != "VDD" or keep(edge[0])]))
    assert result.status == 2 and "VDD is unknown from 0.000000" in result.err


def test_a_session_that_lacks_a_chunk_is_refused(judge):
    data = sampled(cycles(1, T2=90_000), layouts.sigrok)
    assert judge(session(data, False, chunk=25)).broken == ["VDD on to video"]
    result = judge(session(data, False, "logic-1-2".__eq__, 25))
    assert result.status == 2 and "it lacks logic-1-2" in result.err


def damage_a_table(rng, edges, start, end):
    layout = rng.choice([each for each in (*LOGIC_LAYOUTS, *ANALOG_LAYOUTS)
                         if each not in (*UNTIMED, *BY_CHANGE)])
    return without_rows(sampled(edges, layout), layout, start, end)


def damage_one_of_the_files(rng, edges, start, end):
    layout = rng.choice([*LOGIC_LAYOUTS, *ANALOG_LAYOUTS])
    shift = rng.choice([-1, 1]) * (end - start)
    cuts = [lambda data: part(data, lambda time: time < start),
            lambda data: part(data, lambda time: time > end)]
    if layout not in BY_CHANGE:
        cuts.append(lambda data: part(data, lambda time: not start <= time < end))
    if layout not in (layouts.sigrok, layouts.vivado):
        cuts.append(lambda data: part(data, lambda time: True, shift))
    return a_file_a_channel(edges, layout, rng.choice(THREE), rng.choice(cuts))


def damage_a_dump(rng, edges, start, end):
    signal = rng.choice(THREE)
    return vcd(rng.choice([unknown(edges, signal, start, end),
                           [edge for edge in edges if edge[1] != signal or edge[0] > end]])),


def damage_one_of_the_dumps(rng, edges, start, end):
    damaged, shift = rng.choice(THREE), end - start
    last = edges[-1][0] + 30_000
    cut = rng.choice([lambda own: ([edge for edge in own if edge[0] < start], start),
                      lambda own: ([edge for edge in unknown(own, damaged, 0, end)[1:]], last),
                      lambda own: ([(time + shift, *rest) for time, *rest in own], last + shift)])
    files = []
    for signal in THREE:
        own = [edge for edge in edges if edge[1] == signal]
        own, until = cut(own) if signal == damaged else (own, last)
        files.append(vcd(own, {signal: signal}, tail=until - own[-1][0]))
    return files,


def damage_a_session(rng, edges, start, end):
    """A logic session that lacks its last chunks is a shorter capture, and nothing shows that."""
    is_analog = rng.random() < 0.5
    data = sampled(edges, layouts.tektronix if is_analog else layouts.sigrok)
    stem = f"analog-1-{rng.randint(1, 3)}" if is_analog else "logic-1"
    last = rng.choice([end, 10**7]) if is_analog else end
    lost = {f"{stem}-{(time + 10_000) // (5 * STEP) + 1}" for time in range(start, last, STEP)}
    return session(data, is_analog, lost.__contains__, 5),


@pytest.mark.parametrize("damage", [damage_a_table, damage_one_of_the_files, damage_a_dump,
                                    damage_one_of_the_dumps, damage_a_session])
def test_missing_data_never_pass_a_breach(judge, damage):
    rng = random.Random(damage.__name__)
    statuses = set()
    for _ in range(120):
        edges, wrong = rng.choice(BREACHES)
        middle = rng.choice([wrong, rng.randrange(20_000, edges[-1][0])])
        reach = rng.choice([2 * STEP, 25_000, rng.randrange(2 * STEP, 300_000)])
        start, end = max(middle - reach, 2 * STEP), min(middle + reach, edges[-1][0] + 10_000)
        result = judge(*damage(rng, edges, start, end))
        assert result.status, (start, end, result.out)
        statuses.add(result.status)
    assert statuses == {1, 2}


@pytest.mark.parametrize("is_dump", [False, True], ids=["table", "dump"])
def test_missing_data_make_no_breach_of_a_legal_capture(check, is_dump):
    rng = random.Random(9)
    edges, five = cycles(period=5000, high=2000), list(CODES)
    data = sample(edges, five, 500, rails=["VDD", "VLED"], ramp=9000, fall=9000, before=20_000)
    for _ in range(100 if is_dump else 40):
        start = rng.choice([rng.randrange(2000, edges[-1][0]),
                            rng.choice([time for time, signal, _ in edges if signal != "PWM"])
                            + rng.randrange(-9000, 9000)])
        start = max(start, 2000)
        end = min(start + rng.choice([1500, 20_000, 1_000_000]), edges[-1][0] + 20_000)
        if is_dump:
            result = check(vcd(unknown(edges, rng.choice(five), start, end)))
        else:
            text, names = layouts.tektronix(part(data, lambda time: not start <= time < end))
            result = check(text, *mapping(five, names))
        assert result.status == 2 and "is unknown" in result.err, (start, end, result.out)
