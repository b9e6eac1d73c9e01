"""From FORM's last expression to one vector of coefficients for each partition."""

from __future__ import annotations

from functools import cache
from typing import TypeAlias

from flint import fmpq

from pygf.functions.notation import atom_of, power_of, terms, zeta_code
from pygf.functions.vectors import ZETA_SHIFT, Expression, Monomial
from pygf.tensors.orbits import from_counts, orbit_size
from pygf.tensors.partition import Partition

Groups: TypeAlias = tuple[tuple[str, ...], ...]
_ORDER, _KEY, _STRUCTURE = range(5, 8)  # after the five fields of a Monomial


def partition_of(structure: tuple[str, ...], groups: Groups) -> tuple[Partition, fmpq]:
    """The partition of a product of FORM's tensors, and the component that a coefficient 1 stands for."""
    pairs: dict[tuple[int, int], int] = {}
    counts = {"e": [0] * len(groups), "w": [0] * len(groups)}
    gamma: list[tuple[str] | tuple[str, int]] = []
    for factor in structure:
        base, power = power_of(factor)
        if base.startswith("G1("):
            gamma = [
                ("z1",) if v == "e" else ("z2",) if v == "w" else ("group", int(v[1:]) - 1)
                for v in base[3:-1].split(",")
            ]
        elif base != "1":
            first, second = sorted(base.split("."), key=lambda vector: int(vector[1:] or 0))
            if first in counts:
                counts[first][int(second[1:]) - 1] += power
            else:
                pairs[int(first[1:]) - 1, int(second[1:]) - 1] = power
    partition, sign = from_counts(groups, pairs, counts["e"], counts["w"], gamma)
    return partition, fmpq(sign, orbit_size(partition, groups))


def components(text: str, groups: Groups) -> dict[Partition, dict[int, Expression]]:
    """Parse a whole function."""

    @cache
    def meaning(factor: str) -> tuple[int, int]:
        base, power = power_of(factor)
        if base in Monomial._fields:
            return Monomial._fields.index(base), power
        if base.startswith("P("):
            return _KEY, atom_of(*base[2:-1].split(","))
        if base.startswith("zeta"):
            return _KEY, power * zeta_code(base) << ZETA_SHIFT
        return (_ORDER, power) if base == "ep" else (_STRUCTURE, 0)

    found: dict[Partition, dict[int, Expression]] = {}
    structures: dict[tuple[str, ...], tuple[dict[int, Expression], fmpq]] = {}
    for value, factors in terms(text):
        fields, names = [0] * _STRUCTURE, []
        for factor in factors:
            field, amount = meaning(factor)
            if field == _STRUCTURE:
                names.append(factor)
            else:
                fields[field] += amount
        if (structure := tuple(names)) not in structures:
            partition, weight = partition_of(structure, groups)
            structures[structure] = found.setdefault(partition, {}), weight
        series, weight = structures[structure]
        series.setdefault(fields[_ORDER], {}).setdefault(Monomial(*fields[:_ORDER]), {})[fields[_KEY]] = (
            value * weight
        )
    return {partition: dict(sorted(found[partition].items())) for partition in sorted(found)}
