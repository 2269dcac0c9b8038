# SPDX-License-Identifier: GPL-2.0-only
"""The manual keeps up with the product."""

import re

import pytest

from rig.commands import mutants
from rig.host import DRIVER, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("Documentation/*.md"))]
TROUBLESHOOTING = (ROOT / "Documentation/troubleshooting.md").read_text()
STRING = r'"((?:[^"\\]|\\.)*)"'
LOGGED = re.compile(rf'dev_(?:err|err_probe|warn|notice|info|dbg)\([^";]*{STRING}([^;]*)')
# A reason is written into a buffer of that name, and is later logged as part of a message.
REASON = re.compile(rf'(?:snprintf|strscpy)\(reason,[^";]*{STRING}')
CONVERSION = re.compile(r"(%\*?\d*l*(?:p[a-zA-Z]*|[sudx]))")
PRINTS = {"u": r"\d+", "d": r"\d+", "x": "[0-9a-f]+", "e": "-E[A-Z]+"}
OF_OTHERS = {"supply power not found, using dummy regulator", "failed to lock PLL, ret=-110"}


def pieces(format):
    """Its literal text, alternating with its conversions."""
    return CONVERSION.split(format.removesuffix(r"\n").replace(r'\"', '"'))


def pattern(format, first_string=""):
    """What a format can print. Its first %s is the given pattern, if there is one."""
    parts = pieces(format)
    found = [PRINTS.get(part[-1], ".*") if index % 2 else re.escape(part)
             for index, part in enumerate(parts)]
    if first_string:
        found[parts.index("%s")] = f"(?:{first_string})"
    return "".join(found)


def mismatches(page):
    """The driver's formats that the page does not quote in full, and its quotes of no format."""
    source = "".join(file.read_text() for file in DRIVER.rglob("*.c"))
    reasons = REASON.findall(source)
    any_reason = "|".join(map(pattern, reasons))
    messages = {format: pattern(format, any_reason if re.match(r",\s+reason\b", arguments) else "")
                for format, arguments in LOGGED.findall(source)}
    assert len(messages) > 30 and len(reasons) > 5

    first_cells = re.findall(r"^\| (.*?) \|", page.partition("## By message")[2], re.M)
    quoted, stale = set(), []
    for quote in set(re.findall("`(.*?)`", " ".join(first_cells))) - OF_OTHERS:
        fitting = [format for format in messages if re.fullmatch(messages[format], quote)]
        if not fitting:
            stale.append(quote)
            continue
        # A quote counts only for the format that has the most text in common with it.
        quoted.add(max(fitting, key=lambda format: len("".join(pieces(format)[::2]))))
        quoted.update(reason for reason in reasons if re.search(pattern(reason), quote))
    return {*messages, *reasons} - quoted, stale


def test_every_message_is_explained():
    assert mismatches(TROUBLESHOOTING) == (set(), [])


def test_a_scrap_of_a_message_does_not_explain_it():
    page = TROUBLESHOOTING.replace("; assuming a B173HW01`", "; guessing`")
    missing, stale = mismatches(page.replace("`EDID is of a B173HW01`", "`EDID is of`"))
    assert missing == {r"EDID %s; assuming a %s\n", r"EDID is of a %s\n"}
    assert "EDID is of" in stale


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-")
                              for text in headings]


def test_every_mutant_still_fits_the_driver_and_is_counted():
    count = len(list(mutants.mutants()))
    assert f"each of {count} removed" in (ROOT / "Documentation/verification.md").read_text()
