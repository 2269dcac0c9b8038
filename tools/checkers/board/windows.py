# SPDX-License-Identifier: GPL-2.0-only
"""The rules for VDD's two windows, in which other drivers start and stop the video."""

import math
import re
from dataclasses import dataclass

from ..datasheet import DOWN, UP, VDD_RISE, Mode, Model
from . import arrival, encoder, i2c, pipeline, timing
from .dsi import Bridge
from .finding import FAULT, FLASHES, NOTE, UNCHECKED, Finding, Findings
from .panel import DELAY, Panel, remotes
from .pipeline import Pipeline
from .supply import Supply
from .transmitters import ENCODER
from .tree import Node

FAST_I2C_HZ = 400_000
# Some controllers capture video too.
CAPTURES = re.compile(r"csi|camera|video-mux")


def _supplies_ms(panel: Panel, node: Node) -> float:
    """The start-up delays of the regulators that a transmitter switches on after VDD."""
    vdd = panel.supply("power")
    needed = {each for name in node.properties
              if name.endswith("-supply") and (regulator := node.follow(name))
              for each in Supply(regulator).chain()}
    return sum(each.own_delay_ms[1] for each in needed - set(vdd.chain() if vdd else ())
               if "regulator-always-on" not in each.node)


@dataclass(frozen=True)
class Chain:
    """How long a pipeline that ends in a DSI bridge takes."""

    line: Pipeline
    bridge: Bridge

    def __str__(self) -> str:
        return str(self.line)

    @property
    def panel(self) -> Panel:
        return self.line.panel

    @property
    def node(self) -> Node:
        return self.line.transmitter.node

    @property
    def obstacle(self) -> tuple[str, str] | None:
        """Why the driver cannot hold the bridge's start back until VDD is good, and the cure."""
        if not self.node.gpio_property(self.bridge.reset_pin):
            return (f"the bridge has no {self.bridge.reset_pin}-gpios",
                    f"{self.bridge.reset_pin}-gpios in the bridge, so that it is reset between "
                    "starts")
        if followers := self.panel.followers:
            return (f"{followers[0].path} follows the panel",
                    f"in {followers[0].path}, no panel property, and a supply of its own")
        return None

    def vdd_to_pixels(self, model: Model, mode: Mode) -> float:
        """The longest, in ms. A host that is not known counts as taking no time."""
        if not self.obstacle:
            return model.least_ms(UP) + self.bridge.start_from_gate(self.node)
        return (model.least_ms(UP) + (self.line.host.start(mode) if self.line.host else 0)
                + _supplies_ms(self.panel, self.node) + self.bridge.start(self.node))

    def pixels_to_vdd_off(self, model: Model, mode: Mode) -> float:
        """The longest, in ms."""
        host = self.line.host
        is_put_off = host and self.bridge.holds_host and host.stops_in_runtime_pm
        return (model.least_ms(DOWN) + self.bridge.stop(self.node)
                + (host.stop(mode) if host and not is_put_off else 0))


def chain_of(panel: Panel) -> Chain | None:
    line = pipeline.of(panel)
    return Chain(line, line.bridge) if line and line.bridge else None


def interval_rule(model: Model, interval: str) -> tuple[str, float]:
    """In words, and its maximum."""
    return model.rule(interval), model.limit(interval).most or math.inf


def _windows(model: Model) -> list[str]:
    """The rules of those that have a maximum."""
    return [model.rule(interval) for interval in (UP, DOWN) if model.limit(interval).most]


def has_no_delay(panel: Panel, model: Model) -> Findings:
    if DELAY not in panel.node:
        return
    line, chain = pipeline.of(panel), chain_of(panel)
    is_seen = not chain.obstacle if chain else line and encoder.start_is_seen(line)
    effect = ("nothing: the driver sees the bridge start" if is_seen else
              "VDD comes on in prepare, so the video is late if this transmitter takes long")
    yield Finding("delay-deprecated", NOTE, panel.node, f"{DELAY} has no effect", effect=effect,
                  cure="nothing in its place")


def _padding_fits(chain: Chain, model: Model, mode: Mode) -> Findings:
    """A regulator's delay beyond the slowest ramp is otherwise taken to come before the rise."""
    rule, window = interval_rule(model, UP)
    if not (vdd := chain.panel.supply("power")) or vdd.never_off or chain.panel.load_switch:
        return
    name, delay = vdd.delay_ms
    rise = model.slowest_ramp_ms(VDD_RISE)
    if (longest := chain.vdd_to_pixels(model, mode) + delay - rise) > window:
        yield Finding("video-late", NOTE, vdd.node,
                      f"behind {chain}, the video comes up to {longest:.0f} ms after VDD is "
                      f"switched, with the {delay:g} ms that it declares", rule,
                      f"if that is padding, {FLASHES}",
                      f"{name} = <{rise * 1000:.0f}>; or the rail's real rise")


def _video_comes_in_time(chain: Chain, model: Model) -> Findings:
    rule, window = interval_rule(model, UP)
    if window == math.inf:
        return
    bus = i2c.controller(chain.node.parent or chain.node)
    why, cure = "", "nothing in the tree: it takes a quicker bridge"
    if i2c.hertz(bus) < FAST_I2C_HZ:
        cure = f"{bus.reference} {{ clock-frequency = <{FAST_I2C_HZ}>; }};"
    if obstacle := chain.obstacle:
        why, cure = f"{obstacle[0]}, so VDD comes on in prepare; ", obstacle[1]

    if obstacle and chain.bridge.polls:
        yield Finding("video-unbounded", FAULT, chain.node,
                      f"{why}the bridge's driver may then wait {chain.bridge.polls}", rule, FLASHES,
                      cure)
        return

    if obstacle and (host := chain.line.host_stage) and (
            chain.line.host and chain.line.host.starts_in is None):
        yield Finding("host-unknown", UNCHECKED, host.node,
                      f"{why}how long this DSI host then takes to start")

    modes = arrival.offered(chain.line, model)
    if not (missed := [mode for mode in modes if chain.vdd_to_pixels(model, mode) > window]):
        for mode in modes[:1]:
            yield from _padding_fits(chain, model, mode)
        return

    longest = max(chain.vdd_to_pixels(model, mode) for mode in missed)
    what = f"{why}behind {chain}, the video comes up to {longest:.0f} ms after VDD"
    if missed[0] is modes[0]:
        yield Finding("video-late", FAULT, chain.panel.node, what, rule, FLASHES, cure)
    else:
        yield Finding("video-late", NOTE, chain.panel.node,
                      f"{what} at {timing.listed(chain.panel, model, missed)}", rule,
                      f"in such a mode, {FLASHES}", cure)


def dsi_keeps_the_windows(panel: Panel, model: Model) -> Findings:
    if not (chain := chain_of(panel)) or not _windows(model):
        return
    yield from _video_comes_in_time(chain, model)

    rule, window = interval_rule(model, DOWN)
    modes = arrival.offered(chain.line, model)
    if modes and (longest := chain.pixels_to_vdd_off(model, modes[0])) > window:
        yield Finding("vdd-off-late", FAULT, chain.node,
                      f"behind {chain}, VDD goes off up to {longest:.0f} ms "
                      "after the video", rule, FLASHES,
                      "nothing in the tree: it takes a change to those drivers, or another chip")


def encoder_starts_in_time(panel: Panel, model: Model) -> Findings:
    if not (line := pipeline.of(panel)) or line.row is not ENCODER:
        return
    node = line.transmitter.node
    rule, window = interval_rule(model, UP)
    if (longest := model.least_ms(UP) + _supplies_ms(panel, node)) > window:
        yield Finding("video-late", FAULT, node,
                      f"its supply starts slowly, so the video comes {longest:.0f} ms after VDD",
                      rule, FLASHES,
                      "in that supply, regulator-always-on; and here, powerdown-gpios")


def _other_outputs(panel: Panel, model: Model) -> list[Node]:
    """What else is linked to the controller."""
    line = pipeline.of(panel)
    if not line or not line.row or line.row.channels < model.channels or not line.row.was_timed:
        return []
    others = panel.node.tree.compatible_with(*line.host.siblings) if line.host else []
    others += [end.device for controller in line.controllers for end in remotes(controller)
               if not end.disabled_by
               and not CAPTURES.search(" ".join([end.device.name, *end.device.compatibles]))]
    ours = line.members
    return [node for node in dict.fromkeys(others) if node not in ours and not node.disabled_by]


def has_the_controller_to_itself(panel: Panel, model: Model) -> Findings:
    if _windows(model) and (others := _other_outputs(panel, model)):
        yield Finding("second-output", NOTE, others[0],
                      "it is another output of the panel's display controller",
                      ", and ".join(_windows(model)),
                      "on Linux 6.18 and later, a commit that switches both puts that output's "
                      "steps inside those windows", "nothing, unless both are lit: then switch "
                      "them in separate commits, and one of them off before a suspend")


RULES = (has_no_delay, dsi_keeps_the_windows, encoder_starts_in_time,
         has_the_controller_to_itself)
