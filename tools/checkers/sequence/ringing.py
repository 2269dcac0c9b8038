# SPDX-License-Identifier: GPL-2.0-only
"""Takes the ringing off edges."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ..signals import KNOWN
from .source import Level

# More changes than this in one burst are a signal, however fast.
LONGEST_BURST = 64


def _settle(burst: list[Level], width: int, removed: Counter[str]) -> list[Level]:
    """Changes of one signal that follow closely become one, at the time of the first."""
    kept: list[Level] = []
    latest: dict[str, tuple[int, int]] = {}  # its last change's time, and the place of its first
    for time, signal, level in burst:
        then, place = latest.get(signal, (time - width, 0))
        if time - then < width and level in KNOWN and kept[place][2] in KNOWN:
            if time > then and level != kept[place][2]:
                removed[signal] += 1
            kept[place] = kept[place][0], signal, level
        else:
            place = len(kept)
            kept.append((time, signal, level))
        latest[signal] = time, place
    return kept


def without_ringing(changes: Iterable[Level], width: int, removed: Counter[str]) -> Iterator[Level]:
    """Counts in `removed`, for each signal, the pulses that were shorter than the width."""
    burst: list[Level] = []
    too_long = False
    last = 0
    for change in changes:
        if change[0] - last >= width:
            if len(burst) == 1:
                yield burst.pop()
            elif burst:
                yield from burst if too_long else _settle(burst, width, removed)
                burst = []
            too_long = False
        elif len(burst) > LONGEST_BURST:
            yield from burst
            burst, too_long = [], True
        burst.append(change)
        last = change[0]
    yield from burst if too_long else _settle(burst, width, removed)
