# SPDX-License-Identifier: GPL-2.0-only
"""Upstream's DSI hosts and bridges on the virtual board."""

from dataclasses import dataclass
from pathlib import Path

from checkers.board import panel, windows

from ..host import BOARD, RigError
from ..kernels import upstream
from ..kernels.kernel import DEFAULT, Kernel
from . import presets
from .board import STAND_IN_HOST, Board, Controller
from .described import tree_of
from .machine import Machine

DPHY = "../../phy/phy-core-mipi-dphy.c"


@dataclass(frozen=True)
class Driver:
    source: str  # under drivers/gpu/drm
    option: str  # a kernel that has this built in needs no module
    glue: str = ""  # a module of tools/board/soc, which is built with it
    needs_dphy: bool = False

    @property
    def modules(self) -> list[str]:
        return [Path(file).stem for file in (self.source, self.glue) if file]


HOSTS = {"samsung-dsim": Driver("bridge/samsung-dsim.c", "DRM_SAMSUNG_DSIM", needs_dphy=True),
         "dw-mipi-dsi": Driver("bridge/synopsys/dw-mipi-dsi.c", "DRM_DW_MIPI_DSI", "dw-glue.c")}
BRIDGES = {"sn65dsi84": Driver("bridge/ti-sn65dsi83.c", "DRM_TI_SN65DSI83"),
           "tc358775": Driver("bridge/tc358775.c", "DRM_TOSHIBA_TC358775"),
           "lt9211": Driver("bridge/lontium-lt9211.c", "DRM_LONTIUM_LT9211")}
ONE_CHANNEL_BRIDGES = {"sn65dsi83": BRIDGES["sn65dsi84"]}
# It sends parallel RGB, and so needs an encoder behind it.
TC358767 = Driver("bridge/tc358767.c", "DRM_TOSHIBA_TC358767")
DRIVERS = {**HOSTS, **BRIDGES, **ONE_CHANNEL_BRIDGES, "tc358767": TC358767}


def runs_on(name: str, tree: Path) -> bool:
    """Whether a kernel has the driver."""
    return name == STAND_IN_HOST or (tree / "drivers/gpu/drm" / DRIVERS[name].source).is_file()


def build(built: Kernel, name: str) -> dict[str, Path]:
    """The modules of one host or bridge."""
    if not runs_on(name, built.whole_source):
        raise RigError(f"{name} does not run on that kernel; leave out KERNEL= and KSRC=")
    if name == STAND_IN_HOST or built.has(DRIVERS[name].option):
        return {}

    driver = DRIVERS[name]
    sources = upstream.read(built, driver.source)
    modules = dict.fromkeys(driver.modules, "")
    if driver.glue:
        sources[driver.glue] = (BOARD / "soc" / driver.glue).read_text()
    if driver.needs_dphy and not built.has("GENERIC_PHY_MIPI_DPHY"):
        # The helpers cannot be a module, and no object of a module may have that module's name.
        sources = {"host.c": sources[Path(driver.source).name], **upstream.read(built, DPHY)}
        modules = {name: f"host.o {Path(DPHY).stem}.o"}
    return upstream.build(built, sources, modules)


def machine(host: str, bridge: str, flavour: str = "", generation: str = DEFAULT) -> Machine:
    built = presets.kernel_for(flavour, generation)
    return presets.for_real_drivers(built, {**build(built, host), **build(built, bridge)})


def board(model: str, host: str, bridge: str, i2c_khz: int) -> Board:
    modules = DRIVERS[bridge].modules
    if host in HOSTS:
        modules += ["vboard-dsi-model", *HOSTS[host].modules]
    return Board(model, bridge, dts=f"&i2c {{ clock-frequency = <{i2c_khz * 1000}>; }};\n",
                 controller=Controller(modules=(*modules, "vboard-display")), host=host)


def chain(wired: Board, includes: Path) -> windows.Chain:
    """What check-board makes of the host and the bridge."""
    found, = panel.find(tree_of(wired, includes))
    if not (result := windows.chain_of(found)):
        raise RigError(f"{wired.bridge} is no DSI bridge")
    return result
