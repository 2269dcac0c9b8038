# SPDX-License-Identifier: GPL-2.0-only
"""Finds the panel in a tree, and what it is wired to."""

import functools
import re
from dataclasses import dataclass

from ..datasheet import B17_FAMILY, DESCRIBED, MODELS, Model
from ..signals import CannotJudge
from . import description
from .finding import Finding
from .supply import Supply
from .tree import Node, Tree

ANY_MODEL = "auo,b17-lvds"
DELAY = "auo,transmitter-delay-us"
LED_PINS = ("pwms", "backlight-enable-gpios")
LED_PROPERTIES = (*LED_PINS, "backlight-supply")
MOST_PANELS = 512
LVDS = re.compile(r"lvds|ldb|oldi|sn65dsi8[345]|tc3587[67][45]|lt9211")


@dataclass(frozen=True)
class Panel:
    node: Node
    named: Model | None  # unless the EDID is to tell, or there are mistakes
    mistakes: tuple[Finding, ...] = ()  # for which the driver refuses the node's own figures

    @property
    def models(self) -> list[Model]:
        """Those that the wiring admits."""
        if self.named or self.mistakes:
            return [self.named] if self.named else []
        led_wired = any(name in self.node for name in LED_PROPERTIES)
        return [model for model in B17_FAMILY if model.has_leds or not led_wired]

    @property
    def backlight(self) -> Node | None:
        return self.node.follow("backlight")

    @property
    def load_switch(self) -> str:
        """The property that names it, if there is one."""
        return self.node.gpio_property("enable")

    @functools.cached_property
    def transmitter(self) -> Node | None:
        """Through the graph, or else through a property such as nvidia,panel."""
        pointing = [node for node, _ in self.node.tree.naming(self.node, "panel")]
        return next((node.device for node in (*remotes(self.node), *pointing)), None)

    @property
    def followers(self) -> list[Node]:
        """Devices, such as a touch controller, that DRM powers along with it."""
        return [node for node, name in self.node.tree.naming(self.node, "panel")
                if name == "panel" and not node.disabled_by]

    def supply(self, name: str) -> Supply | None:
        node = self.node.follow(f"{name}-supply")
        return Supply(node) if node else None


def remotes(node: Node) -> list[Node]:
    """The endpoints at the other end of its links."""
    return [remote for endpoint in node.endpoints()
            if (remote := endpoint.follow("remote-endpoint"))]


def our_compatible(node: Node) -> str:
    ours = [ANY_MODEL, DESCRIBED, *(model.compatible for model in MODELS.values())]
    return next((name for name in node.compatibles if name in ours), "")


def _is_other_lvds_panel(node: Node) -> bool:
    own = " ".join([node.name, *node.compatibles])
    is_marked = any("dual-lvds-odd-pixels" in port for port in node.ports())
    is_a_sink = (is_marked or "backlight" in node) and re.match("lvds|lcd|display", node.name)
    if "panel" not in own and not is_a_sink:
        return False
    # Not a panel's regulator, pins or backlight.
    if not node.ports() and "data-mapping" not in node:
        return False
    others = [name for remote in remotes(node)
              for name in (*remote.device.compatibles, *(each.name for each in remote.lineage()))]
    if "lvds-decoder" in others:
        return False
    return is_marked or "data-mapping" in node or bool(LVDS.search(" ".join([own, *others])))


def _as_written(node: Node) -> Panel:
    if (compatible := our_compatible(node)) == DESCRIBED:
        return Panel(node, *description.read(node))
    return Panel(node, next((each for each in MODELS.values() if each.compatible == compatible),
                            None))


def find(tree: Tree, model: Model | None = None) -> list[Panel]:
    """Ours; or, given a model to put in their place, any LVDS panels."""
    def enabled_or_all(nodes: list[Node]) -> list[Node]:
        return [node for node in nodes if not node.disabled_by] or nodes

    nodes = enabled_or_all(list(filter(our_compatible, tree.nodes)))
    if not nodes:
        others = enabled_or_all(list(filter(_is_other_lvds_panel, tree.nodes)))
        if not others:
            raise CannotJudge("there is no LVDS panel in this tree")
        if not model:
            raise CannotJudge(f"no panel in this tree is for this driver; describe "
                              f"{others[0].path} as {DESCRIBED}, or to try a built-in model in "
                              "its place, give --panel MODEL")
        nodes = others
    if len(nodes) > MOST_PANELS:
        raise CannotJudge(f"the tree has {len(nodes)} panels, and at most {MOST_PANELS} are judged")
    return [Panel(node, model) if model else _as_written(node) for node in nodes]
