"""Formulas as small trees. One tree is printed in any notation, or turned into SymPy."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_poly

from pygf.exact.gammas import GammaProduct
from pygf.exact.rational import RationalFunction


class Leaf(NamedTuple):
    """A symbol, or a named function. Each argument is an integer, a word of the notation, or a Sum."""

    name: str
    arguments: tuple[Any, ...] = ()


Factors: TypeAlias = "tuple[tuple[Leaf | Sum, int], ...]"  # bases and exponents


class Term(NamedTuple):
    coefficient: fmpq
    factors: Factors = ()


Sum: TypeAlias = tuple[Term, ...]

Z, ZB, EPS, IMAGINARY = Leaf("z"), Leaf("zb"), Leaf("eps"), Leaf("I")
U, V, LAMBDA, EULER, PI = Leaf("u"), Leaf("v"), Leaf("lambda"), Leaf("EulerGamma"), Leaf("pi")
BASES = Z, Leaf("z-1"), ZB, Leaf("zb-1"), Leaf("z-zb")  # those of a Monomial


def number(value: int | fmpq) -> Sum:
    return (Term(fmpq(value)),) if value else ()


def power(base: Leaf, exponent: int = 1) -> Sum:
    return (Term(fmpq(1), ((base, exponent),) if exponent else ()),)


def product(*sums: Sum) -> Sum:
    """The product. Only sums of several terms get brackets, and none if the rest is 1."""
    if not all(sums):
        return ()
    coefficient, factors = fmpq(1), list[tuple[Leaf | Sum, int]]()
    for terms in sums:
        if len(terms) == 1:
            coefficient *= terms[0].coefficient
            factors += terms[0].factors
        else:
            factors.append((terms, 1))
    if len(factors) == 1 and coefficient == 1 and factors[0][1] == 1 and not isinstance(factors[0][0], Leaf):
        return factors[0][0]
    return (Term(coefficient, tuple(factors)),)


def total(sums: Iterable[Sum]) -> Sum:
    return tuple(term for terms in sums for term in terms)


def polynomial(value: fmpq_poly) -> Sum:
    return total(product(number(c), power(EPS, k)) for k, c in enumerate(value.coeffs()))


def rational(function: RationalFunction) -> Sum:
    """A function of eps in factors."""
    if not function:
        return ()
    coefficient, factors = fmpq(1), list[tuple[Leaf | Sum, int]]()
    for part, sign in ((function.numerator, 1), (function.denominator, -1)):
        content, found = part.factor()
        coefficient *= content**sign
        for base, exponent in sorted(
            found, key=lambda pair: (pair[0].degree(), list(map(abs, pair[0].coeffs())))
        ):
            if base[0] < 0:
                base, coefficient = -base, coefficient * (-1) ** exponent
            factors.append((polynomial(base) if base[0] else EPS, sign * exponent))
    return product((Term(coefficient, tuple(factors)),))


def expanded(function: RationalFunction) -> Sum:
    """A function of eps, multiplied out if it is a polynomial."""
    return polynomial(function.numerator) if function.denominator.is_one() else rational(function)


def gammas(factors: GammaProduct, lam: RationalFunction | None = None) -> Sum:
    """A product of Gamma functions. An argument equal to `lam` is called lambda."""
    return product(
        *(
            power(Leaf("Gamma", (power(LAMBDA) if argument == lam else expanded(argument),)), exponent)
            for argument, exponent in factors.factors
        )
    )


def exponential(euler: RationalFunction) -> Sum:
    """exp(euler * EulerGamma * eps)."""
    argument = product(number(euler.at_zero()), power(EULER), power(EPS))
    return power(Leaf("exp", (argument,)), 1 if euler else 0)
