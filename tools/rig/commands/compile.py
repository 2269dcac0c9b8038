# SPDX-License-Identifier: GPL-2.0-only
"""make compile: the driver builds without a warning for every kernel and architecture."""

import re
import tempfile
from pathlib import Path

from ..host import RigError, run
from ..kernels import kernel, modules
from ..kernels.kernel import CROSS_COMPILE, GENERATIONS, Kernel


def without_warning(built: Kernel, *arguments: str, folder: str = "") -> str:
    """Make targets in a fresh copy of the sources; returns the driver's undefined symbols."""
    with tempfile.TemporaryDirectory() as scratch:
        modules.stage(Path(scratch))
        output = built.make("-s", "W=1", f"M={Path(scratch, folder)}", *arguments)
        if re.search(r"warning|error", output, re.I):
            raise RigError(output.replace(scratch + "/", ""))
        driver = Path(scratch, "panel-auo-lvds.o")
        return run(f"{CROSS_COMPILE[built.arch]}nm", "-u", driver) if driver.exists() else ""


def main() -> None:
    for tree in [kernel.chosen_source()] if kernel.is_chosen() else map(kernel.source, GENERATIONS):
        for arch in CROSS_COMPILE:
            needs = without_warning(kernel.build(tree, "compile", arch), "panel-auo-lvds.o")
            # These kernels are not linked, and this is what a 32-bit link would trip on.
            if re.search(r"__aeabi_u?ldivmod", needs):
                raise RigError("the driver divides 64-bit numbers without the kernel's helpers")
            print(f"Linux {'.'.join(map(str, kernel.version(tree)))} {arch}: no warning")
