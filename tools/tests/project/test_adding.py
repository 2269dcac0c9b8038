# SPDX-License-Identifier: GPL-2.0-only
"""Follows the manual's page on adding a model."""

import re
import shutil
import subprocess

import pytest

from rig.host import ROOT, environment, run

PAGE = (ROOT / "Documentation/adding-a-panel.md").read_text()
SOURCES = ("Documentation", "Kbuild", "Makefile", "compat", "debian", "drivers", "dts", "kunit",
           "pyproject.toml", "tools")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.M | re.S)


def project_with_the_model(folder):
    for name in SOURCES:
        copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
        copy(ROOT / name, folder / name)
    run("patch", "-p1", "--fuzz=0", "--no-backup-if-mismatch", cwd=folder,
        stdin="".join(blocks("diff")))


def test_the_page_fits_the_sources(tmp_path):
    project_with_the_model(tmp_path)
    assert "g156han04" in run(tmp_path / "tools/check-sequence", "--help")


@pytest.mark.long
def test_following_the_page_gives_a_working_model(debug, folder):
    folder.mkdir(parents=True)
    project_with_the_model(folder)
    commands, = blocks("sh")
    done = subprocess.run(["sh", "-ec", commands], cwd=folder, env=environment(), text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    assert done.returncode == 0, done.stdout[-6000:]
    for proof in ("G156HAN04: 8 of 8 rules checked, all legal", "[PASSED] G156HAN04", ">= 1010 ms"):
        assert proof in done.stdout
    assert list(folder.glob("out/test/test_modetest_lights_the_panel-g156han04-sn65dsi84*"))
