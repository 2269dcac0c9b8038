# SPDX-License-Identifier: GPL-2.0-only
"""The guest's root file system."""

import lzma
import re
import stat
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..host import BOARD, RigError, cached, digest, run
from ..kernels.debian import BOOKWORM

PACKAGES = ["busybox-static", "libc6", "libdrm2", "libdrm-tests", "trace-cmd", "libtraceevent1",
            "libtracefs1", "libzstd1", "zlib1g"]
FOLDERS = ("bin", "dev", "etc", "lib", "proc", "sys", "tmp")

Member = tuple[str, int, bytes]  # of an archive: its name, mode and content


def _init() -> Path:
    sources = sorted((BOARD / "guest").glob("*.c"))

    def build(folder: Path) -> None:
        run("aarch64-linux-gnu-gcc", "-static", "-s", "-O2", "-Wall", "-Wextra", "-Werror",
            "-Wno-unused-parameter", "-o", folder / "init", *sources)

    key = digest(files=[*sources, *BOARD.glob("guest/*.h"), BOARD / "semihosting.h"])
    return cached(f"guest/{key}", key, build) / "init"


def libraries(root: Path, programs: Iterable[Path]) -> list[Path]:
    """Those in root that the programs need, under the names that they ask for."""
    available = {file.name: file for file in root.glob("**/aarch64-linux-gnu/**/*.so*")}
    needed: dict[str, Path] = {}
    waiting = list(programs)
    while waiting:
        program = waiting.pop()
        dynamic = run("aarch64-linux-gnu-readelf", "-d", program, env={"LC_ALL": "C"})
        for name in re.findall(r"Shared library: \[(.*)\]", dynamic):
            if name not in available:
                raise RigError(f"{program.name} needs {name}, which the guest's packages lack")
            if name not in needed:
                needed[name] = available[name]
                waiting.append(needed[name])
    return list(needed.values())


def _entry(number: int, name: str, mode: int, content: bytes = b"") -> bytes:
    """One member of a "newc" cpio archive; cpio(1) would need the files laid out on disk."""
    fields = (number, mode, 0, 0, 1, 0, len(content), 0, 0, 0, 0, len(name) + 1, 0)
    head = ("070701" + "".join(f"{value:08x}" for value in fields) + name).encode() + b"\0"
    return b"".join(part + b"\0" * (-len(part) % 4) for part in (head, content))


def archive(members: Iterable[Member]) -> bytes:
    """The kernel unpacks several of these, one after the other."""
    return b"".join(_entry(number, *member)
                    for number, member in enumerate([*members, ("TRAILER!!!", 0, b"")], 1))


def read(file: Path) -> bytes:
    return lzma.decompress(file.read_bytes()) if file.suffix == ".xz" else file.read_bytes()


def initramfs(scripts: Mapping[str, str], files: Mapping[str, Path],
              over: Path | None = None) -> bytes:
    """Busybox, the scripts and their player, the files, and the programs that are named.

    They can be laid over the archive of a Debian system, whose bin and lib stay links.
    """
    root = BOOKWORM.unpacked("guest", PACKAGES)
    programs = {"init": _init(), "bin/busybox": root / "bin/busybox"}
    for name in ("modetest", "trace-cmd"):
        if any(name in script for script in scripts.values()):
            program = programs[f"bin/{name}"] = root / "usr/bin" / name
            programs |= {f"lib/{file.name}": file for file in libraries(root, [program])}

    contents = {name: read(path) for name, path in {**programs, **files}.items()}
    contents |= {name: script.encode() for name, script in scripts.items()}
    folders = {*FOLDERS, *(str(parent) for name in contents for parent in Path(name).parents)}
    folders -= {".", "bin", "lib"} if over else {"."}
    members = [*((name, stat.S_IFDIR | 0o755, b"") for name in sorted(folders)),
               *((name, stat.S_IFREG | 0o755, content) for name, content in contents.items()),
               ("bin/sh", stat.S_IFLNK | 0o777, b"busybox")]
    return (over.read_bytes() if over else b"") + archive(members)
