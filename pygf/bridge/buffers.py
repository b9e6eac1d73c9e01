"""The sizes of FORM's buffers: what to start with, and what to raise when FORM asks for more."""

import re
import resource
from collections.abc import Mapping

Buffers = Mapping[str, int]  # setup parameter -> value, in FORM's own units

# FORM reserves these as address space and touches only what it uses, so they cost no time or memory.
_ROOMY = {
    "MaxTermSize": 100_000,
    "WorkSpace": 40_000_000,
    "SmallSize": 100_000_000,
    "SmallExtension": 200_000_000,
    "TermsInSmall": 2_000_000,
    "LargeSize": 400_000_000,
    "ScratchSize": 100_000_000,
    "SubSmallSize": 16_000_000,
    "SubSmallExtension": 32_000_000,
    "SubTermsInSmall": 200_000,
    "SubLargeSize": 64_000_000,
    # FORM enlarges the sort buffers to hold a few terms of MaxTermSize for each patch.
    "LargePatches": 128,
    "FilePatches": 64,
    "SubLargePatches": 32,
    "SubFilePatches": 16,
    "MaxWildcards": 200,
    "FunctionLevels": 30,
    "Parentheses": 100,
    "BracketIndexSize": 3_200_000,
}

# For a cap on address space. Large expressions go to disk sooner.
_LEAN = _ROOMY | {
    "MaxTermSize": 40_000,
    "WorkSpace": 8_000_000,
    "SmallSize": 16_000_000,
    "SmallExtension": 32_000_000,
    "TermsInSmall": 300_000,
    "LargeSize": 64_000_000,
    "ScratchSize": 16_000_000,
    "SubSmallSize": 4_000_000,
    "SubSmallExtension": 8_000_000,
    "SubTermsInSmall": 50_000,
    "SubLargeSize": 16_000_000,
}
ROOMY_ADDRESS_SPACE = 8 << 30
WORKER_ADDRESS_SPACE = 1 << 30

GROWTH = 4
BOUNDS = {
    "MaxTermSize": 6_400_000,
    "WorkSpace": 2_560_000_000,
    "SmallExtension": 3_200_000_000,
    "SubSmallExtension": 2_048_000_000,
    "SubLargeSize": 4_096_000_000,
    "LargeSize": 12_800_000_000,
    "MaxWildcards": 12_800,
    "FunctionLevels": 480,
    "Parentheses": 6_400,
    "BracketIndexSize": 204_800_000,
}

# The first pattern that FORM's complaint matches names the buffer.
_COMPLAINTS = (
    ("WorkSpace", r"Workspace overflow|A WorkSpace of"),
    ("SubSmallExtension", r"increase SubSmallExtension"),
    ("SmallExtension", r"increase SmallExtension"),
    ("SubLargeSize", r"sorting parameters \(sub-\)"),
    ("MaxWildcards", r"More than \d+ wildcards"),
    ("FunctionLevels", r"FunctionLevels limit"),
    ("Parentheses", r"levels of parentheses"),
    ("BracketIndexSize", r"MaxBracketBufferSize"),
    (
        "MaxTermSize",
        r"MaxTerm|Term too (complex|large)|Overflow in (addition|Multiplication|Product)"
        r"|Coefficient overflow|Buffer too small in Paste",
    ),
)


def address_space_cap() -> int | None:
    """Return the cap on this process's address space in bytes (ulimit -v or -d), which FORM inherits."""
    caps = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    return min((cap for cap in caps if cap != resource.RLIM_INFINITY), default=None)


def first_buffers() -> Buffers:
    """Return the buffers to start with."""
    cap = address_space_cap()
    return _ROOMY if cap is None or cap >= ROOMY_ADDRESS_SPACE else _LEAN


def leaner(buffers: Buffers) -> Buffers:
    """Return `buffers` with all that was never raised at its lean size."""
    return {name: _LEAN[name] if size == _ROOMY[name] else size for name, size in buffers.items()}


def too_small(log: str) -> str | None:
    """Return the buffer that FORM complains of in `log`, if any.

    >>> too_small("=== Workspace overflow. 320000000 bytes is not enough.")
    'WorkSpace'
    """
    return next((name for name, pattern in _COMPLAINTS if re.search(pattern, log, re.IGNORECASE)), None)


def enlarged(buffers: Buffers, name: str) -> Buffers | None:
    """Return `buffers` with one of them larger, or None if that has reached its bound."""
    if buffers[name] >= BOUNDS[name]:
        return None
    return {**buffers, name: min(GROWTH * buffers[name], BOUNDS[name])}


def setup_lines(buffers: Buffers, prefix: str = "") -> str:
    """Return `buffers` as a setup file, or with the prefix "#: " as the head of a FORM program."""
    return "".join(f"{prefix}{name} {size}\n" for name, size in buffers.items())
