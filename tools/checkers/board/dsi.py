# SPDX-License-Identifier: GPL-2.0-only
"""How long the DSI hosts and bridges whose drivers were read take to start and to stop.

The times are in ms, for upstream's drivers on an idle system.
"""

import math
from dataclasses import dataclass, replace

from ..datasheet import Mode
from .tree import Node
from .vendors import is_rockchips_own

I2C_CLOCKS_PER_BYTE = 9
# Without clock-frequency, most I2C controllers run at this, and some run faster.
USUAL_I2C_HZ = 100_000
# msleep() ends on a tick, up to two late. This is for HZ of 250 or more.
MSLEEP_LATE_MS = 8.0
# For the code between the sleeps, and the gaps between transfers.
OVERHEAD_MS = 4.0


@dataclass(frozen=True)
class Host:
    driver: str
    compatibles: tuple[str, ...]
    sleeps: float = 0  # at most, between the panel's prepare and the bridge's start
    frames: int = 0  # that it waits there too
    stops_in: float = 0  # at most, between the end of the video and the panel's unprepare
    stops_in_runtime_pm: bool = False  # so that the driver can put that off
    lanes: int = 4
    needs: str = ""  # a property that tells upstream's binding from a vendor's
    siblings: tuple[str, ...] = ()  # other outputs of its controller, which no graph shows

    def start(self, mode: Mode) -> float:
        if not self.frames:
            return self.sleeps
        hertz = max(round(mode.hz / (mode.htotal * mode.vtotal)), 1)
        return self.sleeps + self.frames * math.ceil(1000 / hertz) + MSLEEP_LATE_MS


DW_MIPI_DSI = Host(
    "dw-mipi-dsi", ("fsl,imx93-mipi-dsi", "amlogic,meson-g12a-dw-mipi-dsi", *(
        f"rockchip,{soc}-mipi-dsi"
        for soc in "px30 rk3128 rk3288 rk3368 rk3399 rk3506 rk3568 rv1126".split())), frames=2)

HOSTS = (
    Host("samsung-dsim", ("fsl,imx8mm-mipi-dsim", "fsl,imx8mp-mipi-dsim"), sleeps=22,
         stops_in=20, stops_in_runtime_pm=True, needs="samsung,esc-clock-frequency"),
    DW_MIPI_DSI,
    replace(DW_MIPI_DSI, compatibles=("st,stm32-dsi",), lanes=2),
    Host("msm", ("qcom,mdss-dsi-ctrl",), sleeps=21 + MSLEEP_LATE_MS,
         stops_in=20 + MSLEEP_LATE_MS),
    Host("vc4", ("brcm,bcm2835-dsi0", "brcm,bcm2835-dsi1", "brcm,bcm2711-dsi1"), sleeps=1,
         siblings=("brcm,bcm2835-hdmi", "brcm,bcm2711-hdmi0", "brcm,bcm2711-hdmi1")),
)


def host_of(node: Node) -> Host | None:
    """The figures are those of upstream's drivers, so they say nothing of a vendor's."""
    if is_rockchips_own(node.tree):
        return None
    return next((row for name in node.compatibles for row in HOSTS
                 if name in row.compatibles and (not row.needs or row.needs in node)), None)


def _bus_hz(node: Node) -> int:
    """The slowest that its I2C bus may be. A multiplexer passes its parent's on."""
    seen: list[Node] = []
    bus = node.parent
    while bus and bus not in seen:
        if hertz := bus.u32("clock-frequency"):
            return hertz
        seen.append(bus)
        bus = bus.follow("i2c-parent") or bus.parent
    return USUAL_I2C_HZ


def _pin_delays(node: Node, name: str) -> tuple[float, float]:
    """To assert and to release a pin that is behind a gpio-delay."""
    for provider, cells in node.specifiers(name, "#gpio-cells")[:1]:
        if "gpio-delay" in provider.compatibles and len(cells) == 3:
            return cells[1] / 1000, cells[2] / 1000
    return 0, 0


def _i2c_ms(node: Node, count: int) -> float:
    """The longest that so many bytes take, addresses included."""
    return count * I2C_CLOCKS_PER_BYTE * 1000 / _bus_hz(node)


@dataclass(frozen=True)
class Bridge:
    reset_pin: str  # without which the driver's gate stays off
    sleeps: float  # at most, before its first output
    i2c_bytes: int  # that it sends before then
    gated_bytes: int  # those of them that come from the gate's write on
    gated_sleeps: float = 0  # and likewise of its sleeps
    to_pixels: float = 0  # at most, from its first output until it lets the host start the pixels
    stops_in: float = 0  # at most, from the end of the video
    holds_host: bool = False  # the driver puts off the host's runtime suspend for it
    polls: str = ""  # what it waits for before the gate, without a useful bound
    lane_mbps: int = 0  # the most that a DSI lane may carry, where that is known
    takes_hosts_lanes: bool = False  # if its own endpoint has no data-lanes

    def start(self, node: Node) -> float:
        """The longest from its first hook to the pixels, but for its supplies."""
        return (_pin_delays(node, "enable-gpios")[0] + self.sleeps + _i2c_ms(node, self.i2c_bytes)
                + OVERHEAD_MS + self.to_pixels)

    def start_from_gate(self, node: Node) -> float:
        """The longest from the write that the driver holds back to the pixels."""
        return self.gated_sleeps + _i2c_ms(node, self.gated_bytes) + OVERHEAD_MS + self.to_pixels

    def stop(self, node: Node) -> float:
        return self.stops_in + _pin_delays(node, "enable-gpios")[1]


SN65DSI84 = Bridge("enable", sleeps=15, i2c_bytes=78, gated_bytes=10, gated_sleeps=4, to_pixels=12,
                   stops_in=11, lane_mbps=1000)
TC358775 = Bridge("reset", sleeps=73, i2c_bytes=204, gated_bytes=70, stops_in=33, holds_host=True,
                  lane_mbps=1000, takes_hosts_lanes=True)
TC358765 = replace(TC358775, lane_mbps=800)
LT9211 = Bridge("reset", sleeps=236 + 2 * MSLEEP_LATE_MS, i2c_bytes=850, gated_bytes=276,
                stops_in=11, polls="up to 10 s for the chip to recover its clock")
