"""The triangular system of differential equations that a set of atoms obeys."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from flint import arb, ctx, fmpq

from pygf.functions import zeta
from pygf.functions.atoms import AtomTable
from pygf.functions.vectors import (
    ATOM_MASK,
    ZETA_SHIFT,
    Expression,
    Vector,
    combine,
)
from pygf.numerics.sums import atoms_of, needed_rows

Point: TypeAlias = tuple[fmpq, fmpq]  # real and imaginary part


class Differential(NamedTuple):
    """The coefficients of dlog z, dlog(z-1), dlog zb, dlog(zb-1) and dlog(z-zb)."""

    q0: Vector
    q1: Vector
    r0: Vector
    r1: Vector
    s: Vector


class RayEquation(NamedTuple):
    """Along t*w, t dF/dt = pole - q w t/(1 - w t) - r wb t/(1 - wb t)."""

    pole: Vector
    q: Vector
    r: Vector
    start: Vector  # the constant term at t = 0


def zeta_factor(key: int) -> arb:
    """The product of zeta values in a key, at the working precision."""
    return zeta.numeric(key >> ZETA_SHIFT, ctx.prec) if key > ATOM_MASK else arb(1)


def chart(point: Point) -> tuple[int, Point]:
    """A corner (0, 1, 2 for infinity) whose coordinate w = z, 1-z, 1/z has |w| <= 1, Re w <= 1/2; and w."""
    x, y = point
    u, v = x * x + y * y, (x - 1) ** 2 + y * y
    if u <= 1 and u <= v:
        return 0, point
    return (1, (1 - x, -y)) if v <= 1 else (2, (x / u, -y / u))


class System:
    """The differentials of the rows of sums.py, by rising weight. Here a pivot atom stands for its whole row.

    A row need not be a function. But each method that solves the system is linear, so it gives the right
    value for every sum of rows that is one.
    """

    def __init__(self, table: AtomTable, expressions: Sequence[Expression]) -> None:
        def derivative(atom: int) -> Differential:
            q0, q1, s = table.definitions[atom]
            return Differential(q0, q1, *table.antiholomorphic(atom), s)

        self._table = table
        self._rays: dict[int, dict[int, RayEquation]] = {}
        self._rows = needed_rows(expressions, derivative)
        self.differentials = {
            pivot: Differential(*map(self.coordinates, row.derivative)) for pivot, row in self._rows.items()
        }
        self.expressions = expressions
        if atoms_of(expressions) - self._rows.keys() - {0}:
            self.expressions = [{m: self.coordinates(vector) for m, vector in e.items()} for e in expressions]

    def coordinates(self, vector: Vector) -> Vector:
        """One of the given pure functions as a sum of rows."""
        return {
            key: value
            for key, value in vector.items()
            if not key & ATOM_MASK or key & ATOM_MASK in self._rows
        }

    def ray(self, corner: int) -> dict[int, RayEquation]:
        """The equations along the rays that leave a corner, in its coordinate w."""
        if corner not in self._rays:
            self._rays[corner] = {atom: self._ray_equation(corner, atom) for atom in self.differentials}
        return self._rays[corner]

    def _ray_equation(self, corner: int, atom: int) -> RayEquation:
        q0, q1, r0, r1, s = differential = self.differentials[atom]
        start = self._table.boundary.constant(corner, self._rows[atom].atoms)
        if corner == 0:
            return RayEquation(combine((1, q0), (1, r0), (1, s)), q1, r1, start)
        if corner == 1:
            return RayEquation(combine((1, q1), (1, r1), (1, s)), q0, r0, start)
        return RayEquation(combine(*((-1, part) for part in differential)), q1, r1, start)
