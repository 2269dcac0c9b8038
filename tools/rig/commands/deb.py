# SPDX-License-Identifier: GPL-2.0-only
"""make deb: the DKMS package, held to lintian."""

import email.utils
import re
import shutil
import tempfile
from pathlib import Path

from ..host import OUT, ROOT, author, run
from ..kernels import modules


def version() -> str:
    return str(re.findall(r'^PACKAGE_VERSION="(.*)"', (ROOT / "dkms.conf").read_text(), re.M)[0])


def build() -> Path:
    fields = {"@VERSION@": version(), "@AUTHOR@": author(),
              "@DATE@": email.utils.formatdate(localtime=True)}
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "panel-auo-lvds")
        modules.stage(source)
        shutil.copy(ROOT / "dkms.conf", source)
        shutil.copytree(ROOT / "tools/checkers", source / "checkers",
                        ignore=shutil.ignore_patterns("__pycache__"))
        for checker in ("check-board", "check-sequence"):
            script = Path(shutil.copy(ROOT / "tools" / checker, source))
            script.write_text(script.read_text().replace("/usr/bin/env ", "/usr/bin/", 1))
        shutil.copytree(ROOT / "tools/debian", source / "debian")
        for file in filter(Path.is_file, (source / "debian").rglob("*")):
            file.write_text(re.sub("@[A-Z]+@", lambda name: fields[name[0]], file.read_text()))

        run("dpkg-buildpackage", "--no-sign", cwd=source)
        run("lintian", "--fail-on", "error,warning", *Path(scratch).glob("*.changes"))
        OUT.mkdir(exist_ok=True)
        deb, = Path(scratch).glob("*.deb")
        return Path(shutil.copy(deb, OUT))


def main() -> None:
    print(f"{build().relative_to(ROOT)}: built, and clean under lintian")
