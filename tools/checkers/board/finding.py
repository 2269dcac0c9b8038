# SPDX-License-Identifier: GPL-2.0-only
"""What a rule reports."""

from collections.abc import Iterator
from typing import NamedTuple

from .tree import Node

FAULT, NOTE, UNCHECKED = KINDS = ("fault", "note", "not checked")

# The two ways in which the driver itself refuses something.
PROBE_FAILS = "the probe fails, and the panel stays dark"
TIMING_IGNORED = "the driver logs an error, and offers its built-in modes instead"

FLASHES = "white flashes, ghosting, or a panel that does not wake"


class Finding(NamedTuple):
    kind: str
    node: Node
    what: str
    rule: str = ""
    effect: str = ""
    cure: str = ""


Findings = Iterator[Finding]
