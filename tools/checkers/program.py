# SPDX-License-Identifier: GPL-2.0-only
"""How both checkers end. Status 1 is a verdict, so no failure may give it."""

import io
import os
import sys
from collections.abc import Callable
from typing import TextIO

from .signals import CannotJudge

CANNOT_JUDGE = 2


def _discard(stream: TextIO) -> None:
    """Python flushes it again on the way out, and would then print a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(text: str) -> None:
    """Print to the standard output."""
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


def run(name: str, job: Callable[[], int]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            return job()
        finally:
            # What argparse has printed.
            warn("")
            say("")
    except (CannotJudge, OSError) as error:
        warn(f"{name}: {error}\n")
        return CANNOT_JUDGE
