# SPDX-License-Identifier: GPL-2.0-only
"""The LVDS transmitters whose drivers were read: one row each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..datasheet import Mode, Model
from . import encoder, vendors
from .dsi import LT9211, SN65DSI84, TC358765, TC358775, Bridge
from .finding import FAULT, Finding, Findings
from .node import mapping_rule
from .panel import Panel
from .tree import Node

IMX8MP_VIDEO_PLL1 = 20
IMX6_LDB_DI0_SEL, IMX6_PLL3 = 33, 172
LDB_MAPPINGS = {("spwg", 18): "jeida-18", ("spwg", 24): "vesa-24", ("jeida", 24): "jeida-24"}


class Pll(NamedTuple):
    """A clock that the tree fixes, and that only whole multiples of some divider come from."""

    node: Node
    hertz: int
    divider: float
    cure: Callable[[int], str]  # given the pixel clock that is wanted


@dataclass(frozen=True)
class Transmitter:
    driver: str
    compatibles: tuple[str, ...]
    shape: Callable[[Node], bool] | None = None  # tells a vendor's binding from upstream's
    channels: int = 2
    two_ports: bool = True  # it learns of the second channel from the graph
    ports: tuple[int, int] | None = None  # those of its two channels
    first_port: Callable[[Node], bool] | None = None  # the one that cannot carry even pixels
    needs: str = ""  # the line that sets up its second channel
    khz: tuple[int, int] | None = None
    one_channel_khz: tuple[int, int] | None = None  # where that is another range
    pll: Callable[[Node], Pll | None] | None = None
    only_hz: tuple[int, ...] = ()  # it sends one of these clocks, whatever the mode has
    cuts_the_clock: bool = False  # to its limit, where others refuse the mode
    lacks_mapping: str = ""
    was_timed: bool = True  # the order in which its driver calls the panel was read
    dsi: Bridge | None = None  # how long it takes, if it is behind a DSI host
    is_the_controller: bool = False  # so its other links are outputs too
    more: Callable[[Panel, Node, Model], Findings] | None = None

    def khz_for(self, model: Model) -> tuple[int, int] | None:
        return self.one_channel_khz or self.khz if model.channels == 1 else self.khz

    def carries(self, mode: Mode, model: Model) -> bool:
        khz = self.khz_for(model)
        return not khz or khz[0] <= mode.khz <= khz[1]


def _channel_keeps_the_mapping(panel: Panel, node: Node, model: Model) -> Findings:
    for channel in node.children:
        sent = LDB_MAPPINGS.get((channel.string("fsl,data-mapping").lower(),
                                 channel.u32("fsl,data-width")))
        if sent and sent not in model.mappings and not channel.disabled_by:
            yield Finding("mapping-not-sent", FAULT, channel,
                          f"it sends {sent.upper()}, whatever the panel asks for",
                          mapping_rule(model), "wrong colours",
                          "/delete-property/ fsl,data-mapping; /delete-property/ fsl,data-width;")


def _rockchip_is_told_the_mapping(panel: Panel, node: Node, model: Model) -> Findings:
    if "data-mapping" not in panel.node:
        yield Finding("mapping-not-sent", FAULT, panel.node,
                      "there is no data-mapping, so rockchip sends VESA-18", mapping_rule(model),
                      "wrong colours", f'data-mapping = "{model.mapping}";')


def _sun4i_sees_an_lvds_panel(panel: Panel, node: Node, model: Model) -> Findings:
    if model.channels == 1 and "panel-lvds" not in panel.node.compatibles:
        yield Finding("compatible-not-taken", FAULT, panel.node,
                      "it is not compatible with panel-lvds, so sun4i sends parallel RGB",
                      "sun4i tells an LVDS panel by that compatible alone", "no picture",
                      f'compatible = "{model.compatible}", "panel-lvds"; in a kernel without '
                      "CONFIG_DRM_PANEL_LVDS, and --accept compatible-fallback")


def _assigned(tree_node: Node, controller: str, clock: int) -> list[tuple[Node, int]]:
    """The enabled nodes that assign a clock, each with its place in their list."""
    return [(node, index) for node in tree_node.tree.nodes if "assigned-clocks" in node
            for index, (provider, cells) in enumerate(
                node.specifiers("assigned-clocks", "#clock-cells"))
            if cells == [clock] and provider.string("compatible").endswith(controller)
            and not node.disabled_by]


def _imx8mp_pll(ldb: Node) -> Pll | None:
    """The LDB probes last, so its own assignment wins."""
    found = [(node, index) for node, index in _assigned(ldb, "imx8mp-ccm", IMX8MP_VIDEO_PLL1)
             if any(node.cells("assigned-clock-rates")[index:index + 1])]
    if not found:
        return None
    node, index = max(found, key=lambda each: each[0] is ldb)
    rates = node.cells("assigned-clock-rates")
    return Pll(node, rates[index], 7, lambda hertz: "assigned-clock-rates = {};".format(
        ", ".join(f"<{rate}>" for rate in (*rates[:index], 7 * hertz, *rates[index + 1:]))))


def _imx6_pll(ldb: Node) -> Pll | None:
    for node, index in _assigned(ldb, "imx6q-ccm", IMX6_LDB_DI0_SEL):
        parents = node.specifiers("assigned-clock-parents", "#clock-cells")[index:index + 1]
        if parents and parents[0].cells == [IMX6_PLL3]:
            return Pll(node, 480_000_000, 3.5, lambda hertz: "<&clks IMX6QDL_CLK_PLL5_VIDEO_DIV> "
                       "as the LDB's assigned-clock-parents")
    return None


def _is_in_channel_0(port: Node) -> bool:
    return any(each.name == "channel@0" for each in port.lineage())


ROCKCHIP, NXP = "Rockchip's own rockchip_lvds", "NXP's own imx8mp-ldb"

# Vendors' bindings with a compatible of upstream's, whose drivers were not read.
UNREAD = ((("fsl,imx8qm-ldb", "fsl,imx8qxp-ldb"), vendors.is_nxps_ldb),
          (("ti,sn65dsi83", "ti,sn65dsi84"), vendors.has_own_sn65dsi8x_driver))

# The first that fits counts, so the vendors' come first.
TRANSMITTERS = (
    Transmitter(NXP, ("fsl,imx8mp-ldb", "fsl,imx8mp-ldb-nxp"), vendors.is_nxps_ldb,
                two_ports=False, needs="fsl,dual-channel;", khz=(0, 160_000),
                one_channel_khz=(0, 80_000), only_hz=(74_250_000, 148_500_000),
                more=_channel_keeps_the_mapping),
    Transmitter("the tidss of TI's 6.1 SDK", ("ti,am625-dss",), vendors.is_tis_dss, ports=(0, 2),
                first_port=lambda port: port.u32("reg") == 0, khz=(0, 165_000),
                is_the_controller=True),
    Transmitter(ROCKCHIP, ("rockchip,rk3288-lvds",), vendors.is_rockchips_lvds, two_ports=False,
                needs="dual-channel;", more=vendors.rockchip_leaves_the_panel_alone),
    Transmitter(ROCKCHIP, ("rockchip,rk3568-lvds",), vendors.is_rockchips_lvds,
                needs="dual-channel;", more=vendors.rockchip_leaves_the_panel_alone),
    Transmitter(ROCKCHIP, tuple(f"rockchip,{soc}-lvds" for soc in (
        "px30", "rk3126", "rk3368", "rk3562")), vendors.is_rockchips_lvds, channels=1,
                more=vendors.rockchip_leaves_the_panel_alone),

    Transmitter("lvds-codec", encoder.COMPATIBLES, two_ports=False, more=encoder.suits),
    Transmitter("ti-sn65dsi83", ("ti,sn65dsi84",), ports=(2, 3), khz=(25_000, 154_000),
                dsi=SN65DSI84),
    Transmitter("ti-sn65dsi83", ("ti,sn65dsi83",), channels=1, khz=(25_000, 154_000),
                dsi=SN65DSI84),
    Transmitter("fsl-ldb", ("fsl,imx8mp-ldb",), ports=(1, 2),
                first_port=lambda port: port.u32("reg") == 1, khz=(0, 160_000),
                one_channel_khz=(0, 80_000), pll=_imx8mp_pll),
    Transmitter("fsl-ldb", ("fsl,imx93-ldb", "fsl,imx6sx-ldb"), channels=1, khz=(0, 80_000)),
    Transmitter("imx8qxp-ldb", ("fsl,imx8qxp-ldb",), needs="fsl,companion-ldb = <&ldb2>;",
                khz=(48_000, 170_000), one_channel_khz=(24_000, 150_000)),
    Transmitter("imx8qm-ldb", ("fsl,imx8qm-ldb",), khz=(50_000, 300_000),
                one_channel_khz=(25_000, 150_000), first_port=_is_in_channel_0),
    Transmitter("imx-ldb", ("fsl,imx6q-ldb", "fsl,imx53-ldb"), two_ports=False,
                needs="fsl,dual-channel;", khz=(0, 170_000), one_channel_khz=(0, 85_000),
                pll=_imx6_pll, more=_channel_keeps_the_mapping),
    Transmitter("tidss", ("ti,am625-dss",), needs="ti,companion-oldi = <&oldi1>;",
                is_the_controller=True,
                first_port=lambda port: not any("ti,secondary-oldi" in each
                                                for each in port.lineage())),
    Transmitter("rockchip", ("rockchip,rk3288-lvds",), two_ports=False,
                needs='rockchip,output = "duallvds";', more=_rockchip_is_told_the_mapping),
    Transmitter("rockchip", ("rockchip,px30-lvds",), channels=1,
                more=_rockchip_is_told_the_mapping),
    Transmitter("rcar_lvds", tuple(f"renesas,r8a{soc}-lvds" for soc in ("774c0", "77990", "77995")),
                needs="renesas,companion = <&lvds1>;", khz=(0, 148_500), cuts_the_clock=True),
    Transmitter("rcar_lvds", tuple(f"renesas,r8a{soc}-lvds" for soc in (
        "7742 7743 7744 774a1 774b1 774e1 7790 7791 7793 7795 7796 77961 77965 77970 77980"
    ).split()), channels=1, khz=(31_000, 148_500), cuts_the_clock=True),
    Transmitter("tc358775", ("toshiba,tc358775",), ports=(1, 2), khz=(0, 270_000),
                one_channel_khz=(0, 135_000), dsi=TC358775),
    Transmitter("tc358775", ("toshiba,tc358765",), ports=(1, 2), khz=(0, 270_000),
                one_channel_khz=(0, 135_000), dsi=TC358765),
    Transmitter("lt9211", ("lontium,lt9211",), ports=(2, 3), khz=(25_000, 176_000), dsi=LT9211),
    Transmitter("stm lvds", ("st,stm32mp25-lvds",), ports=(1, 2), khz=(0, 150_000),
                lacks_mapping="jeida-18"),
    Transmitter("sun4i", tuple(f"allwinner,{tcon}" for tcon in """
        sun4i-a10-tcon sun5i-a13-tcon sun6i-a31-tcon sun6i-a31s-tcon sun7i-a20-tcon sun7i-a20-tcon0
        sun8i-a23-tcon sun8i-a33-tcon sun8i-a83t-tcon-lcd sun8i-v3s-tcon sun9i-a80-tcon-lcd
        sun20i-d1-tcon-lcd""".split()), channels=1, was_timed=False,
                more=_sun4i_sees_an_lvds_panel),
    Transmitter("tidss", ("ti,am65x-dss",), channels=1, was_timed=False),
    Transmitter("msm LCDC", ("qcom,mdp4",), channels=1, was_timed=False),
    Transmitter("microchip-lvds", ("microchip,sam9x75-lvds",), channels=1, was_timed=False),
    Transmitter("tc358764", ("toshiba,tc358764",), channels=1, was_timed=False),
    Transmitter("parade-ps8622", ("parade,ps8622", "parade,ps8625"), channels=1,
                was_timed=False),
    Transmitter("logicvc", ("xylon,logicvc-3.02.a-display", "xylon,logicvc-4.01.a-display"),
                channels=1, was_timed=False),
)


def row_of(node: Node) -> Transmitter | None:
    if any(set(names) & set(node.compatibles) and shape(node) for names, shape in UNREAD):
        return None
    return next((row for name in node.compatibles for row in TRANSMITTERS
                 if name in row.compatibles and (not row.shape or row.shape(node))), None)
