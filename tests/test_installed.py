"""The package as users get it: built, and installed away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[1]
PACKAGES = "islands", "cluster", "cli"


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.skipif(
    not (shutil.which("git") and (CHECKOUT / ".git").exists()), reason="not a git checkout"
)
def test_installed_from_a_git_url_it_has_its_presets_example_and_pages(tmp_path):
    pytest.importorskip("hatchling")
    site = tmp_path / "site"
    options = "--no-deps", "--no-index", "--no-compile", "--no-build-isolation", "--target", site
    run(sys.executable, "-m", "pip", "install", *options, f"git+{CHECKOUT.as_uri()}")
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    presets = "from islands.config.load import presets_folder; print(presets_folder())"
    assert Path(run(sys.executable, "-c", presets, **away).strip()).is_relative_to(site)

    def islands(*arguments):
        return run(sys.executable, site / "bin/islands", *arguments, **away)

    islands("init", "faculty")
    assert not json.loads(islands("check", "faculty", "--json"))["impossible"]
    # Solving would compile the kernels again for their new place, which takes a minute.
    sources = run("git", "ls-tree", "-r", "--name-only", "HEAD", *PACKAGES, cwd=CHECKOUT).split()
    assert "islands/present/templates/page.html" in sources
    assert [name for name in sources if not (site / name).is_file()] == []
