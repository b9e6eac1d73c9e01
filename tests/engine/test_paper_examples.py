"""The worked examples and formulas of arXiv:2407.17133, in the paper's basis."""

import random
from itertools import permutations

import mpmath
import pytest
import sympy
from random_graphs import compute, numbers, vanishes

import pygf
from pygf import GraphicalFunction, edge, make_graph

z, zb, eps = sympy.symbols("z zb eps")
V = (z - 1) * (zb - 1)


def delta(k, f):
    return (z**k * f.diff(z) - zb**k * f.diff(zb)) / (z - zb)


def is_zero(expression):
    point = {symbol: mpmath.mpc("0.3", part) for symbol, part in ((z, "0.4"), (zb, "-0.4"))}
    return abs(sympy.lambdify(list(point), expression, "mpmath")(*point.values())) < 1e-9


def random_kernel(seed, indices):
    rng = random.Random(seed)
    return {
        partition: f"({rng.randint(1, 9)} + eps*log({rng.choice('uv')}))"
        f"*u^{rng.randint(-2, 1)}*v^{rng.randint(-2, 1)}"
        for partition in pygf.partitions(indices, 2)
    }


def test_a_pole_that_only_the_spin_makes_regular():
    kernel = GraphicalFunction.from_kernel({"z2(a)": "1/v^2", "z1(a)": "-1/v^2"}, weight="3/2", dim=4)
    for function, sign in ((kernel.inverse_box(), -1), (kernel.append(), 1)):
        result = function.compute(jobs=1)
        assert sympy.cancel(result["z2(a)", 0] - sign / V) == 0
        assert sympy.cancel(result["z1(a)", 0] + sign / V) == 0


@pytest.mark.parametrize("dim", [4, 6])
def test_the_laplace_equation_with_the_matrix_of_spin_two(dim):
    """Box f_G1 = -f_G / Gamma(lambda), with numerical derivatives of the exact components."""
    lam = dim // 2 - 1
    source = GraphicalFunction(dim).with_edge(0, "z", numerator="a").with_edge(1, "z", derivative="b")
    f, solution = source.compute(jobs=1), source.append().compute(jobs=1)
    g, e_e, e_w, w_e, w_w = names = "g(a,b)", "z1(a) z1(b)", "z1(a) z2(b)", "z2(a) z1(b)", "z2(a) z2(b)"
    part = {name: sympy.lambdify([z, zb], solution[name, 0], "mpmath") for name in names}
    x, xb = point = mpmath.mpc(0.25, 0.5), mpmath.mpc(0.25, -0.5)

    def slope(k, name):
        first, second = (mpmath.diff(part[name], point, orders) for orders in ((1, 0), (0, 1)))
        return (x**k * first - xb**k * second) / (x - xb)

    def box(n, name):
        return mpmath.diff(part[name], point, (1, 1)) - (lam + n) * slope(0, name)

    image = {
        w_w: box(2, w_w),
        e_w: box(1, e_w) + slope(1, w_w),
        w_e: box(1, w_e) + slope(1, w_w),
        e_e: box(0, e_e) + slope(1, e_w) + slope(1, w_e),
        g: box(0, g) + part[w_w](*point) / 2,
    }
    assert abs(image[w_w]) > 1
    for name in names:
        assert abs(image[name] + float(f.evaluate(name, at="1/4+i/2").get(0, 0)) / mpmath.gamma(lam)) < 1e-9


@pytest.mark.parametrize("dim", ["4 - eps", "8 - eps"])
def test_the_laplace_equation_of_a_divergent_graph(dim):
    source = GraphicalFunction(dim).with_edge(0, "z", derivative="a b").with_edge(1, "z", derivative="c")
    assert source.append().box().compute(1, jobs=1) == source.scaled(-1, gamma=-1).compute(1, jobs=1)


def test_the_derivatives_of_a_scalar():
    f, weight = sympy.log(z * zb) ** 2 / V, 3
    kernel = GraphicalFunction.from_kernel(f, weight=weight, dim=4)
    by = {vertex: kernel.derivative(vertex, "a").compute(jobs=1) for vertex in "01z"}
    assert is_zero(by["1"]["z1(a)", 0] + 2 * (weight * f + delta(2, f)))
    assert is_zero(by["1"]["z2(a)", 0] - 2 * delta(1, f))
    assert is_zero(by["z"]["z1(a)", 0] - 2 * delta(1, f))
    assert is_zero(by["z"]["z2(a)", 0] + 2 * delta(0, f))
    assert vanishes([(1, numbers(result)) for result in by.values()])


@pytest.mark.parametrize(("seed", "indices"), [(1, ""), (2, "a"), (3, "a b")])
def test_the_permutations_form_a_group(seed, indices):
    weight = f"2 + {len(indices.split())}/(2*lambda)"
    function = GraphicalFunction.from_kernel(random_kernel(seed, indices), weight=weight)
    images = {"".join(order): function.permute(order).compute(1, jobs=1) for order in permutations("01z")}
    assert images["01z"] != images["10z"] != images["0z1"] != images["01z"]
    for first in ("10z", "0z1", "1z0"):
        for second in ("10z", "0z1", "z10"):
            both = "".join(first["01z".index(vertex)] for vertex in second)
            assert function.permute(first).permute(second).compute(1, jobs=1) == images[both]


def test_the_two_exchanges_written_out():
    first, second = 1 / V, sympy.log(z * zb)
    kernel = GraphicalFunction.from_kernel({"z1(a)": first, "z2(a)": second}, weight="3/2", dim=4)
    ends, legs = (kernel.permute(order).compute(jobs=1) for order in ("10z", "0z1"))
    reflected, inverted = ({z: image(z), zb: image(zb)} for image in (lambda x: 1 - x, lambda x: 1 / x))
    assert is_zero(ends["z1(a)", 0] + (first + second).subs(reflected, simultaneous=True))
    assert is_zero(ends["z2(a)", 0] - second.subs(reflected, simultaneous=True))
    assert is_zero(legs["z2(a)", 0] - first.subs(inverted, simultaneous=True) / (z * zb) ** 2)
    assert is_zero(legs["z1(a)", 0] - second.subs(inverted, simultaneous=True) / (z * zb) ** 2)


def test_the_delta_edge_contracts():
    graph = make_graph([edge(0, "x", numerator="a"), "1x 0y yz", edge("x", "y", derivative="m m")])
    merged = GraphicalFunction.from_graph(make_graph([edge(0, "x", numerator="a"), "1x 0x xz"]))
    assert compute(graph, 1) == merged.scaled(-4, gamma=-1).compute(1, jobs=1)


@pytest.mark.parametrize("external", ["0 1", ""])
def test_a_component_is_a_sum_of_scalar_periods(external):
    edges = [edge(0, "x", numerator="a"), edge("y", 1, derivative="b"), "0y xy x1"]
    graph = make_graph(edges)
    graph = graph if external else pygf.close_to_period(graph)
    result = compute(graph, 1)
    assert result.partitions
    for partition in result.partitions:
        lifts = pygf.lift_dual(graph, partition)
        total = sum(c.subs("D", 4 - 2 * eps) * compute(scalar, 1).to_sympy() for c, scalar in lifts)
        difference = (total - result.to_sympy(partition)).evalf(30)
        assert abs(difference.subs(eps, sympy.Rational(1, 10**8))) < 1e-12


def test_the_period_of_a_two_point_function_of_spin_four():
    graph = make_graph(
        [edge(0, "x", numerator="a c", weight=1), edge("x", 1, "2/3", derivative="b d")], dim="6 - eps"
    )
    function, period = compute(graph), compute(pygf.close_to_period(graph))
    for partition in pygf.partitions("a b c d", 0):
        relation = pygf.period_relation(partition)
        total = sum(c.subs("D", 6 - eps) * function.closed_form(p) for p, c in relation.items())
        assert (
            abs((total / period.closed_form(partition)).subs(eps, sympy.Rational(1, 7)).evalf(30) - 1) < 1e-25
        )
