# SPDX-License-Identifier: GPL-2.0-only
"""How long tools/check-sequence takes over a long capture, and in how much memory."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .host import CACHE, ROOT, RigError

SECONDS, PERIOD_US, HIGH_US = 600, 50, 15


def _write_capture(path: Path) -> None:
    """The PWM starts, the light follows, and both stay on; laid out as sigrok-cli does."""
    with open(path, "w") as vcd:
        vcd.write('$timescale 1 us $end\n$var wire 1 ! PWM $end\n$var wire 1 " LED_EN $end\n'
                  '$enddefinitions $end\n#0 0! 0"\n')
        for second in range(1, SECONDS + 1):
            vcd.writelines(f"#{rise} 1!\n#{rise + HIGH_US} 0!\n"
                           for rise in range(second * 10**6, (second + 1) * 10**6, PERIOD_US))
            vcd.write('1"\n')


def measure() -> str:
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        capture = Path(scratch, "long.vcd")
        _write_capture(capture)
        start = time.monotonic()
        checker = subprocess.Popen([sys.executable, ROOT / "tools/check-sequence", "--panel",
                                    "b173hw01", capture], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(checker.pid, 0)
        if status:
            raise RigError("the checker did not pass a legal capture")
        return (f"The checker reads {SECONDS} s of {1000 // PERIOD_US} kHz PWM "
                f"({capture.stat().st_size / 1e6:.0f} MB) in {time.monotonic() - start:.0f} s "
                f"of this host's time, and {usage.ru_maxrss * 1024 / 1e6:.0f} MB of memory.")
