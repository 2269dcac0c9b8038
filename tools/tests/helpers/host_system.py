# SPDX-License-Identifier: GPL-2.0-only
"""For the tests that install something on this machine, and those that would notice."""

import os

import pytest

SUDO = [] if os.geteuid() == 0 else ["sudo"]
# One group runs in one worker, and so one test at a time.
uses_this_machine = pytest.mark.xdist_group("host")
