# SPDX-License-Identifier: GPL-2.0-only
"""make patches: the project as a series for the newest kernel, checked and built there."""

import os
import re
import shutil
import tempfile
from pathlib import Path

from . import kernel
from .host import BOARD, CACHE, DRIVER, OUT, ROOT, RigError, author, run, say
from .kernel import Kernel
from .schema import BINDING

PANELS = DRIVER.relative_to(ROOT)
MESSAGES = ROOT / "tools/patches"
EDITED = (Path("MAINTAINERS"), PANELS / "Kconfig", PANELS / "Makefile")
TITLE = "DRM DRIVER FOR AUO 17-INCH LVDS PANELS"


def _insert_sorted(file: Path, pattern: str, key: str, text: str) -> None:
    """Put text before the first match of the pattern whose group sorts after the key."""
    content = file.read_text()
    at = next((found.start() for found in re.finditer(pattern, content, re.M) if found[1] > key),
              None)
    if at is None:
        raise RigError(f"found no place for {key} in this kernel's {file.name}")
    file.write_text(content[:at] + text + content[at:])


def _append_after(file: Path, anchor: str, text: str) -> None:
    file.write_text(file.read_text().replace(anchor, anchor + text, 1))


def _without_licence(file: Path) -> str:
    return file.read_text().partition("\n")[2]


def _write_series(tree: Path, repository: Path, into: Path) -> list[Path]:
    """Commit the three patches on those of the kernel's files that they edit."""
    name, _, address = author().rstrip(">").partition(" <")
    identity = {f"GIT_{role}_{field}": value for role in ("AUTHOR", "COMMITTER")
                for field, value in (("NAME", name), ("EMAIL", address))}

    def git(*arguments: str | Path) -> str:
        return run("git", *arguments, cwd=repository,
                   env={**identity, "GIT_CONFIG_GLOBAL": os.devnull})

    def commit(message: str) -> None:
        git("add", "--all")
        git("commit", "--signoff", "--file", MESSAGES / f"{message}.txt")

    for folder in (BINDING.parent, PANELS / "tests"):
        (repository / folder).mkdir(parents=True)
    maintainers, kconfig, makefile = (Path(shutil.copy(tree / file, repository / file))
                                      for file in EDITED)
    git("init")
    git("add", "--all")
    git("commit", "--message", "The kernel")
    driver_config, test_config = re.split(r"(?=^config )", _without_licence(ROOT / "Kconfig"),
                                          flags=re.M)[1:]
    driver_lines = _without_licence(DRIVER / "Makefile")
    files = [f"F:\t{name}\n" for name in (BINDING, f"{PANELS}/panel?auo?lvds*",
                                          f"{PANELS}/tests/")]

    (repository / BINDING).write_text(re.sub(
        r"(?<=maintainers:\n  - ).*", lambda _: author(), (ROOT / BINDING).read_text()))
    _insert_sorted(maintainers, r"^(DRM DRIVER FOR .*)", TITLE,
                   f"{TITLE}\nM:\t{author()}\nS:\tMaintained\n{files[0]}\n")
    commit("binding")

    for file in DRIVER.glob("panel?auo?lvds*.[ch]"):
        shutil.copy(file, repository / PANELS)
    _insert_sorted(kconfig, r"^config (DRM_PANEL_\w+)", "DRM_PANEL_AUO_LVDS", driver_config)
    _insert_sorted(makefile, r"^obj-\$\(CONFIG_(\w+)\)", "DRM_PANEL_AUO_LVDS", driver_lines)
    _append_after(maintainers, files[0], files[1])
    commit("driver")

    for file in [ROOT / "kunit/Makefile", *ROOT.glob("kunit/auo-lvds-*.[ch]")]:
        shutil.copy(file, repository / PANELS / "tests")
    _append_after(kconfig, driver_config, test_config + "\n")
    _append_after(makefile, driver_lines,
                  "obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += tests/\n")
    _append_after(maintainers, files[1], files[2])
    commit("tests")

    shutil.rmtree(into, ignore_errors=True)
    git("format-patch", "-3", "--output-directory", into)
    return sorted(into.glob("*.patch"))


def _build(patched: Path, setting: str) -> Kernel:
    say(f"Building the patched kernel with the driver and its tests set to {setting}")
    built = Kernel(patched, CACHE / "kernel/patched")
    built.build.mkdir(parents=True, exist_ok=True)
    built.configure((BOARD / "config/board.config").read_text()
                    + "CONFIG_KUNIT=y\nCONFIG_OF_OVERLAY=y\n"
                    + f"CONFIG_DRM_PANEL_AUO_LVDS={setting}\n"
                    + f"CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST={setting}\n")
    output = built.make_with_progress("Image", "modules")
    if warnings := re.findall(r".*auo-lvds.*warning.*|WARNING: modpost.*", output):
        raise RigError("\n".join(warnings))
    product = "panel-auo-lvds.ko" if setting == "m" else "panel-auo-lvds-core.o"
    if not (built.build / PANELS / product).exists():
        raise RigError(f"the patched kernel did not build {product}")
    return built


def build() -> Kernel:
    """Returns the patched kernel with the driver and its tests built in."""
    tree = kernel.chosen_source(default="newest")
    with tempfile.TemporaryDirectory() as repository:
        series = _write_series(tree, Path(repository), OUT / "patches")

    patched = kernel.linked_copy(tree, CACHE / "source/patched")
    for patch in series:
        # git apply replaces files, so the original tree is safe.
        run("git", "apply", patch, cwd=patched, env={"GIT_DIR": os.devnull})
        run("scripts/checkpatch.pl", "--strict", "--show-types", patch, cwd=patched)
        print(f"{patch.relative_to(ROOT)}: applies, and passes checkpatch --strict", flush=True)

    _build(patched, "m")
    return _build(patched, "y")


def main() -> None:
    build()
    print("The series builds as a module and built in.")
