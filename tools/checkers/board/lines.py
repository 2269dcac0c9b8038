# SPDX-License-Identifier: GPL-2.0-only
"""Tells which GPIO line or PWM channel a property means, and who claims each."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..signals import CannotJudge
from .tree import Node, Specifier, Tree

GPIO_PROPERTY = re.compile(r"(?!.*\bnr-gpios?$)(.*[-,_])?gpios?")
MOST_MAPS = 8
MOST_MAP_CELLS = 4096


class Line(NamedTuple):
    kind: str
    provider: Node
    number: tuple[int, ...]  # some controllers take a bank too

    def __str__(self) -> str:
        return f"{self.kind} {' '.join(map(str, self.number))} of {self.provider.path}"


def gpio_properties(node: Node) -> list[str]:
    return list(filter(GPIO_PROPERTY.fullmatch, node.properties))


def _mapped(connector: Node, cells: list[int]) -> Specifier | None:
    """Through a connector's gpio-map, whose rows are its own cells and then a specifier."""
    if len(connector.properties.get("gpio-map", b"")) > 4 * MOST_MAP_CELLS:
        raise CannotJudge(f"{connector.path}: a gpio-map may have at most {MOST_MAP_CELLS} cells")
    mask = connector.cells("gpio-map-mask") or [0xffffffff] * len(cells)
    wanted = [cell & bits for cell, bits in zip(cells, mask)]
    rows, at = connector.cells("gpio-map"), 0
    while (own_end := at + len(cells)) < len(rows) and (
            parent := connector.tree.by_phandle.get(rows[own_end])):
        end = own_end + 1 + parent.u32("#gpio-cells")
        if rows[at:own_end] == wanted:
            return Specifier(parent, rows[own_end + 1:end])
        at = end
    return None


def _gpio(provider: Node, cells: list[int]) -> Line:
    for _ in range(MOST_MAPS):
        provider, cells = _mapped(provider, cells) or (provider, cells)
    # The last cell is the flags, except on a gpio-delay, which has two times instead.
    is_one_cell = len(cells) < 2 or "gpio-delay" in provider.compatibles
    return Line("GPIO", provider, tuple(cells[:1] if is_one_cell else cells[:-1]))


def lines_of(node: Node, name: str) -> list[Line]:
    if name == "pwms":
        # A PWM that takes one cell has one channel, and that cell is the period.
        return [Line("PWM", provider, (cells[0] if cells[1:] else 0,))
                for provider, cells in node.specifiers(name, "#pwm-cells")]
    return [_gpio(*each) for each in node.specifiers(name, "#gpio-cells")]


def _without_phandles(controller: Node | None, cells: list[int]) -> Iterator[Line]:
    count = controller.u32("#gpio-cells") if controller else 0
    if controller and count:
        for at in range(0, len(cells) - count + 1, count):
            yield _gpio(controller, cells[at:at + count])


def _takes_interrupts_as_gpios(node: Node) -> bool:
    return "#gpio-cells" in node and node.u32("#gpio-cells") == node.u32("#interrupt-cells")


def _claimed_by(node: Node) -> Iterator[tuple[Line, str]]:
    if "gpio-hog" in node:
        yield from ((line, "gpios") for line in _without_phandles(node.parent, node.cells("gpios")))
        return
    for name in (*gpio_properties(node), "pwms"):
        yield from ((line, name) for line in lines_of(node, name))

    # A line that serves as an interrupt cannot be made an output.
    if (parent := node.follow("interrupt-parent")) and _takes_interrupts_as_gpios(parent):
        for line in _without_phandles(parent, node.cells("interrupts")):
            yield line, "interrupts"
    for provider, cells in node.specifiers("interrupts-extended", "#interrupt-cells"):
        if _takes_interrupts_as_gpios(provider):
            yield _gpio(provider, cells), "interrupts-extended"


@functools.lru_cache(maxsize=1)
def claims(tree: Tree) -> dict[Line, list[tuple[Node, str]]]:
    """The enabled nodes that take each line, and by which property."""
    found = defaultdict(list)
    for node in tree.devices:
        for line, name in dict.fromkeys(_claimed_by(node)):
            found[line].append((node, name))
    return found
