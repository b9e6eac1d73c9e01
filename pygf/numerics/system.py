"""The triangular system of differential equations that a set of atoms obeys."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from flint import arb, ctx, fmpq

from pygf.functions import zeta
from pygf.functions.atoms import AtomTable
from pygf.functions.vectors import ATOM_MASK, UNIT, ZETA_SHIFT, Expression, Vector, combine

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


def atoms_of(expressions: Iterable[Expression]) -> set[int]:
    keys: set[int] = set()
    for expression in expressions:
        keys.update(*expression.values())
    return {key & ATOM_MASK for key in keys}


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
    """The differentials of some atoms and of all that these need, by rising weight, without the atom 1.

    A single atom need not be a function. But each method that solves this system is linear, so it gives the
    right value for every sum of atoms that is one.
    """

    def __init__(self, table: AtomTable, atoms: Iterable[int]) -> None:
        self._table = table
        self._rays: dict[int, dict[int, RayEquation]] = {}
        found: dict[int, Differential] = {}
        pending = sorted(atoms)
        while pending:
            atom = pending.pop()
            if atom and atom not in found:
                q0, q1, s = table.definitions[atom]
                found[atom] = Differential(q0, q1, *table.antiholomorphic(atom), s)
                pending += {key & ATOM_MASK for part in found[atom] for key in part}
        self.differentials = dict(sorted(found.items()))

    def ray(self, corner: int) -> dict[int, RayEquation]:
        """The equations along the rays that leave a corner, in its coordinate w."""
        if corner not in self._rays:
            self._rays[corner] = {atom: self._ray_equation(corner, atom) for atom in self.differentials}
        return self._rays[corner]

    def _ray_equation(self, corner: int, atom: int) -> RayEquation:
        q0, q1, r0, r1, s = differential = self.differentials[atom]
        start = self._table.boundary.constant(corner, {atom: UNIT[0]})
        if corner == 0:
            return RayEquation(combine((1, q0), (1, r0), (1, s)), q1, r1, start)
        if corner == 1:
            return RayEquation(combine((1, q1), (1, r1), (1, s)), q0, r0, start)
        return RayEquation(combine(*((-1, part) for part in differential)), q1, r1, start)
