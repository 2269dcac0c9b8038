# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, on the virtual clock."""

import re

import pytest

from rig.boot import presets, suites
from rig.host import ROOT

SUITES = sorted(name for file in (ROOT / "kunit").glob("*-test.c")
                for name in re.findall(r'\.name = "auo-lvds-(\w+)"', file.read_text()))


def cases_passed(log, names):
    passed = 0
    for name in names:
        own = log.partition(f"# Subtest: auo-lvds-{name}\n")[2]
        own, verdict, _ = re.split(rf"(ok \d+ (?:- )?auo-lvds-{name})$", own,
                                   maxsplit=1, flags=re.M)
        assert not suites.failures(own + verdict) and "# SKIP" not in own, "\n".join(
            line for line in own.splitlines() if not re.search(r"\] +ok \d", line))[:6000]
        passed += int(re.search(r"# Totals: pass:(\d+) fail:0 skip:0", own)[1])
    assert passed
    return passed


def test_kunit(debug, folder, record_property):
    record_property("cases", cases_passed(suites.run(debug, folder), SUITES))


def test_kunit_histories_with_a_deferred_light(debug, folder, record_property):
    log = suites.run(debug, folder, "history", defer=1)
    record_property("cases", cases_passed(log, ["history"]))


@pytest.mark.soak
def test_every_history_until_no_state_is_new(folder, defer):
    log = suites.run(presets.plain(kunit=True), folder, "history", defer, "depth=4 exhaust=1",
                     timeout=3600)
    assert cases_passed(log, ["history"])
    counts = re.findall(r"every_history_is_legal: (.* states)", log)
    print(f"defer_backlight={defer}", *counts, sep="\n")
    assert len(counts) == 3
