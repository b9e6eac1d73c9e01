"""The Nickel index: for each vertex in turn, its legs `e` and its neighbours with higher numbers."""

from __future__ import annotations

import string

from pygf.errors import InputError
from pygf.graphs import limits
from pygf.graphs.limits import quoted
from pygf.graphs.text import DASHES, INVISIBLE

VERTEX_NAMES = string.digits + string.ascii_uppercase


def parse_nickel(text: str) -> tuple[list[tuple[str, str]], list[str]]:
    """The edges, and the vertices that have legs.

    >>> parse_nickel("e11|e|")
    ([('0', '1'), ('0', '1')], ['0', '1'])
    """
    if not isinstance(text, str):
        raise InputError(f"a Nickel index is a text, not {quoted(text)}")
    if len(text) > limits.FORMULA_LENGTH:
        raise InputError(f"the Nickel index is longer than the limit of {limits.FORMULA_LENGTH} characters")
    index = "".join(text.translate(DASHES | INVISIBLE).split()).replace("-", "|")
    if ":" in index:
        raise InputError("labels after ':' in a Nickel index are not read; all edges are massless scalars")
    parts = index.removesuffix("|").split("|")
    if len(parts) > len(VERTEX_NAMES):
        raise InputError(f"a Nickel index has at most {len(VERTEX_NAMES)} vertices")
    edges, legs = [], []
    for vertex, part in zip(VERTEX_NAMES, parts, strict=False):
        if "e" in part:
            legs.append(vertex)
        for neighbour in part.replace("e", ""):
            where = f"Nickel index, vertex {vertex}: {quoted(neighbour)}"
            if neighbour not in VERTEX_NAMES:
                raise InputError(f"{where} is neither a vertex (0-9, A-Z) nor a leg (e)")
            if neighbour < vertex:
                raise InputError(f"{where} is an earlier vertex; an edge is listed at its lower end only")
            # The last vertex often has an empty part, which many leave out.
            if VERTEX_NAMES.index(neighbour) > len(parts):
                raise InputError(f"{where} is not among the {len(parts)} vertices; is a '|' missing?")
            edges.append((vertex, neighbour))
    if not edges:
        raise InputError(f"the Nickel index {quoted(text)} has no edge")
    ends = {vertex for edge in edges for vertex in edge}
    for vertex in legs:
        if vertex not in ends:
            raise InputError(f"Nickel index, vertex {vertex}: it has a leg but no edge")
    return edges, legs
