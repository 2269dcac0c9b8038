# SPDX-License-Identifier: GPL-2.0-only
"""The command line of tools/check-board."""

import argparse
import textwrap
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from .. import datasheet, program
from ..version import VERSION
from . import light, link, node, panel, timing, vdd, windows
from .finding import FAULT, KINDS, NOTE, UNCHECKED, Finding
from .panel import Panel
from .tree import Tree

RULES = (*vdd.RULES, *light.RULES, *link.RULES, *windows.RULES, *timing.RULES, *node.RULES)
WIDTH = 100


def judge(found: Panel) -> dict[Finding, list[str]]:
    """Each finding, the faults first, with the models that it holds for."""
    models: dict[Finding, list[str]] = {}
    for model in found.models:
        for finding in dict.fromkeys(each for rule in RULES for each in rule(found, model)):
            models.setdefault(finding, []).append(model)
    return dict(sorted(models.items(), key=lambda item: KINDS.index(item[0].kind)))


def _line(label: str, text: str, margin: int) -> str:
    return textwrap.fill(text, WIDTH, initial_indent=f"{label:{margin}}",
                         subsequent_indent=" " * margin, break_long_words=False,
                         break_on_hyphens=False)


def _understood(found: Panel) -> str:
    models = ", ".join(found.models).upper()
    rows = [("panel", f"{found.node.path}, " + (f"a {models}" if found.named
                                                else f"whichever of {models} its EDID names")),
            ("transmitter", link.describe(found)), ("VDD", vdd.describe(found)),
            ("light", light.describe(found))]
    for model in found.models:
        modes = timing.on_offer(found, model)
        source = ("the panel-timing alone" if timing.override(found, model)
                  else "and the EDID's" if "ddc-i2c-bus" in found.node else "built in")
        rows.append(("modes", f"{model.upper()}, {modes[0].hactive}x{modes[0].vactive}: " + "".join(
            f"{mode.khz / 1000:g} MHz ({timing.hertz(mode):.1f} Hz), " for mode in modes) + source))
    return "\n".join(_line(f"{label}:", text, 13) for label, text in rows)


def _told(finding: Finding, only: list[str]) -> str:
    models = f" (on {', '.join(only).upper()})" if only else ""
    details = (("rule", finding.rule), ("you see", finding.effect), ("write", finding.cure))
    return "\n".join([f"{finding.kind}: {finding.node.path}: {finding.what}{models}",
                      *(_line(f"  {label}:", text, 11) for label, text in details if text)])


def _summary(counts: Mapping[str, int]) -> str:
    def some(kind: str) -> str:
        return f"{counts[kind] or 'no'} {kind}{'s' if counts[kind] > 1 else ''}"

    return f"{some(FAULT)}, {some(NOTE)}, {counts[UNCHECKED]} {UNCHECKED}"


def _job(arguments: list[str] | None) -> int:
    parser = argparse.ArgumentParser(
        description="Find what is wrong with a device tree, before a panel is powered.",
        epilog="Exits 0 if it finds no fault, 1 if it finds one, and 2 if it cannot judge.")
    parser.add_argument("--version", action="version", version=f"check-board {VERSION}")
    parser.add_argument("--panel", metavar="MODEL", help="judge the board with this model in place "
                        f"of its own LVDS panel: {', '.join(datasheet.MODELS)}")
    parser.add_argument("tree", type=Path, metavar="TREE.dtb")
    parser.add_argument("overlays", type=Path, nargs="*", default=[], metavar="OVERLAY.dtbo")
    options = parser.parse_intermixed_args(arguments)
    model = datasheet.model_name(options.panel) if options.panel else ""
    panels = panel.find(Tree.load(options.tree, options.overlays), model)

    counts: Counter[str] = Counter()
    for found in panels:
        program.say(_understood(found) + "\n\n")
        for finding, models in judge(found).items():
            program.say(_told(finding, [] if models == found.models else models) + "\n\n")
            counts[finding.kind] += 1
    program.say(_summary(counts) + "\n")
    return 1 if counts[FAULT] else 0


def main(arguments: list[str] | None = None) -> int:
    return program.run("check-board", lambda: _job(arguments))
