# SPDX-License-Identifier: GPL-2.0-only
"""Nodes that describe their panel: the shipped ones, the built-in models', and random ones."""

from checked_trees import timing

from checkers.board.description import INTERVALS, RAMPS
from rig.host import ROOT

SHIPPED = {file.stem: file.read_text() for file in sorted(ROOT.glob("dts/panels/*.dtsi"))}
ONE_CHANNEL, TWO_CHANNELS, EIGHT_BITS = (SHIPPED[name]
                                         for name in ("b116xw03", "n156hge-lg1", "g156han04"))
WXGA = (69_300_000, 1366, 48, 32, 10, 768, 3, 6, 16)
LED_STEPS = ("vled-to-pwm-us", "pwm-to-backlight-us", "backlight-to-pwm-off-us",
             "pwm-to-vled-off-us")


def properties(figures):
    return "".join(f"{name} = <{' '.join(map(str, cells))}>;" for name, cells in figures.items())


def body(figures, mode=WXGA, size=(256, 144), mapping="jeida-18", more=""):
    return (f'compatible = "panel-lvds-sequenced"; data-mapping = "{mapping}"; {more}'
            f"width-mm = <{size[0]}>; height-mm = <{size[1]}>; {timing(mode)}"
            f"datasheet {{ {properties(figures)} }};")


def in_datasheet(text):
    return f"&panel {{ datasheet {{ {text} }}; }};"


def as_a_node(model):
    """A built-in model, as a user would copy it from its datasheet."""
    def cells(limits, scale=1):
        return [round(limit * scale) for limit in limits if limit is not None]

    figures = {"lvds-channels": [model.channels], "clock-hz": cells(model.khz, 1000),
               "htotal": cells(model.htotal), "vtotal": cells(model.vtotal),
               **{INTERVALS[name]: cells(limit.span, 1000)
                  for name, limit in model.sequence.items()},
               **{RAMPS[edge]: cells(limit.span, 1000) for edge, limit in model.ramps.items()}}
    if model.has_leds:
        figures |= {"pwm-hz": cells(model.pwm_hz), "pwm-min-percent": [model.pwm_min_percent]}
    return f"&panel {{ {body(figures, model.modes[0], model.size_mm, model.mapping)} }};"


def random_figures(rng):
    """Any that can be kept. A window has at least the room that the manual asks for."""
    def time():
        return rng.randrange(rng.choice([1, 3000, 30_000, 300_000]))

    def ramp():
        slowest = 1 + time()
        return [rng.randrange(slowest), slowest]

    def window(after, room):
        least = time()
        return rng.choice([[least], [least, after + least + room + time()]])

    figures = {"lvds-channels": [rng.choice([1, 2])], "vdd-rise-us": ramp(), "vdd-fall-us": ramp(),
               "video-to-backlight-us": [time()], "backlight-to-video-off-us": [time()],
               "vdd-off-time-us": [time()], "video-to-vdd-off-us": window(0, 1000)}
    figures["vdd-to-video-us"] = window(figures["vdd-rise-us"][1], 1000)
    if rng.randrange(4):
        hertz = rng.choice([50, 200, 1000, 5000])
        figures |= {"pwm-hz": rng.choice([[hertz], [hertz, 2 * hertz]]),
                    "pwm-min-percent": [rng.randrange(60)], "vled-rise-us": ramp()}
        figures |= {name: window(figures["vled-rise-us"][1] * (name == LED_STEPS[0]),
                                 1000 + 2_000_000 // hertz) for name in LED_STEPS}
    return figures


def random_body(rng):
    """Perhaps spoilt, and mostly by a step from a limit."""
    figures = {**random_figures(rng), "clock-hz": [69_300_000, 69_300_999], "htotal": [1456, 1456],
               "vtotal": [793, 793], "frame-rate-hz": [60, 61], "vdd-microvolt": [3_000_000]}
    mode, more = list(WXGA), ""
    for _ in range(rng.choice([0, 1, 1, 2])):
        name = rng.choice(list(figures))
        cells = figures[name]
        match rng.randrange(9):
            case 0:
                del figures[name]
            case 1:
                cells.append(cells[-1] + rng.choice([0, 500, 1000]))
            case 2:
                cells.reverse()
            case 3:
                cells[-1] = rng.choice([0, 1, 100, 101, 999, 10_000_000, 10_000_001, 2**32 - 1])
            case 4 | 5:
                at = rng.randrange(len(cells))
                cells[at] = min(max(cells[at] + rng.choice([-1, 1, -1000, 1000]), 0), 2**32 - 1)
            case 6:
                mode[rng.randrange(len(mode))] += rng.choice([-1, 1, 2, 65536])
            case 7:
                figures["pwm-hz"] = rng.choice([[1], [3, 3], [1000, 1004], [1000, 1005], [0, 9]])
            case 8:
                more = rng.choice(["reset-gpios = <&gpio 4 0>;", "vcc-supply = <&vcc>;", "gpios;",
                                   "data-mirror;", 'label = "a\\tb";', "backlight-supply;"])
    return body(figures, mode, mapping=rng.choice(["jeida-18", "vesa-24"] * 9 + ["vesa-30"]),
                more=more)
