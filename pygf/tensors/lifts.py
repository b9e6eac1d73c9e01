"""From graphs with spin to scalar period graphs (sections 4 and 5 of arXiv:2407.17133)."""

from __future__ import annotations

from dataclasses import replace

from pygf.exact.rational import ZERO, RationalFunction
from pygf.graphs.model import Edge, Graph
from pygf.tensors.duals import dual
from pygf.tensors.orbits import representative
from pygf.tensors.partition import Partition


def scaling_weight(graph: Graph) -> RationalFunction:
    """N_G. In a period graph every vertex but one counts as internal."""
    internal = len(graph.vertices) - max(len(graph.external), 1)
    return sum((edge.weight for edge in graph.edges), ZERO) - internal * (1 + 1 / graph.dim.lam)


def closed(graph: Graph, indices: tuple[str, ...] = ()) -> Graph:
    """The period graph of a two-point graph: with an edge 0 -> 1 of weight (lambda + 1)/lambda - N_G."""
    zero, one = graph.external
    edge = Edge(zero, one, 1 + 1 / graph.dim.lam - scaling_weight(graph), numerator=indices)
    return replace(graph, external=(), edges=(*graph.edges, edge))


def contracted(graph: Graph, partition: Partition) -> Graph:
    """The scalar period graph in which the free indices are contracted with one structure."""
    names = {second: first for first, second in partition.pairs}
    edges = tuple(
        replace(
            edge,
            numerator=tuple(names.get(index, index) for index in edge.numerator),
            derivative=tuple(names.get(index, index) for index in edge.derivative),
        )
        for edge in graph.edges
    )
    graph = replace(graph, edges=edges)
    return closed(graph, partition.z1) if graph.external else graph


def lift(graph: Graph, partition: Partition) -> list[tuple[RationalFunction, Graph]]:
    """The dual of a partition as a sum of graphs, with coefficients in D.

    Terms that differ by the order of the indices on an edge are one term.
    """
    free = graph.free_indices
    groups = [
        [index for index in part if index in free]
        for edge in graph.edges
        for part in (edge.numerator, edge.derivative)
    ]
    terms: dict[Partition, RationalFunction] = {}
    for other, coefficient in dual(partition, 1 if graph.external else 0).items():
        key = representative(other, groups)
        terms[key] = terms.get(key, ZERO) + coefficient
    return [
        (coefficient, contracted(graph, other)) for other, coefficient in sorted(terms.items()) if coefficient
    ]
