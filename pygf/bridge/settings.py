"""How a computation is run. No setting changes its result."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from pygf.bridge.progress import Progress
from pygf.errors import InputError


@dataclass(frozen=True)
class Settings:
    """Where FORM is, how many cores it gets, and where files go."""

    form: str | os.PathLike[str] | None = None  # the executable; else $FORM, else that of form-bin
    jobs: int | None = None  # None: all cores that this process may use
    scratch: str | os.PathLike[str] | None = None  # for FORM's files; else $FORMTMP, else the system's
    emit: str | os.PathLike[str] | None = None  # receives the FORM programs
    checkpoint: str | os.PathLike[str] | None = None  # keeps finished steps for a later run
    progress: Callable[[Progress], None] | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and (type(self.jobs) is not int or self.jobs < 1):
            raise InputError(f"jobs must be a positive integer, not {self.jobs!r}")
        for name in ("form", "scratch", "emit", "checkpoint"):
            value = getattr(self, name)
            if value is not None and (not isinstance(value, str | os.PathLike) or "\0" in str(value)):
                raise InputError(f"{name} must be a path, not {value!r}")
        if self.progress is not None and not callable(self.progress):
            raise InputError(f"progress must be a function, not {self.progress!r}")

    @property
    def cores(self) -> int:
        """The number of cores to use: `jobs`, but no more than this process may use."""
        usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return usable if self.jobs is None else min(self.jobs, usable)
