"""Words reduced to the basis, one at a time, by the motivic decomposition (Brown, arXiv:1102.1310).

For odd r the coaction gives a derivation that lowers the weight by r: cut out each subword of r letters, and
multiply the rest by the subword's coefficient of zeta(r). Together these fix a value of weight n up to a
rational multiple of zeta(n), which is read from its digits.
"""

from __future__ import annotations

import atexit
from collections.abc import Mapping, Sequence
from functools import cache, cached_property

from flint import arb_mat, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_mat

from pygf.errors import InputError
from pygf.functions.zeta import storage, words
from pygf.functions.zeta.basis import Indices, Value, code_of, factors, monomials, single
from pygf.functions.zeta.numbers import Evaluator, numeric, recognise

_FIRST_STORED_WEIGHT = 9  # below it, computing is as quick as reading
_MAX_BITS = 1 << 14


class _Table:
    """The words of one weight that have been asked for.

    A row lists the coefficients of `monomials`. It is held as a polynomial, FLINT's quickest rational vector.
    """

    def __init__(self, weight: int) -> None:
        self.weight = weight
        self.unsaved: dict[int, fmpq_poly] = {}
        self._rows: dict[int, fmpq_poly] = {1: fmpq_poly([1])} if weight == 0 else {}
        self._stored = storage.load(weight) if weight >= _FIRST_STORED_WEIGHT else {}
        self._sizes = range(3, weight - 1, 2)
        self._bits = 256 if weight < 14 else 384
        self._denominator = fmpz(1)  # of all rows so far; the next one rarely needs more

    def value(self, row: fmpq_poly) -> Value:
        if self.weight > 1 and row.length() <= 1:  # at high weight, the monomials are too many to list
            return dict(zip(single(self.weight), row.coeffs(), strict=False))
        return {
            code: value for code, value in zip(monomials(self.weight), row.coeffs(), strict=False) if value
        }

    def row(self, word: int) -> fmpq_poly:
        row = self._rows.get(word)
        if row is None:
            row = self._rows[word] = self._new_row(word)
        return row

    def _new_row(self, word: int) -> fmpq_poly:
        if zeros := words.inner_zeros(word):
            # The shuffle product with G(0; 1) = 0 vanishes.
            total = fmpq_poly()
            for other, ways in words.moved_zero(word):
                total += self.row(other) * ways
            return total / -zeros
        mirror = words.dual(word)
        if word & 1 or mirror < word:
            return -self.row(mirror) if self.weight % 2 else self.row(mirror)
        if words.depth(word) == 1:  # a single zeta, which needs no decomposition at any weight
            return -fmpq_poly(list(single(self.weight).values()))
        if word in self._stored:
            denominator, *numerators = map(int, self._stored.pop(word).split())
            return fmpq_poly(numerators, denominator)
        row = self._decompose(word)
        if self.weight >= _FIRST_STORED_WEIGHT:
            self.unsaved[word] = row
        return row

    def _decompose(self, word: int) -> fmpq_poly:
        derivatives = fmpq_poly()
        for size in self._sizes:
            derivatives = derivatives.left_shift(len(monomials(self.weight - size))) + _derivative(word, size)
        inverse, denominator = self._inverse
        numerators = _padded(derivatives, inverse.nrows()) * inverse
        known = fmpq_poly([0, *numerators.entries()], denominator * derivatives.denom())
        return known + self._single_coefficient(word, known)

    @cached_property
    def _inverse(self) -> tuple[fmpz_mat, fmpz]:
        """The matrix from the derivatives of a value to all coefficients but the first; its denominator."""
        entries = []
        for code in monomials(self.weight)[1:]:
            for size in reversed(self._sizes):
                derivative = _monomial_derivative(code, size)
                entries += [derivative.get(lower, 0) for lower in monomials(self.weight - size)]
        count = len(monomials(self.weight)) - 1
        return fmpq_mat(count, count, entries).inv().numer_denom()

    def _single_coefficient(self, word: int, known: fmpq_poly) -> fmpq:
        """The coefficient of the first monomial, given the others."""
        scale = self._denominator.lcm(known.denom())
        while self._bits <= _MAX_BITS:
            numbers = _numbers(self.weight, self._bits)
            with ctx.workprec(self._bits):
                others = (arb_mat(_padded(known, numbers.nrows())) * numbers)[0, 0] / known.denom()
                found = recognise((_evaluator(self._bits).value(word) - others) * scale / numbers[0, 0])
            if found is not None:
                self._denominator = scale * found.q
                return found / scale
            self._bits += self._bits // 2
        raise ArithmeticError(f"the zeta value of the word {word:#b} has no confirmed reduction")


_tables: dict[int, _Table] = {}
_evaluator = cache(Evaluator)


def _table(weight: int) -> _Table:
    if weight not in _tables:
        _tables[weight] = _Table(weight)
    return _tables[weight]


def _padded(row: fmpq_poly, count: int) -> fmpz_mat:
    """The numerators of a row, as a matrix."""
    return fmpz_mat(1, count, row.numer().coeffs() + [0] * (count - row.length()))


@cache
def _numbers(weight: int, bits: int) -> arb_mat:
    return arb_mat([[numeric(code, bits)] for code in monomials(weight)])


def _derivative(word: int, size: int) -> fmpq_poly:
    subwords, rests = _table(size), _table(words.length(word) - size)
    total = fmpq_poly()
    for subword, rest in words.cuts(word, size):
        if factor := subwords.row(subword)[0]:
            total += rests.row(rest) * factor
    return total


@cache
def _generator_derivative(indices: Indices, size: int) -> Value:
    if size > sum(indices) - 2:
        return {0: fmpq(1)} if indices == (size,) else {}
    row = _derivative(words.word_of(indices), size) * (-1) ** len(indices)
    return _table(sum(indices) - size).value(row)


def _monomial_derivative(code: int, size: int) -> Value:
    total: Value = {}
    for indices, exponent in factors(code):
        rest = code - code_of(indices)
        for lower, value in _generator_derivative(indices, size).items():
            total[rest + lower] = total.get(rest + lower, 0) + exponent * value
    return total


def word_value(word: int) -> Value:
    """G(a1, ..., an; 1) without the powers of log x and log(1 - x). Bit 0 is a1, and bit n is set.

    >>> word_value(0b110)  # G(0, 1; 1) = -zeta(2)
    {1: -1}
    """
    return words_value({word: 1})


def words_value(combination: Mapping[int, fmpq | int]) -> Value:
    """The sum of coefficient * word_value(word), several times faster than word by word."""
    rows: dict[int, fmpq_poly] = {}
    for word, factor in combination.items():
        if word < 1:
            raise InputError(f"{word} is not a word: the bit above the last letter must be set")
        weight = word.bit_length() - 1
        row = _table(weight).row(word) * factor
        rows[weight] = rows[weight] + row if weight in rows else row
    return {code: value for weight, row in rows.items() for code, value in _table(weight).value(row).items()}


def multiple(indices: Sequence[int]) -> Value:
    """zeta(indices) in the basis. The first index belongs to the largest summation variable.

    >>> multiple((2, 1)) == single(3)
    True
    """
    if indices and (indices[0] < 2 or min(indices) < 1):
        raise InputError(f"zeta({','.join(map(str, indices))}) needs positive indices, the first at least 2")
    if len(indices) == 1:
        return single(indices[0])
    return words_value({words.word_of(indices): (-1) ** len(indices)})


@atexit.register
def save_tables() -> None:
    """Add the words reduced so far to the cache. Runs at exit; a worker that skips exit handlers calls it."""
    for table in list(_tables.values()):
        rows, table.unsaved = table.unsaved, {}
        if rows:
            lines = {word: [row.denom(), *row.numer().coeffs()] for word, row in rows.items()}
            storage.store(
                table.weight, {word: " ".join(map(str, line)).encode() for word, line in lines.items()}
            )
