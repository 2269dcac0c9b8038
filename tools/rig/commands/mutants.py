# SPDX-License-Identifier: GPL-2.0-only
"""make mutants: spoil each of the driver's waits, and each watcher's rules; a test has to fail."""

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
SUITES = ("pure", "gate", "realtime", "sequence", "handover", "edid", "description")
BOARD_TESTS = ("stuck_bus or (boot_splash and own and waiting) or (test_vdd and not long) "
               "or without_an_enable_pin or led_backlight or pixels_that_start or host_is_let_go "
               "or another_consumer or busy_real_time_task or idle_worker or was_cut")
# Files that only these few of the board's tests speak for.
OWN_BOARD_TESTS = {"model": "modes_and_limits", "rail": "time_that_it_declares",
                   "tap": "test_tap and whole_life and not long",
                   "transmitter": "goes_dark_before"}

REMOVED = {
    "sequence": [
        "auo_lvds_sleep_until(auo_lvds_deadline(seq->timeline, AUO_LVDS_VDD_TO_VIDEO));",
        "auo_lvds_sleep_until(auo_lvds_deadline(seq->timeline, AUO_LVDS_BACKLIGHT_TO_VIDEO_OFF));",
        "auo_lvds_sleep_until(ktime_add_us(ktime_get(), min_us));",
        "auo_lvds_backlight_flush(seq->backlight);",
        "auo_lvds_vdd_wait_off_time(seq->vdd);",
        "msleep(AUO_LVDS_WAIT_FOR_RESET_MS);",
    ],
    "vdd": ["auo_lvds_vdd_sleep_off_time(vdd);",
            "auo_lvds_sleep_until(auo_lvds_vdd_off_time_end(vdd));"],
    "backlight": ["auo_lvds_backlight_flush(bl);",
                  "auo_lvds_stamp(bl->timeline, AUO_LVDS_BACKLIGHT_OFF);"],
    "edid": ["auo_lvds_sleep_until(start);"],
    "core": ["auo_lvds_timeline_restart(&auo->timeline);"],
    "extras/gate": ["auo_lvds_gate_give_back(gate);", "auo_lvds_output_may_run(gate->output);",
                    "auo_lvds_gate_open_early(gate);", "gate->only_watches = true;",
                    "gate->only_watches = false;", "pm_runtime_put_sync(gate->host);"],
    "extras/tap": ["crtc_state->mode_changed = true;", "auo_lvds_output_starts(output);",
                   "auo_lvds_tap_report(tap, auo_lvds_output_stopped);",
                   "auo_lvds_tap_report(tap, auo_lvds_output_lingers);"],
    "rail": ["usleep_range(rail->converter_us, rail->converter_us + 1);"],
    "extras/deferral": [
        "wait_for_completion_timeout(&deferral->commit->hw_done, AUO_LVDS_COMMIT_TIMEOUT);"],
    "extras/hooks": ["auo_lvds_gate_open_early(&extras->gate);",
                     "auo_lvds_sequence_boot_video_stopped(&auo->sequence);",
                     "auo_lvds_gate_hold_host(&extras->gate);",
                     "auo_lvds_realtime_raise(&auo->extras->backlight_thread, max_us);"],
}
REPLACED = {
    "sequence": [("seq->state == AUO_LVDS_STATE_BOOT_ON", "false")],
    "vdd": [("!up && atomic_read(&vdd->rail_is_up)", "false"),
            ("(takeover->restart_off_time)", "(false)")],
    "backlight": [
        ("auo_lvds_deadline(bl->timeline, AUO_LVDS_VIDEO_TO_BACKLIGHT)", "0"),
        ("auo_lvds_deadline(bl->timeline, AUO_LVDS_VLED_TO_PWM)", "(ktime_t)0"),
        ("auo_lvds_pwm_deadline(bl, AUO_LVDS_PWM_TO_BACKLIGHT)", "(ktime_t)0"),
        ("auo_lvds_pwm_deadline(bl, AUO_LVDS_BACKLIGHT_TO_PWM_OFF)", "0"),
        ("auo_lvds_pwm_deadline(bl, AUO_LVDS_PWM_TO_VLED_OFF)", "0"),
        ("interval), bl->backend->pwm_period_ns", "interval), 0"),
        ("bl->backend->off_lag_ns", "0"),
        ("ktime_sub_us(on_at, auo_lvds_backlight_pwm_lead_us(bl))", "(ktime_t)0"),
        ("ktime_sub_us(pwm_at, auo_lvds_middle_us(vled))", "0"),
        ("min(lead_us, auo_lvds_middle_us(delay))", "lead_us"),
        ("max(lead_us, delay->min_us + period_us)", "lead_us + 0 * period_us"),
    ],
    "backlight-external": [("return period_ns;", "return 0;"),
                           ("return AUO_LVDS_LED_CORE_LAG_NS +", "return")],
    "timeline": [("DOUBT_MS 3000", "DOUBT_MS 2999")],
    "edid": [("ktime_sub_us(*deadline, AUO_LVDS_DDC_SWITCH_OFF_US)",
              "ktime_add_us(*deadline, 50000)")],
    "rail": [("ktime_sub_us(ktime_get(), waited_us)", "(ktime_t)(0 * waited_us)")],
    "extras/gate": [("auo_lvds_output_starts(gate->output)", "0"),
                    ("return gate->error;", "return 0;"),
                    ("gpiod_count(&bridge->dev, gate->chip->reset_pin) <= 0", "false")],
    "extras/transmitter": [("found = true;", "found = false;"),
                           ("habits->resets &&", "false &&")],
    "extras/gate-chips": [("0x0d", "0x09"), ("0x04a4", "0x049c"), ("0x049c", "0x04a0"),
                          ("0x823b", "0x823e"), ("0x8713", "0x8714")],
    "extras/hooks": [(" && !auo_lvds_vdd_was_up(&auo->vdd)", "")],
    "extras/realtime": [("rlimit(RLIMIT_RTTIME) <= for_us", "false")],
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

    def failing_test(self) -> str | None:
        source = self.file.read_text()
        with tempfile.TemporaryDirectory() as scratch:
            changed = scratch / self.file.relative_to(DRIVER)
            changed.parent.mkdir(exist_ok=True)
            changed.write_text(source[:self.start] + self.text + source[self.end:])
            os.environ[presets.MUTANT] = scratch
            return _failing_test(OWN_BOARD_TESTS.get(self.file.stem, BOARD_TESTS))


def mutants() -> Iterator[Mutant]:
    changes = [*((part, old, "{ }") for part, olds in REMOVED.items() for old in olds),
               *((part, *change) for part, pairs in REPLACED.items() for change in pairs)]
    for part, old, new in changes:
        file = DRIVER / f"{part}.c"
        places = list(re.finditer(re.escape(old), file.read_text()))
        if not places:
            raise RigError(f"{file.name} no longer holds {old}: bring {Path(__file__).name} along")
        yield from (Mutant(file, *place.span(), new) for place in places)

    # Every least time and every ramp, by 1 ms, or to nothing if it is shorter. Every maximum too.
    file = DRIVER / "model.c"
    for place in re.finditer(r"\.(?:min|ramp)_us = (\d+)", file.read_text()):
        yield Mutant(file, *place.span(1), str(max(int(place[1]) - 1000, 0)))
    for place in re.finditer(r"\.max_us = (\d+)", file.read_text()):
        yield Mutant(file, *place.span(1), str(int(place[1]) + 1000))


def _failing_test(board_tests: str) -> str | None:
    machine = presets.minimal(kunit=True)
    for suite in SUITES:
        if cases := suites.failures(suites.run(machine, OUT / "mutant/kunit", suite)):
            return f"{suite}: {cases[0]}"

    done = subprocess.run([sys.executable, "-m", "pytest", "-n0", "-x", "-k", board_tests],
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
    expressions = {OWN_BOARD_TESTS.get(mutant.file.stem, BOARD_TESTS) for mutant in every}
    if test := _failing_test(" or ".join(f"({each})" for each in sorted(expressions))):
        raise RigError(f"{test} fails without any change")
    for mutant in every:
        test = mutant.failing_test()
        if not test:
            survivors += 1
        print(f"{mutant}: {f'caught by {test}' if test else 'SURVIVED'}", flush=True)
    print(f"{len(every) - survivors} of {len(every)} caught")
    if survivors:
        raise RigError("add a test for each that survived")
