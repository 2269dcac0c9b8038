# SPDX-License-Identifier: GPL-2.0-only
"""What a script uses of both checkers: --json, --accept, and the names that they share."""

import json
import re

import pytest
from captures import cycles, vcd
from checked_trees import healthy

from checkers.board import cli
from checkers.board.finding import NAMES
from checkers.version import VERSION
from rig.host import ROOT

TWO_FAULTS = healthy(dts="&vdd { regulator-always-on; }; &panel { rotation = <45>; };")


@pytest.fixture
def as_json(compiled, capsys):
    def run(*options):
        status = cli.main(["--json", *options, str(compiled(TWO_FAULTS))])
        found = json.loads(capsys.readouterr().out)
        assert (found["status"], found["version"]) == (status, VERSION)
        return found
    return run


def test_a_boards_findings_as_json(as_json):
    found = as_json("--accept", "rotation-refused")
    panel, = found["panels"]
    assert (found["status"], panel["node"], panel["models"]) == (1, "/panel", ["b173hw02"])
    assert [(each["name"], each["node"], each["accepted"]) for each in panel["findings"]
            if each["kind"] == "fault"] == [("vdd-never-off", "/regulator-vdd", False),
                                            ("rotation-refused", "/panel", True)]
    assert panel["findings"][0]["cure"] == "/delete-property/ regulator-always-on;"


def test_no_verdict_is_json_too(as_json, check):
    assert "unknown model" in as_json("--panel", "b17")["error"]
    result = check("", "--json")
    assert result.status == 2 and "the file is empty" in json.loads(result.out)["error"]
    assert "the file is empty" in result.err


@pytest.mark.parametrize("accepted, status, summary", [
    (["vdd-never-off"], 1, "1 fault and 1 accepted,"),
    (["vdd-never-off,rotation-refused"], 0, "no fault but 2 accepted,"),
    (["vdd-never-off:/regulator-vdd", "rotation-refused"], 0, "no fault but 2 accepted,"),
    (["vdd-never-off:/regulator-vled", "rotation-refused"], 1, "1 fault and 1 accepted,"),
])
def test_an_accepted_fault_is_printed_and_passed(compiled, check_board, accepted, status, summary):
    done, out = check_board(*(f"--accept={name}" for name in accepted), compiled(TWO_FAULTS))
    assert done == status and out.splitlines()[-1].startswith(summary)
    assert "fault: /regulator-vdd: VDD is regulator-always-on" in out and "accepted fault: /" in out


def test_a_misspelt_name_is_refused(compiled, check_board, capsys):
    with pytest.raises(SystemExit, match="2"):
        check_board("--accept", "vdd-never-of", compiled(TWO_FAULTS))
    assert "is it vdd-never-off?" in capsys.readouterr().err


def test_every_name_is_in_use_and_in_the_manual():
    source = "".join(file.read_text() for file in ROOT.glob("tools/checkers/board/*.py"))
    page = (ROOT / "Documentation/check-board.md").read_text().partition("## What it looks for")[2]
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", page, re.M))
    assert (set(re.findall(r'\b(?:Finding|Problem)\(\s*(?:name=)?"([\w-]+)"', source))
            == set(re.findall("`(.*?)`", first_cells)) == set(NAMES))


def test_a_captures_rules_as_json(check):
    result = check(vcd(cycles(1, T5=150_000)), "--json", panel="b170pw03")
    found = json.loads(result.out)
    rules = {rule["name"]: rule for rule in found["rules"]}
    assert (result.status, found["status"], found["model"]) == (1, 1, "b170pw03")
    assert {name: rule["verdict"] for name, rule in rules.items()} == {
        "vdd-on-to-video": "ok", "video-to-light": "broken", "light-off-to-video-off": "ok",
        "video-off-to-vdd-off": "ok", "vdd-off-time": "not checked", "no-video-without-vdd": "ok",
        "no-light-without-vdd": "ok", "no-light-without-video": "ok"}
    assert rules["video-to-light"]["breaches"] == [{"seconds": 0.171, "what": "150.000 ms"}]
    assert rules["video-to-light"]["measured"] == {"least": 150, "most": 150, "unit": "ms"}
    assert rules["vdd-off-time"]["why_not_checked"] == "not in the capture"
