# SPDX-License-Identifier: GPL-2.0-only
"""The manual keeps up with the product."""

import re

import pytest

from rig.host import DRIVER, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("Documentation/*.md"))]
MESSAGE = re.compile(r'(?:dev_(?:err|err_probe|warn|notice|info|dbg)\(|'
                     r'(?:snprintf|strscpy)\(reason,)[^";]*"((?:[^"\\]|\\.)*)"')
CONVERSION = re.compile(r"%\*?\d*(?:ll)?(?:p[a-zA-Z]*|[sudx])|\\n|\\")


def test_every_message_is_explained():
    page = (ROOT / "Documentation/troubleshooting.md").read_text()
    messages = [text for file in DRIVER.glob("*.c") for text in MESSAGE.findall(file.read_text())]

    assert len(messages) > 30
    assert not [text for text in messages
                if max(CONVERSION.split(text), key=len).strip(" :;") not in page]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-")
                              for text in headings]
