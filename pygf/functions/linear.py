"""Linear algebra on vectors, with the inner loops in FLINT. A polynomial is its quickest dense row."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from pygf.functions.vectors import ATOM_MASK, WEIGHT_SHIFT, Vector, apply

_SHORT = 4  # vectors up to this length are quicker without packing


def packed(entries: Iterable[tuple[int, fmpq]]) -> fmpq_poly:
    """The row with these values in these places."""
    values = dict(entries)
    denominator = fmpz(1)
    for value in values.values():
        denominator = denominator.lcm(value.q)
    numerators: list[int | fmpz] = [0] * (max(values, default=-1) + 1)
    for place, value in values.items():
        numerators[place] = (value * denominator).p
    return fmpq_poly(fmpz_poly(numerators), denominator)


def row_sum(terms: list[tuple[fmpq, fmpz_poly]]) -> fmpq_poly:
    """The sum of factor * row, over one denominator, so that no step takes a gcd."""
    denominator = fmpz(1)
    for factor, _ in terms:
        denominator = denominator.lcm(factor.q)
    total = fmpz_poly()
    for factor, row in terms:
        total += row * (factor * denominator).p
    return fmpq_poly(total, denominator)


class LinearMap:
    """A map on atoms, extended linearly over the zeta values. Each image is computed once, on demand."""

    def __init__(self, compute: Callable[[int], Vector], known: dict[int, Vector] | None = None) -> None:
        self._compute = compute
        self._images = known or {}
        self._rows: dict[int, tuple[fmpz_poly, fmpz]] = {}
        self._places: dict[int, dict[int, int]] = {}  # of the keys in the images of the atoms of one weight

    def image(self, atom: int) -> Vector:
        if atom not in self._images:
            self._images[atom] = self._compute(atom)
        return self._images[atom]

    def _pack(self, atom: int) -> tuple[fmpz_poly, fmpz]:
        image, places = self.image(atom), self._places.setdefault(atom >> WEIGHT_SHIFT, {})
        row = packed((places.setdefault(key, len(places)), value) for key, value in image.items())
        self._rows[atom] = row.numer(), row.denom()
        return self._rows[atom]

    def __call__(self, vector: Vector) -> Vector:
        if len(vector) <= _SHORT:
            return apply(self.image, vector)
        blocks: dict[int, list[tuple[fmpq, fmpz_poly]]] = {}  # by zeta monomial and weight
        for key, factor in vector.items():
            row, denominator = self._rows.get(key & ATOM_MASK) or self._pack(key & ATOM_MASK)
            if row:
                blocks.setdefault(key >> WEIGHT_SHIFT, []).append((factor / denominator, row))
        total: Vector = {}
        for block, terms in blocks.items():
            start = block << WEIGHT_SHIFT
            zeta, places = start & ~ATOM_MASK, self._places[(start & ATOM_MASK) >> WEIGHT_SHIFT]
            for key, value in zip(places, row_sum(terms).coeffs(), strict=False):
                if value:
                    key += zeta
                    total[key] = total[key] + value if key in total else value
        return total if len(blocks) < 2 else {key: value for key, value in total.items() if value}


class Basis:
    """Linearly independent rows, taken as they come.

    What reduction leaves of a row has far longer coefficients than the row itself, so the echelon form
    only serves to find coordinates. Even dividing a row by its content would spoil those built on it.
    """

    def __init__(self) -> None:
        self.rows: list[fmpq_poly] = []
        # pivot: the reduced row, and the numerators and the denominator of its coordinates
        self._echelon: dict[int, tuple[fmpq_poly, fmpz_poly, fmpz]] = {}

    def coordinates(self, row: fmpq_poly) -> list[fmpq]:
        """The coefficients of `rows` in a row. If it is not in their span, it joins them."""
        rest, terms = row, []
        while rest:
            pivot, factor = rest.degree(), rest.leading_coefficient()
            if pivot not in self._echelon:
                own = fmpq_poly([1]).left_shift(len(self.rows))
                coordinates = (own - row_sum(terms)) / factor
                self._echelon[pivot] = rest / factor, coordinates.numer(), coordinates.denom()
                self.rows.append(row)
                return own.coeffs()
            reduced, numerators, denominator = self._echelon[pivot]
            rest -= reduced * factor
            terms.append((factor / denominator, numerators))
        return row_sum(terms).coeffs()
