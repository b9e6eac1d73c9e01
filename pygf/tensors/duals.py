"""Duals under the bilinear forms on Pi_0 and Pi_1. The variable of each RationalFunction here is D.

Nothing is inverted symbolically.

1. With h = g - z1 z1 in place of g, the form on Pi_1 splits into one block for each choice of the indices on
   z1, and each block is the form on Pi_0 in D - 1 dimensions.
2. On Pi_0 with k pairs the form has one eigenvalue for each Young diagram with k boxes: the product of
   D + 2 column - row over its boxes, both counted from 0. So its inverse is a known polynomial in it.
3. The eigenvalues give a common denominator. Each numerator is then an integer polynomial in D, which is
   computed as its value at one large power of two and read from the digits.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from math import factorial, prod
from typing import TypeAlias

from flint import fmpq_poly, fmpz_mat, fmpz_poly

from pygf.errors import InputError
from pygf.exact.rational import RationalFunction
from pygf.tensors.forms import opened
from pygf.tensors.orbits import Groups, orbit, orbit_size, representatives
from pygf.tensors.partition import Partition

_Pairs: TypeAlias = tuple[tuple[int, int], ...]  # of numbers of groups, sorted


def symmetric_duals(groups: Groups, vectors: int) -> dict[Partition, dict[Partition, RationalFunction]]:
    """For a tensor T symmetric in each group, T_p = sum over q of duals[p][q] * (T contracted with q).

    Both p and q run over the representatives, and zeros are left out. The result is shared: do not change it.

    >>> [[f.text("D") for f in row.values()] for row in symmetric_duals([("a", "b", "c", "d")], 0).values()]
    [['(1)/(2*D + D^2)']]
    """
    return _table(tuple(sorted(tuple(sorted(group)) for group in groups)), vectors)


@lru_cache(maxsize=64)
def _table(groups: Groups, vectors: int) -> dict[Partition, dict[Partition, RationalFunction]]:
    inverse = _InverseForm(groups, vectors)
    return {partition: inverse.row(partition) for partition in inverse.basis}


def dual(partition: Partition, vectors: int) -> dict[Partition, RationalFunction]:
    """The sum of partitions whose form with `partition` is 1, and with every other partition 0."""
    # The dual is symmetric wherever the partition is, so it is constant on the orbits of these groups.
    groups = [*partition.pairs, partition.z1]
    row = _InverseForm(groups, vectors).row(partition)
    shares = {q: value / orbit_size(q, groups) for q, value in row.items()}
    return dict(sorted((member, share) for q, share in shares.items() for member in orbit(q, groups)))


def _eigenvalues(boxes: int, widest: int | None = None, row: int = 0) -> Iterator[list[int]]:
    """Each eigenvalue, as the numbers c of its factors D + c."""
    if not boxes:
        yield []
    for width in range(1, min(boxes, widest or boxes) + 1):
        for rest in _eigenvalues(boxes - width, width, row + 1):
            yield [2 * column - row for column in range(width)] + rest


class _InverseForm:
    """The inverse of the form on the tensors that are symmetric in the groups, at D = 2^bits."""

    def __init__(self, groups: Groups, vectors: int) -> None:
        if vectors not in (0, 1):
            raise InputError(f"duals exist for 0 or 1 external vectors, not {vectors!r}")
        self.basis = representatives(groups, vectors)
        self._place = {partition: place for place, partition in enumerate(self.basis)}
        self._home = {index: number for number, group in enumerate(groups) for index in group}
        self._sizes = [orbit_size(partition, groups) for partition in self.basis]
        spin = len(self._home)

        shifts: Counter[int] = Counter()
        for eigenvalue in _eigenvalues(spin // 2):
            shifts |= Counter(c - vectors for c in eigenvalue)
        # spin! clears the denominators of the projectors on the eigenspaces.
        self._denominator = prod(
            (fmpz_poly([c, 1]) for c in shifts.elements()), start=fmpz_poly([factorial(spin)])
        )
        # A numerator is a sum over an orbit (at most spin! terms), over the structures with h at either end
        # (at most spin! each) and over the eigenvalues (at most 2^spin), of entries of projectors (at most 1)
        # times divisors of the denominator.
        largest = factorial(spin) ** 4 * prod(1 + abs(c) for c in shifts.elements()) << spin
        self._bits = largest.bit_length() + 2
        self._dimension = (1 << self._bits) - vectors
        self._scale = int(self._denominator(1 << self._bits))
        self._functions: dict[int, RationalFunction] = {}
        self._contractions: dict[tuple[_Pairs, _Pairs], int] = {((), ()): 1}

        # The structure a with h is the sum of ways * structure p with g.
        self._expansions = [
            [
                (self._place[p], ways * (-1) ** (len(a.pairs) - len(p.pairs)))
                for p, ways in (opened(a, groups) if vectors else [(a, 1)])
            ]
            for a in self.basis
        ]
        self._sources: list[list[tuple[int, int]]] = [[] for _ in self.basis]
        for a, expansion in enumerate(self._expansions):
            for p, ways in expansion:
                self._sources[p].append((a, ways * self._sizes[a] // self._sizes[p]))

        blocks: dict[tuple[int, ...], list[int]] = {}
        for a, partition in enumerate(self.basis):
            blocks.setdefault(tuple(sorted(self._home[index] for index in partition.z1)), []).append(a)
        self._blocks = {a: block for block in blocks.values() for a in block}
        self._inverses: dict[int, list[int]] = {}
        self._transverse: dict[int, dict[int, int]] = {}

    def row(self, partition: Partition) -> dict[Partition, RationalFunction]:
        """The component at a representative, from the contractions with the representatives."""
        total = [0] * len(self.basis)
        for a, ways in self._sources[self._place[partition]]:
            for q, value in self._transverse_row(a).items():
                total[q] += ways * value
        return {q: self._function(value) for q, value in zip(self.basis, total, strict=True) if value}

    def _transverse_row(self, a: int) -> dict[int, int]:
        """The component of the structure a with h, from the contractions with the structures with g."""
        if a not in self._transverse:
            block = self._blocks[a]
            if a not in self._inverses:
                self._inverses.update(zip(block, self._invert([self.basis[b] for b in block]), strict=True))
            row = self._transverse[a] = {}
            for b, value in zip(block, self._inverses.pop(a), strict=True):
                for q, ways in self._expansions[b]:
                    row[q] = row.get(q, 0) + ways * value
        return self._transverse[a]

    def _invert(self, block: list[Partition]) -> list[list[int]]:
        """The numerators of the inverse form on the pairs of partitions that agree on z1."""
        home, count = self._home, len(block)
        shapes = [tuple(sorted(_pair(home[a], home[b]) for a, b in p.pairs)) for p in block]
        # The sum over all permutations holds each member of the orbit once for each that fixes it.
        stabilisers = [prod(map(factorial, Counter(p).values())) << sum(i == j for i, j in p) for p in shapes]
        form = fmpz_mat(
            [
                [self._contract(q, p) // times for p, times in zip(shapes, stabilisers, strict=True)]
                for q in shapes
            ]
        )
        roots = [prod(self._dimension + c for c in shifts) for shifts in _eigenvalues(len(shapes[0]))]
        constant, *others = prod((fmpz_poly([-root, 1]) for root in roots), start=fmpz_poly([1])).coeffs()
        total = fmpz_mat(count, count)
        for coefficient in reversed(others):
            total *= form
            for k in range(count):
                total[k, k] += coefficient
        return [[int(value * self._scale // -constant) for value in row] for row in total.tolist()]

    def _contract(self, left: _Pairs, right: _Pairs) -> int:
        """The form of two pairings, summed over all permutations within the groups in one of them."""
        if (left, right) not in self._contractions:
            self._contractions[left, right] = sum(
                ways * self._dimension**loops * self._contract(left[1:], rest)
                for (rest, loops), ways in _traces(left[0], right)
            )
        return self._contractions[left, right]

    def _function(self, number: int) -> RationalFunction:
        if number not in self._functions:
            digits, rest, half = [], number, 1 << self._bits - 1
            while rest:
                rest, digit = divmod(rest + half, 2 * half)
                digits.append(digit - half)
            self._functions[number] = RationalFunction(fmpq_poly(digits), fmpq_poly(self._denominator))
        return self._functions[number]


def _pair(i: int, j: int) -> tuple[int, int]:
    return (i, j) if i <= j else (j, i)


@lru_cache(maxsize=1 << 14)
def _traces(groups: tuple[int, int], pairs: _Pairs) -> list[tuple[tuple[_Pairs, int], int]]:
    """Contract any index of one group with any other of the second: (pairs left, loops closed), and ways."""
    first, second = (
        [(k, side) for k, pair in enumerate(pairs) for side in (0, 1) if pair[side] == group]
        for group in groups
    )
    found: Counter[tuple[_Pairs, int]] = Counter()
    for k, side in first:
        for m, other in second:
            rest = [pair for n, pair in enumerate(pairs) if n not in (k, m)]
            if k != m:
                found[tuple(sorted([*rest, _pair(pairs[k][1 - side], pairs[m][1 - other])])), 0] += 1
            elif side != other:
                found[tuple(rest), 1] += 1
    return list(found.items())
