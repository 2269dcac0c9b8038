# SPDX-License-Identifier: GPL-2.0-only
"""Real SoCs' display drivers on models of their registers, wired as the overlays in dts/ say."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from checkers.board import panel
from checkers.board.tree import Tree
from checkers.datasheet import MODELS, Model

from ..host import BOARD, ROOT, RigError, cached, digest
from ..kernels import kernel, trees, upstream
from ..kernels.kernel import Kernel
from . import dsi, presets, soc_nodes
from .board import STAND_IN_HOST, Board, Controller
from .machine import Machine
from .transplant import Transplant


@dataclass(frozen=True)
class Soc:
    overlay: str
    panel: str  # the model that the overlay is written for
    nodes: tuple[str, ...]  # labels in the board's tree, and in our dts/bridge-*.dtsi
    controller: Controller
    needs: dict[str, str]  # files of the kernel, and what each must hold
    sources: tuple[str, ...] = ()
    modules: dict[str, str] = field(default_factory=dict)
    generation: str = kernel.DEFAULT  # the one of Debian's kernels that has all that
    host: str = STAND_IN_HOST  # its DSI host and the bridge behind that, as dsi.py names them
    bridge: str = ""
    takes_one_channel: bool = True  # its nodes need no change for that, but in their links


SOCS = {
    "imx8mm": Soc("imx8mm-verdin-sn65dsi84-b173hw01", "b173hw01",
                  ("lcdif", "mipi_dsi", "lvds_ti_sn65dsi84"),
                  Controller("mxsfb-drm", ("vboard-soc", "vboard-dsi-model", "samsung-dsim",
                                           "mxsfb"), ("mxsfb",)),
                  {"drivers/gpu/drm/bridge/samsung-dsim.c": "imx8mm-mipi-dsim"},
                  ("mxsfb/mxsfb_*",), {"mxsfb": "mxsfb_drv.o mxsfb_kms.o"},
                  host="samsung-dsim", bridge="sn65dsi84"),
    "imx8mp": Soc("imx8mp-evk-b173hw01", "b173hw01", ("lcdif2", "lvds_bridge"),
                  Controller("imx-lcdif", ("vboard-soc", "fsl-ldb", "imx-lcdif"), ("imx-lcdif",)),
                  {"drivers/gpu/drm/bridge/fsl-ldb.c": "imx8mp-ldb"},
                  ("mxsfb/lcdif_*", "bridge/fsl-ldb.c"),
                  {"imx-lcdif": "lcdif_drv.o lcdif_kms.o", "fsl-ldb": ""}),
    "imx6": Soc("imx6q-sabrelite-b170pw03", "b170pw03", ("ipu1_di0", "ldb"),
                Controller("imx-drm", ("vboard-soc", "imx-ldb"), ("imx-ldb", "imxdrm")),
                {"drivers/gpu/drm/imx/ipuv3/imx-ldb.c": "drm_panel_prepare("},
                ("imx/ipuv3/*.h", "imx/ipuv3/imx-drm-core.c", "imx/ipuv3/imx-ldb.c"),
                {"imxdrm": "imx-drm-core.o ipu.o", "imx-ldb": ""}),
    "am62": Soc("k3-am625-beagleplay-b173hw02", "b173hw02", ("dss",),
                Controller("tidss", ("vboard-soc", "tidss"), ("tidss",)),
                # 6.18 has the driver, but not yet the nodes that the overlay refers to.
                {"drivers/gpu/drm/tidss/tidss_oldi.c": "ti,companion-oldi",
                 "arch/arm64/boot/dts/ti/k3-am62-main.dtsi": "oldi0_port0:"},
                generation="newest", takes_one_channel=False),
}


def runs_on(name: str, tree: Path) -> bool:
    """Whether a kernel has the driver that is modelled, and its nodes."""
    needs = {**SOCS[name].needs, "include/linux/mfd/syscon.h": "of_syscon_register_regmap"}
    return all((tree / file).is_file() and wanted in (tree / file).read_text()
               for file, wanted in needs.items())


def _build_drivers(name: str, built: Kernel) -> dict[str, Path]:
    soc = SOCS[name]
    if not soc.modules:
        return {}
    sources = {**upstream.read(built, *soc.sources), "ipu.c": (BOARD / "soc/ipu.c").read_text()}
    modules = upstream.build(built, sources, soc.modules)
    if soc.bridge:
        modules |= {**dsi.build(built, soc.host), **dsi.build(built, soc.bridge)}
    return modules


def machine(name: str, flavour: str = "") -> Machine:
    if kernel.is_chosen() and not runs_on(name, kernel.chosen_source()):
        raise RigError(f"BRIDGE={name} does not run on that kernel; leave out KERNEL= and KSRC=")
    built = presets.kernel_for(flavour, SOCS[name].generation)
    return presets.for_real_drivers(built, _build_drivers(name, built))


def _overlays_panel(name: str, on: Machine) -> panel.Panel:
    overlay = SOCS[name].overlay
    key = digest(on.includes, files=[ROOT / f"dts/{overlay}.dtso"])
    folder = cached(f"merged/{overlay}-{key}", "",
                    lambda folder: trees.merge(overlay, on.includes, folder))
    return panel.find(Tree.load(folder / f"{overlay}.dtb"))[0]


def bare_board(name: str, on: Machine, model: Model) -> Board:
    """The SoC's nodes, linked to a panel that has no light."""
    soc = SOCS[name]
    if model.channels == 1 and not soc.takes_one_channel:
        raise RigError(f"BRIDGE={name} is wired for two channels, and a {model.title} has one")
    return Board(model.name, name, "none", controller=soc.controller, host=soc.host,
                 dts=soc_nodes.source(_overlays_panel(name, on).node, soc.nodes, model.channels),
                 described=model if model.is_described else None)


def board(name: str, on: Machine, model: Model | None = None) -> Board:
    """Another model takes the overlay's place, with a light of its own kind if need be."""
    own = MODELS[SOCS[name].panel]
    model = model or own
    same_light = model.has_leds == own.has_leds
    bare = bare_board(name, on, model)
    return replace(bare, light="none" if same_light else "",
                   dts=bare.dts + Transplant(_overlays_panel(name, on), model, same_light).source)
