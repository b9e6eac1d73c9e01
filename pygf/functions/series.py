"""The expansion in eps of a product of Gamma functions."""

from __future__ import annotations

from math import factorial

from flint import fmpq, fmpq_poly

from pygf.errors import InputError
from pygf.exact.gammas import GammaProduct, rising
from pygf.exact.rational import ONE, ZERO, RationalFunction
from pygf.functions import zeta


def _truncated(function: RationalFunction, order: int) -> fmpq_poly:
    coefficients = function.series(order)
    return fmpq_poly([coefficients.get(power, 0) for power in range(order + 1)])


def gamma_series(product: GammaProduct, order: int) -> tuple[RationalFunction, list[dict[int, fmpq]]]:
    """Return (e, c) with product = exp(EulerGamma * e) * sum of c[k] eps^k, for k through `order`.

    Every argument must be a positive integer at eps = 0. Each c[k] maps zeta codes to rationals.

    >>> from pygf.exact.rational import EPS
    >>> gamma_series(GammaProduct.of([(2 + EPS, 1)]), 2)
    (-eps, [{0: 1}, {0: 1}, {1: 1/2}])
    """
    # Gamma(n + x) = (1 + x)...(n - 1 + x) exp(-EulerGamma x + sum over k >= 2 of zeta(k) (-x)^k / k)
    euler, rational = ZERO, ONE
    logarithms = {k: fmpq_poly() for k in range(2, order + 1)}
    for argument, power in product.factors:
        if not argument or argument.valuation() or argument.at_zero() < 1 or argument.at_zero().q != 1:
            raise InputError(
                f"Gamma({argument}) has no series in zeta values: at eps = 0 it needs 1, 2, 3, ..."
            )
        shift = argument.shift()
        euler -= shift * power
        rational *= rising(1 + shift, int(argument.at_zero().p) - 1) ** power
        base = term = _truncated(-shift, order)
        for k in logarithms:
            term = term.mul_low(base, order + 1)
            logarithms[k] += term * fmpq(power, k)

    exponents: dict[int, fmpq_poly] = {}  # by zeta monomial
    for k, logarithm in logarithms.items():
        if logarithm:
            exponents.update({code: logarithm * value for code, value in zeta.single(k).items()})
    total = {0: _truncated(rational, order)}
    for code, exponent in exponents.items():
        for start, term in list(total.items()):
            for n in range(1, order // 2 + 1):
                term = term.mul_low(exponent, order + 1)
                if not term:
                    break
                total[start + n * code] = total.get(start + n * code, 0) + term / factorial(n)
    return euler, [{code: series[k] for code, series in total.items() if series[k]} for k in range(order + 1)]
