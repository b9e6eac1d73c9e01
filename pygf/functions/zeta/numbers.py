"""Multiple zeta values as balls, and the recognition of a rational number in a ball."""

from __future__ import annotations

from functools import lru_cache
from itertools import accumulate, count
from operator import floordiv, rshift

from flint import arb, ctx, fmpq, fmpz

from pygf.functions.zeta import words
from pygf.functions.zeta.basis import Indices, factors

# A rational is accepted only if it fits this many bits beyond those that single it out.
CONFIRMING_BITS = 96


class Evaluator:
    """Convergent words to a fixed number of binary places.

    The path from 0 to 1 is cut at 1/2, where both halves are power series that gain one bit a term. With
    the forms dx/x and dx/(1-x) all their coefficients lie in [0, 1], which bounds every error.
    """

    def __init__(self, bits: int) -> None:
        self.bits = bits
        self._halves = {1: 1 << bits}
        self._series = lru_cache(maxsize=512)(self._new_series)

    def _new_series(self, word: int) -> list[int]:
        """The coefficients of x, x^2, ..., x^bits. A letter adds at most one unit to the error of each."""
        if word == 0b11:
            return [(1 << self.bits) // n for n in range(1, self.bits + 1)]
        inner = self._series(word >> 1)
        return list(
            map(floordiv, accumulate(inner, initial=0) if word & 1 else inner, range(1, self.bits + 1))
        )

    def _at_half(self, word: int) -> int:
        """At most 1, and too small by at most length + bits + 1 units."""
        if word not in self._halves:
            self._halves[word] = sum(map(rshift, self._series(word), count(1)))
        return self._halves[word]

    def value(self, word: int) -> arb:
        """G(word; 1), for a word that starts with 0 and ends with 1."""
        size, mirror = words.length(word), words.dual(word)
        total = sum(
            self._at_half(word >> cut) * self._at_half(mirror >> size - cut) for cut in range(size + 1)
        )
        error = 2 * (size + 1) * (size + self.bits + 1)
        with ctx.workprec(self.bits):
            return arb((-total if words.depth(word) % 2 else total, -2 * self.bits), (error, -self.bits))


@lru_cache(maxsize=1024)
def _generator_value(indices: Indices, bits: int) -> arb:
    with ctx.workprec(bits):
        if len(indices) == 1:
            return arb(indices[0]).zeta()
        # The first term of the sum bounds the value from below, and so the leading zeros.
        zeros = sum(index * n.bit_length() for n, index in enumerate(reversed(indices)))
        return Evaluator(bits + zeros + 32).value(words.word_of(indices)) * (-1) ** len(indices)


def numeric(code: int, bits: int) -> arb:
    """A ball that contains a monomial, with a relative radius below 2^-bits.

    >>> from pygf.functions.zeta import code_of
    >>> numeric(code_of((5, 3)), 80).str(20, radius=False)
    '0.037707672984847544011'
    """
    working = (bits // 64 + 2) * 64  # in steps, so that near precisions share the values of generators
    with ctx.workprec(working):
        product = arb(1)
        for indices, exponent in factors(code):
            product *= _generator_value(indices, working) ** exponent
        return product


def _exact(number: arb) -> fmpq:
    mantissa, exponent = number.man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def recognise(ball: arb) -> fmpq | None:
    """The rational in a ball, if it is so simple that the ball confirms it to CONFIRMING_BITS more bits."""
    middle, radius = _exact(ball.mid()), _exact(ball.rad())
    rest, (p, q), (last_p, last_q) = middle, (fmpz(1), fmpz(0)), (fmpz(0), fmpz(1))
    while True:
        # Such a rational is a convergent of the continued fraction.
        step = rest.floor()
        p, q, last_p, last_q = step * p + last_p, step * q + last_q, p, q
        if radius * (q * q << CONFIRMING_BITS) > 1:
            return None
        if abs(middle - fmpq(p, q)) <= radius:
            return fmpq(p, q)
        rest = 1 / (rest - step)
