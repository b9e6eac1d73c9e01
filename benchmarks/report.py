"""Measurements as Markdown and as JSON."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from measure import Run

from pygf.storage import write_atomically


def table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "".join(
        "| " + " | ".join(str(cell).replace("|", "\\|") for cell in line) + " |\n" for line in lines
    )


def figure(number: float) -> str:
    """Three digits, without an exponent."""
    return f"{number:.0f}" if number >= 100 else f"{number:.1f}" if number >= 10 else f"{number:.2f}"


def describe(machine: dict[str, Any]) -> str:
    return "; ".join(f"{name}: {value}" for name, value in machine.items()) + "\n"


def record(run: Run) -> dict[str, Any]:
    return {
        "cpu_seconds": round(run.cpu, 3),
        "wall_seconds": round(run.wall, 3),
        "megabytes": round(run.megabytes),
        "problem": run.problem,
    }


def save(file: Path | None, machine: dict[str, Any], jobs: list[dict[str, Any]]) -> None:
    if file:
        write_atomically(
            file, json.dumps({"version": 1, "machine": machine, "jobs": jobs}, indent=1).encode()
        )
