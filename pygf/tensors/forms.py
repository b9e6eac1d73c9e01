"""The bilinear forms on Pi_0 and Pi_1, and averages over the direction of z1.

Sections 4 and 5 of Schnetz and Theil, arXiv:2407.17133. The variable of each RationalFunction here is D.
"""

from __future__ import annotations

from collections import Counter
from itertools import product
from math import comb, prod

from pygf.exact.rational import EPS, ONE, ZERO, RationalFunction
from pygf.tensors.orbits import Groups, representative
from pygf.tensors.partition import Partition

D = EPS  # the variable of a RationalFunction has no name of its own


def bilinear_form(left: Partition, right: Partition) -> RationalFunction:
    """The full contraction of two structures in the same indices: D for each loop, as z1 is a unit vector."""
    partner = {a: b for pair in left.pairs for a, b in (pair, pair[::-1])}
    loops = 0
    for a, b in right.pairs:
        x, y = partner.pop(a, None), partner.pop(b, None)
        if x == b:
            loops += 1
            continue
        for end, other in ((x, y), (y, x)):
            if end is not None and other is not None:
                partner[end] = other
            elif end is not None:
                del partner[end]
    return D**loops


def opened(partition: Partition, groups: Groups) -> list[tuple[Partition, int]]:
    """What g^ab -> z1^a z1^b makes of any subset of the pairs: representatives, with their multiplicities."""
    home = {index: number for number, group in enumerate(groups) for index in group}
    alike: dict[frozenset[int], list[tuple[str, str]]] = {}
    for a, b in partition.pairs:
        alike.setdefault(frozenset((home[a], home[b])), []).append((a, b))
    found: Counter[Partition] = Counter()
    for counts in product(*(range(len(pairs) + 1) for pairs in alike.values())):
        choice = list(zip(alike.values(), counts, strict=True))
        kept = tuple(pair for pairs, count in choice for pair in pairs[count:])
        z1 = partition.z1 + tuple(
            index for pairs, count in choice for pair in pairs[:count] for index in pair
        )
        ways = prod(comb(len(pairs), count) for pairs, count in choice)
        found[representative(Partition(kept, z1), groups)] += ways
    return list(found.items())


def sphere_moment(rank: int) -> RationalFunction:
    """The average of `rank` factors z1 over the unit sphere is this times the sum of all their pairings."""
    return ZERO if rank % 2 else 1 / prod((D + step for step in range(0, rank, 2)), start=ONE)


def sphere_average(partition: Partition, groups: Groups) -> dict[Partition, RationalFunction]:
    """The component of a tensor's average at a partition in Pi_0, as a sum over representatives in Pi_1."""
    return {source: ways * sphere_moment(len(source.z1)) for source, ways in opened(partition, groups)}
