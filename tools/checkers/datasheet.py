# SPDX-License-Identifier: GPL-2.0-only
"""The datasheets' figures, kept apart from the driver's table on purpose."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from .signals import HIGH, LED_EN, LOW, MS, PWM, VDD, VIDEO, VLED, CannotJudge

Edge = tuple[str, int]
Limit = tuple[str, float, float | None]  # the datasheet's symbol, least and most ms

SLOWEST_RAMP_MS = 10.0
PWM_HZ = (100, 20_000)
PWM_MIN_PERCENT = 5

EDGES: dict[str, tuple[Edge, Edge]] = {
    "VDD on to video": ((VDD, HIGH), (VIDEO, HIGH)),
    "video to light": ((VIDEO, HIGH), (LED_EN, HIGH)),
    "VLED on to PWM": ((VLED, HIGH), (PWM, HIGH)),
    "PWM to light": ((PWM, HIGH), (LED_EN, HIGH)),
    "light off to PWM off": ((LED_EN, LOW), (PWM, LOW)),
    "PWM off to VLED off": ((PWM, LOW), (VLED, LOW)),
    "light off to video off": ((LED_EN, LOW), (VIDEO, LOW)),
    "video off to VDD off": ((VIDEO, LOW), (VDD, LOW)),
    "VDD off time": ((VDD, LOW), (VDD, HIGH)),
}


class Mode(NamedTuple):
    """A timing as the device tree has it: for both channels together."""

    hz: int
    hactive: int
    hfront: int
    hsync: int
    hback: int
    vactive: int
    vfront: int
    vsync: int
    vback: int

    @property
    def khz(self) -> int:
        return self.hz // 1000

    @property
    def htotal(self) -> int:
        return sum(self[1:5])

    @property
    def vtotal(self) -> int:
        return sum(self[5:])


MODE_PROPERTIES = ("clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch",
                   "vactive", "vfront-porch", "vsync-len", "vback-porch")
UNLIMITED = 65535  # where a datasheet sets no greatest total, DRM does


@dataclass(frozen=True)
class Model:
    sequence: dict[str, Limit]
    ramps: dict[Edge, Limit]  # from 10 to 90 %
    khz: tuple[int, int]
    htotal: tuple[int, int]
    vtotal: tuple[int, int]
    least_hz: int
    modes: tuple[Mode, ...]  # the driver's built-in ones, the preferred one first
    size_mm: tuple[int, int] = (367, 230)
    vled_volts: tuple[float, float] | None = None


VDD_VOLTS = (3.0, 3.6)

_CCFL: dict[str, Limit] = {
    "VDD on to video": ("T2", 0, 50),
    "video to light": ("T5", 200, None),
    "light off to video off": ("T6", 200, None),
    "video off to VDD off": ("T3", 0, 50),
    "VDD off time": ("T4", 400, None),
}

_B173HW01: dict[str, Limit] = {
    "VDD on to video": ("T2", 5, 50),
    "video to light": ("T5", 200, None),
    "VLED on to PWM": ("T8", 10, None),
    "PWM to light": ("T9", 10, None),
    "light off to PWM off": ("T10", 10, None),
    "PWM off to VLED off": ("T11", 10, None),
    "light off to video off": ("T6", 200, None),
    "video off to VDD off": ("T3", 0.5, 50),
    "VDD off time": ("T4", 400, None),
}

_B173HW02: dict[str, Limit] = {
    "VDD on to video": ("T2", 0, 50),
    "video to light": ("T3", 200, None),
    "VLED on to PWM": ("T8", 10, None),
    "PWM to light": ("T9", 10, 180),
    "light off to PWM off": ("T10", 10, 180),
    "PWM off to VLED off": ("T11", 10, None),
    "light off to video off": ("T4", 200, None),
    "video off to VDD off": ("T5", 0, 50),
    "VDD off time": ("T7", 500, None),
}

_RISE: dict[Edge, Limit] = {(VDD, HIGH): ("T1", 0.5, 10)}
_CCFL_RAMPS: dict[Edge, Limit] = {**_RISE, (VDD, LOW): ("T7", 0, 10)}
_WXGA = Mode(96_300_000, 1440, 64, 32, 224, 900, 3, 3, 6)
_TV = Mode(148_500_000, 1920, 88, 44, 148, 1080, 4, 5, 36)

MODELS = {
    "b170pw03": Model(_CCFL, _CCFL_RAMPS, (40_000, 170_000), (1720, 2048), (911, 2048), 0,
                      (_WXGA,)),
    "b170pw04": Model(_CCFL, _CCFL_RAMPS, (1, 120_400), (1520, 2048), (904, 2048), 0, (_WXGA,)),
    "b170uw01": Model(_CCFL, _CCFL_RAMPS, (120_800, 157_500), (2000, 4096), (1208, 2048), 50,
                      (Mode(157_000_000, 1920, 48, 32, 100, 1200, 3, 6, 37),
                       Mode(148_500_000, 1920, 32, 32, 48, 1200, 3, 6, 9),
                       Mode(131_000_000, 1920, 48, 32, 100, 1200, 3, 6, 37))),
    "b173hw01": Model(_B173HW01, {**_RISE, (VDD, LOW): ("T7", 0.5, 10)},
                      (129_260, 170_000), (1980, UNLIMITED), (1088, UNLIMITED), 50,
                      (Mode(142_400_000, 1920, 108, 48, 24, 1080, 10, 10, 30), _TV,
                       Mode(130_000_000, 1920, 88, 44, 148, 1080, 4, 5, 91)),
                      (382, 215), (6, 21)),
    "b173hw02": Model(_B173HW02,
                      {**_RISE, (VDD, LOW): ("T6", 0, 10), (VLED, HIGH): ("T12", 0.5, 10)},
                      (100_000, 170_000), (1980, UNLIMITED), (1088, 1680), 50,
                      (Mode(140_000_000, 1920, 48, 32, 100, 1080, 3, 1, 18), _TV,
                       Mode(116_000_000, 1920, 48, 32, 100, 1080, 3, 1, 18)),
                      (382, 215), (7, 21)),
}

# (signal, what it must never be high without)
NEEDS = [(VIDEO, VDD), (LED_EN, VDD), (LED_EN, VIDEO)]
LED_NEEDS = [(PWM, VDD), (PWM, VLED), (LED_EN, PWM), (LED_EN, VLED)]


@dataclass(frozen=True)
class Ramps:
    """The board's measured ramps in ms; None stands for any legal one."""

    rise: float | None = None
    fall: float | None = None
    vled_rise: float | None = None


@dataclass(frozen=True)
class Interval:
    """An interval as seen at the switches, so with the rails' ramps added."""

    name: str
    symbol: str
    start: Edge
    end: Edge
    least: int
    most: int | None
    free_within: int = 0  # so short a gap does not count at all


def model_name(text: str) -> str:
    """From a compatible, or from the label: "B173HW02 V0"."""
    found = re.fullmatch(r"(?:auo[, ]*)?(\w{8})[ _.-]*(?:v\.? ?\w)?", text.strip().lower())
    if not found or found[1] not in MODELS:
        raise CannotJudge(f"unknown model '{text}'; the models are {', '.join(MODELS)}")
    return found[1]


def has_leds(model: str) -> bool:
    return MODELS[model].vled_volts is not None


def legal_volts(model: str) -> dict[str, tuple[float, float]]:
    """The range of each rail that the model has."""
    vled = MODELS[model].vled_volts
    return {VDD: VDD_VOLTS, VLED: vled} if vled else {VDD: VDD_VOLTS}


def _stand_in(signal: str, tied: str) -> str:
    """With one LED pin tied to VDD, the other does the work of both."""
    return {PWM: LED_EN, LED_EN: PWM}[signal] if signal == tied else signal


def needs(model: str, tied: str = "") -> list[tuple[str, str]]:
    stated = NEEDS + LED_NEEDS if has_leds(model) else NEEDS
    pairs = [(_stand_in(signal, tied), _stand_in(needed, tied)) for signal, needed in stated]
    return [pair for pair in dict.fromkeys(pairs) if pair[0] != pair[1]]


def intervals(model: str, ramps: Ramps = Ramps(), tied: str = "") -> dict[str, Interval]:
    measured = {(VDD, HIGH): ramps.rise, (VDD, LOW): ramps.fall, (VLED, HIGH): ramps.vled_rise}
    found = {}
    for name, (symbol, least, most) in MODELS[model].sequence.items():
        start, end = ((_stand_in(signal, tied), level) for signal, level in EDGES[name])
        # An unknown ramp is the slowest for a minimum, and instant for a maximum.
        ramp = measured.get(start)
        if ramp is not None:
            least += ramp
        elif start in MODELS[model].ramps:
            least += SLOWEST_RAMP_MS
        if start != end:
            found[name] = Interval(name, symbol, start, end, round(least * MS),
                                   None if most is None else round((most + (ramp or 0)) * MS))
    return found
