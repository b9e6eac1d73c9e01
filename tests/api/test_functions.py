"""Graphical functions by hand, against the planner and against themselves."""

import re
from fractions import Fraction
from itertools import permutations
from pathlib import Path

import pytest
import sympy

import pygf
from pygf import GraphicalFunction, edge, make_graph

DIM = "4 - 2*eps"
EMPTY = GraphicalFunction(DIM)


def value(function, order=0):
    if isinstance(function, pygf.Graph):
        return pygf.compute(function, order, jobs=1)
    return function.compute(order, jobs=1)


def same(left, right, order=0):
    result = value(left, order)
    return bool(result.partitions) and result == value(right, order)


def star(dim=DIM, **keys):
    return GraphicalFunction(dim).with_edge(0, "z", **keys).with_edge(1, "z").append()


@pytest.mark.parametrize("dim", [DIM, "4", "6", "6 - eps"])
def test_a_construction_by_hand_is_the_integral_of_its_graph(dim):
    function = star(dim, derivative="a").permute("z10").with_edge(1, "z").with_edge(0, "z", "1 - 1/lambda")
    function = function.append(derivative="a b") if dim != "6" else function.with_edge(0, 1, numerator="a")
    result = value(function)
    assert result.partitions
    assert result == value(result.graph)


@pytest.mark.parametrize(
    "keys",
    [
        {"weight": "1 - 1/lambda"},
        {"numerator": "a"},
        {"numerator": "b c", "weight": 1},
        {"numerator": "b", "derivative": "a", "reverse": True},
        {"derivative": "m m"},
        {"fermion": True},
    ],
    ids=str,
)
@pytest.mark.parametrize("dim", [DIM, "6"])
def test_every_appendable_edge(keys, dim):
    function = GraphicalFunction(dim).with_edge(0, "z", numerator="a").with_edge(1, "z").append(**keys)
    keys = dict(keys)
    ends = ("z", "x") if keys.pop("reverse", False) else ("x", "z")
    assert same(function, make_graph([edge(0, "x", numerator="a"), (1, "x"), edge(*ends, **keys)], dim=dim))


@pytest.mark.parametrize("order", list(permutations("01z")), ids="".join)
def test_permutations(order):
    edges = [edge(0, "x", "2 + 1/(2*lambda)", numerator="a"), edge(1, "x", fermion=True), ("x", "z")]
    function = GraphicalFunction.from_graph(make_graph(edges))
    assert same(function.permute(order), make_graph(edges, external=order))


def test_products_keep_inner_vertices_and_summed_indices_apart():
    factor = EMPTY.with_edge(0, "z", numerator="m").with_edge(1, "z", numerator="m").append()
    result = value((factor * factor).with_edge(0, 1, numerator="m"))
    assert len(result.graph.vertices) == 5
    assert result == value(result.graph)


def test_a_fermion_line_goes_on_through_appended_edges():
    function = EMPTY.with_edge(0, "z", fermion=True).with_edge(1, "z").append(fermion=True)
    function = function.with_edge("z", 1, fermion=True)
    assert same(function, make_graph("0x[fermion] 1x xz[fermion] z1[fermion]"))


def test_sums_of_tensors_with_different_symmetries():
    one, other = star(derivative="a b"), star(derivative="b").derivative(0, "a")
    assert not value(one + other).partitions
    assert same(one - other, 2 * one)
    assert same(sum([one, other, one]), one)
    assert same(one * Fraction(1, 3) + one / "3/2", one)


def test_the_leibniz_rule_with_different_powers_of_eps():
    left, right = star(), EMPTY.with_edge(0, "z", 2, numerator="a b")
    expected = left.derivative("z", "a") * right + left * right.derivative("z", "a")
    assert same((left * right).derivative("z", "a"), expected, 1)
    shifted = EMPTY.with_edge(0, "z", "eps").with_edge(1, "z", "-eps") - EMPTY
    assert same(shifted / "eps", GraphicalFunction.from_kernel("log(v/u)", weight=0))


def test_box_and_its_inverse():
    source = EMPTY.with_edge(0, "z", numerator="box").with_edge(1, "z", derivative="b")
    assert same(source.inverse_box().box(), source, 1)
    assert same(source.inverse_box(), source.append().scaled(-1, gamma=1), 1)


def test_setting_z_to_a_point():
    ladder = star(numerator="a").with_edge(0, "z").with_edge(1, "z").append()
    inner = [edge(0, "x", numerator="a"), "1x xy 0y 1y"]
    assert same(ladder.at(0), make_graph([*inner, "y0"]))
    assert same(ladder.at(1), make_graph([*inner, "y1"]))
    assert same(ladder.at("infinity"), make_graph(inner))
    assert same(star().with_edge(1, "z").at("infinity", weight=2), make_graph("0x 1x"))
    with pytest.raises(pygf.DivergenceError, match="no limit"):
        value(EMPTY.with_edge(0, "z", numerator="a b", weight=1).at("infinity"))


@pytest.mark.parametrize("dim", [DIM, "4"])
def test_three_ways_to_integrate(dim):
    inner = star(dim).with_edge(1, "z")
    kite = make_graph("0x 0y xy x1 y1", dim=dim)
    for way in ("residues", "edge"):
        assert same(inner.with_edge(0, "z").integrate(way), kite, 1)
    assert same(inner.append().at(0), kite, 1)
    assert value(inner.with_edge(0, "z", numerator="a", weight="1 - 1/(2*lambda)").integrate()).partitions


def test_a_kernel_as_text_and_in_sympy():
    z, zb = sympy.symbols("z zb")
    expected = EMPTY.with_edge(0, "z", "1/lambda").with_edge(1, "z", "1/lambda").append()
    for formula in ("1/(u v)", "1/(z*zb*(1 - z)*(1 - zb))", 1 / (z * zb * (z - 1) * (zb - 1))):
        assert same(GraphicalFunction.from_kernel(formula, weight="2/lambda").append(), expected, 1)


def test_a_kernel_with_logarithms_knows_its_order():
    kernel = GraphicalFunction.from_kernel("(1 + eps*log(u*v))/(u*v)", weight=2, order=1)
    assert same(kernel.append(), star(), 1)
    assert same(
        kernel.permute("z10").derivative(1, "a"),
        star().box().permute("z10").derivative(1, "a").scaled(-1, gamma=1),
        1,
    )
    with pytest.raises(pygf.PrecisionError, match="1 more order"):
        value(kernel.append(), 2)


@pytest.mark.parametrize(
    "formula", ["1/(u^2*v)", "log(u)/(u^2*v^2)", "log(v)/(u*v^2)", "1/u", "log(u/v)*log(u)/u^2"]
)
def test_a_divergent_append_to_a_kernel_is_refused(formula):
    with pytest.raises(pygf.NotConstructibleError, match="regular"):
        value(GraphicalFunction.from_kernel(formula, weight=2).append())


@pytest.mark.parametrize("formula", ["log(u)/u^2", "log(u)^2/u", "log(u)^2*(1/u - 1/v)*v"])
def test_a_divergence_in_the_logarithms_alone_is_seen(formula):
    with pytest.raises(pygf.NotConstructibleError, match="regular"):
        value(GraphicalFunction.from_kernel(formula, weight=2).append())


def test_the_value_of_a_kernel_at_a_point():
    kernel = GraphicalFunction.from_kernel(
        {"z1(a)": "3/(v*(1 + eps))", "z2(a)": "log(u)"}, weight="1/(2*lambda)"
    )
    assert value(kernel.at(0), 1).to_sympy("z1(a)") == 3 - 3 * sympy.Symbol("eps")
    with pytest.raises(pygf.NotConstructibleError, match="singular terms at 0"):
        value(GraphicalFunction.from_kernel("log(u)", weight=0).at(0))


@pytest.mark.parametrize("dim", [DIM, "4"])
def test_a_saved_result_goes_on(dim, tmp_path):
    start = GraphicalFunction(dim).with_edge(0, "z", fermion=True).with_edge(1, "z", derivative="a").append()
    value(start, 1).save(tmp_path / "start")
    loaded = GraphicalFunction.from_result(pygf.Result.load(tmp_path / "start"))
    assert same(loaded, start, 1)
    assert same(*(f.with_edge(0, "z").permute("10z").append() for f in (loaded, start)))


def test_a_result_with_symmetric_indices():
    start = star("6 - eps", derivative="a b").derivative(1, "c")
    assert same(GraphicalFunction.from_result(value(start)).permute("0z1"), start.permute("0z1"))


def test_a_result_does_not_hide_what_its_higher_orders_hold():
    hidden = EMPTY.with_edge(0, "z", "1 + eps").box()  # O(eps), but its integral is not
    assert not value(hidden).partitions
    assert value(hidden.append()).partitions
    contact = value(make_graph("0z[derivative=m m]", external="0 1 z"))
    for result in (value(hidden), contact):
        with pytest.raises(pygf.NotConstructibleError, match="regular"):
            value(GraphicalFunction.from_result(result).append())
    doubled = GraphicalFunction.from_result(value(2 * star()), regular=True)
    assert same(doubled.with_edge(0, "z").append(), 2 * star().with_edge(0, "z").append())
    with pytest.raises(pygf.NotConstructibleError, match="regular"):
        value(doubled.append())


def test_integer_dimensions():
    four = GraphicalFunction(4)
    contact = four.with_edge(0, "z", derivative="m m").with_edge(1, "z").append()
    assert same(contact, four.with_edge(0, 1).with_edge(0, "z").scaled(-4))
    assert same(four.with_edge(0, "z", 2), GraphicalFunction.from_kernel("1/u^2", weight=2, dim=4))
    assert same(
        GraphicalFunction.from_graph(make_graph("0x 1x xz", dim=4)).with_edge(0, "z").append(),
        star(4).with_edge(0, "z").append(),
    )
    with pytest.raises(pygf.DivergenceError, match="come close"):
        value(four.with_edge(0, "z", 2).with_edge(1, "z").append())


def test_a_scaleless_graph_is_zero():
    zero = GraphicalFunction.from_graph(make_graph("0z 1z zx[numerator=a]"))
    assert not value(zero.append()).partitions


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: EMPTY.with_edge(0, "x"), "vertices are 0, 1 and z"),
        (lambda: EMPTY.with_edge(0, 0), "itself"),
        (lambda: EMPTY.with_edge(0, 1, "1/2"), "not even"),
        (lambda: EMPTY.append(2), "cannot be appended"),
        (lambda: GraphicalFunction(4).append(0), "does not fall off"),
        (lambda: EMPTY.permute("00z"), "each of 0, 1, z"),
        (lambda: EMPTY.derivative(0, "a a a"), "third time"),
        (lambda: EMPTY + star(), "scale like"),
        (lambda: EMPTY + EMPTY.derivative(0, "a"), "indices"),
        (lambda: EMPTY * GraphicalFunction(6), "differ"),
        (lambda: EMPTY / 0, "zero"),
        (lambda: EMPTY.at(2), "0, 1 or"),
        (lambda: EMPTY.at(0).append(), "no z"),
        (lambda: EMPTY.integrate("residue"), "did you mean"),
        (lambda: value(star().box() + star().box().scaled(gamma=1)), "Gamma"),
        (lambda: value(EMPTY.with_edge(0, 1, fermion=True).with_edge(0, "z", fermion=True)), "fermion"),
        (lambda: GraphicalFunction.from_graph(make_graph("0x x1")), "3 vertices"),
        (lambda: GraphicalFunction.from_result("file"), "expected a Result"),
        (lambda: GraphicalFunction.from_kernel("z", weight=0), "symmetric"),
        (lambda: GraphicalFunction.from_kernel("1/(z - zb)^2", weight=0), "poles only"),
        (lambda: GraphicalFunction.from_kernel("1/log(u)", weight=0), "poles only"),
        (lambda: GraphicalFunction.from_kernel("log(2*u)", weight=0), "logarithm"),
        (lambda: GraphicalFunction.from_kernel("log(0)", weight=0), "logarithm"),
        (lambda: GraphicalFunction.from_kernel("exit()", weight=0), "unknown symbol"),
        (lambda: GraphicalFunction.from_kernel("(1 + u)^1000", weight=0), "limit"),
        (lambda: GraphicalFunction.from_kernel({"z1(a)": 1, "z1(b)": 1}, weight=0), "each of the indices"),
    ],
)
def test_refusals(action, message):
    with pytest.raises((pygf.InputError, pygf.NotConstructibleError), match=message):
        action()


def test_the_reference_names_everything_that_is_public():
    page = (Path(__file__).parents[2] / "docs" / "api.md").read_text(encoding="utf-8")
    methods = [name for cls in (GraphicalFunction, pygf.Propagator) for name in vars(cls) if name[0] != "_"]
    assert [name for name in (*pygf.__all__, *methods) if not re.search(rf"[`.]{name}\b", page)] == []
    assert all(hasattr(pygf, name) for name in pygf.__all__)


def test_a_graph_keeps_its_scaling_through_the_planner():
    graph = make_graph("0x[fermion] x1[fermion] xz:1/lambda 01:1+eps 0y y1")
    assert same(
        GraphicalFunction.from_graph(graph).permute("z01"),
        make_graph(graph.to_dict()["edges"], external="z 0 1"),
        1,
    )
