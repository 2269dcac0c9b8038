# SPDX-License-Identifier: GPL-2.0-only
"""Fetches, configures and builds kernels in the cache."""

import os
import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..host import BOARD, JOBS, Argument, RigError, cached, digest, run, run_with_progress, say
from .debian import BACKPORTS, BOOKWORM

GENERATIONS = ("6.1", "6.12", "newest")
DEFAULT = "6.12"
CROSS_COMPILE = {"arm64": "aarch64-linux-gnu-", "arm": "arm-linux-gnueabihf-",
                 "x86_64": "x86_64-linux-gnu-"}
FRAGMENTS = {"board": ["board"], "debug": ["board", "debug"], "compile": ["compile"]}
# With KASAN, -O1 compiles in two thirds of the time. The kernel does not promise to build so, which
# keeps this to the version that is tested. The project's own modules still get -O2.
QUICK_BUILD = ["KCFLAGS=-O1", "CFLAGS_patching.o=-O2"]
# Of an arm64 kernel that asks for no load offset.
IMAGE_ALIGNMENT = 2 << 20


def source(generation: str) -> Path:
    """Debian's source tree of one generation."""
    if generation not in GENERATIONS:
        raise RigError(f"KERNEL={generation} is not one of {', '.join(GENERATIONS)}; "
                       "give any other tree as KSRC=")

    def fetch(folder: Path) -> None:
        shutil.rmtree(folder)
        if generation == "newest":
            BACKPORTS.extract(BACKPORTS.dependencies("linux-source")[:1], folder)
        else:
            BOOKWORM.extract([f"linux-source-{generation}"], folder)
        say("Unpacking the kernel source")
        tarball, = folder.glob("usr/src/linux-source-*.tar.xz")
        tarball = tarball.rename(folder / tarball.name)
        shutil.rmtree(folder / "usr")
        run("tar", "-I", "xz -T0", "-xf", tarball, "--strip-components=1", "--no-same-owner",
            cwd=folder)
        tarball.unlink()

    return cached(f"source/{generation}", generation, fetch)


def version(tree: Path) -> tuple[int, ...]:
    makefile = tree / "Makefile"
    found = re.findall(r"^(?:VERSION|PATCHLEVEL|SUBLEVEL) = (\d+)",
                       makefile.read_text() if makefile.is_file() else "", re.M)
    if len(found) != 3:
        raise RigError(f"{tree} is not a kernel source tree")
    return tuple(map(int, found))


def is_chosen() -> bool:
    return bool(os.environ.get("KERNEL") or os.environ.get("KSRC"))


def chosen_source(default: str = DEFAULT) -> Path:
    """The tree that KSRC= or KERNEL= asks for."""
    if not os.environ.get("KSRC"):
        return source(os.environ.get("KERNEL") or default)
    tree = Path(os.environ["KSRC"]).expanduser().resolve()
    found = version(tree)
    if found < (5, 15):
        raise RigError(f"{tree} is Linux {found[0]}.{found[1]}; 5.15 or later is needed")
    return tree


def linked_copy(tree: Path, copy: Path) -> Path:
    """A tree to add files to. It is hard-linked: replace its files, never write into them."""
    shutil.rmtree(copy, ignore_errors=True)
    copy.mkdir(parents=True)
    run("cp", "-al" if tree.stat().st_dev == copy.stat().st_dev else "-a",
        *(entry for entry in tree.iterdir() if entry.name != ".git"), copy)
    return copy


@dataclass(frozen=True)
class Kernel:
    source: Path
    build: Path
    arch: str = "arm64"

    @property
    def whole_source(self) -> Path:
        """A tree with the drivers and device trees, and not just the headers."""
        return self.source

    @property
    def image(self) -> Path:
        return self.build / "arch/arm64/boot/Image"

    def command(self, *arguments: Argument) -> list[Argument]:
        return ["make", "--no-print-directory", "-C", self.source, f"O={self.build}",
                f"-j{JOBS}", f"ARCH={self.arch}", f"CROSS_COMPILE={CROSS_COMPILE[self.arch]}",
                *arguments]

    def make(self, *arguments: Argument, env: Mapping[str, str] | None = None) -> str:
        return run(*self.command(*arguments), env=env)

    def configure(self, wanted: str) -> None:
        """Lay options over tinyconfig, and insist that they all took."""
        self.make("tinyconfig")
        config = self.build / ".config"
        config.write_text(config.read_text() + wanted)
        self.make("olddefconfig")
        got = config.read_text().splitlines()
        lacking = [line for line in wanted.splitlines()
                   if line.startswith("CONFIG_") and line not in got]
        if lacking:
            raise RigError(f"the kernel in {self.source} cannot have {', '.join(lacking)}")

    def make_with_progress(self, *targets: Argument) -> str:
        return run_with_progress(*self.command(*targets))

    def has(self, option: str) -> bool:
        return f"CONFIG_{option}=y" in (self.build / ".config").read_text().splitlines()

    def own_modules(self) -> dict[str, Path]:
        """By file name, as insmod takes them."""
        return {module.name: module for module in self.build.glob("drivers/**/*.ko")}


def link(kernel: Kernel, wanted: str, options: list[str]) -> None:
    # Every product has networking, so some vendors' patches call it without depending on it.
    # Adding it rebuilds nearly everything, so the tree's other kernels start with it.
    needs_net = kernel.build.with_name(f"{digest(kernel.source)}.needs-net")
    kernel.configure(wanted + ("CONFIG_NET=y\n" if needs_net.exists() else ""))
    try:
        kernel.make_with_progress(*options, "Image", *["modules"] * kernel.has("MODULES"))
    except RigError as error:
        if not needs_net.exists() and "undefined reference" in str(error):
            say("This tree does not link; trying again with CONFIG_NET")
            needs_net.touch()
            link(kernel, wanted, options)
        elif options:
            say(f"This tree does not build with {options[0]}; trying again without")
            link(kernel, wanted, [])
        else:
            raise
    else:
        _clear_false_load_offset(kernel)


def _clear_false_load_offset(kernel: Kernel) -> None:
    """Some vendors put an offset for their bootloader in the image's header, and only some of those
    link the kernel for it. QEMU obeys it, and any other kernel then hangs before its first word."""
    symbols = (kernel.build / "System.map").read_text()
    start = int(symbols.partition(" _text\n")[0].split()[-2], 16)
    if start % IMAGE_ALIGNMENT:
        return
    with kernel.image.open("r+b") as header:
        header.seek(8)
        header.write(bytes(8))


def build(tree: Path, flavour: str, arch: str = "arm64") -> Kernel:
    """A kernel that boots the board ("board", "debug"), or that modules "compile" against."""
    wanted = "".join((BOARD / f"config/{name}.config").read_text()
                     for name in FRAGMENTS[flavour])
    release = ".".join(map(str, version(tree)))
    options = QUICK_BUILD if flavour == "debug" and release.startswith(f"{DEFAULT}.") else []

    def make(folder: Path) -> None:
        cost = "" if flavour == "compile" else "; that takes some minutes"
        say(f"Building Linux {release} ({flavour}, {arch}) once, in {folder}{cost}")
        kernel = Kernel(tree, folder, arch)
        if flavour == "compile":
            kernel.configure(wanted)
            kernel.make_with_progress("modules_prepare")
        else:
            link(kernel, wanted, options)

    name = f"kernel/{release}-{flavour}-{arch}-{digest(tree)}"
    return Kernel(tree, cached(name, digest(wanted, options), make), arch)
