# SPDX-License-Identifier: GPL-2.0-only
"""The patches for upstream."""

import re

import pytest

from rig.commands import patches
from rig.host import OUT

pytestmark = pytest.mark.packaging


def test_the_series_passes_kunit_py_and_has_nothing_that_is_out_of_tree(obtain, identity):
    summary = obtain(patches.build, target="test-packaging")
    assert int(re.search(r"passed: (\d+)", summary)[1]) > 150 and "skipped" in summary

    cover_letter, *series = (patch.read_text() for patch in sorted((OUT / "patches").iterdir()))
    assert "[PATCH 0/3] drm/panel" in cover_letter and "HERE ***" not in cover_letter
    assert all("\nSigned-off-by: Packaging Test <" in patch for patch in series)
    for word in ("try_module_get", "device_release_driver", "debugfs_create", "sched_setattr",
                 "auo,transmitter-delay-us", "module_param_named", patches.OUT_OF_TREE):
        assert word not in "".join(series)
