"""pygf show."""

from argparse import Namespace

from pygf.cli.output import Presentation, check_destination, write
from pygf.results.result import Result


def run(options: Namespace) -> int:
    presentation = Presentation.of(options)
    check_destination(options.output, "--output", [options.file])
    result = Result.load(options.file)
    presentation.check(result.points)
    write(presentation.text(result), options.output)
    return 0
