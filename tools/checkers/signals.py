# SPDX-License-Identifier: GPL-2.0-only
"""The panel's signals, and what all stages pass to each other. Times are in nanoseconds."""

from typing import NamedTuple

US, MS = 1000, 1_000_000

# In the order of switching on.
VDD, VIDEO, VLED, PWM, LED_EN = SIGNALS = ("VDD", "VIDEO", "VLED", "PWM", "LED_EN")
RAILS = (VDD, VLED)

LOW, HIGH = KNOWN = 0, 1
# There is no data; or there is, but it does not tell yet, as of a rail that is half way up.
UNKNOWN, UNSURE = 2, 3


class CannotJudge(Exception):
    """The input allows no verdict. Each argument is a line of the reason."""

    def __str__(self) -> str:
        return "\n".join(self.args)


class Ramp(NamedTuple):
    """The rest of an edge of a rail that was probed itself."""

    foot: int  # when it passed 10 %
    whole: bool  # otherwise the rail never got there, and the foot is where it turned back
    doubt: int  # what noise may have moved either end by


class Change(NamedTuple):
    """A signal's new level. A PWM is HIGH while it runs, and a rail while it is over 90 %."""

    time: int
    signal: str
    level: int
    ramp: Ramp | None = None


def milliseconds(time: float) -> str:
    return f"{time / MS:.3f}"
