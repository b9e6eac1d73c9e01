"""Linear algebra on vectors, with the inner loops in FLINT. A polynomial is its quickest dense row."""

from __future__ import annotations

from collections.abc import Callable
from operator import mul

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

from pygf.functions.vectors import ATOM_MASK, WEIGHT_SHIFT, Vector, apply

_SHORT = 3  # vectors up to this length are quicker without packing


def _integers(values: list[fmpq]) -> tuple[list[fmpz], fmpz]:
    """The numerators over the common denominator, and that denominator."""
    numerators, denominator = fmpq_mat(1, len(values), values).numer_denom()
    return numerators.entries(), denominator


def packed(entries: dict[int, fmpq]) -> fmpq_poly:
    """The row with these values in these places."""
    numerators, denominator = _integers(list(entries.values()))
    row = fmpz_poly()
    for place, numerator in zip(entries, numerators, strict=True):
        row[place] = numerator
    return fmpq_poly(row, denominator)


def row_sum(factors: list[fmpq], rows: list[fmpz_poly]) -> fmpq_poly:
    """The sum of factor * row, over one denominator, so that no step takes a gcd."""
    numerators, denominator = _integers(factors)
    return fmpq_poly(sum(map(mul, rows, numerators), fmpz_poly()), denominator)


class LinearMap:
    """A map on atoms, extended linearly over the zeta values. Each image is computed once, on demand."""

    def __init__(self, compute: Callable[[int], Vector], known: dict[int, Vector] | None = None) -> None:
        self._compute = compute
        self._images = known or {}
        self._rows: dict[int, tuple[fmpz_poly | None, fmpz | None]] = {}
        self._places: dict[int, dict[int, int]] = {}  # of the keys in the images of the atoms of one weight

    def image(self, atom: int) -> Vector:
        if atom not in self._images:
            self._images[atom] = self._compute(atom)
        return self._images[atom]

    def _pack(self, atom: int) -> tuple[fmpz_poly | None, fmpz | None]:
        """The numerators of an image unless it is short, and its denominator unless that is 1."""
        image, places = self.image(atom), self._places.setdefault(atom >> WEIGHT_SHIFT, {})
        if len(image) <= _SHORT:
            self._rows[atom] = None, None
        else:
            row = packed({places.setdefault(key, len(places)): value for key, value in image.items()})
            self._rows[atom] = row.numer(), None if row.denom() == 1 else row.denom()
        return self._rows[atom]

    def __call__(self, vector: Vector) -> Vector:
        if len(vector) <= _SHORT:
            return apply(self.image, vector)
        blocks: dict[int, tuple[list[fmpq], list[fmpz_poly]]] = {}  # by zeta monomial and weight
        short: Vector = {}
        for key, factor in vector.items():
            row, denominator = self._rows.get(key & ATOM_MASK) or self._pack(key & ATOM_MASK)
            if row is None:
                short[key] = factor
            else:
                block = key >> WEIGHT_SHIFT
                factors, rows = blocks.get(block) or blocks.setdefault(block, ([], []))
                factors.append(factor if denominator is None else factor / denominator)
                rows.append(row)
        total = apply(self._images.__getitem__, short)
        for block, terms in blocks.items():
            start = block << WEIGHT_SHIFT
            zeta, places = start & ~ATOM_MASK, self._places[(start & ATOM_MASK) >> WEIGHT_SHIFT]
            values = zip(places, row_sum(*terms).coeffs(), strict=False)
            part = {key + zeta: value for key, value in values if value}
            for key in part.keys() & total.keys():
                if value := part.pop(key) + total[key]:
                    total[key] = value
                else:
                    del total[key]
            total.update(part)
        return total
