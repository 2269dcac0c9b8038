# SPDX-License-Identifier: GPL-2.0-only
"""The checkers keep copies of the binding's and the driver's tables. They have to agree."""

import re

import pytest
from ruamel.yaml import YAML
from scenario import STATUS, UNLOAD_PANEL, swap_in, with_eeprom

from checkers.board import node, panel
from checkers.datasheet import MODELS, UNLIMITED, Mode, has_leds, intervals
from checkers.signals import MS
from rig.boot import soc
from rig.boot.board import Board
from rig.boot.machine import BRING_UP, LOAD_BOARD, UNLOAD_DISPLAY
from rig.commands import demo
from rig.host import ROOT
from rig.kernels.schema import BINDING


@pytest.fixture(scope="module")
def binding():
    return YAML(typ="safe").load(ROOT / BINDING)


def test_the_properties_are_the_bindings(binding):
    assert node.BINDING == set(binding["properties"])
    assert list(node.MAPPINGS) == binding["properties"]["data-mapping"]["enum"]


def test_the_models_are_the_bindings(binding):
    named, family = binding["properties"]["compatible"]["oneOf"]
    assert named["enum"] == [f"auo,{model}" for model in MODELS]
    assert family["const"] == panel.ANY_MODEL


def test_the_led_properties_are_the_bindings(binding):
    ccfl = [f"auo,{model}" for model in MODELS if not has_leds(model)]
    rule, = (rule for rule in binding["allOf"]
             if rule.get("if") == {"properties": {"compatible": {"enum": ccfl}}})
    assert rule["then"]["properties"] == dict.fromkeys(panel.LED_PROPERTIES, False)


def as_mode(line):
    """From a line of the guest's probe command."""
    (khz, width, hsync_start, hsync_end, htotal,
     height, vsync_start, vsync_end, vtotal, _) = map(int, line.split())
    return Mode(khz * 1000, width, hsync_start - width, hsync_end - hsync_start, htotal - hsync_end,
                height, vsync_start - height, vsync_end - vsync_start, vtotal - vsync_end)


def as_shown(least, most):
    return f"{least} or more" if most == UNLIMITED else f"{least}-{most}"


# The status file's rows, and the checkers' names for them.
INTERVALS = {"VDD on to video on": "VDD on to video", "video on to light on": "video to light",
             "VLED on to PWM on": "VLED on to PWM", "PWM on to light on": "PWM to light",
             "light off to PWM off": "light off to PWM off",
             "PWM off to VLED off": "PWM off to VLED off",
             "light off to video off": "light off to video off",
             "video off to VDD off": "video off to VDD off", "VDD off to VDD on": "VDD off time"}


def limits_in(status):
    """The least and the most of each interval, in ns."""
    rows = filter(None, (re.fullmatch(r"(.+ to .+?) +\S+ +([\d.]+) +([\d.]+|-)", line)
                         for line in status.output))
    return {INTERVALS[" ".join(name.split())]:
            (float(least) * MS, None if most == "-" else float(most) * MS)
            for name, least, most in (row.groups() for row in rows)}


def test_the_modes_and_limits_are_the_drivers(play):
    """Each model is fitted in turn, with an EDID that adds no mode."""
    script = [LOAD_BOARD]
    for name in MODELS:
        script += [swap_in(soc.edid_without_timings(name)), *BRING_UP[1:], "probe", STATUS,
                   "close", demo.LIST_MODES, UNLOAD_DISPLAY, UNLOAD_PANEL]
    run = play(Board(light="none", compatible=panel.ANY_MODEL, dts=with_eeprom(None, True)),
               [*script, "poweroff"])

    for (name, model), probe, status, modetest in zip(MODELS.items(), run.steps("probe"),
                                                      run.steps(STATUS), run.steps(demo.LIST_MODES),
                                                      strict=True):
        assert limits_in(status) == {interval: (limit.least, limit.most)
                                     for interval, limit in intervals(name).items()}
        # DRM puts the preferred mode first, and sorts the rest.
        offered = [as_mode(line) for line in probe.output]
        assert offered[0] == model.modes[0] and sorted(offered) == sorted(model.modes)
        assert {f"clock: {as_shown(*model.khz)} kHz", f"htotal: {as_shown(*model.htotal)}",
                f"vtotal: {as_shown(*model.vtotal)}",
                f"frame rate: {model.least_hz} Hz or more"} <= set(status.output)
        assert "{}x{}".format(*model.size_mm) in "".join(modetest.output)

    leds = limits_in(run.steps(STATUS)[list(MODELS).index("b173hw02")])
    assert leds["PWM to light"] == leds["light off to PWM off"] == (10 * MS, 180 * MS)
