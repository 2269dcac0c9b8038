# SPDX-License-Identifier: GPL-2.0-only
"""make lint: every linter, on all of the project's code."""

import re
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from ..host import CACHE, DRIVER, ROOT, Argument, RigError, run
from ..kernels import kernel, modules, schema
from .compile import without_warning

C_FOLDERS = ("compat", "drivers", "dts", "kunit", "tools/board")
SCRIPTS = (".ci/run", "tools/install-packages")


def _silent(*command: Argument) -> None:
    if output := run(*command, cwd=ROOT):
        raise RigError(output)


def checkpatch(tree: Path) -> None:
    files = [file.relative_to(ROOT) for folder in C_FOLDERS for file in (ROOT / folder).rglob("*")
             if file.suffix in (".c", ".h", ".dts", ".dtsi", ".dtso")
             and not file.name.endswith(".mod.c")]
    # Without a tree, as the board's own compatibles have no place among the kernel's bindings.
    _silent(tree / "scripts/checkpatch.pl", "--no-tree", "--strict", "--quiet", "--terse",
            "--no-summary", "--show-types", "--file", *files, "Kconfig", *schema.OURS)


def sparse_and_warnings(tree: Path) -> None:
    built = kernel.build(tree, "debug")
    without_warning(built, "C=1", modules.WITH_KUNIT, "modules")
    without_warning(built, "C=1", "modules", folder="tools/board")


def kernel_doc(tree: Path) -> None:
    _silent(tree / "scripts/kernel-doc", "-none", "-Werror", *DRIVER.rglob("*.[ch]"))


def dt_binding_check(tree: Path) -> None:
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        copy = kernel.linked_copy(tree, Path(scratch, "linux"))
        # Debian's dt-schema crashes on type clashes among the kernel's unrelated bindings.
        for binding in list((copy / schema.BINDINGS).rglob("*.yaml")):
            if binding.name not in (*schema.REFERRED_TO, "vendor-prefixes.yaml"):
                binding.unlink()
        for binding in schema.OURS:
            shutil.copy(ROOT / binding, copy / binding)
        names = ":".join(binding.name for binding in schema.OURS)
        output = kernel.Kernel(copy, copy.parent / "build").make(
            "-s", "dt_binding_check", f"DT_SCHEMA_FILES={names}",
            env=schema.tools())
        # It exits with 0 whatever it finds.
        output = re.sub(r".*jobserver.*\n", "", output)
        if output or len(list(copy.parent.glob("build/**/*.example.dtb"))) != len(schema.OURS):
            raise RigError(output)


def _run_all(linters: Mapping[str, Callable[[], object]]) -> None:
    failed = []
    for name, linter in linters.items():
        try:
            linter()
            print(f"{name}: clean", flush=True)
        except RigError as error:
            print(f"{name}: FAILED\n{error}", flush=True)
            failed.append(name)
    if failed:
        raise RigError(f"{', '.join(failed)} failed")


HOST_LINTERS: dict[str, Callable[[], object]] = {
    "shellcheck": lambda: _silent("shellcheck", *SCRIPTS),
    "flake8": lambda: _silent("flake8", "tools", *ROOT.glob("tools/check-*")),
    "mypy": lambda: run("mypy", cwd=ROOT),
}


def host_tools() -> None:
    """The linters of make check, which need no kernel."""
    _run_all(HOST_LINTERS)


def main() -> None:
    tree = kernel.chosen_source()
    _run_all({
        **HOST_LINTERS,
        "checkpatch --strict": lambda: checkpatch(tree),
        "sparse and W=1": lambda: sparse_and_warnings(tree),
        "kernel-doc": lambda: kernel_doc(tree),
        "dt_binding_check": lambda: dt_binding_check(tree),
    })
