# SPDX-License-Identifier: GPL-2.0-only
"""From files to a verdict: read, take the ringing off, demodulate, judge."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from .. import datasheet
from ..datasheet import Model
from ..signals import HIGH, LOW, PWM, SIGNALS, UNSURE, VDD, VLED, Change
from . import excursions, plot, pwm
from .capture import Capture, Options
from .judge import Judge
from .ringing import without_ringing
from .trace import Trace


def _judge_for(model: Model, capture: Capture, options: Options, seen: set[str]) -> Judge:
    """A rail that was probed itself needs no allowance: its intervals count from 90 and 10 %."""
    rails = {signal: trace for signal, trace in capture.traces.items() if trace.is_rail}
    ramps = options.ramps
    if VDD in rails:
        ramps = replace(ramps, rise=0, fall=0)
    if VLED in rails:
        ramps = replace(ramps, vled_rise=0)

    judge = Judge(model, datasheet.intervals(model, ramps, options.tied), options.tied, seen,
                  capture.doubt_at)
    judge.notes += capture.notes
    for signal, trace in rails.items():
        volts = trace.levels.high * trace.scale
        rises = [time for time, name, level in capture.ramps if (name, level) == (signal, HIGH)]
        judge.add_rail(signal, volts if trace.ever_on else None, excursions.level_doubt(trace),
                       min(rises, default=trace.clock.time_of(0)))
        if trace.ever_on and any(model.volts[signal]):
            for excursion in excursions.find(trace, capture.rail_edges[signal], model):
                judge.add_excursion(signal, excursion)
    return judge


def _changes(capture: Capture, judge: Judge, options: Options,
             rung: Counter[str]) -> Iterator[Change]:
    levels = without_ringing(capture.changes(), options.ringing, rung)
    if PWM in judge.seen:
        limit = datasheet.intervals(judge.model, tied=options.tied).get("light off to PWM off")
        limits, resolution = pwm.limits_of(judge.model), capture.resolution(PWM)
        demodulator = pwm.Demodulator(
            resolution, limits, limit.least if limit else 0,
            judge.add_wave if resolution <= limits.aliasing else lambda wave: None)
        changes = demodulator.follow(levels)
    else:
        # Of a PWM that is too fast for the samples, a high one still shows that it runs.
        changes = (Change(time, signal, UNSURE if (signal, level) == (PWM, LOW) else level)
                   for time, signal, level in levels)
    return (change._replace(ramp=capture.ramps.get(change[:3])) for change in changes)


def _other_causes(judge: Judge, trace: Trace) -> Iterator[str]:
    """What may be wrong with the probing of a rail, rather than with the rail."""
    signal, volts = trace.signal, trace.levels.high * trace.scale
    legal = judge.model.volts[signal]
    broken = {rule.name: rule for rule in judge.broken}
    is_off_level = f"{signal} level" in broken and not legal.holds(volts)
    if is_off_level and any(legal.holds(volts * factor) for factor in (10, 0.1)):
        yield f"{signal} at {volts:.2f} V is out by about ten times; check the probe's factor"
    if is_off_level or (f"{signal} rise" in broken and broken[f"{signal} rise"].highest < 1):
        yield (f"{signal} was judged as the rail itself; if the probe was on its switch's enable, "
               f"give --enable {signal}")


def check(paths: Sequence[Path], model: Model, options: Options = Options(),
          diagram: Path | None = None) -> Judge:
    limits = pwm.limits_of(model)
    if not model.has_leds:
        options = replace(options, tied="")
    wired = {signal for pair in datasheet.needs(model, options.tied) for signal in pair}

    with ExitStack() as files:
        capture = Capture(paths, options, [signal for signal in SIGNALS if signal in wired],
                          model.volts, files)
        seen = set(capture.probed)
        resolution = capture.resolution(PWM) if PWM in seen else 0
        if (resolution > limits.shortest_pulse
                and not pwm.is_resolved(capture.changes(), resolution, limits)):
            seen.remove(PWM)

        judge = _judge_for(model, capture, options, seen)
        for rule in judge.rules.values():
            rule.unprobed = [signal for signal in SIGNALS
                             if signal in rule.signals - capture.probed.keys()]
            rule.too_coarse = bool(rule.signals - seen) or (
                rule.signals == {PWM} and resolution > limits.aliasing)
        if capture.probed:
            rung: Counter[str] = Counter()
            judge.follow(_changes(capture, judge, options, rung), capture.probed)
            judge.notes += [f"{signal} rings: {count} changes within {options.ringing} ns of the "
                            "last were not taken as edges; see --ringing"
                            for signal, count in rung.items() if count]

        judge.notes += filter(None, [judge.blind_spot, capture.hint])
        judge.notes += [note for trace in capture.traces.values() if trace.is_rail
                        for note in _other_causes(judge, trace)]
        if (PWM in seen and resolution > limits.aliasing
                and any(PWM in rule.signals for rule in judge.broken)):
            judge.notes.append("at this sample rate an alias of a faster PWM would look the same; "
                               "sample at 1 MHz to be sure")
        if diagram:
            plot.save(judge, capture.probed, capture.traces, diagram)
    return judge
