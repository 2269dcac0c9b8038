# SPDX-License-Identifier: GPL-2.0-only
"""tools/check-sequence on value change dumps, through its command line."""

import codecs
import random
import re
import subprocess
import tracemalloc
from xml.etree import ElementTree

import pytest
from captures import CODES, between, cycles, samples, vcd

from checkers.sequence import cli
from rig.host import ROOT

CLEAN = vcd(cycles(period=1000, high=300))


@pytest.mark.parametrize("panel, interval, limit, step, rule", [
    *((panel, *row) for panel in ("b170pw03", "b170pw04", "b170uw01") for row in [
        ("T2", 10_000, -1, "VDD on to video"), ("T2", 50_000, 1, "VDD on to video"),
        ("T5", 200_000, -1, "video to light"), ("T6", 200_000, -1, "light off to video off"),
        ("T3", 50_000, 1, "video off to VDD off"), ("T3", 0, -1, "no video without VDD"),
        ("T4", 410_000, -1, "VDD off time")]),
    *((panel, *row) for panel in ("b173hw01", "b173hw02") for row in [
        ("T2", 50_000, 1, "VDD on to video"), ("T5", 200_000, -1, "video to light"),
        ("T9", 10_000, -1, "PWM to light"), ("T10", 10_000, -1, "light off to PWM off"),
        ("T11", 10_000, -1, "PWM off to VLED off"), ("T6", 200_000, -1, "light off to video off"),
        ("T3", 50_000, 1, "video off to VDD off")]),
    ("b173hw01", "T2", 15_000, -1, "VDD on to video"),
    ("b173hw01", "T8", 10_000, -1, "VLED on to PWM"),
    ("b173hw01", "T3", 500, -1, "video off to VDD off"),
    ("b173hw01", "T4", 410_000, -1, "VDD off time"),
    ("b173hw02", "T2", 10_000, -1, "VDD on to video"),
    ("b173hw02", "T8", 20_000, -1, "VLED on to PWM"),
    ("b173hw02", "T9", 180_000, 1, "PWM to light"),
    ("b173hw02", "T10", 180_000, 1, "light off to PWM off"),
    ("b173hw02", "T4", 510_000, -1, "VDD off time"),
])
def test_each_limit_and_one_step_past_it(check, panel, interval, limit, step, rule):
    early = {"T8": 20_000}
    assert check(vcd(cycles(**{**early, interval: limit})), panel=panel).status == 0
    result = check(vcd(cycles(**{**early, interval: limit + step})), panel=panel)
    assert (result.status, result.broken) == (1, [rule])


@pytest.mark.parametrize("changed, rule", [
    ({"T2": -5000}, "no video without VDD"), ({"T5": -5000}, "no light without video"),
    ({"T6": -5000}, "no light without video"), ({"T9": -5000}, "no light without PWM"),
    ({"T10": -5000}, "no light without PWM"), ({"T8": -5000}, "no PWM without VLED"),
    ({"T11": -5000}, "no PWM without VLED"), ({"T10": 240_000}, "no PWM without VDD"),
    ({"T11": -25_000}, "no light without VLED"), ({"T6": -25_000}, "no light without VDD"),
])
def test_steps_out_of_order(check, changed, rule):
    edges = [(time + 100_000 if time else 0, *rest) for time, *rest in cycles(**changed)]
    assert rule in check(vcd(sorted(edges, key=lambda edge: edge[0]))).broken


def test_a_breach_says_when(check):
    assert "at 0.171000 s: video to light (T5): 150.000 ms, allowed >= 200 ms" in check(
        vcd(cycles(T5=150_000))).out


def test_vdd_may_not_stay_on_without_video(check):
    def pulse(length):
        return [*((0, signal, 0) for signal in CODES), (10, "VDD", 1), (10 + length, "VDD", 0),
                (900_000, "VDD", 1)]

    assert check(vcd(pulse(50_000))).status == 0
    assert check(vcd(pulse(50_001))).broken == ["VDD on to video"]
    assert check(vcd(pulse(100), tail=60_000)).broken == ["VDD on to video"]
    assert check(vcd(cycles(1)[:-1], tail=60_000)).broken == ["video off to VDD off"]


@pytest.mark.parametrize("period, high, broken, shown", [
    (10_000, 500, [], "100.0 Hz"), (50, 25, [], "20000.0 Hz"), (1000, 50, [], "5.0 %"),
    (1000, 999, [], "99.9 %"), (49, 25, ["PWM frequency"], "20408.2 Hz"),
    (10_100, 5000, ["PWM frequency"], "99.0 Hz"), (1000, 49, ["PWM duty"], "4.9 %"),
    (25_000, 5000, ["no light without PWM", "PWM frequency"], "40.0 Hz"),
])
def test_pwm_as_a_square_wave(check, period, high, broken, shown):
    result = check(vcd(cycles(1, period, high, lit=300_000, T9=25_000, T10=25_000, T8=40_000)))
    assert [rule for rule in result.broken if rule in broken or not broken] == broken
    assert shown in result.out


def test_a_pwm_that_stops_unseen_gets_the_doubt(check):
    """Its last pulse ends 5.5 ms after the light, but its period runs on to 15."""
    assert check(vcd(cycles(1, 10_000, 500, lit=55_000, T10=12_000))).status == 0
    assert check(vcd(cycles(1, 1000, 500, T10=8000))).broken == ["light off to PWM off"]


@pytest.mark.parametrize("saved", [
    CLEAN.replace("\n", "\r\n"),
    codecs.BOM_UTF8 + CLEAN.encode(),
    CLEAN.encode("utf-16"),
    "META samplerate: 1000000\n" + CLEAN,
    re.sub(r"\n([01])", r" \1", CLEAN),
    CLEAN.replace("LED_EN", "led_en").replace("VDD", "Vdd"),
    CLEAN.replace("$upscope", "$var wire 8 & bus $end $var real 64 ' A0 $end $upscope")
    .replace("#1000\n", "#1000\nb1010 &\nr3.3 '\n$comment a note $end\n"),
    CLEAN.replace("#0\n", "#0\n$dumpvars x! x% $end\n", 1),
    CLEAN.replace('0"', 'z"'),
    re.sub(r"^([01])!", r"b\1 !", CLEAN, flags=re.M),
    CLEAN + "#1",
    vcd(cycles(period=1000, high=300), timescale="100ps", per_us=10_000),
    vcd(cycles(period=1000, high=300), timescale="\n10 us\n", per_us=0.1),
], ids=["crlf", "bom", "utf-16", "meta", "one-line", "case", "extra", "x", "z", "vector",
        "cut-short", "100ps", "10us"])
def test_files_as_they_are_really_saved(check, saved):
    assert check(saved) == check(CLEAN)
    assert "18 of 18 rules checked, all legal" in check(saved).out


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("through", ["vcd", "sr", "csv"])
def test_what_sigrok_cli_writes(check, tmp_path, through, late):
    def sigrok(*arguments):
        return subprocess.run(["sigrok-cli", *arguments], cwd=tmp_path, check=True,
                              stdout=subprocess.PIPE).stdout

    (tmp_path / "raw").write_bytes(samples(cycles(2, 1000, 300, T2=60_000 if late else 20_000), 20))
    source = ["-I", "binary:numchannels=6:samplerate=50000", "-i", "raw"]
    if through == "sr":
        sigrok(*source, "-o", "capture.sr")
        source = ["-i", "capture.sr"]
    elif through == "csv":
        rows = [",".join(str(value >> bit & 1) for bit in range(6))
                for value in (tmp_path / "raw").read_bytes()]
        (tmp_path / "capture.csv").write_text("\n".join(["0,1,2,3,4,5", *rows, ""]))
        source = ["-I", "csv:samplerate=50000", "-i", "capture.csv"]

    result = check(sigrok(*source, "-O", "vcd"), "--map", "vdd=0,VIDEO=1,VLED=2,PWM=3,LED_EN=4")
    assert (result.status, result.broken) == (late, ["VDD on to video"] if late else []), result
    assert "18 of 18" in result.out and "1000.0 Hz" in result.out and "30.0 %" in result.out


def test_no_part_of_a_legal_capture_is_illegal(check):
    rng = random.Random(7)
    edges = cycles(period=5000, high=400)
    statuses = set()
    for _ in range(150):
        start, end = sorted(rng.randrange(edges[-1][0]) for _ in range(2))
        part = between(edges, start, end)
        statuses.add(check(vcd(part, tail=end - start - part[-1][0]), panel="b173hw02").status)
    assert statuses == {0, 2}


def test_no_mangled_file_gives_a_traceback(check):
    rng = random.Random(11)
    statuses = set()
    for _ in range(400):
        data = bytearray(vcd(cycles(1, 10_000, 5000, T2=rng.choice([20_000, 60_000]))).encode())
        for _ in range(rng.choice([1, 2, 8])):
            at = rng.randrange(len(data))
            data[at:at + rng.randrange(4)] = rng.choice([b"", b"#", b"$end", b"x", b" ", b"\xff",
                                                         b"0", b"1", b"9" * 30, b"\n"])
        statuses.add(check(bytes(data)).status)
    assert statuses == {0, 1, 2}


def test_an_unprobed_rule_is_not_passed(check):
    result = check(vcd(cycles(T5=1000), {"VDD": "VDD", "VIDEO": "VIDEO"}))
    assert result.status == 0 and "4 of 18 rules checked" in result.out
    assert re.search(r"video to light.*not checked: LED_EN not probed", result.out)
    assert re.search(r"VDD off time.*not checked: not in the capture", check(vcd(cycles(1))).out)


def without(*missing):
    return {signal: signal for signal in CODES if signal not in missing}


@pytest.mark.parametrize("missing, legal, illegal, rule", [
    (["VIDEO"], {"T2": 10_000, "T5": 200_000}, {"T5": 199_999}, "VDD on to light on"),
    (["VIDEO"], {"T6": 200_000, "T3": 0}, {"T6": 199_999}, "light off to VDD off"),
    (["PWM"], {"T8": 20_000, "T9": 10_000}, {"T9": 9999}, "VLED on to light on"),
    (["PWM"], {"T10": 10_000, "T11": 10_000}, {"T11": 9999}, "light off to VLED off"),
    (["PWM"], {}, {"T9": -10_000, "T8": 5000}, "no light without VLED"),
    (["VDD"], {"T3": 0, "T4": 500_000, "T2": 0}, {"T4": 499_999}, "video off to video on"),
    (["VDD"], {}, {"T10": 270_000}, "no PWM without video"),
    (["LED_EN"], {"T5": 200_000, "T9": 180_000}, {"T9": 180_001}, "video on to lasting PWM on"),
    (["LED_EN"], {"T6": 200_000, "T10": 180_000}, {"T10": 180_001}, "lasting PWM off to video off"),
    (["LED_EN", "VIDEO"], {"T2": 10_000, "T5": 200_000, "T9": 180_000}, {"T9": 180_001},
     "VDD on to lasting PWM on"),
])
def test_what_no_behaviour_of_a_missing_signal_makes_legal(check, missing, legal, illegal, rule):
    def verdict(changed):
        return check(vcd(cycles(lit=200_000, **changed), without(*missing)), panel="b173hw02")

    assert verdict(legal).status == 0
    assert rule in verdict({**legal, **illegal}).broken


def test_leaving_out_a_probe_never_makes_a_legal_capture_illegal(check):
    rng = random.Random(3)
    ranges = {"T2": (15, 50), "T5": (200, 260), "T8": (20, 30), "T9": (10, 170), "T10": (10, 170),
              "T11": (10, 20), "T6": (200, 260), "T3": (1, 50), "T4": (510, 600)}
    for _ in range(120):
        edges = cycles(lit=rng.choice([1000, 300_000]),
                       **{name: 1000 * rng.choice(ends) for name, ends in ranges.items()})
        result = check(vcd(edges, without(*rng.sample(list(CODES), rng.randint(1, 3)))),
                       panel=rng.choice(["b173hw01", "b173hw02"]))
        assert result.status != 1, result.out


@pytest.mark.parametrize("video_at, status", [(50_000, 0), (50_001, 1)])
def test_a_capture_that_was_triggered_on_vdd(check, video_at, status):
    edges = cycles(1, T2=video_at)
    result = check(vcd(between(edges, 1000, edges[-1][0])))
    assert (result.status, result.broken) == (status, ["VDD on to video"] if status else [])
    assert ("at least 50.001 ms, as VDD was already up" in result.out) == bool(status)


def with_pulses(pulses):
    """A legal cycle on a 1 ns grid, with these (rise, fall) in ns from the PWM's start."""
    edges = [(1000 * time, *rest) for time, *rest in cycles(1, T10=25_000)]
    start, stop = (time for time, signal, _ in edges if signal == "PWM" and time)
    edges = [edge for edge in edges if edge[1] != "PWM" or not edge[0]]
    edges += [(start + time, "PWM", 1 - side) for pulse in pulses if start + pulse[1] < stop
              for side, time in enumerate(pulse)]
    return vcd(sorted(edges, key=lambda edge: edge[0]), timescale="1 ns", tail=10**7)


@pytest.mark.parametrize("hertz, percent, grid, broken", [
    (23_500, 50, 1000, ["PWM frequency"]), (30_000, 50, 1000, ["PWM frequency"]),
    (19_000, 5.2, 1000, []), (19_000, 5.2, 500, []), (20_000, 5, 1000, []), (997, 5, 10_000, []),
    (20_500, 50, 1000, ["PWM frequency"]), (997, 3, 10_000, ["PWM duty"]),
    (1000, 4, 1, ["PWM duty"]),
])
def test_a_pwm_sampled_more_coarsely_than_it_is_written(check, hertz, percent, grid, broken):
    pulses = [[round((cycle + share) * 1e9 / hertz / grid) * grid for share in (0, percent / 100)]
              for cycle in range(hertz // 10)]
    assert check(with_pulses(pulses)).broken == broken


@pytest.mark.parametrize("least, broken", [(10_000, ["PWM duty"]), (50_000, [])])
def test_a_fade_is_judged_period_by_period(check, least, broken):
    pulses = [(cycle * 10**6, cycle * 10**6 + least + cycle % 5 * 7000) for cycle in range(99)]
    assert check(with_pulses(pulses)).broken == broken


def test_one_time_of_a_pwms_stop_has_to_serve_both_rules(check):
    """Its last pulse ends with the light, and its period 9 ms later."""
    def verdict(vled_off):
        edges = [edge for edge in cycles(1, 10_000, 1000, lit=56_000, T10=8000)
                 if edge[1:] != ("VLED", 0) or not edge[0]]
        dark = max(time for time, signal, _ in edges if signal == "LED_EN")
        return check(vcd(sorted([*edges, (dark + vled_off, "VLED", 0)], key=lambda edge: edge[0])))

    assert verdict(20_000).status == 0
    assert verdict(16_000).broken == ["PWM off to VLED off"]


def test_ringing_is_no_edge(check):
    edges = [(1000 * time + delay, signal, level ^ (delay == 100)) for time, signal, level
             in cycles(1) for delay in ((0, 100, 200) if time else (0,))]
    rung = vcd(sorted(edges, key=lambda edge: edge[0]), timescale="1 ns", tail=10**8)

    result = check(rung)
    assert result.status == 0 and "note: VDD rings" in result.out and "1000 ns" in result.out
    assert result.out.startswith(check(vcd(cycles(1))).out.partition("\n\n")[0])
    assert check(rung, "--ringing", "100").status == 1


def test_a_label_and_a_simulators_levels_are_read(check):
    simulated = CLEAN.replace("0!", "L!").replace("1!", "H!").replace("#0\n", "#0\nU!\n", 1)
    assert check(simulated, panel="B173HW01 V0") == check(CLEAN, panel="auo,b173hw01")


def test_active_low_enables(check):
    edges = [(time, signal, level ^ (signal in ("VDD", "VIDEO")))
             for time, signal, level in cycles(period=1000, high=300)]
    assert check(vcd(edges), "--invert", "vdd,VIDEO") == check(CLEAN)


@pytest.mark.parametrize("tied, light", [("LED_EN", "PWM"), ("PWM", "LED_EN")])
def test_a_light_with_one_pin(check, tied, light):
    def verdict(**changed):
        return check(vcd(cycles(T9=0, T10=0, **changed), without(tied)), "--tied", tied)

    assert verdict().status == 0
    assert verdict(T5=199_000).broken == ["video to light"]
    assert verdict(T11=9000).broken == ["PWM off to VLED off"]


def test_endless_input_is_refused(check):
    variables = "".join(f"$var wire 1 v{number} n{number} $end\n" for number in range(100_001))
    assert "over 100000 variables" in check(CLEAN.replace("$upscope", variables + "$upscope")).err

    chatter = [(10 + 2 * count, "VIDEO", count % 2) for count in range(20_000)]
    edges = [(0, "PWM", 1), (5, "PWM", 0), *chatter]
    assert "over 10000 times" in check(vcd(edges, timescale="100 ns"), "--ringing", "0").err


def test_the_plot_shows_a_breach_that_comes_late(check, tmp_path):
    good = cycles(500)
    late = [(time + good[-1][0] + 600_000, *rest) for time, *rest in cycles(1, T6=150_000) if time]
    assert check(vcd(good + late), "--plot", str(tmp_path / "plot.svg")).status == 1
    assert "T6 150.0 ms" in (tmp_path / "plot.svg").read_text()


def test_an_unknown_level_is_no_edge_and_no_pass(check):
    def verdict(**changed):
        return check(vcd(cycles(1, T5=100_000, **changed)).replace('0"', 'x"', 1), panel="b170pw03")

    unknown = "VIDEO is unknown from 0.000000 to 0.021000 s"
    assert verdict().status == 2 and unknown in verdict().err
    result = verdict(T3=60_000)
    assert result.broken == ["video off to VDD off"] and unknown in result.out
    assert re.search(r"video to light.*not checked", result.out)


def test_a_simulators_reset_hides_nothing(check):
    assert check(CLEAN.replace("#0\n0!\n", "#0\nx!\n#500\n0!\n").replace("#0\n0", "0")).status == 0


@pytest.mark.parametrize("capture, options, cause", [
    ("", [], "the file is empty"),
    ("Time,VDD\n0,1\n", [], "it starts with 'Time,VDD'"),
    (b"PK\x03\x04....", [], "not a whole sigrok session"),
    (bytes(range(256)) * 2000, [], "not a"),
    (b"\0" * 600_000, [], "not a VCD"),
    (CLEAN[:120], [], "ends before $enddefinitions"),
    (CLEAN.replace("$timescale 1 us $end", ""), [], "no $timescale"),
    (CLEAN.replace("1 us", "1 min"), [], "'1min'"),
    (CLEAN.replace("#21000", "#7"), [], "goes backwards"),
    (CLEAN.replace("#21000", "oops"), [], "'oops' is not a value change"),
    (CLEAN + "1", [], "'1' is not a value change"),
    (CLEAN.replace("wire 1 ! VDD", "real 64 ! VDD"), [], "'VDD' is analogue"),
    (CLEAN.replace("VLED", "vdd"), [], "2 channels are called"),
    (vcd(cycles(), {"VDD": "D0", "PWM": "D1"}), [], "which has D0, D1"),
    (CLEAN, ["--map", "VDD=D9"], "no channel 'D9'"),
    (CLEAN, ["--map", "VCC=D0"], "'VCC=D0' is not SIGNAL=CHANNEL"),
    (CLEAN, ["--map", "VDD=PWM,VIDEO=PWM"], "is both VDD and VIDEO"),
    (CLEAN, ["--panel", "b173hw03"], "unknown model 'b173hw03'"),
    (CLEAN, ["--rise", "nan"], "not a time in ms"),
    (CLEAN, ["--plot", "/nonexistent/a.svg"], "cannot write the plot"),
    (CLEAN, ["--plot", "a" * 300 + ".svg"], "File name too long"),
    (CLEAN, ["--plot", "a.jpg"], "end it in .svg, .png or .pdf"),
    (CLEAN, ["--invert", "VCC"], "'VCC' is not among"),
    (vcd([(0, signal, 1) for signal in CODES]), [], "nothing could be checked"),
], ids=lambda value: re.sub(r"\W+", "-", value) if isinstance(value, str) and len(value) < 50
    else "")
def test_what_cannot_be_judged(check, capture, options, cause):
    result = check(capture, *options)
    assert result.status == 2 and cause in result.err, result.err


def test_measured_ramps_replace_the_slowest(check):
    quick = vcd(cycles(T2=7000, T4=503_000, T8=11_000))
    assert len(check(quick, panel="b173hw02").broken) == 3
    assert check(quick, "--rise", "7", "--fall", "3", "--vled-rise", "1",
                 panel="B173HW02").status == 0
    assert check(vcd(cycles(T2=52_000)), "--rise", "2").status == 0
    assert check(vcd(cycles(T2=52_001)), "--rise", "2").status == 1


@pytest.mark.parametrize("old, new", [
    ("LED_EN", "Led En"), ("LED_EN", "led-en"), ("VDD", "VDD [0]"), ("VDD", "VDD[0:0]")])
def test_a_name_matches_however_it_is_written(check, old, new):
    assert check(CLEAN.replace(old, new)) == check(CLEAN)


def test_an_exact_name_goes_before_a_like_one(check):
    names = {**without(), "VDD": "A+", "VIDEO": "A-"}
    assert check(vcd(cycles(), names), "--map", "VDD=a+,VIDEO=A-") == check(vcd(cycles()))


def test_unused_channels_are_listed_when_a_signal_is_missing(check):
    note = "no channel is called LED_EN, and these were not used: BL_ON; see --map"
    assert note in check(CLEAN.replace("LED_EN", "BL_ON")).out
    assert "not used" not in check(CLEAN.replace("VLED", "BL_ON"), panel="b170pw03").out


def test_signals_of_one_name_are_told_apart_by_their_scopes(check):
    inner = "$scope module pmic $end $var wire 1 & VDD $end $upscope $end\n"
    twice = CLEAN.replace("$var", inner + "$var", 1)
    assert "choose among top.pmic.VDD (named 'VDD'), top.VDD" in check(twice).err
    assert check(twice, "--map", "VDD=top.VDD") == check(CLEAN)
    assert "VDD is unknown" in check(twice, "--map", "VDD=top.pmic.VDD").err
    assert "over 1000 deep" in check(CLEAN.replace("$var", "$scope x $end " * 1000 + "$var", 1)).err


def test_names_stay_plain_text_in_the_plot(check, tmp_path):
    name = "<b>$a_1$&amp;"
    result = check(vcd(cycles(T5=150_000), {**{signal: signal for signal in CODES}, "VDD": name}),
                   "--map", f"VDD={name}", "--plot", str(tmp_path / "plot.svg"))
    texts = [element.text for element in ElementTree.parse(tmp_path / "plot.svg").iter()]
    assert result.status == 1 and f"VDD ({name})" in texts and "T5 150.0 ms" in texts

    assert check(CLEAN, "--plot", str(tmp_path / "plot.png")).status == 0
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_memory_does_not_grow_with_the_pwm(tmp_path):
    def peak(seconds):
        file = tmp_path / "long.vcd"
        file.write_text(vcd(cycles(1, 50, 10, lit=seconds * 1_000_000)))
        tracemalloc.start()
        assert cli.main(["--panel", "b173hw01", str(file)]) == 0
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(6) < 1.2 * peak(2)


def test_the_script_runs_from_anywhere(tmp_path):
    done = subprocess.run([ROOT / "tools/check-sequence", "--panel", "b170pw03", "absent.vcd"],
                          cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and "absent.vcd: cannot read it" in done.stderr
