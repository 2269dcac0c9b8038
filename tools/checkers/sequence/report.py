# SPDX-License-Identifier: GPL-2.0-only
"""The verdict as text and as JSON."""

import re
from collections.abc import Sequence

from .findings import Rule
from .judge import Judge


def columns(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def _measured(rule: Rule) -> str:
    if rule.lowest > rule.highest:
        return "-"
    digits = 2 if rule.unit in ("ms", "V") else 1
    low, high = (f"{value:.{digits}f}" for value in (rule.lowest, rule.highest))
    return f"{low} {rule.unit}" if low == high else f"{low} to {high} {rule.unit}"


def _verdict(rule: Rule) -> str:
    if rule.times_broken:
        return "BROKEN"
    if rule.unprobed:
        return f"not checked: {' and '.join(rule.unprobed)} not probed"
    if rule.times_checked:
        return "ok"
    return "not checked: " + ("sampled too coarsely" if rule.too_coarse else "not in the capture")


def title(rule: Rule) -> str:
    return f"{rule.name} ({rule.symbol})" if rule.symbol else rule.name


def table(judge: Judge) -> str:
    return columns([("interval", "measured", "allowed", "verdict"),
                    *((title(rule), _measured(rule), rule.allowed, _verdict(rule))
                      for rule in judge.rules.values())])


def breaches(judge: Judge) -> str:
    def told(rule: Rule, what: str) -> str:
        allowed = f", allowed {rule.allowed}" if rule.unit else ""
        return f"{title(rule)}: {what}{allowed}"

    found = sorted((time, told(rule, what))
                   for rule in judge.broken for time, what in rule.breaches)
    lines = [f"at {time / 1e9:.6f} s: {text}" for time, text in found]
    lines += [f"and {rule.times_broken - len(rule.breaches)} more times: {title(rule)}"
              for rule in judge.broken if rule.times_broken > len(rule.breaches)]
    return "\n".join(lines)


def summary(judge: Judge) -> str:
    checked = sum(bool(rule.times_checked or rule.times_broken) for rule in judge.rules.values())
    verdict = f"{len(judge.broken)} broken" if judge.broken else "all legal"
    return f"{judge.model.title}: {checked} of {len(judge.rules)} rules checked, {verdict}"


def as_lines(judge: Judge) -> list[str]:
    parts = (table(judge).splitlines(), breaches(judge).splitlines(),
             [f"note: {note}" for note in judge.notes])
    return [*(line for part in parts if part for line in (*part, "")), summary(judge)]


def full(judge: Judge) -> str:
    return "\n".join(as_lines(judge))


def _rule_as_json(rule: Rule) -> dict[str, object]:
    verdict, _, why = _verdict(rule).partition(": ")
    measured = {"least": rule.lowest, "most": rule.highest, "unit": rule.unit}
    return {
        "name": re.sub(r"\W+", "-", rule.name.lower()), "title": title(rule),
        "verdict": verdict.lower(), "why_not_checked": why or None, "allowed": rule.allowed,
        "measured": measured if rule.lowest <= rule.highest else None,
        "times_broken": rule.times_broken,
        "breaches": [{"seconds": time / 1e9, "what": what} for time, what in sorted(rule.breaches)],
    }


def as_json(judge: Judge) -> dict[str, object]:
    return {"model": judge.model.name, "rules": list(map(_rule_as_json, judge.rules.values())),
            "notes": judge.notes}
