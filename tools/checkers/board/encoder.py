# SPDX-License-Identifier: GPL-2.0-only
"""The rules for a plain LVDS encoder, which converts whatever it is fed."""

from ..datasheet import UP, Model
from .finding import FAULT, FLASHES, NOTE, TORN, TWO_CHANNELS, Finding, Findings
from .panel import Panel, feeders
from .supply import Supply
from .tree import Node

COMPATIBLES = ("lvds-encoder", "thine,thc63lvdm83d")
ONE_CHANNEL_CHIPS = ("ti,sn75lvds83", "ti,ds90c185", "thine,thc63lvdm83d")


def chip_ahead(panel: Panel, node: Node) -> Node | None:
    """One on I2C, SPI or DSI, which takes time to start."""
    return next((each for each in feeders(node, panel.node) if "reg" in each and each.parent
                 and each.parent.u32("#size-cells", 1) == 0), None)


def _can_stop(node: Node) -> bool:
    """By its pin, or by a switched supply that nothing else holds on."""
    if node.gpio_property("powerdown"):
        return True
    feed = node.follow("power-supply")
    if not feed or Supply(feed).never_off:
        return False
    own = Supply(feed).up_to_source()
    users = {user for each in own for user in each.users()}
    return users <= {node, *(each.node for each in own)}


def start_is_seen(panel: Panel) -> bool:
    """Whether the transmitter is an encoder for which the driver puts VDD off until it starts."""
    node = panel.transmitter
    return bool(node and set(COMPATIBLES) & set(node.compatibles) and chip_ahead(panel, node)
                and _can_stop(node) and not panel.followers)


def _starts_in_time(panel: Panel, node: Node, model: Model) -> Findings:
    if not (chip := chip_ahead(panel, node)) or start_is_seen(panel) or not model.limit(UP).most:
        return
    rule = model.rule(UP)
    late = f"so VDD comes on in prepare, before {chip.path} has started"
    if not _can_stop(node):
        yield Finding("encoder-cannot-stop", FAULT, node,
                      f"it has no powerdown-gpios and no switched supply of its own, {late}", rule,
                      FLASHES, "powerdown-gpios = <&gpio N GPIO_ACTIVE_LOW>;")
    else:
        follower = panel.followers[0].path
        yield Finding("video-late", NOTE, panel.node, f"{follower} follows the panel, {late}", rule,
                      f"if that chip is slow, {FLASHES}",
                      f"in {follower}, no panel property, and a supply of its own")


def suits(panel: Panel, node: Node, model: Model) -> Findings:
    yield from _starts_in_time(panel, node, model)
    chips = [name for name in node.compatibles if name in ONE_CHANNEL_CHIPS]
    if chips and model.channels == 2:
        yield Finding("one-channel-chip", NOTE, node, f"one {chips[0]} has one channel",
                      TWO_CHANNELS, TORN,
                      "nothing, if the board has a second one for the even pixels")
