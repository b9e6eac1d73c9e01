"""Where the vertices of a graph go. The same graph always gets the same layout."""

from __future__ import annotations

import cmath
import math
import random
from itertools import combinations

from pygf.graphs.model import Graph

Places = dict[str, complex]
_Pairs = list[tuple[int, int]]

_EFFORT = 60_000  # pairs of edges to look at, over all the layouts that are tried


def layout(graph: Graph) -> Places:
    """Points in the plane, with edges of length about 1. The first two vertices lie left and right."""
    names = graph.vertices
    if len(names) < 2:
        return dict.fromkeys(names, 0j)
    number = {name: position for position, name in enumerate(names)}
    edges = sorted({_pair(number[edge.source], number[edge.target]) for edge in graph.edges})
    tries = max(1, min(40, _EFFORT // (1 + len(edges) ** 2)))
    candidates = _candidates(len(names), edges, len(graph.external), tries)
    points = min(candidates, key=lambda points: round(_untidiness(points, edges, len(graph.external)), 2))
    turn = (points[1] - points[0]) / abs(points[1] - points[0])
    points = [(point - points[0]) / turn for point in points]
    if len(points) > 2 and points[2].imag < 0:
        points = [point.conjugate() for point in points]
    return dict(zip(names, points, strict=True))


def _pair(a: int, b: int) -> tuple[int, int]:
    return min(a, b), max(a, b)


def _candidates(count: int, edges: _Pairs, external: int, tries: int) -> list[list[complex]]:
    """Circles, and the spring layouts of Kamada and Kawai that start from them."""
    import igraph

    springs = igraph.Graph(count, edges)
    # Unseen edges keep loose parts from drifting away.
    parts = springs.connected_components().membership
    springs.add_edges([(a, b) for a, b in combinations(range(external), 2) if parts[a] != parts[b]])
    springs.add_edges([(0, part[0]) for part in springs.connected_components() if 0 not in part])
    chance = random.Random(0)
    ring = [cmath.rect(1, 2 * math.pi * n / count) for n in range(count)]
    candidates = []
    for attempt in range(tries):
        start = chance.sample(ring, count) if attempt else list(ring)
        if attempt % 4 == 3:
            start[chance.randrange(count)] = 0j
        pulled = springs.copy()
        if attempt % 2 and external:  # an unseen frame keeps the external vertices on the outside
            pulled.add_edges(list(combinations(range(external), 2)))
        weights = [1.0] * springs.ecount() + [2.5] * (pulled.ecount() - springs.ecount())
        seed = [[point.real, point.imag] for point in start]
        relaxed = pulled.layout_kamada_kawai(seed=seed, weights=weights or None)
        candidates += [[complex(x, y) for x, y in relaxed], start]
    return [_scaled(points, springs.get_edgelist()) for points in candidates]


def _scaled(points: list[complex], edges: _Pairs) -> list[complex]:
    lengths = sorted(abs(points[a] - points[b]) for a, b in edges)
    return [point / (lengths[len(lengths) // 3] or 1) for point in points]


def _separates(start: complex, end: complex, a: complex, b: complex) -> bool:
    """Whether a and b lie on different sides of the line through start and end."""
    along = (end - start).conjugate()
    return ((a - start) * along).imag * ((b - start) * along).imag < 0


def distance(point: complex, start: complex, end: complex) -> float:
    """From a point to a straight edge."""
    along = ((point - start) / (end - start)).real if end != start else 0
    return abs(point - start - (end - start) * min(1, max(0, along)))


def _untidiness(points: list[complex], edges: _Pairs, external: int) -> float:
    """A sum of penalties: crossings, vertices near an edge or each other, long edges, enclosed externals."""
    total: float = sum(40 * max(0, 0.6 - abs(a - b)) for a, b in combinations(points, 2))
    for a, b in edges:
        total += 0.8 * math.log(abs(points[a] - points[b]) or 1e-9) ** 2
        others = (point for n, point in enumerate(points) if n not in (a, b))
        total += sum(25 * max(0, 0.3 - distance(point, points[a], points[b])) for point in others)
    for first, second in combinations(edges, 2):
        if len({*first, *second}) == 4:
            p, q, r, s = (points[n] for n in first + second)
            total += _separates(p, q, r, s) and _separates(r, s, p, q)
    for point in points[:external]:
        total += 1.5 * (widest_gap([other - point for other in points if other != point])[0] < math.pi)
    return total


def widest_gap(directions: list[complex]) -> tuple[float, complex]:
    """The widest angle between neighbouring directions, and the unit vector in its middle."""
    angles = sorted(map(cmath.phase, directions)) or [math.pi / 2]
    gaps = [(b - a, a) for a, b in zip(angles, [*angles[1:], angles[0] + 2 * math.pi], strict=True)]
    width, start = max(gaps)
    return width, cmath.rect(1, start + width / 2)
