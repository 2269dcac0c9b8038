# SPDX-License-Identifier: GPL-2.0-only
"""The checkers as processes: what they say of a file that is not theirs, or of a failing host."""

import io
import os
import resource
import subprocess
import sys
import zipfile

import layouts
import pytest
from captures import cycles, vcd

from checkers.sequence import cli
from rig.host import ROOT

TREE = '/dts-v1/; / { panel { compatible = "auo,b170pw04"; }; };'


def archive(*members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as file:
        for member in members:
            file.writestr(member, "{}")
    return data.getvalue()


@pytest.mark.parametrize("name, start, maker", [
    ("a.sal", archive("digital-0.bin", "meta.json"), "Saleae Logic"),
    ("renamed", archive("meta.json"), "Saleae Logic"), ("a.bin", b"<SALEAE>", "Saleae Logic"),
    ("a.wfm", b"\x0f\x0f:WFM#003", "a Tektronix"), ("a.isf", b":WFMPRE:BYT_NR 2;", "a Tektronix"),
    ("a.wfm", b"\xa5\xa5", "a Rigol osc"), ("a.bin", b"RG01", "a Rigol osc"),
    ("a.bin", b"AG10", "a Keysight"), ("a.trc", b"#9000001350WAVEDESC", "a LeCroy"),
    ("a.WFM", b"\x02", "Rigol or Tektronix"), ("a.bin", b"\x02", "Siglent"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_an_instruments_own_file_is_named(tmp_path, capsys, name, start, maker):
    (tmp_path / name).write_bytes(start + bytes(200))
    assert cli.main(["--panel", "b170pw04", str(tmp_path / name)]) == 2
    error = capsys.readouterr().err
    assert maker in error and "CSV" in error and "save a spreadsheet" not in error


def test_a_capture_is_read_whatever_its_name_ends_in(tmp_path):
    (tmp_path / "a.trc").write_text(vcd(cycles()))
    assert cli.main(["--panel", "b170pw04", str(tmp_path / "a.trc")]) == 0


HOSTILE = "\x1b[2J\x9b\u202e"


def assert_is_escaped(text):
    assert ascii(HOSTILE)[1:-1] in text
    assert text.replace("\n", "").isprintable() and "\nforged" not in text


@pytest.mark.parametrize("channel, file, option", [
    (HOSTILE, "a.vcd", []), ("LED_EN", HOSTILE + "\nforged", ["--map", "VDD=X"]),
    ("LED_EN", "a.vcd", ["--invert", HOSTILE])], ids=["channel", "file", "option"])
def test_check_sequence_escapes_control_characters(tmp_path, channel, file, option):
    for name in {file, "a.vcd"}:
        (tmp_path / name).write_text(vcd(cycles()).replace("LED_EN", channel))
    done = subprocess.run([ROOT / "tools/check-sequence", "--panel=b170pw04", *option, "a.vcd",
                           file], cwd=tmp_path, capture_output=True)
    assert_is_escaped((done.stdout + done.stderr).decode())


@pytest.mark.parametrize("where", ["node", "string", "file"])
def test_check_board_escapes_control_characters(tmp_path, where):
    name = (HOSTILE + "\nforged").encode()
    mark = "x" * len(name)
    source = TREE.replace("panel {", f"{mark} {{") if where == "node" else TREE.replace(
        '";', f'"; data-mapping = "{mark}";')
    blob = subprocess.run(["dtc"], input=source.encode(), capture_output=True, check=True).stdout
    (tmp_path / "a.dtb").write_bytes(blob.replace(mark.encode(), name))
    done = subprocess.run([ROOT / "tools/check-board", name if where == "file" else "a.dtb"],
                          cwd=tmp_path, capture_output=True)
    assert_is_escaped((done.stdout + done.stderr).decode())


def test_a_missing_library_is_named(check, monkeypatch):
    monkeypatch.setattr("checkers.text.UnicodeDammit", None)
    result = check(vcd(cycles()))
    assert result.status == 2 and "install python3-bs4" in result.err


@pytest.fixture(params=["check-sequence", "check-board", "help"])
def command(request, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    if request.param == "check-board":
        subprocess.run(["dtc", "-o", tmp_path / "a.dtb"], input=TREE, text=True, check=True)
        return [sys.executable, ROOT / "tools/check-board", tmp_path / "a.dtb"]
    (tmp_path / "a.vcd").write_text(vcd(cycles()))
    return [sys.executable, ROOT / "tools/check-sequence", "--panel", "b170pw04",
            "--help" if request.param == "help" else tmp_path / "a.vcd"]


def test_a_closed_pipe_is_no_verdict(command):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.returncode == 2 and done.stderr.endswith("standard output: Broken pipe\n")
    assert done.stderr.count("\n") == 1


def test_a_full_disk_is_no_verdict(command):
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
        assert done.returncode == 2 and done.stderr.endswith("No space left on device\n")
        assert subprocess.run(command, stdout=full, stderr=full).returncode == 2


@pytest.mark.parametrize("name", ["a.csv", "/dev/stdin"])
def test_no_room_for_temporary_files_is_not_blamed_on_the_capture(tmp_path, name):
    text, _ = layouts.rohde_schwarz(layouts.sample(cycles(), ["VDD"]))
    (tmp_path / "a.csv").write_text(text)
    done = subprocess.run(
        [sys.executable, ROOT / "tools/check-sequence", "--panel", "b170pw04", "--map", "VDD=C1",
         name], cwd=tmp_path, input=text, capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert done.returncode == 2 and "set TMPDIR" in done.stderr, done.stderr
