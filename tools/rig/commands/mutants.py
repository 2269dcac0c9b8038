# SPDX-License-Identifier: GPL-2.0-only
"""make mutants: remove or shorten each of the driver's waits in turn; a test has to fail."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..boot import presets, suites
from ..host import DRIVER, OUT, ROOT, RigError, environment

# The quickest first; the first failure ends the run.
SUITES = ("pure", "sequence", "transmitter", "handover", "edid")
BOARD_TESTS = ("stuck_bus or (boot_splash and direct and waiting) or regulator_lingers "
               "or idle_worker or (test_vdd and not long) or without_an_enable_pin "
               "or led_backlight")

REMOVED = {
    "sequence": [
        "auo_lvds_sleep_until(ktime_sub_us(good_at, head_start_us));",
        "auo_lvds_sleep_until(auo_lvds_deadline(seq->timeline, AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF));",
        "auo_lvds_sleep_until(ktime_add_us(ktime_get(), min_us));",
        "auo_lvds_backlight_flush(seq->backlight);",
        "auo_lvds_vdd_wait_off_time(seq->vdd, 0);",
        "msleep(AUO_LVDS_WAIT_FOR_RESET_MS);",
    ],
    "vdd": ["auo_lvds_sleep_until(ktime_sub_us(deadline, head_start_us));"],
    "backlight": ["auo_lvds_backlight_flush(bl);",
                  "auo_lvds_stamp(bl->timeline, AUO_LVDS_BACKLIGHT_OFF);"],
    "transmitter": [
        "auo_lvds_sleep_until(ktime_sub_us(tx->video_at, rest_of_lead_us));",
        "auo_lvds_sleep_until(ktime_sub_us(auo_lvds_transmitter_supplies_rested_at(tx), "
        "slack_us));",
        "auo_lvds_sleep_until(auo_lvds_deadline(tx->vdd->timeline, AUO_LVDS_VDD_TO_VIDEO));",
    ],
    "edid": ["auo_lvds_sleep_until(start);"],
    "core": ["auo_lvds_timeline_restart(&auo->timeline);"],
}
REPLACED = {
    "sequence": [("seq->state == AUO_LVDS_STATE_BOOT_ON", "false")],
    "vdd": [("auo_lvds_vdd_rest(vdd, 0);", ""),
            ("atomic_xchg(&vdd->claimed, 0)", "false"),
            ("atomic_xchg(&vdd->seen_up, up) && !up", "false"),
            ("(takeover->restart_off_time)", "(false)")],
    "backlight": [
        ("auo_lvds_deadline(bl->timeline, AUO_LVDS_VIDEO_TO_BACKLIGHT)", "0"),
        ("auo_lvds_deadline(bl->timeline, AUO_LVDS_VLED_TO_PWM)", "(ktime_t)0"),
        ("auo_lvds_pwm_deadline(bl, AUO_LVDS_PWM_TO_BACKLIGHT)", "(ktime_t)0"),
        ("auo_lvds_pwm_deadline(bl, AUO_LVDS_BACKLIGHT_TO_PWM_OFF)", "0"),
        ("auo_lvds_pwm_deadline(bl, AUO_LVDS_PWM_TO_VLED_OFF)", "0"),
        ("bl->backend->pwm_period_ns", "0"),
        ("bl->backend->off_lag_ns", "0"),
        ("ktime_sub_us(on_at, AUO_LVDS_PWM_LEAD_US)", "(ktime_t)0"),
    ],
    "transmitter": [
        ("AUO_LVDS_SWITCH_ALLOWANCE_US + tx->parents_us", "tx->parents_us"),
        ("+ tx->parents_us", ""),
        ("(u64)vdd->rail.ramp_us + limits->ramp_us", "limits->ramp_us"),
        ("max(vdd->rail.ramp_us, limits->ramp_us)", "limits->ramp_us"),
        ("rise_us + limits->min_us", "rise_us"),
        ("tx->probed_at), tx->off_on_us)", "tx->probed_at), 0)"),
        ("tx->vdd->load_switch && tx->off_on_us &&", "false &&"),
    ],
    "backlight-external": [("return AUO_LVDS_PWM_MAX_PERIOD_NS;", "return 0;"),
                           ("return AUO_LVDS_LED_CORE_LAG_NS +", "return")],
    "timeline": [("DOUBT_MS 3000", "DOUBT_MS 2999")],
    "edid": [("ktime_sub_us(*deadline, AUO_LVDS_DDC_SWITCH_OFF_US)",
              "ktime_add_us(*deadline, 50000)")],
    "rail": [("ktime_sub_us(ktime_get(), waited_us)", "(ktime_t)(0 * waited_us)")],
}


class Mutant(NamedTuple):
    file: Path
    start: int
    end: int
    text: str

    def __str__(self) -> str:
        source = self.file.read_text()
        return (f"{self.file.name}:{source.count(chr(10), 0, self.start) + 1}: "
                f"{source[self.start:self.end].strip()} -> {self.text}")


def mutants() -> Iterator[Mutant]:
    changes = [*((part, old, "{ }") for part, olds in REMOVED.items() for old in olds),
               *((part, *change) for part, pairs in REPLACED.items() for change in pairs)]
    for part, old, new in changes:
        file = DRIVER / f"{part}.c"
        places = list(re.finditer(re.escape(old), file.read_text()))
        if not places:
            raise RigError(f"{file.name} no longer holds {old}: bring {Path(__file__).name} along")
        yield from (Mutant(file, *place.span(), new) for place in places)

    # Every least time and every ramp, by 1 ms, or to nothing if it is shorter.
    file = DRIVER / "model.c"
    for place in re.finditer(r"\.(?:min|ramp)_us = (\d+)", file.read_text()):
        yield Mutant(file, *place.span(1), str(max(int(place[1]) - 1000, 0)))


def _failing_test(changed: Path) -> str | None:
    os.environ[presets.MUTANT] = str(changed)
    machine = presets.minimal(kunit=True)
    for suite in SUITES:
        if cases := suites.failures(suites.run(machine, OUT / "mutant/kunit", suite)):
            return f"{suite}: {cases[0]}"

    done = subprocess.run([sys.executable, "-m", "pytest", "-n0", "-x", "-k", BOARD_TESTS],
                          cwd=ROOT, env=environment(), text=True, capture_output=True)
    failed = re.search(r"^FAILED \S+::(\S+)", done.stdout, re.M)
    if done.returncode and not failed:
        raise RigError(f"the tests did not run:\n{done.stdout[-3000:]}")
    return failed[1] if failed else None


def main() -> None:
    survivors = 0
    only = os.environ.get("ONLY", "")
    every = [mutant for mutant in mutants() if only in str(mutant)]
    if not every:
        raise RigError(f"no mutant matches ONLY={only}")
    with tempfile.TemporaryDirectory() as scratch:
        unchanged = Path(scratch, every[0].file.name)
        unchanged.write_text(every[0].file.read_text())
        if test := _failing_test(unchanged):
            raise RigError(f"{test} fails without any change")
        for mutant in every:
            source, changed = mutant.file.read_text(), Path(scratch, mutant.file.name)
            changed.write_text(source[:mutant.start] + mutant.text + source[mutant.end:])
            test = _failing_test(changed)
            if not test:
                survivors += 1
            print(f"{mutant}: {f'caught by {test}' if test else 'SURVIVED'}", flush=True)
    print(f"{len(every) - survivors} of {len(every)} caught")
    if survivors:
        raise RigError("add a test for each that survived")
