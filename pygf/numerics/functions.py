"""Balls for sums of rational function * zeta values * atom at a point."""

from __future__ import annotations

from collections.abc import Sequence

from flint import acb, arb, ctx, fmpq

from pygf.errors import InputError
from pygf.functions.atoms import AtomTable
from pygf.functions.vectors import ATOM_MASK, WEIGHT_SHIFT, Expression, Monomial
from pygf.numerics.axis import Crossing, reach
from pygf.numerics.ray import atom_values
from pygf.numerics.system import Point, System, zeta_factor

# Nearer to the real axis than 2^-NEAR_BITS of the way to 0 and 1, a series across it beats more precision.
NEAR_BITS = 16


class Evaluator:
    """The values of some expressions in the atoms of one table."""

    def __init__(self, table: AtomTable, expressions: Sequence[Expression]) -> None:
        self.system = System(table, expressions)
        self.expressions = self.system.expressions
        monomials = set().union(*expressions)
        self.poles = max([0, *(-monomial.d for monomial in monomials)])  # their order on the real axis
        # About the highest order to which the terms can cancel at a special point
        self.degree = max((sum(map(abs, monomial)) for monomial in monomials), default=0)
        self.degree += max(self.system.differentials, default=0) >> WEIGHT_SHIFT

    def balls(self, point: Point | None) -> list[arb]:
        """The expressions at the working precision, less what cancels. Constants need no point."""
        x, y = point or (fmpq(2), fmpq(1))
        if self.poles and abs(y) * 2**NEAR_BITS < reach(x):
            values = self._across(x, y)
        else:
            values = self._direct((x, y))
        if not all(value.imag.contains(0) for value in values):
            raise InputError("the function is not real: it changes when z and zb are exchanged")
        return [value.real for value in values]

    def _across(self, x: fmpq, y: fmpq) -> list[acb]:
        length = ctx.prec // (int((reach(x) / abs(y)).floor().bit_length()) - 1) + 1 if y else 1
        crossing = Crossing(self.system, x, length, self.poles)
        values = []
        for expression in self.expressions:
            series = crossing.series(expression)
            if series is None:
                if y:
                    return self._direct((x, y))
                raise InputError("the function has a pole on the real axis; choose a z that is not real")
            values.append(crossing.value(series, y))
        return values

    def _direct(self, point: Point) -> list[acb]:
        x, y = point
        keys = atom_values(self.system, point, ctx.prec)
        bases = acb(x, y), acb(x - 1, y), acb(x, -y), acb(x - 1, -y), acb(0, 2 * y)
        powers: dict[tuple[int, int], acb] = {}
        monomials: dict[Monomial, acb] = {}
        values = []
        for expression in self.expressions:
            total = acb(0)
            for monomial, vector in expression.items():
                if monomial not in monomials:
                    product = acb(1)
                    for place, exponent in enumerate(monomial):
                        if exponent:
                            if (place, exponent) not in powers:
                                powers[place, exponent] = bases[place] ** exponent
                            product *= powers[place, exponent]
                    monomials[monomial] = product
                pure = acb(0)
                for key, value in vector.items():
                    if key not in keys:
                        keys[key] = keys[key & ATOM_MASK] * zeta_factor(key)
                    pure += keys[key] * value
                total += pure * monomials[monomial]
            values.append(total)
        return values
