# SPDX-License-Identifier: GPL-2.0-only
"""The stages that the video passes through, from the display controller to the panel."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

from ..signals import CannotJudge
from . import i2c
from .dsi import Bridge
from .hosts import HOSTS, Host
from .panel import Panel, remotes
from .transmitters import Transmitter, row_of
from .tree import Node
from .video import Driver

MOST_STAGES = 16
# Parallel outputs that have a node of their own.
PASSAGES = (Driver("imx-parallel-display", ("fsl,imx-parallel-display",), outputs=(1,)),)


class Link(NamedTuple):
    """As the receiving end has it."""

    sender: Node
    receiver: Node

    @property
    def disabled_by(self) -> Node | None:
        return self.sender.disabled_by or self.receiver.disabled_by


@dataclass(frozen=True)
class Stage:
    node: Node
    driver: Driver | None  # None, if it is not known here
    inputs: tuple[Link, ...]  # several, if it can choose among controllers

    @property
    def feeders(self) -> list[Node]:
        """The enabled ones first."""
        links = sorted(self.inputs, key=lambda link: bool(link.disabled_by))
        return list(dict.fromkeys(link.sender.device for link in links))


@dataclass(frozen=True)
class Pipeline:
    panel: Panel
    stages: tuple[Stage, ...]  # after the controller; the last is the transmitter

    @property
    def transmitter(self) -> Stage:
        return self.stages[-1]

    @property
    def row(self) -> Transmitter | None:
        return row if isinstance(row := self.transmitter.driver, Transmitter) else None

    @property
    def bridge(self) -> Bridge | None:
        """If the transmitter takes DSI."""
        return self.row.dsi if self.row else None

    @property
    def host_stage(self) -> Stage | None:
        """What sends it that."""
        return self.stages[-2] if self.bridge and len(self.stages) > 1 else None

    @property
    def host(self) -> Host | None:
        driver = self.host_stage.driver if self.host_stage else None
        return driver if isinstance(driver, Host) else None

    @property
    def controllers(self) -> list[Node]:
        if self.row and self.row.is_the_controller:
            return [self.transmitter.node]
        return self.stages[0].feeders

    @property
    def members(self) -> set[Node]:
        """With the companion that sends a second channel."""
        return {self.panel.node, *self.controllers, *(stage.node for stage in self.stages),
                *(end.device for end in remotes(self.panel.node))}

    def __str__(self) -> str:
        return " with ".join(stage.driver.name for stage in self.stages if stage.driver)


def _inputs(node: Node, driver: Driver | None, exits: list[Node]) -> tuple[Link, ...]:
    """Its links, and those of the channels in use, but for its outputs."""
    if isinstance(driver, Transmitter) and driver.is_the_controller:
        return ()
    outputs = {end.port_number for end in exits}
    if driver:
        outputs |= set(driver.outputs)
    if isinstance(driver, Transmitter):
        outputs |= set(driver.ports or ())

    parts = dict.fromkeys([node, *(part for end in exits for part in end.lineage()
                                   if part.parent is node)])
    return tuple(Link(sender, own) for part in parts for own in part.endpoints()
                 if own.port_number not in outputs and (sender := own.follow("remote-endpoint"))
                 and sender.device is not node)


def _stage_before(stage: Stage) -> Stage | None:
    """Unless that is the controller. No unknown part of an SoC is a stage, but a DSI host."""
    if not stage.feeders:
        return None
    node = stage.feeders[0]
    driver = next((row for name in node.compatibles for row in (*HOSTS, *PASSAGES)
                   if row.fits(node, name)), None)
    sends_dsi = isinstance(stage.driver, Transmitter) and stage.driver.dsi
    if not (driver or sends_dsi or i2c.is_on_a_bus(node)):
        return None
    exits = [link.sender for link in stage.inputs if link.sender.device is node]
    inputs = _inputs(node, driver, exits)
    # An unknown chip may have other outputs. By custom, its input is port 0.
    if not driver and not sends_dsi:
        inputs = tuple(link for link in inputs if link.receiver.port_number == 0)
    return Stage(node, driver, inputs)


@functools.lru_cache(maxsize=1)
def of(panel: Panel) -> Pipeline | None:
    """Found from the panel's end. link.py sees whether each driver finds its way back."""
    if not (node := panel.transmitter):
        return None
    row = row_of(node)
    exits = [end for end in remotes(panel.node) if end.device is node]
    # Of a transmitter that is not known, no port is known to be an input.
    stages = [Stage(node, row, _inputs(node, row, exits) if row else ())]
    while (before := _stage_before(stages[0])) and all(
            before.node is not each for each in (panel.node, *(stage.node for stage in stages))):
        stages.insert(0, before)
        if len(stages) > MOST_STAGES:
            raise CannotJudge(f"{panel.node.path}: a pipeline may have at most {MOST_STAGES} "
                              "stages")
    return Pipeline(panel, tuple(stages))
