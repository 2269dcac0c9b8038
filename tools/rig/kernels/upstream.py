# SPDX-License-Identifier: GPL-2.0-only
"""Builds drivers of the kernel's own as modules, where its configuration would not."""

from collections.abc import Mapping
from pathlib import Path

from ..host import cached, digest
from .kernel import Kernel


def read(kernel: Kernel, *patterns: str) -> dict[str, str]:
    """Sources under drivers/gpu/drm, by file name."""
    return {file.name: file.read_text() for pattern in patterns
            for file in (kernel.whole_source / "drivers/gpu/drm").glob(pattern)}


def build(kernel: Kernel, sources: Mapping[str, str], modules: Mapping[str, str],
          *options: str) -> dict[str, Path]:
    """Each module is named with its objects, or with none if it is one file of its name."""
    kbuild = ""
    for name, objects in modules.items():
        kbuild += f"obj-m += {name}.o\n"
        if objects:
            kbuild += f"{name}-y := {objects}\n"

    def make(folder: Path) -> None:
        for name, text in {**sources, "Kbuild": kbuild}.items():
            (folder / name).write_text(text)
        kernel.make(f"M={folder}", "modules", *options)

    key = digest(sources, kbuild, options, files=[kernel.build / ".config"])
    folder = cached(f"upstream/{kernel.build.name}-{next(iter(modules))}", key, make)
    return {f"{name}.ko": folder / f"{name}.ko" for name in modules}
