"""How formulas are spelt: in pygf's own text, in LaTeX and in the languages of other programs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar

from pygf.results.formula import Leaf, Sum, Term


class Notation:
    """pygf's own text, and the base of the other notations.

    In a spelling {0} is the first argument, {all} and {reversed} list them, {letters} lists all but {last}.
    """

    spellings: ClassVar[Mapping[str, str]] = {
        "z-1": "(z - 1)",
        "zb-1": "(zb - 1)",
        "z-zb": "(z - zb)",
        "P": "P{0}",
        "BlochWigner": "BlochWigner(z)",
    }

    def __init__(self) -> None:
        self._powers: dict[tuple[Leaf, int], str] = {}

    def __call__(self, terms: Sum) -> str:
        parts = [(" - " if term.coefficient < 0 else " + ") + self.unsigned(term) for term in terms]
        return "-" * (terms[0].coefficient < 0) + "".join(parts)[3:] if terms else "0"

    def unsigned(self, term: Term) -> str:
        p, q = abs(term.coefficient.p), term.coefficient.q
        top, bottom = [str(p)] * (p != 1), [str(q)] * (q != 1)
        for base, exponent in term.factors:
            (top if exponent > 0 else bottom).append(self.factor(base, abs(exponent)))
        return self.fraction(top, bottom)

    def fraction(self, top: list[str], bottom: list[str]) -> str:
        text = "*".join(top) or "1"
        return f"{text}/({'*'.join(bottom)})" if len(bottom) > 1 else "/".join([text, *bottom])

    def factor(self, base: Leaf | Sum, exponent: int) -> str:
        if not isinstance(base, Leaf):
            return self.raised(self.bracket(self(base)), exponent)
        if (base, exponent) not in self._powers:
            self._powers[base, exponent] = self.raised(self.leaf(base), exponent)
        return self._powers[base, exponent]

    def raised(self, text: str, exponent: int) -> str:
        return text if exponent == 1 else f"{text}^{exponent}"

    def bracket(self, text: str) -> str:
        return f"({text})"

    def leaf(self, leaf: Leaf) -> str:
        words = [self.argument(argument) for argument in leaf.arguments]
        name = "mzv" if leaf.name == "zeta" and len(words) > 1 else leaf.name
        spelling = self.spellings.get(name, leaf.name + "({all})" * bool(words))
        comma = ", " if name == "sv" else ","
        return spelling.format(
            *words,
            all=comma.join(words),
            reversed=",".join(reversed(words)),
            letters=",".join(words[:-1]),
            last="".join(words[-1:]),
        )

    def argument(self, argument: int | str | Sum) -> str:
        return self(argument) if isinstance(argument, tuple) else str(argument)
