"""The account of a construction that `pygf explain` prints."""

from __future__ import annotations

from dataclasses import dataclass, replace

from pygf.graphs.model import Graph
from pygf.operations.lines import Vertex


@dataclass(frozen=True, eq=False)
class Trace:
    """How something was made. It stands for some `edges` of the user's graph, as a function of `points`."""

    operation: str
    text: str
    inputs: tuple[Trace, ...] = ()
    edges: frozenset[int] = frozenset()
    points: tuple[Vertex, ...] = ()


@dataclass(frozen=True)
class Step:
    """One step of a plan. `inputs` are the numbers of earlier steps, and `graph` is what has been built."""

    number: int
    operation: str
    text: str
    inputs: tuple[int, ...]
    graph: Graph | None


@dataclass(frozen=True)
class Plan:
    """The steps that construct a graph, each after those that it uses."""

    steps: tuple[Step, ...]

    @staticmethod
    def of(trace: Trace, graph: Graph) -> Plan:
        steps: dict[Trace, Step] = {}

        def visit(trace: Trace) -> int:
            if trace not in steps:
                inputs = tuple(dict.fromkeys(map(visit, trace.inputs)))
                edges = tuple(graph.edges[position] for position in sorted(trace.edges))
                built = replace(graph, external=tuple(map(str, trace.points)), edges=edges) if edges else None
                steps[trace] = Step(len(steps) + 1, trace.operation, trace.text, inputs, built)
            return steps[trace].number

        visit(trace)
        return Plan(tuple(steps.values()))

    def __str__(self) -> str:
        return "\n".join(
            f"{step.number:3}. {step.text}"
            + (f" [from {', '.join(map(str, step.inputs))}]" if step.inputs else "")
            for step in self.steps
        )
