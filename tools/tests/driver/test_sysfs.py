# SPDX-License-Identifier: GPL-2.0-only
"""The attributes that a factory test reads. The tests of each fault look at its count."""

import re

from scenario import COUNTS, LED, ON, counted, datasheet_edid, with_eeprom

from rig.boot.board import Board
from rig.boot.machine import BRING_UP
from rig.host import ROOT

FOLDER = "/sys/bus/platform/drivers/panel-auo-lvds"
ABI = (ROOT / "Documentation/ABI/testing/sysfs-driver-panel-auo-lvds").read_text()
NAMES = re.findall(rf"^What:\s+{FOLDER}/<device>/(\w+)$", ABI, re.M)


def test_a_sound_board_reads_zeros_and_its_fitted_model(play):
    board = Board("b170uw01", compatible="auo,b17-lvds",
                  dts=with_eeprom(datasheet_edid("b170uw01"), own_supply=True))
    names = " ".join(NAMES)
    read = f"sh cd {FOLDER}/panel && cat {names} && stat -c %a {names}"
    run = play(board, [*BRING_UP, *ON, "off", read])

    assert run.steps(read)[0].output == ["B170UW01", *["0"] * 5, *["444"] * 6]


def test_each_late_fall_and_each_lost_write_is_counted(play):
    """The load switch is on a slow expander."""
    board = Board(LED, "direct", vdd_wires=("VDD", "SWITCH"), dts="""
        &panel { enable-gpios = <&gpio WIRE_SWITCH GPIO_ACTIVE_HIGH>; };
        &gpio { vboard,delay-us = <70000>; };""")
    # The regulator's own pin is written first.
    fail_switch = "write /sys/kernel/debug/vboard/fail_at 2"
    run = play(board, [*BRING_UP, "on", "off", fail_switch, "on", "off", COUNTS])

    assert counted(run) == {"late_vdd": 2, "supplier_errors": 1}
