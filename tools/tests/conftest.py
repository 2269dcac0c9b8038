# SPDX-License-Identifier: GPL-2.0-only
import fcntl
import functools
import os
import re
import shutil
import subprocess
from collections import namedtuple
from pathlib import Path

import pytest

from checkers.board import cli as board_cli
from checkers.sequence import cli
from rig.boot import dsi, presets
from rig.host import OUT, ROOT, run
from rig.kernels import kernel, stock, trees

Result = namedtuple("Result", "status out err broken")
# The longest tests come first. The rest follow those of make check, which one worker runs while the
# other waits for a kernel.
FIRST = ["series", "weston", "kunit"]
THEN = ["adding", "in_tree", "installing", "packages", "faults", "random", "concurrency", "pairs",
        "rig", "load", "soc", "dsi", "tap", "board", "described", "lifecycle", "copies"]


def needs_a_kernel(item):
    return any(map(item.get_closest_marker, ("kernel", "long")))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Complete each test's tier, and put the tests in order."""
    def place(item):
        name = item.path.stem.removeprefix("test_")
        if name in FIRST:
            return 0, FIRST.index(name)
        if not needs_a_kernel(item):
            return 1, 0
        return 2, THEN.index(name) if name in THEN else len(THEN)

    for item in items:
        if "obtain" in item.fixturenames:
            item.add_marker("kernel")
        if item.get_closest_marker("soak") or item.get_closest_marker("packaging"):
            item.add_marker("long")
    items.sort(key=place)


@pytest.fixture(autouse=True)
def no_kernel_unless_marked(request, monkeypatch):
    """A test of make check that reaches for a kernel fails, even where one is cached."""
    if not needs_a_kernel(request.node):
        monkeypatch.setattr("rig.host.CACHE", Path(os.devnull, "use-the-obtain-fixture"))


@pytest.fixture(scope="session")
def obtain(request):
    """obtain(function, ...) fetches or builds something once, with its progress on the terminal.

    The packages of the given make target are installed first, as ONLY= has left that to the tests.
    """
    capture = request.config.pluginmanager.getplugin("capturemanager")

    @functools.cache
    def install(target):
        with open(ROOT / "tools/install-packages") as one_at_a_time:
            fcntl.flock(one_at_a_time, fcntl.LOCK_EX)
            subprocess.run([one_at_a_time.name, target], check=True)

    @functools.cache
    def call(function, *arguments, target="test"):
        with capture.global_and_fixture_disabled():
            install(target)
            return function(*arguments)

    return call


@pytest.fixture
def linux(obtain):
    """The kernel's source."""
    return obtain(kernel.chosen_source)


@pytest.fixture
def debug(obtain):
    return obtain(presets.debug)


@pytest.fixture
def dsi_machine(obtain, linux):
    """The debug kernel, with upstream's drivers for a DSI host and a bridge."""
    def machine(host, bridge):
        if not (dsi.runs_on(host, linux) and dsi.runs_on(bridge, linux)):
            pytest.skip(f"this kernel lacks {host} or {bridge}, as they are modelled")
        return obtain(dsi.machine, host, bridge, "debug")
    return machine


@pytest.fixture
def debian(obtain):
    """Debian's prebuilt kernel, and the programs that package and install a module."""
    return obtain(stock.fetch, kernel.DEFAULT, target="test-packaging")


@pytest.fixture
def clone(obtain, tmp_path):
    obtain(run, "git", "clone", ROOT, tmp_path / "clone", target="test-packaging")
    return tmp_path / "clone"


@pytest.fixture
def identity(monkeypatch):
    monkeypatch.setenv("GIT_AUTHOR_NAME", "Packaging Test")
    monkeypatch.setenv("GIT_AUTHOR_EMAIL", "packaging-test@panel-auo-lvds.invalid")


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


@pytest.fixture
def check(tmp_path, capsys):
    """Runs check-sequence on what a file holds, or on a list of such."""
    def check_sequence(capture, *options, panel="b173hw01"):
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
    return check_sequence


@pytest.fixture(scope="session")
def includes(tmp_path_factory):
    """In place of a kernel tree: the few constants of its bindings that the virtual board uses."""
    root = tmp_path_factory.mktemp("includes")
    for name, constants in {
            "gpio/gpio.h": {"GPIO_ACTIVE_HIGH": 0, "GPIO_ACTIVE_LOW": 1},
            "pwm/pwm.h": {"PWM_POLARITY_INVERTED": 1},
            "interrupt-controller/arm-gic.h": {"GIC_SPI": 0, "GIC_PPI": 1,
                                               "IRQ_TYPE_LEVEL_HIGH": 4}}.items():
        header = root / "include/dt-bindings" / name
        header.parent.mkdir(parents=True)
        header.write_text("".join(f"#define {key} {value}\n" for key, value in constants.items()))
    return root


@pytest.fixture
def compiled(includes, tmp_path):
    def build(board, name="board.dtb", *flags):
        source = board if isinstance(board, str) else board.source()
        trees.compile_dts(source, includes, tmp_path / name, *flags)
        return tmp_path / name
    return build


@pytest.fixture
def check_board(capsys):
    def check_tree(*arguments):
        status = board_cli.main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        return status, re.sub(r"\n {5,}", " ", out + err)
    return check_tree


def pytest_unconfigure(config):
    """The closing line. A run of KUnit counts as its cases."""
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if hasattr(config, "workerinput") or not reporter:
        return

    def count(*outcomes):
        return sum(dict(getattr(report, "user_properties", [])).get("cases", 1)
                   for outcome in outcomes for report in reporter.stats.get(outcome, []))

    skipped = f", {count('skipped')} skipped" if count("skipped") else ""
    print(f"{count('passed')} passed, {count('failed', 'error')} failed{skipped}")
