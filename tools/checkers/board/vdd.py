# SPDX-License-Identifier: GPL-2.0-only
"""The rules for VDD."""

from ..datasheet import DOWN, OFF_TIME, UP, VDD_RISE, Model
from .finding import FAULT, FLASHES, NOTE, UNCHECKED, Finding, Findings, without
from .panel import Panel, remotes
from .supply import Supply, voltage_is_allowed

OWN_SWITCH = ("as power-supply, a regulator-fixed that has a gpio and no other user; or a load "
              "switch as enable-gpios")
# Of VDD's time without video, the read takes 12, and the driver keeps 5 for switching off.
EDID_READ_MS = 17


def _must_switch(model: Model) -> str:
    return f"{model.rule(DOWN)}, and {model.rule(OFF_TIME)}"


def describe(panel: Panel) -> str:
    switch = ", then a load switch on enable-gpios" if panel.load_switch else ""
    return f"{panel.supply('power') or 'no regulator'}{switch}"


def has_a_switch(panel: Panel, model: Model) -> Findings:
    vdd = panel.supply("power")
    if panel.load_switch:
        if "power-supply" not in panel.node:
            yield Finding("vdd-no-supply", NOTE, panel.node,
                          "there is no power-supply", "the binding requires one",
                          "a warning about a dummy regulator", "power-supply = <...>;")
    elif "power-supply" not in panel.node:
        yield Finding("vdd-no-supply", FAULT, panel.node,
                      "there is no power-supply, so VDD is never switched",
                      _must_switch(model), FLASHES, OWN_SWITCH)
    elif vdd and vdd.never_off:
        can_switch = (vdd.switch or not vdd.is_known) and "regulator-always-on" in vdd.node
        cure = without(vdd.node, "regulator-always-on") if can_switch else OWN_SWITCH
        yield Finding("vdd-never-off", FAULT, vdd.node,
                      f"VDD {vdd.never_off}", _must_switch(model), FLASHES, cure)
    elif vdd and not vdd.is_switched:
        yield Finding("vdd-unknown-regulator", UNCHECKED, vdd.source.node,
                      "whether this regulator can switch VDD, and how fast")


def is_not_shared(panel: Panel, model: Model) -> Findings:
    vdd = panel.supply("power")
    if not vdd or vdd.never_off or panel.load_switch:
        return
    # These hold it only while the panel does.
    harmless = {panel.node, panel.backlight, *(
        remote.device for remote in remotes(panel.node)
        if "lvds-encoder" in remote.device.compatibles)}
    seen, holders = {vdd.source.node}, []
    waiting = vdd.source.users()
    while waiting:
        node = waiting.pop()
        if node not in seen | harmless:
            seen.add(node)
            if Supply(node).is_known and "regulator-always-on" not in node:
                waiting += Supply(node).users()
            else:
                holders.append(node.path)
    if holders:
        yield Finding("vdd-shared", FAULT, vdd.node,
                      f"VDD is shared with {', '.join(sorted(holders))}, and has "
                      "no switch of its own", _must_switch(model), FLASHES, OWN_SWITCH)


def edid_supply_starts_in_time(panel: Panel, model: Model) -> Findings:
    """If it would raise VDD, the driver switches VDD on first, and then has to wait for it."""
    vdd, edid = panel.supply("power"), panel.supply("edid")
    window = model.limit(UP).most
    if not vdd or not edid or vdd.never_off or panel.load_switch or not window:
        return
    if not any(each.is_same_rail(vdd) for each in edid.chain()):
        return
    name, delay = edid.source.own_delay_ms
    if edid.source != vdd.source and delay > window - EDID_READ_MS:
        yield Finding("edid-supply-is-vdd", FAULT, edid.source.node,
                      f"it is edid-supply, needs VDD, and takes {delay:g} ms to start",
                      f"without video, VDD must be off again within {window:g} ms",
                      f"no EDID, and {FLASHES}",
                      f"{name} = <0>; or its real rise, or a supply that is not VDD's")


def is_in_range(panel: Panel, model: Model) -> Findings:
    if vdd := panel.supply("power"):
        yield from voltage_is_allowed(vdd, "VDD", model.vdd_volts)


def starts_in_time(panel: Panel, model: Model) -> Findings:
    vdd = panel.supply("power")
    window, rise = model.limit(UP).most, model.slowest_ramp_ms(VDD_RISE)
    if not vdd or vdd.never_off or panel.load_switch or not window:
        return
    name, delay = vdd.delay_ms
    rule = f"video must come within {window:g} ms of VDD"
    if delay > window + rise:
        yield Finding("vdd-long-delay", NOTE, vdd.node,
                      f"VDD declares a delay of {delay:g} ms, which is legal only "
                      "if the rail really starts that late", rule,
                      f"if it is padding, the video is late: {FLASHES}",
                      f"{name} = <{rise * 1000:.0f}>; or the rail's real rise")
    elif delay > rise:
        yield Finding("vdd-long-delay", UNCHECKED, vdd.node,
                      f"whether VDD really takes the {delay:g} ms that it "
                      f"declares; padding comes out of the {window:g} ms to video")
    for each in vdd.up_to_source():
        if "regulator-boot-on" in each.node:
            yield Finding("vdd-boot-on", NOTE, each.node,
                          "VDD is on from boot, which is legal only under a bootloader's video",
                          rule, "without a splash, ghosting at the first picture",
                          f"{without(each.node, 'regulator-boot-on')} Keep it for a splash.")


RULES = (has_a_switch, is_not_shared, edid_supply_starts_in_time, is_in_range, starts_in_time)
