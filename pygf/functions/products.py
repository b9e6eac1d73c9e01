"""Sums of products of pure functions, multiplied as a whole.

Pair by pair, a product makes an atom for every two atoms. As a whole it needs only those of its own
derivatives, which are sums of the same kind, of lower weight. These sums soon repeat up to linear
combinations, so the Leibniz rule is applied to a basis of them.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator

from flint import fmpq

from pygf.functions.atoms import AtomTable, require_atom
from pygf.functions.basis import Basis
from pygf.functions.linear import LinearMap, packed
from pygf.functions.vectors import ATOM_MASK, WEIGHT_SHIFT, ZETA_SHIFT, Vector, add


class _Leibniz(ABC):
    """Formal sums of one weight and without zeta values, turned into atoms by way of their derivatives."""

    def __init__(self, table: AtomTable) -> None:
        self._table = table
        self._bases: dict[int, tuple[Basis, dict[int, int]]] = {}  # by weight; with the place of each key
        self._values = LinearMap(self._row_value)

    @abstractmethod
    def _derivatives(self, weight: int, formal: Vector) -> Iterator[Vector]:
        """The formal sums for Q0, Q1 and S."""

    def _total(self, weights: dict[int, Vector]) -> Vector:
        return {key: value for item in sorted(weights.items()) for key, value in self._value(*item).items()}

    def _value(self, weight: int, formal: Vector) -> Vector:
        if not weight or not formal:
            return formal
        basis, places = self._bases.setdefault(weight, (Basis(), {}))
        row = packed({places.setdefault(key, len(places)): value for key, value in formal.items()})
        coordinates = enumerate(basis.coordinates(row), weight << WEIGHT_SHIFT)
        require_atom(weight, len(basis.rows) - 1)
        return self._values({key: value for key, value in coordinates if value})

    def _row_value(self, key: int) -> Vector:
        weight, number = divmod(key, 1 << WEIGHT_SHIFT)
        basis, places = self._bases[weight]
        formal = {
            key: value for key, value in zip(places, basis.rows[number].coeffs(), strict=False) if value
        }
        return self._table.integral(
            *(self._value(weight - 1, part) for part in self._derivatives(weight, formal))
        )


class Transfer(_Leibniz):
    """Functions of another table, with only the atoms that they need as a whole."""

    def __init__(self, table: AtomTable, source: AtomTable) -> None:
        super().__init__(table)
        self._source = source

    def value(self, function: Vector) -> Vector:
        """A function without zeta values, in the new table."""
        weights: dict[int, Vector] = {}
        for atom, value in function.items():
            weights.setdefault(atom >> WEIGHT_SHIFT, {})[atom] = value
        return self._total(weights)

    def _derivatives(self, weight: int, formal: Vector) -> Iterator[Vector]:
        return (letter(formal) for letter in self._source.letters)


class PairSums(_Leibniz):
    """Sums of products of two atoms."""

    def value(self, pairs: dict[tuple[int, int], fmpq]) -> Vector:
        """The sum of coefficient * left * right."""
        weights: dict[int, Vector] = {}
        for (left, right), value in pairs.items():
            formal = weights.setdefault((left >> WEIGHT_SHIFT) + (right >> WEIGHT_SHIFT), {})
            formal[left << ZETA_SHIFT | right] = value
        return self._total(weights)

    def _derivatives(self, weight: int, formal: Vector) -> Iterator[Vector]:
        # The left atom stands where a zeta monomial would, so that a linear map acts on the right one.
        mirror = _exchanged(formal)
        for letter in self._table.letters:
            yield add(letter(formal), _exchanged(letter(mirror)))


def _exchanged(formal: Vector) -> Vector:
    return {(key & ATOM_MASK) << ZETA_SHIFT | key >> ZETA_SHIFT: value for key, value in formal.items()}
