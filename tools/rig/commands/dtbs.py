# SPDX-License-Identifier: GPL-2.0-only
"""make dtbs: each overlay is built, applied to its board's upstream tree, and checked."""

import sys
from pathlib import Path

from ..host import OUT, ROOT, RigError, run
from ..kernels import kernel, schema, trees


def _check_board(base: Path, dtbo: Path, known_fault: str) -> str:
    """Fails on any other fault, and if the known one has gone."""
    accept = ["--accept", known_fault] if known_fault else []
    verdict = run(sys.executable, ROOT / "tools/check-board", *accept, base, dtbo)
    if known_fault and "accepted fault:" not in verdict:
        raise RigError(f"{dtbo.name} no longer has its known fault, {known_fault}")
    return verdict.splitlines()[-1] + (f" ({known_fault})" if known_fault else "")


def _build(overlay: str, generation: str) -> None:
    tree = kernel.source(generation)
    base, dtbo, merged = trees.merge(overlay, tree, OUT / "dtbs" / generation)

    if complaints := schema.complaints(merged, tree):
        raise RigError(complaints)
    verdict = _check_board(base, dtbo, trees.EXAMPLES[overlay].known_fault)
    print(f"{dtbo.relative_to(ROOT)}: applies to {base.name}, and its panel node is valid; "
          f"check-board: {verdict}")


def main() -> None:
    for overlay in sorted((ROOT / "dts").glob("*.dtso")):
        if overlay.stem not in trees.EXAMPLES:
            raise RigError(f"{overlay.name} has no board: add it to {trees.__file__}")
        for generation in trees.EXAMPLES[overlay.stem].kernels:
            _build(overlay.stem, generation)
