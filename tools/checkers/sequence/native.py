# SPDX-License-Identifier: GPL-2.0-only
"""Knows the instruments' own formats, only to say how to export from them."""

import re
import zipfile
from pathlib import Path
from typing import BinaryIO

from ..signals import CannotJudge

SALEAE = ("Saleae Logic", "open it there, choose File, Export Data, and CSV")
DSVIEW = ("DSView", "open it there, choose File, Export, and CSV or VCD")
PICOSCOPE = ("PicoScope", "open it there, and save it as CSV")


def _scope(maker: str, choice: str = "CSV") -> tuple[str, str]:
    return f"a {maker} oscilloscope", f"save the waveform there again, as {choice}"


TEKTRONIX = _scope("Tektronix", "a spreadsheet file (CSV)")
LECROY = _scope("LeCroy", "Excel (CSV) with time and amplitude")

# How each format starts.
SIGNATURES = (
    (rb"<SALEAE>", SALEAE),
    (rb"..:?WFM#00", TEKTRONIX),
    (rb":WFM(P|O)", TEKTRONIX),
    (rb".{0,32}WAVEDESC\0", LECROY),
    (rb"[\xa1\xa5]\xa5|\x01\xff\xff\xff|RG0\d.{0,8}\0", _scope("Rigol")),
    (rb"AG[01]\d.{0,8}\0", _scope("Keysight")),
    (rb"<\?xml.*SaveItemType=", _scope("Rohde & Schwarz")),
)
# The others are known by their ending alone.
ENDINGS = {
    ".sal": SALEAE, ".logicdata": SALEAE, ".dsl": DSVIEW, ".psdata": PICOSCOPE,
    ".isf": TEKTRONIX, ".trc": LECROY,
    ".wfm": _scope("Rigol or Tektronix"),
    ".bin": _scope("Siglent, Rigol, Keysight or Rohde & Schwarz"),
}
# No text has these, not even UTF-16.
BINARY = re.compile(rb"[\x01-\x08]|\0{4}")


def _members(file: BinaryIO) -> list[str]:
    try:
        return zipfile.ZipFile(file).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return []


def _maker(path: Path, start: bytes, file: BinaryIO) -> tuple[str, str] | None:
    for signature, maker in SIGNATURES:
        if re.match(signature, start, re.S):
            return maker
    if start.startswith(b"PK\x03\x04"):
        members = _members(file)
        if "meta.json" in members:
            return SALEAE
        if "metadata" in members:  # sigrok's
            return None
    return ENDINGS.get(path.suffix.lower()) if BINARY.search(start) else None


def refuse(path: Path, start: bytes, file: BinaryIO) -> None:
    """Returns if the file, which begins with these bytes, is in none of those formats."""
    if maker := _maker(path, start, file):
        raise CannotJudge(f"it seems to be in the native format of {maker[0]}; {maker[1]}")
