# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own arm64 kernel and its headers, unpacked in the cache."""

import functools
import re
import shutil
from pathlib import Path

from ..host import JOBS, Argument, cached, run
from .debian import BOOKWORM, Archive
from .kernel import Kernel

# The headers name the compiler that Debian used, which another release lacks.
CROSS = {"ARCH": "arm64", "CROSS_COMPILE": "aarch64-linux-gnu-", "CC": "aarch64-linux-gnu-gcc"}


class Stock(Kernel):
    """Its source is the common headers, and its build folder the architecture's."""

    @property
    def root(self) -> Path:
        return self.build.parents[2]

    @property
    def release(self) -> str:
        return self.build.name.removeprefix("linux-headers-")

    @property
    def image(self) -> Path:
        return self.root / f"boot/vmlinuz-{self.release}"

    def command(self, *arguments: Argument) -> list[Argument]:
        return ["make", "--no-print-directory", "-C", self.build, f"-j{JOBS}",
                *(f"{name}={value}" for name, value in CROSS.items()), *arguments]

    def own_modules(self) -> dict[str, Path]:
        return {module.name.removesuffix(".xz"): module
                for module in self.root.glob("**/modules/*/kernel/**/*.ko*")}


@functools.cache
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
    return Stock(next(root.glob("usr/src/linux-headers-*-common")),
                 next(root.glob("usr/src/linux-headers-*-arm64")))
