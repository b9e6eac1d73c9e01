"""What FORM asks about atoms: table entries, and the integrals of simple poles."""

from __future__ import annotations

import re
from collections.abc import Iterator

from flint import fmpq

from pygf.exact.rational import RationalFunction
from pygf.functions.atom_series import AtomSeries
from pygf.functions.atoms import LOG_U, LOG_V, AtomTable
from pygf.functions.notation import atom_indices, atom_of, total, vector_text, zeta_text
from pygf.functions.vectors import UNIT, Vector, add, combine

_BRACKET = re.compile(r"\+([^+]*?)\*\((.*?letter(?:\^\d)?)\)")
_RESIDUE = re.compile(r"([+-]?)(?:([\d/]+)\*)?P\((\d+),(\d+)\)\*letter(?:\^(\d))?")


def _form(parts: tuple[Vector, ...], poles: tuple[str, ...]) -> str:
    return total([f"({vector_text(part)}){pole}" for part, pole in zip(parts, poles, strict=True) if part])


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

    def product(self, *indices: int) -> str:
        return vector_text(self.table.product(atom_of(*indices[:2]), atom_of(*indices[2:])))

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

    def definitions_from(self, start: int) -> Iterator[str]:
        """The statements that fill the table derivative for the atoms from number `start` on."""
        for atom in list(self.table.definitions)[start:]:
            text = _form(self.table.definitions[atom], ("/z", "/z1", "/d"))
            yield f"Fill derivative({atom_indices(atom)}) = {text};"
