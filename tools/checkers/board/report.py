# SPDX-License-Identifier: GPL-2.0-only
"""The verdict, as text and as JSON."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..datasheet import Model
from . import light, link, timing, vdd
from .finding import FAULT, NOTE, UNCHECKED, Finding
from .modes import hertz
from .panel import Panel

WIDTH = 100
ACCEPTED = "accepted"


class Entry(NamedTuple):
    finding: Finding
    models: list[Model]  # those that it holds for
    is_accepted: bool


Verdict = Sequence[tuple[Panel, list[Entry]]]


def counts(verdict: Verdict) -> Counter[str]:
    return Counter(ACCEPTED if entry.is_accepted else entry.finding.kind
                   for _, entries in verdict for entry in entries)


def _wrapped(label: str, text: str, margin: int) -> list[str]:
    return textwrap.wrap(text, WIDTH, initial_indent=f"{label:{margin}}",
                         subsequent_indent=" " * margin, break_long_words=False,
                         break_on_hyphens=False)


def _titles(models: Sequence[Model]) -> str:
    return ", ".join(model.title for model in models)


def _understood(found: Panel) -> list[str]:
    what = (f"a {_titles(found.models)}" if found.named else
            "whose figures are refused" if found.mistakes else
            f"whichever of {_titles(found.models)} its EDID names")
    rows = [("panel", f"{found.node.path}, {what}"),
            ("fed by", link.describe_the_way(found)),
            ("transmitter", link.describe(found)), ("VDD", vdd.describe(found)),
            ("light", light.describe(found))]
    for model in found.models:
        modes = timing.on_offer(found, model)
        source = ("the node's timing alone" if timing.in_use(found, model)
                  else "and the EDID's" if "ddc-i2c-bus" in found.node else "built in")
        rows.append(("modes", f"{model.title}, {modes[0].hactive}x{modes[0].vactive}: " + "".join(
            f"{mode.khz / 1000:g} MHz ({hertz(mode):.1f} Hz), " for mode in modes) + source))
    return [line for label, text in rows for line in _wrapped(f"{label}:", text, 13)]


def _told(found: Panel, entry: Entry) -> list[str]:
    finding = entry.finding
    kind = f"{ACCEPTED} {finding.kind}" if entry.is_accepted else finding.kind
    models = "" if entry.models == found.models else f" (on {_titles(entry.models)})"
    details = (("rule", finding.rule), ("you see", finding.effect), ("write", finding.cure))
    return [f"{kind}: {finding.node.path}: {finding.what}{models}",
            *(line for label, text in details for line in _wrapped(f"  {label}:", text, 11))]


def _summary(verdict: Verdict) -> str:
    found = counts(verdict)

    def some(kind: str) -> str:
        return f"{found[kind] or 'no'} {kind}{'s' if found[kind] > 1 else ''}"

    faults = some(FAULT)
    if found[ACCEPTED]:
        faults += f" {'and' if found[FAULT] else 'but'} {found[ACCEPTED]} {ACCEPTED}"
    return f"{faults}, {some(NOTE)}, {found[UNCHECKED]} {UNCHECKED}"


def as_lines(verdict: Verdict) -> list[str]:
    parts = [part for found, entries in verdict
             for part in (_understood(found), *(_told(found, entry) for entry in entries))]
    return [*(line for part in parts for line in (*part, "")), _summary(verdict)]


def as_json(verdict: Verdict) -> dict[str, object]:
    return {"panels": [{
        "node": found.node.path,
        "models": [model.name for model in found.models],
        "transmitter": link.describe(found),
        "findings": [{
            "name": finding.name, "kind": finding.kind, "accepted": is_accepted,
            "node": finding.node.path, "models": [model.name for model in models],
            "what": finding.what, "rule": finding.rule, "effect": finding.effect,
            "cure": finding.cure,
        } for finding, models, is_accepted in entries],
    } for found, entries in verdict]}
