# SPDX-License-Identifier: GPL-2.0-only
"""The project's version, which stands in the first line of debian/changelog."""

import re
from pathlib import Path


def _find() -> str:
    changelog = Path(__file__).resolve().parent.parent.parent / "debian/changelog"
    if changelog.is_file():
        if found := re.match(r"panel-auo-lvds \((.*?)\)", changelog.read_text(encoding="utf-8")):
            return found[1]

    # Not in a checkout. This import is slow, so a checkout does without it.
    from importlib import metadata
    try:
        return metadata.version("auo-lvds-checkers")
    except metadata.PackageNotFoundError:
        return "unknown, as these files were copied and not installed"


VERSION = _find()
