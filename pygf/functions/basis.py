"""Linearly independent rows, taken as they come, and the coordinates of other rows in them."""

from __future__ import annotations

from contextlib import suppress
from math import isqrt
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_mat

from pygf.functions.linear import row_sum

PRIME = (1 << 61) - 1
# Elimination over the rationals is quicker until there are this many rows, with entries of this many bits.
MANY_ROWS = 48
MANY_BITS = 200


class Basis:
    """The rows are kept unchanged: what reduction leaves of a row has far longer coefficients than the row.

    Even dividing a row by its content would spoil the rows that are later built on it.
    """

    def __init__(self) -> None:
        self.rows: list[fmpq_poly] = []
        self._solver: _Elimination | _Lifting = _Elimination()
        self._may_lift = True

    def coordinates(self, row: fmpq_poly) -> list[fmpq]:
        """The coefficients of `rows` in a row, less trailing zeros. A row outside their span joins them."""
        try:
            found = self._solver.solve(row)
        except _UnluckyPrimeError:
            self._use(_Elimination())
            found = self._solver.solve(row)
        if found is not None:
            return found.coeffs()
        self.rows.append(row)
        if self._may_lift and len(self.rows) >= MANY_ROWS and self._solver.bits > MANY_BITS:
            self._may_lift = False
            with suppress(_UnluckyPrimeError):
                self._use(_Lifting())
        return _unit(len(self.rows) - 1).coeffs()

    def _use(self, solver: _Elimination | _Lifting) -> None:
        for row in self.rows:
            solver.solve(row)  # takes it in, or raises: the rows are independent
        self._solver = solver


def _unit(place: int) -> fmpq_poly:
    return fmpq_poly([1]).left_shift(place)


class _Elimination:
    """Row echelon form over the rationals."""

    def __init__(self) -> None:
        self.bits = 0  # of the newest row
        # pivot: the reduced row, and the numerators and the denominator of its coordinates
        self._echelon: dict[int, tuple[fmpq_poly, fmpz_poly, fmpz]] = {}

    def solve(self, row: fmpq_poly) -> fmpq_poly | None:
        """The coordinates of a row. If it has none, take it in."""
        factors: list[fmpq] = []
        used: list[fmpz_poly] = []
        while row:
            pivot, factor = row.degree(), row.leading_coefficient()
            if pivot not in self._echelon:
                coordinates = (_unit(len(self._echelon)) - row_sum(factors, used)) / factor
                self._echelon[pivot] = row / factor, coordinates.numer(), coordinates.denom()
                self.bits = coordinates.denom().bit_length()
                return None
            reduced, numerators, denominator = self._echelon[pivot]
            row -= reduced * factor
            factors.append(factor / denominator)
            used.append(numerators)
        return row_sum(factors, used)


class _UnluckyPrimeError(ArithmeticError):
    """A row is in the span modulo the prime, but not over the rationals."""


class _Lifting:
    """Elimination modulo a prime, and p-adic lifting of coordinates (Dixon's method).

    The cost follows the length of the coordinates, not that of the minors. Every answer is checked exactly.
    """

    bits = 0

    def __init__(self) -> None:
        self._numerators: list[fmpz_poly] = []
        self._denominators: list[fmpz] = []
        self._pivots: list[int] = []
        # Padded with zeros: the numerators, their columns at the pivots, and the inverse of that square.
        self._rows = nmod_mat(0, 0, PRIME)
        self._square = fmpz_mat(0, 0)
        self._inverse = nmod_mat(0, 0, PRIME)

    def solve(self, row: fmpq_poly) -> fmpq_poly | None:
        """The coordinates of a row. If it has none, take it in."""
        numerator = row.numer()
        self._make_room(len(self._pivots) + 1, numerator.length())
        entries = _padded(numerator.coeffs(), self._rows.ncols())
        target = fmpz_mat([_padded([entries[pivot] for pivot in self._pivots], self._rows.nrows())])
        digits = nmod_mat(target, PRIME) * self._inverse
        rest = nmod_mat([entries], PRIME) - digits * self._rows
        if not rest:
            return self._lift(numerator, target) / row.denom()
        pivot, value = next((place, value) for place, value in enumerate(rest.entries()) if value)
        number = len(self._pivots)
        column = [other[pivot] for other in self._numerators]
        # The inverse of a matrix that gains a row and a column changes by a matrix of rank one.
        left = self._inverse * nmod_mat(target.ncols(), 1, _padded(column, target.ncols()), PRIME)
        left[number, 0] = digits[0, number] = -1
        self._inverse += left * (digits * (1 / value))
        self._pivots.append(pivot)
        self._numerators.append(numerator)
        self._denominators.append(row.denom())
        for place, entry in enumerate(column):
            self._square[place, number] = entry
        for place, other in enumerate(self._pivots):
            self._square[number, place] = entries[other]
        for place, entry in enumerate(entries):
            if entry:
                self._rows[number, place] = entry
        return None

    def _make_room(self, height: int, width: int) -> None:
        if height > self._rows.nrows():
            height += height // 4 + 8
            self._square = fmpz_mat(height, height, _enlarged(self._square, height, height))
            self._inverse = nmod_mat(height, height, _enlarged(self._inverse, height, height), PRIME)
        elif width <= self._rows.ncols():
            return
        height = self._square.nrows()
        width = width + width // 4 if width > self._rows.ncols() else self._rows.ncols()
        self._rows = nmod_mat(height, width, _enlarged(self._rows, height, width), PRIME)

    def _lift(self, numerator: fmpz_poly, target: fmpz_mat) -> fmpq_poly:
        """The coordinates of an integer row, whose entries at the pivots are `target`."""
        residues, modulus = [0] * len(self._pivots), 1
        while True:
            digits = [int(digit) for digit in (nmod_mat(target, PRIME) * self._inverse).entries()]
            residues = [residue + digit * modulus for residue, digit in zip(residues, digits, strict=False)]
            modulus *= PRIME
            if found := _fractions(residues, modulus):
                factors, denominator = found
                error = numerator * denominator
                for factor, other in zip(factors, self._numerators, strict=True):
                    if factor:
                        error -= other * factor
                if not error:
                    scaled = [a * b for a, b in zip(factors, self._denominators, strict=True)]
                    return fmpq_poly(scaled, denominator)
                if not any(error[pivot] for pivot in self._pivots):
                    raise _UnluckyPrimeError
            target = (target - fmpz_mat([digits]) * self._square) / PRIME


def _padded(entries: list[Any], count: int) -> list[Any]:
    return [*entries, *[0] * (count - len(entries))]


def _enlarged(matrix: fmpz_mat | nmod_mat, height: int, width: int) -> list[Any]:
    """The entries of a matrix with zeros to the right and below."""
    entries = [entry for row in matrix.tolist() for entry in _padded(row, width)]
    return _padded(entries, height * width)


def _fractions(residues: list[int], modulus: int) -> tuple[list[int], int] | None:
    """Short numerators and their common denominator with these residues, if there are any."""
    bound, denominator = isqrt(modulus >> 8), 1
    for residue in residues:
        residue = residue * denominator % modulus
        if bound < residue < modulus - bound:
            previous, before, factor = modulus, 0, 1
            while residue > bound:  # Euclid's algorithm, stopped half way
                quotient = previous // residue
                previous, residue = residue, previous - quotient * residue
                before, factor = factor, before - quotient * factor
            denominator *= abs(factor)
            if denominator > bound:
                return None
    half = modulus // 2
    return [(residue * denominator + half) % modulus - half for residue in residues], denominator
