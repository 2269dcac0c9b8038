# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's generic panel drivers, set up for these panels, to compare with."""

import math
from dataclasses import replace
from pathlib import Path

from checkers.datasheet import B17_FAMILY, MODE_PROPERTIES, Model, intervals
from checkers.signals import MS

from ..host import RigError
from ..kernels import upstream
from ..kernels.kernel import Kernel
from .board import Board

LED_STEP_MS = 10


def _least_ms(model: Model, interval: str) -> int:
    return math.ceil(intervals(model)[interval].least / MS)


def _with_pwm_backlight(board: Board, compatible: str, dts: str) -> Board:
    """Neither driver knows VLED, so pwm-backlight gets it."""
    if board.model.has_leds:
        dts = ("&panel { /delete-property/ backlight-supply; };\n"
               "&backlight { power-supply = <&vled>; };\n" + dts)
    return replace(board, light="external" if board.model.has_leds else "inverter",
                   compatible=compatible, dts=board.dts + dts)


def panel_lvds(board: Board, tuned: bool) -> Board:
    """It has no delays; tuned, it borrows those of the regulator and of pwm-backlight."""
    timing = " ".join(f"{name} = <{value}>;"
                      for name, value in zip(MODE_PROPERTIES, board.model.modes[0]))
    dts = (f'&panel {{ data-mapping = "{board.model.mapping}";\n'
           + "width-mm = <{}>; height-mm = <{}>;\n".format(*board.model.size_mm) +
           f"panel-timing {{ {timing} }}; }};\n")
    if tuned:
        dts += (f"&vdd {{ startup-delay-us = <{_least_ms(board.model, 'VDD on to video')}000>;\n"
                f"off-on-delay-us = <{_least_ms(board.model, 'VDD off time')}000>; }};\n"
                "&backlight { post-pwm-on-delay-ms = <200>; pwm-off-delay-ms = <200>; };\n")
    return _with_pwm_backlight(board, "panel-lvds", dts)


def panel_simple(board: Board) -> Board:
    return _with_pwm_backlight(board, f"bench,{board.panel}", "")


def _descriptor(model: Model) -> str:
    panel = model.name
    fields = ("pixelclock", *(name.replace("-", "_") for name in MODE_PROPERTIES[1:]))
    timing = ", ".join(f".{name} = {{ {value}, {value}, {value} }}"
                       for name, value in zip(fields, model.modes[0]))
    # pwm-backlight's own delays make up the rest of the 200 ms.
    light = 200 - LED_STEP_MS if model.has_leds else 200
    return f"""
static const struct display_timing bench_{panel}_timing = {{ {timing} }};
static const struct panel_desc bench_{panel} = {{
    .timings = &bench_{panel}_timing, .num_timings = 1, .bpc = 6, .size = {{ 367, 230 }},
    .delay = {{ .prepare = {_least_ms(model, "VDD on to video")}, .enable = {light},
                .disable = {light}, .unprepare = {_least_ms(model, "VDD off time")} }},
    .bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG, .bus_flags = DRM_BUS_FLAG_DE_HIGH,
    .connector_type = DRM_MODE_CONNECTOR_LVDS,
}};
"""


def build_panel_simple(kernel: Kernel) -> dict[str, Path]:
    """The kernel's own panel-simple.c, with the five panels added to its table."""
    table = "static const struct of_device_id platform_of_match[] = {"
    before, found, after = upstream.read(
        kernel, "panel/panel-simple.c")["panel-simple.c"].partition(table)
    if not found:
        raise RigError("this kernel's panel-simple.c has no platform_of_match table to add to")
    entries = "".join(f'{{ .compatible = "bench,{model.name}", .data = &bench_{model.name} }},\n'
                      for model in B17_FAMILY)
    source = before + "".join(map(_descriptor, B17_FAMILY)) + table + entries + after
    return upstream.build(kernel, {"panel-simple.c": source}, {"panel-simple": ""})
