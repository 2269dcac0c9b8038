# SPDX-License-Identifier: GPL-2.0-only
"""Draws a timing diagram: logic as a datasheet would, edges evenly spaced; volts to scale."""

import bisect
import math
import subprocess
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from xml.sax.saxutils import escape

from ..signals import HIGH, LOW, MS, PWM, UNKNOWN, CannotJudge, Change
from ..text import printable
from . import report
from .findings import Span
from .judge import Judge
from .trace import Trace

KINDS = ("", ".svg", ".png", ".pdf")
EDGES_SHOWN = 20
STEP, ROW, ANALOG_ROW, GAP, LANE, TOP, CHARACTER = 52, 44, 92, 20, 30, 62, 6.4
TO_SCALE_WIDTH = 1000
INK, LEGAL, BROKEN, FAINT, TRACE = "#1f2937", "#166534", "#b91c1c", "#cbd5e1", "#1d4ed8"

Axis = Callable[[int], float]


def _text(x: float, y: float, words: str, anchor: str = "middle", colour: str = INK,
          size: int = 11) -> str:
    return (f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}" '
            f'font-size="{size}">{escape(printable(words))}</text>')


def _path(points: str, colour: str, width: float = 1) -> str:
    return f'<path d="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def _shown_times(judge: Judge, changes: list[Change], spans: list[Span]) -> list[int]:
    """The first edges, or those around the breach, with both its ends."""
    levels: dict[str, int] = {}
    times = set()
    for change in changes:
        if UNKNOWN not in (levels.get(change.signal, UNKNOWN), change.level):
            times.add(change.time)
        levels[change.signal] = change.level
    ordered = sorted(times)
    if not judge.story.breach:
        return ordered[:EDGES_SHOWN]

    at, rule = judge.story.breach
    first = min(bisect.bisect(ordered, at) - EDGES_SHOWN // 2, len(ordered) - EDGES_SHOWN)
    starts = [span.start for span in spans if span.rule is rule and span.end == at]
    return sorted({at, *starts, *ordered[max(first, 0):][:EDGES_SHOWN]})


def _logic(changes: list[Change], x_of: Axis, window: tuple[int, int], left: int, right: int,
           base: int) -> list[str]:
    """One signal; a running PWM is drawn as a token square wave."""
    before = [change.level for change in changes if change.time < window[0]]
    steps = [(left, before[-1] if before else UNKNOWN),
             *((round(x_of(change.time)), change.level) for change in changes
               if window[0] <= change.time <= window[1])]
    top = base - ROW + GAP
    heights = {LOW: base, HIGH: top, UNKNOWN: (base + top) // 2}
    points = f"M{left} {heights[steps[0][1]]}"
    for (x, level), (until, _) in zip(steps, [*steps[1:], (right, LOW)]):
        points += f"V{heights[level]}"
        if level == HIGH and changes[0].signal == PWM:
            points += "".join(f"H{pulse + 8}V{base}H{pulse + 13}V{top}"
                              for pulse in range(x, until - 13, 13))
        points += f"H{until}"
    return [_path(points, INK, 1.6)]


def _analog(trace: Trace, x_of: Axis, window: tuple[int, int], left: int, right: int,
            base: int) -> list[str]:
    """The least and greatest sample under each pixel, so that no spike is lost."""
    envelope = trace.envelope(*window, right - left)
    low, high = trace.levels.low * trace.scale, trace.levels.high * trace.scale
    bottom = min([0, *(least for _, least, _ in envelope)])
    top = max([1, high, *(most for _, _, most in envelope)])

    def y_of(volts: float) -> float:
        return base - (ANALOG_ROW - GAP) * (volts - bottom) / (top - bottom)

    parts = []
    for volts in {low, high}:
        parts += [_path(f"M{left} {y_of(volts):.1f}H{right}", FAINT),
                  _text(right + 6, y_of(volts) + 4, f"{round(volts, 2) + 0:.2f} V", "start",
                        size=10)]
    points = "L".join(f"{x_of(time):.1f} {y_of(least):.1f}V{y_of(most):.1f}"
                      for time, least, most in envelope)
    if points:
        parts.append(_path(f"M{points}", TRACE, 1.2))
    return parts


def _arrows(spans: Iterable[Span], x_of: Axis, top: int) -> tuple[list[str], int]:
    """Each interval in the first lane that has room, and how many lanes that took."""
    parts = []
    lanes: list[float] = []
    for span in sorted(spans, key=lambda span: span.start):
        start, end = round(x_of(span.start)), round(x_of(span.end))
        label = f"{span.rule.symbol} {(span.end - span.start) / MS:.1f} ms"
        middle, half = (start + end) / 2, len(label) * CHARACTER / 2
        lane = next((index for index, taken in enumerate(lanes)
                     if taken <= min(start, middle - half)), len(lanes))
        lanes[lane:lane + 1] = [max(end, middle + half)]
        y, colour = top + lane * LANE, LEGAL if span.legal else BROKEN
        shape = (f"M{start + 5} {y - 3}l-5 3l5 3m-5 -3H{end}m-5 -3l5 3l-5 3" if end - start > 12
                 else f"M{start} {y - 3}v6m0 -3H{end}m0 -3v6")
        parts += [_path(shape, colour), _text(middle, y - 6, label, colour=colour)]
    return parts, len(lanes)


def _round_times(start: int, end: int) -> list[int]:
    decade = 10 ** int(math.log10(max((end - start) / 12, 1)))
    step: int = next(each * decade for each in (1, 2, 5, 10) if (end - start) / each / decade <= 14)
    return list(range(-(-start // step) * step, end + 1, step))


def _axis(times: list[int], traces: Iterable[Trace],
          left: int) -> tuple[Axis, tuple[int, int], list[int], int]:
    """Where each time lies, the first and last, those that get a label, and the right edge."""
    clocks = [trace.clock for trace in traces]
    if not clocks:
        return (lambda time: left + STEP * (bisect.bisect_left(times, time) + 1),
                (times[0], times[-1]) if times else (1 << 62, 1 << 62), times,
                left + STEP * max(len(times) + 1, 13))

    start = min(clock.time_of(0) for clock in clocks)
    end = max(clock.time_of(clock.count - 1) for clock in clocks)
    if len(times) > 1:
        margin = (times[-1] - times[0]) // 12
        start, end = max(start, times[0] - margin), min(end, times[-1] + margin)
    return (lambda time: left + TO_SCALE_WIDTH * (time - start) / max(end - start, 1),
            (start, end), _round_times(start, end), left + TO_SCALE_WIDTH)


def svg(judge: Judge, probed: Mapping[str, str], traces: Mapping[str, Trace]) -> str:
    names = {signal: signal if channel.upper() == signal else f"{signal} ({channel})"
             for signal, channel in probed.items()}
    analog = {signal: trace for signal, trace in traces.items() if not trace.samples.is_logic}
    changes, spans = judge.story.told()
    times = _shown_times(judge, changes, spans)
    left = 24 + 8 * max(map(len, names.values()), default=0)
    x_of, window, ticks, right = _axis(times, analog.values(), left)
    spans = [span for span in spans if window[0] <= span.start and span.end <= window[1]
             and (analog or {span.start, span.end} <= set(times))]

    rows = []
    base = TOP - GAP
    for signal, name in names.items():
        base += ANALOG_ROW if signal in analog else ROW
        own = [change for change in changes if change.signal == signal]
        rows += [_text(12, base - 7, name, "start", size=13),
                 *(_analog(analog[signal], x_of, window, left, right, base) if signal in analog
                   else _logic(own, x_of, window, left, right, base))]
    arrows, lanes = _arrows(spans, x_of, base + 2 * GAP)
    bottom = base + GAP + LANE * lanes + 8

    parts = [_text(12, 24, report.summary(judge), "start", BROKEN if judge.broken else INK, 15)]
    guides = {*times, *(time for span in spans for time in (span.start, span.end))}
    parts += [_path(f"M{x_of(time):.0f} {TOP - 10}V{bottom}", FAINT) for time in sorted(guides)]
    for time in ticks:
        parts += [_path(f"M{x_of(time):.0f} {bottom}v4", INK),
                  _text(x_of(time), bottom + 16, f"{time / MS:.1f}", size=10)]
    if judge.story.breach:
        at, rule = judge.story.breach
        parts += [_path(f"M{x_of(at):.0f} {TOP - 14}V{bottom}", BROKEN),
                  _text(x_of(at), TOP - 18, rule.name, colour=BROKEN)]

    legend = ["Times are in ms" + ("." if analog else ", and not to scale."),
              *(f"{report.title(rule)}: {rule.allowed}" + (": BROKEN" if rule.times_broken else "")
                for rule in judge.rules.values() if rule.times_broken
                or (rule.times_checked and (rule.symbol or rule.unit == "V")))]
    per_line = (right - 12) // 330
    parts += [_text(12 + 330 * (index % per_line), bottom + 42 + 16 * (index // per_line), line,
                    "start", BROKEN if line.endswith("BROKEN") else INK)
              for index, line in enumerate(legend)]

    width, height = right + (60 if analog else 16), bottom + 58 + 16 * (len(legend) // per_line)
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif">',
        '<rect width="100%" height="100%" fill="white"/>', *parts, *rows, *arrows, "</svg>\n"])


def save(judge: Judge, probed: Mapping[str, str], traces: Mapping[str, Trace], path: Path) -> None:
    """SVG, or PNG or PDF by the file's ending."""
    picture = svg(judge, probed, traces).encode()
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
