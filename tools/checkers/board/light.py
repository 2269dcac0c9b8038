# SPDX-License-Identifier: GPL-2.0-only
"""The rules for the light."""

import math
from typing import NamedTuple

from ..datasheet import Model
from ..signals import LED_EN, MS, PWM
from .finding import FAULT, NOTE, PROBE_FAILS, UNCHECKED, Finding, Findings, without
from .hosts import MSLEEP_LATE_MS
from .panel import LED_PINS, LED_PROPERTIES, Panel
from .supply import Supply, voltage_is_allowed
from .tree import Node

# The PWM drivers that were read, and whether each refuses to suspend while it is enabled.
BLOCKS_SUSPEND = {"fsl,imx7ulp-pwm": True, "st,stm32-pwm": True, "st,stm32mp25-pwm": True,
                  "st,stm32-pwm-lp": True, "loongson,ls7a-pwm": True, "fsl,imx27-pwm": False,
                  "ti,am3352-ecap": False, "brcm,bcm2835-pwm": False}
PWM_INVERTED = 1
FLICKER = "flicker, or LEDs that stay dark"
ONE_PIN = "PWM and LED_EN have an order of their own, which a pin tied to VDD gives up"


class Pwm(NamedTuple):
    provider: Node
    period: int | None
    inverted: bool


def pwm_of(node: Node | None) -> Pwm | None:
    for provider, cells in node.specifiers("pwms", "#pwm-cells")[:1] if node else ():
        return Pwm(provider, cells[1] if len(cells) > 1 else None,
                   len(cells) > 2 and bool(cells[2] & PWM_INVERTED))
    return None


def pwm_backlight(panel: Panel) -> Node | None:
    node = panel.backlight
    return node if node and "pwm-backlight" in node.compatibles else None


def tied_pin(panel: Panel) -> str:
    """The LED pin that nothing drives, and that so follows VDD."""
    if external := panel.backlight:
        if "gpio-backlight" in external.compatibles:
            return PWM
        return LED_EN if pwm_backlight(panel) and not external.gpio_property("enable") else ""
    absent = [pin for name, pin in zip(LED_PINS, (PWM, LED_EN)) if name not in panel.node]
    return absent[0] if len(absent) == 1 else ""


def describe(panel: Panel) -> str:
    pins = [pin for name, pin in zip(LED_PINS, ("PWM", "LED_EN")) if name in panel.node]
    pwm = pwm_of(panel.backlight or panel.node)
    vled = panel.supply("backlight")
    return "".join([
        f"{panel.backlight.string('compatible')} at {panel.backlight.path}" if panel.backlight
        else f"the driver's own {' and '.join(pins)}" if pins else "not controlled",
        f", at {1e9 / pwm.period:.0f} Hz" if pwm and pwm.period else "",
        f"; VLED from {vled}" if vled else ""])


def is_wired_one_way(panel: Panel, model: Model) -> Findings:
    node = panel.node
    pins = [name for name in LED_PINS if name in node]
    if not model.has_leds and (led := [name for name in LED_PROPERTIES if name in node]):
        yield Finding("light-led-pins-on-ccfl", FAULT, node,
                      f"{', '.join(led)}: for LED models, and this one has "
                      + ("no pwm-hz" if model.is_described else "no limits for a PWM"),
                      "an inverter, or another backlight, is a device of its own", PROBE_FAILS,
                      f"{without(node, *led)} In their place, backlight = <...>;"
                      + (" or keep them, with pwm-hz in datasheet" if model.is_described else ""))
    elif pins and "backlight" in node:
        yield Finding("light-two-drivers", FAULT, node,
                      f"it has both backlight and {pins[0]}", "one driver keeps the "
                      "light's order", PROBE_FAILS, without(node, "backlight"))
    elif not pins and "backlight" not in node:
        refused = "backlight-supply" in node
        yield Finding("light-not-switched", FAULT if refused else NOTE, node,
                      "nothing in the node switches the light",
                      f"{model.rule('video to light')}, and {model.rule('light off to video off')}",
                      PROBE_FAILS if refused else "a white flash at each on and off",
                      "pwms and backlight-enable-gpios" if model.has_leds
                      else "backlight = <...>;")


def has_both_pins(panel: Panel, model: Model) -> Findings:
    node, external, vled = panel.node, panel.backlight, panel.supply("backlight")
    if not model.has_leds:
        return
    if "pwms" in node and "backlight-enable-gpios" not in node:
        if panel.load_switch:
            yield Finding("light-enable-follows-vdd", NOTE, node,
                          "enable-gpios follows VDD; if it is LED_EN, it is high before the video",
                          ONE_PIN, "a light that only the PWM holds dark",
                          "that line as backlight-enable-gpios")
        else:
            what = "the light is the PWM alone, so LED_EN must be tied to VDD"
            if not vled or vled.never_off:
                what += "; that wants a switched VLED"
            yield Finding("light-one-pin", NOTE, node,
                          what, ONE_PIN, "on some units, a glow before the picture",
                          "backlight-enable-gpios = <...>; if the board has that line")
    elif "backlight-enable-gpios" in node and "pwms" not in node:
        yield Finding("light-one-pin", NOTE, node,
                      "the light is LED_EN alone, so the PWM pin must be tied to VDD",
                      ONE_PIN, "full brightness or none", "pwms = <...>; if the board has one")
    elif external and tied_pin(panel):
        yield Finding("light-one-pin", NOTE, external,
                      "the light has one pin, so the other must be tied to VDD",
                      ONE_PIN, "on some units, a glow before the picture",
                      "pwms and backlight-enable-gpios in the panel, if the board has both lines")


def vled_is_in_range(panel: Panel, model: Model) -> Findings:
    if (vled := panel.supply("backlight")) and model.has_leds:
        yield from voltage_is_allowed(vled, "VLED", model.vled_volts)


def pwm_suits_the_leds(panel: Panel, model: Model) -> Findings:
    node = pwm_backlight(panel) or panel.node
    if not (pwm := pwm_of(node)) or not model.has_leds:
        return
    own = node is panel.node
    shortest, longest = model.pwm_periods
    if pwm.period is not None and not (0 < pwm.period <= longest
                                       and model.pwm_hz.holds(1e9 / pwm.period)):
        rule = f"the PWM must run at {model.pwm_hz.told('Hz')}"
        if longest < 1e9 // model.pwm_hz.least:
            rule += f", and the LEDs' windows hold no period over {longest} ns"
        hertz = f", which is {1e9 / pwm.period:.0f} Hz" if pwm.period else ""
        yield Finding("pwm-period", FAULT, node, f"the PWM's period is {pwm.period} ns{hertz}",
                      rule,
                      "the driver warns, and uses the nearest legal period" if own else FLICKER,
                      f"{min(max(MS, shortest), longest)} as the period in pwms")

    blocks = [BLOCKS_SUSPEND[name] for name in pwm.provider.compatibles if name in BLOCKS_SUSPEND]
    if not blocks:
        yield Finding("pwm-unknown", UNCHECKED, pwm.provider,
                      "whether this PWM can make that period, and lets the system suspend")
    if pwm.inverted and own and any(blocks):
        yield Finding("pwm-blocks-suspend", NOTE, node,
                      "an inverted PWM stays enabled while dark, and "
                      f"{pwm.provider.path} refuses to suspend like that",
                      "the PWM pin must be low while VDD is off", "suspend fails with -EBUSY",
                      "a PWM of normal polarity, with no inverting stage")
    if pwm.inverted and not own:
        yield Finding("pwm-rests-high", NOTE, node,
                      "pwm-backlight may disable its PWM, which an inverting stage "
                      "turns high", "the PWM pin must be low while VDD is off",
                      "current into an unpowered panel", "this pwms in the panel's own node")


def _dimmest_percent(backlight: Node) -> float:
    """Of the lit levels, as pwm-backlight works them out."""
    levels = backlight.cells("brightness-levels")
    if len(levels) < 2:
        return 0  # its default table is perceptual, and starts next to nothing
    steps = backlight.u32("num-interpolated-steps") or 1
    first = levels[0] + int((levels[1] - levels[0]) / steps)
    return 100 * min(first, *levels[1:]) / (max(levels) or 1)


def switches_vled(feed: Supply, model: Model) -> bool:
    """A rail that is too low for VLED feeds something else, such as a level shifter."""
    return feed.is_switched and not (feed.volts and feed.volts[1] < model.vled_volts.least)


def external_keeps_the_led_sequence(panel: Panel, model: Model) -> Findings:
    if not (node := pwm_backlight(panel)) or not model.has_leds:
        return
    if (dimmest := _dimmest_percent(node)) < (percent := model.pwm_min_percent):
        steps = max(100 - percent, 1)
        source = "" if "brightness-levels" in node else ", from the default table"
        yield Finding("backlight-too-dim", FAULT, node,
                      f"its dimmest lit level is {dimmest:.1f} % duty{source}",
                      f"the PWM's duty must be {percent} to 100 %", FLICKER,
                      f"brightness-levels = <{percent} 100>; num-interpolated-steps = <{steps}>; "
                      f"default-brightness-level = <{math.ceil(steps * 3 / 4)}>;")

    period_ms = ((pwm := pwm_of(node)) and pwm.period or 0) / MS
    for name, interval in (("post-pwm-on-delay-ms", "PWM to light"),
                           ("pwm-off-delay-ms", "light off to PWM off")):
        _, least, most = model.limit(interval)
        longest = (most or math.inf) - MSLEEP_LATE_MS - period_ms
        if node.gpio_property("enable") and not least <= node.u32(name) <= longest:
            yield Finding("backlight-delay", FAULT, node,
                          f"{name} is {node.u32(name) or 'missing'}", model.rule(interval),
                          "a flash at each on or off",
                          f"{name} = <{math.ceil(least)}>;" if math.ceil(least) <= longest else
                          "pwms and backlight-enable-gpios in the panel, as pwm-backlight's "
                          "sleep may outlast that window")

    feed = node.follow("power-supply")
    held = filter(None, map(panel.supply, ("backlight", "power")))
    if feed and not any(Supply(feed).is_same_rail(rail) for rail in held):
        if switches_vled(Supply(feed), model):
            yield Finding("backlight-switches-vled", FAULT, node,
                          "it switches VLED itself, after it has started the PWM",
                          f"{model.rule('VLED on to PWM')}, and "
                          f"{model.rule('PWM off to VLED off')}",
                          "a flash, and current into an unpowered LED driver",
                          f"{without(node, 'power-supply')} {panel.node.reference} "
                          f"{{ backlight-supply = <{feed.reference}>; }};")
        elif not Supply(feed).never_off:
            yield Finding("backlight-switches-vled", UNCHECKED, feed,
                          "whether this switches VLED; if so, give it to the "
                          "panel as backlight-supply")


def external_probes(panel: Panel, model: Model) -> Findings:
    if not (node := panel.backlight):
        return
    if "gpio-backlight" in node.compatibles:
        return
    if not pwm_backlight(panel):
        yield Finding("backlight-unknown", UNCHECKED, node, "what this backlight does on its pins")
    elif node.cells("brightness-levels") and "default-brightness-level" not in node:
        yield Finding("backlight-no-default-level", FAULT, node,
                      "it has brightness-levels, but no default-brightness-level",
                      "pwm-backlight demands both", "it fails, and the panel's probe defers for "
                      "ever", "default-brightness-level = <1>; or another index")


RULES = (is_wired_one_way, has_both_pins, vled_is_in_range, pwm_suits_the_leds,
         external_keeps_the_led_sequence, external_probes)
