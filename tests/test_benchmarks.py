"""The benchmarks' own parts. Neither Forcer nor HyperFORM is needed."""

import re
import sys
from collections import Counter
from dataclasses import replace

import compare
import forcer
import growth
import networkx
import pytest
import references
from form_jobs import eventually, running
from measure import Run, measure

import pygf

TWO_POINT = references.load("two-point") | references.load("two-point-4-loops")


def test_the_cost_of_a_child_is_counted(tmp_path):
    work = "import time\nblock = b'x' * 100 * 2**20\nwhile time.process_time() < 0.2: pass\ntime.sleep(0.5)"
    run = measure(["sh", "-c", '"$0" -c "$1"; echo done', sys.executable, work], tmp_path, 600)
    assert (run.output, run.problem) == ("done\n", None)
    assert run.cpu >= 0.19
    assert run.megabytes >= 100


def test_the_limit_ends_the_whole_tree(tmp_path):
    run = measure(["sh", "-c", "sleep 600 & echo $! >pid; wait"], tmp_path, 1)
    assert run.problem == "stopped after 1 s"
    eventually(lambda: not running(int((tmp_path / "pid").read_text())))


def test_a_failure_is_reported(tmp_path):
    assert measure(["sh", "-c", "echo wrong >&2; exit 3"], tmp_path, 600).problem == "exit status 3: wrong"


def test_the_way_back_from_momentum_space():
    # In the G-scheme the bubble is 1/eps. On p^i p^j, g^ij leaves a tadpole and Q^i Q^j a factor 1/4.
    case = TWO_POINT["bubble-free-2"]
    integral = forcer.Integral(case)
    assert integral.partitions[0] == ((), ("i", "j"))
    assert case.difference(integral.values("1/4*ep^-1")) is None
    assert case.difference(integral.values("1/4*ep^-1 + tag"))


def test_every_two_point_case_becomes_a_top_level_topology():
    for case in TWO_POINT.values():
        integral = forcer.Integral(case)
        vertices = [legs.split(",") for legs in re.findall(r"vx\((.*?)\)", integral.program(trivalent=True))]
        assert [len(legs) for legs in vertices] == [3] * 2 * integral.loops, case.name
        ends = Counter(leg for legs in vertices for leg in legs)
        assert all(count == ends["-" + leg] == 1 for leg, count in ends.items() if leg[0] != "-")


@pytest.mark.parametrize(
    ("other", "outcome"),
    [
        (Run(4, 4, 1, "", None), "met"),
        (Run(1, 1, 1, "", None), "missed"),
        (Run(4, 4, 1, "", "wrong"), "1 failed"),
        (None, "not run beside Forcer"),
    ],
)
def test_the_outcome_of_a_row(other, outcome):
    row = compare.rows(None, None, None)["two-point"]
    assert compare.summary(row, [(Run(2, 2, 1, "", None), other)])[-1] == outcome


def test_a_wrong_result_of_pygf_is_noticed():
    case = TWO_POINT["2-loop-4b"]
    with compare.Bench(None, 600) as bench:
        assert bench.case(case).problem is None
        assert "eps^" in bench.case(replace(case, values=TWO_POINT["kite"].values)).problem


def test_the_graphs_that_grow():
    def shape(graph):
        return networkx.MultiGraph([(edge["from"], edge["to"]) for edge in graph["edges"]])

    assert networkx.is_isomorphic(shape(growth.zigzag(5)), shape(references.load("periods")["phi4-P5"].graph))
    assert networkx.is_isomorphic(
        shape(growth.ladder(4)), shape(references.load("three-point")["ladder-4-D4"].graph)
    )
    for series in growth.SERIES.values():
        for size in (series.sizes[0], series.sizes[-1]):
            pygf.load_graph(series.job(size)[0])
