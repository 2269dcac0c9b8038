# SPDX-License-Identifier: GPL-2.0-only
"""The files for Raspberry Pi OS, Yocto and Buildroot, as far as they go without those systems."""

import hashlib
import re
import shutil

import pytest
from checked_trees import LOW_SWING, assert_findings

from rig.host import ROOT, run
from rig.kernels import kernel

FRAGMENT = ROOT / "tools/yocto/files/panel-auo-lvds.cfg"
RECIPE = (ROOT / "tools/yocto/recipes-kernel/panel-auo-lvds/panel-auo-lvds.bb").read_text()
PACKAGE = (ROOT / "tools/buildroot/package/panel-auo-lvds/panel-auo-lvds.mk").read_text()
# The labels that the overlays use of Raspberry Pi's own trees.
PI = """/dts-v1/; / {
    gpio: gpio { gpio-controller; #gpio-cells = <2>; };
    pwm: pwm { #pwm-cells = <3>; status = "disabled"; };
    vdd_3v3_reg: regulator { compatible = "regulator-fixed"; regulator-always-on; };
    dsi0: dsi0 { compatible = "brcm,bcm2835-dsi0"; status = "disabled"; };
    dsi1: dsi1 { compatible = "%s"; status = "disabled"; };
    i2c_arm: i2c1 { status = "disabled"; };
    i2c0if: i2c0 { };
    i2c0mux: mux { i2c_csi_dsi0: i2c@0 { }; i2c_csi_dsi: i2c@1 { status = "disabled"; }; };
};"""


@pytest.mark.parametrize("board, host, notes", [
    ("cm4", "brcm,bcm2711-dsi1", [LOW_SWING]),
    ("pi5", "raspberrypi,rp1-dsi", [LOW_SWING, ["note", "157 MHz"]])], ids=["cm4", "pi5"])
def test_a_raspberry_pi_overlay_needs_only_dtc(compiled, check_board, tmp_path, board, host, notes):
    """Its default is whichever model is fitted, so each of them is judged."""
    overlay = tmp_path / "overlay.dtbo"
    assert not run("dtc", "-@", "-o", overlay,
                   ROOT / f"dts/raspberrypi/auo-lvds-{board}-overlay.dts")
    assert_findings(*check_board(compiled(PI % host, "pi.dtb", "-@"), overlay), notes)

    page = (ROOT / "Documentation/overlays.md").read_text()
    parameters = run("fdtget", "-p", overlay, "/__overrides__").split()
    assert len(parameters) > 10 and all(f"`{name}" in page for name in parameters)


def test_both_build_systems_set_the_same_options():
    # Buildroot turns on modules by itself.
    assert set(re.findall(r"^(CONFIG_\w+)=", FRAGMENT.read_text(), re.M)) == {
        "CONFIG_MODULES", *re.findall(r"KCONFIG_ENABLE_OPT,(\w+)", PACKAGE)}


def test_the_recipe_has_the_licences_checksum():
    assert hashlib.md5((ROOT / "COPYING").read_bytes()).hexdigest() in RECIPE


@pytest.mark.long
@pytest.mark.parametrize("generation", ["6.1", "6.12", "newest"])
def test_the_fragment_and_the_recipes_files_are_enough(obtain, tmp_path, generation):
    """For a kernel that has nothing else."""
    for name in re.search(r"'(COPYING .*)'\.split", RECIPE)[1].split():
        copy = tmp_path / "source" / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, copy)

    linux, cross = obtain(kernel.source, generation), ("ARCH=arm64",
                                                       "CROSS_COMPILE=aarch64-linux-gnu-")
    for target in ("allnoconfig", "modules_prepare"):
        run("make", "-C", linux, f"O={tmp_path}/build", *cross, f"KCONFIG_ALLCONFIG={FRAGMENT}",
            target)
    run("make", f"KDIR={tmp_path}/build", *cross, "KBUILD_MODPOST_WARN=1", cwd=tmp_path / "source")
    assert (tmp_path / "source/panel-auo-lvds.ko").exists()
