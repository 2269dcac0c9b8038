# SPDX-License-Identifier: GPL-2.0-only
"""Unpacks Debian packages of any suite and architecture, leaving the system's apt alone."""

import functools
import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .host import CACHE, RigError, cached, digest, run, say

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def _mirror(suite: str) -> str:
    """The mirror that this system uses for such a suite."""
    label = "Debian-Security" if suite.endswith("-security") else "Debian"
    found = run("apt-get", "indextargets", "--format", "$(REPO_URI)", f"Label: {label}").split()
    if not found:
        raise RigError(f"apt has no {label} source, which {suite} needs: "
                       "add one, and run apt-get update")
    return found[0]


@dataclass(frozen=True)
class Archive:
    """Some suites of one architecture."""

    suites: tuple[str, ...]
    architecture: str = "arm64"

    @functools.cache
    def _options(self) -> list[str]:
        state = CACHE / "apt" / f"{self.suites[0]}-{self.architecture}"
        for folder in ("lists/partial", "archives/partial", "none"):
            (state / folder).mkdir(parents=True, exist_ok=True)
        (state / "status").touch()
        (state / "sources.list").write_text("".join(
            f"deb [signed-by={KEYRING}] {_mirror(suite)} {suite} main\n"
            for suite in self.suites))
        settings = {"Dir::State": state, "Dir::State::status": state / "status",
                    "Dir::Cache": state, "Dir::Etc::SourceList": state / "sources.list",
                    "Dir::Etc::SourceParts": state / "none",
                    "APT::Architecture": self.architecture,
                    "APT::Architectures": self.architecture, "Acquire::Retries": 3}
        options = [f"-o{name}={value}" for name, value in settings.items()]
        run("apt-get", *options, "update", "--error-on=any")
        return options

    def dependencies(self, package: str) -> list[str]:
        """What the newest version of a package depends on."""
        lines = run("apt-cache", *self._options(), "depends", package).splitlines()
        return [line.split()[1] for line in lines if line.split()[0] == "Depends:"]

    def with_all_they_need(self, packages: list[str]) -> list[str]:
        plan = run("apt-get", *self._options(), "--simulate", "--no-install-recommends",
                   "install", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.M)

    def extract(self, packages: list[str], into: Path) -> None:
        more = f" and {len(packages) - 4} more" * (len(packages) > 4)
        say(f"Downloading {', '.join(packages[:4])}{more} ({self.suites[0]})")
        with tempfile.TemporaryDirectory(dir=CACHE) as downloads:
            run("apt-get", *self._options(), "download", *packages, cwd=Path(downloads))
            for deb in sorted(Path(downloads).glob("*.deb")):
                run("dpkg-deb", "--extract", deb, into)

    def unpacked(self, name: str, packages: list[str]) -> Path:
        """A folder of the cache that holds these packages' files."""
        def build(folder: Path) -> None:
            shutil.rmtree(folder)
            self.extract(packages, folder)

        return cached(f"debian/{name}", digest(self, packages), build)


BOOKWORM = Archive(("bookworm", "bookworm-security"))
BACKPORTS = Archive(("trixie-backports",))
