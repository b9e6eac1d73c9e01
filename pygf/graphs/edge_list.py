"""Edge lists: `0x 1x xz`, `0-x:1/lambda, x->z[derivative=a b]`, `[(0, 1), (1, 2)]`, or a pair a line."""

from __future__ import annotations

import re

from pygf.errors import InputError
from pygf.graphs import limits
from pygf.graphs.limits import quoted
from pygf.graphs.text import DASHES, INVISIBLE, NOT_UTF8, UNDECODED

_NAME = r"\w[\w']{0,99}"
_ARROW = r"(?:<->|->|--|-|→)"
_EDGE = re.compile(
    rf"(?:(?P<source>{_NAME}) ?{_ARROW} ?(?P<target>{_NAME})|(?P<short>\w\w))"
    r"(?: ?: ?(?P<weight>[^\s,;\[\]]+))?(?: ?\[(?P<options>[^\[\]]*)\])?(?:[\s,;]+|\Z)"
)
_PAIR = re.compile(r"""[(\[{] ?["']?(\w+)["']? ?, ?["']?(\w+)["']? ?[)\]}]""")
_LINE = re.compile(rf"({_NAME})(?: ?[,;] ?| )({_NAME})")


def parse_edge_list(text: str, strength: str = "weight") -> list[dict[str, object]]:
    """The edges, as the tables of a graph file. `strength` is the key for what follows a colon.

    >>> parse_edge_list("0x x-z:1/lambda[fermion]")
    [{'from': '0', 'to': 'x'}, {'from': 'x', 'to': 'z', 'weight': '1/lambda', 'fermion': True}]
    """
    if len(text) > limits.FILE_BYTES:
        raise InputError(f"the edge list is longer than the limit of {limits.FILE_BYTES} characters")
    lines = (" ".join(line.partition("#")[0].split()) for line in text.splitlines())
    rows = [line.translate(DASHES | INVISIBLE) for line in lines if line]
    text = " ".join(rows)
    if UNDECODED in text:
        raise InputError(f"the edge list {NOT_UTF8}")
    if _PAIR.search(text) and not _PAIR.sub("", text).strip("()[]{},; "):
        return [{"from": source, "to": target} for source, target in _PAIR.findall(text)]
    pairs = [match.groups() for row in rows if (match := _LINE.fullmatch(row))]
    if len(pairs) == len(rows) > 1:
        if {name.lower() for name in pairs[0]} in ({"from", "to"}, {"source", "target"}):
            del pairs[0]
        elif all(len(name) == 2 for pair in pairs for name in pair):
            raise InputError(f"{quoted(rows[0])} may be one edge or two; join the ends of each edge with -")
        return [{"from": source, "to": target} for source, target in pairs]
    if text.startswith("{") and text.endswith("}"):  # a list of Mathematica
        text = text[1:-1]
    text = text.strip(",; ")
    edges: list[dict[str, object]] = []
    position = 0
    while position < len(text):
        if len(edges) == limits.EDGES:
            raise InputError(f"the graph has more edges than the limit of {limits.EDGES}")
        match = _EDGE.match(text, position)
        if not match:
            raise InputError(
                f"edge {len(edges) + 1}: cannot read {quoted(text[position:][:30])}; "
                "write an edge as 0x, 0-x, 0-x:1/lambda or 0-x[weight=1/lambda, numerator=a b]"
            )
        edges.append(_table(match, len(edges) + 1, strength))
        position = match.end()
    return edges


def _table(match: re.Match[str], number: int, strength: str) -> dict[str, object]:
    source, target = tuple(match["short"]) if match["short"] else (match["source"], match["target"])
    table: dict[str, object] = {"from": source, "to": target}
    if match["weight"]:
        table[strength] = match["weight"]
    for option in re.split("[,;]", match["options"] or ""):
        key, equals, value = (part.strip() for part in option.partition("="))
        if key in table:
            raise InputError(f"edge {number}: {quoted(key)} is given twice")
        if key and not equals and key.lower() != "fermion":
            raise InputError(f"edge {number}: {quoted(key)} needs a value, as in [numerator=a b, weight=2]")
        if key or equals:
            table[key] = value if equals else True
    return table
