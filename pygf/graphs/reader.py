"""Graphs from files, tables, edge lists, Nickel indices and networkx. Every graph is validated."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Mapping
from typing import Any

from pygf.errors import InputError
from pygf.graphs import limits, syntax
from pygf.graphs.edge_list import parse_edge_list
from pygf.graphs.formulas import parse_dimension, parse_weight
from pygf.graphs.limits import quoted
from pygf.graphs.model import Dimension, Edge, Graph, default_weight
from pygf.graphs.nickel import parse_nickel
from pygf.graphs.text import INVISIBLE, decode, place, read_name, read_names, suggestion
from pygf.graphs.validation import SCHEMES, SPACES, check_count, edge_place, validate

_GRAPH_KEYS = ("dim", "external", "edges", "space", "scheme")
_EDGE_KEYS = ("from", "to", "weight", "power", "numerator", "derivative", "fermion")
_SYNONYMS = {"dimension": "dim", "d": "dim", "source": "from", "target": "to"}
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def read_graph(path: str | os.PathLike[str], **settings: object) -> Graph:
    """Read a TOML, JSON, edge-list or Nickel file; "-" is standard input.

    `settings` (dim, external, space, scheme) that are not None replace those of the file.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a graph file, not {quoted(path)}")
    name = os.fspath(path)
    with place("standard input" if name == "-" else name):
        try:
            if name == "-":
                data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
            else:
                with open(os.path.expanduser(name), "rb") as file:
                    data = file.read(limits.FILE_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read the file: {getattr(error, 'strerror', error)}") from None
        if len(data) > limits.FILE_BYTES:
            raise InputError(f"the file is larger than the limit of {limits.FILE_BYTES} bytes")
        text = decode(data)
        kind = syntax.detect(text, os.path.splitext(name)[1].lower())
        if kind == "edges":
            return graph_from_edges(text, **settings)
        if kind == "nickel":
            return graph_from_nickel(re.sub("#.*", "", text), **settings)
        return graph_from_dict(syntax.parse(text, kind), **settings)


def graph_from_dict(data: object, **settings: object) -> Graph:
    """The graph of a table with the keys of a graph file. `settings` that are not None replace its own."""
    table = _table(data, _GRAPH_KEYS) | _table(settings, _GRAPH_KEYS)
    for key, example in (("edges", '[{ from = "0", to = "x" }]'), ("dim", '"4 - 2*eps"')):
        if key not in table:
            raise InputError(f"{key!r} is missing; give it as in {key} = {example}")
    if "external" not in table:
        raise InputError('\'external\' is missing; give ["0", "1", "z"], ["0", "1"], or [] for a period')
    with place("dim"):
        dim = parse_dimension(table["dim"])
    with place("external"):
        external = read_names(table["external"])
    with place("space"):
        space = _word(table.get("space", "position"), SPACES)
    with place("scheme"):
        scheme = _word(table["scheme"], SCHEMES) if "scheme" in table else None
    if space == "momentum":
        scheme = scheme or "msbar"
    edges = tuple(_edge(item, n, dim, space) for n, item in enumerate(_edge_tables(table["edges"], space), 1))
    return validate(Graph(dim, external, edges, space, scheme))


def graph_from_edges(edges: object, **settings: object) -> Graph:
    """The graph of an edge list, for which `dim` and `external` have defaults."""
    table = _table(settings, _GRAPH_KEYS)
    with place("space"):
        space = _word(table.get("space", "position"), SPACES)
    tables = _edge_tables(edges, space)
    if "external" not in table:
        table["external"] = _usual_external({end for n, t in enumerate(tables, 1) for end in _ends(t, n)})
    with place("external"):
        table.setdefault("dim", "4 - 2*eps" if read_names(table["external"]) else "4")
    return graph_from_dict({**table, "edges": tables})


def graph_from_nickel(index: str, **settings: object) -> Graph:
    """The graph of a Nickel index. By default the vertices with legs are the external ones."""
    edges, legs = parse_nickel(index)
    if settings.get("external") is None:
        if len(legs) not in (0, 2, 3):
            raise InputError(
                f"the Nickel index has legs at {len(legs)} vertices; "
                "name 2 or 3 as external, or none for the period (--external '')"
            )
        settings["external"] = legs
    return graph_from_edges(edges, **settings)


def graph_from_networkx(graph: Any, **settings: object) -> Graph:
    """The graph of a networkx graph. Attributes named like the keys of a graph file are used."""
    if not all(hasattr(graph, name) for name in ("is_directed", "edges", "graph")):
        raise InputError(f"expected a networkx graph, not {quoted(graph)}")
    check_count(len(graph), "vertices", limits.VERTICES)
    check_count(graph.number_of_edges(), "edges", limits.EDGES)
    names = {node: read_name(str(node)) for node in graph}
    if len(set(names.values())) < len(names):
        raise InputError("two nodes have the same name as text, such as 1 and '1'")
    tables = []
    for number, (source, target, data) in enumerate(graph.edges(data=True), 1):
        with place(edge_place(number, names[source], names[target])):
            table = _table(_own_attributes(data, _EDGE_KEYS[2:]), _EDGE_KEYS)
            if not graph.is_directed() and any(map(table.get, ("numerator", "derivative", "fermion"))):
                raise InputError("its sign depends on its direction; use a DiGraph or MultiDiGraph")
        tables.append({"from": names[source], "to": names[target], **table})
    given = _table(_own_attributes(graph.graph, ("dim", "external", "space", "scheme")), _GRAPH_KEYS)
    given |= _table(settings, _GRAPH_KEYS)
    if isinstance(given.get("external"), list | tuple):
        given["external"] = [str(node) for node in given["external"]]
    return graph_from_edges(tables, **given)


def _own_attributes(data: Mapping[object, object], keys: tuple[str, ...]) -> dict[object, object]:
    """Leave out attributes such as colours, but keep misspelt keys of ours so that they are reported."""
    from difflib import get_close_matches

    def ours(word: str) -> bool:
        return sorted(word) in map(sorted, keys) or bool(get_close_matches(word, keys, 1, 0.84))

    return {key: value for key, value in data.items() if ours(str(key).lower())}


def _usual_external(vertices: set[str]) -> list[str]:
    if "Z" in vertices and "z" not in vertices:
        raise InputError(
            "external: is 'Z' external? Write z, or name the external vertices (--external 0,1,Z)"
        )
    # Where all vertices are numbered, 0 and 1 are nothing special.
    if {name for name in vertices if name.isdigit()} == {"0", "1"}:
        return ["0", "1", "z"] if "z" in vertices else ["0", "1"]
    if {"0", "1", "z"} <= vertices:
        return ["0", "1", "z"]
    raise InputError("external: name the external vertices (--external 0,1), or none for a period ('')")


def _table(data: object, keys: tuple[str, ...]) -> dict[str, Any]:
    """The entries that have a value, under the proper spelling of their keys."""
    if not isinstance(data, Mapping):
        raise InputError(f"expected a table with the keys {', '.join(keys)}, not {quoted(data)}")
    table: dict[str, Any] = {}
    for written, value in data.items():
        word = str(written).translate(INVISIBLE).strip().lower()
        key = next((k for k in (word, _SYNONYMS.get(word), word[:-1] * word.endswith("s")) if k in keys), "")
        if not key:
            if keys == _EDGE_KEYS and word in _GRAPH_KEYS:
                raise InputError(f"{word!r} belongs to the graph; in TOML put it above the first [[edges]]")
            raise InputError(f"unknown key {quoted(written)}; {suggestion(word, keys)}")
        if key in table:
            raise InputError(f"the key {key!r} is given twice")
        table[key] = value
    return {key: value for key, value in table.items() if value is not None}


def _word(value: object, known: tuple[str, ...]) -> str:
    word = re.sub(r"[\s_-]", "", value.lower()) if isinstance(value, str) else quoted(value)
    if word not in known:
        raise InputError(f"unknown value {quoted(value)}; {suggestion(word, known)}")
    return word


def _edge_tables(edges: object, space: str) -> list[dict[str, Any]]:
    """One table for each edge, however the edges are written."""
    if isinstance(edges, str):
        edges = [edges]
    if isinstance(edges, Mapping | bytes) or not isinstance(edges, Iterable):
        raise InputError(f"edges: expected a list of edges, not {quoted(edges)}")
    strength = "power" if space == "momentum" else "weight"
    tables: list[dict[str, Any]] = []
    for item in edges:
        items: list[Any] = [item]
        if isinstance(item, str):
            items = parse_edge_list(item, strength)
        elif isinstance(item, list | tuple) and len(item) in (2, 3):
            items = [dict(zip(("from", "to", strength), item, strict=False))]
            if isinstance(items[0].get(strength), Mapping):
                items = [{**item[2], "from": item[0], "to": item[1]}]
        for table in items:
            if len(tables) == limits.EDGES:
                raise InputError(f"the graph has more edges than the limit of {limits.EDGES}")
            with place(f"edge {len(tables) + 1}"):
                tables.append(_table(table, _EDGE_KEYS))
    return tables


def _ends(table: dict[str, Any], number: int) -> tuple[str, str]:
    with place(f"edge {number}"):
        for key in ("from", "to"):
            if key not in table:
                raise InputError(f"{key!r} is missing")
        return read_name(table["from"]), read_name(table["to"])


def _edge(table: dict[str, Any], number: int, dim: Dimension, space: str) -> Edge:
    source, target = _ends(table, number)
    key, other = ("power", "weight") if space == "momentum" else ("weight", "power")
    with place(edge_place(number, source, target)):
        if other in table:
            raise InputError(f"in {space} space an edge has {key!r}, not {other!r}")
        with place("numerator"):
            numerator = read_names(table.get("numerator", ()))
        with place("derivative"):
            derivative = read_names(table.get("derivative", ()))
        flag = table.get("fermion", False)
        fermion = _TRUTH.get((flag if isinstance(flag, str) else quoted(flag)).strip().lower())
        if fermion is None:
            raise InputError(f"fermion: expected true or false, not {quoted(flag)}")
        with place(key):
            spin = len(numerator) + len(derivative) + fermion
            weight = parse_weight(table[key], dim) if key in table else default_weight(dim, spin, space)
    return Edge(source, target, weight, numerator, derivative, fermion)
