# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own arm64 kernel and its headers, unpacked in the cache."""

import lzma
import re
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .debian import BOOKWORM, Archive
from .host import cached, run

CROSS = {"ARCH": "arm64", "CROSS_COMPILE": "aarch64-linux-gnu-"}


@dataclass(frozen=True)
class Stock:
    root: Path
    release: str

    @property
    def image(self) -> Path:
        return self.root / f"boot/vmlinuz-{self.release}"

    @property
    def headers(self) -> Path:
        return self.root / f"usr/src/linux-headers-{self.release}"

    @property
    def common_headers(self) -> Path:
        return next(self.root.glob("usr/src/linux-headers-*-common"))

    def module_tree(self, names: Iterable[str], into: Path) -> dict[str, Path]:
        """Add these modules, and all that those in the folder need; by path in the guest."""
        folder = into / "lib/modules" / self.release
        available = {module.name.split(".")[0].replace("-", "_"): module
                     for module in self.root.glob("**/modules/*/kernel/**/*.ko*")}
        waiting, seen = list(names), set()
        for ours in folder.rglob("*.ko"):
            waiting += run("modinfo", "-F", "depends", ours).strip().split(",")
        while waiting:
            name = waiting.pop().replace("-", "_")
            if name in available and name not in seen:
                seen.add(name)
                packed = available[name]
                copy = folder / packed.name.removesuffix(".xz")
                copy.write_bytes(lzma.decompress(packed.read_bytes()) if packed.suffix == ".xz"
                                 else packed.read_bytes())
                waiting += run("modinfo", "-F", "depends", copy).strip().split(",")
        run("depmod", "-b", into, self.release)
        return {str(file.relative_to(into)): file for file in folder.rglob("*") if file.is_file()}


def fetch() -> Stock:
    def unpack(root: Path) -> None:
        shutil.rmtree(root)
        image, = BOOKWORM.dependencies("linux-image-6.12-arm64")
        headers = image.replace("image", "headers")
        needed = BOOKWORM.dependencies(headers)
        BOOKWORM.extract([image, headers, *(name for name in needed if name.endswith("-common"))],
                         root)
        # Kbuild's programs run on the host.
        Archive(BOOKWORM.suites, run("dpkg", "--print-architecture").strip()).extract(
            [name for name in needed if name.startswith("linux-kbuild")], root)
        makefile = root / "usr/src" / headers / "Makefile"
        makefile.write_text(re.sub(r"(?<=\s)/usr/src/", f"{root}/usr/src/", makefile.read_text()))

    root = cached("debian/stock", "6.12", unpack)
    return Stock(root, next(root.glob("boot/vmlinuz-*")).name.removeprefix("vmlinuz-"))
