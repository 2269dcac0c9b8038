# SPDX-License-Identifier: GPL-2.0-only
"""How both checkers print and end. Status 1 is a verdict, so no failure may give it."""

import argparse
import io
import json
import os
import sys
from collections.abc import Callable
from typing import NamedTuple, TextIO

from .signals import CannotJudge
from .version import VERSION

CANNOT_JUDGE = 2


class Outcome(NamedTuple):
    is_illegal: bool
    text: str
    fields: dict[str, object]  # for --json


Job = Callable[[argparse.Namespace], Outcome]


def _discard(stream: TextIO) -> None:
    """Python flushes it again on the way out, and would then print a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _say(text: str) -> None:
    try:
        print(text, end="", flush=True)
    except OSError as error:
        _discard(sys.stdout)
        raise CannotJudge(f"cannot write to the standard output: {error.strerror}") from None


def warn(text: str) -> None:
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)


def _say_json(status: int, fields: dict[str, object]) -> None:
    _say(json.dumps({"version": VERSION, "status": status, **fields}, indent=2) + "\n")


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
        _say(outcome.text + "\n")
    return status


def run(name: str, parser: argparse.ArgumentParser, arguments: list[str] | None, job: Job) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            return _run(parser.parse_intermixed_args(arguments), job)
        finally:
            # What argparse has printed.
            warn("")
            _say("")
    except (CannotJudge, OSError) as error:
        warn(f"{name}: {error}\n")
        return CANNOT_JUDGE
