# SPDX-License-Identifier: GPL-2.0-only
"""One or more files as one capture: which channel is which signal, and their edges in order."""

import functools
import heapq
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from ..datasheet import Ramps
from ..signals import RAILS, SIGNALS, UNKNOWN, CannotJudge, Ramp
from .sigrok import Session
from .source import Channel, Level, SampledFile
from .table import Table
from .trace import Trace
from .vcd import Vcd, is_vcd

# A rail of no stated unit can only be in volts if its level is within this.
PLAUSIBLE_VOLTS = 30
LISTED = 32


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

    def names(self) -> set[str]:
        """With or without its unit, and with or without its file; a lone channel by its file."""
        own = {self.channel.name, self.channel.bare} - {""}
        files = {self.path.name, self.path.stem}
        return set(map(_plain, (*own, *(f"{file}:{name}" for file in files for name in own),
                                *(files if len(self.source.channels) == 1 else ()))))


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


def _open(path: Path, options: Options, files: ExitStack) -> Vcd | SampledFile:
    file: BinaryIO = files.enter_context(open(path, "rb"))
    if not file.seekable():
        pipe, file = file, cast(BinaryIO, files.enter_context(tempfile.TemporaryFile()))
        shutil.copyfileobj(pipe, file)
        file.seek(0)
    start = file.read(1 << 13)
    if start.startswith(b"PK\x03\x04"):
        return Session(file, options.rate)
    return Vcd(file) if is_vcd(start) else Table(file, files, options.rate, options.time_unit)


def _connect(places: Sequence[Place], mapping: Mapping[str, str]) -> dict[str, Place]:
    several = len({place.path for place in places}) > 1
    listing = ", ".join(f"{place.path.name}:{place.channel.name}" if several else place.channel.name
                        for place in places[:LISTED]) or "no channels"
    wanted = {_plain(mapping.get(signal, signal)) for signal in SIGNALS}
    named = [(name, place) for place in places for name in place.names() & wanted]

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
            choice = f", or choose among {listing}" if several else ""
            raise CannotJudge(
                f"{len(found)} channels are called '{name}'; rename all but one{choice}")
        if taken:
            raise CannotJudge(f"channel '{name}' is both {taken[0]} and {signal}")
        probed[signal], = found.values()
    if not probed:
        raise CannotJudge(f"none of {', '.join(SIGNALS)} is in the capture, which has "
                          f"{listing}; name them with --map VDD=...")
    return probed


class Capture:
    def __init__(self, paths: Sequence[Path], options: Options, signals: Iterable[str],
                 files: ExitStack) -> None:
        """Of the channels that are named, only those of these signals are read."""
        self._options = options
        places = []
        for path in dict.fromkeys(paths):
            with _about(path):
                source = _open(path, options, files)
            places += [Place(path, source, number) for number in range(len(source.channels))]
        connected = _connect(places, options.mapping)
        probed = {signal: connected[signal] for signal in signals if signal in connected}

        self.probed = {signal: place.channel.name for signal, place in probed.items()}
        self.notes: list[str] = []
        self.traces: dict[str, Trace] = {}
        self.ramps: dict[tuple[int, str, int], Ramp] = {}
        self._dumps: list[Vcd] = []
        self._streams: list[Callable[[], Iterable[Level]]] = []
        for path, source in {place.path: place.source for place in probed.values()}.items():
            wanted = {signal: place.number for signal, place in probed.items()
                      if place.path == path}
            with _about(path):
                self._add(path, source, wanted)

        clocks = [trace.clock for trace in self.traces.values()]
        self.resolution = max([1, *(clock.resolution for clock in clocks),
                               *(dump.resolution for dump in self._dumps)])
        # In a dump, an interval that is a whole step past its limit is certainly past it.
        self.doubt = max([0, *(clock.doubt for clock in clocks),
                          *(round(dump.resolution) - 1 for dump in self._dumps)])

    def _add(self, path: Path, source: Vcd | SampledFile, wanted: Mapping[str, int]) -> None:
        if isinstance(source, Vcd):
            self._dumps.append(source)
            self._streams.append(functools.partial(_dump_changes, path, source, wanted))
            return
        for signal, samples in source.read(wanted).items():
            is_rail = signal in RAILS and signal not in (*self._options.enables,
                                                         *self._options.inverted)
            trace = self.traces[signal] = Trace(
                signal, replace(samples, volts=samples.volts or self._options.volts), is_rail)
            self._streams.append(self._rail_stream(trace) if trace.is_rail else trace.edges)

    def _rail_stream(self, trace: Trace) -> Callable[[], Iterable[Level]]:
        if not trace.samples.volts:
            if abs(trace.levels.high) > PLAUSIBLE_VOLTS:
                raise CannotJudge(f"{trace.signal} reaches {trace.levels.high:g}, in no stated "
                                  "unit; give --volt-unit mV, or --enable if it is not the rail")
            self.notes.append(f"{trace.signal} has no unit; only volts suit its level")
        edges = trace.rail_edges()
        self.ramps |= {(time, trace.signal, level): ramp for time, level, ramp in edges if ramp}
        return lambda: [(time, trace.signal, level) for time, level, _ in edges]

    @property
    def end(self) -> int:
        """Known once the changes have been read."""
        return max([*(dump.end for dump in self._dumps), *self._trace_ends().values()])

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
