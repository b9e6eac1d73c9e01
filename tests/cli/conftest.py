import shlex
from pathlib import Path
from typing import NamedTuple

import pytest

from pygf.cli.main import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder that holds a few graph files."""
    monkeypatch.chdir(tmp_path)
    Path("star.toml").write_text('dim = 4\nexternal = [0, 1, "z"]\nedges = "0x 1x xz"')
    Path("wheel.json").write_text('{"dim": 4, "external": [], "edges": "01 02 03 12 13 23"}')
    Path("odd.txt").write_text("0x:2/3 1x:4/5 xz:6/7")
    Path("bad.toml").write_text('dim = 5\nexternal = [0, 1]\nedges = "01"')

    def run(line):
        return Run(main(shlex.split(line)), *capsys.readouterr())

    return run
