# SPDX-License-Identifier: GPL-2.0-only
"""The DSI hosts whose upstream drivers were read: one row each. Times are in ms, when idle."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..datasheet import Mode
from .tree import Node
from .vendors import is_rockchips_own
from .video import DSI_BITS_PER_PIXEL, Driver, Problem, Settings, Video, out_of_range

MHZ = 1_000_000
# msleep() ends on a tick, up to two late. This is for HZ of 250 or more.
MSLEEP_LATE_MS = 8.0
BURST_CLOCK = "samsung,burst-clock-frequency"
VC4_MOST_FRONT_PORCH = 255


def _as_needed(node: Node, mode: Mode, settings: Settings) -> float:
    return settings.needed_bps(mode)


@dataclass(frozen=True)
class Host(Driver):
    outputs: tuple[int, ...] = (1,)
    lanes: int = 4
    khz: tuple[int, int] | None = None
    most_lane_mbps: int = 0  # past which DRM drops the mode
    adjust: Callable[[Node, Mode, Settings], Mode] | None = None  # DRM is told of this
    lane_bps: Callable[[Node, Mode, Settings], float] = _as_needed  # and not of this
    objects_to: Callable[[Node, Mode], list[Problem]] | None = None  # given the adjusted mode

    starts_in: float | None = None  # at most, between the panel's prepare and the bridge's start
    start_frames: int = 0  # that it waits there too
    stops_in: float = 0  # at most, between the end of the video and the panel's unprepare
    stop_frames: int = 0
    stops_in_runtime_pm: bool = False  # so that the driver can put that off
    siblings: tuple[str, ...] = ()  # other outputs of its controller, which no graph shows

    def send(self, node: Node, asked: Mode, video: Video,
             settings: Settings) -> tuple[Video, list[Problem]]:
        problems = out_of_range(node, self.name, self.khz, asked)
        if 0 < self.most_lane_mbps * MHZ < settings.needed_bps(asked):
            problems.append(Problem(
                "dsi-too-slow", node, f"on {settings.lanes} lanes, it cannot send {{modes}}",
                f"{self.name} takes up to {self.most_lane_mbps} Mbit/s a lane",
                drops_the_mode=True))
        mode = self.adjust(node, video.mode, settings) if self.adjust else video.mode
        if self.objects_to:
            problems += self.objects_to(node, mode)
        return Video(mode, mode.hz, self.lane_bps(node, mode, settings)), problems

    def start(self, mode: Mode) -> float:
        late = MSLEEP_LATE_MS if self.start_frames else 0
        return (self.starts_in or 0) + self.start_frames * _frame_ms(mode) + late

    def stop(self, mode: Mode) -> float:
        return self.stops_in + self.stop_frames * _frame_ms(mode)


def _frame_ms(mode: Mode) -> int:
    return math.ceil(1000 / max(round(mode.hz / (mode.htotal * mode.vtotal)), 1))


def vc4_pll_hz(node: Node) -> int:
    on_a_pi_4 = "brcm,bcm2711-dsi1" in node.compatibles or node.tree.compatible_with("brcm,bcm2711")
    return (3000 if on_a_pi_4 else 2000) * MHZ


def _vc4_divides_its_pll(node: Node, mode: Mode, settings: Settings) -> Mode:
    """It takes the next faster clock, and pads the front porch to keep the frame rate."""
    pll, bits = vc4_pll_hz(node), DSI_BITS_PER_PIXEL // settings.lanes
    divider = min(max(pll // (mode.khz * 1000 * bits), 1), 255)
    khz = pll // divider // bits // 1000
    return mode._replace(hz=1000 * khz,
                         hfront=mode.hfront + khz * mode.htotal // mode.khz - mode.htotal)


def _vc4_keeps_eight_bits(node: Node, mode: Mode) -> list[Problem]:
    if mode.hfront <= VC4_MOST_FRONT_PORCH:
        return []
    return [Problem("porch-too-wide", node,
                    f"it pads the front porch of {{modes}} to {mode.hfront}",
                    f"by users' reports, a Raspberry Pi keeps at most {VC4_MOST_FRONT_PORCH}",
                    is_mild=True)]


def _samsung_pads_the_porch(node: Node, mode: Mode, settings: Settings) -> Mode:
    return mode._replace(hfront=mode.hfront + mode.hfront % settings.lanes)


@functools.lru_cache(maxsize=1024)
def _samsung_pll(reference: int, wanted: int) -> int:
    """The nearest rate that is not above the wanted one. Without any, next to no clock."""
    rates = [1]
    for pre_divider in range(math.ceil(reference / 30 / MHZ), reference // (2 * MHZ) + 1):
        for shift in range(6):
            multiplier = wanted * (pre_divider << shift) // reference
            oscillator = multiplier * reference // pre_divider
            if 64 <= multiplier <= 1023 and 1050 * MHZ <= oscillator <= 2100 * MHZ:
                rates.append(oscillator >> shift)
    return max(rates)


def _samsung_lane(node: Node, mode: Mode, settings: Settings) -> float:
    reference = node.u32("samsung,pll-clock-frequency") or 24 * MHZ
    return _samsung_pll(reference, settings.burst_bps or math.ceil(settings.needed_bps(mode)))


def _rockchip_lane(node: Node, mode: Mode, settings: Settings) -> float:
    """A quarter more than is needed. With a PHY of its own, it counts in whole MHz."""
    if "phys" in node:
        return settings.needed_bps(mode) * 10 / 8
    return math.ceil(mode.khz / 1000) * (DSI_BITS_PER_PIXEL // settings.lanes) * 10 // 8 * MHZ


def _more_in_burst_mode(factor: float, most_mbps: float = math.inf
                        ) -> Callable[[Node, Mode, Settings], float]:
    return lambda node, mode, settings: min(
        settings.needed_bps(mode) * (factor if settings.is_burst else 1), most_mbps * MHZ)


def _cadence_refuses(node: Node, mode: Mode) -> list[Problem]:
    if min(mode.vsync, mode.vback) >= 2 and mode.hactive % 4 == 0:
        return []
    return [Problem("clock-out-of-range", node, "it cannot send {modes}",
                    "cdns-dsi takes a vsync and a back porch of 2 lines or more, and a width that "
                    "4 divides", drops_the_mode=True)]


def _is_upstreams_dsim(node: Node) -> bool:
    return "samsung,esc-clock-frequency" in node


def _is_not_in_rockchips_kernel(node: Node) -> bool:
    return not is_rockchips_own(node.tree)


DW_MIPI_DSI = Host("dw-mipi-dsi", ("fsl,imx93-mipi-dsi", "amlogic,meson-g12a-dw-mipi-dsi"),
                   starts_in=0, start_frames=2)
VC4 = Host("vc4", ("brcm,bcm2835-dsi1", "brcm,bcm2711-dsi1"), outputs=(0,),
           adjust=_vc4_divides_its_pll, objects_to=_vc4_keeps_eight_bits, starts_in=1,
           siblings=("brcm,bcm2835-hdmi", "brcm,bcm2711-hdmi0", "brcm,bcm2711-hdmi1"))

HOSTS = (
    Host("samsung-dsim", ("fsl,imx8mm-mipi-dsim", "fsl,imx8mp-mipi-dsim"), _is_upstreams_dsim,
         adjust=_samsung_pads_the_porch, lane_bps=_samsung_lane, starts_in=22, stops_in=20,
         stops_in_runtime_pm=True),
    DW_MIPI_DSI,
    replace(DW_MIPI_DSI, shape=_is_not_in_rockchips_kernel, lane_bps=_rockchip_lane,
            compatibles=tuple(f"rockchip,{soc}-mipi-dsi" for soc in (
                "px30 rk3128 rk3288 rk3368 rk3399 rk3506 rk3568 rv1126").split())),
    replace(DW_MIPI_DSI, compatibles=("st,stm32-dsi",), lanes=2, most_lane_mbps=1000,
            lane_bps=_more_in_burst_mode(1.2, 1000)),
    Host("dw-mipi-dsi2", ("rockchip,rk3576-mipi-dsi2", "rockchip,rk3588-mipi-dsi2"),
         _is_not_in_rockchips_kernel, lane_bps=_more_in_burst_mode(10 / 9), stop_frames=1),
    Host("msm", ("qcom,mdss-dsi-ctrl",), starts_in=21 + MSLEEP_LATE_MS,
         stops_in=20 + MSLEEP_LATE_MS),
    VC4,
    replace(VC4, compatibles=("brcm,bcm2835-dsi0",), lanes=2),
    Host("tc358768", ("toshiba,tc358768", "toshiba,tc358778"), most_lane_mbps=1000,
         stops_in=50 + MSLEEP_LATE_MS),
    Host("cdns-dsi", ("cdns,dsi", "ti,j721e-dsi"), outputs=(0,), objects_to=_cadence_refuses),
    Host("mtk_dsi", tuple(f"mediatek,mt{soc}-dsi" for soc in (2701, 8167, 8173, 8183, 8186, 8188)),
         outputs=(0, 1), most_lane_mbps=1500, stop_frames=1),
    Host("rzg2l", ("renesas,rzg2l-mipi-dsi",), khz=(5803, 148_500), stop_frames=1),
    Host("rzg2l", ("renesas,r9a09g057-mipi-dsi",), khz=(5440, 187_500), stop_frames=1),
)
