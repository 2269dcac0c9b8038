# SPDX-License-Identifier: GPL-2.0-only
"""The datasheets' figures, kept apart from the driver's table on purpose."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from .signals import HIGH, LED_EN, LOW, MS, PWM, VDD, VIDEO, VLED, CannotJudge

Edge = tuple[str, int]

UP, DOWN, OFF_TIME = "VDD on to video", "video off to VDD off", "VDD off time"
EDGES: dict[str, tuple[Edge, Edge]] = {
    UP: ((VDD, HIGH), (VIDEO, HIGH)),
    "video to light": ((VIDEO, HIGH), (LED_EN, HIGH)),
    "VLED on to PWM": ((VLED, HIGH), (PWM, HIGH)),
    "PWM to light": ((PWM, HIGH), (LED_EN, HIGH)),
    "light off to PWM off": ((LED_EN, LOW), (PWM, LOW)),
    "PWM off to VLED off": ((PWM, LOW), (VLED, LOW)),
    "light off to video off": ((LED_EN, LOW), (VIDEO, LOW)),
    DOWN: ((VIDEO, LOW), (VDD, LOW)),
    OFF_TIME: ((VDD, LOW), (VDD, HIGH)),
}
VDD_RISE, VDD_FALL, VLED_RISE = (VDD, HIGH), (VDD, LOW), (VLED, HIGH)
LED_STEPS = ("VLED on to PWM", "PWM to light", "light off to PWM off", "PWM off to VLED off")

DESCRIBED = "panel-lvds-sequenced"
MAPPINGS = ("jeida-18", "jeida-24", "vesa-24")
# The driver keeps no narrower window, and asks for a period that is longer by this much.
NARROWEST_WINDOW_MS = 1
PWM_MARGIN_PERMILLE = 5


class Range(NamedTuple):
    """Both ends are inside it."""

    least: float = 0
    most: float | None = None

    def holds(self, value: float, doubt: float = 0) -> bool:
        return self.least - doubt <= value and (self.most is None or value <= self.most + doubt)

    def told(self, unit: str) -> str:
        if self.most is None:
            return f"at least {self.least:.10g} {unit}".rstrip()
        return f"{self.least:.10g} to {self.most:.10g} {unit}".rstrip()


class Limit(NamedTuple):
    """Of a time, in ms."""

    symbol: str = ""
    least: float = 0
    most: float | None = None

    @property
    def span(self) -> Range:
        return Range(self.least, self.most)


class Mode(NamedTuple):
    """A timing as the device tree has it: for all channels together."""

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


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    name: str  # as JSON has it, and --panel for a built-in one
    compatible: str
    channels: int
    mapping: str
    size_mm: tuple[int, int]
    modes: tuple[Mode, ...]  # the driver's built-in ones, the preferred one first
    khz: Range = Range()
    htotal: Range = Range()
    vtotal: Range = Range()
    frame_hz: Range = Range()
    sequence: Mapping[str, Limit]  # by the names in EDGES
    ramps: Mapping[Edge, Limit]  # from 10 to 90 %
    vdd_volts: Range = Range()
    vled_volts: Range = Range()
    pwm_hz: Range = Range()  # only a model with an LED driver of its own has a least one
    pwm_min_percent: int = 0
    least_swing_mv: int = 100  # of the LVDS pairs

    @property
    def is_described(self) -> bool:
        return self.compatible == DESCRIBED

    @property
    def title(self) -> str:
        return self.name if self.is_described else self.name.upper()

    @property
    def has_leds(self) -> bool:
        return self.pwm_hz.least > 0

    @property
    def mappings(self) -> tuple[str, ...]:
        """Those that it can be sent. JEIDA-24 only adds a pair to JEIDA-18, for the low bits."""
        return (self.mapping, "jeida-24") if self.mapping == "jeida-18" else (self.mapping,)

    @property
    def volts(self) -> dict[str, Range]:
        """Of each rail that it has."""
        return {VDD: self.vdd_volts, VLED: self.vled_volts} if self.has_leds else {
            VDD: self.vdd_volts}

    def limit(self, interval: str) -> Limit:
        return self.sequence.get(interval, Limit())

    def slowest_ramp_ms(self, edge: Edge) -> float:
        return self.ramps.get(edge, Limit()).most or 0

    def least_ms(self, interval: str) -> float:
        """From the switch that starts it."""
        return self.slowest_ramp_ms(EDGES[interval][0]) + self.limit(interval).least

    def rule(self, interval: str) -> str:
        limit = self.limit(interval)
        symbol = f" ({limit.symbol})" if limit.symbol else ""
        return f"{interval}{symbol} must be {limit.span.told('ms')}"

    @property
    def pwm_periods(self) -> tuple[int, int]:
        """The shortest and the longest that the driver uses, in ns. A window has to hold two."""
        fastest = int(self.pwm_hz.most or 0)
        shortest = -(-(1000 + PWM_MARGIN_PERMILLE) * MS // fastest) if fastest else 1
        rooms = [round((most - self.least_ms(step) - NARROWEST_WINDOW_MS) * MS) // 2
                 for step in LED_STEPS if (most := self.limit(step).most) is not None]
        return shortest, min([1000 * MS // int(self.pwm_hz.least), *rooms])


_CCFL = {
    UP: Limit("T2", 0, 50),
    "video to light": Limit("T5", 200),
    "light off to video off": Limit("T6", 200),
    DOWN: Limit("T3", 0, 50),
    OFF_TIME: Limit("T4", 400),
}
_CCFL_RAMPS = {VDD_RISE: Limit("T1", 0.5, 10), VDD_FALL: Limit("T7", 0, 10)}
_WXGA = Mode(96_300_000, 1440, 64, 32, 224, 900, 3, 3, 6)
_TV = Mode(148_500_000, 1920, 88, 44, 148, 1080, 4, 5, 36)

# What auo,b17-lvds stands for.
B17_FAMILY = (
    Model(name="b170pw03", compatible="auo,b170pw03", channels=2, mapping="jeida-18",
          size_mm=(367, 230), modes=(_WXGA,),
          khz=Range(40_000, 170_000), htotal=Range(1720, 2048), vtotal=Range(911, 2048),
          sequence=_CCFL, ramps=_CCFL_RAMPS, vdd_volts=Range(3.0, 3.6)),
    Model(name="b170pw04", compatible="auo,b170pw04", channels=2, mapping="jeida-18",
          size_mm=(367, 230), modes=(_WXGA,),
          khz=Range(1, 120_400), htotal=Range(1520, 2048), vtotal=Range(904, 2048),
          sequence=_CCFL, ramps=_CCFL_RAMPS, vdd_volts=Range(3.0, 3.6)),
    Model(name="b170uw01", compatible="auo,b170uw01", channels=2, mapping="jeida-18",
          size_mm=(367, 230),
          modes=(Mode(157_000_000, 1920, 48, 32, 100, 1200, 3, 6, 37),
                 Mode(148_500_000, 1920, 32, 32, 48, 1200, 3, 6, 9),
                 Mode(131_000_000, 1920, 48, 32, 100, 1200, 3, 6, 37)),
          khz=Range(120_800, 157_500), htotal=Range(2000, 4096), vtotal=Range(1208, 2048),
          frame_hz=Range(50), sequence=_CCFL, ramps=_CCFL_RAMPS, vdd_volts=Range(3.0, 3.6),
          least_swing_mv=350),
    Model(name="b173hw01", compatible="auo,b173hw01", channels=2, mapping="jeida-18",
          size_mm=(382, 215),
          modes=(Mode(142_400_000, 1920, 108, 48, 24, 1080, 10, 10, 30), _TV,
                 Mode(130_000_000, 1920, 88, 44, 148, 1080, 4, 5, 91)),
          khz=Range(129_260, 170_000), htotal=Range(1980), vtotal=Range(1088), frame_hz=Range(50),
          sequence={UP: Limit("T2", 5, 50),
                    "video to light": Limit("T5", 200),
                    "VLED on to PWM": Limit("T8", 10),
                    "PWM to light": Limit("T9", 10),
                    "light off to PWM off": Limit("T10", 10),
                    "PWM off to VLED off": Limit("T11", 10),
                    "light off to video off": Limit("T6", 200),
                    DOWN: Limit("T3", 0.5, 50),
                    OFF_TIME: Limit("T4", 400)},
          ramps={VDD_RISE: Limit("T1", 0.5, 10), VDD_FALL: Limit("T7", 0.5, 10)},
          vdd_volts=Range(3.0, 3.6), vled_volts=Range(6, 21),
          pwm_hz=Range(100, 20_000), pwm_min_percent=5),
    Model(name="b173hw02", compatible="auo,b173hw02", channels=2, mapping="jeida-18",
          size_mm=(382, 215),
          modes=(Mode(140_000_000, 1920, 48, 32, 100, 1080, 3, 1, 18), _TV,
                 Mode(116_000_000, 1920, 48, 32, 100, 1080, 3, 1, 18)),
          khz=Range(100_000, 170_000), htotal=Range(1980), vtotal=Range(1088, 1680),
          frame_hz=Range(50),
          sequence={UP: Limit("T2", 0, 50),
                    "video to light": Limit("T3", 200),
                    "VLED on to PWM": Limit("T8", 10),
                    "PWM to light": Limit("T9", 10, 180),
                    "light off to PWM off": Limit("T10", 10, 180),
                    "PWM off to VLED off": Limit("T11", 10),
                    "light off to video off": Limit("T4", 200),
                    DOWN: Limit("T5", 0, 50),
                    OFF_TIME: Limit("T7", 500)},
          ramps={VDD_RISE: Limit("T1", 0.5, 10), VDD_FALL: Limit("T6", 0, 10),
                 VLED_RISE: Limit("T12", 0.5, 10)},
          vdd_volts=Range(3.0, 3.6), vled_volts=Range(7, 21),
          pwm_hz=Range(100, 20_000), pwm_min_percent=5),
)

MODELS = {model.name: model for model in (
    *B17_FAMILY,
)}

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


def model_named(text: str) -> Model:
    """From a compatible, or from the label: "B173HW02 V0"."""
    for model in MODELS.values():
        vendor = model.compatible.partition(",")[0]
        if re.fullmatch(rf"({vendor}[, ]*)?{re.escape(model.name)}([ _.-]*(v\.? ?\w)?|\.\d)",
                        text.strip().lower()):
            return model
    raise CannotJudge(f"unknown model '{text}'; the models are {', '.join(MODELS)}")


def _stand_in(signal: str, tied: str) -> str:
    """With one LED pin tied to VDD, the other does the work of both."""
    return {PWM: LED_EN, LED_EN: PWM}[signal] if signal == tied else signal


def needs(model: Model, tied: str = "") -> list[tuple[str, str]]:
    stated = NEEDS + LED_NEEDS if model.has_leds else NEEDS
    pairs = [(_stand_in(signal, tied), _stand_in(needed, tied)) for signal, needed in stated]
    return [pair for pair in dict.fromkeys(pairs) if pair[0] != pair[1]]


def intervals(model: Model, ramps: Ramps = Ramps(), tied: str = "") -> dict[str, Interval]:
    measured = {VDD_RISE: ramps.rise, VDD_FALL: ramps.fall, VLED_RISE: ramps.vled_rise}
    found = {}
    for name, (symbol, least, most) in model.sequence.items():
        start, end = ((_stand_in(signal, tied), level) for signal, level in EDGES[name])
        # An unknown ramp is the slowest for a minimum, and instant for a maximum.
        ramp = measured.get(start)
        least += model.slowest_ramp_ms(start) if ramp is None else ramp
        if start != end:
            found[name] = Interval(name, symbol, start, end, round(least * MS),
                                   None if most is None else round((most + (ramp or 0)) * MS))
    return found
