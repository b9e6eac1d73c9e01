"""A completed graph: its standard labelling, its symmetries, and its decompletions.

Completion is that of Schnetz, arXiv:0801.2856, and with fermions arXiv:2504.05850.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import permutations, product

from pygf.census.theories import Skeleton, Theory
from pygf.graphs.model import Dimension, Edge, Graph, default_weight
from pygf.graphs.nickel import VERTEX_NAMES

Pair = tuple[int, int]


@dataclass(frozen=True)
class Completed:
    """A graph in which every vertex has all its edges. Isomorphic graphs are equal."""

    theory: Theory
    skeleton: Skeleton
    scalar_edges: tuple[Pair, ...]
    automorphisms: int  # they may reverse a fermion loop, and may exchange parallel edges
    orbits: tuple[int, ...]  # the lowest vertex of each class of equivalent vertices

    @staticmethod
    def of(theory: Theory, skeleton: Skeleton, scalar_edges: Iterable[Pair]) -> Completed:
        edges = list(scalar_edges)
        labellings = _best_labellings(skeleton, edges)
        label = labellings[0].index
        relabelled = sorted((min(label(a), label(b)), max(label(a), label(b))) for a, b in edges)
        orbits = {min(order.index(vertex) for order in labellings) for vertex in range(skeleton.vertices)}
        double_edges = len(relabelled) - len(set(relabelled))
        count = len(labellings) * 2**double_edges
        return Completed(theory, skeleton, tuple(relabelled), count, tuple(sorted(orbits)))

    def graph(self, without: int | None = None) -> Graph:
        """The completed graph, or the period graph that is left `without` a vertex."""
        dim = Dimension(self.theory.dim)
        edges = [
            Edge(VERTEX_NAMES[a], VERTEX_NAMES[b], default_weight(dim, fermion), fermion=fermion)
            for fermion, pairs in ((True, self.skeleton.fermion_edges), (False, self.scalar_edges))
            for a, b in pairs
            if without not in (a, b)
        ]
        return Graph(dim, (), tuple(edges))

    def text(self) -> str:
        """Each fermion loop in brackets, then the scalar edges: (0123) 02 13."""
        loops = [f"({''.join(VERTEX_NAMES[v] for v in cycle)})" for cycle in self.skeleton.cycles]
        return " ".join(loops + [VERTEX_NAMES[a] + VERTEX_NAMES[b] for a, b in self.scalar_edges])


def _starts(skeleton: Skeleton) -> Iterator[list[int]]:
    """The ways to choose the first labels: along the fermion loops, or else any one vertex."""
    if not skeleton.fermion_loops:
        yield from ([vertex] for vertex in range(skeleton.vertices))
        return
    for cycles in permutations(map(list, skeleton.cycles)):
        if tuple(map(len, cycles)) == skeleton.fermion_loops:
            ways = [[(c[n:] + c[:n])[::way] for n in range(len(c)) for way in (1, -1)] for c in cycles]
            for parts in product(*ways):
                yield [vertex for part in parts for vertex in part]


def _best_labellings(skeleton: Skeleton, edges: list[Pair]) -> list[list[int]]:
    """The orders of the vertices that give the lowest list of scalar edges: one for each automorphism.

    The labels, and so the names in a census, depend on no library's choice of a canonical form.
    """
    neighbours: list[list[int]] = [[] for _ in range(skeleton.vertices)]
    for a, b in edges:
        neighbours[a].append(b)
        neighbours[b].append(a)
    orders = list(_starts(skeleton))
    for position in range(skeleton.vertices):
        rows: dict[tuple[int, ...], list[list[int]]] = {}
        for order in orders:
            around = neighbours[order[position]]
            for new in permutations(set(around).difference(order)):
                longer = [*order, *new]
                rows.setdefault(tuple(sorted(map(longer.index, around))), []).append(longer)
        orders = rows[min(rows)]
    return orders
