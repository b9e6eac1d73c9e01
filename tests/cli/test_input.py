"""All that happens before a computation."""

import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

import pygf


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("", "COMMAND"),
        ("comput star.toml", "'comput'"),
        ("compute", "in one way"),
        ("compute star.toml --edges 01", "in one way"),
        ("compute missing.toml", "missing.toml: cannot read"),
        ("compute .", "cannot read"),
        ("compute bad.toml", "bad.toml: dim"),
        ("compute --edges '0x 1x:1/'", "--edges: edge 2 (1 -> x): weight"),
        ("compute --nickel 'e1x|e|'", "--nickel"),
        ("compute star.toml --ordre 1", "--ordre"),
        ("compute star.toml --order x", "--order"),
        ("compute star.toml --order 51", "--order"),
        ("compute star.toml --digits 0", "--digits"),
        ("compute star.toml --jobs 0", "--jobs"),
        ("compute star.toml --at 1", "--at"),
        ("compute star.toml --at 0,5", "--at"),
        ("compute wheel.json --at 2", "--at"),
        ("compute star.toml --numeric", "--at"),
        ("compute star.toml --at 2 --format maple", "--format"),
        ("compute star.toml --json --format form", "--format"),
        ("compute star.toml -o star.toml", "--output"),
        ("compute star.toml -o nowhere/out", "--output"),
        ("compute star.toml --save out -o out", "--output"),
        ("compute star.toml --save .", "--save"),
        ("compute star.toml wheel.json --save out", "--save"),
        ("compute star.toml wheel.json --emit-form out", "--emit-form"),
        ("compute star.toml --time-limit soon", "--time-limit"),
        ("compute star.toml --memory-limit 4", "--memory-limit"),
        ("explain star.toml wheel.json", "one graph"),
        ("draw star.toml -o star.doc", "--output"),
        ("draw star.toml --choice 1", "--steps"),
        ("show star.toml", "star.toml"),
        ("census phi5 --loops 3", "phi5"),
        ("census phi4", "--loops"),
        ("census phi4 --loops 5-3", "--loops"),
        ("census yukawa --loops 8", "loops"),
        ("census phi4 --loops 3 --list --confirm", "--confirm"),
    ],
)
def test_bad_input_exits_2_names_the_place_and_touches_no_file(cli, line, named):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = cli(line)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert named in run.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("command", ["", "compute", "explain", "show", "graph", "draw", "plot", "census"])
def test_help(cli, command):
    run = cli(f"{command} --help")
    assert run.status == 0
    assert run.out.startswith(f"usage: pygf {command}")


def test_every_source_gives_the_same_graph(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path("wheel.json").read_bytes())))
    sources = ["wheel.json", "-", "--nickel '123|23|3||'", "--edges 01,02,03,12,13,23 --external ''"]
    assert {cli(f"graph {source}").out for source in sources} == {pygf.load_graph("wheel.json").to_toml()}


def test_options_replace_the_keys_of_a_file(cli):
    assert cli("graph bad.toml --dim 6-eps --external 1,0 -o good.json").status == 0
    assert Path("good.json").read_text() == pygf.make_graph("01", dim="6-eps", external=[1, 0]).to_json()


def test_listing_a_census_writes_only_the_table(cli):
    assert cli("census yukawa --loops 1-2 --list -o table.csv") == (0, "", "")
    assert Path("table.csv").read_text().splitlines()[1].startswith("yukawa-1-1,1,(0123) 02 13,1/8,listed,")
    assert not Path("pygf-results").exists()


def test_draw(cli):
    assert cli("draw star.toml -o star.png").status == 0
    assert Path("star.png").read_bytes() == pygf.draw("star.toml").render("png")
    assert cli("draw star.toml").out == pygf.draw("star.toml").render().decode()


def test_a_closed_pipe_ends_the_command_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as pipe:
        run = subprocess.run(
            [sys.executable, "-m", "pygf", "graph", "--edges", "01"], stdout=pipe, stderr=subprocess.PIPE
        )
    assert (run.returncode, run.stderr) == (141, b"")
