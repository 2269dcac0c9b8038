# SPDX-License-Identifier: GPL-2.0-only
"""make in-tree, and a kernel without modules."""

import pytest
from scenario import (COUNTS, EVERY_RULE, LED, LIT, NO_POWERDOWN, ON, SETTLE, SUSPEND, assert_legal,
                      counted, logged)
from targets import make

from rig.boot import built_in
from rig.boot.board import Board
from rig.boot.machine import AWAIT_CARD
from rig.host import DRIVER
from rig.kernels import kernel
from rig.kernels.menus import FOLDER


def make_in_tree(tree):
    return make("in-tree", f"KSRC={tree}")


def contents(tree):
    return {file.relative_to(tree): file.read_bytes() for file in tree.rglob("*") if file.is_file()}


@pytest.fixture
def tree(tmp_path):
    """A vendor's may be in any encoding."""
    panels = tmp_path / "a kernel" / FOLDER.parent
    panels.mkdir(parents=True)
    (panels / "Kconfig").write_bytes(b"# \xb5\nconfig DRM_PANEL_ABT\n\nconfig DRM_PANEL_BOE\n")
    (panels / "Makefile").write_text("obj-$(CONFIG_DRM_PANEL_BOE) += boe.o\n")
    (tmp_path / "a kernel/Makefile").write_text("VERSION = 6\nPATCHLEVEL = 6\nSUBLEVEL = 1\n")
    return tmp_path / "a kernel"


def test_it_can_be_run_again_and_leaves_nothing_stale(tree):
    status, output = make_in_tree(tree)
    first = contents(tree)
    assert status == 0 and "CONFIG_DRM_PANEL_AUO_LVDS=y" in output
    assert {FOLDER / file.relative_to(DRIVER) for file in DRIVER.rglob("*.h")} <= set(first)
    assert first[FOLDER.parent / "Kconfig"] == (
        b"# \xb5\nconfig DRM_PANEL_ABT\n\nsource \"%s/Kconfig\"\n\nconfig DRM_PANEL_BOE\n"
        % bytes(FOLDER))

    (tree / FOLDER / "of-an-older-release.c").write_text("")
    (tree / FOLDER / "core.c").write_text("")
    assert make_in_tree(tree)[0] == 0 and contents(tree) == first


@pytest.mark.parametrize("file, text, cause", [
    (FOLDER / "core.c", "", "was not made by make in-tree"),
    ("Makefile", "VERSION = 5\nPATCHLEVEL = 10\nSUBLEVEL = 1\n", "5.15 or later is needed"),
    ("Makefile", "", "is not a kernel source tree")], ids=["foreign", "old", "no-kernel"])
def test_a_tree_that_it_cannot_serve_is_left_alone(tree, file, text, cause):
    (tree / file).parent.mkdir(exist_ok=True)
    (tree / file).write_text(text)
    before = contents(tree)
    status, output = make_in_tree(tree)
    assert status and cause in output and contents(tree) == before


def test_it_needs_a_tree():
    assert "give the kernel's source as KSRC=" in make_in_tree("")[1]


@pytest.mark.long
@pytest.mark.xdist_group("built-in")
@pytest.mark.parametrize("board", [
    Board(LED),
    # The bridge's driver in Linux 5.15 cannot have its pin on an expander.
    Board(LED, "sn65dsi84",
          dts="&transmitter { enable-gpios = <&soc_gpio WIRE_DSI_EN GPIO_ACTIVE_HIGH>; };"),
    Board(LED, high_at_boot=("TX",), dts=NO_POWERDOWN),
], ids=["encoder", "gate", "tap"])
def test_a_kernel_without_modules_lights_the_panel(obtain, folder, board):
    machine = obtain(built_in.machine, obtain(kernel.chosen_source, "6.1"))
    run = machine.run(board, ["sh [ ! -e /proc/modules ] && [ ! -e /sys/kernel/debug ]", AWAIT_CARD,
                              *ON, "off", *ON, SUSPEND, SETTLE, LIT, COUNTS, "reboot"], folder)

    assert_legal(run, shows=EVERY_RULE)
    assert counted(run) == {} and logged(run) == []
