"""The generators of the algebra of multiple zeta values, and the codes of their monomials.

Generators are numbered by rising weight, and within a weight in the order of `generators`. A code holds the
exponent of generator k in bits 6k to 6k + 5. Neither may ever change: stored results depend on them.
"""

from __future__ import annotations

from functools import cache
from itertools import combinations
from math import factorial
from typing import TypeAlias

from flint import fmpq

from pygf.errors import InputError, NotConstructibleError

Indices: TypeAlias = tuple[int, ...]
Value: TypeAlias = dict[int, fmpq]

EXPONENT_BITS = 6
MAX_EXPONENT = (1 << EXPONENT_BITS) - 1
MAX_WEIGHT = 64  # of a generator; the code of zeta(63) already takes two megabytes

# The usual generators of depth above 1. The reduction checks that those of a weight are a basis.
_USUAL = {
    8: "5,3",
    10: "7,3",
    11: "3,5,3",
    12: "9,3 6,4,1,1",
    13: "3,7,3 5,3,5",
    14: "11,3 9,5 5,3,3,3",
    15: "9,3,3 7,3,5 6,4,3,1,1",
    16: "13,3 11,5 7,3,3,3 5,5,3,3 8,6,1,1",
    17: "11,3,3 9,5,3 9,3,5 7,7,3 5,3,3,3,3 6,6,3,1,1",
    18: "15,3 13,5 9,3,3,3 7,5,3,3 7,3,5,3 5,5,5,3 10,6,1,1 6,4,3,3,1,1",
}


@cache
def _perrin(n: int) -> int:
    return (3, 0, 2)[n] if n < 3 else _perrin(n - 2) + _perrin(n - 3)


@cache
def generator_count(weight: int) -> int:
    """The exponent of 1/(1 - t^weight) in the product form of Zagier's series 1/(1 - t^2 - t^3)."""
    return (
        _perrin(weight) - sum(d * generator_count(d) for d in range(1, weight) if weight % d == 0)
    ) // weight


@cache
def _first_number(weight: int) -> int:
    return sum(generator_count(lower) for lower in range(1, weight))


def _has_single(weight: int) -> bool:
    return weight == 2 or (weight > 2 and weight % 2 == 1)


def _lyndon_words(weight: int) -> list[Indices]:
    """The Lyndon words in 3 < 2 with at least two 3s. With the single zetas they generate the algebra."""
    found = []
    for threes in range(2 + weight % 2, weight // 3 + 1, 2):
        size = threes + (weight - 3 * threes) // 2
        for places in combinations(range(1, size), threes - 1):
            word = tuple(3 if place == 0 or place in places else 2 for place in range(size))
            if all(word > word[turn:] + word[:turn] for turn in range(1, size)):
                found.append(word)
    return found


@cache
def generators(weight: int) -> tuple[Indices, ...]:
    """The generators of one weight. The single zeta comes first, if it is one.

    >>> generators(11)
    ((11,), (3, 5, 3))
    """
    if weight > max(_USUAL):
        deeper = _lyndon_words(weight)
    else:
        deeper = [tuple(map(int, text.split(","))) for text in _USUAL.get(weight, "").split()]
    return ((weight,), *deeper) if _has_single(weight) else tuple(deeper)


def code_of(indices: Indices) -> int:
    """The code of a generator.

    >>> code_of((2,)), code_of((3,))
    (1, 64)
    """
    indices, total = tuple(indices), sum(indices)
    if total > MAX_WEIGHT:
        raise NotConstructibleError(
            f"a zeta value of weight {total} is needed; pygf knows them to {MAX_WEIGHT}"
        )
    if len(indices) == 1 and _has_single(total):
        return 1 << EXPONENT_BITS * _first_number(total)
    if len(indices) < 2 or min(indices) < 1 or indices not in generators(total):
        raise InputError(
            f"zeta({','.join(map(str, indices))}) is not a generator of the basis of zeta values"
        )
    return 1 << EXPONENT_BITS * (_first_number(total) + generators(total).index(indices))


@cache
def _generator(number: int) -> Indices:
    total = 2
    while _first_number(total + 1) <= number:
        total += 1
    place = number - _first_number(total)
    return (total,) if place == 0 and _has_single(total) else generators(total)[place]


def factors(code: int) -> list[tuple[Indices, int]]:
    """The generators of a monomial with their exponents, by rising weight.

    >>> factors(2 * code_of((3,)) + code_of((5, 3)))
    [((3,), 2), ((5, 3), 1)]
    """
    if code < 0:
        raise InputError(f"{code} is not the code of a product of zeta values")
    found = []
    while code:
        number = (code.bit_length() - 1) // EXPONENT_BITS
        exponent = code >> EXPONENT_BITS * number
        found.append((_generator(number), exponent))
        code -= exponent << EXPONENT_BITS * number
    return found[::-1]


def weight(code: int) -> int:
    """The sum of all indices of a monomial."""
    return sum(sum(indices) * exponent for indices, exponent in factors(code))


def single(n: int) -> Value:
    """zeta(n). An even one is a multiple of a power of zeta(2).

    >>> single(4)
    {2: 2/5}
    """
    if not 2 <= n <= 2 * MAX_EXPONENT:
        raise InputError(f"zeta({n}) is out of range: the argument must be from 2 to {2 * MAX_EXPONENT}")
    if n % 2:
        return {code_of((n,)): fmpq(1)}
    return {n // 2: abs(fmpq.bernoulli(n)) * 24 ** (n // 2) / (2 * factorial(n))}


@cache
def monomials(total: int) -> tuple[int, ...]:
    """The basis of one weight. The multiple of zeta(total) comes first, then the others by rising code."""
    if total < 2:
        return (0,) if total == 0 else ()
    codes = {
        code_of(indices) + rest
        for part in range(2, total + 1)
        for indices in generators(part)
        for rest in monomials(total - part)
    }
    (first,) = single(total)
    return (first, *sorted(codes - {first}))
