# SPDX-License-Identifier: GPL-2.0-only
"""The command line of tools/check-board."""

import argparse
import difflib
from collections.abc import Sequence
from pathlib import Path

from .. import datasheet, program
from ..datasheet import Model
from ..version import VERSION
from . import (arrival, channels, encoder, figures, levels, light, link, node, panel, pins,
               report, suppliers, timing, vdd, windows)
from .finding import FAULT, KINDS, NAMES, RETIRED_NAMES, UNCHECKED, Finding
from .panel import Panel
from .tree import Tree

RULES = (*vdd.RULES, *light.RULES, *levels.RULES, *pins.RULES, *link.RULES, *channels.RULES,
         *encoder.RULES, *arrival.RULES, *windows.RULES, *timing.RULES, *node.RULES, *figures.RULES,
         *suppliers.RULES)


def judge(found: Panel) -> dict[Finding, list[Model]]:
    """Each finding, the faults first, with the models that it holds for."""
    models: dict[Finding, list[Model]] = {finding: [] for finding in figures.if_refused(found)}
    for model in found.models:
        for finding in dict.fromkeys(each for rule in RULES for each in rule(found, model)):
            models.setdefault(finding, []).append(model)
    return dict(sorted(models.items(), key=lambda item: KINDS.index(item[0].kind)))


def _accepted(text: str) -> list[str]:
    """A name, or a name and a node's path. A path may have commas."""
    choices = [text] if ":" in text else text.split(",")
    for name in (choice.partition(":")[0] for choice in choices):
        if name not in (*NAMES, *RETIRED_NAMES):
            near = "".join(f"; is it {each}?" for each in difflib.get_close_matches(name, NAMES, 1))
            raise argparse.ArgumentTypeError(f"no finding is called '{name}'{near}")
    return choices


def _is_accepted(finding: Finding, accepted: Sequence[str], failing: Sequence[str]) -> bool:
    return finding.kind in failing and bool({finding.name, f"{finding.name}:{finding.node.path}"}
                                            & set(accepted))


def _parser() -> program.Parser:
    parser = program.Parser(
        description="Find what is wrong with a device tree, before a panel is powered.",
        epilog="Exits 0 if it finds no fault, 1 if it finds one, and 2 if it cannot judge.")
    parser.add_argument("--version", action="version", version=f"check-board {VERSION}")
    parser.add_argument("--panel", metavar="MODEL", help="judge the board with this model in place "
                        f"of its own LVDS panel: {', '.join(datasheet.MODELS)}")
    parser.add_argument("--json", action="store_true",
                        help="print the verdict as JSON, with each finding's name")
    parser.add_argument("--accept", type=_accepted, default=[], action="extend",
                        metavar="NAME[:PATH]", help="print faults of this name, but pass them; "
                        "with a path, only on that node")
    parser.add_argument("--strict", action="store_true",
                        help="fail also on what is not checked, unless it is accepted")
    parser.add_argument("tree", type=Path, metavar="TREE.dtb")
    parser.add_argument("overlays", type=Path, nargs="*", default=[], metavar="OVERLAY.dtbo")
    return parser


def _job(options: argparse.Namespace) -> program.Outcome:
    model = datasheet.model_named(options.panel) if options.panel else None
    failing = (FAULT, UNCHECKED) if options.strict else (FAULT,)
    verdict = [(found, [report.Entry(finding, models,
                                     _is_accepted(finding, options.accept, failing))
                        for finding, models in judge(found).items()])
               for found in panel.find(Tree.load(options.tree, options.overlays), model)]
    return program.Outcome(any(map(report.counts(verdict).get, failing)), report.as_lines(verdict),
                           report.as_json(verdict))


def main(arguments: list[str] | None = None) -> int:
    return program.run("check-board", _parser(), arguments, _job)
