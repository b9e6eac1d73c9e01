"""One graph on matplotlib axes. Lengths are in the units of the layout, and sizes of marks in points."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from pygf.graphs.model import Edge, Graph
from pygf.pictures.labels import edge_label
from pygf.pictures.layout import distance, layout, widest_gap

UNIT_POINTS = 85.0
_FONT_POINTS = 10.0
_BEND = 0.3  # between the middles of parallel edges
_INK, _FERMION, _LABEL = "#202020", "#1f5fa8", "#9a3412"


@dataclass(frozen=True)
class _Curve:
    """A parabola from the source to the target of an edge, whose middle lies `bend` to the left."""

    edge: Edge
    start: complex
    end: complex
    bend: float

    def at(self, t: float) -> complex:
        chord = self.end - self.start
        return self.start + chord * t + 4 * t * (1 - t) * self.bend * 1j * chord / abs(chord)

    def direction(self, t: float) -> complex:
        step = self.at(t + 0.01) - self.at(t - 0.01)
        return step / abs(step)


@dataclass(frozen=True)
class _Text:
    text: str
    centre: complex
    colour: str

    @property
    def half(self) -> complex:
        """Half the width and height, as estimated from the number of characters."""
        lines = self.text.split("\n")
        return complex(0.31 * max(map(len, lines)), 0.62 * len(lines)) * _FONT_POINTS / UNIT_POINTS

    def beside(self, direction: complex, gap: float) -> _Text:
        reach = abs(direction.real) * self.half.real + abs(direction.imag) * self.half.imag
        return _Text(self.text, self.centre + direction * (gap + reach), self.colour)

    def clearance(self, point: complex, half: complex = 0j) -> float:
        """The distance to a point, or to another box; negative if they overlap."""
        apart, size = point - self.centre, self.half + half
        return max(abs(apart.real) - size.real, abs(apart.imag) - size.imag)


class Diagram:
    """Scalar edges are thin and fermions thick and blue. External vertices are open circles."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        # Labels between parallel edges need more room.
        bundles = Counter(frozenset((e.source, e.target)) for e in graph.edges if edge_label(graph, e))
        self.zoom = 1.7 if max(bundles.values(), default=0) > 2 else 1.0
        self.places = {vertex: self.zoom * point for vertex, point in layout(graph).items()}
        self.curves = self._curves()
        self.texts = [self._name(vertex) for vertex in self.places]
        ink = [curve.at(n / 12) for curve in self.curves for n in range(13)]
        for curve in self.curves:
            if label := edge_label(graph, curve.edge):
                self.texts.append(self._label(label, curve, ink))
        corners = [*ink, *self.places.values(), *(t.centre + s * t.half for t in self.texts for s in (1, -1))]
        xs, ys = [point.real for point in corners] or [0], [point.imag for point in corners] or [0]
        self.centre = complex(max(xs) + min(xs), max(ys) + min(ys)) / 2
        self.size = complex(max(xs) - min(xs) + 0.25, max(ys) - min(ys) + 0.25)

    def _curves(self) -> list[_Curve]:
        bundles: dict[tuple[str, ...], list[Edge]] = defaultdict(list)
        for edge in self.graph.edges:
            bundles[tuple(sorted((edge.source, edge.target)))].append(edge)
        curves = []
        for ends, edges in bundles.items():
            start, end = (self.places[vertex] for vertex in ends)
            in_the_way = any(distance(p, start, end) < 0.1 for v, p in self.places.items() if v not in ends)
            for position, edge in enumerate(edges):
                bend = self.zoom * _BEND * (position + 1 if in_the_way else position - (len(edges) - 1) / 2)
                forward = edge.source == ends[0]
                curves.append(_Curve(edge, start, end, bend) if forward else _Curve(edge, end, start, -bend))
        return curves

    def _name(self, vertex: str) -> _Text:
        leaving = [curve.direction(0) for curve in self.curves if curve.edge.source == vertex]
        leaving += [-curve.direction(1) for curve in self.curves if curve.edge.target == vertex]
        return _Text(vertex, self.places[vertex], _INK).beside(widest_gap(leaving)[1], 0.08)

    def _label(self, label: str, curve: _Curve, ink: list[complex]) -> _Text:
        """Put it beside its edge where there is the most room, near the middle if there is a choice."""
        near = [point for point in ink if abs(point - curve.at(0.5)) < 1.5]

        def room(text: _Text) -> float:
            to_texts = [text.clearance(other.centre, other.half) for other in self.texts]
            return round(min(0.04, *map(text.clearance, near), *to_texts), 2)

        middle = sum(self.places.values()) / len(self.places)
        outward = 1j if ((curve.at(0.5) - middle) / curve.direction(0.5)).imag >= 0 else -1j
        spots = [
            _Text(label, curve.at(t), _LABEL).beside(side * curve.direction(t), 0.06)
            for t in (0.5, 0.4, 0.6, 0.3, 0.7)
            for side in (outward, -outward)
        ]
        return max(spots, key=room)

    def draw(self, axes: Any, origin: complex = 0j) -> None:
        """Draw it with its centre at `origin`, on axes whose unit is UNIT_POINTS long."""
        shift = origin - self.centre
        for curve in self.curves:
            edge = curve.edge
            colour = _FERMION if edge.fermion else _INK
            line = (
                [curve.at(n / 24) + shift for n in range(25)]
                if curve.bend
                else [curve.start + shift, curve.end + shift]
            )
            axes.plot(*_coordinates(line), color=colour, linewidth=2.0 if edge.fermion else 1.0, zorder=1)
            if edge.fermion or edge.numerator or edge.derivative:  # its direction matters
                t = self._arrow_place(curve)
                head = [
                    curve.at(t) + shift + curve.direction(t) * p for p in (0.06, -0.05 + 0.04j, -0.05 - 0.04j)
                ]
                axes.fill(*_coordinates(head), color=colour, linewidth=0, zorder=2)
        for vertex, point in self.places.items():
            size, face = (8, "white") if vertex in self.graph.external else (5, _INK)
            axes.plot(*_coordinates([point + shift]), "o", ms=size, mfc=face, mec=_INK, mew=1.2, zorder=3)
        for text in self.texts:
            write(axes, text.text, text.centre + shift, color=text.colour, va="center")

    def _arrow_place(self, curve: _Curve) -> float:
        """The middle of the edge, unless another edge crosses there."""
        others = [other for other in self.curves if other is not curve and not other.bend]

        def room(t: float) -> float:
            return min([0.1, *(distance(curve.at(t), other.start, other.end) for other in others)])

        return max((0.5, 0.6, 0.4, 0.7), key=room)


def write(axes: Any, text: str, point: complex, **style: object) -> None:
    """Names stay text: neither $ nor TeX has a meaning in them."""
    style = {"ha": "center", "fontsize": _FONT_POINTS, "color": _INK, **style}
    axes.text(point.real, point.imag, text, parse_math=False, usetex=False, zorder=4, **style)


def _coordinates(points: Collection[complex]) -> tuple[list[float], list[float]]:
    return [point.real for point in points], [point.imag for point in points]
