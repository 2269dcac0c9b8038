# SPDX-License-Identifier: GPL-2.0-only
"""The Nth call to a supplier fails, for every N."""

from scenario import (CCFL, DARK, DEFER, LIT, LOAD_SWITCH, SETTLE, UNLOAD_PANEL, assert_legal,
                      cases, datasheet_edid, driver_messages, levels_at, load_panel, with_eeprom)

from rig.boot.board import Board
from rig.boot.machine import LOAD_BOARD, LOAD_DISPLAY, MAY_FAIL, UNLOAD_DISPLAY, brightness, sleep

FAIL_AT = "/sys/kernel/debug/vboard/fail_at"
DISARM = f"write {FAIL_AT} 0"
USERS = "sh cat /sys/class/regulator/*/num_users"
# The regulator core's clean-up, 30 s after boot, would use up a fault.
START = [LOAD_BOARD, sleep(32_000)]
# The PWM core skips a call that changes nothing, so each round starts from a blank PWM.
RESET_PWM = "write /sys/module/vboard/parameters/pwm_period 0"


def fallible_board(panel):
    dts = "".join(f'&{label} {{ compatible = "vboard,rail"; vboard,wire = <WIRE_{wire}>; }};'
                  for label, wire in (("vdd", "VDD"), ("vled", "VLED"), ("edid_vcc", "EDID")))
    dts += LOAD_SWITCH
    if panel == CCFL:
        dts += '&backlight { compatible = "vboard,inverter"; };'
    dts += with_eeprom(datasheet_edid(panel), own_supply=panel == CCFL)
    return Board(panel, "direct", vdd_wires=("VDD", "SWITCH"), dts=dts)


def round_of(n, defer):
    """Probe, on, dim and off with the fault armed; then the same has to work without."""
    armed = [load_panel(defer), LOAD_DISPLAY, "on", SETTLE, brightness(9), "off"]
    # A probe that failed needs another insmod.
    revive = ("sh [ -e /dev/dri/card0 ] || { rmmod vboard-display panel-auo-lvds; "
              f"{load_panel(defer)[3:]}; {LOAD_DISPLAY[3:]}; }}")
    return [f"write {FAIL_AT} {n}", *(MAY_FAIL + line for line in armed), DISARM, revive,
            brightness(200), "on", SETTLE, LIT, "off", DARK, "close", UNLOAD_DISPLAY, UNLOAD_PANEL,
            RESET_PWM, USERS]


@cases(["b173hw01-deferred"], panel=[CCFL, "b173hw01"], defer=DEFER)
def test_each_call_fails_in_turn(play, panel, defer):
    board = fallible_board(panel)
    counted = play(board, [*START, *round_of(1000, defer)[:7],
                           f"sh cat {FAIL_AT}", DISARM, "poweroff"])
    calls = 1000 - int(counted.recording.steps[-3].output[0])

    rounds = [round_of(n, defer) for n in range(1, calls + 2)]
    run = play(board, [*START, *(line for each in rounds for line in each)])

    assert_legal(run)
    kinds = set()
    for n, each in enumerate(rounds):
        steps = run.recording.steps[len(START) + n * len(each):][:len(each)]
        faults = [event.values[0] for event in run.recording.of_kind("fault")
                  if steps[0].start < event.time < steps[-1].end]
        kinds.update(faults)
        assert len(faults) == (n < calls), "only the last round runs without a fault"
        # The external backlight's own user gets its error, not the panel.
        reported = len(driver_messages(steps)) or bool(steps[5].status)
        assert reported == len(faults), (n + 1, faults, driver_messages(steps))
        assert not any(levels_at(run, steps[-1].end).values())
        assert steps[-1].output == run.steps(USERS)[-1].output
    assert kinds == {"regulator", "GPIO", "I2C", "backlight" if panel == CCFL else "PWM"}
