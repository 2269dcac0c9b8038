# SPDX-License-Identifier: GPL-2.0-only
"""make demo: a client lights a panel, and the checker judges the pins."""

import io
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from checkers import datasheet
from checkers.sequence import report
from checkers.signals import CannotJudge
from checkers.text import BYTE_ORDER_MARK, as_text, printable

from ..boot import console, described, dsi, generic, presets, product, soc, weston, wiring
from ..boot.board import PLAIN_BRIDGES, STAND_IN_HOST, Board
from ..boot.machine import (AWAIT_CARD, LEVEL, LOAD_BOARD, LOAD_DISPLAY, MAY_FAIL, SYSTEMCTL_REBOOT,
                            Machine, Run, sleep)
from ..host import OUT, ROOT, RigError, say
from ..kernels import kernel

DRIVERS = ("panel-auo-lvds", "panel-lvds")
# A host's name stands for that host in front of an SN65DSI84.
DSI_CHAINS = {**{bridge: (STAND_IN_HOST, bridge)
                 for bridge in (*dsi.BRIDGES, *dsi.ONE_CHANNEL_BRIDGES)},
              **{host: (host, "sn65dsi84") for host in dsi.HOSTS}}
BRIDGES = (*PLAIN_BRIDGES, *DSI_CHAINS, *soc.SOCS)
ONE_CHANNEL_PANEL = ROOT / "dts/panels/b116xw03.dtsi"
I2C_KHZ = ("100", "400")
LIST_MODES = "sh modetest -M $(cat /drm-name) -c"
# modetest keeps its mode until its input ends.
SHOW = "sh (sleep 1.2; {}) | modetest -M $(cat /drm-name) -s LVDS-1:#0"
ON_DIM_OFF = SHOW.format("echo 40 | tee /sys/class/backlight/*/brightness; sleep 0.2")
ON_AGAIN = SHOW.format("true")


class Client(NamedTuple):
    story: str
    script: list[str]


CLIENTS = {
    # Some controllers keep their video when modetest takes its picture away.
    "modetest": Client("on, dim, off, on again, off",
                       [LIST_MODES, ON_DIM_OFF, "off", "close", ON_AGAIN]),
    "console": Client("the console boots, blanks, wakes, hands over to modetest and back, reboots",
                      [LIST_MODES, sleep(500), console.BLANK, console.UNBLANK, ON_DIM_OFF,
                       sleep(500), "reboot"]),
    "weston": Client("weston starts, dims by key, idles off, wakes by key; systemctl reboot",
                     [*weston.PLUG_IN_KEYBOARD, *weston.start(idle_s=2), LEVEL, weston.DIMMER,
                      weston.AWAIT_IDLE, weston.SPACE, weston.SETTLE, LEVEL, SYSTEMCTL_REBOOT]),
}


def script(driver: str, client: str = "modetest") -> list[str]:
    return [LOAD_BOARD, f"sh insmod /{driver}.ko", LOAD_DISPLAY, AWAIT_CARD,
            *CLIENTS[client].script]


def _choice(name: str, choices: tuple[str, ...]) -> str:
    value = os.environ.get(name, "").strip().lower() or choices[0]
    if value not in choices:
        raise RigError(f"{name}={value} is not one of {', '.join(choices)}")
    return value


def read_overlay(path: Path) -> str:
    """A user's file as device tree source: bare properties, or whole &panel { }; blocks."""
    try:
        with as_text(io.BytesIO(path.read_bytes())) as file:
            text = file.read()
    except OSError as error:
        raise RigError(str(error.strerror)) from None
    text = text.removeprefix(BYTE_ORDER_MARK).replace("\xa0", " ").rstrip("\x1a")
    text = re.sub(r"/(dts-v1|plugin)/\s*;", "", text)
    located = f"\n#line 1 {json.dumps(path.name)}\n{text}\n"
    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", text, flags=re.S)
    if not code.strip():
        raise RigError("it holds no property or node")
    if re.search(r"^\s*(&[\w{}/@-]+|/)\s*\{", code, re.M):
        return located
    return f"&panel {{{located}}};"


@contextmanager
def _about(variable: str) -> Iterator[None]:
    try:
        yield
    except (RigError, CannotJudge) as error:
        cause = str(error).replace("--panel MODEL", "PANEL=MODEL")
        raise RigError(f"{variable}={os.environ.get(variable, '')}: {cause}") from None


def _source_in(variable: str) -> str:
    with _about(variable):
        return read_overlay(Path(os.environ[variable])) if os.environ.get(variable) else ""


def _panel(bridge: str) -> tuple[datasheet.Model | None, str]:
    """A built-in model, or else the source that describes one; or neither."""
    value = os.environ.get("PANEL", "").strip()
    if not value and bridge in dsi.ONE_CHANNEL_BRIDGES:
        return None, read_overlay(ONE_CHANNEL_PANEL)
    if "/" in value or ".dts" in value or os.path.isfile(value):
        return None, _source_in("PANEL")
    try:
        return datasheet.model_named(value) if value else None, ""
    except CannotJudge as error:
        raise RigError(f"{error}, or give a file such as those in dts/panels/") from None


def _print_messages(done: Run, driver: str) -> None:
    for step in done.recording.steps:
        for message in step.messages:
            if message.text.startswith(f"{driver} "):
                print(f"kernel: {message.text}")


def _machine(bridge: str, host: str = "") -> Machine:
    if kernel.is_chosen():
        say("A kernel of your choice is built from source. The first time, that takes minutes.")
    if bridge in soc.SOCS:
        return soc.machine(bridge)
    if bridge in PLAIN_BRIDGES:
        return presets.on_kernel(presets.kernel_for())
    return dsi.machine(host or DSI_CHAINS[bridge][0], DSI_CHAINS[bridge][1])


def _board(bridge: str, machine: Machine, model: datasheet.Model | None, description: str,
           i2c_khz: int) -> Board:
    if description:
        with _about("PANEL"):
            model = described.model_in(Board(compatible="none"), description, machine.includes)
            if not model:
                raise RigError(f'it lacks compatible = "{datasheet.DESCRIBED}"')

    default = model.name if model and not model.is_described else Board.panel
    if bridge in soc.SOCS:
        board = soc.board(bridge, machine, model)
    elif bridge in PLAIN_BRIDGES:
        board = Board(default, bridge)
    else:
        board = dsi.board(default, *DSI_CHAINS[bridge], i2c_khz)
    with _about("PANEL"):
        return described.fit(board, description, machine.includes) if description else board


def _product(driver: str, model: datasheet.Model | None,
             description: str) -> product.Product | None:
    if not (path := os.environ.get("DTB")):
        return None
    with _about("DTB"):
        if given := [name for name in ("BRIDGE", "I2C_KHZ") if os.environ.get(name)]:
            raise RigError(f"the tree says what {given[0]}= would; leave that out")
        if description or driver != DRIVERS[0]:
            raise RigError(f"with it, PANEL= takes only a built-in model, and DRIVER= {DRIVERS[0]}")
        return product.load(Path(path), model)


def _print_timings(done: Run) -> bool:
    """Returns whether all are legal."""
    timings = done.timings()
    for timing, why in timings.items():
        print(f"\nThe panel got {timing}: " + (f"ILLEGAL, as {why}" if why else "legal"))
    return not any(timings.values())


def _print_modes(done: Run) -> None:
    modes = [line for line in done.steps(LIST_MODES)[0].output if re.match(r"\s+#\d", line)]
    if not modes:
        raise RigError(f"the panel has no mode that {done.board.bridge} can carry")
    print("modetest lists:", *modes, sep="\n")


def _print_what_weston_did(done: Run) -> None:
    asleep, awake = done.steps(weston.SPACE)[0], done.steps(LEVEL)[1]
    woke = [time for time in done.edges("VIDEO", 1) if asleep.start < time < awake.start]
    if done.steps(weston.AWAIT_IDLE)[0].status or not woke:
        raise RigError(f"weston did not idle off and wake again; see {done.folder}")
    before, after = (" ".join(step.output) for step in done.steps(LEVEL))
    print(f"The brightness was {before} before the key, and {after} after waking.")


def main() -> None:
    client = _choice("CLIENT", tuple(CLIENTS))
    driver = _choice("DRIVER", DRIVERS)
    bridge = _choice("BRIDGE", BRIDGES)
    i2c_khz = int(_choice("I2C_KHZ", I2C_KHZ))
    # Before a kernel is built in vain.
    model, description = _panel(bridge)
    overlay = _source_in("OVERLAY")
    if own := _product(driver, model, description):
        bridge = own.bridge
    if bridge in soc.SOCS and driver != DRIVERS[0]:
        raise RigError(f"BRIDGE={bridge} takes its node from dts/, which is for {DRIVERS[0]}")
    if client == "weston" and kernel.is_chosen():
        raise RigError("CLIENT=weston needs Debian's own kernel; leave out KERNEL= and KSRC=")
    if client == "weston" and bridge == "imx6":
        raise RigError("CLIENT=weston needs a vblank, which the model of BRIDGE=imx6 lacks")
    machine = _machine(bridge, own.host if own else "")
    if own:
        with _about("DTB"):
            board = own.board(machine)
        print("On the virtual board:", *map(printable, own.stand_ins), sep="\n  ")
    else:
        board = _board(bridge, machine, model, description, i2c_khz)
    if driver == "panel-lvds":
        board = generic.panel_lvds(board, tuned=False)
    if overlay:
        with _about("OVERLAY"):
            board = described.fit(board, overlay, machine.includes)
    if own or overlay or description:
        board = wiring.probed(board, machine.includes)
    if bridge in dsi.ONE_CHANNEL_BRIDGES and board.model.channels == 2:
        raise RigError(f"the {bridge.upper()} has one channel, and a {board.model.title} has two")
    if client != "modetest":
        board = console.on(board)
    if client == "weston":
        machine = weston.on(machine)

    print(f"{board.model.title} behind {bridge}, driven by {driver}: {CLIENTS[client].story}\n")
    done = machine.run(board, [MAY_FAIL + line for line in script(driver, client)], OUT / "demo")
    _print_messages(done, driver)
    if done.steps(AWAIT_CARD)[0].status:
        raise RigError("no DRM device appeared: the panel or its transmitter did not probe")

    if client == "weston":
        _print_what_weston_did(done)
    else:
        _print_modes(done)

    # Until the probe, nothing can keep an inverter's output low.
    start = done.steps(f"sh insmod /{driver}.ko")[0].end if board.pwm_inverter else 0
    judge = done.judge(start, diagram=done.folder / "sequence.svg")
    folder = done.folder.relative_to(ROOT)
    print(f"\n{report.full(judge)}\n\nDiagram:  {folder}/sequence.svg\nWaveform: {folder}/run.vcd")
    broken = judge.broken
    if board.has_real_host:
        by_output = done.judge(start, pixels=False)
        broken = [*broken, *by_output.broken]
        print("\nThere the video is the pixels. With any output of the bridge as the video:\n"
              f"{report.summary(by_output)}\nWaveform: {folder}/output.vcd")
    if not done.edges("VIDEO", 1):
        raise RigError(f"{client} set no mode:\n" + "\n".join(done.steps(ON_DIM_OFF)[0].output))
    is_timed_well = _print_timings(done)
    if broken and driver == DRIVERS[0]:
        raise RigError("the sequence was broken")
    if not is_timed_well:
        raise RigError("the timing that reached the panel is illegal; check-board gives a cure")
