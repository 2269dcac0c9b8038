# SPDX-License-Identifier: GPL-2.0-only
"""make and make install, and the ways in which Debian's own kernels then load the module."""

import os
import re
import subprocess
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pytest
from host_system import SUDO, uses_this_machine
from scenario import EVERY_RULE, ON, assert_left_rested, assert_legal

from checkers.version import VERSION
from rig.boot import guest, presets
from rig.boot.board import Board
from rig.boot.machine import AWAIT_CARD, BRING_UP, MAY_FAIL, SUPPLIERS, Machine
from rig.commands import demo
from rig.host import ROOT, RigError, environment, run
from rig.kernels import kernel, modules, stock

pytestmark = pytest.mark.packaging

BY_MODALIAS = ["sh modprobe -a vboard vboard-display",
               "sh for device in regulator-vdd transmitter panel; do "
               "modprobe -q $(cat /sys/devices/platform/$device/modalias); done"]


def add_the_boards_modules(debian, root):
    """Index them, and those of Debian's that the board needs, under a root."""
    available = presets.on_kernel(debian).modules
    names = ["panel-auo-lvds", "vboard-display", "lvds-codec", "fixed"]
    folder = root / "lib/modules" / debian.release
    folder.mkdir(parents=True, exist_ok=True)
    for name in set(modules.load_order(names, available)) - {"panel-auo-lvds.ko"}:
        (folder / name).write_bytes(guest.read(available[name]))
    run("depmod", "-b", root, debian.release)
    return folder


@contextmanager
def copied_to_this_machine(copies):
    if any(copy.exists() for copy in copies):
        pytest.skip("this machine has that kernel installed")
    try:
        for copy, original in copies.items():
            run(*SUDO, "mkdir", "-p", copy.parent)
            run(*SUDO, "cp", "-a", original, copy)
        yield
    finally:
        run(*SUDO, "rm", "-rf", *copies)


@pytest.fixture
def installed(debian, clone, tmp_path):
    """A root in which make install has put the driver beside Debian's modules and the board's."""
    root = tmp_path / "root"
    output = run("make", "install", f"KDIR={debian.build}", f"INSTALL_MOD_PATH={root}",
                 "CONFIG_MODULE_SIG_ALL=", "CONFIG_MODULE_COMPRESS_XZ=", cwd=clone, env=stock.CROSS)
    assert ": warning" not in output
    assert [module.name for module in clone.rglob("*.ko")] == ["panel-auo-lvds.ko"]
    assert not run("git", "status", "--porcelain", cwd=clone)

    add_the_boards_modules(debian, root)
    return root


def assert_lights(debian, root, loading, folder):
    files = {str(file.relative_to(root)): file for file in root.glob("lib/modules/**/*")
             if file.is_file() and not file.is_symlink()}
    done = Machine(debian.image, debian.source, files).run(
        Board("b173hw01"), [*loading, AWAIT_CARD, demo.ON_DIM_OFF, demo.ON_AGAIN], folder)
    assert_legal(done, shows=EVERY_RULE)
    assert_left_rested(done)


def test_the_stock_kernel_loads_it_by_modalias(debian, installed, folder):
    assert_lights(debian, installed, BY_MODALIAS, folder)


def as_on_the_board(debian, programs):
    """An environment whose uname gives that kernel, and whose sudo keeps the cross compiler."""
    cross = " ".join(f"{name}={value}" for name, value in stock.CROSS.items())
    programs.mkdir()
    for name, script in {
            "uname": f'if [ "$1" = -r ]; then echo {debian.release}; else /bin/uname "$@"; fi',
            "sudo": f'exec {"/usr/bin/sudo" if SUDO else ""} env PATH="$PATH" MAKEFLAGS="{cross}" '
                    '"$@"'}.items():
        (programs / name).write_text(f"#!/bin/sh\n{script}\n")
        (programs / name).chmod(0o755)
    return {"PATH": f"{programs}:{environment()['PATH']}", "MAKEFLAGS": cross}


@uses_this_machine
@pytest.mark.parametrize("generation", ["6.1", "6.12"])
def test_the_readmes_command_installs_and_indexes_it(obtain, clone, tmp_path, folder, generation):
    debian = obtain(stock.fetch, generation, target="test-packaging")
    command, = re.findall(r"`(make && .*?)`", (ROOT / "README.md").read_text())
    before = add_the_boards_modules(debian, tmp_path / "before")
    (before / "build").symlink_to(debian.build)

    ours = Path("/lib/modules", debian.release)
    with copied_to_this_machine({ours: before}):
        run("sh", "-c", command, cwd=clone, env=as_on_the_board(debian, tmp_path / "bin"))
        found = run("modinfo", "-k", debian.release, "-F", "version", "panel-auo-lvds")
        (tmp_path / "after/lib/modules").mkdir(parents=True)
        run("cp", "-r", ours, tmp_path / "after/lib/modules")

    assert found.strip() == VERSION
    assert_lights(debian, tmp_path / "after", BY_MODALIAS, folder)


@uses_this_machine
def test_initramfs_tools_takes_it_and_its_suppliers(debian, installed, tmp_path, folder):
    """Its programs are this host's, so our guest loads what it packed, as its own init would."""
    config = tmp_path / "config"
    (config / "scripts").mkdir(parents=True)
    (config / "initramfs.conf").write_text("MODULES=list\nBUSYBOX=n\nCOMPRESS=gzip\nRESUME=none\n")
    (config / "modules").write_text("panel-auo-lvds\nfixed\nlvds-codec\nvboard\nvboard-display\n")

    copies = {Path("/lib/modules", debian.release): installed / "lib/modules" / debian.release,
              Path(f"/boot/config-{debian.release}"): debian.build / ".config"}
    with copied_to_this_machine(copies):
        run("mkinitramfs", "-d", config, "-o", tmp_path / "initrd", debian.release)

    unpacked = tmp_path / "unpacked"
    run("unmkinitramfs", tmp_path / "initrd", unpacked)
    listed = next(unpacked.glob("**/conf/modules"))
    assert_lights(debian, listed.parents[1], [f"sh modprobe {name}"
                                              for name in listed.read_text().split()], folder)


def test_a_kernel_that_demands_signatures_takes_it_once_signed(debian, tmp_path, folder):
    """No firmware is there to enrol our key, so it takes the place of the one in the image.

    That makes it a short one, and means signing Debian's own modules again.
    """
    run("openssl", "req", "-new", "-x509", "-newkey", "rsa:1024", "-nodes", "-days", "36500",
        "-subj", "/CN=M/", "-keyout", "MOK.priv", "-outform", "DER", "-out", "MOK.der",
        "-set_serial", "1", "-config", os.devnull, cwd=tmp_path)
    ours, image = (tmp_path / "MOK.der").read_bytes(), debian.image.read_bytes()
    start = image.rindex(b"\x30\x82", 0, image.index(b"Build time autogenerated kernel key")) - 4
    size = 4 + int.from_bytes(image[start + 2:start + 4], "big")
    assert len(ours) <= size
    (tmp_path / "Image").write_bytes(image[:start] + ours.ljust(size, b"\0") + image[start + size:])

    machine = presets.on_kernel(debian)
    signed = {name: tmp_path / name for name in modules.load_order(
        ["panel-auo-lvds", "vboard-display", *SUPPLIERS], machine.modules)}
    for name, module in signed.items():
        module.write_bytes(guest.read(machine.modules[name]))
        run(debian.build / "scripts/sign-file", "sha256", "MOK.priv", "MOK.der", module,
            cwd=tmp_path)

    unsigned = MAY_FAIL + "sh insmod /unsigned.ko"
    machine = replace(machine, image=tmp_path / "Image", modules={
        **machine.modules, **signed, "unsigned.ko": machine.modules["panel-auo-lvds.ko"]})
    done = machine.run(Board(), [BRING_UP[0], unsigned, *BRING_UP[1:], *ON], folder,
                       cmdline="module.sig_enforce=1")
    assert "Key was rejected" in done.steps(unsigned)[0].output[0]
    assert_legal(done)


@pytest.mark.parametrize("options", [
    ["OF"], ["BACKLIGHT_CLASS_DEVICE", "PWM", "VIDEOMODE_HELPERS"]], ids=["one", "several"])
def test_each_missing_option_is_named(debian, clone, tmp_path, options):
    (tmp_path / "without.h").write_text("".join(
        f"#undef CONFIG_{option}\n#undef CONFIG_{option}_MODULE\n" for option in options))
    done = subprocess.run(["make", f"KDIR={debian.build}",
                           f"KCPPFLAGS=-include {tmp_path}/without.h"], cwd=clone, text=True,
                          env={**environment(), **stock.CROSS}, capture_output=True)
    assert done.returncode
    assert set(re.findall(r"needs a kernel with CONFIG_(\w+)", done.stderr)) == set(options)


def test_an_old_kernel_is_named(tmp_path, monkeypatch):
    (tmp_path / "include/linux").mkdir(parents=True)
    (tmp_path / "include/linux/kernel.h").touch()
    with pytest.raises(RigError, match="Linux 5.10.0 is too old"):
        run("make", "-f", "compat/features.mk", f"srctree={tmp_path}", "KERNELRELEASE=5.10.0",
            cwd=ROOT)

    (tmp_path / "Makefile").write_text("VERSION = 5\nPATCHLEVEL = 10\nSUBLEVEL = 0\n")
    monkeypatch.setenv("KSRC", str(tmp_path))
    with pytest.raises(RigError, match="is Linux 5.10; 5.15 or later"):
        kernel.chosen_source()
