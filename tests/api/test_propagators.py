"""Section 2 of the paper, with Qdelta in the normalisation of the measure."""

import pytest
import sympy
from sympy import I, Rational, gamma

import pygf
from pygf import Partition, Propagator

eps = sympy.Symbol("eps")
LAM = 1 - eps
NU, MU = Rational(4, 7) + eps, Rational(9, 7) - 3 * eps


def on(indices, *pairs):
    return Partition(tuple(map(tuple, pairs)), tuple(indices))


def agree(form, expected):
    """Whether two forms are equal at two values of eps."""
    return form.keys() == expected.keys() and all(
        abs((form[key] / expected[key]).subs(eps, value).evalf(30) - 1) < 1e-25
        for key in form
        for value in (Rational(1, 11), Rational(-3, 13))
    )


def test_example_1():
    assert agree(Propagator(NU, derivative="a").numerator_form(), {on("a"): 1 - 2 * LAM * NU})
    expected = {on("ab"): 4 * LAM * NU * (LAM * NU - 1), on("", "ab"): -2 * (LAM * NU - 1)}
    assert agree(Propagator(NU, derivative="a b").numerator_form(), expected)


def test_the_mixed_form():
    mixed = Propagator(NU + 1 / (2 * LAM), numerator="a b", derivative="c")
    expected = {on("a", "bc"): 1, on("b", "ac"): 1, on("abc"): -(2 * LAM * NU + 2)}
    assert agree(mixed.numerator_form(), expected)


def test_the_conversions_are_inverse():
    total = {}
    for outer, factor in Propagator(NU, numerator="a b c").derivative_form().items():
        for inner, value in Propagator(NU, derivative=outer.z1).numerator_form().items():
            key = on(inner.z1, *outer.pairs, *inner.pairs)
            total[key] = total.get(key, 0) + factor * value
    assert len(total) == 4
    assert {key: sympy.cancel(value) for key, value in total.items() if sympy.cancel(value)} == {on("abc"): 1}


def test_double_indices():
    assert Propagator(NU, numerator="m m a").numerator_form() == {on("a"): 1}
    factor = (3 - 2 * LAM * (NU - 1)) * (3 - 2 * LAM * NU)
    double = Propagator(NU, derivative="m m a")
    assert agree(double.derivative_form(), {on("a"): factor})
    assert double.contact_terms() == {}


@pytest.mark.parametrize(("dim", "lam"), [("4 - 2*eps", LAM), (8, 3)])
def test_the_delta_edge_and_its_contraction(dim, lam):
    delta = Propagator(derivative="m m a", dim=dim)
    assert delta.numerator_form() == delta.derivative_form() == {}
    assert agree(delta.contact_terms(), {on("a"): -4 / gamma(lam)})
    assert agree(Propagator(derivative="m m n n", dim=dim).contact_terms(), {on(""): -4 / gamma(lam)})
    assert agree(delta.chain(Propagator(NU, dim=dim)).derivative_form(), {on("a"): -4 / gamma(lam)})


@pytest.mark.parametrize(("first", "second"), [("", ""), ("a", ""), ("a", "bc")])
def test_the_chain_formula(first, second):
    a, b = Rational(len(first), 2), Rational(len(second), 2)
    top = (
        gamma(1 + a + LAM * (1 - NU)) * gamma(1 + b + LAM * (1 - MU)) * gamma(LAM * (NU + MU - 1) - 1 - a - b)
    )
    bottom = gamma(2 + a + b + LAM * (2 - NU - MU)) * gamma(LAM * NU - a) * gamma(LAM * MU - b)
    left, right = Propagator(NU, derivative=list(first)), Propagator(MU, derivative=list(second))
    assert agree(left.chain(right).derivative_form(), {on(first + second): top / bottom})
    assert agree(
        left.reversed().chain(right).derivative_form(),
        {on(first + second): (-1) ** len(first) * top / bottom},
    )
    assert sympy.cancel(left.chain(right).weight - (NU + MU - 1 - 1 / LAM)) == 0


def test_a_chain_that_reads_infinity_times_zero():
    first, second = (Propagator(derivative=index, dim=4) for index in "ab")
    general = Propagator(derivative="a").chain(Propagator(derivative="b")).numerator_form()
    assert first.chain(second).numerator_form() == {key: value.subs(eps, 0) for key, value in general.items()}
    with pytest.raises(pygf.NotConstructibleError, match="logarithm"):
        first.chain(second).derivative_form()


@pytest.mark.parametrize("indices", ["", "a", "abc"])
def test_the_fourier_transform(indices):
    k = len(indices)
    propagator = Propagator(1 + (1 + Rational(k, 2) - MU) / LAM, derivative=list(indices))
    assert agree(propagator.fourier(), {on(indices): 4**MU * I**k * gamma(MU) / gamma(LAM + 1 - MU)})


def test_products():
    product = Propagator(NU, numerator="a m") * Propagator(MU, derivative="m")
    assert agree(product.numerator_form(), {on("a"): 1 - 2 * LAM * MU})
    assert product.indices == ("a",)


def test_refusals():
    with pytest.raises(pygf.NotConstructibleError, match="polynomial"):
        Propagator(0).chain(Propagator(NU)).numerator_form()
    with pytest.raises(pygf.NotConstructibleError, match="divergence"):
        Propagator(dim=4).chain(Propagator(dim=4)).numerator_form()
    with pytest.raises(pygf.InputError, match="differ"):
        Propagator().chain(Propagator(dim=6))
    with pytest.raises(pygf.InputError, match="third time"):
        Propagator(numerator="a a a")
