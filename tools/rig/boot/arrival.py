# SPDX-License-Identifier: GPL-2.0-only
"""The timing that reached the panel, from what the hosts and the bridges were set to."""

from collections.abc import Iterator
from typing import NamedTuple

from checkers.board import modes
from checkers.board.transmitters import TRANSMITTERS

from .board import Board
from .recording import Event, Recording


class Arrival(NamedTuple):
    khz: int
    totals: tuple[int, int] | None  # only the stand-in controller tells its own
    lane_kbps: int


def _arrivals(board: Board, recording: Recording) -> Iterator[Arrival]:
    """One for each time that the pixels ran. A real host records its rate as they start."""
    runs: list[dict[str, Event]] = [{}]
    for event in recording.events:
        if event.kind in ("scanout", "lane", "divider"):
            if event.kind in runs[-1]:
                runs.append({})
            runs[-1][event.kind] = event

    for run in runs:
        scanout = list(map(int, run["scanout"].values[:3])) if "scanout" in run else []
        lane_kbps = int(run["lane"].values[0]) if "lane" in run else 0
        if lane_kbps and "divider" in run:
            divider, channels = map(int, run["divider"].values)
            khz = lane_kbps * channels // (2 * divider)
        elif scanout:
            khz = scanout[0]
        else:
            continue
        # The controller sets how long a line lasts, and the bridge how many clocks that is.
        if scanout and abs(khz - scanout[0]) > 1:
            step = board.model.channels
            scanout[1] = step * round(scanout[1] * khz / scanout[0] / step)
        yield Arrival(khz, (scanout[1], scanout[2]) if scanout else None, lane_kbps)


def judged(board: Board, recording: Recording) -> dict[str, str]:
    """Each timing in words, and why it is illegal, if it is."""
    model, usual = board.model, board.model.modes[0]
    most_kbps = min((1000 * row.dsi.lane_mbps for row in TRANSMITTERS if row.dsi
                     and row.compatibles[0].endswith(f",{board.bridge}")), default=0)
    found = {}
    for khz, totals, lane_kbps in _arrivals(board, recording):
        told, why = f"{khz / 1000:.1f} MHz", ""
        if totals:
            told += ", {} by {}".format(*totals)
            why = modes.why_illegal(usual._replace(
                hz=1000 * khz, hfront=usual.hfront + totals[0] - usual.htotal,
                vfront=usual.vfront + totals[1] - usual.vtotal), model)
        elif not model.khz.holds(khz):
            why = f"the clock must be {model.khz.told('kHz')}"
        if not why and 0 < most_kbps < lane_kbps:
            why = f"a lane has {lane_kbps // 1000} Mbit/s, over the bridge's {most_kbps // 1000}"
        found[told] = why
    return found
