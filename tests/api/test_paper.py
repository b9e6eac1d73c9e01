"""The paper's own test of appending with spin, at small sizes."""

import paper_test
import pytest
import references

import pygf


@pytest.mark.parametrize(
    ("dim", "at_zero", "at_one", "order"),
    [
        ("4", ["a"], ["b"], 0),
        ("4 - eps", ["a"], ["b"], 1),
        ("6", ["a", "b"], ["c"], 0),
        ("6 - eps", ["a"], ["b", "c"], 1),
        ("8 - eps", [], ["a", "b", "c"], 0),
        ("4 - eps", ["a", "b"], ["b", "c"], 0),  # divergent at 0 and 1
    ],
)
def test_derivatives_commute_with_appending(dim, at_zero, at_one, order):
    last, first = (f.compute(order, jobs=1) for f in paper_test.both_ways(dim, at_zero, at_one))
    assert last.partitions
    assert last == first


def test_the_command_notices_a_mismatch(monkeypatch, capsys):
    graph = {"dim": "4", "edges": [{"derivative": ["a"]}, {"derivative": []}]}
    monkeypatch.setattr(references, "load", lambda _: {"small": references.Case("small", graph, 0, {}, 0)})
    assert paper_test.main(["small"]) == 0
    assert "exactly equal" in capsys.readouterr().out
    one = pygf.GraphicalFunction(4)
    monkeypatch.setattr(paper_test, "both_ways", lambda *_: [one, 2 * one])
    assert paper_test.main(["small"]) == 1
