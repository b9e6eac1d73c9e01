"""pygf census."""

import json
import os
from argparse import Namespace

from pygf.api.census import primitive_periods
from pygf.cli.many import batch_arguments
from pygf.cli.output import check_destination, write


def run(options: Namespace) -> int:
    check_destination(options.output, "--output")
    census = primitive_periods(
        options.theory,
        options.loops,
        compute=not options.list,
        confirm=options.confirm,
        **batch_arguments(options),
    )
    kind = options.format or os.path.splitext(options.output or "")[1][1:].lower()
    if kind == "json":
        write(json.dumps(census.to_json(options.digits), indent=2), options.output)
    else:
        write(census.to_csv(options.digits) if kind == "csv" else census.text(options.digits), options.output)
    # A graph that is out of reach is a row of the table like any other.
    return int(any(entry.status in ("failed", "invalid") for entry in census))
