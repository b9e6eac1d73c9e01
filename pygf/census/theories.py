"""The theories of the census, and the vertices and fermion loops that their completed graphs can have."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

# The power of 1/|x| of an edge, in units of lambda.
SCALAR = 2
FERMION = 3


class Skeleton(NamedTuple):
    """A completed graph without its scalar edges. The fermion loops run through the first vertices."""

    vertices: int
    fermion_loops: tuple[int, ...] = ()

    @property
    def cycles(self) -> list[range]:
        """The vertices of each fermion loop, in its direction."""
        starts = [sum(self.fermion_loops[:n]) for n in range(len(self.fermion_loops))]
        return [range(start, start + size) for start, size in zip(starts, self.fermion_loops, strict=True)]

    @property
    def fermion_edges(self) -> list[tuple[int, int]]:
        return [(cycle[n], cycle[(n + 1) % len(cycle)]) for cycle in self.cycles for n in range(len(cycle))]


@dataclass(frozen=True)
class Theory:
    name: str
    dim: int
    valence: int  # of a vertex without fermions
    most_loops: int  # one more gives about a hundred thousand graphs

    @property
    def vertex_weight(self) -> int:
        """The sum over the edges at any vertex. That it is 2 D makes the graph conformal."""
        return SCALAR * self.valence

    def skeletons(self, loops: int) -> Iterator[Skeleton]:
        """Those of the graphs with this many loops once a vertex (a Yukawa vertex, if any) is deleted."""
        if self.name != "yukawa":
            yield Skeleton(loops + 2 if self.valence == 4 else 2 * loops + 2)
            return
        for quartic in range(loops):
            yukawa = 2 * (loops + 1 - quartic)
            for sizes in _even_parts(yukawa, 4):  # a loop of two edges is a self-energy
                yield Skeleton(yukawa + quartic, sizes)


def _even_parts(total: int, least: int) -> Iterator[tuple[int, ...]]:
    """The ways to write `total` as an ascending sum of even numbers, none below `least`."""
    yield (total,)
    for first in range(least, total // 2 + 1, 2):
        for rest in _even_parts(total - first, first):
            yield (first, *rest)


THEORIES = {
    theory.name: theory
    for theory in (Theory("phi4", 4, 4, 11), Theory("phi3", 6, 3, 8), Theory("yukawa", 4, 4, 7))
}
