# SPDX-License-Identifier: GPL-2.0-only
"""The machines that the project's modules run on."""

import os
from pathlib import Path

from ..host import DRIVER, ROOT, RigError
from ..kernels import kernel, modules, stock, upstream
from ..kernels.kernel import Kernel
from .machine import Machine

MUTANT = "AUO_LVDS_MUTANT"  # a changed copy of one of the driver's files


def on_kernel(built: Kernel, kunit: bool = False) -> Machine:
    if kunit and kernel.version(built.source) < (6, 1):
        raise RigError("the tests need the KUnit of Linux 6.1 or later; make demo runs on 5.15")
    changed = {DRIVER.relative_to(ROOT) / path.name: path.read_bytes()
               for path in map(Path, filter(None, [os.environ.get(MUTANT)]))}
    return Machine(built.image, built.source, modules.build(built, changed, kunit),
                   has_kmemleak=built.has("KASAN"))


def prebuilt_or_chosen() -> Kernel:
    """Debian's prebuilt kernel, or else a build of the one that KERNEL= or KSRC= names."""
    if kernel.is_chosen():
        return kernel.build(kernel.chosen_source(), "board")
    return stock.fetch(kernel.DEFAULT)


def plain(sn65dsi84: bool = True) -> Machine:
    """As fast as a product's kernel. Debian's lacks the SN65DSI84, whose driver is then added."""
    built = prebuilt_or_chosen()
    machine = on_kernel(built)
    if sn65dsi84 and not built.has("DRM_TI_SN65DSI83"):
        sources = upstream.read(built, "bridge/ti-sn65dsi83.c")
        return machine.with_modules(upstream.build(built, sources, {"ti-sn65dsi83": ""}))
    return machine


def minimal(kunit: bool = False) -> Machine:
    """A small kernel with KUnit and no checks: for the benchmark, mutants and long searches."""
    return on_kernel(kernel.build(kernel.chosen_source(), "board"), kunit)


def debug() -> Machine:
    """With KASAN, UBSAN, lockdep, kmemleak and DEBUG_ATOMIC_SLEEP."""
    return on_kernel(kernel.build(kernel.chosen_source(), "debug"), kunit=True)
