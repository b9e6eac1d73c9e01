"""Constant terms of pure functions at 0, 1 and infinity.

Take z and zb as independent. From (0, 0) go along zb = 0 to (1, 0), then along z = 1 to (1, 1). On each side
of this square a pure function is a sum of harmonic polylogarithms, whose ends are multiple zeta values.
These sums have far fewer words than the one on the diagonal, which holds all their shuffles.
The same square in 1/z joins infinity to 1.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from pygf.functions import zeta
from pygf.functions.vectors import ATOM_MASK, UNIT, ZETA_SHIFT, Vector, add, apply, combine

# Sparse sums of zeta monomial * word, for speed held as polynomials with the two codes as exponents.
# While a word grows, letter k is bit k, and the bit above the last letter is set.
_WORDS = fmpq_mpoly_ctx.get(("zeta", "word"), "lex")
_Side: TypeAlias = tuple[int, int, int]  # corner at which the square starts, side of it, atom


class BoundaryValues:
    """The constant terms of the atoms of one table. Points are numbered 0, 1 and 2 for infinity."""

    def __init__(
        self,
        definitions: dict[int, tuple[Vector, Vector, Vector]],
        antiholomorphic: Callable[[int], tuple[Vector, Vector]],
    ) -> None:
        self._definitions = definitions
        self._antiholomorphic = antiholomorphic
        self._constants: dict[tuple[int, int], Vector] = {(point, 0): UNIT for point in range(3)}
        self._tails: dict[_Side, fmpq_mpoly] = {}
        self._sides: dict[_Side, fmpq_mpoly] = {}
        self._ends: dict[_Side, Vector] = {}

    def constant(self, point: int, function: Vector) -> Vector:
        """The term of the expansion at a point that has no power and no logarithm."""
        if point == 0:
            return {key: value for key, value in function.items() if not key & ATOM_MASK}
        return apply(lambda atom: self._atom_constant(point, atom), function)

    def _atom_constant(self, point: int, atom: int) -> Vector:
        if (point, atom) not in self._constants:
            if point == 0:
                return {}
            corner = 0 if point == 1 else 2
            gain = add(self._gain((corner, 0, atom)), self._gain((corner, 1, atom)))
            self._constants[point, atom] = gain if point == 1 else add(self._atom_constant(1, atom), gain, -1)
        return self._constants[point, atom]

    def _letters(self, side: _Side) -> tuple[Vector, Vector]:
        """The coefficients of dlog x and dlog(x - 1) along a side."""
        corner, second, atom = side
        q0, q1, s = self._definitions[atom]
        if second:
            r0, r1 = self._antiholomorphic(atom)
            return (combine((-1, r0), (-1, r1), (-1, s)) if corner else r0), add(r1, s)
        return (combine((-1, q0), (-1, q1)) if corner else add(q0, s)), q1

    def _tail(self, side: _Side) -> fmpq_mpoly:
        """The atom along a side, less its constant term at the start."""
        if side not in self._tails:
            total = _WORDS.constant(0)
            for letter, part in enumerate(self._letters(side)):
                inner = _WORDS.constant(0)
                for key, value in part.items():
                    words = self._along((side[0], side[1], key & ATOM_MASK))
                    inner += words * (
                        _WORDS.term(value, (key >> ZETA_SHIFT, 0)) if key > ATOM_MASK else value
                    )
                total += inner.inflate([1, 2]) * _WORDS.term(1, (0, letter))
            self._tails[side] = total
        return self._tails[side]

    def _along(self, side: _Side) -> fmpq_mpoly:
        if side not in self._sides:
            corner, second, atom = side
            start = self._atom_constant(corner, atom)
            if second and atom:
                start = add(start, self._gain((corner, 0, atom)))
            words = _WORDS.from_dict({(key >> ZETA_SHIFT, 1): value for key, value in start.items()})
            self._sides[side] = words + self._tail(side)
        return self._sides[side]

    def _gain(self, side: _Side) -> Vector:
        """The constant term at the end of a side, less the one at its start."""
        if side not in self._ends:
            sums: dict[int, dict[int, fmpq]] = {}
            for (monomial, word), factor in self._tail(side).terms():
                sums.setdefault(int(monomial), {})[int(word)] = factor
            total: Vector = {}
            for monomial, words in sums.items():
                for target, value in zeta.words_value(words).items():
                    key = target + monomial << ZETA_SHIFT
                    total[key] = total.get(key, 0) + value
            self._ends[side] = {key: value for key, value in total.items() if value}
        return self._ends[side]
