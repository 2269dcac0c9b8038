# SPDX-License-Identifier: GPL-2.0-only
"""The patches for upstream."""

import re

import pytest

from rig.commands import patches
from rig.host import OUT

pytestmark = pytest.mark.packaging


def test_the_series_passes_kunit_py_with_and_without_its_last_patch(obtain, identity):
    for summary in obtain(patches.build, target="patches"):
        assert int(re.search(r"passed: (\d+)", summary)[1]) > 150 and "skipped" in summary
    series = sorted((OUT / "patches").iterdir())
    assert ["guard_hold" in patch.read_text() for patch in series] == [False, False, False, True]
    assert all("\nSigned-off-by: Packaging Test <" in patch.read_text() for patch in series)
