# SPDX-License-Identifier: GPL-2.0-only
"""Builds the virtual board that comes nearest to a product's own device tree."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from checkers.board import arrival, channels, encoder, i2c, panel, pipeline, sending
from checkers.board.finding import FAULT
from checkers.board.hosts import BURST_CLOCK, VC4, vc4_pll_hz
from checkers.board.pipeline import Pipeline
from checkers.board.transmitters import ENCODER
from checkers.board.tree import Tree
from checkers.datasheet import Model

from ..host import RigError
from . import dsi, soc
from .board import STAND_IN_HOST, Board, Controller
from .machine import Machine
from .transplant import Transplant, copied

# By check-board's names for their drivers.
DSI_BRIDGES = {"ti-sn65dsi83": "sn65dsi84", "tc358775": "tc358775", "lt9211": "lt9211"}
SOCS = {"fsl-ldb": "imx8mp", "imx-ldb": "imx6", "tidss": "am62"}
# Those for which a driver of ours has the same order of calls.
STAND_INS = ("st,stm32mp25-lvds", "renesas,r8a774c0-lvds", "renesas,r8a77990-lvds",
             "renesas,r8a77995-lvds")


@dataclass
class Product:
    line: Pipeline
    model: Model
    stand_ins: list[str] = field(default_factory=list)

    @property
    def bridge(self) -> str:
        """As BRIDGE= would name it."""
        row, compatibles = self.line.row, self.line.transmitter.node.compatibles
        if "ti,sn65dsi83" in compatibles and row:
            return "sn65dsi83"
        if row and row.name in DSI_BRIDGES:
            return DSI_BRIDGES[row.name]
        if row and row.name in SOCS and (self.model.channels == 2
                                         or soc.SOCS[SOCS[row.name]].takes_one_channel):
            return SOCS[row.name]
        return "lvds-codec" if row is ENCODER or set(compatibles) & set(STAND_INS) else "direct"

    @property
    def host(self) -> str:
        name = self.line.host.name if self.line.host else ""
        return name if name in dsi.HOSTS else STAND_IN_HOST

    def _replaced(self, node_path: str, by: str) -> None:
        self.stand_ins.append(f"{node_path} is {by}")

    def _host_source(self) -> str:
        """Its arithmetic, as far as the virtual board has it."""
        stage, row = self.line.host_stage, self.line.host
        if not stage:
            raise RigError(f"{self.line.transmitter.node.path} is linked to no DSI host")
        node = stage.node
        if self.host == "samsung-dsim":
            return f"&dsi_host {{ {copied(node, [BURST_CLOCK])} }};\n"
        if self.host == "dw-mipi-dsi":
            vendor = node.string("compatible").partition(",")[0]
            glue = {"rockchip": "rockchip,rk3399-mipi-dsi", "st": "st,stm32-dsi"}.get(vendor)
            self._replaced(f"the PHY of {node.path}", "a stand-in, with its lane rate")
            return f'&dsi_host {{ compatible = "{glue}"; }};\n' if glue else ""
        if row and row.name == VC4.name:
            self._replaced(node.path, "a stand-in that takes no time, with its clock's divider")
            return f"&display {{ vboard,dsi-pll-khz = <{vc4_pll_hz(node) // 1000}>; }};\n"
        self._replaced(node.path, "a stand-in that takes no time, and sends the mode's own clock")
        return ""

    def _behind_dsi(self) -> Board:
        node, bridge = self.line.transmitter.node, self.line.bridge
        lanes = sending.settings_of(self.line, self.model).lanes
        if not bridge or not lanes:
            raise RigError(f"{node.path} has no data-lanes, or no host; check-board says more")
        board = dsi.board(self.model.name, self.host, self.bridge,
                          i2c.hertz(node.parent or node) // 1000)
        data_lanes = arrival.data_lanes(lanes)
        dts = (f"{board.dts}{self._host_source()}&transmitter_in {{ {data_lanes} }};\n"
               f"&dsi_out {{ {data_lanes} }};\n")
        if node.gpio_property(bridge.reset_pin):
            return replace(board, dts=dts)
        dts += f"&transmitter {{ /delete-property/ {bridge.reset_pin}-gpios; }};\n"
        return replace(board, dts=dts, high_at_boot=("DSI_EN",))

    def _behind_a_plain_transmitter(self) -> Board:
        node = self.line.transmitter.node
        no_pin = "&transmitter { /delete-property/ powerdown-gpios; };\n"
        for stage in self.line.stages[:-1]:
            self._replaced(stage.node.path, "left out")
        if self.bridge == "direct":
            self._replaced(node.path, "a stand-in that starts after prepare, and takes no time")
            return Board(bridge="direct")
        if self.line.row is not ENCODER:
            self._replaced(node.path, "a stand-in with its driver's order of calls")
            compatible = STAND_INS[0] if STAND_INS[0] in node.compatibles else STAND_INS[1]
            return Board(dts=f'{no_pin}&transmitter {{ compatible = "{compatible}"; }};\n',
                         controller=Controller(modules=("vboard-transmitter", "vboard-display")))
        return Board() if encoder.can_stop(node) else Board(dts=no_pin, high_at_boot=("TX",))

    def board(self, on: Machine) -> Board:
        """Fills in the list of stand-ins."""
        node = self.line.transmitter.node
        if self.bridge in soc.SOCS:
            board = soc.bare_board(self.bridge, on, self.model)
            self._replaced(node.path, f"set up as in dts/{soc.SOCS[self.bridge].overlay}.dtso, on "
                           "clocks that give any rate")
        else:
            board = self._behind_dsi() if self.line.bridge else self._behind_a_plain_transmitter()
            self._replaced("the display controller", "a stand-in")

        transplant = Transplant(self.line.panel, self.model)
        self.stand_ins += transplant.stand_ins
        dts = board.dts + transplant.source
        for number, follower in enumerate(self.line.panel.followers):
            self._replaced(follower.path, "a node with no driver, which follows the panel")
            dts += f"/ {{ follower-{number} {{ panel = <&panel>; }}; }};\n"
        return replace(board, panel=self.model.name, light="none", dts=dts,
                       described=self.model if self.model.is_described else None)


def load(path: Path, model: Model | None) -> Product:
    """A model takes the place of the tree's own panel, unless its node can be that model."""
    tree = Tree.load(path)
    has_ours = any(map(panel.our_compatible, tree.nodes))
    found, *others = panel.find(tree, None if has_ours else model)
    if others:
        raise RigError(f"it has {len(others) + 1} such panels; disable all but one")
    if found.mistakes:
        raise RigError(f"the driver would refuse {found.node.path}: {found.mistakes[0].what}")
    if off := found.node.disabled_by:
        raise RigError(f"{off.path} is disabled")
    if not (fitted := model or found.named):
        raise RigError("its panel is whichever the EDID names; say which with PANEL=")
    if not (line := pipeline.of(found)):
        raise RigError(f"{found.node.path} is linked to no transmitter")

    # The virtual board's own links would hide these.
    faults = [f"{each.node.path}: {each.what}" for rule in channels.RULES
              for each in rule(found, fitted) if each.kind == FAULT]
    if faults and has_ours:
        raise RigError(f"{faults[0]}; check-board gives a cure")
    return Product(line, fitted, [f"the link suits a {fitted.title}, unlike {fault}"
                                  for fault in faults])
