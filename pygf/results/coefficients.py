"""The formula of one coefficient: a short sum of rational function * pure function."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from pygf.functions.vectors import Expression, Monomial
from pygf.results.formula import BASES, ZB, Factors, Sum, Term, U, V, Z, product, total
from pygf.results.names import Key, Names
from pygf.results.whole import Coefficient

# Longer expressions stay in partial fractions: nobody reads them, and common denominators take time.
READABLE_TERMS = 250
_RING = fmpq_mpoly_ctx.get(("z", "zb"), "deglex")


def coefficient_formula(coefficient: Coefficient, names: Names) -> Sum:
    return total(
        product((Term(fmpq(1), constants),), expression_formula(expression, names))
        for constants, expression in sorted(coefficient.items(), key=lambda item: repr(item[0]))
    )


def expression_formula(expression: Expression, names: Names) -> Sum:
    rows = {monomial: list(names.rewrite(expression[monomial])) for monomial in sorted(expression)}
    if len(rows) == 1 or sum(map(len, rows.values())) > READABLE_TERMS:
        return total(
            product(names.terms(entries), (Term(fmpq(1), _factors(monomial, names)),))
            for monomial, entries in rows.items()
        )
    columns: dict[Key, list[tuple[Monomial, fmpq]]] = {}
    for monomial, entries in rows.items():
        for key, value in entries:
            columns.setdefault(key, []).append((monomial, value))
    # Functions whose rational factors are proportional share one.
    shared: dict[tuple[tuple[Monomial, fmpq], ...], list[tuple[Key, fmpq]]] = {}
    for key, column in sorted(columns.items()):
        scale = column[0][1]
        shared.setdefault(tuple((m, value / scale) for m, value in column), []).append((key, scale))
    parts = []
    for fractions, entries in shared.items():
        scale, rational = _rational(fractions, names)
        parts.append(product(rational, names.terms((key, value * scale) for key, value in entries)))
    return total(parts)


def _factors(exponents: Sequence[int], names: Names) -> Factors:
    z, z1, zb, zb1, d = exponents
    u, v = (min(a, b, key=abs) if names.short and a * b > 0 else 0 for a, b in ((z, zb), (z1, zb1)))
    names.used.update(name for name, exponent in (("u", u), ("v", v)) if exponent)
    pairs = zip((U, V, *BASES), (u, v, z - u, z1 - v, zb - u, zb1 - v, d), strict=True)
    return tuple(pair for pair in pairs if pair[1])


@lru_cache(maxsize=4096)
def _polynomial(exponents: tuple[int, ...]) -> fmpq_mpoly:
    z, zb = _RING.gens()
    a, b, c, d, e = exponents
    return z**a * (z - 1) ** b * zb**c * (zb - 1) ** d * (z - zb) ** e


def _rational(fractions: Sequence[tuple[Monomial, fmpq]], names: Names) -> tuple[fmpq, Sum]:
    """A number and a formula whose product is the sum. It is one fraction unless that is much longer."""
    lowest = [min(column) for column in zip(*(monomial for monomial, _ in fractions), strict=True)]
    numerator = _RING.constant(0)
    for monomial, value in fractions:
        numerator += _polynomial(tuple(a - b for a, b in zip(monomial, lowest, strict=True))) * value
    for place in range(5):
        base = _polynomial(tuple(int(n == place) for n in range(5)))
        while not (division := divmod(numerator, base))[1]:
            numerator = division[0]
            lowest[place] += 1
    if len(numerator) > 2 * len(fractions):
        return fmpq(1), tuple(Term(value, _factors(monomial, names)) for monomial, value in fractions)
    scale = fmpq(0)
    for value in numerator.coeffs():
        scale = scale.gcd(value)
    scale *= 1 if numerator.leading_coefficient() > 0 else -1
    terms = tuple(
        Term(value / scale, tuple((base, int(n)) for base, n in zip((Z, ZB), exponents, strict=True) if n))
        for exponents, value in numerator.terms()
    )
    return scale, product(terms, (Term(fmpq(1), _factors(lowest, names)),))
