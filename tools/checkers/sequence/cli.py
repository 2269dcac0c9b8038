# SPDX-License-Identifier: GPL-2.0-only
"""The command line of tools/check-sequence."""

import argparse
import os
from collections.abc import Callable, Sequence
from pathlib import Path

from .. import datasheet, program
from ..board import light, panel
from ..board.tree import Tree
from ..datasheet import VDD_FALL, VDD_RISE, Model
from ..signals import LED_EN, PWM, RAILS, SIGNALS, CannotJudge
from ..version import VERSION
from . import plot, report
from .capture import Options
from .check import check
from .judge import Judge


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


def _figure(least: float, most: float, what: str) -> Callable[[str], float]:
    def parse(text: str) -> float:
        scale = {"k": 1e3, "M": 1e6, "G": 1e9}.get(text.removesuffix("Hz")[-1:], 1)
        try:
            value = float(text.removesuffix("Hz")[:-1 if scale > 1 else None]) * scale
            if least <= value <= most:
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"'{text}' is not {what}")
    return parse


def _some_of(signals: Sequence[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        names = text.upper().replace(",", " ").split()
        if not names or not set(names) <= set(signals):
            raise argparse.ArgumentTypeError(f"'{text}' is not among {', '.join(signals)}")
        return names
    return parse


def _plot_file(text: str) -> Path:
    if Path(text).suffix.lower() not in plot.KINDS:
        raise argparse.ArgumentTypeError(f"cannot draw '{text}': end it in .svg, .png or .pdf")
    return Path(text)


def _parser() -> program.Parser:
    parser = program.Parser(
        description="Hold a capture against a panel's power sequence.",
        epilog="Exits 0 if all is legal, 1 if a rule is broken, and 2 if it cannot judge.")
    parser.add_argument("--version", action="version", version=f"check-sequence {VERSION}")
    parser.add_argument("--panel", metavar="MODEL", help=", ".join(datasheet.MODELS))
    parser.add_argument("--board", type=Path, default=[], action="append", metavar="TREE.dtb",
                        help="take the model, and the pin that is tied, from this device tree; "
                        "repeat it for each overlay")
    parser.add_argument("--map", type=_channel_map, default=[], action="append",
                        metavar="VDD=D0,...",
                        help=f"the channels of {', '.join(SIGNALS)}, where not so named; "
                        "in a table, also as 'column 2'")
    parser.add_argument("--json", action="store_true",
                        help="print the verdict as JSON, with each rule's name")
    parser.add_argument("--plot", type=_plot_file, metavar="FILE",
                        help="draw a timing diagram: .svg, .png or .pdf")
    for option, ramp in (("--rise", "VDD's rise"), ("--fall", "VDD's fall"),
                         ("--vled-rise", "VLED's rise")):
        parser.add_argument(option, type=_figure(0, 60_000, "a time in ms, such as 2.5"),
                            metavar="MS",
                            help=f"{ramp} as measured, in place of the slowest legal one")
    parser.add_argument("--invert", type=_some_of(SIGNALS), default=[], action="extend",
                        metavar="SIGNAL,...", help="these are active low")
    parser.add_argument("--enable", type=_some_of(RAILS), default=[], action="extend",
                        metavar="RAIL,...", help="these analog channels are a rail's enable, "
                        "not the rail")
    parser.add_argument("--tied", type=str.upper, choices=(PWM, LED_EN), default="",
                        help="this pin is tied to VDD, and the other is the light")
    parser.add_argument("--ringing", type=_figure(0, 1e8, "a time in ns"), default=Options.ringing,
                        metavar="NS", help="a shorter pulse is ringing (default: %(default)s)")
    parser.add_argument("--rate", type=_figure(1e-3, 1e12, "a rate in Hz, such as 1M"),
                        metavar="HZ", help="the sample rate, if the file does not say")
    parser.add_argument("--time-unit", choices=("s", "ms", "us", "ns"), default="",
                        help="of a table's time column, if the file does not say")
    parser.add_argument("--volt-unit", choices=("V", "mV"),
                        help="of the analog channels whose own heading does not say")
    parser.add_argument("captures", type=Path, nargs="+", metavar="CAPTURE",
                        help="a VCD, a CSV or text export, or a sigrok session; or one a channel")
    return parser


def _insist_on_evidence(judge: Judge) -> None:
    """A breach stands whatever else is unknown. A pass needs more."""
    if not judge.broken and judge.blind_spot:
        raise CannotJudge(f"{judge.blind_spot}, which could hide a breach")
    if not judge.broken and not any(rule.unit in ("ms", "Hz") and rule.times_checked
                                    for rule in judge.rules.values()):
        raise CannotJudge("nothing could be checked: no interval begins and ends in it, or the "
                          "samples are too far apart. Found "
                          f"{', '.join(sorted(judge.seen)) or 'no signal of this model'}; "
                          "capture the panel being switched on or off",
                          *(f"note: {note}" for note in judge.notes))


def _fitted(options: argparse.Namespace) -> tuple[Model, str]:
    """The model, and its pin that is tied to VDD. An option goes before the tree."""
    named = datasheet.model_named(options.panel) if options.panel else None
    if not options.board:
        if not named:
            raise CannotJudge("give --panel MODEL, or --board TREE.dtb")
        return named, options.tied

    tree = Tree.load(options.board[0], options.board[1:])
    panels = panel.find(tree, named)
    for each in panels:
        if each.mistakes:
            raise CannotJudge(f"{each.mistakes[0].node.path}: {each.mistakes[0].what}; "
                              "check-board says more")
    choices = {(model, light.tied_pin(each)) for each in panels for model in each.models}
    if len(choices) != 1:
        raise CannotJudge("the tree does not tell which panel was captured; " + (
            "leave out --board" if named else "give --panel MODEL too"))
    model, tied = choices.pop()
    return model, options.tied or tied


def _job(options: argparse.Namespace) -> program.Outcome:
    mapping = {signal: channel for each in options.map for signal, channel in each.items()}
    ramps = datasheet.Ramps(options.rise, options.fall, options.vled_rise)
    model, tied = _fitted(options)
    for name, ramp, edge in (("rise", ramps.rise, VDD_RISE), ("fall", ramps.fall, VDD_FALL)):
        if ramp is not None and ramp > (slowest := model.slowest_ramp_ms(edge)):
            program.warn(f"check-sequence: note: a {name} of {ramp:g} ms is itself over the "
                         f"datasheet's {slowest:g}, unless it is mostly delay")
    if options.plot and os.path.exists(options.plot) and any(
            os.path.exists(path) and options.plot.samefile(path) for path in options.captures):
        raise CannotJudge("the plot would overwrite the capture")

    judge = check(options.captures, model, Options(
        mapping, ramps, options.invert, options.enable, tied, round(options.ringing),
        options.rate, options.time_unit, {"V": 1, "mV": 1e-3}.get(options.volt_unit)), options.plot)
    _insist_on_evidence(judge)
    return program.Outcome(bool(judge.broken), report.as_lines(judge), report.as_json(judge))


def main(arguments: list[str] | None = None) -> int:
    return program.run("check-sequence", _parser(), arguments, _job)
