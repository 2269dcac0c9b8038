# SPDX-License-Identifier: GPL-2.0-only
"""How one virtual board is wired, and its device tree."""

import re
from dataclasses import dataclass
from pathlib import Path

from sequence.datasheet import has_leds

from .host import BOARD, run

BRIDGES = ("lvds-codec", "sn65dsi84", "direct")
WIRES = {name: int(number) for name, number in
         re.findall(r"#define WIRE_(\w+)\s+(\d+)", (BOARD / "dts/wires.h").read_text())}
SPLASH_PWM = (5_000_000, 2_500_000)  # period and duty


@dataclass(frozen=True)
class Board:
    """Besides the device tree, what a probe on the panel's pins would have to know."""

    panel: str = "b173hw01"
    bridge: str = "lvds-codec"
    light: str = ""  # a dts/light-*.dtsi; by default what the panel is made for
    compatible: str = ""  # by default the fitted panel's
    dts: str = ""  # laid over all the rest
    high_at_boot: tuple[str, ...] = ()  # wires, and "PWM"
    vdd_wires: tuple[str, ...] = ("VDD",)  # VDD reaches the panel while all are high
    pwm_inverter: bool = False

    def source(self) -> str:
        light = self.light or ("own" if has_leds(self.panel) else "inverter")
        parts = ("board", f"bridge-{self.bridge}", f"light-{light}")
        return ("/dts-v1/;\n" + "".join(f'#include "{part}.dtsi"\n' for part in parts)
                + f'&panel {{ compatible = "{self.compatible or "auo," + self.panel}"; }};\n'
                + self.dts + "\n")

    def module_parameters(self) -> str:
        mask = sum(1 << WIRES[wire] for wire in self.high_at_boot if wire != "PWM")
        pwm = " pwm_enabled=1 pwm_period={} pwm_duty={}".format(*SPLASH_PWM)
        return f"wires={mask}" + pwm * ("PWM" in self.high_at_boot)


def compile_dts(source: str, tree: Path, output: Path, *flags: str,
                headers: Path = BOARD / "dts") -> None:
    """Run a device tree source through cpp and dtc, as the kernel's build does."""
    expanded = run("aarch64-linux-gnu-cpp", "-nostdinc", "-undef", "-D__DTS__", "-w", "-x",
                   "assembler-with-cpp", "-I", headers, "-I", tree / "include", "-",
                   stdin=source)
    run("dtc", "-q", "-I", "dts", "-O", "dtb", *flags, "-o", output, stdin=expanded)
