# SPDX-License-Identifier: GPL-2.0-only
"""A kernel without modules, which has the driver from make in-tree, and the virtual board."""

import re
import shutil
from pathlib import Path

from ..commands import in_tree
from ..host import BOARD, CACHE, cached, digest
from ..kernels import kernel, modules
from ..kernels.menus import FOLDER, SYMBOL
from .machine import Machine

# As on a product.
LEFT_OUT = re.compile(r"^CONFIG_(MODULE\w+|DEBUG_FS|KUNIT|\w+(?==m))=.*\n", re.M)


def _add_board(tree: Path) -> None:
    """Beside the driver. Only the parts that every board has are built."""
    project = tree / FOLDER / "project"
    modules.stage(project)
    kbuild = project / BOARD.relative_to(BOARD.parents[1]) / "Kbuild"
    text = kbuild.read_text().replace("$(src)", f"$(srctree)/{kbuild.parent.relative_to(tree)}")
    kbuild.write_text(re.sub(r"(?m)^obj-.*", "", text) + "obj-y += vboard.o vboard-display.o\n")
    with open(tree / FOLDER / "Kbuild", "a") as ours:
        ours.write("obj-y += project/tools/board/\n")


def machine(source: Path) -> Machine:
    wanted = LEFT_OUT.sub("", (BOARD / "config/board.config").read_text()) + f"CONFIG_{SYMBOL}=y\n"
    name = f"{'.'.join(map(str, kernel.version(source)))}-built-in-{digest(source)}"
    tree = CACHE / "source" / name

    def make(folder: Path) -> None:
        in_tree.install(kernel.linked_copy(source, tree))
        _add_board(tree)
        kernel.link(kernel.Kernel(tree, folder), wanted, [])
        shutil.rmtree(tree)

    folder = cached(f"kernel/{name}", digest(wanted, in_tree.KBUILD, modules.fingerprint()), make)
    return Machine(kernel.Kernel(tree, folder).image, source, {})
