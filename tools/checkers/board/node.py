# SPDX-License-Identifier: GPL-2.0-only
"""The rules for the panel's own node."""

import difflib
import re

from ..datasheet import DESCRIBED, Model
from . import description, levels
from .finding import FAULT, FLASHES, NOTE, PROBE_FAILS, Finding, Findings, without
from .panel import DELAY, LED_PROPERTIES, Panel, our_compatible

BINDING = {*LED_PROPERTIES, *levels.PROPERTIES, "compatible", "power-supply", "enable-gpios",
           "backlight", "ddc-i2c-bus", "edid-supply", "data-mapping", "rotation", "label",
           "panel-timing", "display-timings", "port", "ports", DELAY}
DESCRIBED_BINDING = BINDING - {DELAY, "display-timings"} | {
    "width-mm", "height-mm", "data-mirror", "datasheet"}
# What any node may have, whatever its binding.
STANDARD = re.compile(r"(secure-)?status|(linux,)?phandle|name|pinctrl-.*|bootph-.*"
                      r"|#(address|size)-cells")

# What other drivers' bindings have, and what to write here instead.
FOREIGN = {
    r"display-timings": "one of its timings as panel-timing {{ ... }};",
    r"bus-format|bus-width|bpc|(fsl|rockchip),data-(mapping|width)":
        'data-mapping = "{mapping}";',
    r"(panel-)?(un)?(prepare|enable|disable|reset|init|power)[\w-]*-delay(-ms)?":
        "nothing: the driver keeps the datasheet's delays",
    r"post-pwm-on-delay-ms|pwm-off-delay-ms": "nothing: the driver keeps the LEDs' delays",
    r"(vcc|vdd|vcc3v3|panel|lcd|vin)-supply": "power-supply",
    r"(vled|led|bl)-supply": "backlight-supply",
    r"enable-gpio|(power|pwr|lcd)-?(en|enable)?-gpios?": "enable-gpios",
    r"(bl|led|backlight)(-en|-enable)?-gpios?": "backlight-enable-gpios",
    r"(reset|stby|standby)-gpios?": "nothing: a {model} has no such pin; hog it if the board "
                                    "needs it",
    r"ddc|ddc-bus": "ddc-i2c-bus",
    r"edid": "ddc-i2c-bus, or a panel-timing",
    r"data-mirror": "nothing: a {model} cannot take its bits reversed",
    r"rotate|orientation": "rotation",
    r"dual-channel|dual-lvds.*": "dual-lvds-odd-pixels and dual-lvds-even-pixels, on two ports",
    r"datasheet": f'nothing; or compatible = "{DESCRIBED}"; if those figures are to count',
}


def mapping_rule(model: Model) -> str:
    return f"the panel takes {' or '.join(model.mappings)}"


def compatible_is_ours_alone(panel: Panel, model: Model) -> Findings:
    ours = our_compatible(panel.node)
    others = [name for name in panel.node.compatibles
              if name != ours and not name.startswith("auo,b17")]
    if not ours or (ours == DESCRIBED and not model.is_described):
        yield Finding("compatible-assumed", NOTE, panel.node,
                      "it is judged as if its compatible were ours",
                      cure=f'compatible = "{model.compatible}";')
    elif generic := [name for name in others if "panel" in name]:
        yield Finding("compatible-fallback", FAULT, panel.node,
                      f"{generic[0]} may bind first, and keeps no sequence",
                      "the whole power sequence", FLASHES, f'compatible = "{ours}";')
    elif others and model.is_described:
        yield Finding("compatible-fallback", NOTE, panel.node,
                      f"a driver that knows {others[0]}, as panel-simple may, can bind first",
                      "the whole power sequence", f"if one does, {FLASHES}",
                      f'compatible = "{ours}"; with the model in label')


def _instead_of(name: str, panel: Panel, model: Model) -> str:
    """What to write for a property that is known to belong elsewhere."""
    sizes = dict(zip(("width-mm", "height-mm"), model.size_mm))
    if name in sizes and abs(panel.node.u32(name) - sizes[name]) > 1:
        return f"nothing: the driver knows that it is {sizes[name]} mm"
    if model.is_described and name in description.FIGURES:
        return "the same, inside datasheet"
    return next((cure.format(model=model.title, mapping=model.mapping)
                 for names, cure in FOREIGN.items() if re.fullmatch(names, name)), "")


def has_nothing_that_is_ignored(panel: Panel, model: Model) -> Findings:
    node = panel.node
    binding = DESCRIBED_BINDING if model.is_described else BINDING
    for name in (*node.properties, *(child.name.partition("@")[0] for child in node.children)):
        if name in binding or name == DELAY or STANDARD.fullmatch(name):
            continue
        if name == panel.load_switch:
            yield Finding("property-old-spelling", NOTE, node, f"{name} is an old spelling",
                          "the binding has enable-gpios", "the driver takes it, but dtbs_check "
                          "complains", "in its place, enable-gpios")
        elif cure := _instead_of(name, panel, model):
            yield Finding("property-foreign", FAULT, node,
                          f"{name} is from another binding, or another node",
                          "this driver reads only its own", "the setting is ignored without a word",
                          f"{without(node, name)} In its place, {cure}")
        else:
            near = difflib.get_close_matches(name, sorted(binding), 1, cutoff=0.8)
            yield Finding("property-unknown", NOTE, node,
                          f"{name} is not in the binding", effect="it is ignored",
                          cure=f"in its place, {near[0]}" if near else "nothing in its place")


def values_are_allowed(panel: Panel, model: Model) -> Findings:
    node = panel.node
    if "data-mapping" in node and node.string("data-mapping") not in model.mappings:
        yield Finding("mapping-refused", FAULT, node,
                      f"data-mapping is \"{node.string('data-mapping')}\"",
                      mapping_rule(model), PROBE_FAILS, f'data-mapping = "{model.mapping}";')
    if "rotation" in node and node.u32("rotation", 1) not in (0, 90, 180, 270):
        yield Finding("rotation-refused", FAULT, node,
                      "rotation is not a right angle", "0, 90, 180 or 270",
                      PROBE_FAILS, "rotation = <0>;")
    if "ddc-i2c-bus" not in node and ("edid-supply" in node or not panel.named):
        yield Finding("ddc-missing", FAULT, node,
                      "there is no ddc-i2c-bus", "edid-supply and auo,b17-lvds need "
                      "the EEPROM's bus", PROBE_FAILS, "ddc-i2c-bus = <...>;")


RULES = (compatible_is_ours_alone, has_nothing_that_is_ignored, values_are_allowed)
