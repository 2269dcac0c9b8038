# SPDX-License-Identifier: GPL-2.0-only
"""A device tree's nodes, phandles and graph. Nothing here fails on a malformed property."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..signals import CannotJudge
from . import blob


class Specifier(NamedTuple):
    provider: "Node"
    cells: list[int]


@dataclass(eq=False, repr=False)
class Node:
    tree: "Tree"
    parent: "Node | None"
    name: str
    properties: dict[str, bytes]
    children: list["Node"] = field(default_factory=list)

    def __contains__(self, name: str) -> bool:
        return name in self.properties

    @property
    def path(self) -> str:
        return f"{self.parent.path.rstrip('/')}/{self.name}" if self.parent else "/"

    @property
    def reference(self) -> str:
        """As a source would write it."""
        label = self.tree.label_of.get(self)
        return f"&{label}" if label else f"&{{{self.path}}}"

    def cells(self, name: str) -> list[int]:
        value = self.properties.get(name, b"")
        return [int.from_bytes(value[at:at + 4], "big") for at in range(0, len(value) - 3, 4)]

    def u32(self, name: str, default: int = 0) -> int:
        value = self.properties.get(name, b"")
        return int.from_bytes(value[:4], "big") if len(value) >= 4 else default

    def strings(self, name: str) -> list[str]:
        return [text.decode(errors="backslashreplace")
                for text in self.properties.get(name, b"").split(b"\0")[:-1]]

    def string(self, name: str) -> str:
        return (self.strings(name) or [""])[0]

    @property
    def compatibles(self) -> list[str]:
        return self.strings("compatible")

    def child(self, name: str) -> "Node | None":
        return next((node for node in self.children if node.name.partition("@")[0] == name), None)

    def walk(self) -> Iterator["Node"]:
        yield self
        for node in self.children:
            yield from node.walk()

    def lineage(self) -> Iterator["Node"]:
        """Itself, then its parents."""
        yield self
        yield from self.parent.lineage() if self.parent else ()

    @property
    def device(self) -> "Node":
        """The nearest node that a driver would bind to."""
        return next((node for node in self.lineage() if "compatible" in node), self)

    @property
    def disabled_by(self) -> "Node | None":
        return next((node for node in self.lineage()
                     if "status" in node and node.string("status") not in ("okay", "ok")), None)

    @property
    def port_number(self) -> int:
        """Of an endpoint."""
        return self.parent.u32("reg") if self.parent else 0

    def is_from_the_base(self, name: str) -> bool:
        """Whether overlays were laid over a tree that has this property or child already."""
        base = self.tree.base.by_path.get(self.path) if self.tree.base else None
        return bool(base and (name in base or base.child(name)))

    def follow(self, name: str) -> "Node | None":
        return self.tree.by_phandle.get(self.u32(name))

    def specifiers(self, name: str, count_name: str) -> list[Specifier]:
        """A list of phandles with arguments, up to the first that is not whole. 0 is a hole."""
        found, cells, at = [], self.cells(name), 0
        while at < len(cells):
            provider = self.tree.by_phandle.get(cells[at])
            count = provider.u32(count_name) if provider else 0
            if provider and count_name in provider and at + count < len(cells):
                found.append(Specifier(provider, cells[at + 1:at + 1 + count]))
            elif cells[at]:
                break
            at += 1 + count
        return found

    def gpio_property(self, function: str) -> str:
        """The one that gpiolib takes, which may be in the old spelling; or none."""
        return next(filter(self.__contains__, (f"{function}-gpios", f"{function}-gpio")), "")

    def ports(self) -> list["Node"]:
        """By their numbers: an overlay adds its nodes in reverse."""
        return sorted((node for node in (self.child("ports") or self).children
                       if node.name.partition("@")[0] == "port"), key=lambda port: port.u32("reg"))

    def endpoints(self) -> list["Node"]:
        return [node for port in self.ports() for node in port.children
                if "remote-endpoint" in node]


class Tree:
    def __init__(self, entries: Sequence[blob.Entry], aliases: Mapping[int, str] = {}) -> None:
        """The aliases are more phandles, each for the node at a path."""
        self.base: Tree | None = None  # without the overlays, if there are any
        self.nodes: list[Node] = []
        parents: list[Node] = []
        for depth, name, properties in entries:
            node = Node(self, parents[depth - 1] if depth else None, name, properties)
            if node.parent:
                node.parent.children.append(node)
            parents[depth:] = [node]
            self.nodes.append(node)
        self.root = self.nodes[0]
        self.by_phandle = {handle: node for node in self.nodes
                           if (handle := node.u32("phandle") or node.u32("linux,phandle"))}
        by_path = self.by_path = {node.path: node for node in self.nodes}
        for handle, path in aliases.items():
            if path in by_path:
                self.by_phandle.setdefault(handle, by_path[path])
        symbols = self.root.child("__symbols__") or Node(self, None, "", {})
        self.labels = {label: by_path[symbols.string(label)] for label in symbols.properties
                       if symbols.string(label) in by_path}

    @functools.cached_property
    def label_of(self) -> dict[Node, str]:
        return {node: label for label, node in reversed(self.labels.items())}

    @functools.cached_property
    def _references(self) -> dict[Node, list[tuple[Node, str]]]:
        found = defaultdict(list)
        for node in self.nodes:
            for name in node.properties:
                if name.endswith(("-supply", "panel")) and (to := node.follow(name)):
                    found[to].append((node, name))
        return found

    def naming(self, node: Node, suffix: str) -> list[tuple[Node, str]]:
        """The nodes that name it as a supply or a panel, and their properties."""
        return [each for each in self._references.get(node, ()) if each[1].endswith(suffix)]

    @functools.cached_property
    def _by_compatible(self) -> dict[str, list[Node]]:
        found = defaultdict(list)
        for node in self.nodes:
            for name in node.compatibles:
                found[name].append(node)
        return found

    def compatible_with(self, *names: str) -> list[Node]:
        return [node for name in names for node in self._by_compatible.get(name, ())]

    @functools.cached_property
    def devices(self) -> list[Node]:
        """The enabled nodes, without those such as __symbols__ that describe no hardware."""
        return [node for top in self.root.children if not top.name.startswith("__")
                for node in top.walk() if not node.disabled_by]

    def _labelled_targets(self, overlay: "Tree") -> dict[Node, Node]:
        """Each __overlay__ that has a phandle, and the node of this tree that it goes into."""
        fixups = overlay.root.child("__fixups__")
        targets = {place.removesuffix(":target:0"): self.labels[label]
                   for label in (fixups.properties if fixups else ())
                   for place in (fixups.strings(label) if fixups else ())}
        return {body: targets[fragment.path] for fragment in overlay.root.children
                if (body := fragment.child("__overlay__")) and "phandle" in body
                and fragment.path in targets}

    @property
    def is_overlay(self) -> bool:
        return any(node.child("__overlay__") for node in self.root.children)

    @classmethod
    def load(cls, path: Path, overlays: Sequence[Path] = ()) -> "Tree":
        merged = blob.read(path)
        tree = base = cls(blob.entries(merged, path))
        if tree.is_overlay:
            raise CannotJudge(f"{path} is an overlay; name its board's .dtb before it")

        for name in overlays:
            data = blob.read(name)
            overlay = cls(blob.entries(data, name))
            if not overlay.is_overlay:
                raise CannotJudge(f"{name} is not an overlay: its source lacks /plugin/")
            fixups = overlay.root.child("__fixups__")
            if fixups and (lacking := [each for each in fixups.properties
                                       if each not in tree.labels]):
                cure = "" if tree.labels else "; compile it with dtc -@"
                raise CannotJudge(
                    f"{name} does not apply: {path} has no label {', '.join(lacking)}{cure}")

            # Before 1.7.1, libfdt lets an overlay's phandle replace its target's. That cuts the
            # node off from its users, and if it is a fragment's own target, the overlay fails.
            labelled = tree._labelled_targets(overlay)
            offset = max((node.u32("phandle") for node in tree.nodes), default=0)
            aliases = {handle: node.path for handle, node in tree.by_phandle.items()}
            aliases |= {offset + body.u32("phandle"): node.path for body, node in labelled.items()}
            merged = blob.apply(merged, data, name, [body.path for body in labelled])
            tree = cls(blob.entries(merged, name), aliases)
            tree.base = base
        return tree
