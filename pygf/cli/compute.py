"""pygf compute, for one graph."""

from __future__ import annotations

import os
from argparse import Namespace

from pygf.api.compute import compute
from pygf.cli.inputs import check_source, one_graph
from pygf.cli.output import Presentation, check_destination, write
from pygf.errors import InputError, StorageError


def run(options: Namespace) -> int:
    check_source(options)
    presentation = Presentation.of(options)
    check_destination(options.output, "--output", [*options.files, options.save])
    check_destination(options.save, "--save", options.files)
    if options.save == "-":
        raise InputError("--save needs a file")
    batch_options = (
        options.results,
        options.retry,
        options.time_limit,
        options.memory_limit,
        options.scheduler,
    )
    if len(options.files) > 1 or any(batch_options):
        from pygf.cli.many import compute_many

        return compute_many(options, presentation)
    graph = one_graph(options)
    presentation.check(len(graph.external))
    result = compute(
        graph,
        options.order,
        choice=options.choice,
        jobs=options.jobs,
        form=options.form,
        scratch=options.scratch,
        emit_form=options.emit_form,
        checkpoint=options.checkpoint,
        progress=not options.quiet,
    )
    try:
        if options.save:
            result.save(os.path.expanduser(options.save))
    except StorageError:  # the result is still printed
        write(presentation.text(result), options.output)
        raise
    write(presentation.text(result), options.output)
    return 0
