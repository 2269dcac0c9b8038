# SPDX-License-Identifier: GPL-2.0-only
"""The project's make targets, as a user runs them."""

import subprocess

from rig.host import ROOT, environment


def make(target, *options):
    """Its exit status, and all that it printed."""
    done = subprocess.run(["make", target, *options], cwd=ROOT, env=environment(), text=True,
                          capture_output=True)
    return done.returncode, done.stdout + done.stderr
