# SPDX-License-Identifier: GPL-2.0-only
"""The bindings, and dt-schema to check things against it."""

import shlex
import shutil
from pathlib import Path

from ..host import ROOT, cached, digest, environment, run
from .debian import Archive

BINDINGS = Path("Documentation/devicetree/bindings")
BINDING = BINDINGS / "display/panel/auo,b17-lvds.yaml"
# It stays out of the series.
DESCRIBED_BINDING = BINDING.with_name("panel-lvds-sequenced.yaml")
OURS = (BINDING, DESCRIBED_BINDING)
REFERRED_TO = ("panel-common.yaml", "panel-timing.yaml", "display-timings.yaml",
               "lvds-data-mapping.yaml")


def _unpack_dt_schema(root: Path) -> None:
    """Debian 12's is too old for these kernels, and the current one needs a newer Python."""
    shutil.rmtree(root)
    archive = Archive(("trixie-backports", "trixie"), run("dpkg", "--print-architecture").strip())
    archive.extract(archive.with_all_they_need(["dt-schema"]), root)

    loader = next(root.glob("usr/lib/*/ld-linux*.so.*"))
    (root / "wrappers").mkdir()
    for program in root.glob("usr/bin/dt-*"):
        command = shlex.join(map(str, [
            "env", f"PYTHONHOME={root}/usr", f"PYTHONPATH={root}/usr/lib/python3/dist-packages",
            "PYTHONDONTWRITEBYTECODE=", loader, "--library-path", loader.parent,
            root / "usr/bin/python3", "-s", program]))
        wrapper = root / "wrappers" / program.name
        wrapper.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        wrapper.chmod(0o755)


def tools() -> dict[str, str]:
    """An environment with a current dt-schema."""
    root = cached("debian/dt-schema", "with its own Python", _unpack_dt_schema)
    return {"PATH": f"{root}/wrappers:{environment()['PATH']}"}


def _processed(tree: Path) -> Path:
    """Our bindings, with those that they refer to."""
    def make(folder: Path) -> None:
        for name in REFERRED_TO:
            shutil.copy(next((tree / BINDINGS / "display").rglob(name)), folder)
        for binding in OURS:
            shutil.copy(ROOT / binding, folder)
        run("dt-mk-schema", "-j", "-o", "schema.json", *folder.glob("*.yaml"), cwd=folder,
            env=tools())

    name = f"schema/{digest(tree, files=[ROOT / binding for binding in OURS])}"
    return cached(name, "", make) / "schema.json"


def complaints(dtb: Path, tree: Path) -> str:
    """What the bindings find wrong with a device tree's panel nodes."""
    names = ":".join(binding.name for binding in OURS)
    return run("dt-validate", "-l", names, "-s", _processed(tree), dtb, env=tools())
