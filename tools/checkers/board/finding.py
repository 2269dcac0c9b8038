# SPDX-License-Identifier: GPL-2.0-only
"""What a rule reports."""

from collections.abc import Iterator
from typing import NamedTuple

from .tree import Node

FAULT, NOTE, UNCHECKED = KINDS = ("fault", "note", "not checked")

# The two ways in which the driver itself refuses something.
PROBE_FAILS = "the probe fails, and the panel stays dark"
TIMING_IGNORED = "the driver logs an error, and offers its built-in modes instead"

NO_CARD = "no DRM device appears, or one without this panel"
TWO_CHANNELS = "the panel takes odd and even pixels on two channels"
ONE_CHANNEL = "the panel takes all pixels on one channel"
TORN = "a white or torn screen"
FLASHES = "white flashes, ghosting, or a panel that does not wake"


# Released, as --accept and --json use them. The manual says what each stands for.
NAMES = """
    address-in-use backlight-delay backlight-no-default-level backlight-switches-vled
    backlight-too-dim backlight-unknown cells-dropped clock-not-made clock-out-of-range
    clock-unknown compatible-assumed compatible-fallback compatible-not-taken ddc-missing
    default-brightness delay-deprecated description-refused dsi-lanes-missing dsi-too-fast
    dsi-too-slow dual-channel-not-set edid-supply-is-vdd encoder-cannot-stop even-pixels-first
    figure-for-one-channel figure-in-ms figure-misspelt host-unknown kernel-drops-panel
    levels-refused light-enable-follows-vdd light-led-pins-on-ccfl light-not-switched light-one-pin
    light-two-drivers link-missing link-one-sided loader-take-over mapping-not-sent mapping-refused
    one-channel-chip one-link pad-reads-zero pin-in-use pin-not-driven pipeline-disabled
    porch-too-wide ports-unmarked ports-wrong property-foreign property-old-spelling
    property-unknown pwm-blocks-suspend pwm-period pwm-rests-high pwm-unknown regulator-polarity
    rotation-refused second-output stage-unknown supplier-disabled supplier-malformed supply-loop
    swing-too-low timing-de-low timing-odd timing-refused timing-sent-illegal timing-slow
    transmitter-unknown two-channels-sent vdd-boot-on vdd-long-delay vdd-never-off vdd-no-supply
    vdd-off-late vdd-shared vdd-unknown-regulator video-late video-unbounded voltage-out-of-range
    voltage-unknown
""".split()
# These no longer occur, and users' scripts may still accept them.
RETIRED_NAMES = ("backlight-default-on", "delay-malformed", "delay-too-long", "encoder-on-vdd",
                 "transmitter-breaks-sequence")


class Finding(NamedTuple):
    name: str
    kind: str
    node: Node
    what: str
    rule: str = ""
    effect: str = ""
    cure: str = ""  # where it can be given in full, it begins with source for that node, or with &


Findings = Iterator[Finding]


def without(node: Node, *names: str) -> str:
    """The cure that is rid of these properties or children. An overlay cannot delete."""
    if any(map(node.is_from_the_base, names)):
        return ("as an overlay cannot delete, disable this node and add a new one like it, without "
                f"{' and '.join(names)}. Point all its links and users at that.")
    return " ".join(f"/delete-{'property' if name in node else 'node'}/ {name};" for name in names)
