# SPDX-License-Identifier: GPL-2.0-only
"""Paths, the cache, and running the host's programs."""

import contextlib
import fcntl
import hashlib
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Union

ROOT = Path(__file__).resolve().parents[2]
BOARD = ROOT / "tools/board"
DRIVER = ROOT / "drivers/gpu/drm/panel/auo-lvds"
OUT = ROOT / "out"
CACHE = Path(os.environ.get("AUO_LVDS_CACHE")
             or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
             / "panel-auo-lvds").resolve()
JOBS = len(os.sched_getaffinity(0))
PROGRESS_S = 10

Argument = Union[str, Path]


class RigError(Exception):
    """A failure whose message is all that the user needs."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def environment() -> dict[str, str]:
    """The environment, less what an outer make would leak into Kbuild."""
    leaks = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES", "ARCH", "CROSS_COMPILE",
             "KBUILD_OUTPUT", "KERNELRELEASE", "KDIR", "O", "M"}
    env = {name: value for name, value in os.environ.items() if name not in leaks}
    # Debian's own Python has the modules that its packages installed.
    env["PATH"] = "/usr/bin:" + env.get("PATH", "/bin") + ":/usr/sbin:/sbin"
    return env


def run(*command: Argument, cwd: Path | None = None, stdin: str = "",
        env: Mapping[str, str] | None = None) -> str:
    """Run a command and return all that it printed."""
    try:
        done = subprocess.run(command, cwd=cwd, env={**environment(), **(env or {})},
                              input=stdin, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              text=True, errors="replace")
    except FileNotFoundError as error:
        raise RigError(f"cannot run {command[0]}: {error}") from None
    if done.returncode:
        raise RigError(f"{' '.join(map(str, command))} failed:\n{done.stdout[-8000:]}")
    return done.stdout


def run_with_progress(*command: Argument, cwd: Path | None = None) -> str:
    """The same for a long command, with its latest line every ten seconds."""
    start = time.monotonic()
    lines: list[str] = []
    with subprocess.Popen(command, cwd=cwd, env=environment(), text=True, errors="replace",
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT) as process:
        reader = threading.Thread(target=lines.extend, args=(process.stdout,), daemon=True)
        reader.start()
        reader.join(PROGRESS_S)
        while reader.is_alive():
            say(f"  {time.monotonic() - start:4.0f} s, step {len(lines):4}: "
                + "".join(lines[-1:]).strip()[-72:])
            reader.join(PROGRESS_S)
    if process.returncode:
        raise RigError(f"{' '.join(map(str, command))} failed:\n" + "".join(lines[-60:]))
    return "".join(lines)


def digest(*parts: object, files: Iterable[Path] = ()) -> str:
    """A short name for some values and the contents of some files."""
    state = hashlib.sha256(repr(parts).encode())
    for file in sorted(files):
        state.update(file.name.encode() + file.read_bytes())
    return state.hexdigest()[:12]


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make a folder of the cache, and keep other processes out of it meanwhile."""
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder.with_name(folder.name + ".lock"), "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name: str, key: str, build: Callable[[Path], object]) -> Path:
    """Return a folder of the cache, built unless it was completed for this key."""
    folder = CACHE / name
    stamp = folder.with_name(folder.name + ".done")
    with locked(folder):
        if not stamp.exists() or stamp.read_text() != key or not any(folder.iterdir()):
            stamp.unlink(missing_ok=True)
            build(folder)
            stamp.write_text(key)
    return folder


def author() -> str:
    """Whoever runs this, as their git configuration has it."""
    try:
        ident = run("git", "-c", "user.useConfigOnly=true", "var", "GIT_AUTHOR_IDENT", cwd=ROOT)
    except RigError:
        raise RigError("this is signed with your name: set user.name and user.email "
                       "with git config") from None
    return ident[:ident.index(">") + 1]
