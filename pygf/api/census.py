"""All primitive periods of a theory."""

from __future__ import annotations

from collections.abc import Iterable

from pygf.api.compute import PathLike
from pygf.api.many import make_batch
from pygf.census.periods import compute_periods, confirm_periods, list_entries
from pygf.census.table import Census
from pygf.census.theories import THEORIES
from pygf.errors import InputError
from pygf.graphs import limits
from pygf.graphs.text import suggestion


def primitive_periods(
    theory: str,
    loops: int | Iterable[int],
    *,
    compute: bool = True,
    confirm: bool = False,
    results: PathLike | None = None,
    retry: bool = False,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    scheduler: str | None = None,
    jobs: int | None = None,
    form: PathLike | None = None,
    scratch: PathLike | None = None,
    checkpoint: PathLike | None = None,
    progress: bool = False,
) -> Census:
    """The census of "phi4", "phi3" or "yukawa": its completed primitive graphs, each with its period.

    loops: one loop order or several, of the graph that is left when a (Yukawa) vertex is deleted.
    compute: False only lists the graphs.
    confirm: compute each period a second time, by another construction.

    The other arguments are those of `compute_many`.

    >>> [entry.edges for entry in primitive_periods("yukawa", 2, compute=False)]
    ['(012345) 03 14 25', '(0123) 04 14 24 34']
    """
    if not isinstance(theory, str) or theory.lower() not in THEORIES:
        raise InputError(f"unknown theory {limits.quoted(theory)}; {suggestion(str(theory), THEORIES)}")
    if confirm and not compute:
        raise InputError("periods that are only listed cannot be confirmed")
    chosen = THEORIES[theory.lower()]
    orders = {
        limits.check_integer(order, f"loops in {chosen.name}", 1, chosen.most_loops)
        for order in (loops if isinstance(loops, Iterable) and not isinstance(loops, str) else [loops])
    }
    batch = make_batch(
        results=results,
        retry=retry,
        time_limit=time_limit,
        memory_limit=memory_limit,
        scheduler=scheduler,
        jobs=jobs,
        form=form,
        scratch=scratch,
        checkpoint=checkpoint,
        progress=progress,
    )
    entries = [entry for order in sorted(orders) for entry in list_entries(chosen, order)]
    if compute:
        entries = compute_periods(entries, batch)
    if confirm:
        entries = confirm_periods(entries, batch)
    return Census(chosen.name, tuple(entries))
