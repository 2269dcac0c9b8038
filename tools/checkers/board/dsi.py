# SPDX-License-Identifier: GPL-2.0-only
"""The DSI bridges whose upstream drivers were read. Times are in ms, on an idle system."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from . import i2c
from .hosts import MHZ, MSLEEP_LATE_MS
from .tree import Node
from .video import DSI_BITS_PER_PIXEL, Problem, Settings, Video

I2C_CLOCKS_PER_BYTE = 9
# For the code between the sleeps, and the gaps between transfers.
OVERHEAD_MS = 4.0
# A PLL may miss by this share, and the line's blanking takes it up.
TOLERANCE = 0.005


def _pin_delays(node: Node, name: str) -> tuple[float, float]:
    """To assert and to release a pin that is behind a gpio-delay."""
    for provider, cells in node.specifiers(name, "#gpio-cells")[:1]:
        if "gpio-delay" in provider.compatibles and len(cells) == 3:
            return cells[1] / 1000, cells[2] / 1000
    return 0, 0


def _i2c_ms(node: Node, count: int) -> float:
    """The longest that so many bytes take, addresses included."""
    return count * I2C_CLOCKS_PER_BYTE * 1000 / i2c.hertz(node.parent or node)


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
    asks_for_burst: bool = True
    # What it divides the lane rate by for its pixel clock, unless it recovers the mode's own.
    divider: Callable[[int], float] | None = None
    most_porch: int = 0  # that its registers hold, for each channel

    def send(self, node: Node, video: Video, settings: Settings) -> tuple[Video, list[Problem]]:
        """Behind a host that is not known, the lanes are taken to run at what the mode needs."""
        mode, needed = video.mode, settings.needed_bps(video.mode)
        rate = video.lane_bps or needed
        problems = self._too_wide(node, video, settings)
        if 0 < self.lane_mbps * MHZ < needed or rate < needed * (1 - TOLERANCE):
            limit = min(rate, self.lane_mbps * MHZ or rate)
            culprit = settings.host_at if limit == video.lane_bps else settings.lanes_at
            problems.append(Problem("dsi-too-slow", culprit or node,
                                    f"on {settings.lanes} lanes, {{modes}} needs a DSI clock of "
                                    f"{needed / 2 / MHZ:.0f} MHz",
                                    f"this DSI clock goes up to {limit / 2 / MHZ:g} MHz"))
        elif 0 < self.lane_mbps * MHZ < rate:
            problems.append(Problem("dsi-too-fast", node,
                                    f"for {{modes}}, its host sends {rate / MHZ:.0f} Mbit/s a lane",
                                    f"it takes up to {self.lane_mbps}"))
        hz = rate / self.divider(settings.lanes) if self.divider else mode.hz
        return Video(mode, hz), problems

    def _too_wide(self, node: Node, video: Video, settings: Settings) -> list[Problem]:
        mode, across = video.mode, self.most_porch * settings.channels
        return [Problem("porch-too-wide", node, f"in {{modes}}, {name} is {value}",
                        f"its register holds {most} at most")
                for name, value, most in (
                    ("hfront-porch", mode.hfront, across), ("hback-porch", mode.hback, across),
                    ("vfront-porch", mode.vfront, self.most_porch),
                    ("vback-porch", mode.vback, self.most_porch)) if 0 < most < value][:1]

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
                   stops_in=11, lane_mbps=1000, most_porch=255,
                   divider=lambda lanes: DSI_BITS_PER_PIXEL / lanes)
TC358775 = Bridge("reset", sleeps=73, i2c_bytes=204, gated_bytes=70, stops_in=33, holds_host=True,
                  lane_mbps=1000, takes_hosts_lanes=True, divider=lambda lanes: 6)
TC358765 = replace(TC358775, lane_mbps=800)
LT9211 = Bridge("reset", sleeps=236 + 2 * MSLEEP_LATE_MS, i2c_bytes=850, gated_bytes=276,
                stops_in=11, polls="up to 10 s for the chip to recover its clock",
                asks_for_burst=False)
