# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own arm64 kernel and its headers, unpacked in the cache."""

import functools
import re
import shutil
from pathlib import Path

from ..host import JOBS, Argument, RigError, cached, run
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


def newest_whole_release(names: set[str]) -> tuple[str, list[str]]:
    """Its version, and which of these packages are its image and headers.

    The metapackages cannot tell. They follow the signed image, which reaches the archive after
    the new headers have replaced the old.
    """
    releases = (re.fullmatch(r"linux-headers-(6\.12\.(\d+)\S*)-arm64", name) for name in names)
    for _, version in sorted(((int(each[2]), each[1]) for each in releases if each), reverse=True):
        headers = [f"linux-headers-{version}-{part}" for part in ("arm64", "common")]
        for image in (f"linux-image-{version}-arm64", f"linux-image-{version}-arm64-unsigned"):
            if names >= {image, *headers}:
                return version, [image, *headers]
    raise RigError("Debian's archive has no Linux 6.12 for arm64 with both its image and its "
                   "headers: try later, or name another archive as SECURITY_MIRROR=")


@functools.cache
def fetch() -> Stock:
    def unpack(root: Path) -> None:
        shutil.rmtree(root)
        version, packages = newest_whole_release(BOOKWORM.names("linux-"))
        BOOKWORM.extract(packages, root)
        # Kbuild's programs run on the host.
        Archive(BOOKWORM.suites, run("dpkg", "--print-architecture").strip()).extract(
            [f"linux-kbuild-{version}"], root)
        makefile = root / f"usr/src/linux-headers-{version}-arm64/Makefile"
        makefile.write_text(re.sub(r"(?<=\s)/usr/src/", f"{root}/usr/src/", makefile.read_text()))

    root = cached("debian/stock", "6.12", unpack)
    return Stock(next(root.glob("usr/src/linux-headers-*-common")),
                 next(root.glob("usr/src/linux-headers-*-arm64")))
