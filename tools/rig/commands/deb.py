# SPDX-License-Identifier: GPL-2.0-only
"""make deb: the two Debian packages, held to lintian."""

import shutil
import tempfile
from pathlib import Path

from ..host import OUT, ROOT, run


def build() -> list[Path]:
    """In a copy, as dpkg-buildpackage writes into the checkout and into the folder above it."""
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "panel-auo-lvds")
        shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".git", OUT.name))
        run("dpkg-buildpackage", "--no-sign", cwd=source)
        run("lintian", "--fail-on", "error,warning", *Path(scratch).glob("*.changes"))

        OUT.mkdir(exist_ok=True)
        for older in OUT.glob("panel-auo-lvds-*.deb"):
            older.unlink()
        return [Path(shutil.copy(deb, OUT)) for deb in sorted(Path(scratch).glob("*.deb"))]


def main() -> None:
    for deb in build():
        print(f"{deb.relative_to(ROOT)}: built, and clean under lintian")
