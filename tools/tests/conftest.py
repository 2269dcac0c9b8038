# SPDX-License-Identifier: GPL-2.0-only
import os
import re
import shutil
from collections import namedtuple

import pytest

from checkers.sequence import cli
from rig.boot import presets
from rig.host import OUT

Result = namedtuple("Result", "status out err broken")
ORDER = ["kunit", "faults", "random", "soc", "board", "suppliers", "edid", "lifecycle"]


def pytest_collection_modifyitems(items):
    """KUnit, then the board with its longest tests first, then the host's tools."""
    def place(item):
        name = item.path.stem.removeprefix("test_")
        return ORDER.index(name) if name in ORDER else len(ORDER)

    items.sort(key=place)


@pytest.fixture(scope="session")
def debug():
    return presets.debug()


@pytest.fixture(scope="session")
def plain():
    return presets.plain()


@pytest.fixture
def folder(request):
    """Where a test's console log, recording and VCD are left."""
    parent = OUT / ("mutant" if presets.MUTANT in os.environ else "test")
    path = parent / re.sub(r"[^\w.-]+", "-", request.node.name).strip("-")
    shutil.rmtree(path, ignore_errors=True)
    return path


@pytest.fixture
def play(debug, folder):
    return lambda board, script, **options: debug.run(board, script, folder, **options)


@pytest.fixture(params=[0, 1], ids=["waiting", "deferred"])
def defer(request):
    return request.param


@pytest.fixture
def check(tmp_path, capsys):
    """Runs check-sequence on what a file holds, or on a list of such."""
    def run(capture, *options, panel="b173hw01"):
        files = []
        for number, content in enumerate(capture if isinstance(capture, list) else [capture]):
            files.append(tmp_path / f"capture{number}")
            files[-1].write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            status = cli.main(["--panel", panel, *options, *map(str, files)])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return Result(status, out, err,
                      re.findall(r"^(.*?)(?: \((?:T\d+|implied)\))?  .*BROKEN$", out, re.M))
    return run


def pytest_unconfigure(config):
    """The closing line. A run of KUnit counts as its cases."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if hasattr(config, "workerinput") or not reporter:
        return

    def count(*outcomes):
        return sum(dict(getattr(report, "user_properties", [])).get("cases", 1)
                   for outcome in outcomes for report in reporter.stats.get(outcome, []))

    skipped = f", {count('skipped')} skipped" * bool(count("skipped"))
    print(f"{count('passed')} passed, {count('failed', 'error')} failed{skipped}")
