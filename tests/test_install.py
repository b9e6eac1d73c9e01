"""Install pygf into new virtual environments, with no compiler, and use it far from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import references

pytestmark = pytest.mark.install
ROOT = Path(__file__).resolve().parent.parent


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_pygf_computes(source, tmp_path, request):
    if source == "git" and not ((ROOT / ".git").exists() and shutil.which("git")):
        pytest.skip("this is not a git checkout")
    environment = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "FORM")}

    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    programs = tmp_path / "my venv" / "bin"
    run(request.config.getoption("--install-python"), "-m", "venv", programs.parent)
    pip = [programs / "python", "-m", "pip", "--disable-pip-version-check"]
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", ROOT)
        (target,) = tmp_path.glob("pygf-*-py3-none-any.whl")
    else:
        target = f"git+{ROOT.as_uri()}"
    run(*pip, "install", "--no-compile", "--only-binary", ":all:", target)

    code = "from pygf.bridge.resources import *; print(formlib_folder(), templates_folder(), sep='\\n')"
    folders = run(programs / "python", "-c", code).splitlines()
    assert all(Path(folder).is_relative_to(programs.parent.resolve()) for folder in folders)

    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    star = ["compute", "examples/star.toml", "--order", "1", "--json", "--at", "0.3+0.4i"]
    values = references.values_of(run(programs / "pygf", *star))
    assert values
    assert values == references.values_of(run(sys.executable, "-m", "pygf", *star))
    if source == "wheel":
        for graph in sorted(tmp_path.glob("examples/*.toml")):
            assert run(programs / "pygf", "compute", graph).strip()
