"""Constant terms of pure functions at 0, 1 and infinity.

Take z and zb as independent. From (0, 0) go along zb = 0 to (1, 0), then along z = 1 to (1, 1). On each side
of this square a pure function is a sum of harmonic polylogarithms, whose ends are multiple zeta values.
These sums have far fewer words than the one on the diagonal, which holds all their shuffles.
The same square in 1/z joins infinity to 1.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from flint import fmpq

from pygf.errors import NotConstructibleError
from pygf.functions import zeta
from pygf.functions.linear import LinearMap
from pygf.functions.vectors import ATOM_MASK, UNIT, WEIGHT_SHIFT, ZETA_SHIFT, Vector, add, combine

_LONG = 1 << ZETA_SHIFT - 1  # the first name of a word that is too long to be its own name


class _Words:
    """Names for words, which fit into a key in place of an atom. A short word is its own name.

    Letter k of a word is bit k, and the bit above the last letter is set.
    """

    def __init__(self) -> None:
        self._long: list[int] = []
        self._names: dict[int, int] = {}
        self.values = LinearMap(self._value)

    def _word(self, name: int) -> int:
        return name if name < _LONG else self._long[name - _LONG]

    def _name(self, word: int) -> int:
        if word >= _LONG and word not in self._names:
            if len(self._long) == _LONG:
                raise NotConstructibleError("the table of words is full; ask for a lower order")
            self._names[word] = _LONG + len(self._long)
            self._long.append(word)
        return self._names.get(word, word)

    def _value(self, name: int) -> Vector:
        return {code << ZETA_SHIFT: value for code, value in zeta.word_value(self._word(name)).items()}

    def prefixed(self, letter: int, words: Vector, length: int) -> Vector:
        """Put a letter in front of each word, which then has at most `length` letters."""
        if 2 << length <= _LONG:
            return {key + (key & ATOM_MASK) + letter: value for key, value in words.items()}
        return {
            key & ~ATOM_MASK | self._name(2 * self._word(key & ATOM_MASK) + letter): value
            for key, value in words.items()
        }


class _Side:
    """The atoms along one side of a square, as vectors that have words in place of atoms."""

    def __init__(
        self,
        letters: Callable[[int], tuple[Vector, Vector]],
        start: Callable[[int], Vector],
        words: _Words,
    ) -> None:
        """`letters` gives the coefficients of dlog x and dlog(x - 1), `start` the constant term at x = 0."""
        self._letters = letters
        self._start = start
        self._words = words
        self._along = LinearMap(self._whole)
        self._tails: dict[int, Vector] = {}
        self._gains: dict[int, Vector] = {}

    def _tail(self, atom: int) -> Vector:
        """The atom less its constant term at the start."""
        if atom not in self._tails:
            first, second = (
                self._words.prefixed(letter, self._along(part), atom >> WEIGHT_SHIFT)
                for letter, part in enumerate(self._letters(atom))
            )
            self._tails[atom] = first | second
        return self._tails[atom]

    def _whole(self, atom: int) -> Vector:
        return {key + 1: value for key, value in self._start(atom).items()} | self._tail(atom)

    def gain(self, atom: int) -> Vector:
        """The constant term at the end, less the one at the start."""
        if atom not in self._gains:
            self._gains[atom] = self._words.values(self._tail(atom))
        return self._gains[atom]


class BoundaryValues:
    """The constant terms of the atoms of one table. Points are numbered 0, 1 and 2 for infinity."""

    def __init__(
        self,
        definitions: dict[int, tuple[Vector, Vector, Vector]],
        antiholomorphic: Callable[[int], tuple[Vector, Vector]],
    ) -> None:
        self._definitions = definitions
        self._antiholomorphic = antiholomorphic
        self._at_one = LinearMap(self._constant_at_one, {0: UNIT})
        self._at_infinity = LinearMap(self._constant_at_infinity, {0: UNIT})
        self._words = _Words()
        self._squares = {corner: self._square(corner) for corner in (0, 2)}

    def constant(self, point: int, function: Vector) -> Vector:
        """The term of the expansion at a point that has no power and no logarithm."""
        if point == 0:
            return {key: value for key, value in function.items() if not key & ATOM_MASK}
        return (self._at_one if point == 1 else self._at_infinity)(function)

    def _constant_at_one(self, atom: int) -> Vector:
        first, second = self._squares[0]
        return add(first.gain(atom), second.gain(atom))

    def _constant_at_infinity(self, atom: int) -> Vector:
        return combine((1, self._at_one.image(atom)), *((-1, side.gain(atom)) for side in self._squares[2]))

    def _square(self, corner: int) -> tuple[_Side, _Side]:
        def start(atom: int) -> Vector:
            return self.constant(corner, {atom: fmpq(1)})

        first = _Side(partial(self._letters_in_z, corner), start, self._words)
        second = _Side(
            partial(self._letters_in_zb, corner),
            lambda atom: add(start(atom), first.gain(atom)),
            self._words,
        )
        return first, second

    def _letters_in_z(self, corner: int, atom: int) -> tuple[Vector, Vector]:
        q0, q1, s = self._definitions[atom]
        return (combine((-1, q0), (-1, q1)) if corner else add(q0, s)), q1

    def _letters_in_zb(self, corner: int, atom: int) -> tuple[Vector, Vector]:
        (r0, r1), s = self._antiholomorphic(atom), self._definitions[atom][2]
        return (combine((-1, r0), (-1, r1), (-1, s)) if corner else r0), add(r1, s)
