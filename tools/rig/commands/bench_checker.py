# SPDX-License-Identifier: GPL-2.0-only
"""How long the checkers take over a long capture or a large tree, and in how much memory."""

import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from ..host import CACHE, ROOT, Argument, run

SECONDS, PERIOD_US, HIGH_US = 600, 50, 15
ROWS = (1_000_000, 10_000_000)
NODES = (3000, 30_000)


def _write_capture(path: Path) -> None:
    """The PWM starts, the light follows, and both stay on; laid out as sigrok-cli does."""
    with open(path, "w") as vcd:
        vcd.write('$timescale 1 us $end\n$var wire 1 ! PWM $end\n$var wire 1 " LED_EN $end\n'
                  '$enddefinitions $end\n#0 0! 0"\n')
        for second in range(1, SECONDS + 1):
            vcd.writelines(f"#{rise} 1!\n#{rise + HIGH_US} 0!\n"
                           for rise in range(second * 10**6, (second + 1) * 10**6, PERIOD_US))
            vcd.write('1"\n')


def _write_table(path: Path, rows: int) -> None:
    """One second of an oscilloscope's four noisy channels: VDD, video, 1 kHz PWM and the light."""
    rng = random.Random(1)
    noise = [rng.uniform(-0.03, 0.03) for _ in range(1009)]
    lows, highs = ([f"{level + each:.4E}" for each in noise] for level in (0, 3.3))
    with open(path, "w") as table:
        table.write("Time(s),VDD(V),VIDEO(V),PWM(V),LED_EN(V)\n")
        for row in range(rows):
            ms, pick = 1000 * row / rows, row % 1000
            vdd = 3.3 * min(max((ms - 10) / 4, 0), 1, max((924 - ms) / 4, 0)) + noise[pick]
            video = highs if 35 < ms < 900 else lows
            pwm = highs if 200 < ms < 680 and ms % 1 < 0.3 else lows
            light = highs if 250 < ms < 660 else lows
            table.write(f"{ms / 1000:.7f},{vdd:.4E},{video[pick + 1]},{pwm[pick + 2]},"
                        f"{light[pick + 3]}\n")


def _write_tree(path: Path, count: int) -> None:
    """Regulators that all hang on the panel's VDD, and as many empty cells in a list of GPIOs."""
    def regulator(number: int) -> str:
        return f'r{number} {{ compatible = "regulator-fixed"; vin-supply = <1>; }};'

    groups = "".join(f"group{start} {{ {''.join(map(regulator, range(start, start + 100)))} }};"
                     for start in range(0, count, 100))
    run("dtc", "-q", "-o", path, stdin=f"""/dts-v1/; / {{ {groups}
        io: io {{ #gpio-cells = <2>; cs-gpios = <{'0 ' * count}>; }};
        vdd {{ phandle = <1>; compatible = "regulator-fixed"; gpio = <&io 0 0>;
            enable-active-high; }};
        encoder {{ compatible = "lvds-encoder";
            port@1 {{ reg = <1>; out: endpoint {{ remote-endpoint = <&in>; }}; }}; }};
        panel {{ compatible = "auo,b170pw03"; power-supply = <1>;
            port {{ in: endpoint {{ remote-endpoint = <&out>; }}; }}; }}; }};""")


def usage(*command: Argument) -> tuple[float, float]:
    """Seconds of CPU, and the peak memory in MB. A child of our own would inherit our peak."""
    user, system, kib = run("time", "--format=\n%U %S %M", *command).split()[-3:]
    return float(user) + float(system), int(kib) * 1024 / 1e6


def _time(program: str, what: str, write: Callable[[Path], None], *options: str) -> str:
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        file = Path(scratch, "input.dtb" if program == "check-board" else "capture")
        write(file)
        seconds, memory = usage(sys.executable, ROOT / "tools" / program, *options, file)
        return (f"{program} reads {what} ({file.stat().st_size / 1e6:.1f} MB) in "
                f"{seconds:.1f} s of this host's CPU, and {memory:.0f} MB of memory.")


def measure_trees() -> Iterator[str]:
    for count in NODES:
        yield _time("check-board", f"{count:,} regulators", partial(_write_tree, count=count))


def measure() -> Iterator[str]:
    model = "--panel=b173hw01"
    yield _time("check-sequence", f"{SECONDS} s of {1000 // PERIOD_US} kHz PWM as a VCD",
                _write_capture, model)
    for rows in ROWS:
        yield _time("check-sequence", f"{rows:,} rows of four analog channels",
                    partial(_write_table, rows=rows), model)
    yield from measure_trees()
