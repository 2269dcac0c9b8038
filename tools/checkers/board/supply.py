# SPDX-License-Identifier: GPL-2.0-only
"""What a regulator's node tells."""

from dataclasses import dataclass

from ..datasheet import Range
from ..signals import CannotJudge
from .finding import FAULT, NOTE, UNCHECKED, Finding, Findings
from .lines import Line, claims, lines_of
from .tree import Node

# The generic regulators, and the properties that give each a switch.
SWITCHES = {"regulator-fixed": ("gpio", "gpios"), "regulator-fixed-clock": ("clocks",),
            "regulator-fixed-domain": ("power-domains",),
            "regulator-gpio": ("enable-gpios", "enable-gpio")}
LONGEST_CHAIN = 32
USUAL_VOLTS = (3.3, 12, 5, 24)


@dataclass(frozen=True)
class Supply:
    node: Node

    @property
    def is_known(self) -> bool:
        return any(name in SWITCHES for name in self.node.compatibles)

    @property
    def switch(self) -> str:
        """The property that switches it."""
        return next((name for kind in self.node.compatibles for name in SWITCHES.get(kind, ())
                     if name in self.node), "")

    @property
    def line(self) -> Line | None:
        """The GPIO that switches it."""
        return next(iter(lines_of(self.node, self.switch)), None) if "gpio" in self.switch else None

    @property
    def source(self) -> "Supply":
        """The regulator that decides whether this rail is on: itself, unless it has no switch."""
        return next((each for each in self.chain() if each.switch or not each.is_known
                     or "regulator-always-on" in each.node), self)

    def is_same_rail(self, other: "Supply") -> bool:
        """Whether it is on just when the other is, as one switch serves both."""
        return (self.source.line or self.source.node) == (other.source.line or other.source.node)

    @property
    def never_off(self) -> str:
        """Why it cannot be switched, if that is certain."""
        if "regulator-always-on" in self.node:
            return "is regulator-always-on"
        source = self.source
        is_fixed = "regulator-always-on" in source.node or (source.is_known and not source.switch)
        return "has no switch" if is_fixed else ""

    @property
    def is_switched(self) -> bool:
        return self.source.is_known and not self.never_off

    def up_to_source(self) -> list["Supply"]:
        chain = self.chain()
        return chain[:chain.index(self.source) + 1]

    def chain(self) -> list["Supply"]:
        """Itself, then those that feed it."""
        found = [self]
        while (parent := found[-1].node.follow("vin-supply")) and Supply(parent) not in found:
            found.append(Supply(parent))
            if len(found) > LONGEST_CHAIN:
                raise CannotJudge(f"{self.node.path}: a chain of vin-supply may have at most "
                                  f"{LONGEST_CHAIN} regulators")
        return found

    @property
    def volts(self) -> tuple[float, float] | None:
        """A plain switch passes its input on."""
        for each in self.chain():
            if least := each.node.u32("regulator-min-microvolt"):
                return least / 1e6, each.node.u32("regulator-max-microvolt", least) / 1e6
            if "regulator-fixed" not in each.node.compatibles:
                break
        return None

    @property
    def delay_ms(self) -> tuple[str, float]:
        """From its switch until it is up, with the property that gives the most of that."""
        delays = [each.own_delay_ms for each in self.up_to_source()]
        return max(delays, key=lambda delay: delay[1])[0], sum(ms for _, ms in delays)

    @property
    def own_delay_ms(self) -> tuple[str, float]:
        name = ("regulator-enable-ramp-delay" if "regulator-enable-ramp-delay" in self.node
                else "startup-delay-us")
        return name, self.node.u32(name) / 1000

    def users(self) -> list[Node]:
        """The enabled nodes that can hold it on, also through regulators that it feeds."""
        users = [node for node, _ in self.node.tree.naming(self.node, "-supply")]
        if line := self.line:
            users += [node for node, _ in claims(self.node.tree).get(line, ())
                      if node is not self.node and Supply(node).line == line]
        return [node for node in users if not node.disabled_by]

    def __str__(self) -> str:
        how = self.never_off or ("is switched" if self.is_switched else "is of an unknown kind")
        volts = " to ".join(f"{each:g}" for each in dict.fromkeys(self.volts or ()))
        level = f", at {volts} V" if volts else ""
        return f"{self.node.path}, which {how}{level}"


def voltage_is_allowed(supply: Supply, rail: str, allowed: Range) -> Findings:
    if not any(allowed):
        return
    if not supply.volts:
        yield Finding("voltage-unknown", UNCHECKED, supply.node,
                      f"{rail}'s voltage, which the tree does not give")
        return
    least, most = supply.volts
    if not (allowed.holds(least) and allowed.holds(most)):
        certain = most < allowed.least or least > (allowed.most or least)
        usual = next(filter(allowed.holds, USUAL_VOLTS), allowed.least)
        yield Finding("voltage-out-of-range", FAULT if certain else NOTE, supply.node,
                      f"{rail} is {least:g} V" if least == most else
                      f"{rail} is anywhere from {least:g} to {most:g} V, and the driver sets none",
                      f"{rail} must be {allowed.told('V')}",
                      "a panel that stays dark, or is damaged",
                      f"regulator-min-microvolt = <{usual * 1e6:.0f}>; "
                      f"regulator-max-microvolt = <{usual * 1e6:.0f}>; on a supply that gives that")
