"""pygf plot."""

from argparse import Namespace

from pygf.cli.output import check_destination, write
from pygf.errors import InputError, PrecisionError
from pygf.graphs.text import place
from pygf.pictures.picture import Picture, format_of
from pygf.results.result import Result


def run(options: Namespace) -> int:
    check_destination(options.output, "--output", [options.file])
    with place("--output"):
        kind = format_of(options.output)
    result = Result.load(options.file)
    grid = {
        key: value for key in ("real", "imag", "resolution") if (value := getattr(options, key)) is not None
    }
    try:
        figure = result.plot(options.component, options.order, **grid)
    except PrecisionError as error:
        raise InputError(f"--order: {error}") from None
    write(Picture(figure).render(kind), options.output)
    return 0
