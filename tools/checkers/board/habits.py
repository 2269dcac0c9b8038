# SPDX-License-Identifier: GPL-2.0-only
"""What single transmitters' drivers do differently: their own rules, and their PLLs."""

import functools

from ..datasheet import Model
from .finding import FAULT, NO_CARD, NOTE, Finding, Findings
from .node import mapping_rule
from .panel import Panel, remotes
from .tree import Node, Tree
from .video import Pll

IMX8MP_VIDEO_PLL1 = 20
IMX6_LDB_DI0_SEL, IMX6_PLL3, IMX6_PLL5_VIDEO_DIV = 33, 172, 195
LDB_MAPPINGS = {("spwg", 18): "jeida-18", ("spwg", 24): "vesa-24", ("jeida", 24): "jeida-24"}
# In mV: the least that its driver's usual setting gives, and the range of its greatest.
SN65DSI8X_USUAL_SWING, SN65DSI8X_MOST_SWING = 200, (300, 511)
SN65DSI8X_SWING = "ti,lvds-vod-swing-data-microvolt"


def _channels_of(panel: Panel, ldb: Node) -> list[Node]:
    """Those that lead to the panel."""
    return list(dict.fromkeys(part for end in remotes(panel.node) for part in end.lineage()
                              if part.parent is ldb and "channel" in part.name))


def ldb_keeps_the_mapping(panel: Panel, node: Node, model: Model) -> Findings:
    for channel in _channels_of(panel, node):
        given = channel.string("fsl,data-mapping").lower(), channel.u32("fsl,data-width")
        sent = LDB_MAPPINGS.get(given)
        if "fsl,data-mapping" in channel and sent not in model.mappings:
            name, width = next(key for key, each in LDB_MAPPINGS.items() if each == model.mapping)
            yield Finding("mapping-not-sent", FAULT, channel,
                          f"it sends {sent.upper()}, whatever the panel asks for" if sent else
                          'its driver knows no "{}" with a width of {}'.format(*given),
                          mapping_rule(model),
                          "wrong colours" if sent else f"its probe fails, and {NO_CARD}",
                          f'fsl,data-mapping = "{name}"; fsl,data-width = <{width}>; '
                          "or delete both")


def ldb_has_the_panel_on_its_first_channel(panel: Panel, node: Node, model: Model) -> Findings:
    channels = _channels_of(panel, node)
    if "fsl,dual-channel" in node and channels and all(each.u32("reg") for each in channels):
        yield Finding("ports-wrong", FAULT, channels[0], "the panel is on this channel alone",
                      "with fsl,dual-channel, the driver reads only lvds-channel@0", NO_CARD,
                      "the panel's link in lvds-channel@0, and that channel enabled")


def rockchip_is_told_the_mapping(panel: Panel, node: Node, model: Model) -> Findings:
    if "data-mapping" not in panel.node:
        yield Finding("mapping-not-sent", FAULT, panel.node,
                      "there is no data-mapping, so rockchip sends VESA-18", mapping_rule(model),
                      "wrong colours", f'data-mapping = "{model.mapping}";')


def rockchip_calls_the_panel(panel: Panel, node: Node, model: Model) -> Findings:
    yield Finding("kernel-drops-panel", NOTE, node,
                  "in Linux 7.3, its driver calls none of a panel's hooks; in 6.1 and 6.12 it does",
                  "the panel has to be prepared and enabled", "on 7.3, a dark panel",
                  "nothing in the tree: use such an earlier kernel")


def sun4i_sees_an_lvds_panel(panel: Panel, node: Node, model: Model) -> Findings:
    if "panel-lvds" not in panel.node.compatibles:
        yield Finding("compatible-not-taken", FAULT, panel.node,
                      "it is not compatible with panel-lvds, so sun4i sends parallel RGB",
                      "sun4i tells an LVDS panel by that compatible alone", "no picture",
                      "in a kernel without CONFIG_DRM_PANEL_LVDS, "
                      f'compatible = "{model.compatible}", "panel-lvds"; '
                      "and then --accept compatible-fallback")


def sn65dsi8x_swings_far_enough(panel: Panel, node: Node, model: Model) -> Findings:
    least, most = (1000 * mv for mv in SN65DSI8X_MOST_SWING)
    weak = [end for end in remotes(panel.node) if end.u32(SN65DSI8X_SWING) < least]
    if model.least_swing_mv > SN65DSI8X_USUAL_SWING and weak:
        yield Finding("swing-too-low", NOTE, node,
                      f"its LVDS swing may be as low as {SN65DSI8X_USUAL_SWING} mV",
                      f"the panel needs {model.least_swing_mv} mV", "sparkles",
                      " ".join(f"{end.reference} {{ {SN65DSI8X_SWING} = <{least} {most}>; }};"
                               for end in weak) + " which Linux 7.3 reads, and 6.12 does not")


@functools.lru_cache(maxsize=2)
def _assigned(tree: Tree, controller: str, clock: int) -> list[tuple[Node, int]]:
    """The enabled nodes that assign a clock, each with its place in their list."""
    return [(node, index) for node in tree.devices if "assigned-clocks" in node
            for index, (provider, cells) in enumerate(
                node.specifiers("assigned-clocks", "#clock-cells"))
            if cells == [clock] and provider.string("compatible").endswith(controller)]


def imx8mp_pll(ldb: Node) -> Pll | None:
    """The LDB probes last, so its own assignment wins."""
    found = [(node, index) for node, index in _assigned(ldb.tree, "imx8mp-ccm", IMX8MP_VIDEO_PLL1)
             if any(node.cells("assigned-clock-rates")[index:index + 1])]
    if not found:
        return None
    node, index = max(found, key=lambda each: each[0] is ldb)
    rates = node.cells("assigned-clock-rates")
    return Pll(node, rates[index], 7, lambda hertz: "assigned-clock-rates = {};".format(
        ", ".join(f"<{rate}>" for rate in (*rates[:index], 7 * hertz, *rates[index + 1:]))))


def imx6_pll(ldb: Node) -> Pll | None:
    for node, index in _assigned(ldb.tree, "imx6q-ccm", IMX6_LDB_DI0_SEL):
        parents = node.specifiers("assigned-clock-parents", "#clock-cells")
        if index < len(parents) and parents[index].cells == [IMX6_PLL3]:
            cure = ", ".join(
                "<{} {}>".format(provider.reference, " ".join(map(
                    str, [IMX6_PLL5_VIDEO_DIV] if cells == [IMX6_PLL3] else cells)))
                for provider, cells in parents)
            return Pll(node, 480_000_000, 3.5, lambda hertz: (
                f"assigned-clock-parents = {cure}; /* IMX6QDL_CLK_PLL5_VIDEO_DIV */"))
    return None
