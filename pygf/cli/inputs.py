"""The graphs that a command line names."""

from __future__ import annotations

from argparse import Namespace

from pygf.errors import InputError
from pygf.graphs import reader
from pygf.graphs.model import Graph
from pygf.graphs.text import place


def graph_settings(options: Namespace) -> dict[str, object]:
    return {key: getattr(options, key) for key in ("dim", "external", "space", "scheme")}


def check_source(options: Namespace) -> None:
    if bool(options.files) + (options.edges is not None) + (options.nickel is not None) != 1:
        raise InputError("give the graph in one way: as a file, with --edges or with --nickel")
    if len(options.files) > 1 and not options.many:
        raise InputError(f"{options.command} takes one graph, not {len(options.files)}")


def one_graph(options: Namespace) -> Graph:
    check_source(options)
    if options.files:
        return reader.read_graph(options.files[0], **graph_settings(options))
    if options.edges is not None:
        with place("--edges"):
            return reader.graph_from_edges(options.edges, **graph_settings(options))
    with place("--nickel"):
        return reader.graph_from_nickel(options.nickel, **graph_settings(options))
