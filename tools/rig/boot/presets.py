# SPDX-License-Identifier: GPL-2.0-only
"""The machines that the project's modules run on."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ..host import DRIVER, ROOT, RigError
from ..kernels import kernel, modules, stock
from ..kernels.kernel import Kernel
from .machine import Machine

MUTANT = "AUO_LVDS_MUTANT"  # a folder with changed copies of the driver's files
# The registers are in the 16 MB that the kernel is not given.
SPARE_RAM = "mem=240M cma=32M"


def on_kernel(built: Kernel, kunit: bool = False) -> Machine:
    if kunit and kernel.version(built.source) < (6, 1):
        raise RigError("the tests need the KUnit of Linux 6.1 or later; make demo runs on 5.15")
    mutant = os.environ.get(MUTANT)
    changed = {DRIVER.relative_to(ROOT) / file.relative_to(mutant): file.read_bytes()
               for file in Path(mutant).rglob("*.c")} if mutant else {}
    return Machine(built.image, built.source, modules.build(built, changed, kunit),
                   has_kmemleak=built.has("KASAN"))


def kernel_for(flavour: str = "", generation: str = kernel.DEFAULT) -> Kernel:
    """Debian's prebuilt kernel, unless one is chosen, or the usual one will do in a flavour."""
    if kernel.is_chosen() or (flavour and generation == kernel.DEFAULT):
        return kernel.build(kernel.chosen_source(), flavour or "board")
    return stock.fetch(generation)


def for_real_drivers(built: Kernel, drivers: Mapping[str, Path]) -> Machine:
    """With more of upstream's drivers, and RAM to stand in for their registers."""
    base = on_kernel(built, kunit=built.has("KASAN"))
    return replace(base.with_modules(drivers), includes=built.whole_source, cmdline=SPARE_RAM)


def minimal(kunit: bool = False) -> Machine:
    """A small kernel with KUnit and no checks: for the benchmark, mutants and long searches."""
    return on_kernel(kernel.build(kernel.chosen_source(), "board"), kunit)


def debug() -> Machine:
    """With KASAN, UBSAN, lockdep, kmemleak and DEBUG_ATOMIC_SLEEP."""
    return on_kernel(kernel.build(kernel.chosen_source(), "debug"), kunit=True)
