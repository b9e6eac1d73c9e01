from collections import Counter
from itertools import product
from math import prod

import pytest
import sympy

from pygf import InputError, edge, make_graph
from pygf.api.tensors import bilinear_form, close_to_period, dual, lift_dual, partitions, period_relation
from pygf.tensors.partition import Partition

D = sympy.Symbol("D")
PI1, PI2, PI3 = partitions("1 2 3 4", 0)
G12, Z12 = Partition(pairs=(("1", "2"),)), Partition(z1=("1", "2"))


def test_period_duals_of_the_paper():
    assert PI1.pairs == (("1", "2"), ("3", "4"))
    assert dual(G12, 0) == {G12: 1 / D}
    scale = (D - 1) * D * (D + 2)
    assert dual(PI1, 0) == {PI1: (D + 1) / scale, PI2: -1 / scale, PI3: -1 / scale}
    assert [bilinear_form(PI1, p) for p in (PI1, PI2, PI3)] == [D**2, D, D]


def test_relation_of_the_paper_with_its_missing_term():
    assert period_relation(G12) == {G12: 1, Z12: 1 / D}
    assert period_relation(PI1) == {
        PI1: 1,
        Partition(PI1.pairs[:1], ("3", "4")): 1 / D,
        Partition(PI1.pairs[1:], ("1", "2")): 1 / D,
        Partition(z1=("1", "2", "3", "4")): 1 / (D * (D + 2)),
    }


def chain(first="1", second="2", **options):
    return make_graph([edge(0, "x", 1, numerator=first), edge("x", 1, 2, derivative=second)], **options)


def test_lifts_of_the_paper():
    def closed(second, indices):
        # N_G = 3 - (lambda + 1)/lambda
        closing = edge(0, 1, "2*(lambda + 1)/lambda - 3", numerator=indices)
        edges = [*chain("1", second, dim="6 - eps").to_dict()["edges"], closing]
        return make_graph(edges, dim="6 - eps", external=())

    graph, on_z1, traced = chain(dim="6 - eps"), closed("2", "1 2"), closed("1", "")
    assert lift_dual(graph, G12) == [(-1 / (D - 1), on_z1), (1 / (D - 1), traced)]
    assert lift_dual(graph, Z12) == [(D / (D - 1), on_z1), (-1 / (D - 1), traced)]
    assert lift_dual(chain("1", "", dim="6 - eps"), {"z1": [1]}) == [(1, closed("", "1"))]
    assert close_to_period(graph) == closed("2", "")
    assert lift_dual(close_to_period(graph), G12) == [(1 / D, traced)]


def explicit(graph, fixed):
    """A graph on the vertices 0 and 1 in four dimensions, at z1 = (1, 0, 0, 0), from explicit vectors."""
    x = sympy.symbols("x:4")
    summed = [
        i for i, n in Counter(i for e in graph.edges for i in e.numerator + e.derivative).items() if n == 2
    ]

    def value(e, at):
        power = 2 * int(e.weight.at_zero()) + len(e.numerator) - len(e.derivative)
        f = prod(x[at[i]] for i in e.numerator) * sum(c**2 for c in x) ** sympy.Rational(-power, 2)
        for i in e.derivative:
            f = f.diff(x[at[i]])
        return f.xreplace(dict(zip(x, (1 if e.source == "0" else -1, 0, 0, 0), strict=True)))

    places = (fixed | dict(zip(summed, v, strict=True)) for v in product(range(4), repeat=len(summed)))
    return sum(prod(value(e, at) for e in graph.edges) for at in places)


def test_scalar_periods_rebuild_the_two_point_function():
    graph = make_graph([edge(0, 1, 2, derivative="a b"), edge(1, 0, 1, derivative="c")], dim=4)
    periods, components = {}, {}
    for p in partitions(graph.free_indices, 1):
        terms = lift_dual(graph, p)
        assert len(terms) <= 3  # of 4, as a and b are symmetric
        periods |= {g: explicit(g, {}) for _, g in terms if g not in periods}
        components[p] = sum(c.subs(D, 4) * periods[g] for c, g in terms)
    assert any(components.values())
    for values in product(range(2), repeat=3):
        at = dict(zip("abc", values, strict=True))
        present = [p for p in components if all(at[a] == at[b] for a, b in p.pairs)]
        assert sum(components[p] for p in present if not any(at[a] for a in p.z1)) == explicit(graph, at)


def test_closing_and_lifting_commute_with_the_relation():
    """Both routes give a period's component as a sum of scalar graphs; those with z1 cancel."""
    graph, total = chain("1 3", "2 4"), Counter()
    for p, factor in period_relation(PI1).items():
        for c, scalar in lift_dual(graph, p):
            total[scalar] += factor * c
    direct = {scalar: c for c, scalar in lift_dual(close_to_period(graph), PI1)}
    assert {scalar: sympy.factor(c) for scalar, c in total.items() if sympy.factor(c)} == direct


def test_partitions_as_people_type_them():
    for typed in (
        {"pairs": ["4 3", (2, 1)]},
        Partition([["3", "4"], ["2", "1"]]),
        {**PI1._asdict(), "z2": []},
    ):
        assert dual(typed, 0) == dual(PI1, 0)
    assert dual({}, 1) == {Partition(): 1}
    assert partitions("a b c", 0) == []


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: partitions("a b a", 1), "twice"),
        (lambda: partitions("a b", 3), "vectors"),
        (lambda: partitions(range(11), 2), "limit is 10"),
        (lambda: dual({"z1": range(11)}, 1), "limit is 10"),
        (lambda: dual(G12, 2), "vectors"),
        (lambda: dual(Z12, 0), "z1 must be empty"),
        (lambda: dual({"z2": "a"}, 1), "z2 must be empty"),
        (lambda: dual({"pair": ["a b"]}, 0), "did you mean 'pairs'"),
        (lambda: dual({"pairs": ["a", "b"]}, 0), "list of pairs"),
        (lambda: dual({"pairs": "a b"}, 0), "list of pairs"),
        (lambda: dual({"pairs": ["a b"], "z1": "a"}, 1), "twice"),
        (lambda: dual("a b", 0), "expected a Partition"),
        (lambda: bilinear_form(G12, PI1), "first partition"),
        (lambda: lift_dual(chain(), PI1), "free indices of the graph"),
        (lambda: lift_dual(chain(external=()), G12), "scaling weight"),
        (lambda: lift_dual(make_graph("0x 1x xz"), {}), "external"),
        (lambda: close_to_period(close_to_period(chain())), "external"),
        (lambda: close_to_period(make_graph("01 01", space="momentum")), "position space"),
        (lambda: close_to_period(make_graph([edge(0, 1, fermion=True)])), "open fermion line"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(InputError, match=message):
        call()
