"""Canonical forms of period graphs, so that isomorphic ones are computed once."""

from __future__ import annotations

import importlib.machinery
import importlib.util
import sys
from collections.abc import Hashable, Mapping, Sequence
from functools import cache
from typing import Any

from pygf.operations.lines import Line
from pygf.planning.network import vertices_of


@cache
def _graph_class() -> Any:
    """igraph's compiled core. The whole package takes up to a second to import, since it loads matplotlib."""
    if "igraph" not in sys.modules and (package := importlib.util.find_spec("igraph")):
        spec = importlib.machinery.PathFinder.find_spec("igraph._igraph", package.submodule_search_locations)
        if spec and spec.loader:
            sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            return module.GraphBase
    return importlib.import_module("igraph").GraphBase


def invariant(lines: Sequence[Line]) -> Hashable:
    """Equal for isomorphic graphs, and quick to compute."""
    degrees = sorted(sum(vertex in line.ends for line in lines) for vertex in vertices_of(lines))
    return tuple(degrees), tuple(sorted(line.propagator.key for line in lines))


def canonical(lines: Sequence[Line]) -> tuple[Hashable, int]:
    """(form, sign): the period is the sign times a number that depends on the form alone."""
    nodes: dict[Hashable, str] = {("vertex", vertex): "vertex" for vertex in vertices_of(lines)}
    links: list[tuple[Hashable, Hashable]] = []
    for line in lines:
        nodes[line] = f"line {line.propagator.key}"
        links += [(line, ("vertex", end)) for end in line.ends]
        ports: list[tuple[str, Sequence[Hashable]]] = [
            (f"slot {k}", slot) for k, slot in enumerate(line.layout.slots)
        ]
        for k, string in enumerate(line.layout.strings):
            ports += [(f"string {k} {side}", [("spinor", end)]) for side, end in enumerate(string)]
        for port, indices in ports:
            nodes[line, port] = port
            links.append((line, (line, port)))
            for index in dict.fromkeys(indices):
                nodes["index", index] = "index"
                links.append(((line, port), ("index", index)))
    form, place = coloured_form(nodes, links)
    flips = sum(
        line.propagator.parity
        for line in lines
        if place["vertex", line.source] > place["vertex", line.target]
    )
    return form, (-1) ** flips


def coloured_form(
    nodes: Mapping[Hashable, str], links: Sequence[tuple[Hashable, Hashable]]
) -> tuple[Hashable, dict[Hashable, int]]:
    """The canonical form of a graph with coloured nodes, and the place of each node in it."""
    numbers = {node: number for number, node in enumerate(nodes)}
    palette = {colour: number for number, colour in enumerate(sorted(set(nodes.values())))}
    graph = _graph_class()(len(nodes), [(numbers[a], numbers[b]) for a, b in links])
    graph_order = graph.canonical_permutation(color=[palette[colour] for colour in nodes.values()])
    place = dict(zip(nodes, _labels(graph_order), strict=True))
    form = (
        tuple(sorted((place[node], colour) for node, colour in nodes.items())),
        tuple(sorted(tuple(sorted((place[a], place[b]))) for a, b in links)),
    )
    return form, place


@cache
def _gives_labels() -> bool:
    """Whether canonical_permutation gives the new number of each vertex. Some versions give the inverse."""
    order = _graph_class()(3).canonical_permutation(color=[1, 2, 0])
    return bool(list(order) == [1, 2, 0])


def _labels(order: Sequence[int]) -> Sequence[int]:
    return order if _gives_labels() else sorted(range(len(order)), key=order.__getitem__)
