"""Compute the periods of completed graphs, and confirm them by a second construction."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from pygf.batch.run import Batch, Outcome
from pygf.batch.tasks import Task
from pygf.census.generation import primitive_graphs
from pygf.census.theories import Theory
from pygf.graphs.model import Graph

if TYPE_CHECKING:
    from pygf.results.result import Result


@dataclass(frozen=True)
class Entry:
    """One completed graph of a census.

    name: theory-loops-number, such as yukawa-4-12.
    edges: the completed graph. Each fermion loop stands in brackets, and the scalar edges follow.
    graph: the period graph that is left without vertex 0, which is a Yukawa vertex if there is one.
    symmetry_factor: one over the number of automorphisms of the completed graph, fermion loops unoriented.
    status: that of an Outcome, or "listed" if nothing was computed.
    confirmed: True if a second construction gave the same period. If none was finished, `reason` says why.
    """

    name: str
    loops: int
    edges: str
    graph: Graph = field(repr=False)
    symmetry_factor: Fraction
    status: str = "listed"
    result: Result | None = field(default=None, repr=False)
    reason: str = ""
    confirmed: bool = False
    seconds: float = 0.0

    @property
    def period(self) -> str | None:
        """The exact period as text."""
        if self.result is None:
            return None
        components = self.result.to_json()["components"]
        return str(components[0]["series"].get("0", "0")) if components else "0"

    def decimal(self, digits: int = 15) -> str | None:
        """The period to this many digits."""
        if self.result is None:
            return None
        components = self.result.to_json(digits=digits, numeric=True)["components"]
        return str(components[0]["values"].get("0", "0")) if components else "0"


def list_entries(theory: Theory, loops: int) -> list[Entry]:
    return [
        Entry(f"{theory.name}-{loops}-{n}", loops, c.text(), c.graph(without=0), Fraction(1, c.automorphisms))
        for n, c in enumerate(primitive_graphs(theory, loops), 1)
    ]


def compute_periods(entries: list[Entry], batch: Batch) -> list[Entry]:
    outcomes = batch.run([Task(entry.name, entry.graph) for entry in entries])
    return [
        replace(entry, status=o.status, result=o.result, reason=o.reason, seconds=o.seconds)
        for entry, o in zip(entries, outcomes, strict=True)
    ]


def confirm_periods(entries: list[Entry], batch: Batch) -> list[Entry]:
    done = [entry for entry in entries if entry.result is not None]
    outcomes = batch.run([Task(f"{entry.name}-second", entry.graph, choice=1) for entry in done])
    checked = {entry.name: _compared(entry, o) for entry, o in zip(done, outcomes, strict=True)}
    return [checked.get(entry.name, entry) for entry in entries]


def _compared(entry: Entry, second: Outcome) -> Entry:
    if second.result is None:
        return replace(entry, reason=f"not confirmed: {second.reason}")
    if second.result == entry.result:
        return replace(entry, confirmed=True)
    other = replace(entry, result=second.result).period
    return replace(
        entry, status="failed", result=None, reason=f"two constructions disagree: {entry.period} and {other}"
    )
