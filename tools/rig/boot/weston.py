# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own kernel, systemd and weston on the virtual board. The script is a service."""

import os
import stat
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..host import BOARD, CACHE, cached, digest
from ..kernels.debian import Archive
from . import guest
from .machine import Machine, sleep

TRIXIE = Archive(("trixie",))
PACKAGES = ["base-files", "brightnessctl", "mount", "seatd", "systemd", "udev", "weston"]

# The root is in the guest's RAM. So it has only these, and the libraries that they need.
LIB = "usr/lib/aarch64-linux-gnu"
PROGRAMS = ["usr/bin/brightnessctl", "usr/bin/journalctl", "usr/bin/*mount", "usr/bin/systemctl",
            "usr/bin/udevadm", "usr/bin/weston", "usr/bin/weston-simple-shm",
            "usr/sbin/seatd", "usr/libexec/weston-desktop-shell",
            *(f"usr/lib/systemd/systemd{name}" for name in (
                "", "-backlight", "-executor", "-journald", "-shutdown", "-udevd")),
            f"{LIB}/libweston-*/drm-backend.so", f"{LIB}/weston/desktop-shell.so",
            f"{LIB}/weston/systemd-notify.so"]
UNITS = ["*.target", "*.slice", "seatd.service", "systemd-backlight@.service",
         "systemd-reboot.service", "**/systemd-journald.s*", "**/systemd-udevd*",
         "**/systemd-udev-trigger.service", "**/sys-kernel-debug.mount"]
DATA = ["bin", "lib", "sbin", "usr/lib/ld-linux-*", "usr/lib/os-release",
        "usr/lib/udev/rules.d/60-input-id.rules", "usr/lib/udev/rules.d/99-systemd.rules",
        "usr/lib/udev/rules.d/50-udev-default.rules", "usr/share/libinput/*",
        "usr/share/weston/*", "usr/share/X11/xkb/**/*",
        *(f"usr/lib/systemd/system/{unit}" for unit in UNITS)]
# What the packages' scripts would have made.
MADE = {"etc/passwd": "root:x:0:0::/:/bin/sh\n", "etc/group": "root:x:0:\nvideo:x:44:\n",
        "etc/machine-id": "1" * 32 + "\n"}
OWN = {"etc/weston.ini": "weston.ini", "etc/systemd/system/play.service": "play.service",
       "etc/systemd/system/weston.service": "weston.service"}
CMDLINE = "rdinit=/usr/lib/systemd/systemd systemd.unit=play.service systemd.show_status=false"

PLUG_IN_KEYBOARD = ["sh insmod /evdev.ko; insmod /uinput.ko", "keyboard", "sh udevadm settle"]
SPACE, DIMMER, BRIGHTER = "key 57", "key 224", "key 225"
# Enough for a whole off time, and the way up after it.
SETTLE = sleep(1200)
AWAIT_IDLE = ("sh for i in $(seq 100); do grep -q Off /sys/class/drm/card0-*/dpms && "
              "exec usleep 500000; usleep 200000; done; false")


def start(idle_s: int = 0) -> list[str]:
    """Start weston, which turns the panel off after so long without a key, or never."""
    return [f"sh echo IDLE_S={idle_s} > /run/weston.env; systemctl start weston", SETTLE]


def _members(root: Path) -> Iterator[guest.Member]:
    programs = [file for pattern in PROGRAMS for file in root.glob(pattern)]
    real = [file for file in programs if not file.is_symlink()]
    listed = [*programs, *(file for pattern in DATA for file in root.glob(pattern))]
    links = {file: os.readlink(file).encode() for file in listed if file.is_symlink()}
    contents = {file: file.read_bytes() for file in listed if file not in links and file.is_file()}
    contents |= {file: file.read_bytes() for file in guest.libraries(root, real)}
    contents |= {root / name: text.encode() for name, text in MADE.items()}
    contents |= {root / name: (BOARD / "weston" / own).read_bytes() for name, own in OWN.items()}

    names = [file.relative_to(root) for file in (*links, *contents)]
    folders = {"run", "var", "var/lib", *(str(folder) for name in names for folder in name.parents)}
    for folder in sorted(folders - {"."}):
        yield folder, stat.S_IFDIR | 0o755, b""
    for file, target in links.items():
        yield str(file.relative_to(root)), stat.S_IFLNK | 0o777, target
    for file, content in contents.items():
        mode = 0o755 if content.startswith(b"\x7fELF") else 0o644
        yield str(file.relative_to(root)), stat.S_IFREG | mode, content


def _system() -> Path:
    def build(folder: Path) -> None:
        with tempfile.TemporaryDirectory(dir=CACHE) as root:
            TRIXIE.extract(TRIXIE.with_all_they_need(PACKAGES), Path(root))
            (folder / "root.cpio").write_bytes(guest.archive(_members(Path(root))))

    key = digest(PACKAGES, PROGRAMS, DATA, MADE, files=sorted((BOARD / "weston").iterdir()))
    return cached("debian/weston", key, build) / "root.cpio"


def on(machine: Machine) -> Machine:
    """The machine must have one of Debian's kernels: ours lack what systemd needs."""
    return replace(machine, system=_system(), cmdline=f"{machine.cmdline} {CMDLINE}")
