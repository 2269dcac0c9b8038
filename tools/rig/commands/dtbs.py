# SPDX-License-Identifier: GPL-2.0-only
"""make dtbs: each overlay is built, applied to its board's upstream tree, and checked."""

import sys

from ..host import OUT, ROOT, RigError, run
from ..kernels import kernel, schema, trees


def _build(overlay: str, generation: str) -> None:
    tree = kernel.source(generation)
    base, dtbo, merged = trees.merge(overlay, tree, OUT / "dtbs" / generation)

    if complaints := schema.complaints(merged, tree):
        raise RigError(complaints)
    verdict = run(sys.executable, ROOT / "tools/check-board", base, dtbo).splitlines()[-1]
    print(f"{dtbo.relative_to(ROOT)}: applies to {base.name}, and its panel node is valid; "
          f"check-board: {verdict}")


def main() -> None:
    for overlay in sorted((ROOT / "dts").glob("*.dtso")):
        if overlay.stem not in trees.EXAMPLES:
            raise RigError(f"{overlay.name} has no board: add it to {trees.__file__}")
        for generation in trees.EXAMPLES[overlay.stem].kernels:
            _build(overlay.stem, generation)
