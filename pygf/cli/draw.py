"""pygf draw."""

from argparse import Namespace

from pygf.api.compute import explain
from pygf.cli.inputs import one_graph
from pygf.cli.output import check_destination, write
from pygf.errors import InputError
from pygf.graphs.text import place
from pygf.pictures.picture import draw, format_of


def run(options: Namespace) -> int:
    check_destination(options.output, "--output", options.files)
    if options.choice and not options.steps:
        raise InputError("--choice needs --steps")
    with place("--output"):
        kind = "svg" if options.output in (None, "-") else format_of(options.output)
    graph = one_graph(options)
    picture = draw(explain(graph, choice=options.choice) if options.steps else graph)
    write(picture.render(kind), options.output)
    return 0
