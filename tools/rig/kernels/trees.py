# SPDX-License-Identifier: GPL-2.0-only
"""Compiles device trees: the virtual board's, and the overlays on their real boards."""

from pathlib import Path
from typing import NamedTuple

from ..host import BOARD, ROOT, run


class Example(NamedTuple):
    board: str  # under arch/
    kernels: tuple[str, ...] = ("6.12", "newest")  # those that have that board and its driver


VERDIN = "arm64/boot/dts/freescale/imx8mm-verdin-wifi-dev.dts"
SABRE_LITE = "arm/boot/dts/nxp/imx/imx6q-sabrelite.dts"

EXAMPLES = {
    "bcm2711-rpi-cm4-io-sn65dsi84": Example("arm/boot/dts/broadcom/bcm2711-rpi-cm4-io.dts"),
    "imx6q-sabrelite-b170pw03": Example(SABRE_LITE),
    "imx6q-sabrelite-ds90c187-b173hw02": Example(SABRE_LITE),
    "imx8mm-verdin-sn65dsi84-b173hw01": Example(VERDIN),
    "imx8mm-verdin-tc358775-b173hw02": Example(VERDIN),
    "imx8mp-evk-b173hw01": Example("arm64/boot/dts/freescale/imx8mp-evk.dts"),
    "k3-am625-beagleplay-b173hw02": Example("arm64/boot/dts/ti/k3-am625-beagleplay.dts",
                                            ("newest",)),
    "r8a774c0-ek874-b173hw02": Example("arm64/boot/dts/renesas/r8a774c0-ek874.dts"),
    "rk3288-firefly-reload-b173hw02": Example("arm/boot/dts/rockchip/rk3288-firefly-reload.dts",
                                              ("6.12",)),
    "rk3399-rockpro64-lt9211-b173hw02": Example("arm64/boot/dts/rockchip/rk3399-rockpro64.dts"),
    "stm32mp257f-ev1-b173hw02": Example("arm64/boot/dts/st/stm32mp257f-ev1.dts", ("newest",)),
}


def compile_dts(source: str, tree: Path, output: Path, *flags: str,
                headers: Path = BOARD / "dts") -> None:
    """Run a device tree source through cpp and dtc, as the kernel's build does."""
    expanded = run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-w", "-x",
                   "assembler-with-cpp", "-I", headers, "-I", tree / "include",
                   "-I", tree / "scripts/dtc/include-prefixes", "-", stdin=source)
    run("dtc", "-q", "-I", "dts", "-O", "dtb", *flags, "-o", output, stdin=expanded)


def compile_file(source: Path, tree: Path, output: Path, beside: Path | None = None) -> None:
    """With symbols, so that overlays apply. Headers are looked for beside a board's source."""
    compile_dts(f'#include "{source}"\n', tree, output, "-@", headers=(beside or source).parent)


def merge(overlay: str, tree: Path, folder: Path) -> tuple[Path, Path, Path]:
    """Build one of dts/. Returns its board's blob, its own, and the two merged."""
    board = tree / "arch" / EXAMPLES[overlay].board
    folder.mkdir(parents=True, exist_ok=True)
    base, dtbo, merged = (folder / name for name in (
        f"{board.stem}.dtb", f"{overlay}.dtbo", f"{overlay}.dtb"))
    compile_file(board, tree, base)
    compile_file(ROOT / f"dts/{overlay}.dtso", tree, dtbo, beside=board)
    run("fdtoverlay", "-i", base, "-o", merged, dtbo)
    return base, dtbo, merged
