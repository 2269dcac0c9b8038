# SPDX-License-Identifier: GPL-2.0-only
"""The LVDS transmitters whose drivers were read: one row each."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from ..datasheet import Mode, Model
from . import habits, vendors
from .dsi import LT9211, SN65DSI84, TC358765, TC358775, TOLERANCE, Bridge
from .finding import Findings
from .hosts import MHZ
from .panel import Panel
from .tree import Node
from .video import Driver, Pll, Problem, Settings, Video, out_of_range


@dataclass(frozen=True)
class Transmitter(Driver):
    outputs: tuple[int, ...] = (1,)
    channels: int = 2
    two_links: bool = True  # it learns of the second channel from the graph
    ports: tuple[int, int] | None = None  # those of its two channels
    first_port: Callable[[Node], bool] | None = None  # the one that cannot carry even pixels
    needs: str = ""  # the line that sets up its second channel
    lacks_mapping: str = ""

    khz: tuple[int, int] | None = None
    one_channel_khz: tuple[int, int] | None = None  # where that is another range
    cuts_the_clock: bool = False  # to its limit, where others refuse the mode
    pll: Callable[[Node], Pll | None] | None = None
    only_hz: tuple[int, ...] = ()  # it sends one of these clocks, whatever the mode has

    dsi: Bridge | None = None  # if it is behind a DSI host
    is_the_controller: bool = False  # so its other links are outputs too
    was_timed: bool = True  # the order in which its driver calls the panel was read
    rules: tuple[Callable[[Panel, Node, Model], Findings], ...] = ()

    def send(self, node: Node, asked: Mode, video: Video,
             settings: Settings) -> tuple[Video, list[Problem]]:
        khz = self.one_channel_khz or self.khz if settings.channels == 1 else self.khz
        problems = out_of_range(node, self.name, khz, asked)
        if problems and khz and self.cuts_the_clock:
            mode = video.mode._replace(hz=1000 * min(max(video.mode.khz, khz[0]), khz[1]))
            return Video(mode, mode.hz), [problems[0]._replace(
                drops_the_mode=False, effect="that mode at another clock, without a word")]

        if self.dsi and settings.lanes:
            video, own = self.dsi.send(node, video, settings)
            problems += own
        elif self.only_hz or settings.pll:
            video, own = self._with_its_own_clock(node, video, settings.pll)
            problems += own
        return video, problems

    def _with_its_own_clock(self, node: Node, video: Video,
                            pll: Pll | None) -> tuple[Video, list[Problem]]:
        if pll:
            fastest = pll.hertz / pll.divider
            hz = fastest / max(round(fastest / video.hz), 1)
            problem = Problem("clock-not-made", pll.node,
                              f"its PLL at {pll.hertz / MHZ:g} MHz cannot make {{modes}}",
                              f"the PLL must be {pll.divider:g} times the pixel clock")
        else:
            hz = min(self.only_hz, key=lambda each: abs(each - video.hz))
            clocks = " or ".join(f"{each / MHZ:g}" for each in self.only_hz)
            problem = Problem("clock-not-made", node, "it cannot make {modes}",
                              f"{self.name} forces {clocks} MHz",
                              "in such a mode, another frame rate than the client was told")
        # The controller runs from this clock too, so the line keeps its pixels.
        sent = Video(video.mode._replace(hz=round(hz)), hz)
        return sent, [problem] if abs(hz / video.hz - 1) > TOLERANCE else []


def _is_in_channel_0(port: Node) -> bool:
    return any(each.name == "channel@0" for each in port.lineage())


def _is_port_1(port: Node) -> bool:
    return port.u32("reg") == 1


ROCKCHIP, NXP = "Rockchip's own rockchip_lvds", "NXP's own imx8mp-ldb"

# Vendors' bindings with a compatible of upstream's, whose drivers were not read.
UNREAD = ((("fsl,imx8qm-ldb", "fsl,imx8qxp-ldb"), vendors.is_nxps_ldb),
          (("ti,sn65dsi83", "ti,sn65dsi84"), vendors.has_own_sn65dsi8x_driver))

ENCODER = Transmitter("lvds-codec", ("lvds-encoder", "thine,thc63lvdm83d"), two_links=False)
_SN65DSI84 = Transmitter("ti-sn65dsi83", ("ti,sn65dsi84",), outputs=(2,), ports=(2, 3),
                         khz=(25_000, 154_000), dsi=SN65DSI84,
                         rules=(habits.sn65dsi8x_swings_far_enough,))
_TC358775 = Transmitter("tc358775", ("toshiba,tc358775",), ports=(1, 2), first_port=_is_port_1,
                        khz=(0, 270_000), one_channel_khz=(0, 135_000), dsi=TC358775)
_IMX6_LDB = Transmitter(
    "imx-ldb", ("fsl,imx6q-ldb",), outputs=(4,), two_links=False, needs="fsl,dual-channel;",
    khz=(0, 170_000), one_channel_khz=(0, 85_000), pll=habits.imx6_pll,
    rules=(habits.ldb_keeps_the_mapping, habits.ldb_has_the_panel_on_its_first_channel))
_ROCKCHIP_RULES = (habits.rockchip_is_told_the_mapping, habits.rockchip_calls_the_panel)
_ROCKCHIPS_OWN = Transmitter(ROCKCHIP, ("rockchip,rk3568-lvds",), vendors.is_rockchips_lvds,
                             needs="dual-channel;",
                             rules=(vendors.rockchip_leaves_the_panel_alone,))
_UNTIMED = Transmitter("", (), outputs=(), channels=1, was_timed=False)

# The first that fits counts, so the vendors' come first.
TRANSMITTERS = (
    Transmitter(NXP, ("fsl,imx8mp-ldb", "fsl,imx8mp-ldb-nxp"), vendors.is_nxps_ldb, outputs=(),
                two_links=False, needs="fsl,dual-channel;", khz=(0, 160_000),
                one_channel_khz=(0, 80_000), only_hz=(74_250_000, 148_500_000),
                rules=(habits.ldb_keeps_the_mapping,)),
    Transmitter("NXP's own imx95-ldb", ("fsl,imx95-ldb",), first_port=_is_in_channel_0,
                was_timed=False),
    Transmitter("the tidss of TI's 6.1 SDK", ("ti,am625-dss",), vendors.is_tis_dss, outputs=(0,),
                ports=(0, 2), first_port=lambda port: port.u32("reg") == 0, khz=(0, 165_000),
                is_the_controller=True),
    _ROCKCHIPS_OWN,
    replace(_ROCKCHIPS_OWN, compatibles=("rockchip,rk3288-lvds",), two_links=False),
    replace(_ROCKCHIPS_OWN, channels=1, compatibles=tuple(
        f"rockchip,{soc}-lvds" for soc in ("px30", "rk3126", "rk3368", "rk3562"))),

    ENCODER,
    _SN65DSI84,
    replace(_SN65DSI84, compatibles=("ti,sn65dsi83",), channels=1),
    _TC358775,
    replace(_TC358775, compatibles=("toshiba,tc358765",), dsi=TC358765),
    Transmitter("lt9211", ("lontium,lt9211",), outputs=(2,), ports=(2, 3), khz=(25_000, 176_000),
                dsi=LT9211),
    Transmitter("fsl-ldb", ("fsl,imx8mp-ldb",), outputs=(1, 2), ports=(1, 2), first_port=_is_port_1,
                khz=(0, 160_000), one_channel_khz=(0, 80_000), pll=habits.imx8mp_pll),
    Transmitter("fsl-ldb", ("fsl,imx93-ldb", "fsl,imx6sx-ldb"), channels=1, khz=(0, 80_000)),
    Transmitter("imx8qxp-ldb", ("fsl,imx8qxp-ldb",), needs="fsl,companion-ldb = <&ldb2>;",
                khz=(48_000, 170_000), one_channel_khz=(24_000, 150_000)),
    Transmitter("imx8qm-ldb", ("fsl,imx8qm-ldb",), khz=(50_000, 300_000),
                one_channel_khz=(25_000, 150_000), first_port=_is_in_channel_0),
    _IMX6_LDB,
    replace(_IMX6_LDB, compatibles=("fsl,imx53-ldb",), outputs=(2,)),
    Transmitter("tidss", ("ti,am625-dss",), needs="ti,companion-oldi = <&oldi1>;",
                is_the_controller=True,
                first_port=lambda port: not any("ti,secondary-oldi" in each
                                                for each in port.lineage())),
    Transmitter("rockchip", ("rockchip,rk3288-lvds",), two_links=False,
                needs='rockchip,output = "duallvds";', rules=_ROCKCHIP_RULES),
    Transmitter("rockchip", ("rockchip,px30-lvds",), channels=1, rules=_ROCKCHIP_RULES),
    Transmitter("rcar_lvds", tuple(f"renesas,r8a{soc}-lvds" for soc in ("774c0", "77990", "77995")),
                needs="renesas,companion = <&lvds1>;", khz=(5000, 148_500), cuts_the_clock=True),
    Transmitter("rcar_lvds", tuple(f"renesas,r8a{soc}-lvds" for soc in (
        "7742 7743 7744 774a1 774b1 774e1 7790 7791 7793 7795 7796 77961 77965 77970 77980"
    ).split()), channels=1, khz=(31_000, 148_500), cuts_the_clock=True),
    Transmitter("stm lvds", ("st,stm32mp25-lvds",), ports=(1, 2), khz=(0, 150_000),
                lacks_mapping="jeida-18"),

    replace(_UNTIMED, name="sun4i", outputs=(1,), rules=(habits.sun4i_sees_an_lvds_panel,),
            compatibles=tuple(f"allwinner,{tcon}" for tcon in """
        sun4i-a10-tcon sun5i-a13-tcon sun6i-a31-tcon sun6i-a31s-tcon sun7i-a20-tcon sun7i-a20-tcon0
        sun8i-a23-tcon sun8i-a33-tcon sun8i-a83t-tcon-lcd sun8i-v3s-tcon sun9i-a80-tcon-lcd
        sun20i-d1-tcon-lcd""".split())),
    replace(_UNTIMED, name="tidss", compatibles=("ti,am65x-dss",), is_the_controller=True),
    replace(_UNTIMED, name="msm LCDC", compatibles=("qcom,mdp4",), is_the_controller=True),
    replace(_UNTIMED, name="microchip-lvds", compatibles=("microchip,sam9x75-lvds",)),
    replace(_UNTIMED, name="tc358764", compatibles=("toshiba,tc358764",)),
    replace(_UNTIMED, name="parade-ps8622", compatibles=("parade,ps8622", "parade,ps8625")),
    replace(_UNTIMED, name="logicvc", is_the_controller=True,
            compatibles=("xylon,logicvc-3.02.a-display", "xylon,logicvc-4.01.a-display")),
)


def row_of(node: Node) -> Transmitter | None:
    if any(set(names) & set(node.compatibles) and shape(node) for names, shape in UNREAD):
        return None
    return next((row for name in node.compatibles for row in TRANSMITTERS if row.fits(node, name)),
                None)
