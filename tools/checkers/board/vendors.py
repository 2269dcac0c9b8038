# SPDX-License-Identifier: GPL-2.0-only
"""Tells a vendor's binding from upstream's by its shape, and has the rules for its driver alone."""

from ..datasheet import Model
from .finding import FAULT, Finding, Findings
from .panel import Panel, remotes
from .tree import Node, Tree


def is_nxps_ldb(node: Node) -> bool:
    return bool(node.child("lvds-channel"))


def is_rockchips_lvds(node: Node) -> bool:
    return node.string("phy-names") == "phy"


def is_rockchips_own(tree: Tree) -> bool:
    """Only their kernel has routes, along which it takes over the bootloader's picture."""
    return any(_routes(tree))


def is_tis_dss(node: Node) -> bool:
    return not node.child("oldi-transmitters")


def has_own_sn65dsi8x_driver(node: Node) -> bool:
    """Several module makers wrote one before upstream did. None has the panel on port 2."""
    theirs = ("ti,dsi-lanes", "ti,lvds-channels", "ti,lvds-format")
    return (all(endpoint.port_number != 2 for endpoint in node.endpoints())
            and any(name in node for name in theirs))


def _routes(tree: Tree) -> list[Node]:
    return [route for node in tree.compatible_with("rockchip,display-subsystem")
            if (routes := node.child("route")) for route in routes.children]


def rockchip_leaves_the_panel_alone(panel: Panel, node: Node, model: Model) -> Findings:
    channels = {node, *(remote.device for remote in remotes(panel.node))}
    for route in _routes(node.tree):
        start = route.follow("connect")
        end = start.follow("remote-endpoint") if start else None
        if end and end.device in channels and not route.disabled_by:
            yield Finding("loader-take-over", FAULT, route,
                          "it has Rockchip's kernel take over the bootloader's picture, and their "
                          "5.10 then writes into the panel's driver as if it were panel-simple",
                          "no driver may write into another's memory",
                          "a crash at boot, or corrupted memory",
                          'status = "disabled"; unless your rockchip_lvds.c does not call '
                          "panel_simple_loader_protect(), as that of their 6.1.141 does not")
