# SPDX-License-Identifier: GPL-2.0-only
"""Gives the driver its place among a kernel's panels."""

import re
from pathlib import Path

from ..host import DRIVER, ROOT, RigError

FOLDER = DRIVER.relative_to(ROOT)
SYMBOL = "DRM_PANEL_AUO_LVDS"


def insert_sorted(file: Path, pattern: str, key: str, text: str) -> None:
    """Put text before the first match of the pattern whose group sorts after the key."""
    content = file.read_bytes().decode(errors="surrogateescape")
    if text.strip() in content:
        return
    at = next((found.start() for found in re.finditer(pattern, content, re.M) if found[1] > key),
              None)
    if at is None:
        raise RigError(f"found no place for {key} in {file}")
    # The file may be a hard link to another tree's.
    changed = file.with_name(f"{file.name}.new")
    changed.write_bytes((content[:at] + text + content[at:]).encode(errors="surrogateescape"))
    changed.replace(file)


def driver_entry() -> str:
    """In Kconfig, without that of the KUnit suites."""
    return (ROOT / "Kconfig").read_text().partition(f"\nconfig {SYMBOL}_KUNIT_TEST")[0]


def add_folder(tree: Path) -> None:
    panels = tree / FOLDER.parent
    insert_sorted(panels / "Kconfig", r"^config (DRM_PANEL_\w+)", SYMBOL,
                  f'source "{FOLDER}/Kconfig"\n\n')
    insert_sorted(panels / "Makefile", r"^obj-\$\(CONFIG_(\w+)\)", SYMBOL,
                  f"obj-$(CONFIG_{SYMBOL}) += {FOLDER.name}/\n")
