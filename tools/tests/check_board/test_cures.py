# SPDX-License-Identifier: GPL-2.0-only
"""Each cure that tools/check-board gives in full is applied: the fault goes, and no other comes."""

import itertools
import json
import re
from dataclasses import replace

import pytest
import test_check_board
import test_check_pipeline
from checked_trees import assert_findings, healthy

# A property, a deletion, or a node with the source inside it.
STATEMENT = (r'/delete-(?:property|node)/ [\w,#-]+;|[\w,#-]+(?: = (?:<[^<>.]*>|"[^"]*"|, )+)?;'
             r"|/\*.*?\*/")
FAULTY = {f"{module.__name__.removeprefix('test_check_')}-{name}": board
          for module in (test_check_board, test_check_pipeline)
          for name, (board, *expected) in module.TREES.items()
          if any(start.startswith("fault") for start, *_ in expected)}


def as_source(finding):
    """The source that its cure begins with, in the nodes that it is for; or nothing."""
    text, own, others = finding["cure"], "", ""
    while text:
        if block := re.match(r"&(?:\w+|\{[^}]*\}) \{", text):
            depths = itertools.accumulate((char == "{") - (char == "}")
                                          for char in text[block.end() - 1:])
            end = block.end() + list(depths).index(0)
            others, text = others + text[:end + 1], text[end + 1:].lstrip()
        elif statement := re.match(STATEMENT, text):
            own, text = own + statement[0], text[statement.end():].lstrip()
        else:
            break
    return (f"&{{{finding['node']}}} {{ {own} }};" if own else "") + others


@pytest.fixture
def faults(check_board):
    def find(*trees):
        return [finding for found in json.loads(check_board("--json", *trees)[1])["panels"]
                for finding in found["findings"] if finding["kind"] == "fault"]
    return find


def kinds(findings):
    return {(finding["name"], finding["node"]) for finding in findings}


def assert_cured(finding, before, after):
    assert finding["what"] not in [each["what"] for each in after], finding
    assert kinds(after) <= kinds(before) and len(after) < len(before), (finding, after)


@pytest.mark.long
def test_every_cure_works_in_the_source_and_in_an_overlay(compiled, faults):
    empty = compiled("/dts-v1/; /plugin/; &{/} { };", "empty.dtbo")
    cured = set()
    for board in FAULTY.values():
        base = compiled(board, "base.dtb", "-@")
        before = faults(base)
        for finding in filter(as_source, before):
            changed = replace(board, dts=board.dts + as_source(finding))
            assert_cured(finding, before, faults(compiled(changed)))
            cured.add(finding["name"])

        for finding in faults(base, empty):
            assert "/delete-" not in finding["cure"]
            if source := as_source(finding):
                overlay = compiled(f"/dts-v1/; /plugin/; {source}", "cure.dtbo", "-@")
                assert_cured(finding, before, faults(base, overlay))

    assert {"timing-sent-illegal", "dsi-too-fast", "dsi-too-slow", "porch-too-wide", "pin-in-use",
            "clock-out-of-range", "clock-not-made", "timing-refused", "address-in-use",
            "link-one-sided", "mapping-not-sent", "video-late", "vdd-never-off"} <= cured
    assert len(cured) >= 25


def test_what_an_overlay_cannot_delete_takes_a_new_node(compiled, check_board):
    """The base's panel has a backlight, and the overlay gives it LED pins."""
    base = compiled(healthy(light="external"), "base.dtb", "-@")
    pins = "pwms = <&pwm 0 1000000 0>; backlight-enable-gpios = <&gpio 2 0>;"
    no_backlight = '/dts-v1/; /plugin/; &backlight { status = "disabled"; };'

    status, out = check_board(base, compiled(f"{no_backlight} &panel {{ {pins} }};", "a", "-@"))
    assert status == 1 and "disable this node and add a new one like it, without backlight" in out

    cured = compiled(f"""{no_backlight} &panel {{ status = "disabled"; }};
        &{{/}} {{ new-panel {{ compatible = "auo,b173hw02"; power-supply = <&vdd>; {pins}
            backlight-supply = <&vled>;
            port {{ new_in: endpoint {{ remote-endpoint = <&transmitter_out>; }}; }}; }}; }};
        &transmitter_out {{ remote-endpoint = <&new_in>; }};""", "b", "-@")
    assert_findings(*check_board(base, cured), [])


def test_an_overlays_own_property_may_be_deleted_there(compiled, check_board):
    overlay = compiled("/dts-v1/; /plugin/; &vdd { regulator-always-on; };", "a.dtbo")
    assert "/delete-property/ regulator-always-on;" in check_board(
        compiled(healthy(), "base.dtb", "-@"), overlay)[1]
