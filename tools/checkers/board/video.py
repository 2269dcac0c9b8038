# SPDX-License-Identifier: GPL-2.0-only
"""What the stages of a pipeline hand to each other, and what all their drivers have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..datasheet import Mode
from .tree import Node

# Each DSI bridge here takes RGB888, whatever it sends on.
DSI_BITS_PER_PIXEL = 24


class Video(NamedTuple):
    """One mode on its way to the panel."""

    mode: Mode  # as DRM has it, after the drivers so far have adjusted it
    hz: float  # the pixel clock on the wires, of which DRM may not know
    lane_bps: float = 0  # on a DSI link

    @property
    def is_as_drm_has_it(self) -> bool:
        return abs(self.hz - self.mode.hz) < 1000

    def on_the_wires(self, channels: int) -> Mode:
        """A line lasts as long as the controller makes it, so a faster clock lengthens it."""
        if self.is_as_drm_has_it:
            return self.mode
        htotal = channels * round(self.mode.htotal * self.hz / self.mode.hz / channels)
        return self.mode._replace(hz=round(self.hz),
                                  hfront=self.mode.hfront + htotal - self.mode.htotal)


class Problem(NamedTuple):
    """With one mode, at one stage. In what, {modes} stands for all the modes that have it."""

    name: str
    node: Node
    what: str
    rule: str
    effect: str = "in such a mode, no picture, or a torn one"
    drops_the_mode: bool = False  # DRM then does not offer it
    is_mild: bool = False  # it is no fault, even in the preferred mode


class Pll(NamedTuple):
    """A clock that the tree fixes, and that the pixel clock is a whole fraction of."""

    node: Node
    hertz: int
    divider: float
    cure: Callable[[int], str]  # given the pixel clock that is wanted


@dataclass(frozen=True)
class Settings:
    """What the tree sets for the arithmetic of a pipeline. A cure may change any of it."""

    channels: int
    lanes: int = 0
    is_burst: bool = False  # the bridge asks its host for burst mode
    burst_bps: int = 0  # a lane rate that the host is held to
    pll: Pll | None = None
    # Where a link that is too slow is reported: the endpoint with the lanes, or else the host.
    lanes_at: Node | None = None
    host_at: Node | None = None

    def needed_bps(self, mode: Mode) -> float:
        return mode.hz * DSI_BITS_PER_PIXEL / self.lanes


@dataclass(frozen=True)
class Driver:
    """One row of a table. By itself, it stands for a stage that passes the video on."""

    name: str
    compatibles: tuple[str, ...]
    shape: Callable[[Node], bool] | None = None  # tells a vendor's binding from upstream's
    outputs: tuple[int, ...] = ()  # the ports on which it looks for the next stage, if known

    def fits(self, node: Node, compatible: str) -> bool:
        return compatible in self.compatibles and (not self.shape or self.shape(node))

    def send(self, node: Node, asked: Mode, video: Video,
             settings: Settings) -> tuple[Video, list[Problem]]:
        """What it makes of its input. DRM validates the mode that was asked for."""
        return video, []


def out_of_range(node: Node, driver: str, khz: tuple[int, int] | None, mode: Mode) -> list[Problem]:
    if not khz or khz[0] <= mode.khz <= khz[1]:
        return []
    return [Problem("clock-out-of-range", node, "it cannot send {modes}",
                    f"{driver} takes {khz[0] / 1000:g} to {khz[1] / 1000:g} MHz",
                    drops_the_mode=True)]
