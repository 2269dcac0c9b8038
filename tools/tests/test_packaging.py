# SPDX-License-Identifier: GPL-2.0-only
"""The ways in which the driver reaches a product. Some of these install it on this machine."""

import os
import re
from dataclasses import replace
from pathlib import Path

import pytest
from captures import cycles, vcd
from scenario import LIT, assert_left_rested, assert_legal

from rig.boot import guest, presets
from rig.boot.board import Board
from rig.boot.machine import AWAIT_CARD, BRING_UP, MAY_FAIL, SUPPLIERS, Machine
from rig.commands import deb, demo, patches
from rig.host import OUT, ROOT, RigError, run
from rig.kernels import kernel, modules, stock, trees

pytestmark = pytest.mark.packaging

SUDO = ["sudo"] * (os.geteuid() != 0)
NAME = f"panel-auo-lvds/{deb.version()}"
SOURCES = Path("/usr/src", NAME.replace("/", "-"))


@pytest.fixture(autouse=True)
def identity(monkeypatch):
    monkeypatch.setenv("GIT_AUTHOR_NAME", "Packaging Test")
    monkeypatch.setenv("GIT_AUTHOR_EMAIL", "packaging-test@panel-auo-lvds.invalid")


@pytest.fixture(scope="module")
def debian():
    return stock.fetch()


@pytest.fixture
def clone(tmp_path):
    run("git", "clone", ROOT, tmp_path / "clone")
    return tmp_path / "clone"


@pytest.fixture
def not_installed():
    if SOURCES.exists():
        pytest.skip("the driver is installed on this machine, and the test would remove it")


def dkms_build(debian):
    cross = [f"{name}={value}" for name, value in stock.CROSS.items()]
    run(*SUDO, "env", *cross, "dkms", "build", NAME, "-k", f"{debian.release}/aarch64",
        "--kernelsourcedir", debian.build, "--directive", "STRIP=no")
    built, = Path("/var/lib/dkms", NAME).glob("*/aarch64/module/panel-auo-lvds.ko*")
    assert run("modinfo", "-F", "vermagic", built).startswith(debian.release)


def test_the_package_installs_builds_and_goes_away(debian, not_installed, tmp_path):
    base, overlay, _ = trees.merge("imx6q-sabrelite-b170pw03", kernel.source("6.12"), tmp_path)
    (tmp_path / "capture.vcd").write_text(vcd(cycles()))

    run(*SUDO, "dpkg", "--install", deb.build())
    try:
        dkms_build(debian)
        assert "no fault" in run("auo-lvds-check-board", base, overlay, cwd=tmp_path)
        assert "all legal" in run("auo-lvds-check-sequence", "--panel", "b173hw01", "capture.vcd",
                                  cwd=tmp_path)
    finally:
        run(*SUDO, "dpkg", "--purge", "panel-auo-lvds-dkms")
    assert not SOURCES.exists() and not Path("/var/lib/dkms/panel-auo-lvds").exists()
    assert not Path("/usr/share/panel-auo-lvds").exists()


def test_dkms_takes_a_clone(debian, clone, not_installed):
    run(*SUDO, "dkms", "add", clone)
    try:
        dkms_build(debian)
    finally:
        run(*SUDO, "dkms", "remove", NAME, "--all")
        run(*SUDO, "rm", "-r", SOURCES)


@pytest.fixture
def installed(debian, clone, tmp_path):
    """A root in which make install has put the driver beside Debian's modules and the board's."""
    root = tmp_path / "root"
    output = run("make", "install", f"KDIR={debian.build}", f"INSTALL_MOD_PATH={root}",
                 "CONFIG_MODULE_SIG_ALL=", "CONFIG_MODULE_COMPRESS_XZ=", cwd=clone, env=stock.CROSS)
    assert ": warning" not in output
    assert [module.name for module in clone.rglob("*.ko")] == ["panel-auo-lvds.ko"]
    assert not run("git", "status", "--porcelain", cwd=clone)

    available = presets.debian().modules
    names = ["panel-auo-lvds", "vboard-display", "lvds-codec", "fixed"]
    for name in set(modules.load_order(names, available)) - {"panel-auo-lvds.ko"}:
        (root / "lib/modules" / debian.release / name).write_bytes(guest.read(available[name]))
    run("depmod", "-b", root, debian.release)
    return root


def assert_lights(debian, root, loading, folder):
    files = {str(file.relative_to(root)): file for file in root.glob("lib/modules/**/*")
             if file.is_file() and not file.is_symlink()}
    done = Machine(debian.image, debian.source, files).run(
        Board("b173hw01"), [*loading, AWAIT_CARD, demo.ON_DIM_OFF, demo.ON_AGAIN], folder)
    assert all(rule.times_checked for rule in assert_legal(done).rules.values())
    assert_left_rested(done)


def test_the_stock_kernel_loads_it_by_modalias(debian, installed, folder):
    assert_lights(debian, installed, [
        "sh modprobe -a vboard vboard-display",
        "sh for device in regulator-vdd transmitter panel; do "
        "modprobe -q $(cat /sys/devices/platform/$device/modalias); done"], folder)


def test_initramfs_tools_takes_it_and_its_suppliers(debian, installed, tmp_path, folder):
    """Its programs are this host's, so our guest loads what it packed, as its own init would."""
    config = tmp_path / "config"
    (config / "scripts").mkdir(parents=True)
    (config / "initramfs.conf").write_text("MODULES=list\nBUSYBOX=n\nCOMPRESS=gzip\nRESUME=none\n")
    (config / "modules").write_text("panel-auo-lvds\nfixed\nlvds-codec\nvboard\nvboard-display\n")

    copies = {Path("/lib/modules", debian.release): installed / "lib/modules" / debian.release,
              Path(f"/boot/config-{debian.release}"): debian.build / ".config"}
    if any(copy.exists() for copy in copies):
        pytest.skip("this machine has that kernel installed")
    try:
        for copy, original in copies.items():
            run(*SUDO, "mkdir", "-p", copy.parent)
            run(*SUDO, "cp", "-r", original, copy)
        run("mkinitramfs", "-d", config, "-o", tmp_path / "initrd", debian.release)
    finally:
        run(*SUDO, "rm", "-rf", *copies)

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

    machine = presets.debian()
    signed = {name: tmp_path / name for name in modules.load_order(
        ["panel-auo-lvds", "vboard-display", *SUPPLIERS], machine.modules)}
    for name, module in signed.items():
        module.write_bytes(guest.read(machine.modules[name]))
        run(debian.build / "scripts/sign-file", "sha256", "MOK.priv", "MOK.der", module,
            cwd=tmp_path)

    unsigned = MAY_FAIL + "sh insmod /unsigned.ko"
    machine = replace(machine, image=tmp_path / "Image", modules={
        **machine.modules, **signed, "unsigned.ko": machine.modules["panel-auo-lvds.ko"]})
    done = machine.run(Board(), [BRING_UP[0], unsigned, *BRING_UP[1:], "on", LIT], folder,
                       cmdline="module.sig_enforce=1")
    assert "Key was rejected" in done.steps(unsigned)[0].output[0]
    assert_legal(done)


@pytest.mark.parametrize("option", ["OF", "PWM", "VIDEOMODE_HELPERS", "BACKLIGHT_CLASS_DEVICE"])
def test_a_missing_option_is_named(debian, clone, tmp_path, option):
    (tmp_path / "without.h").write_text(f"#undef CONFIG_{option}\n#undef CONFIG_{option}_MODULE\n")
    with pytest.raises(RigError, match=f"needs a kernel with CONFIG_{option}"):
        run("make", f"KDIR={debian.build}", f"KCPPFLAGS=-include {tmp_path}/without.h",
            cwd=clone, env=stock.CROSS)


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


def test_the_series_passes_kunit_py_with_and_without_its_last_patch():
    for summary in patches.build():
        assert int(re.search(r"passed: (\d+)", summary)[1]) > 150 and "skipped" in summary
    series = sorted((OUT / "patches").iterdir())
    assert ["guard_hold" in patch.read_text() for patch in series] == [False, False, False, True]
    assert all("\nSigned-off-by: Packaging Test <" in patch.read_text() for patch in series)
