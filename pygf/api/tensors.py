"""Partitions of indices, their bilinear forms and duals, and the lift of a dual to scalar period graphs.

Coefficients are SymPy expressions in Symbol("D"). See sections 4 and 5 of arXiv:2407.17133.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias

from pygf.api.graphs import GraphLike, Names, load_graph
from pygf.errors import InputError
from pygf.exact.rational import RationalFunction
from pygf.graphs.limits import check_integer, quoted
from pygf.graphs.model import Graph
from pygf.graphs.text import place, read_names, suggestion
from pygf.graphs.validation import validate
from pygf.tensors import duals, forms, lifts, orbits
from pygf.tensors.partition import Partition

if TYPE_CHECKING:
    from sympy import Expr

PartitionLike: TypeAlias = Partition | Mapping[str, Any]

SPIN_LIMIT = 10  # of everything that lists partitions one by one; Pi_2 then has 123,109 of them


def partitions(indices: Names, vectors: int) -> list[Partition]:
    """Pi_0, Pi_1 or Pi_2: the structures of a period (`vectors` = 0), a two-point or a three-point function.

    >>> [(p.pairs, p.z1) for p in partitions("a b", 1)]
    [((), ('a', 'b')), ((('a', 'b'),), ())]
    """
    with place("indices"):
        names = read_names(indices)
        _check_spin(len(names))
    return orbits.partitions(names, check_integer(vectors, "vectors", 0, 2))


def bilinear_form(left: PartitionLike, right: PartitionLike) -> Expr:
    """The full contraction of two partitions of the same indices, in Pi_0 or Pi_1, with |z1| = 1.

    >>> bilinear_form({"pairs": ["a b"], "z1": "c"}, {"pairs": ["a b"], "z1": "c"})
    D
    """
    first, second = _read_partition(left, 1), _read_partition(right, 1)
    _check_indices(second, orbits.indices_of(first), "the first partition")
    return _in_d(forms.bilinear_form(first, second))


def dual(partition: PartitionLike, vectors: int) -> dict[Partition, Expr]:
    """The dual of a partition in Pi_0 or Pi_1: its form with that partition is 1, with every other one 0.

    >>> list(dual({"pairs": ["a b"]}, 0).values()), list(dual({"pairs": ["a b"]}, 1).values())
    ([1/D], [-1/(D - 1), 1/(D - 1)])
    """
    vectors = check_integer(vectors, "vectors", 0, 1)
    read = _read_partition(partition, vectors)
    _check_spin(len(orbits.indices_of(read)))
    return {other: _in_d(value) for other, value in duals.dual(read, vectors).items()}


def lift_dual(graph: GraphLike, partition: PartitionLike) -> list[tuple[Expr, Graph]]:
    """One component of a period or two-point function, as a sum of coefficient * period of a scalar graph.

    For a two-point function each graph has the edge of `close_to_period`, which carries the indices on z1.

    >>> from pygf import edge, make_graph
    >>> graph = make_graph([edge(0, "x", numerator="a b"), ("x", 1)])
    >>> [(c, g.edges[-1].numerator) for c, g in lift_dual(graph, {"z1": "a b"})]
    [(D/(D - 1), ('a', 'b')), (-1/(D - 1), ())]
    """
    loaded = _read_graph(graph, periods=True)
    read = _read_partition(partition, 1 if loaded.external else 0)
    _check_indices(read, sorted(loaded.free_indices), "the graph")
    _check_spin(len(loaded.free_indices))
    return [(_in_d(value), validate(scalar)) for value, scalar in lifts.lift(loaded, read)]


def close_to_period(graph: GraphLike) -> Graph:
    """A two-point graph with a scalar edge 0 -> 1 that makes its scaling weight zero, as a period graph.

    Its period is the average of the two-point function over the unit sphere.

    >>> from pygf import make_graph
    >>> close_to_period(make_graph("0x 0y xy x1 y1", dim=4)).edges[-1].weight
    1
    """
    return validate(lifts.closed(_read_graph(graph, periods=False)))


def period_relation(partition: PartitionLike) -> dict[Partition, Expr]:
    """The component of `close_to_period(G)` at a partition in Pi_0, as a sum of components of G in Pi_1.

    >>> [(p.z1, c) for p, c in period_relation({"pairs": ["a b"]}).items()]
    [((), 1), (('a', 'b'), 1/D)]
    """
    read = _read_partition(partition, 0)
    indices = orbits.indices_of(read)
    _check_spin(len(indices))
    return {p: _in_d(value) for p, value in forms.sphere_average(read, [(i,) for i in indices]).items()}


def _check_spin(spin: int) -> None:
    if spin > SPIN_LIMIT:
        raise InputError(f"{spin} indices have too many partitions to list; the limit is {SPIN_LIMIT}")


def _check_indices(partition: Partition, indices: list[str], owner: str) -> None:
    found = orbits.indices_of(partition)
    if found != indices:
        raise InputError(
            f"partition: it holds the indices {found}, but the free indices of {owner} are {indices}"
        )


def _read_partition(value: PartitionLike, vectors: int) -> Partition:
    """A partition in Pi_vectors, sorted, from a Partition or a dict with the keys of one."""
    with place("partition"):
        parts = value._asdict() if isinstance(value, Partition) else value
        if not isinstance(parts, Mapping):
            raise InputError(
                f"expected a Partition or a dict with the keys pairs and z1, not {quoted(value)}"
            )
        for key, part in parts.items():
            if key not in Partition._fields:
                raise InputError(f"unknown key {quoted(key)}; {suggestion(str(key), Partition._fields)}")
            if key in ("z1", "z2", "gamma")[vectors:] and part not in ((), [], ""):
                raise InputError(f"{key} must be empty in Pi_{vectors}")
        given = parts.get("pairs", ())
        pairs = [sorted(read_names(pair)) for pair in given] if isinstance(given, list | tuple) else [[]]
        if any(len(pair) != 2 for pair in pairs):
            raise InputError(f'pairs must be a list of pairs such as [("a", "b")], not {quoted(given)}')
        z1 = sorted(read_names(parts.get("z1", ())))
        partition = Partition(tuple(sorted((a, b) for a, b in pairs)), tuple(z1))
        for index, count in Counter(orbits.indices_of(partition)).items():
            if count > 1:
                raise InputError(f"the index {index!r} is named twice")
    return partition


def _read_graph(source: GraphLike, periods: bool) -> Graph:
    graph = load_graph(source)
    if graph.space != "position":
        raise InputError("space: period graphs are made from graphs in position space")
    if len(graph.external) not in ((0, 2) if periods else (2,)):
        wanted = "2 vertices or none" if periods else "2 vertices"
        raise InputError(f"external: expected {wanted}, not {len(graph.external)}")
    fermions = [edge for edge in graph.edges if edge.fermion]
    if graph.external and {edge.source for edge in fermions} != {edge.target for edge in fermions}:
        raise InputError(
            "the graph has an open fermion line, whose gamma structures a period would trace out"
        )
    if not graph.external and (weight := lifts.scaling_weight(graph)):
        raise InputError(f"the graph has no period: its scaling weight is {weight}, not 0")
    return graph


@lru_cache(maxsize=1024)
def _in_d(function: RationalFunction) -> Expr:
    import sympy

    d = sympy.Symbol("D")
    top, bottom = (sum(sympy.Rational(c) * d**k for k, c in enumerate(part)) for part in function.to_lists())
    return sympy.factor(top / bottom)
