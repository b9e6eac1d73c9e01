"""Which vertices the edges of a graph join."""

from collections.abc import Collection


def reachable(start: str, edges: Collection[Collection[str]]) -> set[str]:
    """The vertices to which a path leads from `start`, itself included. An edge is given by its ends."""
    reached = {start}
    while more := {vertex for ends in edges if not reached.isdisjoint(ends) for vertex in ends} - reached:
        reached |= more
    return reached
