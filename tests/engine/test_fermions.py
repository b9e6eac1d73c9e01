"""Open fermion lines."""

import pytest
import random_graphs as graphs
from random_graphs import compute

from pygf import GraphicalFunction, make_graph


@pytest.mark.parametrize(("seed", "length", "free"), [(1, 1, 1), (2, 2, 0), (3, 2, 1), (4, 3, 0), (5, 3, 1)])
@pytest.mark.parametrize(
    "kind", [graphs.three_point, graphs.two_point, graphs.momentum], ids=lambda f: f.__name__
)
def test_an_open_line_is_the_tensor_integral_times_gamma_matrices(kind, seed, length, free):
    graph, positions = graphs.with_fermion_line(seed, kind(seed, 2, free=free, summed=0), length)
    assert graphs.fermion_line_agrees(graph, positions, 0) == (True, True)


@pytest.mark.parametrize("dim", ["4", "4 - 2*eps", "6 - eps"])
def test_uniqueness(dim):
    """The star of two free fermions and 1/|x|^2 is a triangle, times 1/(lambda^2 Gamma(lambda))."""
    empty = GraphicalFunction(dim)
    triangle = empty.with_edge(0, "z", "1/(2*lambda)", fermion=True).with_edge(
        "z", 1, "1/(2*lambda)", fermion=True
    )
    expected = triangle.with_edge(0, 1).scaled("1/lambda^2", gamma=-1).compute(2, jobs=1)
    star = empty.with_edge(0, "z", fermion=True).with_edge(1, "z", "1/lambda").append(fermion=True)
    assert star.permute("0z1").compute(2, jobs=1) == expected
    assert compute(make_graph("0x[fermion] x1[fermion] xz:1/lambda", dim=dim), 2) == expected
