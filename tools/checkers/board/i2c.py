# SPDX-License-Identifier: GPL-2.0-only
"""An I2C bus as Linux sees it: its speed, and who answers on it."""

import functools
from collections import defaultdict

from .tree import Node, Tree

# Without clock-frequency, most I2C controllers run at this, and some run faster.
USUAL_HZ = 100_000
MOST_MULTIPLEXERS = 8  # in a row, as Linux's locking allows


def is_on_a_bus(node: Node) -> bool:
    """Such as I2C, SPI or DSI, and so no part of the SoC."""
    return "reg" in node and bool(node.parent and node.parent.u32("#size-cells", 1) == 0)


def _upwards(bus: Node) -> list[Node]:
    """Itself, and if it is the channel of a multiplexer, the buses up to the controller's."""
    found = [bus]
    while "compatible" not in found[-1]:
        multiplexer = found[-1].device
        parent = multiplexer.follow("i2c-parent") or (
            multiplexer.parent if is_on_a_bus(multiplexer) else None)
        if not parent or parent in found or len(found) > MOST_MULTIPLEXERS:
            break
        found.append(parent)
    return found


def controller(bus: Node) -> Node:
    return _upwards(bus)[-1]


def hertz(bus: Node) -> int:
    """The slowest that it may be. Linux ignores a clock-frequency on a multiplexer's channel."""
    return controller(bus).u32("clock-frequency") or USUAL_HZ


@functools.lru_cache(maxsize=1)
def _by_address(tree: Tree) -> dict[int, list[Node]]:
    found = defaultdict(list)
    for node in tree.devices:
        if "reg" in node and "compatible" in node:
            found[node.u32("reg")].append(node)
    return found


def answering(bus: Node, address: int) -> list[Node]:
    """The enabled devices that Linux will not let share an address with one on this bus."""
    above = _upwards(bus)
    return [node for node in _by_address(bus.tree).get(address, ())
            if node.parent and (node.parent in above or bus in _upwards(node.parent))]
