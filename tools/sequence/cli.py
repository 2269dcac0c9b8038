# SPDX-License-Identifier: GPL-2.0-only
"""The command line of tools/check-sequence."""

import argparse
import sys
from pathlib import Path

from . import datasheet, plot, report
from .judge import Judge, check
from .signals import SIGNALS, CannotJudge


def _channel_map(text: str) -> dict[str, str]:
    mapping: dict[str, str] = {}
    for pair in filter(str.strip, text.split(",")):
        signal, _, channel = (part.strip() for part in pair.partition("="))
        if signal.upper() not in SIGNALS or not channel:
            raise argparse.ArgumentTypeError(
                f"'{pair}' is not SIGNAL=CHANNEL with one of {', '.join(SIGNALS)}")
        if mapping.setdefault(signal.upper(), channel) != channel:
            raise argparse.ArgumentTypeError(f"{signal.upper()} is given twice")
    return mapping


def _ramp(text: str) -> float:
    try:
        if 0 <= float(text) <= 60_000:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a time in ms, such as 2.5")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="check-sequence", description="Hold a capture against a panel's power sequence.",
        epilog="Exits 0 if all is legal, 1 if a rule is broken, and 2 if it cannot judge.")
    parser.add_argument("--panel", required=True, metavar="MODEL",
                        help=", ".join(datasheet.LIMITS))
    parser.add_argument("--map", type=_channel_map, default=[], action="append",
                        metavar="VDD=D0,...",
                        help=f"the channels of {', '.join(SIGNALS)}, where not so named")
    parser.add_argument("--plot", type=Path, metavar="FILE",
                        help="draw a timing diagram: .svg, .png or .pdf")
    for option, ramp in (("--rise", "VDD's rise"), ("--fall", "VDD's fall"),
                         ("--vled-rise", "VLED's rise")):
        parser.add_argument(option, type=_ramp, metavar="MS",
                            help=f"{ramp} as measured, in place of the slowest legal one")
    parser.add_argument("capture", type=Path, metavar="CAPTURE.vcd")
    return parser


def _insist_on_evidence(judge: Judge) -> None:
    """Levels that never move show nothing of a sequence."""
    if not judge.broken and not any(rule.unit and rule.times_checked
                                    for rule in judge.rules.values()):
        raise CannotJudge("nothing could be checked: no interval begins and ends in it. "
                          f"Found {', '.join(judge.probed) or 'no signal of this model'}; "
                          "capture the panel being switched on or off")


def main(arguments: list[str]) -> int:
    options = _parser().parse_args(arguments)
    mapping = {signal: channel for each in options.map for signal, channel in each.items()}
    ramps = datasheet.Ramps(options.rise, options.fall, options.vled_rise)
    for name, ramp in (("rise", ramps.rise), ("fall", ramps.fall)):
        if ramp is not None and ramp > datasheet.SLOWEST_RAMP_MS:
            print(f"check-sequence: note: a {name} of {ramp:g} ms is itself over the datasheet's "
                  f"{datasheet.SLOWEST_RAMP_MS:g}, unless it is mostly delay", file=sys.stderr)
    try:
        judge = check(options.capture, options.panel, mapping, ramps)
        _insist_on_evidence(judge)
        print(report.full(judge))
        if options.plot:
            if options.plot.exists() and options.plot.samefile(options.capture):
                raise CannotJudge("the plot would overwrite the capture")
            plot.save(judge, options.plot)
    except CannotJudge as error:
        print(f"check-sequence: {options.capture}: {error}", file=sys.stderr)
        return 2
    return 1 if judge.broken else 0
