# SPDX-License-Identifier: GPL-2.0-only
"""make dtbs: each overlay is built, applied to its board's upstream tree, and validated."""

import re
from pathlib import Path

from . import kernel, schema
from .board import compile_dts
from .host import OUT, ROOT, RigError, run

# Each overlay's board, and the kernels that have it.
BOARDS = {
    "imx8mp-evk-b173hw01": ("arm64/boot/dts/freescale/imx8mp-evk.dts", ("6.12", "newest")),
    "bcm2711-rpi-cm4-io-sn65dsi84": ("arm/boot/dts/broadcom/bcm2711-rpi-cm4-io.dts",
                                     ("6.12", "newest")),
    "imx6q-sabrelite-b170pw03": ("arm/boot/dts/nxp/imx/imx6q-sabrelite.dts", ("6.12", "newest")),
    "k3-am625-beagleplay-b173hw02": ("arm64/boot/dts/ti/k3-am625-beagleplay.dts", ("newest",)),
}


def _check_graph(merged: Path) -> None:
    """Every endpoint of the panel has to be pointed back at."""
    warnings = run("dtc", "-I", "dtb", "-O", "dtb", "-o", "/dev/null", merged)
    if lines := re.findall(r".*graph_endpoint.*panel.*", warnings):
        raise RigError("\n".join(lines))


def _build(overlay: Path, board: str, generation: str) -> None:
    tree = kernel.source(generation)
    base_source = tree / "arch" / board
    folder = OUT / "dtbs" / generation
    folder.mkdir(parents=True, exist_ok=True)
    base, dtbo, merged = (folder / name for name in (
        f"{base_source.stem}.dtb", f"{overlay.stem}.dtbo", f"{overlay.stem}.dtb"))

    for source, output in ((base_source, base), (overlay, dtbo)):
        compile_dts(f'#include "{source}"\n', tree, output, "-@", headers=base_source.parent)
    run("fdtoverlay", "-i", base, "-o", merged, dtbo)

    if 'compatible = "auo,b17' not in run("dtc", "-q", "-I", "dtb", "-O", "dts", merged):
        raise RigError(f"{overlay.name} adds no panel")
    _check_graph(merged)
    if complaints := schema.complaints(merged, tree):
        raise RigError(complaints)
    print(f"{dtbo.relative_to(ROOT)}: applies to {base.name}, and its panel node is valid")


def main() -> None:
    for overlay in sorted((ROOT / "dts").glob("*.dtso")):
        if overlay.stem not in BOARDS:
            raise RigError(f"{overlay.name} has no board: add it to {Path(__file__).name}")
        board, generations = BOARDS[overlay.stem]
        for generation in generations:
            _build(overlay, board, generation)
