# SPDX-License-Identifier: GPL-2.0-only
"""What the board's tests share: pieces of script, and what is asserted of every run."""

import itertools
import os
from pathlib import Path

import pytest

from checkers.datasheet import intervals
from checkers.sequence import report
from checkers.signals import MS
from rig.boot import waveform
from rig.boot.board import Board, Controller
from rig.boot.machine import (AWAIT_CARD, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL, MAY_FAIL,
                              brightness, in_background, sleep)

SEED = int(os.environ.get("SEED") or 2)
CCFL, LED = KINDS = ("b170uw01", "b173hw02")
DEFER = {"waiting": 0, "deferred": 1}
FAST_CPU = 8  # enough to set a mode within an off time of the reset, even with KASAN
DSI84_SINGLE_LINK, DSI84_24_BIT = 0x10, 0x0c  # bits of its format register
DSI84_JEIDA = 0x02  # on channel A
BITS_AND_FORMAT = {"jeida-18": (6, 0x1010), "vesa-24": (8, 0x1011), "jeida-24": (8, 0x1012)}
ERROR, WARNING, NOTICE, INFO = 3, 4, 5, 6

UNLOAD_PANEL = "sh rmmod panel-auo-lvds"
STATUS = "sh cat /sys/kernel/debug/panel-auo-lvds/*"
COUNTS = ("sh cd /sys/bus/platform/drivers/panel-auo-lvds/panel && "
          "grep . late_video late_vdd vdd_failures supplier_errors illegal_modes")
SETTLE = sleep(300)  # long enough for a deferred light
SUSPEND = "sh echo +2 > /sys/class/rtc/rtc0/wakealarm && echo freeze > /sys/power/state"
FREEZE = "write /sys/power/state freeze"  # needs an alarm, or WAKE_AT_ONCE
WAKE_AT_ONCE = "write /sys/power/pm_test devices"
LIT, DARK = "mark lit", "mark dark"  # where assert_marks() looks at the light
ON = ["on", SETTLE, LIT]
HAS_CARD = MAY_FAIL + "sh [ -e /dev/dri/card0 ]"

# Device tree source.
LOAD_SWITCH = "&panel { enable-gpios = <&gpio WIRE_SWITCH GPIO_ACTIVE_HIGH>; };"
NO_POWERDOWN = "&{/transmitter} { /delete-property/ powerdown-gpios; };"
OTHER_CONSUMER = '/ { other { compatible = "vboard,consumer"; power-supply = <&vdd>; }; };'
VDD_ON_A_PMIC = '&vdd { compatible = "vboard,rail"; vboard,wire = <WIRE_VDD>; };'

TWO_OUTPUTS = Board(LED, dts='#include "second-output.dtsi"\n',
                    controller=Controller(modules=("vboard-slow-panel", "vboard-display")))

# The rules that assert_legal() can be told to find checked.
SWITCHING_ON = ("VDD on to video", "video to light")
SWITCHING_OFF = ("light off to video off", "video off to VDD off")
ON_AND_OFF = SWITCHING_ON + SWITCHING_OFF
WITH_MAXIMA = ("VDD on to video", "video off to VDD off", "PWM to light", "light off to PWM off")
EVERY_RULE = object()
TIMING = "the timing that arrives"  # to except it


def cases(quick, **axes):
    """Parametrise over every combination of the axes. Those not listed as quick are long.

    A quick case is given by its id, which is its values joined by "-". An axis is a sequence of
    values, or a dictionary of them by name.
    """
    named = [axis if isinstance(axis, dict) else {str(value): value for value in axis}
             for axis in axes.values()]
    every = {"-".join(names): [axis[name] for axis, name in zip(named, names)]
             for names in itertools.product(*named)}
    assert set(quick) <= set(every), f"no such case among {list(every)}"
    return pytest.mark.parametrize(list(axes), [
        pytest.param(*values, id=name, marks=[] if name in quick else [pytest.mark.long])
        for name, values in every.items()])


def load_panel(defer):
    return f"{LOAD_PANEL} defer_backlight={defer}"


def bring_up(defer=1):
    return [LOAD_BOARD, load_panel(defer), LOAD_DISPLAY, AWAIT_CARD]


def bl_power(value):
    return f"write /sys/class/backlight/*/bl_power {value}"


def backlight_writes(rng, most, count):
    """Levels and bl_power at random, mostly in quick succession."""
    for _ in range(count):
        level = rng.choice([0, *rng.choices(range(most + 1), k=3)])
        yield brightness(level) if rng.randrange(8) else bl_power(rng.choice([0, 0, 4]))
        yield sleep(rng.uniform(0, rng.choice([0.2, 0.2, 0.2, 60])))


def other_consumer(state):
    return f"write /sys/devices/platform/other/state {state}"


def busy_neighbour():
    """From now on, the other consumer holds the rail for 20 ms in every 300."""
    return in_background(other_consumer(1), sleep(20), other_consumer(0), sleep(280), repeat=True)


def lt9211_recovers_in(ms):
    return f"write /sys/module/vboard/parameters/lt9211_recovery_ms {ms}"


def unbind(device):
    """Leaves a link to the driver behind, for bind()."""
    return (f"sh ln -sfn $(realpath /sys/bus/platform/devices/{device}/driver) /tmp/{device} && "
            f"echo {device} > /tmp/{device}/unbind")


def bind(device):
    return f"sh echo {device} > /tmp/{device}/bind"


def renamed(edid, old, new):
    body = edid[:127].replace(old, new)
    return body + bytes([-sum(body) % 256])


def datasheet_edid(panel):
    """B173HW02's datasheet leaves its EDID blank."""
    if panel == "b173hw02":
        return renamed(datasheet_edid("b173hw01"), b"HW01", b"HW02")
    return bytes.fromhex((Path(__file__).parent / "edid" / f"{panel}.hex").read_text())


def boot_on(*rails):
    """Device tree source that marks these rails as left on by the bootloader."""
    return "".join(f"&{rail.lower()} {{ regulator-boot-on; }};" for rail in rails)


def with_eeprom(edid, own_supply):
    """Device tree source for the panel's DDC bus; None is an EEPROM that never answers."""
    dts = "&panel { ddc-i2c-bus = <&i2c>; };"
    if own_supply:
        dts += "&panel { edid-supply = <&edid_vcc>; }; &i2c { vboard,edid-wire = <WIRE_EDID>; };"
    return dts + (f"&i2c {{ vboard,edid = [{edid.hex()}]; }};" if edid else "")


def swap_in(edid):
    escaped = "".join(f"\\x{byte:02x}" for byte in edid or b"")
    return f"sh printf '{escaped}' > /sys/kernel/debug/vboard/eeprom"


def levels_at(run, time):
    return {signal: level for at, signal, level in waveform.steady_pins(run.board, run.recording)
            if at <= time}


def sent_by_sn65dsi8x(run):
    """The channels and the mapping, from its format register."""
    value, = {int(event.values[0]) for event in run.recording.of_kind("dsi84")}
    mapping = "jeida-24" if value & DSI84_JEIDA else "vesa-24"
    return 1 if value & DSI84_SINGLE_LINK else 2, mapping if value & DSI84_24_BIT else "jeida-18"


def driver_messages(steps, level=None):
    return [message.text for step in steps for message in step.messages
            if message.text.startswith("panel-auo-lvds panel: ")
            and "probe with driver" not in message.text and level in (None, message.level)]


def logged(run, level=None):
    return driver_messages(run.recording.steps, level)


def status_lines(run, name):
    """What follows "name: " in the status file, each time that it was read."""
    return [line.removeprefix(f"{name}: ") for step in run.steps(STATUS) for line in step.output
            if line.startswith(f"{name}: ")]


def counted(run):
    """The counts in sysfs that are not 0, when they were last read."""
    counts = dict(line.split(":") for line in run.steps(COUNTS)[-1].output)
    return {name: int(count) for name, count in counts.items() if int(count)}


def assert_marks(run):
    pins = waveform.steady_pins(run.board, run.recording)
    light = [(time, level) for time, signal, level in pins if signal == "LED_EN"]
    if run.board.tied == "LED_EN":
        light = waveform.pwm_activity(run.board, run.recording)
    seen = 0
    for index, step in enumerate(run.recording.steps):
        while seen + 1 < len(light) and light[seen + 1][0] <= step.start:
            seen += 1
        if step.command in (LIT, DARK):
            assert light[seen][1] == (step.command == LIT), f"at step {index}: {step}"


def assert_legal(run, *, except_for=(), shows=ON_AND_OFF, may_be_late=(), **window):
    """No rule is broken, and the light was as the script's marks say.

    A run in which nothing happens breaks no rule either, so it has to show the given ones. Of the
    intervals that may be late, only the minima are judged. A rule that is excepted is not judged at
    all, so that is only for what another driver does.
    """
    limits = intervals(run.board.model, tied=run.board.tied)
    for pixels in (False, True) if run.board.has_real_host else (True,):
        judge = run.judge(pixels=pixels, **window)
        verdict = f"see {run.folder}, with {pixels=}\n{report.full(judge)}"
        late = [name for name in may_be_late
                if name in limits and judge.rules[name].lowest * MS >= limits[name].least]
        assert not {rule.name for rule in judge.broken} - {*except_for, *late}, verdict
        required = judge.rules if shows is EVERY_RULE else shows
        unchecked = [name for name in required if not judge.rules[name].times_checked]
        assert required and not unchecked, f"not checked; {verdict}"
    assert TIMING in except_for or not any(run.timings().values()), run.timings()
    assert_marks(run)
    return judge


def took(run, step):
    """The last step of a script ends with the machine."""
    return (step.end or run.end) - step.start


def off_time(run):
    return intervals(run.board.model)["VDD off time"].least


def assert_left_rested(run):
    levels = levels_at(run, run.end)
    assert not any(levels.values()), levels
    assert run.end - run.edges("VDD", 0)[-1] >= off_time(run)
