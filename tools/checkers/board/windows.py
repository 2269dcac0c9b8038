# SPDX-License-Identifier: GPL-2.0-only
"""The rules for VDD's two 50 ms windows, in which other drivers start and stop the video."""

import math
import re
from dataclasses import dataclass

from ..datasheet import MODELS, SLOWEST_RAMP_MS, Mode
from . import dsi, timing
from .finding import FAULT, FLASHES, NOTE, PROBE_FAILS, UNCHECKED, Finding, Findings
from .panel import DELAY, Panel, feeders, remotes
from .supply import Supply
from .transmitters import DOWN, UP, Transmitter, row_of
from .tree import Node

# Some controllers capture video too.
CAPTURES = re.compile(r"csi|camera|video-mux")
# The driver's own figures.
MAX_DELAY_US = 500_000
SWITCH_ALLOWANCE_MS = 5


@dataclass(frozen=True)
class Chain:
    """A DSI bridge, and the host in front of it if that is known."""

    panel: Panel
    node: Node
    row: Transmitter
    bridge: dsi.Bridge
    host_node: Node | None
    host: dsi.Host | None

    def __str__(self) -> str:
        return f"{self.host.driver} with {self.row.driver}" if self.host else self.row.driver

    def to_output(self, mode: Mode) -> dsi.Span:
        """From the panel's prepare. A host that is not known counts as taking no time."""
        return self.bridge.start(self.node).plus(
            self.host.start(mode) if self.host else dsi.NO_TIME)

    def modes(self, model: str) -> list[Mode]:
        """Those that the bridge can send, the preferred one first."""
        return [mode for mode in timing.on_offer(self.panel, model) if self.row.carries(mode)]

    @property
    def least_us(self) -> int:
        """In any mode of any model that may be fitted."""
        return round(1000 * min((self.to_output(mode).least for model in self.panel.models
                                 for mode in self.modes(model)), default=0))

    @property
    def advised_us(self) -> int:
        return min(self.least_us // 1000 * 1000, MAX_DELAY_US)

    @property
    def line(self) -> str:
        caution = f" {self.host.caution}" if self.host and self.host.caution else ""
        return f"{DELAY} = <{self.advised_us}>;{caution}"

    def vdd_to_pixels(self, model: str, mode: Mode, delay_us: int) -> float:
        """The longest, in ms."""
        return (_vdd_age(self.panel, model, delay_us / 1000) + self.to_output(mode).most
                + self.bridge.to_pixels)


def chain_of(panel: Panel) -> Chain | None:
    node = panel.transmitter
    row = row_of(node) if node else None
    if not node or not row or not row.dsi:
        return None
    host_node = next(iter(feeders(node, panel.node)), None)
    return Chain(panel, node, row, row.dsi, host_node,
                 dsi.host_of(host_node) if host_node else None)


def _vdd_age(panel: Panel, model: str, delay_ms: float) -> float:
    """How long VDD has been on when prepare returns; negative if it comes on later.

    A regulator that declares more than the slowest ramp is taken to start that much later.
    """
    vdd = panel.supply("power") or Supply(panel.node)
    declared = vdd.delay_ms[1]
    parents = sum(each.delay_ms[1] for each in vdd.chain()[1:]
                  if "regulator-always-on" not in each.node)
    if panel.load_switch:
        waited, unseen = 0.0, declared
    else:
        waited = min(declared, SLOWEST_RAMP_MS)
        unseen = declared - waited

    least = SLOWEST_RAMP_MS + MODELS[model].sequence[UP][1]
    early_by = SWITCH_ALLOWANCE_MS + parents
    if delay_ms > least + early_by + unseen:
        return least + early_by - delay_ms
    return max(least - delay_ms, waited)


def interval_rule(model: str, interval: str) -> tuple[str, float]:
    """In words, and its maximum."""
    symbol, least, most = MODELS[model].sequence[interval]
    return f"{interval} ({symbol}) must be {least:g} to {most:g} ms", most or math.inf


def _is_refused(node: Node) -> bool:
    return DELAY in node and (len(node.properties[DELAY]) != 4 or node.u32(DELAY) > MAX_DELAY_US)


def delay_is_not_too_long(panel: Panel, model: str) -> Findings:
    delay_us, chain = panel.node.u32(DELAY), chain_of(panel)
    cure = chain.line if chain else f"/delete-property/ {DELAY};"
    if _is_refused(panel.node):
        yield Finding("delay-malformed", FAULT, panel.node, f"{DELAY} is malformed or absurd",
                      f"one cell, of at most {MAX_DELAY_US}", PROBE_FAILS, cure)
        return

    least_us = chain.least_us if chain else 0
    known = chain.host if chain else panel.transmitter and row_of(panel.transmitter)
    if delay_us > least_us and known:
        yield Finding("delay-too-long", FAULT, panel.node,
                      f"{DELAY} is {delay_us}, but the video can start after "
                      f"{least_us} us", "no video without VDD",
                      "video into an unpowered panel, perhaps without a word", cure)
    elif delay_us > least_us:
        yield Finding("delay-too-long", UNCHECKED, panel.node,
                      f"whether the video really takes {delay_us} us to "
                      f"start, as {DELAY} says")


def _video_comes_in_time(chain: Chain, model: str) -> Findings:
    rule, window = interval_rule(model, UP)
    delay_us, modes = chain.panel.node.u32(DELAY), chain.modes(model)

    def late(with_us: int) -> list[Mode]:
        return [mode for mode in modes if chain.vdd_to_pixels(model, mode, with_us) > window]

    if not (missed := late(delay_us)):
        return

    cure = chain.line
    if missed[0] in late(chain.advised_us):
        cure = "nothing that keeps it; a faster I2C bus, or a panel-timing of one mode, may"
        if delay_us < chain.advised_us:
            cure += f". This shortens it: {chain.line}"
    longest = max(chain.vdd_to_pixels(model, mode, delay_us) for mode in missed)
    if missed[0] is modes[0]:
        yield Finding("video-late", FAULT, chain.panel.node,
                      f"behind {chain}, the video comes up to "
                      f"{longest:.0f} ms after VDD", rule, FLASHES, cure)
    else:
        clocks = timing.listed(chain.panel, model, missed)
        yield Finding("video-late", NOTE, chain.panel.node,
                      f"behind {chain}, the video comes up to "
                      f"{longest:.0f} ms after VDD at {clocks}", rule,
                      f"in such a mode, {FLASHES}", cure)


def dsi_keeps_the_windows(panel: Panel, model: str) -> Findings:
    if not (chain := chain_of(panel)):
        return
    if not chain.host:
        yield Finding("host-unknown", UNCHECKED, chain.host_node or chain.node,
                      "how long this DSI host takes, "
                      f"within the 50 ms from VDD to video: measure it, for {DELAY}")

    if chain.bridge.polls:
        yield Finding("video-unbounded", FAULT, chain.node, f"{chain.row.driver} starts its video "
                      f"{chain.bridge.sleeps.least:g} ms or more after prepare, and may wait "
                      f"{chain.bridge.polls}", interval_rule(model, UP)[0], FLASHES,
                      f"nothing that bounds that wait. This spares the rest: {chain.line}")
    else:
        yield from _video_comes_in_time(chain, model)

    rule, window = interval_rule(model, DOWN)
    longest = chain.bridge.stop(chain.node) + (chain.host.stops_in if chain.host else 0)
    if longest > window:
        yield Finding("vdd-off-late", FAULT, chain.node,
                      f"behind {chain}, VDD goes off up to {longest:.0f} ms "
                      "after the video", rule, FLASHES,
                      "nothing in the tree: it takes a change to those drivers, or another chip")


def _other_outputs(panel: Panel) -> list[Node]:
    """What else is linked to the nodes that feed the transmitter, or its DSI host."""
    first = panel.transmitter
    row = row_of(first) if first else None
    # Of any other, it is not known whether a DSI host comes between it and the controller.
    if not first or not row or row.channels < 2:
        return []
    ours, others = {panel.node, first}, []
    controllers = feeders(first, panel.node)
    if (chain := chain_of(panel)) and chain.host_node:
        ours.add(chain.host_node)
        controllers = feeders(chain.host_node, first)
        others = [node for node in first.tree.nodes
                  if chain.host and set(node.compatibles) & set(chain.host.siblings)]
    elif controllers and "fsl,imx-parallel-display" in controllers[0].compatibles:
        ours.add(controllers[0])
        controllers = feeders(controllers[0], first)
    elif row.is_the_controller:
        controllers = [first]

    ends = [end for controller in controllers for end in remotes(controller)]
    others += [end.device for end in ends if not end.disabled_by
               and not CAPTURES.search(" ".join([end.device.name, *end.device.compatibles]))]
    return [node for node in dict.fromkeys(others) if node not in ours and not node.disabled_by]


def has_the_controller_to_itself(panel: Panel, model: str) -> Findings:
    if others := _other_outputs(panel):
        yield Finding("second-output", NOTE, others[0],
                      "it is another output of the panel's display controller",
                      "the video must follow VDD, and VDD the video, within 50 ms",
                      "on Linux 6.18 and later, a commit that switches both puts that output's "
                      "steps inside those windows", "nothing, unless both are lit: then switch "
                      "them in separate commits, and one of them off before a suspend")


RULES = (delay_is_not_too_long, dsi_keeps_the_windows, has_the_controller_to_itself)
