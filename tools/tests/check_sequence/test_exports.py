# SPDX-License-Identifier: GPL-2.0-only
"""tools/check-sequence on what oscilloscopes and logic analysers export."""

import codecs
import random
import re
import subprocess
import tracemalloc
from xml.etree import ElementTree

import layouts
import pytest
from captures import cycles, samples, vcd
from layouts import ANALOG_LAYOUTS, LOGIC_LAYOUTS, mapping, sample

THREE = ("VDD", "VIDEO", "LED_EN")
FIVE = ("VDD", "VIDEO", "VLED", "PWM", "LED_EN")
CCFL = "b170pw04"
# For B170PW04, in ms: a legal range, and what is well outside it.
INTERVALS = {"T2": ("VDD on to video", 12, 48, 56), "T5": ("video to light", 202, 230, 194),
             "T6": ("light off to video off", 202, 230, 194),
             "T3": ("video off to VDD off", 2, 48, 56), "T4": ("VDD off time", 425, 450, 390)}


@pytest.fixture
def scope(check):
    def run(edges, *options, layout=layouts.rigol_five_digits, signals=THREE, panel=CCFL, **how):
        how = {"logic": True} | how if layout in LOGIC_LAYOUTS else {"rails": ("VDD", "VLED")} | how
        text, names = layout(sample(edges, signals, **how))
        return check(text, *mapping(signals, names), *options, panel=panel)
    return run


def random_intervals(rng):
    return {name: rng.randrange(1000 * least, 1000 * most)
            for name, (_, least, most, _) in INTERVALS.items()}


@pytest.mark.parametrize("wrong", ["", *INTERVALS])
def test_one_waveform_gives_one_verdict_in_every_layout(scope, check, wrong):
    changed = random_intervals(random.Random(wrong))
    if wrong:
        changed[wrong] = 1000 * INTERVALS[wrong][3]
    edges = cycles(**changed)
    expected = (bool(wrong), [INTERVALS[wrong][0]] if wrong else [])

    results = {layout.__name__: scope(edges, layout=layout)
               for layout in (*LOGIC_LAYOUTS, *ANALOG_LAYOUTS)}
    data = sample(edges, THREE, rails=["VDD"])
    results["a file a channel"] = check([layouts.old_tektronix(data, each) for each in range(3)],
                                        *mapping(THREE, ["CH1", "capture1", "capture2:CH3"]),
                                        panel=CCFL)
    results["hantek"] = check([layouts.hantek(data, each) for each in range(3)],
                              *mapping(THREE, ["capture0", "capture1", "capture2"]), panel=CCFL)
    results["vcd"] = check(vcd(edges), panel=CCFL)
    for name, result in results.items():
        assert (result.status, result.broken) == expected, (name, result)
        assert not re.search(r"^(video|light|VDD o).*not checked", result.out, re.M), name


def test_noise_is_never_a_breach_and_a_clear_breach_is_never_missed(scope):
    rng = random.Random(14)
    for seed in range(40):
        how = {"step": rng.choice([250, 400, 1000, 2000]), "noise": rng.choice([0, 0.03, 0.15]),
               "ramp": rng.choice([600, 3000, 10_000]), "fall": rng.choice([100, 3000, 10_000]),
               "volts": rng.choice([3.0, 3.3, 3.6]), "curved": rng.random() < 0.5, "seed": seed,
               "before": 20_000 + rng.randrange(1000)}
        # Each at its very limit.
        limits = {"T2": rng.choice([0, 50_000]), "T5": 200_000, "T6": 200_000,
                  "T3": rng.choice([0, 50_000]), "T4": 400_000 + how["ramp"] + how["fall"]}
        result = scope(cycles(**limits), **how)
        assert result.status == 0, (how, limits, result.out)

        name = rng.choice(list(INTERVALS))
        past = limits[name] - 12_000 if INTERVALS[name][3] > 100 else 62_000
        assert scope(cycles(**{**limits, name: past}), **how).broken == [INTERVALS[name][0]], how


@pytest.mark.parametrize("how, broken", [
    ({"ramp": 9500}, []), ({"ramp": 12_000}, ["VDD rise"]), ({"ramp": 200}, ["VDD rise"]),
    ({"fall": 12_000}, ["VDD fall"]), ({"fall": 14_000, "curved": True}, ["VDD fall"]),
    ({"volts": 2.9}, ["VDD level"]), ({"volts": 3.7}, ["VDD level"]),
])
def test_a_rail_that_was_probed_itself(scope, how, broken):
    assert scope(cycles(1), step=100, before=30_000, **how).broken == broken


def test_intervals_count_from_the_measured_points(scope):
    """With an enable, the slowest ramps are allowed for: 10 ms to video, and 410 ms of rest."""
    quick = cycles(T2=4000, T4=404_000)
    assert scope(quick, step=250, ramp=1000, fall=1000).status == 0
    assert scope(quick, "--enable", "VDD", step=250, rails=()).broken == ["VDD on to video",
                                                                          "VDD off time"]
    assert "give --enable VDD" in scope(cycles(), step=100, rails=()).out


def test_a_rail_that_never_gets_down_has_not_rested(scope):
    result = scope(cycles(), fall=900_000, curved=True)
    assert result.broken == ["VDD off time", "VDD fall"] and "has not reached 10 %" in result.out


def test_a_channel_that_never_moves_is_not_read_as_its_noise(scope):
    result = scope([edge for edge in cycles() if edge[1] != "LED_EN" or not edge[0]], noise=0.1)
    assert result.status == 0 and re.search("video to light.*not in the capture", result.out)


@pytest.mark.parametrize("period, high, step, verdict", [
    (1000, 300, 20, "ok"), (5000, 2500, 500, "coarsely"), (50, 3, 1000, "coarsely"),
    (1000, 300, 1000, "coarsely"), (990, 300, 1000, "coarsely"), (53, 3, 20, "coarsely"),
])
def test_a_pwm_is_not_judged_from_too_few_samples(scope, period, high, step, verdict):
    def run(**changed):
        return scope(cycles(1, period, high, 200_000, **changed), signals=FIVE, panel="b173hw02",
                     step=step, before=10_400)

    result = run()
    assert result.status == 0 and re.search(f"PWM frequency.*{verdict}", result.out), result.out
    assert run(T8=2000, T9=2000).status == 1


def test_a_minimum_under_one_sample_is_not_passed(scope):
    result = scope(cycles(1, T3=0), panel="b173hw01", step=2000)
    assert re.search("video off to VDD off.*not checked: sampled too coarsely", result.out)


def test_times_of_five_digits_may_repeat(check):
    data = sample(cycles(1, 1000, 300), FIVE, 20, rails=["VDD", "VLED"])
    text, names = layouts.rigol_five_digits(data._replace(times=[5 + time for time in data.times]))
    result = check(text, *mapping(FIVE, names))
    assert result.status == 0 and re.search(r"PWM frequency +(999\.\d|1000\.\d)", result.out)


TEXT, NAMES = layouts.picoscope(sample(cycles(), THREE, rails=["VDD"]))
MAP = mapping(THREE, NAMES)
BARE = "".join(line.partition(",")[2] + "\n" for line in TEXT.splitlines()[3:])


@pytest.mark.parametrize("saved", [
    TEXT.replace("\n", "\r\n"), TEXT.replace("\n", "\r"), codecs.BOM_UTF8 + TEXT.encode(),
    TEXT.replace(",", "\t").encode("utf-16"), TEXT.encode("utf-16-le"), TEXT.encode("utf-32"),
    ("Größe: 5 µs\n" + TEXT).encode("cp1252"), "sep=;\n" + TEXT.replace(",", ";"),
    TEXT.replace("\n", ",,\n"), TEXT.replace("-", "\u2212"), TEXT + "\n\n\x1a",
    TEXT.replace("\n100.0", "\n,,,\n100.0"),
    re.sub(r"(?m)^([^,\n]+),(.*)", r"\2,\1", TEXT),
], ids=["crlf", "cr", "bom", "unicode-text", "no-bom", "utf-32", "cp1252", "sep", "padded", "minus",
        "ctrl-z", "empty-row", "time-last"])
def test_files_as_windows_and_spreadsheets_leave_them(check, saved):
    assert check(saved, *MAP, panel=CCFL) == check(TEXT, *MAP, panel=CCFL)
    assert check(saved, *MAP, panel=CCFL).status == 0


@pytest.mark.parametrize("text, option, settled", [
    (TEXT.replace("(ms)", ""), "--time-unit", "ms"),
    (TEXT.replace("(mV)", ""), "--volt-unit mV", ""),
    ("Channel A(mV),Channel B(V),Channel C(V)\n" + BARE, "--rate", "1k"),
], ids=["time", "volts", "rate"])
def test_what_cannot_be_told_is_not_guessed(check, text, option, settled):
    result = check(text, *MAP, panel=CCFL)
    assert result.status == 2 and option in result.err
    assert check(text, *MAP, *f"{option} {settled}".split(), panel=CCFL).out == check(
        TEXT, *MAP, panel=CCFL).out


@pytest.mark.parametrize("text, options, cause", [
    (TEXT, [], "which has Channel A, Channel B, Channel C"),
    (TEXT, ["--map", "VDD=CH1"], "the capture has Channel A, Channel B, Channel C"),
    ([TEXT, TEXT], MAP, "choose among capture0:Channel A"),
    (TEXT.replace("\n1200.0", "\noops"), MAP, "line 1214, 'oops"),
    (re.sub(r"\n1200\.0+", "\n", TEXT), MAP, "line 1214"),
    (TEXT.replace("\n-10.0", "\n#N/A"), MAP, "line 4"),
    (TEXT.replace("\n1200.0", "\n12.0"), MAP, "line 1214, '12.0"),
    ("Start,1e400\nIncrement,0.001\nVDD,VIDEO\n0,0\n0,0\n", [], "'Start 1e400' is beyond"),
    ("Start,1e300\nIncrement,0.001\nVDD,VIDEO\n0,0\n0,0\n", [], "its times are beyond"),
    ("Increment,1e300\nVDD,VIDEO\n0,0\n0,0\n", [], "its times are beyond"),
    ("Time(s),Voltage (V),Voltage (V)\n0,0,0\n1,0,0\n", ["--map", "VDD=Voltage"],
     "choose among column 2 (named 'Voltage (V)'), column 3"),
    ("1," * 600 + "\n" + "2," * 600 + "\n", [], "over 512 columns"),
], ids=["no-map", "wrong-name", "twice", "junk", "no-time", "first-row", "backwards",
        "endless-start", "far-start", "far-step", "same-name", "wide"])
def test_what_cannot_be_read(check, text, options, cause):
    result = check(text, *options, panel=CCFL)
    assert result.status == 2 and cause in result.err, result.err


def test_an_option_beats_a_preamble_but_not_a_columns_own_volts(check):
    data = sample(cycles(), THREE, rails=["VDD"])
    wrong = ("Horizontal Units,us\nVertical Units,mV\nTIME,VDD,VIDEO,LED_EN\n"
             + layouts.rohde_schwarz(data)[0].partition("\n")[2])
    assert check(wrong, panel=CCFL).status == 2
    assert check(wrong, "--time-unit", "s", "--volt-unit", "V", panel=CCFL).status == 0
    assert check(TEXT, *MAP, "--volt-unit", "V", panel=CCFL) == check(TEXT, *MAP, panel=CCFL)


@pytest.mark.parametrize("heading, time, advice", [
    ("Time,", "{},", "--time-unit"), ("Time,", "14:06:{:02},", "line 2: '14:06:00'"),
    ("", "", "export it with times"),
])
def test_no_rate_is_advised_for_a_row_for_each_change(check, heading, time, advice):
    rows = (time.format(3 * row) + levels for row, levels in enumerate(["0,0", "1,0", "1,1"]))
    result = check("\n".join([heading + "VDD,VIDEO", *rows, ""]), panel=CCFL)
    assert result.status == 2 and advice in result.err and "--rate" not in result.err


def test_dated_files_share_their_time_base(check):
    files = [layouts.saleae_dated(sample(cycles(1, T2=60_000), [signal], logic=True,
                                         before=before))[0]
             for signal, before in (("VDD", 10_000), ("VIDEO", 30_000))]
    result = check(files, "--map", "VDD=capture0,VIDEO=capture1", panel=CCFL)
    assert "at 0.071000 s: VDD on to video (T2): 60.000 ms" in result.out
    assert "times count from 2020-01-31T23:59:59.790000000+01:00" in result.out


def test_a_name_is_taken_with_or_without_its_unit(scope, check):
    text, _ = layouts.rigol_five_digits(sample(cycles(), THREE, rails=["VDD"]))
    assert check(text, *mapping(THREE, ["CH1(V)", "ch2", "CH3 (V)"]), panel=CCFL) == scope(cycles())


@pytest.mark.parametrize("layout, listed", [
    (layouts.yokogawa, "CH1, CH2, CH3"), (layouts.labview, "Dev1/ai0, Dev1/ai1, Dev1/ai2"),
    (layouts.vivado, "Sample in Window, probe0[0:0], probe1[0:0], probe2[0:0]")])
def test_names_from_any_row_of_the_preamble_are_listed(scope, layout, listed):
    assert f"the capture has {listed}\n" in scope(cycles(1), "--map", "VDD=X", layout=layout).err


def test_a_setting_that_names_a_signal_is_not_its_channel(check):
    rows = "".join(f"{row},{int(30 < row < 60)}\n" for row in range(100))
    result = check("Trigger source,VDD\nTime (ms),VIDEO\n" + rows, panel=CCFL)
    assert "Found VIDEO;" in result.err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_micro_sign_is_read_in_any_encoding(check, encoding):
    """In each cell, so that some of these files have one across the end of any sample of them."""
    rows = "".join(f"{round(1e6 * time)} µs,{vdd},{video}\n" for time, vdd, video in sample(
        cycles(1, T2=61_000), THREE[:2], 100, logic=True).rows())
    for pad in range(16):
        saved = f"Prüfung{'!' * pad}\nZeit,VDD,Größe\n{rows}".encode(encoding)
        assert "61.000 ms" in check(saved, "--map", "VIDEO=größe", panel=CCFL).out


def sigrok_cli(folder, *arguments):
    return subprocess.run(["sigrok-cli", *arguments], cwd=folder, check=True,
                          stdout=subprocess.PIPE).stdout


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("analog", [False, True], ids=["logic", "analog"])
def test_sessions_and_tables_that_sigrok_cli_wrote(check, tmp_path, analog, late):
    edges = cycles(2, 1000, 300, T2=60_000 if late else 20_000)
    if analog:
        rows = zip(*sample(edges, FIVE, 20, rails=["VDD", "VLED"]).channels)
        (tmp_path / "raw").write_text("\n".join(",".join(map(str, row)) for row in [FIVE, *rows]))
        source, names = "csv:column_formats=*a", FIVE
    else:
        (tmp_path / "raw").write_bytes(samples(edges, 20))
        source, names = "binary:numchannels=6", "01234"
    sigrok_cli(tmp_path, "-I", f"{source}:samplerate=50000", "-i", "raw", "-o", "capture.sr")

    session = (tmp_path / "capture.sr").read_bytes()
    tables = [] if analog else [sigrok_cli(tmp_path, "-i", "capture.sr", "-O", options)
                                for options in ("csv", "csv:label=channel")]
    for saved in (session, *tables):
        result = check(saved, *mapping(FIVE, names))
        assert result.status == late, result
        assert result.broken == (["VDD on to video"] if late else []), result
        assert "not checked" not in result.out and "1000.0 Hz" in result.out
    assert check(session[:len(session) // 2], *mapping(FIVE, names)).status == 2


def test_no_mangled_table_gives_a_traceback(check):
    rng = random.Random(5)
    statuses = set()
    for _ in range(300):
        layout = rng.choice([*LOGIC_LAYOUTS, *ANALOG_LAYOUTS])
        text, names = layout(sample(cycles(1, T5=rng.choice([150_000, 210_000])), THREE, 5000,
                                    logic=layout in LOGIC_LAYOUTS))
        data = bytearray(text.encode())
        for _ in range(rng.choice([1, 2, 8])):
            at = rng.randrange(rng.choice([min(len(data), 200), len(data)]))
            data[at:at + rng.randrange(4)] = rng.choice([b"", b",", b";", b'"', b"e999", b"nan",
                                                         b"\xff", b"\0", b"-", b"9" * 40, b"\n"])
        statuses.add(check(bytes(data), *mapping(THREE, names), panel=CCFL).status)
    assert statuses == {0, 1, 2}


def test_the_plot_draws_volts_with_their_intervals(scope, tmp_path):
    assert scope(cycles(1), "--plot", str(tmp_path / "plot.svg"), step=100, ramp=14_000,
                 before=30_000, noise=0).status == 1
    elements = list(ElementTree.parse(tmp_path / "plot.svg").iter())
    assert {"3.30 V", "T1 14.0 ms", "T5 210.0 ms", "VDD rise"} <= {each.text for each in elements}
    assert sum(each.get("d", "").count("L") > 500 for each in elements) == 3


def test_memory_does_not_grow_with_the_rows(check):
    def peak(step):
        text, names = layouts.rohde_schwarz(sample(cycles(1), THREE, step, rails=["VDD"]))
        text = text.encode()
        tracemalloc.start()
        assert check(text, *mapping(THREE, names), panel=CCFL).status == 0
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(3) < 1.2 * peak(12)
