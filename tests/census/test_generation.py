import random
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import factorial

import networkx
import pytest

from pygf.census.completed import Completed
from pygf.census.generation import primitive_graphs
from pygf.census.theories import THEORIES
from pygf.graphs.validation import validate


@cache
def graphs(theory, loops):
    return primitive_graphs(THEORIES[theory], loops)


@pytest.mark.parametrize(
    ("theory", "counts"),
    [
        ("phi4", [1, 0, 1, 1, 2, 5, 14, 49]),
        ("phi3", [1, 1, 2, 5, 18, 84]),
        ("yukawa", [1, 2, 4, 17, 118]),
    ],
)
def test_numbers_of_graphs(theory, counts):
    assert [len(set(graphs(theory, loops))) for loops in range(1, len(counts) + 1)] == counts
    assert [len(graphs(theory, loops)) for loops in range(1, len(counts) + 1)] == counts


@pytest.mark.parametrize(
    ("loops", "with_quartic", "vertex_graphs", "four_point_graphs"),
    [(1, 0, 1, 0), (2, 1, 2, 1), (3, 1, 6, 1), (4, 7, 56, 7), (5, 51, 703, 57)],
)
def test_numbers_of_yukawa_decompletions(loops, with_quartic, vertex_graphs, four_point_graphs):
    found = graphs("yukawa", loops)
    kinds = [vertex < sum(g.skeleton.fermion_loops) for g in found for vertex in g.orbits]
    assert sum(g.skeleton.vertices > sum(g.skeleton.fermion_loops) for g in found) == with_quartic
    assert (kinds.count(True), kinds.count(False)) == (vertex_graphs, four_point_graphs)


@pytest.mark.parametrize(("theory", "loops"), [("phi4", 1), ("phi4", 6), ("phi3", 4), ("yukawa", 4)])
def test_every_decompletion_is_a_logarithmic_graph_without_subdivergence(theory, loops):
    for completed in graphs(theory, loops):
        graph = validate(completed.graph(without=0))
        assert len(graph.edges) - len(graph.vertices) + 1 == loops
        for size in range(2, len(graph.vertices) + 1):
            for part in map(set, combinations(graph.vertices, size)):
                inner = [edge for edge in graph.edges if {edge.source, edge.target} <= part]
                power = sum((2 * graph.dim.lam * edge.weight).at_zero() for edge in inner)
                degree = graph.dim.base * (size - 1) - power
                assert degree == 0 if size == len(graph.vertices) else degree > 0


@pytest.mark.parametrize(("theory", "loops"), [("phi4", 6), ("phi3", 4), ("yukawa", 4)])
def test_automorphisms_agree_with_networkx(theory, loops):
    for completed in graphs(theory, loops):
        graph = networkx.Graph((e.source, e.target, {"f": e.fermion}) for e in completed.graph().edges)
        matcher = networkx.isomorphism.GraphMatcher(graph, graph, edge_match=dict.__eq__)
        assert completed.automorphisms == sum(1 for _ in matcher.isomorphisms_iter())


def test_symmetry_factors_count_labelled_graphs():
    # All 465 labelled 4-regular graphs on seven vertices are primitive.
    assert sum(Fraction(factorial(7), g.automorphisms) for g in graphs("phi4", 5)) == 465
    assert graphs("phi4", 1)[0].automorphisms == factorial(3) * 2**3


def test_labels_do_not_depend_on_the_labels_given():
    chance = random.Random(1)
    for completed in graphs("phi4", 7) + graphs("phi3", 5):
        names = chance.sample(range(completed.skeleton.vertices), completed.skeleton.vertices)
        edges = [(names[a], names[b]) for a, b in completed.scalar_edges]
        assert Completed.of(completed.theory, completed.skeleton, edges) == completed
