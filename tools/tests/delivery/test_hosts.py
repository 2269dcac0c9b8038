# SPDX-License-Identifier: GPL-2.0-only
"""Hosts that are not Debian: one whose apt knows no Debian source, and one without apt."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from rig.host import ROOT, RigError, run
from rig.kernels.stock import newest_whole_release

FETCH = """import os
from rig.kernels import debian
archive = debian.Archive(({suites}))
print((archive.unpacked(str(os.getpid()), ["{package}"]) / "from").read_text())
"""


@pytest.fixture(scope="module")
def world():
    """Debian's two archives in small, in a folder that apt's own user can read."""
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        root.chmod(0o755)
        (root / "keys").mkdir(0o700)
        gpg = ["gpg", "--batch", "--homedir", root / "keys"]
        for key in ("old", "new"):
            run(*gpg, "--passphrase", "", "--quick-generate-key", f"{key}-key", "ed25519")
            run(*gpg, "--output", root / f"{key}.gpg", "--export", f"{key}-key")

        for archive, suite, key, package in (
                ("debian", "bookworm", "old", "debian-archive-keyring"),
                ("debian", "trixie", "new", "later"),
                ("debian-security", "bookworm-security", "old", "linux")):
            files = root / package
            for folder in ("DEBIAN", "usr/share/keyrings"):
                (files / folder).mkdir(parents=True)
            control = (f"Package: {package}\nVersion: 1\nArchitecture: all\n"
                       "Maintainer: Test <test@panel-auo-lvds.invalid>\nDescription: a test\n")
            (files / "DEBIAN/control").write_text(control)
            (files / "from").write_text(suite)
            shutil.copy(root / "new.gpg", files / "usr/share/keyrings/debian-archive-keyring.gpg")
            dist, deb = root / archive / "dists" / suite, root / archive / f"{package}.deb"
            (dist / "main/binary-arm64").mkdir(parents=True)
            run("dpkg-deb", "--build", files, deb)
            index = (f"{control}Filename: {deb.name}\nSize: {deb.stat().st_size}\n"
                     f"SHA256: {hashlib.sha256(deb.read_bytes()).hexdigest()}\n").encode()
            (dist / "main/binary-arm64/Packages").write_bytes(index)
            (dist / "Release").write_text(
                f"Codename: {suite}\nDate: Sat, 01 Jan 2000 00:00:00 UTC\nArchitectures: arm64\n"
                f"Components: main\nSHA256:\n {hashlib.sha256(index).hexdigest()} {len(index)} "
                "main/binary-arm64/Packages\n")
            run(*gpg, "--local-user", f"{key}-key", "--output", dist / "InRelease", "--clearsign",
                dist / "Release")
        run("gpgconf", "--homedir", root / "keys", "--kill", "all")
        yield root


@pytest.fixture
def fetch(world, tmp_path):
    """On a host whose apt has no source, and whose debootstrap has the given default."""
    (tmp_path / "apt.conf").write_text(
        f'Dir::Etc::SourceList "{os.devnull}"; Dir::Etc::SourceParts "{os.devnull}";\n')

    def on_host(suites, package, default="", **options):
        (tmp_path / "debootstrap").write_text(f'DEF_MIRROR="{default}"\n')
        (tmp_path / "debootstrap").chmod(0o755)
        env = {"PATH": f"{tmp_path}:/usr/bin:/bin", "APT_CONFIG": str(tmp_path / "apt.conf"),
               "PYTHONPATH": str(ROOT / "tools"), "AUO_LVDS_CACHE": tempfile.mkdtemp(dir=tmp_path),
               "KEYRING": str(world / "old.gpg"), "PYTHONDONTWRITEBYTECODE": "1", **options}
        done = subprocess.run([sys.executable, "-c", FETCH.format(suites=suites, package=package)],
                              env=env, text=True, capture_output=True)
        return done.stdout.strip() or done.stderr
    return on_host


BOTH = '"bookworm", "bookworm-security"'


def test_the_archive_is_the_one_named_or_else_debootstraps(world, fetch):
    mirror, nowhere = f"file://{world}/debian", f"file://{world}/nowhere"
    assert fetch(BOTH, "linux", default=mirror) == "bookworm-security"
    assert fetch(BOTH, "linux", default=nowhere, MIRROR=mirror + "/") == "bookworm-security"
    assert "name an archive that has it as MIRROR=" in fetch(BOTH, "linux", default=nowhere)
    assert "as MIRROR=" in fetch(BOTH, "linux")


def test_the_security_archive_may_be_elsewhere(world, fetch, tmp_path):
    (tmp_path / "partial").symlink_to(world / "debian")
    partial = f"file://{tmp_path}/partial"
    assert "as SECURITY_MIRROR=" in fetch(BOTH, "linux", MIRROR=partial)
    assert fetch(BOTH, "linux", MIRROR=partial,
                 SECURITY_MIRROR=f"file://{world}/debian-security") == "bookworm-security"
    assert fetch(BOTH, "linux", f"file://{world}/debian", MIRROR=partial) == "bookworm-security"


def test_several_processes_can_fetch_into_one_cache(world, fetch, tmp_path):
    options = {"MIRROR": f"file://{world}/debian", "AUO_LVDS_CACHE": str(tmp_path / "cache")}
    with ThreadPoolExecutor(6) as pool:
        results = [pool.submit(fetch, BOTH, "linux", **options) for _ in range(6)]
    assert {result.result() for result in results} == {"bookworm-security"}


def test_a_stale_keyring_is_renewed_and_nothing_goes_unverified(world, fetch):
    mirror = f"file://{world}/debian"
    assert fetch('"trixie",', "later", mirror) == "trixie"
    assert "the keyring is too old" in fetch(BOTH, "linux", mirror, KEYRING=str(world / "new.gpg"))
    assert "install debian-archive-keyring" in fetch(BOTH, "linux", mirror, KEYRING="/absent.gpg")


def release(number, image="arm64"):
    return [f"linux-image-6.12.{number}+deb12-{image}",
            *(f"linux-headers-6.12.{number}+deb12-{part}" for part in ("arm64", "common"))]


@pytest.mark.parametrize("present, taken", [
    (release(99) + release(122) + release(122, "arm64-unsigned"), release(122)),
    (release(121)[:1] + release(122, "arm64-unsigned"), release(122, "arm64-unsigned")),
    (release(121) + release(122)[:2], release(121)),
    (release(121) + release(122)[1:], release(121)),
], ids=["settled", "not yet signed", "no common headers yet", "no image yet"])
def test_an_archive_in_the_middle_of_an_update_gives_a_whole_kernel(present, taken):
    others = {"linux-image-6.12-arm64", "linux-headers-6.12-arm64",
              "linux-image-6.12.122+deb12-rt-arm64", "linux-headers-6.12.122+deb12-rt-arm64"}
    version, packages = newest_whole_release({*present, *others}, "6.12.")
    assert packages == taken and taken[1] == f"linux-headers-{version}-arm64"


def test_the_other_generations_name_their_packages_differently():
    old = ["linux-image-6.1.0-59-arm64", "linux-headers-6.1.0-59-arm64",
           "linux-headers-6.1.0-59-common"]
    older = [name.replace("-59-", "-9-") for name in old]
    assert newest_whole_release({*old, *older, *release(122)}, "6.1.") == ("6.1.0-59", old)

    in_parts = [*(f"linux-{part}-7.3.8+deb13-arm64"
                  for part in ("binary-unsigned", "base", "modules", "headers")),
                "linux-headers-7.3.8+deb13-common"]
    names = {*in_parts, "linux-image-7.3.8+deb13-arm64", *release(122)}
    assert newest_whole_release(names, "") == ("7.3.8+deb13", in_parts)


def test_an_archive_without_a_whole_kernel_says_so():
    with pytest.raises(RigError, match="both its image and its headers"):
        newest_whole_release({release(121)[0], *release(122)[1:]}, "6.12.")


def test_without_apt_the_programs_are_listed_and_the_rest_goes_on(tmp_path):
    (tmp_path / "make").symlink_to(shutil.which("make"))
    done = subprocess.run([ROOT / "tools/install-packages", "demo"], env={"PATH": str(tmp_path)},
                          text=True, capture_output=True)
    programs = done.stderr.partition("Install these programs:")[2].splitlines()[0].split()
    assert done.returncode == 0 and "make" not in programs
    assert {"qemu-system-aarch64", "aarch64-linux-gnu-gcc", "dtc", "apt-get"} <= set(programs)
