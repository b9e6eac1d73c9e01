"""Momentum space against textbook values, with the measure d^Dk / pi^(D/2) and Euclidean momenta."""

import pytest
import sympy
from random_graphs import compute
from sympy import EulerGamma, Rational, exp, gamma, zeta

import pygf
from pygf import make_graph

eps = sympy.Symbol("eps")
D = 4 - 2 * eps


def one_loop(a, b, rank=0):
    """The integral of k^rank / (k^2a (p - k)^2b), for a traceless numerator."""
    top = gamma(D / 2 - a + rank) * gamma(D / 2 - b) * gamma(a + b - D / 2)
    return top / (gamma(a) * gamma(b) * gamma(D - a - b + rank))


BUBBLE = one_loop(1, 1)
PER_LOOP = {"plain": 1, "msbar": exp(EulerGamma * eps), "g": 1 / (eps * BUBBLE)}


def integral(edges, order, scheme="plain"):
    return compute(make_graph(edges, space="momentum", scheme=scheme), order)


def is_series_of(result, component, function):
    """Whether the difference is O(eps^(order + 1)), by its size at a small eps."""
    step = Rational(1, 10**12)
    difference = (result.to_sympy(component) - function).subs(eps, step).evalf(20, maxn=400)
    return abs(difference) < 10**5 * step ** (result.order + 1)


def is_closed_form(result, component, function):
    return abs((result.closed_form(component) / function).subs(eps, Rational(1, 7)).evalf(30) - 1) < 1e-25


@pytest.mark.parametrize("scheme", list(PER_LOOP))
@pytest.mark.parametrize(
    ("edges", "loops", "component", "value"),
    [
        ("01 01", 1, None, BUBBLE),
        ("01:2 01:1+eps", 1, None, one_loop(2, 1 + eps)),
        ("01:1/2 01:1/3", 1, None, one_loop(Rational(1, 2), Rational(1, 3))),
        ("01 01 01", 2, None, BUBBLE * one_loop(1, eps)),
        ("01[numerator=a] 01", 1, "z1(a)", BUBBLE / 2),
        ("10[numerator=a] 01", 1, "z1(a)", -BUBBLE / 2),
        ("01[numerator=a b] 01", 1, "z1(a) z1(b)", D / (4 * (D - 1)) * BUBBLE),
        ("01[numerator=a b] 01", 1, "g(a,b)", -1 / (4 * (D - 1)) * BUBBLE),
        ("01[numerator=m] 01[numerator=m]", 1, None, BUBBLE / 2),
        ("01[numerator=a b c] 01:2", 1, "z1(a) z1(b) z1(c)", one_loop(1, 2, 3)),
        ("01[fermion] 01", 1, "gamma(/z1)", BUBBLE / 2),
        ("01[fermion] 10[fermion]", 1, None, -BUBBLE / 2),
        ("0x[fermion] xy[fermion] xy y1[fermion]", 1, "gamma(/z1)", BUBBLE / 2),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_chains_and_bubbles(edges, loops, component, value, scheme):
    result, expected = integral(edges, 1, scheme), value * PER_LOOP[scheme] ** loops
    assert is_closed_form(result, component, expected)
    assert is_series_of(result, component, expected)


@pytest.mark.parametrize("scheme", list(PER_LOOP))
def test_the_kite_by_the_triangle_rule(scheme):
    kite = integral("0x 0y xy x1 y1", 2, scheme)
    assert kite[0] == 6 * zeta(3)
    value = BUBBLE * (one_loop(2, 1 + eps) - one_loop(2, 1)) / eps
    assert is_series_of(kite, None, value * PER_LOOP[scheme] ** 2)


def test_a_numerator_that_cancels_propagators():
    """2 k.l = k^2 + l^2 - (k - l)^2 in the kite."""
    kite = integral("0x[numerator=m] x1[numerator=m] 0y xy y1", 1)
    assert is_series_of(kite, None, BUBBLE * one_loop(1, 1 + eps) - BUBBLE**2 / 2)


@pytest.mark.parametrize(
    ("edges", "dim"),
    [
        ("0x[numerator=a] x1[derivative=b c] x1", "4 - eps"),
        ("0x[fermion] 0x xy[fermion] y1:2/3 01", "6 - 2*eps"),
    ],
)
def test_closed_forms_in_position_space(edges, dim):
    result = compute(make_graph(edges, dim=dim), 1)
    assert result.partitions
    assert all(is_series_of(result, partition, result.closed_form(partition)) for partition in result)


@pytest.mark.parametrize(
    "edges, dim, cause",
    [
        ("01 01", "4", "vertices 0, 1 come close"),
        ("01 01 0x x1", "6", "come close"),
        ("01:1+eps 01:1-2*eps", "4 - 2*eps", "vertices 0, 1 come close"),
        ("01:2 01", "4", "momentum between 0 and 1 vanishes"),
        ("01:2-eps 01", "4 - 2*eps", "momentum between 0 and 1 vanishes"),
        ("0x x1 01", "4", "all momenta at x vanish"),
    ],
)
def test_a_divergence_that_is_not_regulated_is_named(edges, dim, cause):
    with pytest.raises(pygf.DivergenceError, match=cause):
        pygf.compute(make_graph(edges, dim=dim, external=[0, 1], space="momentum"))


def test_a_convergent_integral_without_a_fourier_transform_is_not_called_divergent():
    edges = "0u:2 0v:2 uv u1:2 v1:2"
    with pytest.raises(pygf.NotConstructibleError, match="6 - 2"):
        pygf.compute(make_graph(edges, dim="6", external=[0, 1], space="momentum"))
    result = pygf.compute(make_graph(edges, dim="6 - 2*eps", external=[0, 1], space="momentum"))
    assert [list(series) for series in result.expansion.components.values()] == [[0]]
