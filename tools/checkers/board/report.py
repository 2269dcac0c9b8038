# SPDX-License-Identifier: GPL-2.0-only
"""The verdict, as text and as JSON."""

import textwrap
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from . import light, link, timing, vdd
from .finding import FAULT, NOTE, UNCHECKED, Finding
from .panel import Panel

WIDTH = 100
ACCEPTED = "accepted"


class Entry(NamedTuple):
    finding: Finding
    models: list[str]  # those that it holds for
    is_accepted: bool


Verdict = Sequence[tuple[Panel, list[Entry]]]


def counts(verdict: Verdict) -> Counter[str]:
    return Counter(ACCEPTED if entry.is_accepted else entry.finding.kind
                   for _, entries in verdict for entry in entries)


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


def _told(found: Panel, entry: Entry) -> str:
    finding = entry.finding
    kind = f"{ACCEPTED} {finding.kind}" if entry.is_accepted else finding.kind
    models = "" if entry.models == found.models else f" (on {', '.join(entry.models).upper()})"
    details = (("rule", finding.rule), ("you see", finding.effect), ("write", finding.cure))
    return "\n".join([f"{kind}: {finding.node.path}: {finding.what}{models}",
                      *(_line(f"  {label}:", text, 11) for label, text in details if text)])


def _summary(verdict: Verdict) -> str:
    found = counts(verdict)

    def some(kind: str) -> str:
        return f"{found[kind] or 'no'} {kind}{'s' if found[kind] > 1 else ''}"

    faults = some(FAULT)
    if found[ACCEPTED]:
        faults += f" {'and' if found[FAULT] else 'but'} {found[ACCEPTED]} {ACCEPTED}"
    return f"{faults}, {some(NOTE)}, {found[UNCHECKED]} {UNCHECKED}"


def as_text(verdict: Verdict) -> str:
    parts = [part for found, entries in verdict
             for part in (_understood(found), *(_told(found, entry) for entry in entries))]
    return "\n\n".join([*parts, _summary(verdict)])


def as_json(verdict: Verdict) -> dict[str, object]:
    return {"panels": [{
        "node": found.node.path,
        "models": found.models,
        "transmitter": link.describe(found),
        "findings": [{
            "name": finding.name, "kind": finding.kind, "accepted": is_accepted,
            "node": finding.node.path, "models": models, "what": finding.what,
            "rule": finding.rule, "effect": finding.effect, "cure": finding.cure,
        } for finding, models, is_accepted in entries],
    } for found, entries in verdict]}
