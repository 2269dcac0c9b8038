# SPDX-License-Identifier: GPL-2.0-only
"""What the board's recorder wrote during a run."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple


class Event(NamedTuple):
    time: int
    kind: str
    values: list[str]


class Message(NamedTuple):
    level: int
    text: str


@dataclass
class Step:
    """One line of the guest's script."""

    command: str
    start: int
    end: int = 0
    status: int | None = None
    times_slept: int = 0
    output: list[str] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)


class Recording:
    def __init__(self, path: Path, cpu_speed: int) -> None:
        self.steps: list[Step] = []
        self.events: list[Event] = []
        with open(path, errors="replace") as lines:
            for line in lines:
                if found := re.match(r"(\d+) (\w+) ?(.*)", line):
                    self._add(int(found[1]) // cpu_speed, found[2], found[3])
        # Two CPUs may write in another order than they read the clock.
        self.events.sort(key=lambda event: event.time)

    def _add(self, time: int, kind: str, text: str) -> None:
        if kind == "begin":
            self.steps.append(Step(text, time))
        elif kind == "end":
            step = self.steps[-1]
            step.end = time
            step.status, step.times_slept = map(int, text.split())
        elif kind == "output":
            self.steps[-1].output.append(text)
        elif kind == "kernel":
            prefix, _, message = text.partition(";")
            self.steps[-1].messages.append(Message(int(prefix.split(",")[0]) % 8, message))
        else:
            self.events.append(Event(time, kind, text.split()))

    def of_kind(self, kind: str) -> list[Event]:
        return [event for event in self.events if event.kind == kind]
