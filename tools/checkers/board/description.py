# SPDX-License-Identifier: GPL-2.0-only
"""Reads the model that a panel-lvds-sequenced node describes, and refuses what the driver does."""

from dataclasses import replace

from ..datasheet import (DESCRIBED, DOWN, LED_STEPS, MAPPINGS, NARROWEST_WINDOW_MS, OFF_TIME, UP,
                         VDD_FALL, VDD_RISE, VLED_RISE, Edge, Limit, Mode, Model, Range)
from . import modes
from .finding import FAULT, PROBE_FAILS, Finding
from .tree import Node

INTERVALS = {
    UP: "vdd-to-video-us",
    "video to light": "video-to-backlight-us",
    "VLED on to PWM": "vled-to-pwm-us",
    "PWM to light": "pwm-to-backlight-us",
    "light off to PWM off": "backlight-to-pwm-off-us",
    "PWM off to VLED off": "pwm-to-vled-off-us",
    "light off to video off": "backlight-to-video-off-us",
    DOWN: "video-to-vdd-off-us",
    OFF_TIME: "vdd-off-time-us",
}
RAMPS: dict[Edge, str] = {VDD_RISE: "vdd-rise-us", VDD_FALL: "vdd-fall-us",
                          VLED_RISE: "vled-rise-us"}
# These last for as long as the user leaves the panel dark.
OPEN_ENDED = ("video to light", "light off to video off", OFF_TIME)

TIMES = (*INTERVALS.values(), *RAMPS.values())
FOR_LEDS = ("pwm-min-percent", "vled-microvolt", RAMPS[VLED_RISE], *map(INTERVALS.get, LED_STEPS))
REQUIRED = ("lvds-channels", *(name for name in TIMES if name not in FOR_LEDS))
FIGURES = ("lvds-channels", "vdd-microvolt", "clock-hz", "htotal", "vtotal", "frame-rate-hz",
           "pwm-hz", "pwm-min-percent", "vled-microvolt", *TIMES)
DRIVEN_PINS = ("power-supply", "enable-gpios", "enable-gpio", "backlight-supply",
               "backlight-enable-gpios", "edid-supply")
LONGEST_TIME_US = 10_000_000
MOST_MM = 65535


def is_pin(name: str) -> bool:
    return name.rpartition("-")[2] in ("gpios", "gpio", "supply")


def multiplied(sheet: Node, name: str, factor: int) -> str:
    """A figure, as source."""
    return f"{name} = <{' '.join(str(factor * cell) for cell in sheet.cells(name))}>;"


def _refused(node: Node, what: str, rule: str, cure: str) -> Finding:
    return Finding(name="description-refused", kind=FAULT, node=node, what=what, rule=rule,
                   effect=PROBE_FAILS, cure=cure)


def _mistakes_in_the_panel(node: Node) -> list[Finding]:
    found = [Finding(name="pin-not-driven", kind=FAULT, node=node,
                     what=f"{name} is a pin that the driver would not drive",
                     rule=f"it drives {', '.join(DRIVEN_PINS)} and pwms", effect=PROBE_FAILS,
                     cure="one of those; or nothing, if the board holds that pin at its level")
             for name in node.properties if is_pin(name) and name not in DRIVEN_PINS]
    found += [_refused(node, f"{name} is missing, or no size", "a panel-lvds node has its size",
                       f"{name} = <...>; from the active area")
              for name in ("width-mm", "height-mm") if node.u32(name, MOST_MM + 1) > MOST_MM]
    if node.string("data-mapping") not in MAPPINGS:
        found.append(_refused(node, "data-mapping is missing, or not known", ", ".join(MAPPINGS),
                              'data-mapping = "vesa-24"; or whichever the datasheet draws'))
    timing = node.child("panel-timing")
    if not timing or not modes.read(timing):
        found.append(_refused(timing or node, f"panel-timing: {modes.MALFORMED}",
                              "it is the panel's only mode", "the datasheet's typical timing"))
    if not node.child("datasheet"):
        found.append(_refused(node, "it has no datasheet", "that child has the panel's figures",
                              f"datasheet {{ ... }}; with {', '.join(REQUIRED)}"))
    return found


def _why_malformed(sheet: Node, name: str) -> tuple[str, str] | None:
    """What is wrong with one figure by itself, and what is expected."""
    if name not in sheet:
        return ("is missing", "it is required") if name in REQUIRED else None
    cells = sheet.cells(name)
    if name == "lvds-channels":
        is_whole = len(sheet.properties[name]) == 4 and cells[0] in (1, 2)
        return None if is_whole else ("is no number of channels", "1 or 2")
    if len(sheet.properties[name]) not in (4, 8):
        return "is not one or two cells", "<least> or <least greatest>"

    least, greatest = cells[0], cells[1] if cells[1:] else None
    if name in FOR_LEDS and "pwm-hz" not in sheet:
        return "has no pwm-hz with it", "pwm-hz says that the panel has an LED driver"
    if greatest is not None and greatest < max(least, 1):
        return (f"is from {least} to {greatest}",
                f"its greatest value must be {max(least, 1)} or more")
    if name in TIMES and max(cells) > LONGEST_TIME_US:
        return f"is {max(cells)}", f"a time must be at most {LONGEST_TIME_US} us"
    if name in RAMPS.values() and greatest is None:
        return "has no greatest value", "the slowest ramp is waited for"
    if name in map(INTERVALS.get, OPEN_ENDED) and greatest is not None:
        return "has a greatest value", "<least> alone, as the panel may stay dark for any time"
    if name == "clock-hz" and greatest is not None and greatest < 1000:
        return f"ends at {greatest}", "it is in Hz"
    if name == "pwm-hz" and not least:
        return "starts at 0", "its least value must be 1 or more"
    if name == "pwm-min-percent" and (least > 100 or greatest not in (None, 100)):
        return "is no least duty", "0 to 100, and no greatest value but 100"
    return None


def _model(node: Node, sheet: Node, mode: Mode) -> Model:
    def scaled(name: str, unit: float) -> Range:
        return Range(*(cell / unit for cell in sheet.cells(name)))

    clock = sheet.cells("clock-hz") or [0]
    return Model(
        name=node.string("label") or node.name, compatible=DESCRIBED,
        channels=sheet.u32("lvds-channels"), mapping=node.string("data-mapping"),
        size_mm=(node.u32("width-mm"), node.u32("height-mm")), modes=(mode,),
        khz=Range(-(-clock[0] // 1000), clock[1] // 1000 if clock[1:] else None),
        htotal=Range(*sheet.cells("htotal")), vtotal=Range(*sheet.cells("vtotal")),
        frame_hz=Range(*sheet.cells("frame-rate-hz")),
        sequence={interval: Limit("", *scaled(name, 1e3)) for interval, name in INTERVALS.items()
                  if name in sheet or (interval == "VLED on to PWM" and RAMPS[VLED_RISE] in sheet)},
        ramps={edge: Limit("", *scaled(name, 1e3)) for edge, name in RAMPS.items()
               if name in sheet},
        vdd_volts=scaled("vdd-microvolt", 1e6), vled_volts=scaled("vled-microvolt", 1e6),
        pwm_hz=Range(*sheet.cells("pwm-hz")), pwm_min_percent=sheet.u32("pwm-min-percent"))


def _what_cannot_be_kept(sheet: Node, model: Model) -> list[Finding]:
    found = []
    for interval, limit in model.sequence.items():
        needed_us = round((model.least_ms(interval) + NARROWEST_WINDOW_MS) * 1000)
        if limit.most is not None and round(limit.most * 1000) < needed_us:
            found.append(_refused(
                sheet, f"{INTERVALS[interval]} leaves no window after the slowest ramp",
                f"its greatest value must be {needed_us} or more",
                "the ramp's greatest value as measured on the board, if that is quicker"))
    if not found and model.has_leds and (periods := model.pwm_periods)[0] > periods[1]:
        found.append(_refused(
            sheet, "pwm-hz leaves no legal period",
            "with room for rounding, and for two periods in each LED step's window, it has to be "
            "at least {} ns and at most {} ns".format(*periods), "the datasheet's whole range"))
    return found


def _cure_for_the_timing(sheet: Node, model: Model) -> str:
    """Datasheets give some figures for one channel, and some for both."""
    def twice(each: Range) -> Range:
        return Range(*(2 * limit for limit in each if limit is not None))

    def doubled(*names: str) -> str:
        return "in datasheet, " + " ".join(multiplied(sheet, name, 2) for name in names)

    mode = model.modes[0]
    faster, wider = mode._replace(hz=2 * mode.hz), modes.doubled(mode)
    guesses = (
        (replace(model, khz=twice(model.khz)), doubled("clock-hz")),
        (replace(model, htotal=twice(model.htotal)), doubled("htotal")),
        (replace(model, khz=twice(model.khz), htotal=twice(model.htotal)),
         doubled("clock-hz", "htotal")),
        (replace(model, modes=(faster,)), f"clock-frequency = <{faster.hz}>;"),
        (replace(model, modes=(wider,)), modes.as_source(wider)))
    for guess, source in guesses if model.channels == 2 else ():
        if not modes.why_illegal(guess.modes[0], guess):
            return f"{source} as what stands there is probably for one channel"
    return "a timing within the datasheet's ranges"


def read(node: Node) -> tuple[Model | None, tuple[Finding, ...]]:
    """The model; or else why the probe fails."""
    mistakes = _mistakes_in_the_panel(node)
    sheet, timing = node.child("datasheet"), node.child("panel-timing")
    for name in FIGURES:
        if sheet and (why := _why_malformed(sheet, name)):
            mistakes.append(_refused(sheet, f"{name} {why[0]}", why[1],
                                     f"{name} = <...>; from the datasheet"))
    if mistakes or not sheet or not timing or not (mode := modes.read(timing)):
        return None, tuple(mistakes)

    model = _model(node, sheet, mode)
    mistakes = _what_cannot_be_kept(sheet, model)
    if reason := modes.why_refused(timing, model):
        mistakes.append(_refused(timing, reason, modes.rule(model),
                                 _cure_for_the_timing(sheet, model)))
    return (None, tuple(mistakes)) if mistakes else (model, ())
