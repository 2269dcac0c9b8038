# SPDX-License-Identifier: GPL-2.0-only
"""The datasheets' power sequences, kept apart from the driver's table on purpose."""

from dataclasses import dataclass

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

_CCFL: dict[str, Limit] = {
    "VDD on to video": ("T2", 0, 50),
    "video to light": ("T5", 200, None),
    "light off to video off": ("T6", 200, None),
    "video off to VDD off": ("T3", 0, 50),
    "VDD off time": ("T4", 400, None),
}

LIMITS: dict[str, dict[str, Limit]] = {
    "b170pw03": _CCFL,
    "b170pw04": _CCFL,
    "b170uw01": _CCFL,
    "b173hw01": {
        "VDD on to video": ("T2", 5, 50),
        "video to light": ("T5", 200, None),
        "VLED on to PWM": ("T8", 10, None),
        "PWM to light": ("T9", 10, None),
        "light off to PWM off": ("T10", 10, None),
        "PWM off to VLED off": ("T11", 10, None),
        "light off to video off": ("T6", 200, None),
        "video off to VDD off": ("T3", 0.5, 50),
        "VDD off time": ("T4", 400, None),
    },
    "b173hw02": {
        "VDD on to video": ("T2", 0, 50),
        "video to light": ("T3", 200, None),
        "VLED on to PWM": ("T8", 10, None),
        "PWM to light": ("T9", 10, 180),
        "light off to PWM off": ("T10", 10, 180),
        "PWM off to VLED off": ("T11", 10, None),
        "light off to video off": ("T4", 200, None),
        "video off to VDD off": ("T5", 0, 50),
        "VDD off time": ("T7", 500, None),
    },
}

# Only this datasheet gives VLED a rise time, and counts from its end.
STATES_VLED_RISE = {"b173hw02"}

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


def model_name(text: str) -> str:
    name = text.strip().lower().removeprefix("auo,")
    if name not in LIMITS:
        raise CannotJudge(f"unknown model '{text}'; the models are {', '.join(LIMITS)}")
    return name


def has_leds(model: str) -> bool:
    return "PWM to light" in LIMITS[model]


def intervals(model: str, ramps: Ramps = Ramps()) -> dict[str, Interval]:
    measured = {"VDD on to video": ramps.rise, "VDD off time": ramps.fall,
                "VLED on to PWM": ramps.vled_rise}
    slowest = {"VDD on to video": SLOWEST_RAMP_MS, "VDD off time": SLOWEST_RAMP_MS,
               "VLED on to PWM": SLOWEST_RAMP_MS if model in STATES_VLED_RISE else 0}
    found = {}
    for name, (symbol, least, most) in LIMITS[model].items():
        # An unknown ramp is the slowest for a minimum, and instant for a maximum.
        ramp = measured.get(name)
        least += slowest.get(name, 0) if ramp is None else ramp
        found[name] = Interval(name, symbol, *EDGES[name], round(least * MS),
                               None if most is None else round((most + (ramp or 0)) * MS))
    return found
