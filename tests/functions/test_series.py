import mpmath
import pytest
from flint import fmpq

from pygf.errors import InputError
from pygf.exact.gammas import GammaProduct
from pygf.exact.rational import EPS, ZERO
from pygf.functions import zeta
from pygf.functions.series import gamma_series


def test_series_sums_to_the_gamma_functions():
    factors = [(3 - EPS / 2, 2), (1 + 2 * EPS, -3), ((2 + EPS) / (1 - EPS), 1), (ZERO + 4, 1)]
    euler, series = gamma_series(GammaProduct.of(factors), 10)
    with mpmath.workdps(60):
        eps = mpmath.mpf(1) / 10**4

        def value(f):
            x = f(fmpq(1, 10**4)).at_zero()
            return mpmath.mpf(int(x.p)) / int(x.q)

        total = sum(
            eps**k * value(ZERO + x) * mpmath.mpf(zeta.numeric(code, 200).str(55, radius=False))
            for k, coefficient in enumerate(series)
            for code, x in coefficient.items()
        )
        expected = mpmath.fprod(mpmath.gamma(value(argument)) ** power for argument, power in factors)
        assert abs(total * mpmath.exp(mpmath.euler * value(euler)) / expected - 1) < 1e-38


def test_reflection_formula():
    euler, series = gamma_series(GammaProduct.of([(1 + EPS, -1), (1 - EPS, -1)]), 12)
    assert euler == 0
    # sin(pi eps) / (pi eps), with pi^2 = 6 zeta(2)
    assert series[::2] == [{k: fmpq(-6) ** k / int(mpmath.factorial(2 * k + 1))} for k in range(7)]
    assert not any(series[1::2])


def test_a_longer_series_starts_with_the_shorter():
    product = GammaProduct.of([(2 - EPS, 3), (4 + 3 * EPS, -1)])
    euler, series = gamma_series(product, 8)
    for order in range(-2, 8):
        assert gamma_series(product, order) == (euler, series[: max(order + 1, 0)])


@pytest.mark.parametrize("argument", [EPS, EPS + fmpq(3, 2), EPS - 1, 1 / EPS, ZERO])
def test_other_arguments_are_refused(argument):
    with pytest.raises(InputError, match="no series"):
        gamma_series(GammaProduct(((argument, 1),)), 2)
