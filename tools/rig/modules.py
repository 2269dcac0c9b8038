# SPDX-License-Identifier: GPL-2.0-only
"""Builds the project's modules in the cache, so that the checkout stays clean."""

from collections.abc import Mapping
from pathlib import Path

from .host import ROOT, cached, digest
from .kernel import Kernel

SOURCES = ("Kbuild", "compat", "drivers", "kunit", "tools/board")
WITH_KUNIT = "CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST=m"


def _sources() -> dict[Path, bytes]:
    files = [file for name in SOURCES for file in (ROOT / name, *(ROOT / name).rglob("*"))]
    return {file.relative_to(ROOT): file.read_bytes() for file in files
            if file.is_file() and not file.name.endswith(".mod.c")
            and (file.suffix in (".c", ".h", ".mk") or file.name in ("Kbuild", "Makefile"))}


def stage(folder: Path, changed: Mapping[Path, bytes] | None = None) -> None:
    """Copy the sources, leaving alone those that make need not look at again."""
    for name, content in {**_sources(), **(changed or {})}.items():
        copy = folder / name
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)


def build(kernel: Kernel, changed: Mapping[Path, bytes] | None = None) -> dict[str, Path]:
    """The driver, the board and, where the kernel has KUnit, the suite, by file name."""
    def make(folder: Path) -> None:
        stage(folder, changed)
        kunit = "CONFIG_KUNIT=y" in (kernel.build / ".config").read_text()
        kernel.make(f"M={folder}", "modules", *([WITH_KUNIT] if kunit else []))
        kernel.make(f"M={folder}/tools/board", "modules")

    key = digest(sorted(_sources().items()), changed, (kernel.build / ".config").read_text())
    folder = cached(f"modules/{kernel.build.name}-{digest(ROOT, bool(changed))}", key, make)
    found = [*folder.rglob("*.ko"), *kernel.build.glob("drivers/gpu/drm/panel/*.ko")]
    return {module.name: module for module in found}
