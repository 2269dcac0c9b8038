# SPDX-License-Identifier: GPL-2.0-only
"""How both checkers print and end. Status 1 is a verdict, so no failure may give it."""

import argparse
import io
import json
import os
import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple, NoReturn, TextIO

from .signals import CannotJudge
from .text import printable
from .version import VERSION

CANNOT_JUDGE = 2


class Outcome(NamedTuple):
    is_illegal: bool
    lines: Sequence[str]
    fields: dict[str, object]  # for --json


Job = Callable[[argparse.Namespace], Outcome]


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def _print(lines: Sequence[str], stream: TextIO) -> None:
    print("".join(printable(line) + "\n" for line in lines), end="", file=stream, flush=True)


def _discard(stream: TextIO) -> None:
    """Python flushes it again on the way out, and would then print a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _say(*lines: str) -> None:
    try:
        _print(lines, sys.stdout)
    except OSError as error:
        _discard(sys.stdout)
        raise CannotJudge(f"cannot write to the standard output: {error.strerror}") from None


def warn(*lines: str) -> None:
    try:
        _print(lines, sys.stderr)
    except OSError:
        _discard(sys.stderr)


def _say_json(status: int, fields: dict[str, object]) -> None:
    _say(*json.dumps({"version": VERSION, "status": status, **fields}, indent=2).splitlines())


def _run(options: argparse.Namespace, job: Job) -> int:
    try:
        outcome = job(options)
    except (CannotJudge, OSError) as error:
        if options.json:
            _say_json(CANNOT_JUDGE, {"error": str(error)})
        raise
    status = int(outcome.is_illegal)
    if options.json:
        _say_json(status, outcome.fields)
    else:
        _say(*outcome.lines)
    return status


def run(name: str, parser: Parser, arguments: list[str] | None, job: Job) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            return _run(parser.parse_intermixed_args(arguments), job)
        finally:
            # What argparse has printed.
            warn()
            _say()
    except (CannotJudge, OSError) as error:
        first, *more = error.args if isinstance(error, CannotJudge) else [str(error)]
        warn(f"{name}: {first}", *more)
        return CANNOT_JUDGE
