"""From the edges of a user's graph to lines."""

from __future__ import annotations

from fractions import Fraction

from pygf.exact.rational import ONE, RationalFunction
from pygf.graphs.model import Edge, Graph
from pygf.operations.lines import Line
from pygf.operations.propagators import Derived, Power, Propagator, Riesz
from pygf.operations.session import Session, Space
from pygf.tensors.wiring import Layout


def is_deformed(graph: Graph) -> bool:
    """Whether the graph has no eps at all.

    Such a graph must converge, and is the limit eps = 0 of any graph near it. It is computed in D - eps, with
    each power of |x| changed like that of a free propagator. So steps of its construction may diverge.
    """
    return not graph.dim.slope and all(edge.weight.is_constant() for edge in graph.edges)


def space_of(graph: Graph) -> Space:
    return Space(graph.dim.base // 2 - 1, Fraction(1, 2) if is_deformed(graph) else graph.dim.slope / 2)


def deformed_scaling(scaling: RationalFunction, session: Session) -> RationalFunction:
    return scaling.at_zero() + 2 * session.space.free_exponent


def edge_scaling(graph: Graph, edge: Edge) -> RationalFunction:
    """The power of |x| like which an edge scales in position space."""
    if graph.space == "momentum":
        return 2 * edge.weight - graph.dim.value - (len(edge.numerator) + edge.fermion)
    return -2 * graph.dim.lam * edge.weight


def lines_of(graph: Graph, session: Session) -> list[Line]:
    lines = []
    for position, edge in enumerate(graph.edges):
        propagator: Propagator
        if graph.space == "momentum":
            propagator = Riesz(session, ONE * edge.weight, len(edge.numerator), edge.fermion)
        else:
            scaling = edge_scaling(graph, edge) + len(edge.derivative)
            if is_deformed(graph):
                scaling = deformed_scaling(scaling, session)
            propagator = Power(session, scaling, len(edge.numerator), edge.fermion)
            if edge.derivative:
                propagator = Derived(propagator, len(edge.derivative))
        slots = tuple(slot for slot in (edge.numerator, edge.derivative) if slot)
        layout = Layout(slots, ((edge.source, edge.target),) * edge.fermion)
        lines.append(Line(edge.source, edge.target, propagator, layout, frozenset([position])))
    return lines
