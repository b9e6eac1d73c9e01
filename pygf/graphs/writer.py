"""Graphs back to tables, TOML and JSON. The reader turns each into an equal graph."""

from __future__ import annotations

import json
from typing import Any

from pygf.graphs.model import Edge, Graph, default_weight


def weight_text(graph: Graph, edge: Edge) -> str | None:
    """The shortest of the usual ways to write the weight, or None if it is the default."""
    spin = len(edge.numerator) + len(edge.derivative) + edge.fermion
    if edge.weight == default_weight(graph.dim, spin, graph.space):
        return None
    plain = edge.weight.text()
    if graph.space == "momentum":
        return plain
    power = edge.weight * graph.dim.lam
    if power.is_constant():
        top, bottom = power.at_zero().p, power.at_zero().q
        scaled = f"{top}/lambda" if bottom == 1 else f"{top}/({bottom}*lambda)"
    else:
        scaled = f"({power.text()})/lambda"
    return min(plain, scaled, key=len)


def graph_to_dict(graph: Graph) -> dict[str, Any]:
    table: dict[str, Any] = {"dim": str(graph.dim), "external": list(graph.external)}
    if graph.space == "momentum":
        table |= {"space": graph.space, "scheme": graph.scheme}
    table["edges"] = []
    for edge in graph.edges:
        entries = {
            "from": edge.source,
            "to": edge.target,
            "power" if graph.space == "momentum" else "weight": weight_text(graph, edge),
            "numerator": list(edge.numerator),
            "derivative": list(edge.derivative),
            "fermion": edge.fermion,
        }
        table["edges"].append({key: value for key, value in entries.items() if value})
    return table


def _literal(value: object) -> str:
    """Text, true and lists of text are written alike in JSON and TOML."""
    text = json.dumps(value, ensure_ascii=False)
    # The reader turns unusual spaces in a file into plain ones, so those in a name are escaped.
    return "".join(f"\\u{ord(c):04x}" if c.isspace() and c != " " else c for c in text)


def graph_to_toml(graph: Graph) -> str:
    table = graph_to_dict(graph)
    edges = [", ".join(f"{key} = {_literal(value)}" for key, value in e.items()) for e in table.pop("edges")]
    lines = [f"{key} = {_literal(value)}" for key, value in table.items()]
    return "\n".join([*lines, "edges = [", *(f"  {{ {edge} }}," for edge in edges), "]", ""])


def graph_to_json(graph: Graph) -> str:
    table = graph_to_dict(graph)
    edges = ",\n".join(f"    {_literal(edge)}" for edge in table.pop("edges"))
    lines = [f'  "{key}": {_literal(value)},' for key, value in table.items()]
    return "\n".join(["{", *lines, '  "edges": [', edges, "  ]", "}", ""])
