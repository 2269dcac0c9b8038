# SPDX-License-Identifier: GPL-2.0-only
"""The make targets' way in; their options come through the environment."""

import sys
from collections.abc import Callable

from checkers.signals import CannotJudge

from .commands import bench, compile, deb, demo, dtbs, in_tree, kunit, lint, mutants, patches
from .host import RigError

COMMANDS: dict[str, Callable[[], None]] = {
    "bench": bench.main,
    "check": lint.host_tools,
    "compile": compile.main,
    "deb": deb.main,
    "demo": demo.main,
    "dtbs": dtbs.main,
    "in-tree": in_tree.main,
    "kunit": kunit.main,
    "lint": lint.main,
    "mutants": mutants.main,
    "patches": patches.main,
}

if len(sys.argv) != 2 or sys.argv[1] not in COMMANDS:
    sys.exit(f"usage: python3 -m rig {'|'.join(COMMANDS)}")
try:
    COMMANDS[sys.argv[1]]()
except (RigError, CannotJudge) as error:
    sys.exit(f"error: {error}")
except KeyboardInterrupt:
    sys.exit(130)
