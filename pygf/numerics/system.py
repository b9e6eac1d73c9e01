"""The triangular system of differential equations that a set of atoms obeys."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from flint import arb, ctx, fmpq, fmpq_mat

from pygf.functions import zeta
from pygf.functions.atoms import AtomTable
from pygf.functions.vectors import (
    ATOM_MASK,
    UNIT,
    WEIGHT_SHIFT,
    ZETA_SHIFT,
    Expression,
    Vector,
    apply,
    combine,
)

Point: TypeAlias = tuple[fmpq, fmpq]  # real and imaginary part
_MANY_SUMS = 2000  # so many are taken to need each of their atoms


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
    """The differentials of as few pure functions as some expressions need, by rising weight, without 1.

    Most atoms occur only in a few fixed sums. So in each weight the sums that occur are brought to reduced
    echelon form, and from then on the pivot atom of a row stands for the whole row. `expressions` are
    written in this way, which only drops the other atoms.

    Such a row need not be a function. But each method that solves the system is linear, so it gives the right
    value for every sum of rows that is one.
    """

    def __init__(self, table: AtomTable, expressions: Sequence[Expression]) -> None:
        self._table = table
        self._rays: dict[int, dict[int, RayEquation]] = {}
        self._rows: dict[int, Vector] = {0: UNIT}
        self._needed: dict[int, list[Vector]] = {}  # by weight
        vectors = [vector for expression in expressions for vector in expression.values()]
        if len(vectors) > _MANY_SUMS:
            vectors = [{atom: UNIT[0]} for atom in atoms_of(expressions)]
        self._require(vectors)
        found = {}
        while weight := max(self._needed, default=0):
            for pivot, row in _echelon(self._needed.pop(weight)).items():
                parts = {atom: (*table.definitions[atom], *table.antiholomorphic(atom)) for atom in row}
                q0, q1, s, r0, r1 = (
                    apply({a: p[n] for a, p in parts.items()}.__getitem__, row) for n in range(5)
                )
                self._rows[pivot], found[pivot] = row, (q0, q1, r0, r1, s)
                self._require(found[pivot])
        self.differentials = {atom: Differential(*map(self._shorten, found[atom])) for atom in sorted(found)}
        self.expressions = expressions
        if not atoms_of(expressions) <= self._rows.keys():
            self.expressions = [{m: self._shorten(vector) for m, vector in e.items()} for e in expressions]

    def _require(self, vectors: Iterable[Vector]) -> None:
        for vector in vectors:
            blocks: dict[int, Vector] = {}  # by weight and product of zeta values
            for key, value in vector.items():
                blocks.setdefault(key >> WEIGHT_SHIFT, {})[key & ATOM_MASK] = value
            for row in blocks.values():
                self._needed.setdefault(max(row) >> WEIGHT_SHIFT, []).append(row)

    def _shorten(self, vector: Vector) -> Vector:
        return {key: value for key, value in vector.items() if key & ATOM_MASK in self._rows}

    def ray(self, corner: int) -> dict[int, RayEquation]:
        """The equations along the rays that leave a corner, in its coordinate w."""
        if corner not in self._rays:
            self._rays[corner] = {atom: self._ray_equation(corner, atom) for atom in self.differentials}
        return self._rays[corner]

    def _ray_equation(self, corner: int, atom: int) -> RayEquation:
        q0, q1, r0, r1, s = differential = self.differentials[atom]
        start = self._table.boundary.constant(corner, self._rows[atom])
        if corner == 0:
            return RayEquation(combine((1, q0), (1, r0), (1, s)), q1, r1, start)
        if corner == 1:
            return RayEquation(combine((1, q1), (1, r1), (1, s)), q0, r0, start)
        return RayEquation(combine(*((-1, part) for part in differential)), q1, r1, start)


def _echelon(rows: list[Vector]) -> dict[int, Vector]:
    """The reduced echelon form, by pivot."""
    atoms = sorted(set().union(*rows), reverse=True)
    if len(atoms) == len({max(row) for row in rows if len(row) == 1}):
        return {atom: {atom: UNIT[0]} for atom in atoms}
    reduced, rank = fmpq_mat([[row.get(atom, 0) for atom in atoms] for row in rows]).rref()
    basis = ({atom: reduced[i, j] for j, atom in enumerate(atoms) if reduced[i, j]} for i in range(rank))
    return {max(row): row for row in basis}
