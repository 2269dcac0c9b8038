# SPDX-License-Identifier: GPL-2.0-only
"""Upstream's drivers for PWMs that cannot give a steady level, on the virtual board."""

from ..host import BOARD
from ..kernels import upstream
from . import presets
from .board import Board, Controller
from .machine import Machine

# For each tools/board/soc/*-pwm.c: the sources that it includes, its compatible, and whether
# its only polarity is the inverted one.
DRIVERS = {"rcar": (("pwm-rcar.c",), "renesas,pwm-rcar", False),
           "dwc": (("pwm-dwc-core.c", "pwm-dwc.h"), "vboard,dwc-pwm", True),
           "samsung": (("pwm-samsung.c",), "samsung,exynos4210-pwm", False)}


def machine(name: str) -> Machine:
    built = presets.kernel_for("debug")
    files, _, _ = DRIVERS[name]
    sources = upstream.read(built, *(f"../../pwm/{file}" for file in files))
    sources[f"{name}-pwm.c"] = (BOARD / f"soc/{name}-pwm.c").read_text()
    symbols = presets.for_real_drivers(built, {}).modules["vboard.ko"].with_name("Module.symvers")
    return presets.for_real_drivers(built, upstream.build(
        built, sources, {f"{name}-pwm": ""}, f"KCFLAGS=-I{BOARD}",
        f"KBUILD_EXTRA_SYMBOLS={symbols}"))


def board(name: str, panel: str, light: str) -> Board:
    _, compatible, inverted = DRIVERS[name]
    return Board(panel, light=light, pwm_inverter=inverted,
                 controller=Controller(modules=(f"{name}-pwm", "vboard-display")), dts=f"""
        / {{ real_pwm: pwm@4f000000 {{
            compatible = "{compatible}"; reg = <0 0x4f000000 0 0x1000>;
            clocks = <&bus_clock>; #pwm-cells = <3>;
            clock-names = "timers"; samsung,pwm-outputs = <0>;
        }}; }};
        &panel {{ pwms = <&real_pwm 0 5000000 {inverted:d}>; }};""")
