"""A census as text, JSON or CSV."""

from __future__ import annotations

import csv
import io
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, overload

from pygf.census.periods import Entry
from pygf.graphs import limits

_FORMAT = 1
_COLUMNS = (
    "name",
    "loops",
    "edges",
    "symmetry_factor",
    "status",
    "period",
    "decimal",
    "confirmed",
    "seconds",
    "reason",
)


@dataclass(frozen=True, repr=False)
class Census(Sequence[Entry]):
    """The entries of a census, in a fixed order. Print it for the table."""

    theory: str
    entries: tuple[Entry, ...]

    def __len__(self) -> int:
        return len(self.entries)

    @overload
    def __getitem__(self, position: int) -> Entry: ...
    @overload
    def __getitem__(self, position: slice) -> Sequence[Entry]: ...
    def __getitem__(self, position: int | slice) -> Entry | Sequence[Entry]:
        return self.entries[position]

    def __repr__(self) -> str:
        return self.text()

    def text(self, digits: int = 15) -> str:
        """A table for people, with one line for each graph and a last line that counts them."""
        computed = any(entry.status != "listed" for entry in self)
        lines = [["name", "completed graph", "symmetry factor", *(["decimal", "period"] * computed)]]
        for row in self._rows(digits):
            lines.append([row["name"], row["edges"], row["symmetry_factor"]])
            if computed:
                remark = row["reason"].partition("\n")[0]
                if row["period"] is None:
                    lines[-1] += ["-", f"{row['status']}: {remark}"]
                else:
                    lines[-1] += [row["decimal"], row["period"] + (f"  ({remark})" if remark else "")]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        table = ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
        counts = Counter(entry.status for entry in self if computed)
        counts["confirmed"] = sum(entry.confirmed for entry in self)
        parts = [
            f"{len(self)} graph{'s' * (len(self) != 1)}",
            *(f"{n} {what}" for what, n in counts.items() if n),
        ]
        return "\n".join([*table, ", ".join(parts)])

    def to_json(self, digits: int = 15) -> dict[str, Any]:
        """The table as plain data. Each row also holds its period graph, with the keys of a graph file."""
        rows = [row | {"graph": e.graph.to_dict()} for row, e in zip(self._rows(digits), self, strict=True)]
        return {"format": _FORMAT, "theory": self.theory, "graphs": rows}

    def to_csv(self, digits: int = 15) -> str:
        """The table as comma-separated values, with a header."""
        text = io.StringIO()
        writer = csv.DictWriter(text, _COLUMNS, lineterminator="\n")
        writer.writeheader()
        for row in self._rows(digits):
            writer.writerow(
                row | {"confirmed": json.dumps(row["confirmed"]), "reason": " ".join(row["reason"].split())}
            )
        return text.getvalue()

    def _rows(self, digits: int) -> Iterator[dict[str, Any]]:
        digits = limits.check_integer(digits, "digits", 1, limits.DIGITS)
        for entry in self:
            row = {column: getattr(entry, column) for column in _COLUMNS}
            yield row | {"symmetry_factor": str(entry.symmetry_factor), "decimal": entry.decimal(digits)}
