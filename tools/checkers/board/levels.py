# SPDX-License-Identifier: GPL-2.0-only
"""The rules for the levels of the driver's own backlight."""

from ..datasheet import Model
from .finding import FAULT, PROBE_FAILS, Finding, Findings, without
from .panel import Panel
from .tree import Node

TABLE, STEPS, CAP = "brightness-levels", "num-interpolated-steps", "max-brightness"
DEFAULTS = ("default-brightness", "default-brightness-level")
PROPERTIES = (TABLE, STEPS, CAP, *DEFAULTS)
PWM_LEVELS = 255
MOST_LEVELS = 2**31 - 1


def _greatest(node: Node) -> int:
    """Before the cap. With none, another backlight has the levels."""
    if "pwms" not in node:
        return int("backlight-enable-gpios" in node)
    if TABLE not in node:
        return PWM_LEVELS
    return (len(node.cells(TABLE)) - 1) * max(node.u32(STEPS), 1)


def _table_is_refused(node: Node) -> Findings:
    table = node.cells(TABLE)
    example = f"{TABLE} = <0 4 8 16 32 64 128 255>; {STEPS} = <32>;"
    if len(table) < 2:
        yield Finding("levels-refused", FAULT, node, f"{TABLE} has fewer than two values",
                      "level 0 is off, and the last is the whole period", PROBE_FAILS, example)
    elif table != sorted(table) or not table[-1]:
        rising = f"{TABLE} = <{' '.join(map(str, sorted(table)))}>;" if any(table) else example
        yield Finding("levels-refused", FAULT, node, f"{TABLE} does not rise",
                      "its values never fall, and end above 0; an inverting stage is "
                      "PWM_POLARITY_INVERTED in pwms", PROBE_FAILS, rising)
    elif STEPS in node and (not node.cells(STEPS) or _greatest(node) > MOST_LEVELS):
        yield Finding("levels-refused", FAULT, node, f"{STEPS} is no number of steps",
                      f"it is 0 to {MOST_LEVELS // (len(table) - 1)}", PROBE_FAILS,
                      f"{STEPS} = <32>;")


def _unused(node: Node) -> dict[str, str]:
    """Each property that has no effect, and what it lacks."""
    names = ((STEPS,) * (TABLE not in node) if "pwms" in node else
             (TABLE, STEPS) if _greatest(node) else PROPERTIES)
    return {name: TABLE if "pwms" in node else "pwms" for name in names if name in node}


def levels_are_taken(panel: Panel, model: Model) -> Findings:
    node, unused = panel.node, _unused(panel.node)
    for name, needed in unused.items():
        yield Finding("default-brightness" if name == DEFAULTS[0] else "property-foreign", FAULT,
                      node, f"{name} is for the driver's own backlight, with {needed}",
                      "another backlight has its levels in its own node", "it is ignored",
                      without(node, name))

    if "pwms" in node and TABLE in node and (refusals := list(_table_is_refused(node))):
        yield from refusals
        return
    if not (most := _greatest(node)):
        return
    if CAP in node and not 0 < node.u32(CAP) <= most:
        yield Finding("levels-refused", FAULT, node, f"{CAP} is no lit level of this backlight",
                      f"those are 1 to {most}", PROBE_FAILS, f"{CAP} = <{most}>; or a lower level")
    for name in DEFAULTS:
        if name in node and node.u32(name, most + 1) > most:
            yield Finding("default-brightness", FAULT, node,
                          f"{name} is no level of this backlight", f"the levels are 0 to {most}",
                          "the driver warns, and ignores it", f"{name} = <{min(most, 200)}>;")


RULES = (levels_are_taken,)
