# SPDX-License-Identifier: GPL-2.0-only
"""make patches: the project as a series for the newest kernel, checked, built and tested there."""

import os
import re
import shutil
import tempfile
from pathlib import Path

from ..host import CACHE, DRIVER, OUT, ROOT, RigError, author, run, run_with_progress, say
from ..kernels import kernel, menus
from ..kernels.menus import FOLDER, SYMBOL
from ..kernels.schema import BINDING

MESSAGES = ROOT / "tools/patches"
EDITED = (Path("MAINTAINERS"), FOLDER.parent / "Kconfig", FOLDER.parent / "Makefile")
TITLE = "DRM DRIVER FOR AUO 17-INCH LVDS PANELS"
KUNIT = ("tools/testing/kunit/kunit.py", "run", "--arch=arm64",
         "--cross_compile=aarch64-linux-gnu-", f"--kunitconfig={FOLDER}/tests")
# What only the out-of-tree module has: the folders extras/, this property, and what the macro
# selects.
LEFT_OUT_PROPERTY = re.compile(r"  auo,transmitter-delay-us:\n(    .*\n)+\n")
OUT_OF_TREE = "AUO_LVDS_OUT_OF_TREE"


def _write_cover_letter(template: Path) -> None:
    subject, _, body = (MESSAGES / "cover-letter.txt").read_text().partition("\n\n")
    text = template.read_text().replace("*** SUBJECT HERE ***", subject)
    template.write_text(text.replace("*** BLURB HERE ***", body.rstrip()))


def _write_series(tree: Path, repository: Path, into: Path) -> list[Path]:
    """Commit the patches on the kernel's files that they edit. The cover letter comes first."""
    name, _, address = author().rstrip(">").partition(" <")
    identity = {f"GIT_{role}_{field}": value for role in ("AUTHOR", "COMMITTER")
                for field, value in (("NAME", name), ("EMAIL", address))}

    def git(*arguments: str | Path) -> str:
        return run("git", *arguments, cwd=repository,
                   env={**identity, "GIT_CONFIG_GLOBAL": os.devnull})

    def commit(message: str) -> None:
        git("add", "--all")
        git("commit", "--signoff", "--file", MESSAGES / f"{message}.txt")

    folder = repository / FOLDER
    for each in (repository / BINDING.parent, folder / "tests"):
        each.mkdir(parents=True)
    for file in EDITED:
        shutil.copy(tree / file, repository / file)
    maintainers = repository / "MAINTAINERS"
    git("init")
    git("add", "--all")
    git("commit", "--message", "The kernel")

    entry = f"{TITLE}\nM:\t{author()}\nS:\tMaintained\nF:\t{BINDING}\n"
    binding = LEFT_OUT_PROPERTY.sub("", (ROOT / BINDING).read_text())
    (repository / BINDING).write_text(
        re.sub(r"(?<=maintainers:\n  - ).*", lambda _: author(), binding))
    menus.insert_sorted(maintainers, r"^(DRM DRIVER FOR .*)", TITLE, entry + "\n")
    commit("binding")

    for file in DRIVER.iterdir():
        if file.suffix in (".c", ".h") or file.name == "Makefile":
            shutil.copy(file, folder)
    run("unifdef", "-m", "-x2", f"-U{OUT_OF_TREE}", *folder.glob("*.[ch]"))
    (folder / "Kconfig").write_text(menus.driver_entry())
    menus.add_folder(repository)
    maintainers.write_text(maintainers.read_text().replace(entry, f"{entry}F:\t{FOLDER}/\n"))
    commit("driver")

    for file in (ROOT / "kunit").iterdir():
        if file.suffix in (".c", ".h") or file.name in ("Makefile", ".kunitconfig"):
            shutil.copy(file, folder / "tests")
    run("unifdef", "-m", "-x2", f"-U{OUT_OF_TREE}", *folder.glob("tests/*.[ch]"))
    shutil.copy(ROOT / "Kconfig", folder)
    with open(folder / "Makefile", "a") as ours:
        ours.write(f"\nobj-$(CONFIG_{SYMBOL}_KUNIT_TEST) += tests/\n")
    commit("tests")

    shutil.rmtree(into, ignore_errors=True)
    git("format-patch", "-3", "--cover-letter", "--output-directory", into)
    series = sorted(into.glob("*.patch"))
    _write_cover_letter(series[0])
    return series


def _build_as_modules(tree: Path, patched: Path) -> None:
    """Against the unpatched kernel, and with nothing of compat/."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(patched / FOLDER, Path(scratch, FOLDER.name))
        output = kernel.build(tree, "board").make(
            "-s", "W=1", f"M={copy}", f"CONFIG_{SYMBOL}=m", f"CONFIG_{SYMBOL}_KUNIT_TEST=m",
            "modules")
        if output or len(list(copy.rglob("*.ko"))) != 2:
            raise RigError(f"the series does not build cleanly as modules:\n{output}")


def _run_kunit(patched: Path) -> str:
    """Built in, on a real clock, as a kernel developer would. Returns kunit.py's summary."""
    say(f"Running {' '.join(KUNIT)}; the first time, its kernel takes some minutes")
    output = run_with_progress(*KUNIT, cwd=patched)
    if warnings := re.findall(r".*auo-lvds.*warning.*", output):
        raise RigError("\n".join(warnings))
    return " ".join(re.findall(r"(?:Testing complete|Elapsed time).*", output))


def build() -> str:
    """Returns kunit.py's summary."""
    tree = kernel.chosen_source(default="newest")
    with tempfile.TemporaryDirectory() as repository:
        cover_letter, *series = _write_series(tree, Path(repository), OUT / "patches")
    print(f"{cover_letter.relative_to(ROOT)}: written", flush=True)

    patched = kernel.linked_copy(tree, CACHE / "source/patched")
    (CACHE / "kernel/kunit").mkdir(parents=True, exist_ok=True)
    (patched / ".kunit").symlink_to(CACHE / "kernel/kunit")
    for patch in series:
        # git apply replaces files, so the original tree is safe.
        run("git", "apply", patch, cwd=patched, env={"GIT_DIR": os.devnull})
        # It asks whether new files need a line in MAINTAINERS; the folder's covers them.
        run("scripts/checkpatch.pl", "--strict", "--show-types", "--ignore=FILE_PATH_CHANGES",
            patch, cwd=patched)
        print(f"{patch.relative_to(ROOT)}: applies, and passes checkpatch --strict", flush=True)

    _build_as_modules(tree, patched)
    summary = _run_kunit(patched)
    print(f"The series builds as a module and built in. {summary}", flush=True)
    return summary


def main() -> None:
    build()
