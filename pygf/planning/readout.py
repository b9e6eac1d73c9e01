"""From FORM's last expression to one vector of coefficients for each partition."""

from __future__ import annotations

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TypeAlias

from flint import fmpq

from pygf.errors import FormError
from pygf.functions.atoms import AtomTable
from pygf.functions.notation import ATOM, atom_of, power_of, zeta_code
from pygf.functions.products import Transfer
from pygf.functions.vectors import ATOM_MASK, WEIGHT_SHIFT, ZETA_SHIFT, Expression, Monomial, Vector
from pygf.tensors.orbits import from_counts, orbit_size
from pygf.tensors.partition import Partition

Groups: TypeAlias = tuple[tuple[str, ...], ...]
# FORM prints a term's number, functions, dot products and symbols in this order.
_TERM = re.compile(
    r"\+?(-?)([\d/]*)\*?((?:\w+\([^()]*\)\*?)*)((?:\w+\.\w+(?:\^\d+)?\*?)*)((?:\w+(?:\^-?\d+)?\*?)*)(?=[+-]|$)"
)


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


@contextmanager
def _without_collection() -> Iterator[None]:
    """Millions of new dictionaries would make the garbage collector scan them again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


@_without_collection()
def components(text: str, groups: Groups) -> dict[Partition, dict[int, Expression]]:
    """Parse a whole function. Its terms are many, but their parts repeat, and each is read only once."""
    found: dict[Partition, dict[int, Expression]] = {}

    @cache
    def tensor(functions: str, products: str) -> tuple[dict[int, Expression], fmpq, int]:
        factors = f"{functions}*{products}".split("*")
        partition, weight = partition_of(tuple(f for f in factors if f and not f.startswith("P(")), groups)
        atom = ATOM.search(functions)
        return found.setdefault(partition, {}), weight, atom_of(*atom.groups()) if atom else 0

    @cache
    def scalar(symbols: str) -> tuple[int, Monomial, int]:
        powers = dict(map(power_of, filter(None, symbols.split("*"))))
        order, monomial = powers.pop("ep", 0), Monomial(*(powers.pop(name, 0) for name in Monomial._fields))
        return order, monomial, sum(power * zeta_code(name) for name, power in powers.items()) << ZETA_SHIFT

    position = 0
    while position < len(text) and text != "0":
        term = _TERM.match(text, position)
        if term is None or term.end() == position:
            raise FormError(f"cannot read FORM's result at '{text[position : position + 40]}'")
        position = term.end()
        sign, number, functions, products, symbols = term.groups()
        series, weight, atom = tensor(functions, products)
        order, monomial, zetas = scalar(symbols)
        value = fmpq(sign + (number or "1")) * weight
        series.setdefault(order, {}).setdefault(monomial, {})[zetas + atom] = value
    return {partition: dict(sorted(found[partition].items())) for partition in sorted(found)}


@_without_collection()
def move_to_own_table(found: dict[Partition, dict[int, Expression]], source: AtomTable) -> AtomTable:
    """Rewrite the components, in place, in atoms that depend on them alone and not on how they were computed.

    So a run prints the same text after a resumption, and with or without emitted programs.
    """
    table = AtomTable()
    transfer = Transfer(table, source)
    images: dict[object, Vector] = {}  # up to a factor, few rows differ

    def moved(vector: Vector) -> Vector:
        rows: dict[int, Vector] = {}
        for key, value in vector.items():
            rows.setdefault(key >> WEIGHT_SHIFT, {})[key & ATOM_MASK] = value
        result: Vector = {}
        for block, row in sorted(rows.items()):
            zetas, scale = block << WEIGHT_SHIFT & ~ATOM_MASK, row[min(row)]
            name = min(row) if len(row) == 1 else str([(atom, value / scale) for atom, value in row.items()])
            if name not in images:
                images[name] = {atom: value / scale for atom, value in transfer.value(row).items()}
            result.update({zetas + atom: value * scale for atom, value in images[name].items()})
        return result

    for power in sorted({power for series in found.values() for power in series}):
        for series in found.values():
            if power in series:
                series[power] = {
                    monomial: moved(vector) for monomial, vector in sorted(series[power].items())
                }
    return table
