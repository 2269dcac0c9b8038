# SPDX-License-Identifier: GPL-2.0-only
"""Made-up captures for the checker's tests. Times are in microseconds."""

LEGAL = {"T2": 20_000, "T5": 210_000, "T8": 30_000, "T9": 20_000, "T10": 20_000, "T11": 20_000,
         "T6": 210_000, "T3": 20_000, "T4": 520_000}
CODES = {"VDD": "!", "VIDEO": '"', "VLED": "#", "PWM": "$", "LED_EN": "%"}


def cycles(count=2, period=0, high=0, lit=50_000, **changed):
    """(time, signal, level), with intervals named as on B173HW01. No period is full brightness."""
    t = {**LEGAL, **changed}
    edges = [(0, signal, 0) for signal in CODES]
    vdd = 1000
    for _ in range(count):
        video = vdd + t["T2"]
        light = video + t["T5"]
        pwm, dark = light - t["T9"], light + lit
        stop, video_off = dark + t["T10"], dark + t["T6"]
        for signal, on, off in [("VDD", vdd, video_off + t["T3"]), ("VIDEO", video, video_off),
                                ("VLED", pwm - t["T8"], stop + t["T11"]), ("LED_EN", light, dark)]:
            edges += [(on, signal, 1), (off, signal, 0)]
        for start in range(pwm, stop, period or stop):
            edges += [(start, "PWM", 1), (min(start + (high or stop), stop), "PWM", 0)]
        vdd = video_off + t["T3"] + t["T4"]
    return sorted(edges, key=lambda edge: edge[0])


def between(edges, start, end):
    """What an analyser saw that ran for only a part of the time."""
    levels = {signal: level for time, signal, level in edges if time <= start}
    return [*((0, *item) for item in levels.items()),
            *((time - start, *rest) for time, *rest in edges if start < time <= end)]


def vcd(edges, names=None, timescale="1 us", per_us=1, tail=30_000):
    names = names or {signal: signal for signal in CODES}
    head = "".join(f"$var wire 1 {CODES[signal]} {name} $end\n" for signal, name in names.items())
    body = "".join(f"#{round(time * per_us)}\n{level}{CODES[signal]}\n"
                   for time, signal, level in edges if signal in names)
    return (f"$timescale {timescale} $end\n$scope module top $end\n{head}$upscope $end\n"
            f"$enddefinitions $end\n{body}#{round((edges[-1][0] + tail) * per_us)}\n")


def samples(edges, step):
    """One byte a sample, one bit a signal, and a clock on a sixth channel."""
    data, value = bytearray(), 0
    for time, signal, level in [*edges, (edges[-1][0] + 30_000, "VDD", 0)]:
        data += bytes([value]) * (time // step - len(data))
        bit = 1 << list(CODES).index(signal)
        value = value | bit if level else value & ~bit
    return bytes(value | 32 * (index // 50 % 2) for index, value in enumerate(data))
