# SPDX-License-Identifier: GPL-2.0-only
"""make kunit: the suites alone, summed up by the kernel's own kunit.py."""

import subprocess
import sys

from ..boot import presets, suites
from ..host import OUT, RigError


def main() -> None:
    machine = presets.minimal(kunit=True)
    log = suites.run(machine, OUT / "kunit")
    parser = machine.includes / "tools/testing/kunit/kunit.py"
    if subprocess.run([sys.executable, parser, "parse"], input=log, text=True).returncode:
        raise RigError(f"KUnit failed; see {OUT}/kunit/console")
