import re
from pathlib import Path

from pygf.census.theories import THEORIES
from pygf.graphs import limits


def test_the_manual_states_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = {name: int(value) for value, name in re.findall(r"\| (\d+) \| `(\w+)` \|", page)}
    assert stated == {name: value for name, value in vars(limits).items() if name.isupper()}
    loops = {name: int(value) for value, name in re.findall(r"(\d+)(?: loops)? in `(\w+)`", page)}
    assert loops == {name: theory.most_loops for name, theory in THEORIES.items()}
