# SPDX-License-Identifier: GPL-2.0-only
"""Reads device tree blobs with libfdt, and applies overlays."""

import contextlib
import faulthandler
import multiprocessing
import resource
import shlex
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TypeVar

from ..signals import CannotJudge

try:
    import libfdt
except ImportError:
    libfdt = None

MAGIC = b"\xd0\x0d\xfe\xed"
HEADER_SIZE = 40
MOST_BYTES = 16 << 20
MOST_DEPTH = 64
MOST_ITEMS = 500_000  # nodes and properties
# Of the CPU's time, which a busy host does not use up: some, and more for each MiB.
PATIENCE_S, PATIENCE_S_PER_MIB = 10, 10
NO_LIBFDT = """\
this needs libfdt for Python: install python3-libfdt, or your system's package of it.
A virtual environment sees that package only if it was made with --system-site-packages,
from the system's own Python. With pipx:
  pipx uninstall auo-lvds-checkers
  pipx install --system-site-packages --python /usr/bin/python3 CLONE-OR-URL"""

Entry = tuple[int, str, dict[str, bytes]]  # a node's depth, name and properties
Result = TypeVar("Result")


def read(path: Path) -> bytes:
    if not libfdt:
        raise CannotJudge(*NO_LIBFDT.splitlines())
    try:
        with open(path, "rb") as file:
            blob = file.read(MOST_BYTES)
    except IsADirectoryError:
        raise CannotJudge(
            f"{path} is a folder; a running board's tree is /sys/firmware/fdt") from None
    except OSError as error:
        raise CannotJudge(f"{path}: cannot read it: {error.strerror}") from None

    if not blob.startswith(MAGIC):
        text = blob[:1 << 16].replace(b"\0", b"")
        if path.suffix in (".dts", ".dtsi", ".dtso") or b"/dts-v1/" in text or b"};" in text:
            is_overlay = path.suffix == ".dtso" or b"/plugin/" in text
            raise CannotJudge(
                f"{path} is source; compile it first, with the kernel's make dtbs, or as below. "
                "LINUX is a kernel tree, and BOARDS the folder of your board's source in it:",
                "  cpp -nostdinc -undef -D__DTS__ -x assembler-with-cpp -I LINUX/include -I BOARDS "
                f"{shlex.quote(str(path))} | dtc -@ -o "
                + shlex.quote(path.stem + (".dtbo" if is_overlay else ".dtb")))
        raise CannotJudge(f"{path} is " + ("not a device tree blob" if blob else "empty"))
    size = max(int.from_bytes(blob[4:8], "big"), HEADER_SIZE)
    if size > len(blob) == MOST_BYTES:
        raise CannotJudge(f"{path} has {size} bytes, and at most {MOST_BYTES} can be read; if it "
                          "is a FIT image, take the board's tree out of it with dumpimage")
    if size > len(blob):
        raise CannotJudge(f"{path} is cut short: it has {len(blob)} bytes of {size}")
    return blob[:size]


def _apart(work: Callable[[], Result], failure: str, size: int) -> Result:
    """Some damage makes libfdt crash or spin, so it runs in a process of its own."""
    def child(pipe: Connection) -> None:
        faulthandler.disable()
        seconds = PATIENCE_S + (PATIENCE_S_PER_MIB * size >> 20)
        with contextlib.suppress(ValueError):  # there is a lower limit already
            resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        try:
            pipe.send((work(), ""))
        except CannotJudge as error:
            pipe.send((None, error))
        except (libfdt.FdtException, ValueError, TypeError, SystemError, MemoryError) as error:
            pipe.send((None, str(error).removeprefix("pylibfdt error ") or "it is damaged"))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,))
    process.start()
    sender.close()
    try:
        result: Result
        result, problem = receiver.recv()
    except EOFError:
        problem = "libfdt cannot get through it"
    finally:
        process.kill()
        process.join()
        receiver.close()
    if isinstance(problem, CannotJudge):
        raise problem
    if problem:
        raise CannotJudge(f"{failure} ({problem})")
    return result


def _one_more(items: int, path: Path) -> int:
    if items == MOST_ITEMS:
        raise CannotJudge(f"{path} is too large: at most {MOST_ITEMS} nodes and properties can be "
                          "read")
    return items + 1


def _entries(blob: bytes, path: Path) -> list[Entry]:
    fdt = libfdt.FdtRo(blob)
    found: list[Entry] = []
    offset = depth = items = 0
    while offset >= 0 and depth >= 0:
        root_comes_first = depth > 0 if found else depth == 0
        if not root_comes_first:
            raise ValueError("its nodes are not nested as a tree's")
        if depth > MOST_DEPTH:
            raise CannotJudge(f"{path} is too deep: at most {MOST_DEPTH} levels can be read")
        items = _one_more(items, path)
        properties = {}
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            items = _one_more(items, path)
            value = fdt.get_property_by_offset(at)
            at, before = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND), at
            if 0 <= at <= before or not value.name:
                raise ValueError("a property has no name, or no end")
            properties[value.name] = bytes(value)
        found.append((depth, fdt.get_name(offset), properties))
        offset, depth = fdt.next_node(offset, depth, libfdt.QUIET_NOTFOUND)
    return found


def entries(blob: bytes, path: Path) -> list[Entry]:
    """Every node, each before its children."""
    return _apart(lambda: _entries(blob, path), f"{path} is damaged", len(blob))


def apply(base: bytes, overlay: bytes, path: Path, without_phandle: Sequence[str]) -> bytes:
    """The overlay's nodes at those paths first lose their phandles."""
    def work() -> bytes:
        changes = libfdt.Fdt(overlay)
        for node in without_phandle:
            changes.delprop(changes.path_offset(node), "phandle")
        merged = libfdt.Fdt(base)
        merged.resize(2 * len(base) + 4 * len(overlay))
        buffer = merged.as_bytearray()
        libfdt.check_err(libfdt.fdt_overlay_apply(buffer, changes.as_bytearray()))
        return bytes(buffer)

    return _apart(work, f"{path} does not apply: a node that it names is missing, or it is damaged",
                  len(base) + len(overlay))
