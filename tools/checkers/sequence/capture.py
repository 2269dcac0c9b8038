# SPDX-License-Identifier: GPL-2.0-only
"""One or more files as one capture: which channel is which signal, and their edges in order."""

import functools
import heapq
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from ..datasheet import Ramps, Range
from ..signals import SIGNALS, UNKNOWN, CannotJudge, Ramp
from . import native
from .cells import Calendar
from .layout import Given
from .sigrok import Session
from .source import Channel, Level, SampledFile, temporary_space
from .table import Table
from .trace import Trace
from .vcd import Vcd, is_vcd

# A rail of no stated unit can only be in volts if its level is within this.
PLAUSIBLE_VOLTS = 30
LISTED = 32
PIPE_BLOCK = 1 << 16


@dataclass(frozen=True)
class Options:
    """What the user knows, and the files do not say."""

    mapping: Mapping[str, str] = field(default_factory=dict)
    ramps: Ramps = Ramps()
    inverted: Sequence[str] = ()
    enables: Sequence[str] = ()
    tied: str = ""
    ringing: int = 1000
    rate: float | None = None
    time_unit: str = ""
    volts: float | None = None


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

    def _aliases(self, *own: str) -> set[str]:
        """With or without its file."""
        return {_plain(file + name) for name in filter(None, own)
                for file in ("", f"{self.path.name}:", f"{self.path.stem}:")}

    def names(self) -> set[str]:
        """With or without its unit; a lone channel also by its file."""
        files = (self.path.name, self.path.stem) if len(self.source.channels) == 1 else ()
        return self._aliases(self.channel.name, self.channel.bare) | set(map(_plain, files))

    def positions(self) -> set[str]:
        return self._aliases(self.channel.position)


def _plain(name: str) -> str:
    return "".join(name.split()).casefold()


@contextmanager
def _about(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CannotJudge(f"{path}: cannot read it: {error.strerror}") from None
    except CannotJudge as error:
        raise CannotJudge(f"{path}: {error}") from None


def _copy(pipe: BinaryIO, files: ExitStack) -> BinaryIO:
    with temporary_space():
        copy = cast(BinaryIO, files.enter_context(tempfile.TemporaryFile()))
        while block := pipe.read(PIPE_BLOCK):
            copy.write(block)
        copy.seek(0)
    return copy


def _open(path: Path, options: Options, files: ExitStack, calendar: Calendar) -> Vcd | SampledFile:
    file: BinaryIO = files.enter_context(open(path, "rb"))
    if not file.seekable():
        file = _copy(file, files)
    start = file.read(1 << 13)
    native.refuse(path, start, file)
    if start.startswith(b"PK\x03\x04"):
        return Session(file, options.rate)
    if is_vcd(start):
        return Vcd(file)
    return Table(file, files, Given(options.rate, options.time_unit, options.volts), calendar)


def _listing(places: Sequence[Place]) -> str:
    """Each by a name that --map takes."""
    several = len({place.path for place in places}) > 1
    counts = Counter((place.path, place.channel.name) for place in places)
    names = []
    for place in places[:LISTED]:
        name = place.channel.name
        if counts[place.path, name] > 1 and place.channel.position:
            name = f"{place.channel.position} (headed '{name}')"
        names.append(f"{place.path.name}:{name}" if several else name)
    return ", ".join(names) or "no channels"


def _connect(places: Sequence[Place], mapping: Mapping[str, str]) -> dict[str, Place]:
    listing = _listing(places)
    wanted = {_plain(mapping.get(signal, signal)) for signal in SIGNALS}
    named = [(name, place) for place in places for name in place.names() & wanted]
    wanted -= {name for name, _ in named}
    named += [(name, place) for place in places for name in place.positions() & wanted]

    probed: dict[str, Place] = {}
    for signal in sorted(SIGNALS, key=lambda signal: signal not in mapping):
        name = mapping.get(signal, signal)
        found = {place.identity: place for each, place in named if each == _plain(name)}
        taken = [other for other, place in probed.items() if place.identity in found]
        if signal not in mapping and (not found or set(taken) & set(mapping)):
            continue
        if not found:
            raise CannotJudge(f"there is no channel '{name}' for {signal}; "
                              f"the capture has {listing}")
        if len(found) > 1:
            can_choose = len({(place.path, place.channel.position) for place in found.values()}) > 1
            raise CannotJudge(f"{len(found)} channels are called '{name}'; "
                              + (f"with --map, choose among {listing}" if can_choose
                                 else "rename all but one"))
        if taken:
            raise CannotJudge(f"channel '{name}' is both {taken[0]} and {signal}")
        probed[signal], = found.values()
    if not probed:
        raise CannotJudge(f"none of {', '.join(SIGNALS)} is in the capture, which has "
                          f"{listing}; name them with --map VDD=...")
    return probed


class Capture:
    def __init__(self, paths: Sequence[Path], options: Options, signals: Iterable[str],
                 legal_volts: Mapping[str, Range], files: ExitStack) -> None:
        """Of the channels that are named, only those of these signals are read."""
        self._options = options
        self._legal_volts = {rail: volts for rail, volts in legal_volts.items()
                             if rail not in (*options.enables, *options.inverted)}
        calendar = Calendar()
        places = []
        for path in dict.fromkeys(paths):
            with _about(path):
                source = _open(path, options, files, calendar)
            places += [Place(path, source, number) for number in range(len(source.channels))]
        connected = _connect(places, options.mapping)
        probed = {signal: connected[signal] for signal in signals if signal in connected}

        self.probed = {signal: place.channel.name for signal, place in probed.items()}
        self.notes: list[str] = []
        self.traces: dict[str, Trace] = {}
        self.rail_edges: dict[str, list[tuple[int, int, Ramp | None]]] = {}
        self.ramps: dict[tuple[int, str, int], Ramp] = {}
        self._dumps: dict[Path, Vcd] = {}
        self._streams: list[Callable[[], Iterable[Level]]] = []
        for path, source in {place.path: place.source for place in probed.values()}.items():
            wanted = {signal: place.number for signal, place in probed.items()
                      if place.path == path}
            with _about(path):
                self._add(path, source, wanted)
        if calendar.origin:
            self.notes.append(f"times count from {calendar.origin}")

        clocks = [trace.clock for trace in self.traces.values()]
        self.resolution = max([1, *(clock.resolution for clock in clocks),
                               *(dump.resolution for dump in self._dumps.values())])
        # In a dump, an interval that is a whole step past its limit is certainly past it.
        self.doubt = max([0, *(clock.doubt for clock in clocks),
                          *(round(dump.resolution) - 1 for dump in self._dumps.values())])

    def _add(self, path: Path, source: Vcd | SampledFile, wanted: Mapping[str, int]) -> None:
        if isinstance(source, Vcd):
            self._dumps[path] = source
            self._streams.append(functools.partial(_dump_changes, path, source, wanted))
            return
        for signal, samples in source.read(wanted).items():
            trace = self.traces[signal] = Trace(signal, samples, self._legal_volts.get(signal))
            self._streams.append(self._rail_stream(trace) if trace.is_rail else trace.edges)
        self.notes += [f"{path.name}: {note}" for note in source.notes]

    def _rail_stream(self, trace: Trace) -> Callable[[], Iterable[Level]]:
        if not trace.samples.volts:
            if abs(trace.levels.high) > PLAUSIBLE_VOLTS:
                raise CannotJudge(f"{trace.signal} reaches {trace.levels.high:g}, in no stated "
                                  "unit; give --volt-unit mV, or --enable if it is not the rail")
            self.notes.append(f"{trace.signal} has no unit; only volts suit its level")
        edges = self.rail_edges[trace.signal] = trace.rail_edges()
        self.ramps |= {(time, trace.signal, level): ramp for time, level, ramp in edges if ramp}
        return lambda: [(time, trace.signal, level) for time, level, _ in edges]

    @property
    def end(self) -> int:
        """Known once the changes have been read."""
        return max([*(dump.end for dump in self._dumps.values()), *self._trace_ends().values()])

    @property
    def blind_spots(self) -> list[str]:
        """Where a dump has an unknown level; known once the changes have been read."""
        return [f"{path}: {dump.blind_spot}" for path, dump in self._dumps.items()
                if dump.blind_spot]

    def _trace_ends(self) -> dict[str, int]:
        return {signal: trace.clock.time_of(trace.clock.count - 1)
                for signal, trace in self.traces.items()}

    def changes(self) -> Iterable[Level]:
        """From the start. A signal whose file ends before the others' becomes unknown."""
        ends = self._trace_ends()
        early = sorted((end + 1, signal, UNKNOWN) for signal, end in ends.items()
                       if end < max(ends.values()) or self._dumps)
        streams = [stream() for stream in self._streams]
        if early:
            streams.append(early)
        merged = streams[0] if len(streams) == 1 else heapq.merge(
            *streams, key=lambda change: change[0])
        if not (inverted := self._options.inverted):
            return merged
        return ((time, signal, level ^ (signal in inverted and level != UNKNOWN))
                for time, signal, level in merged)


def _dump_changes(path: Path, dump: Vcd, wanted: Mapping[str, int]) -> Iterator[Level]:
    with _about(path):
        yield from dump.changes(wanted)
