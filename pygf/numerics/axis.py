"""Series across the real axis, where the poles in z - zb cancel between the terms of a function.

The series are in s, with z = x + s and zb = x - s. Each comes with a bound for the norm sum |c_n| r^n of its
full series, where r is half the distance from x to 0 and 1. That bounds what truncation leaves out.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import acb, arb, arb_poly, ctx, fmpq

from pygf.functions.vectors import ATOM_MASK, Expression, Monomial, Vector
from pygf.numerics.ray import atom_values
from pygf.numerics.system import System, zeta_factor


def reach(x: fmpq) -> fmpq:
    """The radius r."""
    return min(abs(x), abs(x - 1)) / 2


class Bounded(NamedTuple):
    """The first terms of a series in s/r, and the bound for its norm."""

    terms: arb_poly
    norm: arb


class Crossing:
    """Functions near the real point x, to `length` terms. Poles of order up to `poles` may cancel."""

    def __init__(self, system: System, x: fmpq, length: int, poles: int) -> None:
        self._x, self._radius = x, reach(x)
        self._length, self._poles = length, poles
        self._size = length + poles
        self._powers: dict[tuple[int, int, int], Bounded] = {}
        self._monomials: dict[Monomial, Bounded] = {}
        self._keys = {0: Bounded(arb_poly([1]), arb(1))}
        values = atom_values(system, (x, fmpq(0)), ctx.prec)
        for atom, (q0, q1, r0, r1, s) in system.differentials.items():
            terms, norm = self._vector(s)
            slope = terms.right_shift(1)  # S vanishes on the axis
            for vector, point, sign in ((q0, 0, 1), (q1, 1, 1), (r0, 0, -1), (r1, 1, -1)):
                if vector:
                    part = self._vector(vector)
                    slope += part.terms * self._power(point, sign, -1).terms * (sign * self._radius)
                    norm += part.norm
            start = values[atom].real
            self._keys[atom] = Bounded((slope.integral() + start).truncate(self._size), norm + abs(start))

    def series(self, expression: Expression) -> Bounded | None:
        """The series of a function, or None if it has a pole on the axis."""
        total, norm = arb_poly(), arb(0)
        for monomial, vector in expression.items():
            factor, pure = self._monomial(monomial), self._vector(vector)
            total += factor.terms * pure.terms
            norm += factor.norm * pure.norm
        if not all(total[power].contains(0) for power in range(self._poles)):
            return None
        return Bounded(total.truncate(self._size).right_shift(self._poles), norm)

    def value(self, series: Bounded, y: fmpq) -> acb:
        """A series at z = x + i y, for |y| < r."""
        ratio = arb(y / self._radius)
        rest = arb(0, series.norm * abs(ratio) ** self._length)
        return series.terms(acb(0, ratio)) + acb(rest, rest)

    def _vector(self, vector: Vector) -> Bounded:
        terms, norm = arb_poly(), arb(0)
        for key, value in vector.items():
            if key not in self._keys:
                factor, atom = zeta_factor(key), self._keys[key & ATOM_MASK]
                self._keys[key] = Bounded(atom.terms * factor, atom.norm * abs(factor))
            part = self._keys[key]
            terms += part.terms * value
            norm += part.norm * abs(value)
        return Bounded(terms, norm)

    def _monomial(self, monomial: Monomial) -> Bounded:
        """The monomial times (s/r)^poles."""
        if monomial not in self._monomials:
            norm = arb(2 * self._radius) ** monomial.d
            terms = arb_poly([norm])
            for (point, sign), exponent in zip(((0, 1), (1, 1), (0, -1), (1, -1)), monomial, strict=False):
                if exponent:
                    factor = self._power(point, sign, exponent)
                    terms, norm = (terms * factor.terms).truncate(self._size), norm * factor.norm
            terms = terms.left_shift(self._poles + monomial.d).truncate(self._size)
            self._monomials[monomial] = Bounded(terms, norm)
        return self._monomials[monomial]

    def _power(self, point: int, sign: int, exponent: int) -> Bounded:
        """(x - point + sign s)^exponent."""
        if (point, sign, exponent) not in self._powers:
            base, radius = self._x - point, self._radius
            terms = [arb(base) ** exponent]
            for n in range(1, self._size):
                terms.append(terms[-1] * (sign * radius * (exponent - n + 1) / (base * n)))
            norm = arb(abs(base) + (radius if exponent > 0 else -radius)) ** exponent
            self._powers[point, sign, exponent] = Bounded(arb_poly(terms), norm)
        return self._powers[point, sign, exponent]
