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

from collections import defaultdict
from functools import partial
from typing import TypeAlias

from flint import fmpq

from pygf.errors import NotConstructibleError
from pygf.functions.basis import Basis
from pygf.functions.boundary import BoundaryValues
from pygf.functions.linear import LinearMap, packed
from pygf.functions.vectors import ATOM_MASK, NUMBER_MASK, UNIT, WEIGHT_SHIFT, Vector, add, apply, combine

Triple: TypeAlias = tuple[Vector, Vector, Vector]
LOG_U = 1 << WEIGHT_SHIFT  # log(z zb)
LOG_V = LOG_U + 1  # log((z-1)(zb-1))


def require_atom(weight: int, number: int) -> None:
    """Refuse an atom that does not fit into a key."""
    if number > NUMBER_MASK or weight << WEIGHT_SHIFT > ATOM_MASK:
        raise NotConstructibleError(
            f"the table of functions is full at weight {weight}; ask for a lower order"
        )


class AtomTable:
    """Atoms and their images under the maps that act on functions, each computed once and on demand.

    Atom 0 is the constant 1. Keep one table to one computation: unrelated atoms fill the rows in.

    Through the weight `words`, the atoms are the single words in the three letters. That pays at weights
    where a computation will need most of the 3^weight anyway: any other basis has long coefficients there.
    """

    def __init__(self, words: int = 0) -> None:
        self._words = words
        self.definitions: dict[int, Triple] = {0: ({}, {}, {})}  # in the order of creation
        self.boundary = BoundaryValues(self.definitions, self.antiholomorphic)
        self.letters = [LinearMap(partial(self._letter, letter)) for letter in range(3)]  # Q0, Q1, S
        self._bases: dict[int, Basis] = defaultdict(Basis)  # by weight; place 3 n + k is atom n in letter k
        self._residues = [LinearMap(partial(self._residue_at, point), {0: {}}) for point in range(2)]
        self._conjugates = LinearMap(self._conjugate, {0: UNIT})
        self._reflections = LinearMap(self._reflect, {0: UNIT})
        self._inversions = LinearMap(self._invert, {0: UNIT})
        self._products: dict[tuple[int, int], Vector] = {}
        for weight in range(1, words + 1):
            for number in range(3**weight):
                word: Triple = ({}, {}, {})
                word[number % 3][weight - 1 << WEIGHT_SHIFT | number // 3] = fmpq(1)
                self.definitions[weight << WEIGHT_SHIFT | number] = word
        self.integral(UNIT, {}, {})
        self.integral({}, UNIT, {})

    def successor(self) -> AtomTable:
        """An empty table for a step that needs several times as many atoms as this one has."""
        crowded = [weight for weight, basis in self._bases.items() if 3 * len(basis.rows) > 3**weight]
        return AtomTable(max([self._words, *crowded]))

    def _letter(self, letter: int, atom: int) -> Vector:
        return self.definitions[atom][letter]

    def integral(self, q0: Vector, q1: Vector, s: Vector) -> Vector:
        """The function with z-derivative q0/z + q1/(z-1) + s/(z-zb) and constant term 0 at z = 0."""
        rows: dict[int, dict[int, fmpq]] = {}
        for letter, vector in enumerate((q0, q1, s)):
            for key, value in vector.items():
                # One row for each zeta monomial and weight, which are the high bits of a key.
                rows.setdefault(key >> WEIGHT_SHIFT, {})[3 * (key & NUMBER_MASK) + letter] = value
        result: Vector = {}
        for block, row in rows.items():
            zeta, weight = block << WEIGHT_SHIFT & ~ATOM_MASK, (block & ATOM_MASK >> WEIGHT_SHIFT) + 1
            first = weight << WEIGHT_SHIFT
            if weight <= self._words:
                result.update({zeta + first + place: value for place, value in row.items()})
                continue
            basis = self._bases[weight]
            coordinates = basis.coordinates(packed(row))
            if first + len(coordinates) - 1 not in self.definitions:
                self._define(weight, len(coordinates) - 1, basis.rows[-1].coeffs())
            result.update({key: value for key, value in enumerate(coordinates, zeta + first) if value})
        return result

    def _define(self, weight: int, number: int, row: list[fmpq]) -> None:
        atom = weight << WEIGHT_SHIFT | number
        require_atom(weight, number)
        first = weight - 1 << WEIGHT_SHIFT
        q0, q1, s = ({key: value for key, value in enumerate(row[k::3], first) if value} for k in range(3))
        self.definitions[atom] = q0, q1, s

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
        return self._residues[0].image(atom), self._residues[1].image(atom)

    def _residue_at(self, point: int, atom: int) -> Vector:
        triple = self.definitions[atom]
        t = add(self.letters[point](triple[2]), self.letters[2](triple[point]), -1)
        parts = [self._residues[point](part) for part in triple]
        parts[point], parts[2] = add(parts[point], t, -1), add(parts[2], t)
        residue = self.integral(*parts)
        # R_b and Q_b have the same constant term at z = b.
        return add(residue, self.boundary.constant(point, add(triple[point], residue, -1)))

    def conjugate(self, atom: int) -> Vector:
        """The atom with z and zb exchanged."""
        return self._conjugates.image(atom)

    def reflect(self, atom: int) -> Vector:
        """The atom at 1 - z."""
        return self._reflections.image(atom)

    def invert(self, atom: int) -> Vector:
        """The atom at 1/z."""
        return self._inversions.image(atom)

    def _conjugate(self, atom: int) -> Vector:
        return self._image(
            self._conjugates, (*self.antiholomorphic(atom), self.definitions[atom][2]), atom, 0
        )

    def _reflect(self, atom: int) -> Vector:
        q0, q1, s = self.definitions[atom]
        return self._image(self._reflections, (q1, q0, s), atom, 1)

    def _invert(self, atom: int) -> Vector:
        q0, q1, s = self.definitions[atom]
        return self._image(self._inversions, (combine((-1, q0), (-1, q1), (-1, s)), q1, s), atom, 2)

    def _image(self, image: LinearMap, triple: Triple, atom: int, point: int) -> Vector:
        """An atom under a map that takes `point` to 0, from its derivative in the new variable."""
        return add(self.integral(*map(image, triple)), self.boundary.constant(point, {atom: fmpq(1)}))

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
