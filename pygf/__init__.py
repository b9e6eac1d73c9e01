"""Exact massless Feynman integrals with numerators, by graphical functions.

The names in `__all__` are the public interface. Each is imported on first use, which keeps start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from pygf.api.census import primitive_periods
    from pygf.api.compute import compute, explain
    from pygf.api.graphs import draw, edge, from_networkx, from_nickel, load_graph, make_graph
    from pygf.api.many import compute_many
    from pygf.errors import (
        DivergenceError,
        FormError,
        InputError,
        NotConstructibleError,
        PrecisionError,
        PygfError,
        StorageError,
    )
    from pygf.graphs.model import Graph
    from pygf.results.result import Result

__all__ = [
    "DivergenceError",
    "FormError",
    "Graph",
    "InputError",
    "NotConstructibleError",
    "PrecisionError",
    "PygfError",
    "Result",
    "StorageError",
    "__version__",
    "compute",
    "compute_many",
    "draw",
    "edge",
    "explain",
    "from_networkx",
    "from_nickel",
    "load_graph",
    "make_graph",
    "primitive_periods",
]

_HOMES = {
    "pygf.api.census": ("primitive_periods",),
    "pygf.api.compute": ("compute", "explain"),
    "pygf.api.graphs": ("draw", "edge", "from_networkx", "from_nickel", "load_graph", "make_graph"),
    "pygf.api.many": ("compute_many",),
    "pygf.errors": tuple(name for name in __all__ if name.endswith("Error")),
    "pygf.graphs.model": ("Graph",),
    "pygf.results.result": ("Result",),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            globals()[name] = value = getattr(import_module(module), name)
            return value
    raise AttributeError(f"module 'pygf' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
