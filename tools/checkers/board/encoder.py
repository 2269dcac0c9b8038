# SPDX-License-Identifier: GPL-2.0-only
"""The rules for a plain LVDS encoder, which converts whatever it is fed."""

from ..datasheet import UP, Model
from . import i2c, pipeline
from .finding import FAULT, FLASHES, NOTE, TORN, TWO_CHANNELS, Finding, Findings
from .panel import Panel
from .pipeline import Pipeline
from .supply import Supply
from .transmitters import ENCODER
from .tree import Node

ONE_CHANNEL_CHIPS = ("ti,sn75lvds83", "ti,ds90c185", "thine,thc63lvdm83d")


def _chip_ahead(line: Pipeline) -> Node | None:
    """One on I2C, SPI or DSI, which takes time to start."""
    return next((stage.node for stage in line.stages[-2:-1] if i2c.is_on_a_bus(stage.node)), None)


def can_stop(node: Node) -> bool:
    """By its pin, or by a switched supply that nothing else holds on."""
    if node.gpio_property("powerdown"):
        return True
    feed = node.follow("power-supply")
    if not feed or Supply(feed).never_off:
        return False
    own = Supply(feed).up_to_source()
    users = {user for each in own for user in each.users()}
    return users <= {node, *(each.node for each in own)}


def start_is_seen(line: Pipeline) -> bool:
    """Whether the transmitter is an encoder for which the driver puts VDD off until it starts."""
    return bool(line.row is ENCODER and _chip_ahead(line) and can_stop(line.transmitter.node)
                and not line.panel.followers)


def _starts_in_time(line: Pipeline, model: Model) -> Findings:
    panel, node = line.panel, line.transmitter.node
    if not (chip := _chip_ahead(line)) or start_is_seen(line) or not model.limit(UP).most:
        return
    rule = model.rule(UP)
    late = f"so VDD comes on in prepare, before {chip.path} has started"
    if not can_stop(node):
        yield Finding("encoder-cannot-stop", FAULT, node,
                      f"it has no powerdown-gpios and no switched supply of its own, {late}", rule,
                      FLASHES, "powerdown-gpios = <...>;")
    else:
        follower = panel.followers[0].path
        yield Finding("video-late", NOTE, panel.node, f"{follower} follows the panel, {late}", rule,
                      f"if that chip is slow, {FLASHES}",
                      f"in {follower}, no panel property, and a supply of its own")


def suits(panel: Panel, model: Model) -> Findings:
    if not (line := pipeline.of(panel)) or line.row is not ENCODER:
        return
    yield from _starts_in_time(line, model)
    node = line.transmitter.node
    chips = [name for name in node.compatibles if name in ONE_CHANNEL_CHIPS]
    if chips and model.channels == 2:
        yield Finding("one-channel-chip", NOTE, node, f"one {chips[0]} has one channel",
                      TWO_CHANNELS, TORN,
                      "nothing, if the board has a second one for the even pixels")


RULES = (suits,)
