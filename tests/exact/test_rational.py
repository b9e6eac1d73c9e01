import pickle
import random
from fractions import Fraction

import pytest
from flint import fmpq, fmpq_poly

from pygf.exact.gammas import GammaProduct, reduced_argument, rising
from pygf.exact.rational import EPS, ONE, ZERO, RationalFunction


def random_function(rng):
    top, bottom = (fmpq_poly([fmpq(rng.randint(1, 9), rng.choice([-3, 1, 2])) for _ in "abc"]) for _ in "ab")
    return RationalFunction(top, bottom) * EPS ** rng.randint(-2, 2)


@pytest.mark.parametrize("seed", range(10))
def test_field_laws_substitution_and_series(seed):
    rng = random.Random(seed)
    f, g, h = (random_function(rng) for _ in range(3))
    assert (f + g) * h == f * h + h * g and hash(f * g / g) == hash(f)
    assert (1 - f) + f == 1 and not f - f and f**-2 * f * f == ONE
    assert f(g)(fmpq(7, 11)) == f(g(fmpq(7, 11)))
    rest = f - sum(value * EPS**power for power, value in f.series(4).items())
    assert rest.valuation() > 4 and min(f.series(4)) == f.valuation()
    assert f.series(f.valuation() - 1) == {}
    assert pickle.loads(pickle.dumps(f)) == f == RationalFunction.from_lists(*f.to_lists())


@pytest.mark.parametrize("number", [0, -1, 5, Fraction(-2, 3), fmpq(1, 2)])
def test_constants_mix_with_numbers(number):
    assert {number: "found"}[RationalFunction(number)] == "found"
    assert (number + EPS, number * EPS, number - EPS) == (EPS + number, EPS * number, -(EPS - number))
    assert number / EPS * EPS == number


def test_text_and_division_by_zero():
    assert [f.text("D") for f in (ZERO, -EPS, 1 - EPS**2 / 2)] == ["0", "-D", "1 - 1/2*D^2"]
    assert (1 / (2 * EPS - 4)).text() == "(1/2)/(-2 + eps)"
    with pytest.raises(ZeroDivisionError):
        EPS / ZERO


def test_rising_factorials_compose():
    for m in range(-3, 4):
        for n in range(-3, 4):
            assert rising(EPS, m) * rising(EPS + m, n) == rising(EPS, m + n)
    assert rising(ONE, 5) == 120


def test_gamma_products():
    assert reduced_argument(EPS - 2) == (1 + EPS, -3)
    assert reduced_argument(EPS + fmpq(5, 2)) == (EPS + fmpq(1, 2), 2)
    a, b = GammaProduct.of([(1 + EPS, 2), (ONE, 5)]), GammaProduct.of([(1 - EPS, 1)])
    assert a * b == b * a and a * b * a**-1 == b and a**0 == GammaProduct()
