# SPDX-License-Identifier: GPL-2.0-only
"""Behind upstream's own display drivers, wired as the overlays in dts/ say."""

from dataclasses import replace

import pytest
from scenario import (DARK, DSI84_24_BIT, DSI84_SINGLE_LINK, EVERY_RULE, HAS_CARD, LIT, ON, SETTLE,
                      SUSPEND, UNLOAD_PANEL, assert_left_rested, assert_legal, cases, levels_at,
                      logged)

from checkers.datasheet import B17_FAMILY, MODELS
from rig.boot import soc
from rig.boot.machine import BRING_UP, MAY_FAIL, UNLOAD_DISPLAY
from rig.commands import demo
from rig.kernels import kernel

LDB_CHANNELS, LDB_SPLIT, LDB_24_BIT = 0x05, 0x10, 0xa0
OLDI_MAP, OLDI_DUAL_18_BIT, OLDI_24_BIT, OLDI_DUAL_SYNC = 0x0e, 0x08, 0x100, 0x800
SWAPPED = "".join(f"&{{/panel/ports/port@{port}}} {{ /delete-property/ dual-lvds-{old}-pixels; "
                  f"dual-lvds-{new}-pixels; }};"
                  for port, old, new in ((0, "odd", "even"), (1, "even", "odd")))


@pytest.fixture
def run_on(obtain, folder):
    def run(name, script, panel="", dts="", flavour="debug"):
        if kernel.is_chosen() and not soc.runs_on(name, obtain(kernel.chosen_source)):
            pytest.skip(f"this kernel lacks what the model of {name} needs")
        machine = obtain(soc.machine, name, flavour)
        board = soc.board(name, machine, MODELS.get(panel))
        return machine.run(replace(board, dts=board.dts + dts), script, folder)
    return run


def assert_18_bit_dual_link(run):
    ldb, oldi, dsi84 = (run.recording.of_kind(kind) for kind in ("ldb", "oldi", "dsi84"))
    assert len(ldb + oldi + dsi84) == len(run.edges("VIDEO", 1)) > 0
    for event in dsi84:
        assert not int(event.values[0]) & (DSI84_SINGLE_LINK | DSI84_24_BIT)
    for event in ldb:
        assert int(event.values[0]) & (LDB_CHANNELS | LDB_SPLIT | LDB_24_BIT) == (LDB_CHANNELS
                                                                                  | LDB_SPLIT)
    for event in oldi:
        config, powered_down = map(int, event.values)
        assert config & (OLDI_MAP | OLDI_24_BIT | OLDI_DUAL_SYNC) == (OLDI_DUAL_18_BIT
                                                                      | OLDI_DUAL_SYNC)
        assert not powered_down


@cases(["imx8mp-b173hw01"], name=list(soc.SOCS), panel=[model.name for model in B17_FAMILY])
def test_on_and_off(run_on, name, panel):
    run = run_on(name, demo.script("panel-auo-lvds"), panel)

    assert_legal(run, shows=EVERY_RULE)
    assert len(run.edges("LED_EN", 1)) == 2
    assert_18_bit_dual_link(run)
    assert_left_rested(run)
    assert logged(run) == []


@cases(["imx8mm", "imx6"], name=list(soc.SOCS))
def test_suspend_and_a_reboot_while_lit(run_on, name):
    run = run_on(name, [*BRING_UP, *ON, SUSPEND, SETTLE, LIT, "reboot"])

    assert_legal(run)
    assert_18_bit_dual_link(run)
    asleep, = run.recording.of_kind("suspended")
    assert not any(levels_at(run, asleep.time).values())
    assert_left_rested(run)


def for_unloading(name):
    """6.12's imx-ldb frees its connector before DRM is done with it, whatever the panel is.

    KASAN reports that, and on Debian's kernel it corrupts the slab.
    """
    return "board" if name == "imx6" else "debug"


@pytest.mark.long
@pytest.mark.parametrize("name", soc.SOCS)
def test_unloading(run_on, name):
    refused = MAY_FAIL + UNLOAD_PANEL + " "
    run = run_on(name, [*BRING_UP, *ON, refused, "off", refused, "on", "close",
                        UNLOAD_DISPLAY, DARK, UNLOAD_PANEL, *BRING_UP[1:], *ON],
                 flavour=for_unloading(name))

    assert_legal(run)
    assert all(step.status for step in run.steps(refused))


@pytest.mark.long
@pytest.mark.parametrize("name, complaint", [("imx8mp", "pixel swap not supported"),
                                             ("am62", "Unsupported OLDI connection")])
def test_swapped_marks_are_noticed(run_on, name, complaint):
    run = run_on(name, [*BRING_UP[:-1], SETTLE, HAS_CARD], dts=SWAPPED)
    assert run.steps(HAS_CARD)[0].status and complaint in run.console


@cases(["imx8mp"], name=list(soc.SOCS))
def test_an_early_rmmod_is_refused_and_rotation_needs_a_panel_bridge(run_on, name):
    """imx-ldb has none, and has called no hook by then. Unbinding it would end in an oops."""
    run = run_on(name, [*BRING_UP, MAY_FAIL + UNLOAD_PANEL, demo.LIST_MODES, *ON],
                 dts="&panel { rotation = <90>; };")

    assert_legal(run)
    assert run.steps(UNLOAD_PANEL)[0].status
    assert ("panel orientation" in "".join(run.steps(demo.LIST_MODES)[0].output)
            ) == (name != "imx6")
