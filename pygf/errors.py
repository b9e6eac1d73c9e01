"""Every exception that pygf raises on purpose, with the exit status of the command line."""


class PygfError(Exception):
    """Base of all errors of pygf."""

    exit_status = 1


class InputError(PygfError, ValueError):
    """A graph, file, option or argument is wrong. The message names the place."""

    exit_status = 2


class DivergenceError(InputError):
    """The integral does not exist: it has a divergence that eps does not regulate."""


class NotConstructibleError(PygfError):
    """The graph is well formed, but the methods of pygf cannot compute it."""

    exit_status = 3


class PrecisionError(PygfError, LookupError):
    """An order in eps was asked of a series that does not reach it."""


class FormError(PygfError):
    """FORM is missing, died, or refused a program."""


class StorageError(PygfError):
    """A file could not be written."""
