"""The table of atoms: a basis of the pure single-valued functions that one computation meets.

A pure function F has

    dF = Q0 dlog z + Q1 dlog(z-1) + R0 dlog zb + R1 dlog(zb-1) + S dlog(z-zb),

with pure Q, R, S of lower weight and S = 0 on z = zb. It is fixed by (Q0, Q1, S) and its constant term at
z = 0. An atom is such a triple with rational coefficients and constant term 0. Atoms are linearly
independent, so a function is zero exactly if its vector is empty.

Every map here is linear over the zeta values. So it may be applied atom by atom, although S need only
vanish on z = zb for the sums of atoms that are functions, not for each atom.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from flint import fmpq

from pygf.errors import NotConstructibleError
from pygf.functions.boundary import BoundaryValues
from pygf.functions.vectors import ATOM_MASK, NUMBER_MASK, UNIT, WEIGHT_SHIFT, Vector, add, apply, combine

Triple: TypeAlias = tuple[Vector, Vector, Vector]
LOG_U = 1 << WEIGHT_SHIFT  # log(z zb)
LOG_V = LOG_U + 1  # log((z-1)(zb-1))


class AtomTable:
    """Atoms and their images under the maps that act on functions, each computed once and on demand.

    Atom 0 is the constant 1. Keep one table to one computation: unrelated atoms fill the rows in.
    """

    def __init__(self) -> None:
        self.definitions: dict[int, Triple] = {0: ({}, {}, {})}  # in the order of creation
        self.boundary = BoundaryValues(self.definitions, self.antiholomorphic)
        self._counts: dict[int, int] = {}
        self._rows: dict[int, tuple[int, list[tuple[int, fmpq]]]] = {}  # pivot: atom, rest of its row
        self._antiholomorphic: dict[int, tuple[Vector, Vector]] = {0: ({}, {})}
        self._conjugates: dict[int, Vector] = {0: UNIT}
        self._reflections: dict[int, Vector] = {0: UNIT}
        self._inversions: dict[int, Vector] = {0: UNIT}
        self._products: dict[tuple[int, int], Vector] = {}
        self.integral(UNIT, {}, {})
        self.integral({}, UNIT, {})

    def integral(self, q0: Vector, q1: Vector, s: Vector) -> Vector:
        """The function with z-derivative q0/z + q1/(z-1) + s/(z-zb) and constant term 0 at z = 0."""
        rows: dict[int, dict[int, fmpq]] = {}
        for letter, vector in enumerate((q0, q1, s)):
            for key, value in vector.items():
                # One row for each zeta monomial and weight, which are the high bits of a key.
                rows.setdefault(key >> WEIGHT_SHIFT, {})[(key & ATOM_MASK) << 2 | letter] = value
        result: Vector = {}
        for block, row in rows.items():
            self._reduce(row, block << WEIGHT_SHIFT & ~ATOM_MASK, result)
        return result

    def _reduce(self, row: dict[int, fmpq], zeta: int, result: Vector) -> None:
        # The pivot is the newest atom of a row, and reduction stops at the first new pivot: rows stay sparse.
        while row:
            pivot = max(row)
            factor = row.pop(pivot)
            if pivot not in self._rows:
                result[zeta | self._new_atom(pivot, [(k, v / factor) for k, v in row.items()])] = factor
                return
            atom, rest = self._rows[pivot]
            result[zeta | atom] = factor
            factor = -factor
            for key, value in rest:
                if key not in row:
                    row[key] = factor * value
                elif total := row[key] + factor * value:
                    row[key] = total
                else:
                    del row[key]

    def _new_atom(self, pivot: int, rest: list[tuple[int, fmpq]]) -> int:
        weight = (pivot >> 2 + WEIGHT_SHIFT) + 1
        number = self._counts.get(weight, 0)
        atom = weight << WEIGHT_SHIFT | number
        if number > NUMBER_MASK or atom > ATOM_MASK:
            raise NotConstructibleError(
                f"the table of functions is full at weight {weight}; ask for a lower order"
            )
        self._counts[weight] = number + 1
        definition: Triple = ({}, {}, {})
        for key, value in [(pivot, fmpq(1)), *rest]:
            definition[key & 3][key >> 2] = value
        self.definitions[atom] = definition
        self._rows[pivot] = atom, rest
        return atom

    def adopt(self, definitions: dict[int, Triple]) -> dict[int, Vector]:
        """Take in atoms of another table, each given after those it needs. Return what each is here."""
        images: dict[int, Vector] = {0: UNIT}
        for atom, triple in definitions.items():
            if atom:
                images[atom] = self.integral(*(apply(images.__getitem__, part) for part in triple))
        return images

    def closure(self, atoms: set[int]) -> dict[int, Triple]:
        """The definitions of these atoms and of all that they need, by rising weight."""
        found, pending = set(atoms), list(atoms)
        while pending:
            for part in self.definitions[pending.pop()]:
                pending += part.keys() - found
                found.update(part)
        return {atom: self.definitions[atom] for atom in sorted(found)}

    def antiholomorphic(self, atom: int) -> tuple[Vector, Vector]:
        """(R0, R1), from the integrability of dF and from single-valuedness at 0 and 1."""
        if atom not in self._antiholomorphic:
            self._antiholomorphic[atom] = self._residue_at(atom, 0), self._residue_at(atom, 1)
        return self._antiholomorphic[atom]

    def _residue_at(self, atom: int, point: int) -> Vector:
        triple = self.definitions[atom]
        t = add(
            apply(lambda lower: self.definitions[lower][point], triple[2]),
            apply(lambda lower: self.definitions[lower][2], triple[point]),
            -1,
        )
        parts = [apply(lambda lower: self.antiholomorphic(lower)[point], part) for part in triple]
        parts[point], parts[2] = add(parts[point], t, -1), add(parts[2], t)
        residue = self.integral(*parts)
        # R_b and Q_b have the same constant term at z = b.
        return add(residue, self.boundary.constant(point, add(triple[point], residue, -1)))

    def conjugate(self, atom: int) -> Vector:
        """The atom with z and zb exchanged."""
        if atom not in self._conjugates:
            triple = (*self.antiholomorphic(atom), self.definitions[atom][2])
            self._conjugates[atom] = self._image(self.conjugate, triple, atom, 0)
        return self._conjugates[atom]

    def reflect(self, atom: int) -> Vector:
        """The atom at 1 - z."""
        if atom not in self._reflections:
            q0, q1, s = self.definitions[atom]
            self._reflections[atom] = self._image(self.reflect, (q1, q0, s), atom, 1)
        return self._reflections[atom]

    def invert(self, atom: int) -> Vector:
        """The atom at 1/z."""
        if atom not in self._inversions:
            q0, q1, s = self.definitions[atom]
            triple = combine((-1, q0), (-1, q1), (-1, s)), q1, s
            self._inversions[atom] = self._image(self.invert, triple, atom, 2)
        return self._inversions[atom]

    def _image(self, image: Callable[[int], Vector], triple: Triple, atom: int, point: int) -> Vector:
        """An atom under a map that takes `point` to 0, from its derivative in the new variable."""
        integral = self.integral(*(apply(image, part) for part in triple))
        return add(integral, self.boundary.constant(point, {atom: fmpq(1)}))

    def product(self, left: int, right: int) -> Vector:
        """The product of two atoms, by the Leibniz rule."""
        if left > right:
            left, right = right, left
        if not left:
            return {right: fmpq(1)}
        if (left, right) not in self._products:
            parts = [
                add(
                    apply(lambda lower: self.product(lower, right), first),
                    apply(lambda lower: self.product(left, lower), second),
                )
                for first, second in zip(self.definitions[left], self.definitions[right], strict=True)
            ]
            self._products[left, right] = self.integral(*parts)
        return self._products[left, right]

    def multiply(self, left: Vector, right: Vector) -> Vector:
        """The product of two pure functions."""
        return apply(lambda first: apply(lambda second: self.product(first, second), right), left)
