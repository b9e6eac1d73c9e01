"""pygf graph."""

from argparse import Namespace

from pygf.cli.inputs import one_graph
from pygf.cli.output import check_destination, write


def run(options: Namespace) -> int:
    check_destination(options.output, "--output", options.files)
    graph = one_graph(options)
    as_json = options.json or (options.output or "").lower().endswith(".json")
    write(graph.to_json() if as_json else graph.to_toml(), options.output)
    return 0
