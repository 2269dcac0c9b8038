# SPDX-License-Identifier: GPL-2.0-only
"""Boots a board under QEMU, and insists that the guest came through unharmed."""

import os
import re
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from checkers.datasheet import Ramps
from checkers.sequence.capture import Options
from checkers.sequence.check import check
from checkers.sequence.judge import Judge

from ..host import RigError, environment
from ..kernels.modules import load_order
from ..kernels.trees import compile_dts
from . import arrival, guest, waveform
from .board import Board
from .recording import Recording, Step

LOAD_BOARD = "sh . /load-board"
LOAD_PANEL = "sh insmod /panel-auo-lvds.ko"
LOAD_DISPLAY = "sh . /load-display"
UNLOAD_DISPLAY = "sh . /unload-display"
# Deferred probes run in the background, and make the card a moment before its connector.
AWAIT_CARD = ("sh for i in $(seq 300); do [ -e /dev/dri/card0 ] && exec usleep 10000; "
              "usleep 10000; done; false")
BRING_UP = [LOAD_BOARD, LOAD_PANEL, LOAD_DISPLAY, AWAIT_CARD]
# systemd ends the script's player with all the other services.
SYSTEMCTL_REBOOT = "sh systemctl reboot && sleep 60"
LEVEL = "sh cat /sys/class/backlight/*/brightness"
# How a client wakes the panel, and how it blanks it.
CLIENTS = {"blocking": ("dpms 1", "dpms 0"), "non-blocking": ("commit 1", "commit 0")}

# The kernel's own drivers for the board's parts, where they are not built in.
SUPPLIERS = ("fixed", "pwm_bl", "gpio_backlight", "lvds-codec", "ti-sn65dsi83")

# kmemleak reports an object once it is 5 s old and has not changed between two scans.
SCAN_FOR_LEAKS = ["sleep 5100000", *["write /sys/kernel/debug/kmemleak scan"] * 2,
                  "sh ! grep . /sys/kernel/debug/kmemleak"]
TROUBLE = re.compile(r"WARNING:|BUG:|Oops|Internal error|Kernel panic|UBSAN:|Call trace:|INFO: "
                     r"|kmemleak: (?!Kernel memory leak detector init|Automatic)")
KMEMLEAK_IS_OFF = "kmemleak: Kernel memory leak detector disabled"
MAY_FAIL = "?"  # before a command whose failure is the test's business


def brightness(level: int) -> str:
    return f"write /sys/class/backlight/*/brightness {level}"


def sleep(milliseconds: float) -> str:
    return f"sleep {round(milliseconds * 1000)}"


def in_background(*commands: str, repeat: bool = False) -> str:
    """Another process plays these, once or until the script's "join". Any of them may fail."""
    return f"{'repeat' if repeat else 'start'} {','.join(commands)}"


@dataclass
class Run:
    board: Board
    folder: Path
    recording: Recording
    console: str
    end: int  # when the machine reset

    def steps(self, command: str) -> list[Step]:
        command = command.removeprefix(MAY_FAIL)
        return [step for step in self.recording.steps if step.command == command]

    def statuses(self, command: str) -> list[int]:
        """Of each time that a process in the background ran a command that begins so."""
        return [int(status) for _, _, (status, *words) in self.recording.of_kind("did")
                if " ".join(words).startswith(command)]

    def edges(self, signal: str, level: int, pixels: bool = True) -> list[int]:
        pins = waveform.steady_pins(self.board, self.recording, pixels)
        return [time for time, name, new in pins if time and (name, new) == (signal, level)]

    def timings(self) -> dict[str, str]:
        """Each that reached the panel, and why it is illegal, if it is."""
        return arrival.judged(self.board, self.recording)

    def judge(self, start: int = 0, end: int = 0, ramps: Ramps = Ramps(),
              diagram: Path | None = None, pixels: bool = True) -> Judge:
        """Save the run as a VCD, and let the checker read that.

        Behind a real DSI host the transmitter sends for a while without pixels, so a run has to
        be legal both with the pixels as its video, and with that output.
        """
        vcd = self.folder / ("run.vcd" if pixels else "output.vcd")
        waveform.write_vcd(self.board, self.recording, vcd, start, end or self.end, pixels)
        return check([vcd], self.board.model, Options(ramps=ramps, tied=self.board.tied), diagram)


@dataclass(frozen=True)
class Machine:
    image: Path
    includes: Path  # a kernel tree, for dt-bindings
    modules: Mapping[str, Path]  # one in the root goes in only if the script names it
    has_kmemleak: bool = False
    cmdline: str = ""
    system: Path | None = None  # an archive of a whole root, under the guest's own files

    def with_modules(self, more: Mapping[str, Path]) -> "Machine":
        return replace(self, modules={**self.modules, **more})

    def run(self, board: Board, script: Sequence[str], folder: Path, cpus: int = 1,
            cmdline: str = "", timeout: float = 240, scan: bool = False,
            real_clock: bool = False) -> Run:
        """Play a script, and then power off unless it ends by doing so or rebooting.

        A scan for leaks, before the power-off, costs as much as two boots. So it is asked for.
        Only on the real clock do two CPUs run at the same time, rather than in turns.
        """
        ends_itself = script[-1].removeprefix(MAY_FAIL) in ("poweroff", "reboot", SYSTEMCTL_REBOOT)
        asked = scan or bool(os.environ.get("SCAN_EVERY_BOOT"))
        scans = asked and self.has_kmemleak and not ends_itself
        if scans:
            script = [*script, *SCAN_FOR_LEAKS]
        else:
            cmdline += " kmemleak=off"
        if not ends_itself:
            script = [*script, "poweroff"]
        text = "".join(line.removeprefix(MAY_FAIL) + "\n" for line in script)
        scripts = {"script": text, **self._loaders(board, text)}

        folder.mkdir(parents=True, exist_ok=True)
        dts = board.source()
        if cpus == 1:
            dts += "/delete-node/ &second_cpu;\n"
        compile_dts(dts, self.includes, folder / "board.dtb")
        needed = {name: path for name, path in self.modules.items()
                  if "/" in name or any(f"/{name}" in each for each in scripts.values())}
        (folder / "initramfs").write_bytes(guest.initramfs(scripts, needed, self.system))
        cmdline = f"drm_kms_helper.{_console_parameter(board)} {self.cmdline} {cmdline}"
        console = self._boot(folder, cpus, cmdline, timeout, real_clock)
        (folder / "initramfs").unlink()
        if not scans:
            # In a run that scans, this line means that kmemleak gave up.
            console = console.replace(KMEMLEAK_IS_OFF, "")

        recording = Recording(folder / "recording", board.cpu_speed)
        resets = recording.of_kind("reset")
        if TROUBLE.search(console):
            raise RigError(f"the guest's kernel complained:\n{_from_trouble(console)}")
        for line, step in zip(script[:-1], recording.steps):
            if step.status and not line.startswith(MAY_FAIL):
                raise RigError("\n".join([f"in the guest, '{line}' failed with {step.status}",
                                          *step.output, console[-4000:]]))
        if len(recording.steps) != len(script) or not resets:
            raise RigError(f"the guest ended early, at {recording.steps[-1:]}:\n{console[-4000:]}")
        return Run(board, folder, recording, console, resets[0].time)

    def _loaders(self, board: Board, script: str) -> dict[str, str]:
        """The board comes with all that the script's own insmod lines depend on."""
        parameters = {"vboard.ko": board.module_parameters(),
                      "drm_kms_helper.ko": _console_parameter(board)}

        def lines(files: Iterable[str]) -> str:
            return "set -e\n" + "".join(
                f"[ -d /sys/module/{file[:-3].replace('-', '_')} ] || "
                f"insmod /{file} {parameters.get(file, '')}\n" for file in files)

        named = re.findall(r"insmod /([\w-]+)\.ko", script)
        first = load_order(["vboard", *SUPPLIERS, *named], self.modules)
        return {"load-board": lines(file for file in first if file[:-3] not in named),
                "load-display": lines(load_order(board.controller.modules, self.modules)),
                "unload-display": f"rmmod {' '.join(board.controller.unloaded)}\n",
                "drm-name": board.controller.drm_name}

    def _boot(self, folder: Path, cpus: int, cmdline: str, timeout: float, real_clock: bool) -> str:
        # On the virtual clock one instruction is 1 ns, and idle time is skipped.
        clock = ["-accel", "tcg,thread=multi"] if real_clock else ["-icount", "shift=0,sleep=off"]
        command = [
            "qemu-system-aarch64", "-M", "virt,gic-version=2", "-cpu", "cortex-a53", "-m", "256",
            "-smp", str(cpus), "-nodefaults", "-display", "none", "-no-reboot",
            *clock, "-rtc", "clock=vm",
            "-serial", "file:console", "-chardev", "file,id=recorder,path=recording",
            "-semihosting-config", "enable=on,userspace=on,target=native,chardev=recorder",
            "-kernel", str(self.image), "-dtb", "board.dtb", "-initrd", "initramfs",
            "-append", "console=ttyAMA0 loglevel=5 panic=-1 oops=panic no_console_suspend "
                       f"suspend.pm_test_delay=0 {cmdline}"]
        try:
            done = subprocess.run(command, cwd=folder, env=environment(), timeout=timeout,
                                  stdin=subprocess.DEVNULL, capture_output=True, text=True)
        except subprocess.TimeoutExpired:
            raise RigError(f"the guest hung for {timeout:g} s; see {folder}") from None
        if done.returncode:
            raise RigError(f"QEMU failed: {done.stderr}")
        return (folder / "console").read_text(errors="replace")


def _console_parameter(board: Board) -> str:
    return f"fbdev_emulation={board.console:d}"


def _from_trouble(console: str) -> str:
    found = TROUBLE.search(console)
    return console[max(found.start() - 500, 0):][:8000] if found else ""
