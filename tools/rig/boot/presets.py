# SPDX-License-Identifier: GPL-2.0-only
"""The machines that the project's modules run on."""

import os
from pathlib import Path

from ..host import DRIVER, ROOT, RigError
from ..kernels import kernel, modules, stock
from ..kernels.kernel import Kernel
from . import guest
from .machine import Machine

MUTANT = "AUO_LVDS_MUTANT"  # a changed copy of one of the driver's files


def on_kernel(built: Kernel, kunit: bool = False) -> Machine:
    if kunit and kernel.version(built.source) < (6, 1):
        raise RigError("the tests need the KUnit of Linux 6.1 or later; make demo runs on 5.15")
    changed = {DRIVER.relative_to(ROOT) / path.name: path.read_bytes()
               for path in map(Path, filter(None, [os.environ.get(MUTANT)]))}
    return Machine(built.image, built.source, modules.build(built, changed, kunit),
                   scan_for_leaks=built.has("KASAN"))


def debian() -> Machine:
    """Debian's prebuilt kernel: only modules are compiled."""
    return on_kernel(stock.fetch())


def plain(kunit: bool = False) -> Machine:
    """As fast as a product's kernel: for the benchmark, long searches and the first 400 ms."""
    return on_kernel(kernel.build(kernel.chosen_source(), "board"), kunit)


def debug() -> Machine:
    """With KASAN, UBSAN, lockdep, kmemleak and DEBUG_ATOMIC_SLEEP."""
    return on_kernel(kernel.build(kernel.chosen_source(), "debug"), kunit=True)


def prepare() -> None:
    """Build what the tests need now, while progress can be seen."""
    debug()
    plain()
    if not kernel.is_chosen():
        debian()
        kernel.build(kernel.source("newest"), "board")
    guest.initramfs({}, {})
