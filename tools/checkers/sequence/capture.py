# SPDX-License-Identifier: GPL-2.0-only
"""One or more files as one capture: which channel is which signal, and their edges in order."""

import functools
import heapq
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, cast

from ..datasheet import Ramps, Range
from ..signals import KNOWN, CannotJudge, Ramp
from ..text import as_text
from . import native
from .cells import Calendar
from .layout import Given
from .probes import Place, connect, hint
from .sigrok import Session
from .source import Level, SampledFile, temporary_space
from .table import Table
from .trace import RailEdge, Trace
from .vcd import Vcd, is_vcd

# A rail of no stated unit can only be in volts if its level is within this.
PLAUSIBLE_VOLTS = 30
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
    text = files.enter_context(as_text(file))
    if is_vcd(text):
        return Vcd(text)
    return Table(text, files, Given(options.rate, options.time_unit, options.volts), calendar)


class Capture:
    def __init__(self, paths: Sequence[Path], options: Options, signals: Sequence[str],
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
        connected = connect(places, options.mapping)
        probed = {signal: connected[signal] for signal in signals if signal in connected}

        self.probed = {signal: place.channel.name for signal, place in probed.items()}
        self.hint = hint(places, connected, signals)
        self.notes: list[str] = []
        self.traces: dict[str, Trace] = {}
        self.rail_edges: dict[str, list[RailEdge]] = {}
        self.ramps: dict[tuple[int, str, int], Ramp] = {}
        self._dumps: dict[str, Vcd] = {}
        self._streams: list[Callable[[], Iterable[Level]]] = []
        for path, source in {place.path: place.source for place in probed.values()}.items():
            wanted = {signal: place.number for signal, place in probed.items()
                      if place.path == path}
            with _about(path):
                self._add(path, source, wanted)
        if calendar.origin:
            self.notes.append(f"times count from {calendar.origin}")

    def resolution(self, signal: str) -> float:
        """The time between two of its samples."""
        return max((self._dumps.get(signal) or self.traces[signal].clock).resolution, 1)

    def doubt_at(self, signal: str, time: int) -> int:
        """How much earlier an edge may have been."""
        if signal in self.traces:
            return self.traces[signal].clock.doubt_at(time)
        # In a dump, an interval that is a whole step past its limit is certainly past it.
        return round(self.resolution(signal)) - 1

    def _add(self, path: Path, source: Vcd | SampledFile, wanted: Mapping[str, int]) -> None:
        if isinstance(source, Vcd):
            self._dumps |= dict.fromkeys(wanted, source)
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

    def changes(self) -> Iterable[Level]:
        """From the start."""
        streams = [stream() for stream in self._streams]
        merged = streams[0] if len(streams) == 1 else heapq.merge(
            *streams, key=lambda change: change[0])
        if not (inverted := self._options.inverted):
            return merged
        return ((time, signal, level ^ (signal in inverted and level in KNOWN))
                for time, signal, level in merged)


def _dump_changes(path: Path, dump: Vcd, wanted: Mapping[str, int]) -> Iterator[Level]:
    with _about(path):
        yield from dump.changes(wanted)
