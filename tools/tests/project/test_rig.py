# SPDX-License-Identifier: GPL-2.0-only
"""The rig notices a guest in trouble, and the demo takes a user's file."""

import codecs
import sys

import pytest
from scenario import EVERY_RULE, assert_legal, cases
from targets import make

from rig.boot.board import Board
from rig.boot.machine import LOAD_BOARD, Run
from rig.boot.recording import Recording
from rig.commands import bench_checker, demo
from rig.host import RigError
from rig.kernels import kernel, stock

TIMING = """/* my PLL: 148,5 MHz, 50 µs */
panel-timing {
\tclock-frequency = <148500000>; // fixed
\thactive = <1920>; hfront-porch = <100>; hsync-len = <40>; hback-porch = <140>;
\tvactive = <1080>; vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>;
};
"""


@cases(["complaint"], trouble={
    "hang": ("sh while :; do :; done", "hung"),
    "early-end": ("sh poweroff -f", "ended early"),
    "failure": ("sh false", "'sh false' failed"),
    "complaint": ("sh echo '<4>WARNING: a test' > /dev/kmsg", "complained"),
})
def test_trouble_is_a_failure(play, trouble):
    line, problem = trouble
    with pytest.raises(RigError, match=problem):
        play(Board(), [LOAD_BOARD, line], timeout=2 if problem == "hung" else 120)


def test_a_run_in_which_nothing_happens_is_not_called_legal(tmp_path):
    (tmp_path / "recording").write_text("1000 begin poweroff\n2000 reset\n")
    idle = Run(Board(), tmp_path, Recording(tmp_path / "recording", 1), "", 2000)

    assert not idle.judge().broken
    for floor in ({}, {"shows": EVERY_RULE}, {"shows": ()}):
        with pytest.raises(AssertionError, match="not checked;"):
            assert_legal(idle, **floor)


def test_the_benchmark_gives_a_programs_memory_and_not_its_own():
    ours = b"x" * 100_000_000
    _, memory = bench_checker.usage(sys.executable, "-c", "b'x' * 30_000_000")
    assert 30 < memory < len(ours) / 2e6


@pytest.mark.parametrize("saved", [
    TIMING.replace("\n", "\r\n").encode(),
    codecs.BOM_UTF8 + TIMING.encode(),
    TIMING.encode("utf-16"),
], ids=["crlf", "bom", "utf-16"])
def test_an_overlay_reads_the_same_however_it_was_saved(tmp_path, saved):
    file = tmp_path / "mine.dtsi"
    file.write_text(TIMING)
    clean = demo.read_overlay(file)
    file.write_bytes(saved)
    assert demo.read_overlay(file) == clean


@pytest.mark.long
@pytest.mark.xdist_group("demo")
@pytest.mark.parametrize("bridge", demo.BRIDGES)
def test_make_demo_builds_no_kernel(obtain, monkeypatch, capsys, bridge):
    obtain(stock.fetch, kernel.DEFAULT)
    monkeypatch.setattr(kernel, "build", lambda *arguments: pytest.fail("it builds a kernel"))
    for name, value in {"BRIDGE": bridge, "KERNEL": "", "KSRC": ""}.items():
        monkeypatch.setenv(name, value)

    demo.main()
    assert "all legal" in capsys.readouterr().out


@pytest.mark.long
@pytest.mark.xdist_group("demo")
@pytest.mark.parametrize("client, bridge, says", [
    ("console", "lvds-codec", "modetest lists"), ("console", "imx6", "modetest lists"),
    ("weston", "lvds-codec", "200 before the key, and 175 after"),
    ("weston", "imx8mm", "200 before the key, and 175 after")])
def test_make_demo_judges_other_clients(obtain, monkeypatch, capsys, client, bridge, says):
    obtain(stock.fetch, kernel.DEFAULT)
    for name, value in {"CLIENT": client, "BRIDGE": bridge, "KERNEL": "", "KSRC": ""}.items():
        monkeypatch.setenv(name, value)

    demo.main()
    output = capsys.readouterr().out
    assert says in output and "all legal" in output


@pytest.mark.parametrize("options, cause", [
    ({"CLIENT": "xorg"}, "not one of modetest, console, weston"),
    ({"CLIENT": "weston", "KERNEL": "6.1"}, "needs Debian's own kernel"),
    ({"CLIENT": "weston", "BRIDGE": "imx6"}, "needs a vblank")])
def test_a_client_that_cannot_run_is_refused_at_once(monkeypatch, options, cause):
    for name, value in {"KERNEL": "", "KSRC": "", **options}.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(RigError, match=cause):
        demo.main()


@pytest.mark.long
@pytest.mark.xdist_group("demo")
def test_make_demo_takes_an_overlay(tmp_path):
    def demo_with(overlay, *options):
        (tmp_path / "mine.dtsi").write_text(overlay)
        return make("demo", f"OVERLAY={tmp_path}/mine.dtsi", *options)

    for overlay in (TIMING, f"/dts-v1/;\n/plugin/;\n&panel {{\n{TIMING}}};"):
        status, output = demo_with(overlay, "BRIDGE=sn65dsi84")
        assert status == 0 and "1920 2020 2060 2200" in output and "#1" not in output, output
        assert "18 of 18 rules checked, all legal" in output and "sequence.svg" in output

    status, output = demo_with(TIMING.replace("148500000", "74250000"))
    assert status == 0 and "clock 74250 kHz is below 129260" in output, output

    for overlay, option, message in [("rotation = <45>;", "PANEL=", "rotation: expected"),
                                     ("\nrotation = <45>\n}", "PANEL=", "mine.dtsi:3"),
                                     ("/* not saved */", "PANEL=", "holds no property"),
                                     ("", "PANEL=b173hw03", "unknown model 'b173hw03'"),
                                     ("", "BRIDGE=lt8912", "BRIDGE=lt8912 is not one of")]:
        status, output = demo_with(overlay, option)
        assert status and message in output and "Traceback" not in output, output


@pytest.fixture
def vendors_tree(tmp_path, monkeypatch):
    """Makes a tree whose Image is its file "linked", provided that a command succeeds."""
    monkeypatch.setattr("rig.host.CACHE", tmp_path / "cache")

    def make(image=bytes(64), link="true", start="ffff800080000000"):
        (tmp_path / "linked").write_bytes(image)
        (tmp_path / "Makefile").write_text(
            "VERSION = 6\nPATCHLEVEL = 18\nSUBLEVEL = 0\n"
            "tinyconfig: ; @: > $(O)/.config\nolddefconfig modules: ;\n"
            f"Image: ; @({link}) && install -D linked $(O)/arch/arm64/boot/Image "
            f"&& echo {start} T _text > $(O)/System.map\n")
        return tmp_path

    return make


@pytest.mark.parametrize("start, kept", [("ffff800080000000", 0), ("ffffffc009080000", 0x1080000)])
def test_a_load_offset_stays_only_in_a_kernel_that_is_linked_for_it(vendors_tree, start, kept):
    def image(offset):
        return b"\xff" * 8 + offset.to_bytes(8, "little") + b"\xff" * 48

    tree = vendors_tree(image(0x1080000), start=start)
    assert kernel.build(tree, "board").image.read_bytes() == image(kept)


@pytest.mark.parametrize("failure, builds", [("undefined reference to kfree_skb", True),
                                             ("syntax error", False)])
def test_a_tree_that_links_only_with_networking(vendors_tree, capfd, failure, builds):
    tree = vendors_tree(link=f"grep -q CONFIG_NET=y $(O)/.config || ! echo {failure}")
    if builds:
        assert all(kernel.build(tree, flavour).has("NET") for flavour in ("board", "debug"))
        assert capfd.readouterr().err.count("trying again") == 1
    else:
        with pytest.raises(RigError, match=failure):
            kernel.build(tree, "board")
