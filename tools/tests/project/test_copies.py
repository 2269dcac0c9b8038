# SPDX-License-Identifier: GPL-2.0-only
"""The checkers keep copies of the binding's and the driver's tables. They have to agree."""

import re

import pytest
from ruamel.yaml import YAML
from scenario import STATUS, UNLOAD_PANEL, cases, swap_in, with_eeprom

from checkers.board import description, node, panel
from checkers.datasheet import B17_FAMILY, MAPPINGS, MODELS, Mode, intervals
from checkers.signals import MS
from rig.boot.board import Board
from rig.boot.machine import BRING_UP, LOAD_BOARD, UNLOAD_DISPLAY
from rig.boot.transplant import edid_without_timings
from rig.commands import demo
from rig.host import ROOT
from rig.kernels.schema import BINDING, DESCRIBED_BINDING


@pytest.fixture(scope="module")
def binding():
    return YAML(typ="safe").load(ROOT / BINDING)


def rule_for(binding, compatible):
    rule, = (rule for rule in binding["allOf"]
             if rule.get("if") == {"properties": {"compatible": compatible}})
    return rule["then"]["properties"]


def test_the_properties_are_the_bindings(binding):
    assert node.BINDING == set(binding["properties"])
    rule = rule_for(binding, {"pattern": "^auo,b17"})
    assert {model.mappings for model in B17_FAMILY} == {tuple(rule["data-mapping"]["enum"])}


def test_a_described_panels_properties_are_its_bindings():
    properties = YAML(typ="safe").load(ROOT / DESCRIBED_BINDING)["properties"]
    assert node.DESCRIBED_BINDING == set(properties)
    assert list(MAPPINGS) == properties["data-mapping"]["enum"]
    assert set(description.FIGURES) == set(properties["datasheet"]["properties"])
    assert set(description.REQUIRED) == set(properties["datasheet"]["required"])
    assert set(description.FOR_LEDS) == set(properties["datasheet"]["dependencies"])


def test_the_models_are_the_bindings(binding):
    named, family = binding["properties"]["compatible"]["oneOf"]
    assert named["enum"] == [model.compatible for model in MODELS.values()]
    assert family["const"] == panel.ANY_MODEL


def test_the_led_properties_are_the_bindings(binding):
    ccfl = [model.compatible for model in B17_FAMILY if not model.has_leds]
    assert rule_for(binding, {"enum": ccfl}) == dict.fromkeys(panel.LED_PROPERTIES, False)


def as_mode(line):
    """From a line of the guest's probe command."""
    (khz, width, hsync_start, hsync_end, htotal,
     height, vsync_start, vsync_end, vtotal, _) = map(int, line.split())
    return Mode(khz * 1000, width, hsync_start - width, hsync_end - hsync_start, htotal - hsync_end,
                height, vsync_start - height, vsync_end - vsync_start, vtotal - vsync_end)


def shown(name, limits, unit="", scale=1):
    least, most = (round((limit or 0) * scale) for limit in limits)
    return f"{name}: {least}-{most}{unit}" if most else f"{name}: {least}{unit} or more"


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


def assert_is_the_drivers(model, probe, status, modetest):
    assert limits_in(status) == {interval: (limit.least, limit.most)
                                 for interval, limit in intervals(model).items()
                                 if limit.least or limit.most}
    # DRM puts the preferred mode first, and sorts the rest.
    offered = [as_mode(line) for line in probe.output]
    assert offered[0] == model.modes[0] and sorted(offered) == sorted(model.modes)
    lines = {shown("clock", model.khz, " kHz"), shown("htotal", model.htotal),
             shown("vtotal", model.vtotal), shown("frame rate", model.frame_hz, " Hz"),
             shown("VDD level", model.vdd_volts, " uV", 1e6), f"channels: {model.channels}"}
    if model.has_leds:
        lines |= {shown("VLED level", model.vled_volts, " uV", 1e6),
                  shown("PWM frequency", model.pwm_hz, " Hz"),
                  f"PWM duty: {model.pwm_min_percent}-100 %"}
    assert lines <= set(status.output)
    assert "{}x{}".format(*model.size_mm) in "".join(modetest.output)


LOOK = [*BRING_UP[1:], "probe", STATUS, "close", demo.LIST_MODES, UNLOAD_DISPLAY, UNLOAD_PANEL]


def looks(run):
    return zip(run.steps("probe"), run.steps(STATUS), run.steps(demo.LIST_MODES), strict=True)


def test_the_modes_and_limits_are_the_drivers(play):
    """Each of the family is fitted in turn, with an EDID that adds no mode."""
    script = [LOAD_BOARD]
    for model in B17_FAMILY:
        script += [swap_in(edid_without_timings(model.name)), *LOOK]
    run = play(Board(light="none", compatible=panel.ANY_MODEL, dts=with_eeprom(None, True)),
               [*script, "poweroff"])

    for model, look in zip(B17_FAMILY, looks(run), strict=True):
        assert_is_the_drivers(model, *look)
    leds = limits_in(run.steps(STATUS)[B17_FAMILY.index(MODELS["b173hw02"])])
    assert leds["PWM to light"] == leds["light off to PWM off"] == (10 * MS, 180 * MS)


@cases([], name=list(MODELS))
def test_a_named_models_limits_are_the_drivers(play, name):
    look, = looks(play(Board(name), [LOAD_BOARD, *LOOK]))
    assert_is_the_drivers(MODELS[name], *look)
