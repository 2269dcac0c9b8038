# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own arm64 kernels and their headers, unpacked in the cache."""

import functools
import re
import shlex
import shutil
from dataclasses import dataclass
from pathlib import Path

from ..host import JOBS, Argument, RigError, cached, run
from .debian import BACKPORTS, BOOKWORM, Archive
from .kernel import DEFAULT, Kernel, source

# The headers name the compiler that Debian used, which another release lacks.
CROSS = {"ARCH": "arm64", "CROSS_COMPILE": "aarch64-linux-gnu-", "CC": "aarch64-linux-gnu-gcc"}
# The newest kernel was built by a later GCC, which can align every function as ftrace needs, and
# a later pahole. The rig's modules do without ftrace and BTF, and so need neither.
ANY_COMPILER = ("CONFIG_CC_HAS_MIN_FUNCTION_ALIGNMENT=", "CC_FLAGS_FTRACE=",
                "CONFIG_DEBUG_INFO_BTF_MODULES=", "CONFIG_DEBUG_INFO=")


@dataclass(frozen=True)
class Stock(Kernel):
    """Its source is the common headers, and its build folder the architecture's."""

    generation: str = DEFAULT

    @property
    def whole_source(self) -> Path:
        return source(self.generation)

    @property
    def root(self) -> Path:
        return self.build.parents[2]

    @property
    def release(self) -> str:
        return self.build.name.removeprefix("linux-headers-")

    @property
    def image(self) -> Path:
        places = ("boot/vmlinuz-*", "usr/lib/modules/*/vmlinuz*")
        return next(image for place in places for image in self.root.glob(place))

    def command(self, *arguments: Argument) -> list[Argument]:
        return ["make", "--no-print-directory", "-C", self.build, f"-j{JOBS}",
                *(f"{name}={value}" for name, value in CROSS.items()), *ANY_COMPILER, *arguments]

    def own_modules(self) -> dict[str, Path]:
        return {module.name.removesuffix(".xz"): module
                for lib in ("lib", "usr/lib")
                for module in (self.root / lib).glob("modules/*/kernel/**/*.ko*")}


def newest_whole_release(names: set[str], series: str,
                         featureset: str = "") -> tuple[str, list[str]]:
    """The version that starts with series, and which of these packages are its kernel and headers.

    The metapackages cannot tell. They follow the signed image, which reaches the archive after
    the new headers have replaced the old.
    """
    pattern = rf"linux-headers-({re.escape(series)}\d[\d.-]*(?:\+\w+)?){featureset}-arm64"
    versions = [found[1] for name in names if (found := re.fullmatch(pattern, name))]
    versions.sort(key=lambda version: [int(number) for number in re.findall(r"\d+", version)])
    for version in reversed(versions):
        release = f"{version}{featureset}-arm64"
        headers = [f"linux-headers-{release}", f"linux-headers-{version}-common{featureset}"]
        # Later kernels come in parts, and their linux-image is an empty package.
        if f"linux-base-{release}" in names:
            parts = [f"linux-base-{release}", f"linux-modules-{release}"]
            images = [f"linux-binary-{release}", f"linux-binary-unsigned-{release}"]
        else:
            parts = []
            images = [f"linux-image-{release}", f"linux-image-{release}-unsigned"]
        for image in images:
            if names >= {image, *parts, *headers}:
                return version, [image, *parts, *headers]
    raise RigError(f"Debian's archive has no Linux {series}* for arm64 with both its image and its "
                   "headers: try later, or name another archive as MIRROR= or SECURITY_MIRROR=")


def _run_modpost_on_its_own_libc(root: Path, host: str) -> None:
    """The newest one needs a later C library than Debian 12 has."""
    libc = Archive(("trixie",), host).unpacked("libc", ["libc6"])
    loader = next(libc.glob("usr/lib/*/ld-linux*.so.*"))
    # Debian's modpost only picks one of several programs by the target's word size and byte order.
    modpost, = root.glob("usr/lib/linux-kbuild-*/scripts/mod/modpost")
    command = [loader, "--library-path", loader.parent, f"{modpost}.real-lsb-64"]
    modpost.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, command))} "$@"\n')


def _unpack(generation: str, featureset: str, root: Path) -> None:
    shutil.rmtree(root)
    archive, series = (BACKPORTS, "") if generation == "newest" else (BOOKWORM, f"{generation}.")
    version, packages = newest_whole_release(archive.names("linux-"), series, featureset)
    headers = f"linux-headers-{version}{featureset}-arm64"
    archive.extract(packages, root)

    # Kbuild's programs run on the host.
    kbuild = [name for name in archive.dependencies(headers) if name.startswith("linux-kbuild-")]
    host = run("dpkg", "--print-architecture").strip()
    Archive(archive.suites, host).extract(kbuild, root)
    if generation == "newest":
        _run_modpost_on_its_own_libc(root, host)

    makefile = root / f"usr/src/{headers}/Makefile"
    makefile.write_text(re.sub(r"(?<=[\s=])/usr/src/", f"{root}/usr/src/", makefile.read_text()))


@functools.cache
def fetch(generation: str, featureset: str = "") -> Stock:
    """The featureset "-rt" is the kernel with PREEMPT_RT."""
    root = cached(f"debian/stock-{generation}{featureset}", generation,
                  functools.partial(_unpack, generation, featureset))
    return Stock(next(root.glob(f"usr/src/linux-headers-*-common{featureset}")),
                 next(root.glob("usr/src/linux-headers-*-arm64")), generation=generation)
