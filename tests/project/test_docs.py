"""Runs the manual's python, sh and toml blocks. Those marked text need a board or an install."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import bandpath
from bandpath.artifact.spec.file import read_spec
from bandpath.demo import RECORDING
from tests.support.signals import (
    MOTION,
)
from tools.boards import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(python|sh|toml)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
@pytest.mark.slow
def test_the_examples_run(page, tmp_path, monkeypatch):
    (tmp_path / "builder").symlink_to(ROOT / "builder")  # as in a clone
    (tmp_path / "first").mkdir()
    monkeypatch.chdir(tmp_path / "first")
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    np.savetxt("recording.csv", MOTION, "%d", ",", header="x,y,z", comments="")
    names = {"sensor": lambda: np.array_split(bandpath.read_recording(RECORDING, "wx,wy,wz"), 40)}
    for language, code in BLOCK.findall(page.read_text()):
        if language == "python":
            exec(code, names)
        elif language == "sh":
            subprocess.run(["bash", "-ec", code], check=True)
        else:
            Path("example.toml").write_text(code)
            read_spec("example.toml")


def test_every_link_leads_somewhere():
    for page in [*PAGES, *ROOT.glob("firmware_examples/**/README.md"), *ROOT.glob("tests/*/README.md")]:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), (page, path)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings
                ], page
