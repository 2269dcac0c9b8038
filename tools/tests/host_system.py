# SPDX-License-Identifier: GPL-2.0-only
"""For the tests that install something on this machine, and take it away again."""

import os

import pytest

SUDO = [] if os.geteuid() == 0 else ["sudo"]
# One group runs in one worker, and so one test at a time.
changes_this_machine = pytest.mark.xdist_group("host")
