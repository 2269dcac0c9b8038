# SPDX-License-Identifier: GPL-2.0-only
"""make in-tree: the whole driver in a kernel's own source, so that it can be built in."""

import os
import shutil
from pathlib import Path

from checkers.version import VERSION

from ..host import DRIVER, ROOT, RigError
from ..kernels import kernel, menus
from ..kernels.menus import FOLDER, SYMBOL

MARK = "Written by panel-auo-lvds's make in-tree, which replaces this folder when it is run again."
KBUILD = f"""\
# SPDX-License-Identifier: GPL-2.0-only
# {MARK}
auo-lvds := $(srctree)/{FOLDER}

include $(auo-lvds)/compat/features.mk
include $(auo-lvds)/Makefile
include $(auo-lvds)/extras/Makefile

panel-auo-lvds-y += compat/version.o
ccflags-y += -I$(auo-lvds) $(compat-flags) -include $(auo-lvds)/compat/compat.h
CFLAGS_compat/version.o := -DAUO_LVDS_VERSION='"{VERSION}"'
"""
SELECTS = "\tselect VIDEOMODE_HELPERS\n"
DOCUMENTS = ("Documentation/ABI/testing", "Documentation/devicetree/bindings/display/panel")
BUILT = shutil.ignore_patterns(".*", "*.o", "*.mod*", "test-compat.h")


def install(tree: Path) -> None:
    folder = tree / FOLDER
    kbuild = folder / "Kbuild"
    if not (folder.parent / "Kconfig").is_file():
        raise RigError(f"{tree} has no {FOLDER.parent}; give the whole source, not its headers")
    if folder.exists():
        if not kbuild.is_file() or MARK.encode() not in kbuild.read_bytes():
            raise RigError(f"{folder} was not made by make in-tree; remove it first")
        shutil.rmtree(folder)

    folder.mkdir()
    kbuild.write_text(KBUILD)
    # With the time of the copy, so that an update is built.
    for source, copy in ((DRIVER, folder), (ROOT / "compat", folder / "compat")):
        shutil.copytree(source, copy, ignore=BUILT, copy_function=shutil.copy, dirs_exist_ok=True)
    # The tap needs the helpers.
    (folder / "Kconfig").write_text(
        menus.driver_entry().replace(SELECTS, f"\tselect DRM_KMS_HELPER\n{SELECTS}"))
    menus.add_folder(tree)

    for name in DOCUMENTS:
        (tree / name).mkdir(parents=True, exist_ok=True)
        for file in (ROOT / name).iterdir():
            (tree / name / file.name).unlink(missing_ok=True)
            shutil.copy(file, tree / name)


def main() -> None:
    if not os.environ.get("KSRC"):
        raise RigError("give the kernel's source as KSRC=")
    tree = kernel.chosen_source()
    try:
        install(tree)
    except OSError as error:
        raise RigError(f"cannot write in {tree}: {error}") from None
    print(f"panel-auo-lvds {VERSION} is in {tree / FOLDER}.\n"
          f"Set CONFIG_{SYMBOL}=y, or m. It depends on DRM_PANEL, OF, GPIOLIB, I2C, PWM, REGULATOR "
          "and BACKLIGHT_CLASS_DEVICE.")
