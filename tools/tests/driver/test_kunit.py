# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, on the virtual clock."""

import re

import pytest
from scenario import DEFER, cases

from rig.boot import presets, suites
from rig.host import ROOT

SUITES = sorted(name for file in (ROOT / "kunit").rglob("*-test.c")
                for name in re.findall(r'\.name = "auo-lvds-(.+)"', file.read_text()))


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
    log = suites.run(debug, folder, search="depth=1")
    record_property("cases", cases_passed(log, SUITES))
    assert sorted(re.findall(r"# Subtest: auo-lvds-(.+)", log)) == SUITES


@cases([], suite=["sequence", "handover", "gate"])
def test_kunit_when_enable_waits_for_the_light(debug, folder, record_property, suite):
    record_property("cases", cases_passed(suites.run(debug, folder, suite, defer=0), [suite]))


@cases([], defer=DEFER)
def test_kunit_histories_of_two_calls(debug, folder, record_property, defer):
    log = suites.run(debug, folder, "history", defer)
    record_property("cases", cases_passed(log, ["history"]))


@pytest.mark.soak
@cases([], defer=DEFER)
def test_every_history_until_no_state_is_new(obtain, folder, defer):
    machine = obtain(presets.minimal, True)
    log = suites.run(machine, folder, "history", defer, "depth=4 exhaust=1", timeout=3600)
    assert cases_passed(log, ["history"])
    counts = re.findall(r"every_history_is_legal: (.* states)", log)
    print(f"defer_backlight={defer}", *counts, sep="\n")
    assert len(counts) == 4
