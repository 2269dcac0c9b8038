# SPDX-License-Identifier: GPL-2.0-only
"""Text on its way in from a user's file, and out to their terminal."""

import io
import re
from typing import BinaryIO

from .signals import CannotJudge

try:
    from bs4.dammit import UnicodeDammit
except ImportError:
    UnicodeDammit = None

BYTE_ORDER_MARK = "\ufeff"
# Tried in this order, unless the file has a byte order mark.
ENCODINGS = ["utf-8", "cp1252", "latin-1"]
SAMPLE = 1 << 16
# Ends where a character does, in UTF-8, 16 and 32 alike.
WHOLE_CHARACTERS = re.compile(rb"(?:....)*(?=[\0-\x7f])", re.S)


def as_text(file: BinaryIO) -> io.TextIOWrapper:
    """From its start, in whatever encoding and with whatever line ending it was saved."""
    if not UnicodeDammit:
        raise CannotJudge("this needs Beautiful Soup for Python: install python3-bs4, or "
                          "beautifulsoup4 with pip")
    file.seek(0)
    sample = WHOLE_CHARACTERS.match(file.read(SAMPLE))
    found = UnicodeDammit(sample[0] if sample else b"", user_encodings=ENCODINGS)
    file.seek(0)
    return io.TextIOWrapper(file, found.original_encoding or ENCODINGS[0], "replace")


def printable(line: str) -> str:
    """With each control character as an escape, so that a name cannot act on the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in line)
