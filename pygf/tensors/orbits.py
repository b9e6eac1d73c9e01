"""Partitions of indices, and their orbits under the permutations within groups of symmetric indices.

An orbit is fixed by how many pairs join any two groups and how many indices of each group sit on z1, z2 and
in the gamma structure. Its representative depends on the groups as sets, not on the order they are given in.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from math import factorial, prod
from typing import TypeAlias

from pygf.errors import InputError
from pygf.tensors.partition import Partition

Groups: TypeAlias = Sequence[Sequence[str]]
Counts: TypeAlias = Sequence[int] | Mapping[int, int]
GammaFactor: TypeAlias = tuple[str, int] | tuple[str]


def partitions(indices: Iterable[str], vectors: int) -> list[Partition]:
    """All partitions into pairs and indices of `vectors` external vectors (Pi_0, Pi_1 or Pi_2), sorted.

    >>> [len(partitions("abcd", vectors)) for vectors in range(3)]
    [3, 10, 43]
    """
    return representatives([(index,) for index in indices], vectors)


def representatives(groups: Groups, vectors: int) -> list[Partition]:
    """One partition without a gamma structure from each orbit, sorted.

    >>> [(p.pairs, p.z1) for p in representatives([("a", "b", "c")], 1)]
    [((), ('a', 'b', 'c')), ((('a', 'b'),), ('c',))]
    """
    if vectors not in (0, 1, 2):
        raise InputError(f"the number of external vectors must be 0, 1 or 2, not {vectors!r}")
    _homes(groups)
    ordered = sorted(sorted(group) for group in groups if group)
    left = [len(group) for group in ordered]
    found = []

    # Partners 0 and 1 are the vectors, partner 2 + j is group j. Those of one group are chosen in order.
    def extend(group: int, lowest: int, chosen: list[tuple[int, int]]) -> None:
        while group < len(left) and not left[group]:
            group, lowest = group + 1, 0
        if group == len(left):
            pairs = [(i, partner - 2) for i, partner in chosen if partner > 1]
            z1, z2 = ([i for i, partner in chosen if partner == vector] for vector in (0, 1))
            found.append(_fill(ordered, pairs, z1, z2, ())[0])
            return
        left[group] -= 1
        for partner in range(lowest, vectors):
            extend(group, partner, [*chosen, (group, partner)])
        for other in range(max(group, lowest - 2), len(left)):
            if left[other]:
                left[other] -= 1
                extend(group, other + 2, [*chosen, (group, other + 2)])
                left[other] += 1
        left[group] += 1

    extend(0, 0, [])
    return sorted(found)


def from_counts(
    groups: Groups,
    pairs: Mapping[tuple[int, int], int],
    z1: Counts = (),
    z2: Counts = (),
    gamma: Sequence[GammaFactor] = (),
) -> tuple[Partition, int]:
    """The representative p and the sign s for a monomial in one auxiliary vector n_i for each group.

    The monomial is the product of (n_i.n_j)^pairs[i, j], (n_i.z1)^z1[i], (n_i.z2)^z2[i] and the
    antisymmetrised product of the factors ("group", i), ("z1",) and ("z2",) in `gamma`. If it has the
    coefficient c, the component at p is s * c / orbit_size(p, groups). A repeated factor gives s = 0.

    >>> from_counts([("a", "b"), ("c",)], {(0, 1): 1}, gamma=[("z1",), ("group", 0)])
    (Partition(pairs=(('b', 'c'),), z1=(), z2=(), gamma=(('index', 'a'), ('z1', ''))), -1)
    """
    on_z1, on_z2 = (
        Counter(counts if isinstance(counts, Mapping) else dict(enumerate(counts))).elements()
        for counts in (z1, z2)
    )
    return _fill(groups, Counter(pairs).elements(), on_z1, on_z2, gamma)


def signed_representative(partition: Partition, groups: Groups) -> tuple[Partition, int]:
    """(p, s) such that the component at `partition` is s times that at the representative p.

    The factors of the gamma structure may be in any order. s is 0 if the symmetry makes the component vanish.
    """
    return _fill(groups, *_shape(partition, groups))


def representative(partition: Partition, groups: Groups) -> Partition:
    """The partition that stands for the orbit of `partition`."""
    return signed_representative(partition, groups)[0]


def orbit_size(partition: Partition, groups: Groups) -> int:
    """The number of partitions in the orbit, without listing them."""
    pairs, z1, z2, gamma = _shape(partition, groups)
    alike = [count for part in (pairs, z1, z2, gamma) for count in Counter(part).values()]
    stabiliser = prod(map(factorial, alike)) << sum(i == j for i, j in pairs)
    return prod(factorial(len(group)) for group in groups) // stabiliser


def orbit(partition: Partition, groups: Groups) -> list[Partition]:
    """All partitions that permutations within the groups make of `partition`, sorted."""
    home = _homes(groups)
    pairs, z1, z2, gamma = _shape(partition, groups)
    slashed = tuple(sorted(factor for factor in partition.gamma if factor[0] != "index"))
    wanted = Counter[tuple[int, int | str]](pairs)
    wanted.update((i, "z1") for i in z1)
    wanted.update((i, "z2") for i in z2)
    wanted.update((factor[1], "index") for factor in gamma if len(factor) == 2)

    def extend(names: list[str], start: Partition) -> Iterator[Partition]:
        if not names:
            yield start._replace(gamma=start.gamma + slashed)
            return
        name, *rest = names
        i = home[name]
        moves: list[tuple[tuple[int, int | str], str | None]] = [
            ((i, s), None) for s in ("z1", "z2", "index")
        ]
        moves += [((min(i, home[other]), max(i, home[other])), other) for other in rest]
        for need, other in moves:
            if not wanted[need]:
                continue
            if other is not None:
                grown = start._replace(pairs=(*start.pairs, (name, other)))
            elif need[1] == "z1":
                grown = start._replace(z1=(*start.z1, name))
            elif need[1] == "z2":
                grown = start._replace(z2=(*start.z2, name))
            else:
                grown = start._replace(gamma=(*start.gamma, ("index", name)))
            wanted[need] -= 1
            yield from extend([index for index in rest if index != other], grown)
            wanted[need] += 1

    return sorted(extend(sorted(home), Partition()))


def indices_of(partition: Partition) -> list[str]:
    """The indices that a partition holds, sorted."""
    paired = [index for pair in partition.pairs for index in pair]
    in_gamma = [name for kind, name in partition.gamma if kind == "index"]
    return sorted([*paired, *partition.z1, *partition.z2, *in_gamma])


def _homes(groups: Groups) -> dict[str, int]:
    """The number of each index's group."""
    home: dict[str, int] = {}
    for number, group in enumerate(groups):
        for index in group:
            if index in home:
                raise InputError(f"the index {index!r} is named twice")
            home[index] = number
    return home


def _shape(
    partition: Partition, groups: Groups
) -> tuple[list[tuple[int, int]], list[int], list[int], list[GammaFactor]]:
    """The partition with each index replaced by the number of its group."""
    home = _homes(groups)
    if indices_of(partition) != sorted(home):
        raise InputError(
            f"the partition must hold each of the indices {sorted(home)} once, not {indices_of(partition)}"
        )
    return (
        [(min(home[a], home[b]), max(home[a], home[b])) for a, b in partition.pairs],
        [home[index] for index in partition.z1],
        [home[index] for index in partition.z2],
        [("group", home[name]) if kind == "index" else (kind,) for kind, name in partition.gamma],
    )


def _fill(
    groups: Groups,
    pairs: Iterable[tuple[int, int]],
    z1: Iterable[int],
    z2: Iterable[int],
    gamma: Sequence[GammaFactor],
) -> tuple[Partition, int]:
    """The inverse of `_shape`: each group hands out its names in order, to gamma, pairs, z1 and z2."""
    unused = [sorted(group, reverse=True) for group in groups]
    first = [names[-1] if names else "" for names in unused]
    try:
        factors = [
            ("index", unused[f[1]].pop()) if len(f) == 2 and f[0] == "group" else (f[0], "") for f in gamma
        ]
        ends = []
        for i, j in sorted(pairs, key=lambda pair: sorted((first[pair[0]], first[pair[1]]))):
            a, b = unused[i].pop(), unused[j].pop()
            ends.append((a, b) if a < b else (b, a))
        on_z1, on_z2 = (tuple(sorted(unused[i].pop() for i in slot)) for slot in (z1, z2))
    except IndexError:
        raise ValueError("the monomial uses a group more often than it has indices") from None
    if any(unused):
        raise ValueError("the monomial uses a group less often than it has indices")
    sign = (-1) ** sum(a > b for a, b in combinations(factors, 2)) if len(set(gamma)) == len(gamma) else 0
    return Partition(tuple(sorted(ends)), on_z1, on_z2, tuple(sorted(factors))), sign
