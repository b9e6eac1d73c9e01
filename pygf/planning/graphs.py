"""The construction of a whole graph: a graphical function, a two-point function or a period."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from pygf.errors import DivergenceError, InputError, NotConstructibleError
from pygf.exact.gammas import GammaProduct
from pygf.exact.rational import ZERO, RationalFunction
from pygf.graphs.model import Graph
from pygf.operations.labelled import Function
from pygf.operations.lines import Line, Vertex
from pygf.operations.propagators import Monomial, Power
from pygf.operations.session import Session
from pygf.planning.components import projections
from pygf.planning.construction import Builder, refusal, require_even
from pygf.planning.convergence import PowerCounting
from pygf.planning.edges import edge_scaling, is_deformed, lines_of
from pygf.planning.network import names, open_layout, scaleless_piece
from pygf.planning.plan import Trace
from pygf.planning.recipes import Search, Stuck
from pygf.planning.reduction import Reducer
from pygf.tensors.wiring import Index, Layout


class Construction(NamedTuple):
    """A graphical function, or a sum of Gamma products times monomials. With neither, the graph is zero."""

    layout: Layout
    trace: Trace
    function: Function | None = None
    sums: Sequence[tuple[GammaProduct, list[Monomial]]] = ()


def scaling_of(graph: Graph) -> RationalFunction:
    """The power of |z1| like which the graph scales. For a period, one vertex counts as external."""
    internal = len(graph.vertices) - max(len(graph.external), 1)
    return sum((edge_scaling(graph, edge) for edge in graph.edges), graph.dim.value * internal)


def construct(session: Session, graph: Graph, choice: int, ways: Sequence[str]) -> Construction:
    if not graph.external and (scaling := scaling_of(graph)):
        weight = -scaling / (2 * graph.dim.lam)
        raise InputError(
            f"a period needs the scaling weight N_G = 0 for all eps, and this graph has N_G = {weight}"
        )
    lines = lines_of(graph, session)
    if hanging := scaleless_piece(lines, graph.external):
        if not graph.dim.slope and all(edge.weight.is_constant() for edge in graph.edges):
            raise DivergenceError(
                f"the integral does not exist: that over {names(hanging)} has no scale, and in an integer "
                "dimension nothing regulates it"
            )
        return Construction(
            open_layout(lines), Trace("zero", f"the integral over {names(hanging)} has no scale, and is zero")
        )
    counting = PowerCounting(graph)
    counting.check_ultraviolet()
    reducer = Reducer(session, is_deformed(graph), choice, ways)
    if graph.external:
        counting.check_infrared(graph.external)
        construction = (_three_point if len(graph.external) == 3 else _two_point)(reducer, graph, lines)
    else:
        construction = _period(reducer, graph, lines, counting)
    if choice and not reducer.choices_made:
        raise NotConstructibleError(f"there is no choice {choice}: this graph is computed in one way only")
    return construction


def _three_point(reducer: Reducer, graph: Graph, lines: Sequence[Line]) -> Construction:
    zero, one, z = graph.external
    lines = reducer.without_insertions([line.contracted() for line in lines], graph.external)
    # Of a line from 0 to 1 only the direction matters.
    lines = [
        line
        if line.propagator.even or {*line.ends} != {zero, one}
        else line.rescaled(ZERO + line.propagator.parity)
        for line in lines
    ]
    require_even(lines)
    parts = Search(lines).split(lines, frozenset(graph.external))
    if isinstance(parts, Stuck):
        raise refusal(parts)
    function, trace = Builder(reducer.session, lines, reducer.traces).product(*parts, (zero, one, z))
    return Construction(function.layout, trace, function)


def _two_point(reducer: Reducer, graph: Graph, lines: Sequence[Line]) -> Construction:
    source, target = graph.external
    line = reducer.two_point(
        [line.contracted() for line in lines] or [Line(source, target, Power(reducer.session, ZERO))],
        source,
        target,
    )
    trace = reducer.traces.get(line) or Trace(
        "edge", f"the edge {source}-{target}", (), line.edges, line.ends
    )
    if graph.space == "position":
        return Construction(
            line.layout, trace, sums=[(line.propagator.position.gammas, line.propagator.position.monomials())]
        )
    # The half gradient q is i times the momentum.
    tensor = line.propagator.momentum
    rank = sum(len(edge.numerator) + edge.fermion for edge in graph.edges)
    monomials = [
        m._replace(coefficient=m.coefficient * (-1) ** ((rank - m.degree) // 2 % 2))
        for m in tensor.monomials()
    ]
    trace = Trace("fourier", "transform to momentum space", (trace,), line.edges, line.ends)
    return Construction(line.layout, trace, sums=[(tensor.gammas, monomials)])


def _period(reducer: Reducer, graph: Graph, lines: Sequence[Line], counting: PowerCounting) -> Construction:
    layout = open_layout(lines)
    spinors: dict[Index, Index] = {end: start for start, end in layout.strings}
    layout = Layout(layout.slots)
    everything = frozenset(range(len(lines)))
    if sum(line.propagator.parity for line in lines) % 2:
        return Construction(
            layout, Trace("zero", "the integrand is odd, so the period is zero", (), everything)
        )
    frames = _frames(graph, counting)
    sums, traces = [], []
    for renamed, _, dual in projections(reducer.session, layout, 0):
        contracted = [reducer.relabelled(line, renamed, spinors).contracted() for line in lines]
        frame = min(frames, key=lambda pair: _frame_price(contracted, pair))
        line = reducer.two_point(contracted, *frame)
        scalar = line.propagator.position
        monomials = [_in_dual(m, value, structure) for m in scalar.monomials() for value, structure in dual]
        sums.append((scalar.gammas, monomials))
        traces += [reducer.traces[line]] if line in reducer.traces else []
    text = (
        "the period is this at unit distance"
        if len(sums) == 1
        else "the components follow from these through the duals of the indices"
    )
    return Construction(layout, Trace("period", text, tuple(traces), everything), sums=sums)


def _in_dual(monomial: Monomial, factor: RationalFunction, structure: str) -> Monomial:
    return monomial._replace(coefficient=monomial.coefficient * factor, structure=structure)


def _frames(graph: Graph, counting: PowerCounting) -> list[tuple[Vertex, Vertex]]:
    """Pairs of vertices that may be 0 and 1. Fixing the ends of a delta function would lose it."""
    distributions = {
        frozenset((e.source, e.target))
        for e in graph.edges
        if edge_scaling(graph, e).at_zero() <= -graph.dim.base
    }
    edges = [(edge.source, edge.target) for edge in graph.edges]
    pairs = list({frozenset(pair): pair for pair in [*combinations(graph.vertices, 2), *edges]}.values())
    if not distributions and is_deformed(graph):  # a far region is a close one of the other vertices
        return list(pairs)
    frames: list[tuple[Vertex, Vertex]] = []
    error = None
    for pair in sorted(pairs, key=lambda pair: pair not in edges)[:60]:
        try:
            counting.check_infrared(pair)
            frames.append(pair)
        except DivergenceError as divergence:
            error = error or divergence
    if not frames:
        assert error is not None
        raise error
    return frames


def _frame_price(lines: Sequence[Line], frame: tuple[Vertex, Vertex]) -> tuple[bool, bool, int, int]:
    """Odd powers must lie between 0 and 1. Indices there would be open in the rest of the graph."""
    between = [line for line in lines if {*line.ends} == {*frame}]
    layout = open_layout(between)
    return (
        all(line.propagator.even for line in between),
        not between,
        len(layout.indices),
        len(layout.strings),
    )
