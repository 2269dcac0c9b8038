# SPDX-License-Identifier: GPL-2.0-only
"""Unpacks Debian packages of any suite and architecture, leaving the system's apt alone.

Not mmdebstrap --variant=extract: that needs no root either, but it is slower (7.2 s against 5.4
for the guest), fetches the lists again for each of a demo's three calls, and always brings all that
a package depends on. Where dependencies are wanted here, apt resolves them.
"""

import functools
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ..host import CACHE, RigError, cached, digest, locked, run, say

KEYRING = "usr/share/keyrings/debian-archive-keyring.gpg"
UNVERIFIED = re.compile(r"NO_PUBKEY|EXPKEYSIG|Missing key|is not signed")


def _hosts_own(label: str) -> list[str]:
    return run("apt-get", "-qq", "indextargets", "--format", "$(REPO_URI)",
               f"Label: {label}").split()[:1]


def _debootstraps_default() -> list[str]:
    script = shutil.which("debootstrap", path=os.environ.get("PATH", "") + ":/usr/sbin")
    text = Path(script).read_text(errors="replace") if script else ""
    return re.findall(r'^DEF_MIRROR="?([^"\s]+)', text, re.M)[:1]


def _mirrors(suite: str) -> Iterator[str]:
    """Where to look for a suite, the best place first. Security updates are an archive apart."""
    named = os.environ.get("MIRROR", "").rstrip("/")
    if not suite.endswith("-security"):
        yield from [named] if named else _hosts_own("Debian") or _debootstraps_default()
    elif os.environ.get("SECURITY_MIRROR"):
        yield os.environ["SECURITY_MIRROR"]
    else:
        if named:
            yield f"{named}-security"
        yield from _hosts_own("Debian-Security")
        yield from (f"{default}-security" for default in _debootstraps_default())


def _keyrings(suite: str) -> Iterator[Path]:
    """The host's; then the current one, which an old key can vouch for through Debian 12."""
    keyring = Path(os.environ.get("KEYRING") or f"/{KEYRING}").resolve()
    if not keyring.is_file():
        raise RigError(f"there is no {keyring} to verify Debian's archive with: install "
                       "debian-archive-keyring, or name a copy of that file as KEYRING=")
    yield keyring
    if suite != "bookworm":
        yield Archive(("bookworm",)).unpacked("keyring", ["debian-archive-keyring"]) / KEYRING


def _apt_options(state: Path, architecture: str) -> list[str]:
    for folder in ("lists/partial", "archives/partial", "sources", "none"):
        (state / folder).mkdir(parents=True, exist_ok=True)
    (state / "status").touch()
    settings = {"Dir::State": state, "Dir::State::status": state / "status", "Dir::Cache": state,
                "Dir::Etc::SourceList": os.devnull, "Dir::Etc::SourceParts": state / "sources",
                "Dir::Etc::Preferences": os.devnull, "Dir::Etc::PreferencesParts": state / "none",
                "APT::Architecture": architecture, "APT::Architectures": architecture,
                "APT::Get::List-Cleanup": "false", "Acquire::Languages": "none",
                "Acquire::Retries": 3}
    return [f"-o{name}={value}" for name, value in settings.items()]


def _add_suite(options: list[str], sources: Path, suite: str) -> None:
    problem = "apt knows no Debian source, and debootstrap, which knows one, is not installed"
    for mirror in _mirrors(suite):
        for keyring in _keyrings(suite):
            sources.write_text(f"deb [signed-by={keyring}] {mirror} {suite} main\n")
            try:
                run("apt-get", *options, "update", "--error-on=any", env={"LC_ALL": "C"})
                return
            except RigError as error:
                problem = str(error).partition("\n")[2]
            if not UNVERIFIED.search(problem):
                break
    option = "SECURITY_MIRROR" if suite.endswith("-security") else "MIRROR"
    cure = ("the keyring is too old: name a current debian-archive-keyring.gpg as KEYRING="
            if UNVERIFIED.search(problem) else f"name an archive that has it as {option}=")
    raise RigError(f"cannot get Debian's {suite}; {cure}\n{problem}")


@dataclass(frozen=True)
class Archive:
    """Some suites of one architecture."""

    suites: tuple[str, ...]
    architecture: str = "arm64"

    @property
    def _state(self) -> Path:
        return CACHE / "apt" / "-".join((*self.suites, self.architecture))

    @functools.cache
    def _options(self) -> list[str]:
        with locked(self._state):
            shutil.rmtree(self._state / "sources", ignore_errors=True)
            options = _apt_options(self._state, self.architecture)
            for suite in self.suites:
                _add_suite(options, self._state / f"sources/{suite}.list", suite)
        return options

    def _apt(self, program: str, *arguments: str, cwd: Path | None = None) -> str:
        """apt fails at once if another has its lists, so the tests' workers take turns."""
        options = self._options()
        with locked(self._state):
            return run(program, *options, *arguments, cwd=cwd)

    def names(self, prefix: str) -> set[str]:
        """The packages that can be downloaded: not those that another only mentions."""
        found = self._apt("apt-cache", "search", "--names-only", f"^{prefix}")
        return {line.split()[0] for line in found.splitlines()}

    def dependencies(self, package: str) -> list[str]:
        """What the newest version of a package depends on."""
        lines = self._apt("apt-cache", "depends", package).splitlines()
        return [line.split()[1] for line in lines if line.split()[0] == "Depends:"]

    def with_all_they_need(self, packages: list[str]) -> list[str]:
        plan = self._apt("apt-get", "--simulate", "--no-install-recommends", "install", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.M)

    def extract(self, packages: list[str], into: Path) -> None:
        more = f" and {len(packages) - 4} more" if len(packages) > 4 else ""
        say(f"Downloading {', '.join(packages[:4])}{more} ({self.suites[0]})")
        with tempfile.TemporaryDirectory(dir=CACHE) as downloads:
            self._apt("apt-get", "download", *packages, cwd=Path(downloads))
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
