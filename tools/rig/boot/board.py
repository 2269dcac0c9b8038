# SPDX-License-Identifier: GPL-2.0-only
"""How one virtual board is wired, and its device tree."""

import re
from dataclasses import dataclass

from checkers.datasheet import MODELS, Model

from ..host import BOARD

PLAIN_BRIDGES = ("lvds-codec", "direct")
DSI_BRIDGES = ("sn65dsi83", "sn65dsi84", "tc358775", "lt9211")
STAND_IN_HOST = "stand-in"
WIRES = {name: int(number) for name, number in
         re.findall(r"#define WIRE_(\w+)\s+(\d+)", (BOARD / "dts/wires.h").read_text())}
SPARE_WIRES = {f"SPARE + {number}": WIRES["SPARE"] + number
               for number in range(WIRES["COUNT"] - WIRES["SPARE"])}
del WIRES["SPARE"], WIRES["COUNT"]
WIRES |= SPARE_WIRES
TIMER_HZ = 62_500_000  # of QEMU's Cortex-A53
SPLASH_PWM = (5_000_000, 2_500_000)  # period and duty
OWN_PWM_PERIOD = 5_000_000  # as in dts/light-own.dtsi
TIED = {"pwm-alone": "LED_EN", "external-pwm": "LED_EN", "enable-alone": "PWM"}

# What upstream's drivers do, and the node that is told to do the same.
HABITS = {"no-get-state": "pwm", "eight-bits": "pwm", "rests-high": "pwm", "busy-suspend": "pwm",
          "never-steady": "pwm", "stopped-has-no-period": "pwm", "freed-pins-fall": "gpio",
          "reads-zero": "gpio", "no-get-direction": "gpio", "loses-first-transfer": "i2c"}


@dataclass(frozen=True)
class Controller:
    """The modules that make the DRM device, and those of them that take it away again."""

    drm_name: str = "vboard"
    modules: tuple[str, ...] = ("vboard-display",)
    unloaded: tuple[str, ...] = ("vboard-display",)


@dataclass(frozen=True)
class Board:
    """Besides the device tree, what a probe on the panel's pins would have to know."""

    panel: str = "b173hw01"
    bridge: str = "lvds-codec"  # a dts/bridge-*.dtsi
    light: str = ""  # a dts/light-*.dtsi; by default what the panel is made for
    compatible: str = ""  # by default the fitted panel's
    dts: str = ""  # laid over all the rest
    habits: tuple[str, ...] = ()
    high_at_boot: tuple[str, ...] = ()  # wires, and "PWM"
    vdd_wires: tuple[str, ...] = ("VDD",)  # VDD reaches the panel while all are high
    vled_wires: tuple[str, ...] = ("VLED",)
    light_wires: tuple[str, ...] = ("LED_EN",)  # without any, the light is the PWM
    active_low: tuple[str, ...] = ()  # these wires count as high while they are low
    tied_pin: str = ""  # by default as the light has it
    pwm_inverter: bool = False
    controller: Controller = Controller()
    host: str = STAND_IN_HOST  # in front of a DSI bridge, a dts/host-*.dtsi
    console: bool = False  # DRM's framebuffer console, which sets a mode as soon as it can
    # Instructions in a nanosecond. QEMU gives one at most, so the kernel is told that its timer
    # runs this many times faster than it does, and the recording is scaled to match.
    cpu_speed: int = 1
    described: Model | None = None  # what dts says of a panel that is not built in

    @property
    def model(self) -> Model:
        return self.described or MODELS[self.panel]

    @property
    def tied(self) -> str:
        """The LED pin that follows VDD, if any."""
        return self.tied_pin or TIED.get(self.light, "")

    @property
    def has_real_host(self) -> bool:
        """Its pixels start and stop at other times than the transmitter's output."""
        return self.host != STAND_IN_HOST

    def _legal_pwm(self) -> str:
        shortest, longest = self.model.pwm_periods
        return f"&panel {{ pwms = <&pwm 0 {min(max(OWN_PWM_PERIOD, shortest), longest)} 0>; }};\n"

    def source(self) -> str:
        light = self.light or ("own" if self.model.has_leds else "inverter")
        parts = ["board", f"bridge-{self.bridge}"]
        if self.bridge in DSI_BRIDGES or self.has_real_host:
            parts.append(f"host-{self.host}")
        if self.bridge in DSI_BRIDGES and self.model.channels == 1:
            parts.append("one-channel")
        if light != "none":
            parts.append(f"light-{light}")
        return ("/dts-v1/;\n" + "".join(f'#include "{part}.dtsi"\n' for part in parts)
                + f'&panel {{ compatible = "{self.compatible or self.model.compatible}"; }};\n'
                + (self._legal_pwm() if light == "own" and self.model.has_leds else "")
                + "".join(f"&{HABITS[habit]} {{ vboard,{habit}; }};\n" for habit in self.habits)
                + f"&{{/timer}} {{ clock-frequency = <{TIMER_HZ * self.cpu_speed}>; }};\n"
                + self.dts + "\n")

    def module_parameters(self) -> str:
        mask = sum(1 << WIRES[wire] for wire in self.high_at_boot if wire != "PWM")
        if "PWM" not in self.high_at_boot:
            return f"wires={mask}"
        period, duty = SPLASH_PWM
        return f"wires={mask} pwm_enabled=1 pwm_period={period} pwm_duty={duty}"
