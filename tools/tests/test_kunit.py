# SPDX-License-Identifier: GPL-2.0-only
import re

import pytest

from rig.board import Board
from rig.host import ROOT
from rig.machine import LOAD_BOARD, LOAD_PANEL

SUITES = sorted((name for file in (ROOT / "kunit").glob("*-test.c")
                for name in re.findall(r'\.name = "(auo-lvds-\w+)"', file.read_text())),
                reverse=True)


@pytest.mark.parametrize("suite", SUITES)
def test_kunit(play, suite, record_property):
    results = f"sh cat /sys/kernel/debug/kunit/{suite}/results"
    run = play(Board(dts='&panel { status = "disabled"; };'),
               [LOAD_BOARD, LOAD_PANEL, "sh insmod /panel-auo-lvds-test.ko", results,
                "sh rmmod panel-auo-lvds-test panel-auo-lvds"],
               cmdline=f"kunit.filter_glob={suite} log_buf_len=1M")

    log = "\n".join(message.text for step in run.recording.steps for message in step.messages)
    # 6.1 ignores the filter, and runs the module's other suites too.
    log = log.partition(f"# Subtest: {suite}\n")[2]
    totals = re.search(r"# Totals: pass:(\d+) fail:(\d+) skip:(\d+)", log)
    assert totals and totals.groups()[1:] == ("0", "0"), "\n".join(run.steps(results)[0].output)
    assert re.search(rf"^ok \d+ (- )?{suite}$", log, re.M)
    assert int(totals[1]) > 0
    record_property("cases", int(totals[1]))
