# SPDX-License-Identifier: GPL-2.0-only
"""How long the DSI hosts and bridges whose drivers were read take to start and to stop.

The times are in ms, for upstream's drivers on an idle system.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..datasheet import Mode
from .tree import Node
from .vendors import is_rockchips_own

I2C_CLOCKS_PER_BYTE = 9
# Without clock-frequency, most I2C controllers run at the first and some at the second.
USUAL_I2C_HZ = (100_000, 400_000)
# msleep() ends on a tick, up to two late. This is for HZ of 250 or more.
MSLEEP_LATE_MS = 8.0
# For the code between the sleeps, and the gaps between transfers.
OVERHEAD_MS = 4.0


class Span(NamedTuple):
    least: float
    most: float

    def plus(self, other: "Span") -> "Span":
        return Span(self.least + other.least, self.most + other.most)


NO_TIME = Span(0, 0)


@dataclass(frozen=True)
class Host:
    driver: str
    compatibles: tuple[str, ...]
    sleeps: Span = NO_TIME  # between the panel's prepare and the bridge's start
    frames: int = 0  # that it waits there too
    stops_in: float = 0  # at most, between the end of the video and the panel's unprepare
    lanes: int = 4
    needs: str = ""  # a property that tells upstream's binding from a vendor's
    caution: str = ""
    siblings: tuple[str, ...] = ()  # other outputs of its controller, which no graph shows

    def start(self, mode: Mode) -> Span:
        if not self.frames:
            return self.sleeps
        hertz = max(round(mode.hz / (mode.htotal * mode.vtotal)), 1)
        waits = self.frames * math.ceil(1000 / hertz)
        return self.sleeps.plus(Span(waits, waits + MSLEEP_LATE_MS))


DW_MIPI_DSI = Host(
    "dw-mipi-dsi", ("fsl,imx93-mipi-dsi", "amlogic,meson-g12a-dw-mipi-dsi", *(
        f"rockchip,{soc}-mipi-dsi"
        for soc in "px30 rk3128 rk3288 rk3368 rk3399 rk3506 rk3568 rv1126".split())), frames=2,
    caution="on Linux 6.6 or later: in 6.1, dw-mipi-dsi waits its two frames before prepare")

HOSTS = (
    Host("samsung-dsim", ("fsl,imx8mm-mipi-dsim", "fsl,imx8mp-mipi-dsim"), Span(18, 22),
         stops_in=20, needs="samsung,esc-clock-frequency"),
    DW_MIPI_DSI,
    replace(DW_MIPI_DSI, compatibles=("st,stm32-dsi",), lanes=2),
    Host("msm", ("qcom,mdss-dsi-ctrl",), Span(21, 21 + MSLEEP_LATE_MS),
         stops_in=20 + MSLEEP_LATE_MS),
    Host("vc4", ("brcm,bcm2835-dsi0", "brcm,bcm2835-dsi1", "brcm,bcm2711-dsi1"), Span(1, 1),
         siblings=("brcm,bcm2835-hdmi", "brcm,bcm2711-hdmi0", "brcm,bcm2711-hdmi1")),
)


def host_of(node: Node) -> Host | None:
    """The figures are those of upstream's drivers, so they say nothing of a vendor's."""
    if is_rockchips_own(node.tree):
        return None
    return next((row for name in node.compatibles for row in HOSTS
                 if name in row.compatibles and (not row.needs or row.needs in node)), None)


def _bus_hz(node: Node) -> tuple[int, int]:
    """The slowest and the fastest that its I2C bus may be. A multiplexer passes its parent's on."""
    seen: list[Node] = []
    bus = node.parent
    while bus and bus not in seen:
        if hertz := bus.u32("clock-frequency"):
            return hertz, hertz
        seen.append(bus)
        bus = bus.follow("i2c-parent") or bus.parent
    return USUAL_I2C_HZ


def _pin_delays(node: Node, name: str) -> tuple[float, float]:
    """To assert and to release a pin that is behind a gpio-delay."""
    for provider, cells in node.specifiers(name, "#gpio-cells")[:1]:
        if "gpio-delay" in provider.compatibles and len(cells) == 3:
            return cells[1] / 1000, cells[2] / 1000
    return 0, 0


@dataclass(frozen=True)
class Bridge:
    sleeps: Span  # before its first output
    i2c_bytes: int  # that it sends before then, addresses included
    to_pixels: float = 0  # at most, from then until it lets the host start the pixels
    stops_in: float = 0  # at most, from the end of the video
    polls: str = ""  # what it waits for without a useful bound
    lane_mbps: int = 0  # the most that a DSI lane may carry, where that is known
    takes_hosts_lanes: bool = False  # if its own endpoint has no data-lanes

    def start(self, node: Node) -> Span:
        """To its first output."""
        slowest, fastest = _bus_hz(node)
        clocks = self.i2c_bytes * I2C_CLOCKS_PER_BYTE
        rise, _ = _pin_delays(node, "enable-gpios")
        return self.sleeps.plus(Span(rise + clocks * 1000 / fastest,
                                     rise + clocks * 1000 / slowest + OVERHEAD_MS))

    def stop(self, node: Node) -> float:
        return self.stops_in + _pin_delays(node, "enable-gpios")[1]


SN65DSI84 = Bridge(Span(13, 15), 78, to_pixels=12, stops_in=11, lane_mbps=1000)
TC358775 = Bridge(Span(60, 73), 204, stops_in=33, lane_mbps=1000, takes_hosts_lanes=True)
TC358765 = replace(TC358775, lane_mbps=800)
LT9211 = Bridge(Span(230, 236 + 2 * MSLEEP_LATE_MS), 850, stops_in=11,
                polls="up to 10 s for the chip to recover its clock")
