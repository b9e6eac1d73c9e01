"""Pure functions as sums of G(word; z) G(word; zb), in Goncharov's polylogarithms.

G(a, w; z) is the integral of G(w; t)/(t - a) from 0 to z, and G(0; z) = log z. A function is the integral of
its z-derivative from 0 to z, with the letters 0, 1, zb, plus its limit h(zb) at z = 0, which has

    h' = (R0 + S)/zb + R1/(zb - 1),      R0, R1 and S taken in the same limit.
"""

from __future__ import annotations

from collections import Counter
from functools import cache
from typing import TypeAlias

from flint import fmpq

from pygf.errors import InputError
from pygf.functions.vectors import ATOM_MASK, WEIGHT_SHIFT, ZETA_SHIFT, Monomial, Vector, add
from pygf.numerics.system import System
from pygf.results.formula import Leaf, Sum, Term
from pygf.results.names import Names, zeta_factors

TERM_LIMIT = 2_000_000
Word: TypeAlias = tuple[str, ...]
_Words: TypeAlias = dict[tuple[int, Word, Word], fmpq]  # by zeta code, word of z, word of zb


def polylogarithms(names: Names) -> dict[Leaf, Sum]:
    """Each P that has been used, in leaves G(letters..., argument)."""
    system = System(names.table, [{Monomial(): row.atoms} for row in names.functions])
    writer = _Writer(system)
    return {Leaf("P", (n,)): writer.formula(part[Monomial()]) for n, part in enumerate(system.expressions, 1)}


class _Writer:
    def __init__(self, system: System) -> None:
        self._differentials = system.differentials
        self._atoms: dict[int, _Words] = {0: {(0, (), ()): fmpq(1)}}
        self._limits: dict[int, _Words] = dict(self._atoms)
        self._count = 0

    def formula(self, vector: Vector) -> Sum:
        terms = []
        for (code, first, second), value in sorted(self._sum(vector, whole=True).items()):
            leaves = [(Leaf("G", (*word, x)), 1) for word, x in ((first, "z"), (second, "zb")) if word]
            terms.append(Term(value, (*zeta_factors(code), *leaves)))
        return tuple(terms)

    def _words(self, atom: int) -> _Words:
        if atom not in self._atoms:
            words = dict(self._limit(atom))
            q0, q1, _, _, s = self._differentials[atom]
            for letter, part in (("0", q0), ("1", q1), ("zb", s)):
                for (code, first, second), value in self._sum(part, whole=True).items():
                    words[code, (letter, *first), second] = value
            self._count += len(words)
            if self._count > TERM_LIMIT:
                raise InputError(
                    f"in Goncharov polylogarithms the result has more than {TERM_LIMIT:,} terms by weight "
                    f"{atom >> WEIGHT_SHIFT}; take a lower order, or text, JSON or a saved file"
                )
            self._atoms[atom] = words
        return self._atoms[atom]

    def _limit(self, atom: int) -> _Words:
        if atom not in self._limits:
            _, _, r0, r1, s = self._differentials[atom]
            self._limits[atom] = {
                (code, (), (letter, *second)): value
                for letter, part in (("0", add(r0, s)), ("1", r1))
                for (code, _, second), value in self._sum(part, whole=False).items()
            }
        return self._limits[atom]

    def _sum(self, vector: Vector, whole: bool) -> _Words:
        total: _Words = {}
        for key, factor in vector.items():
            shift = key >> ZETA_SHIFT
            for word, value in (self._words if whole else self._limit)(key & ATOM_MASK).items():
                word = (word[0] + shift, word[1], word[2]) if shift else word
                total[word] = total[word] + factor * value if word in total else factor * value
        return {word: value for word, value in total.items() if value}


@cache
def without_trailing_zeros(word: Word) -> dict[tuple[int, Word], fmpq]:
    """G(word; x) as a sum of log(x)^k G(w; x), by (k, w), where no w ends in 0.

    >>> without_trailing_zeros(("1", "0"))
    {(1, ('1',)): 1, (0, ('0', '1')): -1}
    """
    if not word or word[-1] != "0":
        return {(0, word): fmpq(1)}
    # G(0) G(rest) is a sum of shuffles, among which the word itself occurs.
    rest = word[:-1]
    shuffles = Counter((*rest[:n], "0", *rest[n:]) for n in range(len(word)))
    count = shuffles.pop(word)
    total = {(k + 1, w): value / count for (k, w), value in without_trailing_zeros(rest).items()}
    for other, times in shuffles.items():
        for key, value in without_trailing_zeros(other).items():
            total[key] = total.get(key, 0) - value * times / count
    return {key: value for key, value in total.items() if value}
