# SPDX-License-Identifier: GPL-2.0-only
"""Draws a timing diagram as a datasheet would: edges evenly spaced, intervals labelled."""

import bisect
import subprocess
from pathlib import Path
from xml.sax.saxutils import escape

from . import report
from .judge import Judge, Span
from .signals import HIGH, LOW, PWM, SIGNALS, UNKNOWN, CannotJudge, Change

EDGES_SHOWN = 20
STEP, ROW, SWING, LANE, TOP, CHARACTER = 52, 44, 24, 30, 56, 6.4
INK, LEGAL, BROKEN, FAINT = "#1f2937", "#166534", "#b91c1c", "#cbd5e1"


def _text(x: float, y: float, words: str, anchor: str = "middle", colour: str = INK,
          size: int = 11) -> str:
    printable = "".join(letter if letter.isprintable() else "?" for letter in words)
    return (f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}" '
            f'font-size="{size}">{escape(printable)}</text>')


def _path(points: str, colour: str, width: float = 1) -> str:
    return f'<path d="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def _edge_times(judge: Judge) -> list[int]:
    """The first edges, or those around the first breach."""
    levels = dict.fromkeys(SIGNALS, UNKNOWN)
    times = set()
    for change in judge.changes:
        if levels[change.signal] != UNKNOWN:
            times.add(change.time)
        levels[change.signal] = change.level
    ordered = sorted(times)
    breach = min((rule.breaches[0][0] for rule in judge.broken), default=0)
    first = min(bisect.bisect(ordered, breach) - EDGES_SHOWN // 2, len(ordered) - EDGES_SHOWN)
    return ordered[max(first, 0):][:EDGES_SHOWN]


def _trace(changes: list[Change], x_of: dict[int, int], left: int, right: int,
           base: int) -> list[str]:
    """One signal; a running PWM is drawn as a token square wave."""
    first = min(x_of, default=None)
    before = [change.level for change in changes if first is None or change.time < first]
    steps = [(left, before[-1] if before else UNKNOWN),
             *((x_of[change.time], change.level) for change in changes if change.time in x_of)]
    heights = {LOW: base, HIGH: base - SWING, UNKNOWN: base - SWING // 2}
    points = f"M{left} {heights[steps[0][1]]}"
    for (x, level), (until, _) in zip(steps, [*steps[1:], (right, LOW)]):
        points += f"V{heights[level]}"
        if level == HIGH and changes[0].signal == PWM:
            points += "".join(f"H{pulse + 8}V{base}H{pulse + 13}V{base - SWING}"
                              for pulse in range(x, until - 13, 13))
        points += f"H{until}"
    return [_path(points, INK, 1.6)]


def _arrows(spans: list[Span], x_of: dict[int, int], top: int) -> tuple[list[str], int]:
    """Each interval in the first lane that has room, and how many lanes that took."""
    parts = []
    lanes: list[float] = []
    for span in sorted(spans, key=lambda span: span.start):
        start, end = x_of[span.start], x_of[span.end]
        label = f"{span.interval.symbol} {span.length / 1e6:.1f} ms"
        middle, half = (start + end) / 2, len(label) * CHARACTER / 2
        lane = next((index for index, taken in enumerate(lanes)
                     if taken <= min(start, middle - half)), len(lanes))
        lanes[lane:lane + 1] = [max(end, middle + half)]
        y, colour = top + lane * LANE, LEGAL if span.legal else BROKEN
        parts += [_path(f"M{start + 5} {y - 3}l-5 3l5 3m-5 -3H{end}m-5 -3l5 3l-5 3", colour),
                  _text(middle, y - 6, label, colour=colour)]
    return parts, len(lanes)


def svg(judge: Judge) -> str:
    names = {signal: signal if channel.upper() == signal else f"{signal} ({channel})"
             for signal, channel in judge.probed.items()}
    times = _edge_times(judge)
    left = 24 + 8 * max(map(len, names.values()), default=0)
    right = left + STEP * max(len(times) + 1, 12)
    x_of = {time: left + STEP * (index + 1) for index, time in enumerate(times)}
    spans = [span for span in judge.spans if span.start in x_of and span.end in x_of]
    arrows, lanes = _arrows(spans, x_of, TOP + ROW * len(names) + 20)
    bottom = TOP + ROW * len(names) + LANE * lanes + 8

    parts = [_text(12, 24, report.summary(judge), "start", BROKEN if judge.broken else INK, 15)]
    for time, x in x_of.items():
        parts += [_path(f"M{x} {TOP - 10}V{bottom}", FAINT),
                  _text(x, bottom + 14, f"{time / 1e6:.1f}", size=10)]
    for row, (signal, name) in enumerate(names.items()):
        base = TOP + ROW * row + SWING
        own = [change for change in judge.changes if change.signal == signal]
        parts += [_text(12, base - 7, name, "start", size=13),
                  *_trace(own, x_of, left, right, base)]
    legend = ["Times are in ms, and not to scale.",
              *(f"{report.title(rule)}: {rule.allowed}" + ": BROKEN" * bool(rule.times_broken)
                for rule in judge.rules.values() if rule.symbol or rule.times_broken)]
    per_line = (right - 12) // 330
    parts += [_text(12 + 330 * (index % per_line), bottom + 40 + 16 * (index // per_line), line,
                    "start", BROKEN if line.endswith("BROKEN") else INK)
              for index, line in enumerate(legend)]

    width, height = right + 16, bottom + 56 + 16 * (len(legend) // per_line)
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif">',
        '<rect width="100%" height="100%" fill="white"/>', *parts, *arrows, "</svg>\n"])


def save(judge: Judge, path: Path) -> None:
    """SVG, or PNG or PDF by the file's ending."""
    picture = svg(judge).encode()
    kind = path.suffix.lower().lstrip(".")
    try:
        if kind in ("png", "pdf"):
            picture = subprocess.run(["rsvg-convert", f"--format={kind}"], input=picture,
                                     stdout=subprocess.PIPE, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        raise CannotJudge(f"a .{kind} plot needs rsvg-convert (librsvg2-bin); "
                          "an .svg needs nothing") from None
    try:
        path.write_bytes(picture)
    except OSError as error:
        raise CannotJudge(f"cannot write the plot {path}: {error.strerror}") from None
