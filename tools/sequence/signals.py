# SPDX-License-Identifier: GPL-2.0-only
"""What the stages of the checker pass to each other. All times are in nanoseconds."""

from typing import NamedTuple

MS = 1_000_000

# In the order of switching on.
VDD, VIDEO, VLED, PWM, LED_EN = SIGNALS = ("VDD", "VIDEO", "VLED", "PWM", "LED_EN")

LOW, HIGH, UNKNOWN = 0, 1, 2


class CannotJudge(Exception):
    """The input allows no verdict; the message says why."""


class Change(NamedTuple):
    """A signal's new level. For PWM, HIGH means running, whatever the duty."""

    time: int
    signal: str
    level: int
    # It may have happened this much earlier: a PWM stops unseen while its pin is low.
    doubt: int = 0


def milliseconds(time: float) -> str:
    return f"{time / MS:.3f}"
