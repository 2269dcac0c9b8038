# SPDX-License-Identifier: GPL-2.0-only
"""Tells which of the files' channels carries each signal."""

import itertools
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..signals import SIGNALS, CannotJudge
from .source import Channel, SampledFile, without_punctuation
from .vcd import Vcd

LISTED = 32


class Place(NamedTuple):
    path: Path
    source: Vcd | SampledFile
    number: int

    @property
    def channel(self) -> Channel:
        return self.source.channels[self.number]

    @property
    def identity(self) -> tuple[Path, object]:
        return self.path, (self.source.code(self.number) if isinstance(self.source, Vcd)
                           else self.number)

    def _with_its_file(self, *own: str) -> list[str]:
        return [file + name for name in filter(None, own)
                for file in ("", f"{self.path.name}:", f"{self.path.stem}:")]

    def names(self) -> list[str]:
        """With or without its unit; a lone channel also by its file."""
        files = (self.path.name, self.path.stem) if len(self.source.channels) == 1 else ()
        return [*self._with_its_file(self.channel.name, self.channel.bare), *files]

    def positions(self) -> list[str]:
        return self._with_its_file(self.channel.position)

    def aliases(self) -> list[str]:
        return self._with_its_file(*self.channel.aliases)


def _without_spaces(name: str) -> str:
    return "".join(name.split()).casefold()


def _called(name: str, places: Sequence[Place],
            *kinds: Callable[[Place], list[str]]) -> list[Place]:
    """The closest match decides, so that A+ and A- can still be told apart."""
    for spelt, names_of in itertools.product((_without_spaces, without_punctuation), kinds):
        wanted = spelt(name)
        if wanted and (found := {place.identity: place for place in places
                                 if wanted in map(spelt, names_of(place))}):
            return list(found.values())
    return []


def _candidates(places: Sequence[Place], names: Mapping[str, str]) -> dict[str, list[Place]]:
    """An alias counts only for a channel that its own name has not given to a signal."""
    found = {signal: _called(name, places, Place.names, Place.positions)
             for signal, name in names.items()}
    taken = {place.identity for each in found.values() for place in each}
    spare = [place for place in places if place.channel.aliases and place.identity not in taken]
    return {signal: found[signal] or _called(name, spare, Place.aliases)
            for signal, name in names.items()}


def _listing(places: Sequence[Place], shown: Sequence[Place]) -> str:
    """Each by a name that --map takes."""
    several = len({place.path for place in places}) > 1
    counts = Counter((place.path, place.channel.name) for place in places)
    names = []
    for place in shown[:LISTED]:
        name = place.channel.name
        if counts[place.path, name] > 1 and place.channel.position:
            name = f"{place.channel.position} (named '{name}')"
        names.append(f"{place.path.name}:{name}" if several else name)
    return ", ".join(names) or "no channels"


def connect(places: Sequence[Place], mapping: Mapping[str, str]) -> dict[str, Place]:
    names = {signal: mapping.get(signal, signal) for signal in SIGNALS}
    candidates = _candidates(places, names)
    probed: dict[str, Place] = {}
    for signal in sorted(SIGNALS, key=lambda signal: signal not in mapping):
        name, found = names[signal], candidates[signal]
        taken = [other for other, place in probed.items()
                 if any(place.identity == each.identity for each in found)]
        if signal not in mapping and (not found or set(taken) & set(mapping)):
            continue
        if not found:
            raise CannotJudge(f"there is no channel '{name}' for {signal}; "
                              f"the capture has {_listing(places, places)}")
        if len(found) > 1:
            can_choose = len({(place.path, place.channel.position) for place in found}) > 1
            raise CannotJudge(f"{len(found)} channels are called '{name}'; " + (
                f"with --map, choose among {_listing(places, found)}" if can_choose
                else "rename all but one"))
        if taken:
            raise CannotJudge(f"channel '{name}' is both {taken[0]} and {signal}")
        probed[signal], = found
    if not probed:
        raise CannotJudge(f"none of {', '.join(SIGNALS)} is in the capture, which has "
                          f"{_listing(places, places)}; name them with --map VDD=...")
    return probed


def hint(places: Sequence[Place], probed: Mapping[str, Place], signals: Sequence[str]) -> str:
    """For when a signal that is missing may be on a channel of another name."""
    taken = {place.identity for place in probed.values()}
    unused = [place for place in places if place.identity not in taken]
    if not unused or not (missing := [signal for signal in signals if signal not in probed]):
        return ""
    return (f"no channel is called {' or '.join(missing)}, and these were not used: "
            f"{_listing(places, unused)}; see --map")
