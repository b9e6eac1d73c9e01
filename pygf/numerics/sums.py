"""The few sums of atoms that some functions need.

Most atoms occur only in fixed combinations. So in each weight, from the highest down, the sums that occur are
brought to reduced echelon form. The coordinates of a sum in that basis are just its entries at the pivots.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from flint import fmpq_mat

from pygf.functions.vectors import ATOM_MASK, UNIT, WEIGHT_SHIFT, Expression, Vector, apply

_MANY_SUMS = 2000  # so many are taken to need each of their atoms


class Row(NamedTuple):
    atoms: Vector
    derivative: tuple[Vector, ...]


def atoms_of(expressions: Iterable[Expression]) -> set[int]:
    keys: set[int] = set()
    for expression in expressions:
        keys.update(*expression.values())
    return {key & ATOM_MASK for key in keys}


def blocks(vector: Vector) -> dict[int, Vector]:
    """The atoms of each weight and product of zeta values, by the high bits of their keys."""
    found: dict[int, Vector] = {}
    for key, value in vector.items():
        found.setdefault(key >> WEIGHT_SHIFT, {})[key & ATOM_MASK] = value
    return found


def needed_rows(
    expressions: Sequence[Expression], derivative: Callable[[int], Sequence[Vector]]
) -> dict[int, Row]:
    """A basis that spans the expressions and the parts of its own derivatives. By rising pivot, without 1."""
    needed: dict[int, list[Vector]] = {}  # by weight

    def require(vectors: Iterable[Vector]) -> None:
        for vector in vectors:
            for row in blocks(vector).values():
                needed.setdefault(max(row) >> WEIGHT_SHIFT, []).append(row)

    if sum(map(len, expressions)) > _MANY_SUMS:
        require({atom: UNIT[0]} for atom in atoms_of(expressions))
    else:
        require(vector for expression in expressions for vector in expression.values())
    found = {}
    while weight := max(needed, default=0):
        for row in _echelon(needed.pop(weight)):
            columns = zip(*map(derivative, row), strict=True)
            parts = tuple(apply(dict(zip(row, column, strict=True)).__getitem__, row) for column in columns)
            found[max(row)] = Row(row, parts)
            require(parts)
    return dict(sorted(found.items()))


def _echelon(rows: list[Vector]) -> list[Vector]:
    atoms = sorted(set().union(*rows), reverse=True)
    if len(atoms) == len({max(row) for row in rows if len(row) == 1}):
        return [{atom: UNIT[0]} for atom in atoms]
    reduced, rank = fmpq_mat([[row.get(atom, 0) for atom in atoms] for row in rows]).rref()
    return [{atom: reduced[i, j] for j, atom in enumerate(atoms) if reduced[i, j]} for i in range(rank)]
