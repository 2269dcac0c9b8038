# SPDX-License-Identifier: GPL-2.0-only
"""Unloading and unbinding, in the orders and at the moments that the guard has to survive."""

import pytest
from scenario import (CCFL, DARK, HAS_CARD, LED, ON, OTHER_CONSUMER, SETTLE, UNLOAD_PANEL,
                      WITH_MAXIMA, assert_legal, bind, cases, took, unbind)

from checkers.signals import MS
from rig.boot import presets
from rig.boot.board import Board
from rig.boot.machine import (AWAIT_CARD, BRING_UP, LOAD_BOARD, LOAD_DISPLAY, LOAD_PANEL, MAY_FAIL,
                              UNLOAD_DISPLAY, in_background, sleep)
from rig.kernels import stock

VDD = "regulator-vdd"
RELOAD = ["close", UNLOAD_DISPLAY, UNLOAD_PANEL, *BRING_UP[1:]]
REBIND = ["close", unbind(VDD), bind(VDD), UNLOAD_DISPLAY, LOAD_DISPLAY, AWAIT_CARD]
LINKS = "sh ls /sys/class/devlink | grep '^platform:panel--' || true"

# A second transmitter, which probes first, and which no controller attaches.
COMPANION = """
/delete-node/ &{/panel/port};
&panel { ports {
    #address-cells = <1>; #size-cells = <0>;
    port@0 { reg = <0>; dual-lvds-odd-pixels; odd: endpoint { remote-endpoint = <&odd_out>; }; };
    port@1 { reg = <1>; dual-lvds-even-pixels; even: endpoint { remote-endpoint = <&even_out>; }; };
}; };
odd_out: &transmitter_out { remote-endpoint = <&odd>; };
/ { companion { compatible = "lvds-encoder"; power-supply = <&vcc>; ports {
    #address-cells = <1>; #size-cells = <0>;
    port@1 { reg = <1>; even_out: endpoint { remote-endpoint = <&even>; }; };
}; }; };
"""


def refuses_before_the_first_connector_probe(machine):
    """6.1 has called none of our hooks by then, so there the controller goes instead."""
    panel_bridge = (machine.includes / "drivers/gpu/drm/bridge/panel.c").read_text()
    return "\tdrm_panel_bridge_set_orientation(" in panel_bridge


def assert_early_unload_is_safe(play, debug, board, start):
    run = play(board, [*start, MAY_FAIL + UNLOAD_PANEL, HAS_CARD, MAY_FAIL + LOAD_PANEL,
                       AWAIT_CARD, *ON, *RELOAD, *ON])

    assert_legal(run)
    refused, card_is_gone = (bool(run.steps(line)[0].status) for line in (UNLOAD_PANEL, HAS_CARD))
    assert refused != card_is_gone
    assert refused == refuses_before_the_first_connector_probe(debug)


@cases([f"{LED}-lvds-codec"], panel=[CCFL, LED], bridge=["lvds-codec", "sn65dsi84"])
def test_unloading_before_the_first_connector_probe(play, debug, panel, bridge):
    assert_early_unload_is_safe(play, debug, Board(panel, bridge), BRING_UP)


def test_a_companion_does_not_hide_the_controller(play, debug):
    assert_early_unload_is_safe(play, debug, Board(LED, dts=COMPANION), [
        LOAD_BOARD, LOAD_PANEL, SETTLE, unbind("transmitter"), bind("transmitter"), LOAD_DISPLAY,
        AWAIT_CARD])


@cases(["reload-lvds-codec"], again={"reload": RELOAD, "rebind": REBIND},
       bridge=["lvds-codec", "sn65dsi84"])
def test_the_second_life_ends_as_the_first(play, again, bridge):
    run = play(Board(LED, bridge), [*BRING_UP, *ON, LINKS, *again, *ON, LINKS, "close", unbind(VDD),
                                    DARK, LINKS])

    assert_legal(run)
    first, second, left = (step.output for step in run.steps(LINKS))
    assert first == second == ["platform:panel--platform:display"] and left == []


def test_the_backlight_goes_first(play):
    run = play(Board(CCFL), [*BRING_UP, *ON, "off", unbind("backlight"), "close", UNLOAD_DISPLAY,
                             UNLOAD_PANEL, bind("backlight"), *BRING_UP[1:], *ON],
               cmdline="fw_devlink=permissive")
    assert_legal(run)


def test_rmmod_waits_for_a_controller_that_has_found_the_transmitter(play):
    run = play(Board(LED, dts="&display { vboard,probe-ms = <500>; };"), [
        LOAD_BOARD, LOAD_PANEL, in_background(LOAD_DISPLAY), sleep(250), UNLOAD_PANEL, "join",
        HAS_CARD, LOAD_PANEL, AWAIT_CARD, *ON])

    assert_legal(run)
    assert run.steps(HAS_CARD)[0].status


SLOW_PROBES = {"in-turn": ([LOAD_BOARD, unbind("other"), in_background(bind("other"))], ""),
               "asynchronous": ([in_background(LOAD_BOARD)], "driver_async_probe=vboard-consumer")}


@cases(["in-turn"], slow_probe=SLOW_PROBES)
def test_insmod_waits_for_the_panels_users_alone(play, slow_probe):
    start, cmdline = slow_probe
    dts = (OTHER_CONSUMER.replace("&vdd", "&vcc") + "&{/other} { vboard,probe-ms = <5000>; };"
           "&display { vboard,probe-ms = <300>; };")
    run = play(Board(LED, dts=dts), [*start, sleep(1000), in_background(LOAD_DISPLAY), sleep(500),
                                     LOAD_PANEL, HAS_CARD, "join", *ON], cmdline=cmdline)

    assert 300 * MS < took(run, run.steps(LOAD_PANEL)[0]) < 1000 * MS
    assert not run.steps(HAS_CARD)[0].status
    assert_legal(run)


@pytest.fixture
def machine(obtain, kernel):
    if kernel == "debug":
        return obtain(presets.debug)
    return obtain(presets.on_kernel, obtain(stock.fetch, kernel))


@cases([], kernel=["debug", "6.12", "newest"], rounds=[6, 52])
def test_rmmod_races_with_the_controller(machine, folder, kernel, rounds):
    """Our own probe sets off the controller's, which was deferred."""
    script = [LOAD_BOARD]
    for number in range(rounds):
        unload = f"usleep {number * 25_000 // (rounds - 1)}; rmmod panel-auo-lvds"
        script += [LOAD_DISPLAY, f"{MAY_FAIL}{LOAD_PANEL}; {unload}"]
        script += [MAY_FAIL + "on", "close", UNLOAD_DISPLAY, MAY_FAIL + UNLOAD_PANEL]
    run = machine.run(Board(LED), [*script, *BRING_UP[1:], *ON], folder, cpus=2, real_clock=True,
                      timeout=900)

    assert_legal(run, may_be_late=WITH_MAXIMA)
    raced = [step for step in run.recording.steps if "; rmmod" in step.command]
    for unload, modeset in zip(raced, run.steps("on")):
        assert bool(unload.status) != bool(modeset.status), "it is refused, or the display is gone"
