# SPDX-License-Identifier: GPL-2.0-only
"""Builds the project's modules in the cache, so that the checkout stays clean."""

import functools
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..host import ROOT, cached, digest, run
from .kernel import Kernel

SOURCES = ("Kbuild", "compat", "debian/changelog", "drivers", "kunit", "tools/board")
WITH_KUNIT = "CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST=m"


def _sources() -> dict[Path, bytes]:
    files = [file for name in SOURCES for file in (ROOT / name, *(ROOT / name).rglob("*"))]
    return {file.relative_to(ROOT): file.read_bytes() for file in files
            if file.is_file() and not file.name.endswith(".mod.c")
            and (file.suffix in (".c", ".h", ".mk")
                 or file.name in ("Kbuild", "Makefile", "changelog"))}


def fingerprint() -> str:
    return digest(sorted(_sources().items()))


def stage(folder: Path, changed: Mapping[Path, bytes] | None = None) -> None:
    """Copy the sources, leaving alone those that make need not look at again."""
    for name, content in {**_sources(), **(changed or {})}.items():
        copy = folder / name
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)


def _build(kernel: Kernel, name: str, changed: Mapping[Path, bytes], subfolder: str,
           *options: str) -> dict[str, Path]:
    def make(folder: Path) -> None:
        stage(folder, changed)
        kernel.make_with_progress(f"M={folder / subfolder}", "modules", *options)

    key = digest(fingerprint(), changed, (kernel.build / ".config").read_text())
    folder = cached(f"modules/{kernel.build.name}-{name}-{digest(ROOT)}", key, make)
    return {module.name: module for module in folder.rglob("*.ko")}


def build_board(kernel: Kernel) -> dict[str, Path]:
    """The virtual board's own modules, by file name."""
    return _build(kernel, "board", {}, "tools/board")


def build(kernel: Kernel, changed: Mapping[Path, bytes], kunit: bool) -> dict[str, Path]:
    """The driver, the board, the kernel's own modules and, if asked, the suites."""
    name = "mutant" if changed else "driver"
    if kunit:
        driver = _build(kernel, f"{name}-kunit", changed, "", WITH_KUNIT)
    else:
        driver = _build(kernel, name, changed, "")
    return {**kernel.own_modules(), **driver, **build_board(kernel)}


@functools.cache
def _depends(module: Path) -> list[str]:
    return [name for name in run("modinfo", "-F", "depends", module).strip().split(",") if name]


def load_order(names: Iterable[str], available: Mapping[str, Path]) -> list[str]:
    """The files of these modules and of all that they need, less those that are built in."""
    files = {file.removesuffix(".ko").replace("_", "-"): file for file in available}
    order: list[str] = []
    for name in names:
        if file := files.get(name.replace("_", "-")):
            order += [*load_order(_depends(available[file]), available), file]
    return list(dict.fromkeys(order))
