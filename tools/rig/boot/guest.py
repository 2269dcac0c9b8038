# SPDX-License-Identifier: GPL-2.0-only
"""The guest's root file system."""

import lzma
import re
import stat
from collections.abc import Mapping
from pathlib import Path

from ..host import BOARD, RigError, cached, digest, run
from ..kernels.debian import BOOKWORM

PACKAGES = ["busybox-static", "libc6", "libdrm2", "libdrm-tests", "trace-cmd", "libtraceevent1",
            "libtracefs1", "libzstd1", "zlib1g"]
FOLDERS = ("bin", "dev", "etc", "lib", "proc", "sys", "tmp")


def _init() -> Path:
    sources = sorted((BOARD / "guest").glob("*.c"))

    def build(folder: Path) -> None:
        run("aarch64-linux-gnu-gcc", "-static", "-s", "-O2", "-Wall", "-Wextra", "-Werror",
            "-Wno-unused-parameter", "-o", folder / "init", *sources)

    key = digest(files=[*sources, *BOARD.glob("guest/*.h"), BOARD / "semihosting.h"])
    return cached(f"guest/{key}", key, build) / "init"


def _with_libraries(root: Path, program: Path) -> dict[str, Path]:
    files = {f"bin/{program.name}": program}
    waiting = [program]
    while waiting:
        dynamic = run("aarch64-linux-gnu-readelf", "-d", waiting.pop(), env={"LC_ALL": "C"})
        for name in re.findall(r"Shared library: \[(.*)\]", dynamic):
            found = next(root.glob(f"**/aarch64-linux-gnu/{name}"), None)
            if not found:
                raise RigError(f"{program.name} needs {name}, which the guest's packages lack")
            if files.setdefault(f"lib/{name}", found) is found:
                waiting.append(found)
    return files


def _entry(number: int, name: str, mode: int, content: bytes = b"") -> bytes:
    """One member of a "newc" cpio archive; cpio(1) would need the files laid out on disk."""
    fields = (number, mode, 0, 0, 1, 0, len(content), 0, 0, 0, 0, len(name) + 1, 0)
    head = ("070701" + "".join(f"{value:08x}" for value in fields) + name).encode() + b"\0"
    return b"".join(part + b"\0" * (-len(part) % 4) for part in (head, content))


def read(file: Path) -> bytes:
    return lzma.decompress(file.read_bytes()) if file.suffix == ".xz" else file.read_bytes()


def initramfs(scripts: Mapping[str, str], files: Mapping[str, Path]) -> bytes:
    """Busybox, the scripts and their player, the files, and the programs that are named."""
    root = BOOKWORM.unpacked("guest", PACKAGES)
    programs = {"init": _init(), "bin/busybox": root / "bin/busybox"}
    for name in ("modetest", "trace-cmd"):
        if any(name in script for script in scripts.values()):
            programs |= _with_libraries(root, root / "usr/bin" / name)

    contents = {name: read(path) for name, path in {**programs, **files}.items()}
    contents |= {name: script.encode() for name, script in scripts.items()}
    folders = {*FOLDERS, *(str(parent) for name in contents for parent in Path(name).parents)}
    members = [*((name, stat.S_IFDIR | 0o755, b"") for name in sorted(folders - {"."})),
               *((name, stat.S_IFREG | 0o755, content) for name, content in contents.items()),
               ("bin/sh", stat.S_IFLNK | 0o777, b"busybox"), ("TRAILER!!!", 0, b"")]
    return b"".join(_entry(number, *member) for number, member in enumerate(members, 1))
