"""What FORM asks about atoms: table entries, and the integrals of simple poles."""

from __future__ import annotations

import re
from collections.abc import Iterator

from flint import fmpq

from pygf.exact.rational import RationalFunction
from pygf.functions.atom_series import AtomSeries
from pygf.functions.atoms import LOG_U, LOG_V, AtomTable
from pygf.functions.notation import atom_indices, atom_of, terms, total, vector_text, zeta_text
from pygf.functions.products import PairSums, Transfer
from pygf.functions.vectors import UNIT, Vector, add, combine

_BRACKET = re.compile(r"\+([^+]*?)\*\((.*?letter(?:\^\d)?)\)")
_RESIDUE = re.compile(r"([+-]?)(?:([\d/]+)\*)?P\((\d+),(\d+)\)\*letter(?:\^(\d))?")
_PAIR_BRACKET = re.compile(r"\+([^+]*?)\*\((.*?entry\([\d,]+\))\)")
_PAIR = re.compile(r"([+-]?)(?:([\d/]+)\*)?entry\((\d+),(\d+),(\d+),(\d+)\)")


def _form(parts: tuple[Vector, ...], poles: tuple[str, ...]) -> str:
    return total([f"({vector_text(part)}){pole}" for part, pole in zip(parts, poles, strict=True) if part])


def _brackets(function: str, order: int) -> list[tuple[str, dict[int, Vector]]]:
    """The series of atoms that multiplies each product of other factors, the shortest first."""
    brackets: dict[str, dict[int, Vector]] = {}
    for value, factors in terms(function):
        atom, power, others = 0, 0, []
        for factor in factors:
            if factor.startswith("P("):
                atom = atom_of(*factor[2:-1].split(","))
            elif factor == "ep" or factor.startswith("ep^"):
                power = int(factor[3:] or 1)
            else:
                others.append(factor)
        if power <= order:
            brackets.setdefault("*".join(others) or "1", {}).setdefault(power, {})[atom] = value
    return sorted(brackets.items(), key=lambda item: (sum(map(len, item[1].values())), item[0]))


class AtomEntries:
    """The text of the entries of FORM's tables for the atoms of one table."""

    def __init__(self, table: AtomTable) -> None:
        self.table = table
        self._series = AtomSeries(table)

    def derivative_bar(self, weight: int, number: int) -> str:
        atom = atom_of(weight, number)
        parts = (*self.table.antiholomorphic(atom), self.table.definitions[atom][2])
        return _form(parts, ("/zb", "/zb1", "*(-1)/d"))

    def conjugate(self, weight: int, number: int) -> str:
        return vector_text(self.table.conjugate(atom_of(weight, number)))

    def reflected(self, weight: int, number: int) -> str:
        return vector_text(self.table.reflect(atom_of(weight, number)))

    def inverted(self, weight: int, number: int) -> str:
        return vector_text(self.table.invert(atom_of(weight, number)))

    def series(self, point: int, weight: int, number: int, degree: int) -> str:
        terms = self._series.log_free(point, atom_of(weight, number), degree)
        return total([f"{value}*z^{m}*zb^{n}{zeta_text(code)}" for m, n, code, value in terms])

    def primitives(self, residues: str) -> str:
        """Integrate the expression Residues of IntegrateByParts, one bracket at a time."""
        labels: dict[str, list[str]] = {}
        for label, content in _BRACKET.findall(residues):
            labels.setdefault(content, []).append(label)
        pieces = []
        # Short rows first make sparse atoms, and a fixed order makes the same atoms in every run.
        for content in sorted(labels, key=lambda content: (content.count("P"), content)):
            triple: tuple[Vector, Vector, Vector] = ({}, {}, {})
            for sign, value, weight, number, letter in _RESIDUE.findall(content):
                triple[int(letter or 1) - 1][atom_of(weight, number)] = fmpq(sign.strip("+") + (value or "1"))
            pieces.append(f"({'+'.join(labels[content])})*({vector_text(self.table.integral(*triple))})")
        return total(pieces)

    def powers(self, alpha: RationalFunction, beta: RationalFunction, order: int) -> str:
        """u^alpha v^beta through eps^order, for exponents that vanish at eps = 0."""
        first, second = alpha.series(order), beta.series(order)
        series = [UNIT]
        for power in range(1, order + 1):  # from E' = E log(E)'
            term: Vector = {}
            for k in range(1, power + 1):
                logs = combine(
                    *(
                        (part[k], {log: fmpq(1)})
                        for part, log in ((first, LOG_U), (second, LOG_V))
                        if k in part
                    )
                )
                term = add(term, self.table.multiply(logs, series[power - k]), fmpq(k, power))
            series.append(term)
        return total([f"ep^{power}*({vector_text(term)})" for power, term in enumerate(series) if term])

    def products(self, pairs: str) -> str:
        """Multiply the atoms in an expression with brackets of entry(i,j,l,m), which is P(i,j)*P(l,m)."""
        labels: dict[str, list[str]] = {}
        for label, content in _PAIR_BRACKET.findall(pairs):
            labels.setdefault(content, []).append(label)
        sums, pieces = PairSums(self.table), []
        for content in sorted(labels, key=lambda content: (content.count("entry"), content)):
            formal = {
                (atom_of(*indices[:2]), atom_of(*indices[2:])): fmpq(sign.strip("+") + (value or "1"))
                for sign, value, *indices in _PAIR.findall(content)
            }
            pieces.append(f"({'+'.join(labels[content])})*({vector_text(sums.value(formal))})")
        return total(pieces)

    def transferred(self, function: str, source: AtomTable, order: int) -> str:
        """A function in the atoms of another table, through eps^order and in those of this one."""
        transfer = Transfer(self.table, source)
        return total(
            [
                f"{label}*ep^{power}*({vector_text(transfer.value(part))})"
                for label, series in _brackets(function, order)
                for power, part in series.items()
            ]
        )

    def definitions_from(self, start: int) -> Iterator[str]:
        """The statements that fill the table derivative for the atoms from number `start` on."""
        for atom in list(self.table.definitions)[start:]:
            text = _form(self.table.definitions[atom], ("/z", "/z1", "/d"))
            yield f"Fill derivative({atom_indices(atom)}) = {text};"
