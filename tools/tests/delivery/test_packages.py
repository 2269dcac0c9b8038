# SPDX-License-Identifier: GPL-2.0-only
"""The Debian packages, DKMS and pipx. Each is installed, and does its job outside the checkout."""

import re
import subprocess
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from captures import cycles, vcd
from host_system import SUDO, uses_this_machine

from checkers.version import VERSION
from rig.commands import deb
from rig.host import ROOT, RigError, run
from rig.kernels import kernel, stock, trees

pytestmark = pytest.mark.packaging

DKMS_SKIPPED = 77
DKMS, TOOLS = "panel-auo-lvds-dkms", "panel-auo-lvds-tools"
FIRST_VERSION, FIRST_COMMIT = "1.0.0", "a6cc304"
MANUAL = Path("/usr/share/doc", TOOLS)


def left_on_this_machine():
    patterns = ("usr/src/panel-auo-lvds*", "var/lib/dkms/panel-auo-lvds", "usr/bin/auo-lvds-*",
                "usr/share/panel-auo-lvds", "usr/lib/python3/dist-packages/auo_lvds*")
    return [path for pattern in patterns for path in Path("/").glob(pattern)]


@pytest.fixture
def apt_install():
    """Whatever the test installs is purged, and has to leave nothing behind."""
    if left_on_this_machine():
        pytest.skip("the project is installed on this machine, and the test would remove it")
    yield lambda *debs: run(*SUDO, "apt-get", "--yes", "--no-install-recommends", "install", *debs)
    run(*SUDO, "dpkg", "--purge", DKMS, TOOLS)
    assert not left_on_this_machine()


@pytest.fixture
def debs(obtain):
    built = obtain(deb.build, target="test-packaging")
    assert [file.name for file in built] == [f"{name}_{VERSION}_all.deb" for name in (DKMS, TOOLS)]
    return dict(zip((DKMS, TOOLS), built))


@pytest.fixture
def bench(obtain, tmp_path):
    """A folder with a user's files."""
    folder = tmp_path / "bench"
    base, overlay, _ = trees.merge("imx6q-sabrelite-b170pw03", obtain(kernel.source, "6.12"),
                                   folder)
    base.rename(folder / "board.dtb")
    overlay.rename(folder / "panel.dtbo")
    (folder / "capture.vcd").write_text(vcd(cycles()))
    return folder


def check_sequence(bench, programs):
    return run(programs / "auo-lvds-check-sequence", "--panel", "b173hw01", "capture.vcd",
               cwd=bench)


def check_board(bench, programs):
    return run(programs / "auo-lvds-check-board", "board.dtb", "panel.dtbo", cwd=bench)


def assert_checkers_work(bench, programs=Path("/usr/bin")):
    assert "all legal" in check_sequence(bench, programs)
    assert "no fault" in check_board(bench, programs)
    for name in ("check-board", "check-sequence"):
        assert run(programs / f"auo-lvds-{name}", "--version", cwd=bench) == f"{name} {VERSION}\n"


def dkms_build(debian, version=VERSION):
    """Returns the version that the module then shows."""
    cross = [f"{name}={value}" for name, value in stock.CROSS.items()]
    run(*SUDO, "env", *cross, "dkms", "build", f"panel-auo-lvds/{version}",
        "-k", f"{debian.release}/aarch64", "--kernelsourcedir", debian.build,
        "--directive", "STRIP=no")
    built, = Path("/var/lib/dkms/panel-auo-lvds").glob("*/*/aarch64/module/panel-auo-lvds.ko*")
    assert run("modinfo", "-F", "vermagic", built).startswith(debian.release)
    return run("modinfo", "-F", "version", built).strip()


@uses_this_machine
def test_the_dkms_package_installs_builds_and_goes_away(debian, debs, apt_install, bench):
    apt_install(*debs.values())
    assert dkms_build(debian) == VERSION
    assert_checkers_work(bench)
    assert TOOLS in run("dpkg-deb", "--field", debs[DKMS], "Depends")


@uses_this_machine
def test_the_tools_package_stands_alone(debs, apt_install, bench):
    on_an_empty_system = run("apt-get", "--simulate", "-oDir::State::status=/dev/null",
                             "--install-recommends", "install", debs[TOOLS])
    assert "Inst python3-libfdt" in on_an_empty_system and "dkms" not in on_an_empty_system

    apt_install(debs[TOOLS])
    assert_checkers_work(bench)
    # Minimal systems tell dpkg to leave out /usr/share/doc, so this looks in the package.
    listed = run("dpkg-deb", "--contents", debs[TOOLS])
    for file in (ROOT / "README.md", *ROOT.glob("dts/**/*.*"),
                 *ROOT.glob("Documentation/**/*.*")):
        assert f"{MANUAL / file.relative_to(ROOT)}\n" in listed


@uses_this_machine
def test_an_upgrade_from_the_first_package(debian, debs, apt_install, bench, clone, identity):
    if subprocess.run(["git", "checkout", "--quiet", FIRST_COMMIT], cwd=clone).returncode:
        pytest.skip("this clone lacks the project's history")
    run("make", "deb", cwd=clone)
    apt_install(clone / f"out/{DKMS}_{FIRST_VERSION}_all.deb")
    dkms_build(debian, FIRST_VERSION)

    assert "1 upgraded, 1 newly installed" in apt_install(*debs.values())
    assert re.findall(r"panel-auo-lvds/([\d.]+)", run(*SUDO, "dkms", "status")) == [VERSION]
    assert dkms_build(debian) == VERSION
    assert_checkers_work(bench)


def test_dpkg_buildpackage_works_in_a_checkout_that_has_been_built(debian, clone):
    run("make", f"KDIR={debian.build}", cwd=clone, env=stock.CROSS)
    run("dpkg-buildpackage", "--no-sign", cwd=clone)

    run("lintian", "--fail-on", "error", *clone.parent.glob("*.changes"))
    assert not run("git", "status", "--porcelain", cwd=clone)
    listed = run("dpkg-deb", "--contents", clone.parent / f"{DKMS}_{VERSION}_all.deb")
    assert "/core.c\n" in listed and not re.search(r"\.(o|ko|cmd)$", listed, re.M)


@uses_this_machine
def test_dkms_skips_a_kernel_that_lacks_an_option(debian, clone, apt_install, tmp_path):
    demands = (clone / "compat/compat.h").read_text()
    needed = re.findall(r"needs a kernel with (CONFIG_\w+)", demands)
    assert len(needed) > 5
    (tmp_path / "include").mkdir()
    run(*SUDO, "dkms", "add", clone)
    try:
        for lacking in needed:
            (tmp_path / ".config").write_text("".join(f"{option}=y\n" for option in needed
                                                      if option != lacking))
            done = subprocess.run([*SUDO, "/usr/sbin/dkms", "build", f"panel-auo-lvds/{VERSION}",
                                   "-k", "6.12.0/aarch64", "--kernelsourcedir", tmp_path],
                                  capture_output=True, text=True)
            assert done.returncode == DKMS_SKIPPED, done
            assert re.findall(r"is skipped: this kernel lacks (\w+)", done.stderr) == [lacking]
    finally:
        run(*SUDO, "dkms", "remove", f"panel-auo-lvds/{VERSION}", "--all")
        run(*SUDO, "rm", "-r", f"/usr/src/panel-auo-lvds-{VERSION}")


@uses_this_machine
def test_dkms_takes_a_clone(debian, clone, apt_install):
    run(*SUDO, "dkms", "add", clone)
    try:
        assert dkms_build(debian) == VERSION
    finally:
        run(*SUDO, "dkms", "remove", f"panel-auo-lvds/{VERSION}", "--all")
        run(*SUDO, "rm", "-r", f"/usr/src/panel-auo-lvds-{VERSION}")


def as_wheel(project, package, folder):
    installed = metadata.distribution(project)
    info = f"{project}-{installed.version}.dist-info"
    with zipfile.ZipFile(folder / f"{project}-{installed.version}-py3-none-any.whl", "w") as wheel:
        for file in Path(installed.locate_file(package)).rglob("*.py"):
            wheel.write(file, file.relative_to(installed.locate_file("")))
        needs = "".join(f"Requires-Dist: {each}\n" for each in installed.requires or ())
        wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {project}\n"
                       f"Version: {installed.version}\n{needs}")
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", "")


@uses_this_machine
@pytest.mark.parametrize("scheme", ["", "git+file://localhost"], ids=["clone", "url"])
def test_pipx_gives_both_commands(clone, bench, tmp_path, scheme):
    """Debian's wheels of the build tools, and its libraries as wheels, stand in for an index.

    With the system's packages in sight, pip installs nothing while the tools package is installed.
    """
    if left_on_this_machine():
        pytest.skip("the project is installed on this machine")
    programs = tmp_path / "bin"
    as_wheel("beautifulsoup4", "bs4", tmp_path)
    as_wheel("soupsieve", "soupsieve", tmp_path)

    def pipx(*arguments):
        run("pipx", *arguments, cwd=bench, env={
            "PIPX_HOME": str(tmp_path / "pipx"), "PIPX_BIN_DIR": str(programs), "PIP_NO_INDEX": "1",
            "PIP_FIND_LINKS": f"/usr/share/python-wheels {tmp_path}"})

    pipx("install", f"{scheme}{clone}")
    assert "all legal" in check_sequence(bench, programs)
    with pytest.raises(RigError, match="install python3-libfdt") as refusal:
        check_board(bench, programs)

    advice = re.findall(r"^  pipx (.*)", str(refusal.value), re.M)
    for line in advice:
        pipx(*line.replace("CLONE-OR-URL", f"{scheme}{clone}").split())
    assert_checkers_work(bench, programs)
    assert not run("git", "status", "--porcelain", cwd=clone)
