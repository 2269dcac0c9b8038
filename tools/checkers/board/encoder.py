# SPDX-License-Identifier: GPL-2.0-only
"""The rules for a plain LVDS encoder, which sends whatever its controller does."""

from ..datasheet import MODELS
from .finding import FAULT, FLASHES, NOTE, ONE_CHANNEL, TWO_CHANNELS, Finding, Findings
from .panel import Panel, feeders
from .supply import Supply
from .tree import Node

ONE_CHANNEL_CHIPS = ("ti,sn75lvds83", "ti,ds90c185", "thine,thc63lvdm83d")
# These controllers start their parallel output after the panel's prepare, and stop it before.
STOP_IN_TIME = {"brcm,bcm2835-dpi", *(f"nvidia,tegra{soc}-dc" for soc in (20, 30, 114)),
                *(f"ti,{soc}-dss" for soc in ("omap2", "omap3", "omap4", "omap5", "dra7"))}
# So does tidss, but only in the newest kernels.
TIDSS = {f"ti,{soc}-dss" for soc in ("k2g", "am625", "am62a7", "am62l", "am65x", "j721e")}
NO_VIDEO = "no video without VDD"
CURE = "powerdown-gpios = <&gpio N GPIO_ACTIVE_LOW>;"


def _can_stop(panel: Panel, node: Node, model: str) -> Findings:
    controllers = {name for each in feeders(node, panel.node) for name in each.compatibles}
    if node.gpio_property("powerdown") or STOP_IN_TIME & controllers:
        return
    feed, vdd = node.follow("power-supply"), panel.supply("power")
    is_on_vdd = bool(feed and vdd and Supply(feed).is_same_rail(vdd))
    if feed and not is_on_vdd and not Supply(feed).never_off:
        return

    if TIDSS & controllers:
        yield Finding("encoder-cannot-stop", NOTE, node, "it has no powerdown-gpios, so tidss must "
                      "start after the panel, as it does in Linux 7.3", NO_VIDEO,
                      "on an older kernel, video into an unpowered panel", CURE)
    elif is_on_vdd and vdd and not vdd.never_off and not panel.load_switch:
        minima = [f"{name} ({symbol}) must be at least {least:g} ms"
                  for name in ("VDD on to video", "video off to VDD off")
                  for symbol, least, _ in [MODELS[model].sequence[name]] if least]
        yield Finding("encoder-on-vdd", FAULT if minima else NOTE, node,
                      "it runs from VDD's own rail, so its video starts during VDD's rise, and "
                      "ends during its fall", "; ".join(minima) or "video needs VDD at 90 %",
                      f"on some units, {FLASHES}", CURE)
    else:
        yield Finding("encoder-cannot-stop", FAULT, node, "it has no powerdown-gpios and no "
                      "switched supply of its own, so it sends whatever the controller does",
                      NO_VIDEO, "video into an unpowered panel for up to 510 ms at every off and "
                      "on", CURE)


def suits(panel: Panel, node: Node, model: str) -> Findings:
    yield from _can_stop(panel, node, model)
    if chips := [name for name in node.compatibles if name in ONE_CHANNEL_CHIPS]:
        yield Finding("one-channel-chip", NOTE, node, f"one {chips[0]} has one channel",
                      TWO_CHANNELS, ONE_CHANNEL,
                      "nothing, if the board has a second one for the even pixels")
