# SPDX-License-Identifier: GPL-2.0-only
"""The ways in which the driver reaches a product. Two of these install it on this machine."""

import os
import re
import shutil
from pathlib import Path

import pytest
from scenario import assert_left_rested, assert_legal

from rig import demo, kernel, modules, package, patches, stock
from rig.boot.board import Board
from rig.boot.machine import AWAIT_CARD, LOAD_BOARD, Machine
from rig.host import OUT, ROOT, RigError, run

pytestmark = pytest.mark.packaging

SUDO = ["sudo"] * (os.geteuid() != 0)
NAME = f"panel-auo-lvds/{package.version()}"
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
        "--kernelsourcedir", debian.headers, "--directive", "STRIP=no")
    built, = Path("/var/lib/dkms", NAME).glob("*/aarch64/module/panel-auo-lvds.ko*")
    assert run("modinfo", "-F", "vermagic", built).startswith(debian.release)


def test_the_package_installs_builds_and_goes_away(debian, not_installed):
    run(*SUDO, "dpkg", "--install", package.build())
    try:
        dkms_build(debian)
    finally:
        run(*SUDO, "dpkg", "--purge", "panel-auo-lvds-dkms")
    assert not SOURCES.exists() and not Path("/var/lib/dkms/panel-auo-lvds").exists()


def test_dkms_takes_a_clone(debian, clone, not_installed):
    run(*SUDO, "dkms", "add", clone)
    try:
        dkms_build(debian)
    finally:
        run(*SUDO, "dkms", "remove", NAME, "--all")
        run(*SUDO, "rm", "-r", SOURCES)


def test_the_stock_kernel_loads_it_by_modalias(debian, clone, tmp_path, folder):
    root = tmp_path / "root"
    output = run("make", "install", f"KDIR={debian.headers}", f"INSTALL_MOD_PATH={root}",
                 "CONFIG_MODULE_SIG_ALL=", "CONFIG_MODULE_COMPRESS_XZ=", cwd=clone, env=stock.CROSS)
    assert ": warning" not in output
    assert [module.name for module in clone.rglob("*.ko")] == ["panel-auo-lvds.ko"]
    assert not run("git", "status", "--porcelain", cwd=clone)

    run("make", "-C", debian.headers, f"M={clone}/tools/board", "modules", env=stock.CROSS)
    for module in clone.glob("tools/board/*.ko"):
        shutil.copy(module, root / "lib/modules" / debian.release)
    files = debian.module_tree(["lvds-codec", "fixed"], root)

    machine = Machine(debian.image, debian.common_headers, files)
    done = machine.run(Board("b173hw01"), [
        "sh modprobe -a vboard vboard-display",
        "sh for device in regulator-vdd transmitter panel; do "
        "modprobe -q $(cat /sys/devices/platform/$device/modalias); done",
        AWAIT_CARD, demo.ON_DIM_OFF, demo.ON_AGAIN], folder)

    assert all(rule.times_checked for rule in assert_legal(done).rules.values())
    assert_left_rested(done)


@pytest.mark.parametrize("option", ["OF", "PWM", "VIDEOMODE_HELPERS", "BACKLIGHT_CLASS_DEVICE"])
def test_a_missing_option_is_named(debian, clone, tmp_path, option):
    (tmp_path / "without.h").write_text(f"#undef CONFIG_{option}\n#undef CONFIG_{option}_MODULE\n")
    with pytest.raises(RigError, match=f"needs a kernel with CONFIG_{option}"):
        run("make", f"KDIR={debian.headers}", f"KCPPFLAGS=-include {tmp_path}/without.h",
            cwd=clone, env=stock.CROSS)


def test_an_old_kernel_is_named(tmp_path, monkeypatch):
    (tmp_path / "include/linux").mkdir(parents=True)
    (tmp_path / "include/linux/kernel.h").touch()
    with pytest.raises(RigError, match="Linux 5.15.0 is too old"):
        run("make", "-f", "compat/features.mk", f"srctree={tmp_path}", "KERNELRELEASE=5.15.0",
            cwd=ROOT)

    (tmp_path / "Makefile").write_text("VERSION = 5\nPATCHLEVEL = 15\nSUBLEVEL = 0\n")
    monkeypatch.setenv("KSRC", str(tmp_path))
    with pytest.raises(RigError, match="is Linux 5.15; 6.1 or later"):
        kernel.chosen_source()


def test_the_series_builds_and_its_kunit_passes_built_in(folder):
    built = patches.build()
    for patch in (OUT / "patches").iterdir():
        assert "\nSigned-off-by: Packaging Test <" in patch.read_text()

    results = "sh grep Totals /sys/kernel/debug/kunit/auo-lvds-*/results"
    machine = Machine(built.image, built.source, modules.build_board(built))
    done = machine.run(Board(dts='&panel { status = "disabled"; };'), [LOAD_BOARD, results], folder)
    totals = done.steps(results)[0].output
    assert len(totals) == 4 and all(re.search("fail:0 skip:0", line) for line in totals), totals
