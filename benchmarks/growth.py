"""How time and memory grow with spin, order and loops, beside the size of the exact result.

Each series goes on until its last size, or until a job fails or passes the time limit. Times are CPU seconds
of the whole process tree on one core, with start-up. The results are not checked: compare.py does that.
"""

import argparse
import itertools
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from jobs import Bench, add_common_options, references
from report import describe, figure, record, save, table

from pygf.errors import PygfError

Graph = dict[str, Any]


def star(spin: int, dimension: int) -> Graph:
    """The three-star of the paper's benchmark, with the derivatives shared between the edges at 0 and 1."""
    indices = [f"i{n}" for n in range(spin)]
    edges = [
        {"from": "x", "to": end, "weight": f"({len(part)} + 2)/(2*lambda)", "derivative": part}
        for end, part in (("0", indices[::2]), ("1", indices[1::2]))
    ]
    return {
        "dim": f"{dimension} - eps",
        "external": ["0", "1", "z"],
        "edges": [*edges, {"from": "x", "to": "z"}],
    }


def scalar(edges: list[tuple[object, object]], dim: str, external: list[str]) -> Graph:
    return {"dim": dim, "external": external, "edges": [{"from": str(a), "to": str(b)} for a, b in edges]}


def ladder(loops: int) -> Graph:
    inner = [f"x{n}" for n in range(loops)]
    return scalar([*itertools.pairwise(["1", *inner, "z"]), *(("0", x) for x in inner)], "4", ["0", "1", "z"])


def zigzag(loops: int) -> Graph:
    edges = [(n, n + step) for step in (1, 2) for n in range(loops + 1 - step)]
    return scalar([*edges, (0, loops)], "4", [])


def wheel(loops: int) -> Graph:
    return scalar([(n, end) for n in range(loops) for end in ((n + 1) % loops, "hub")], "4", [])


def two_point(name: str) -> Graph:
    return references.load("two-point")[name].graph


@dataclass(frozen=True)
class Series:
    title: str
    variable: str
    sizes: range
    job: Callable[[int], tuple[Graph, int]]  # the graph and the order


SERIES = {
    "spin": Series("three-star, D = 12 - ε, to ε²", "spin", range(0, 15, 2), lambda n: (star(n, 12), 2)),
    "order": Series("three-star, D = 8 - ε, spin 4", "order", range(0, 11, 2), lambda n: (star(4, 8), n)),
    "kite": Series("two-loop kite", "order", range(0, 13, 2), lambda n: (two_point("kite"), n)),
    "non-planar": Series(
        "non-planar, three loops", "order", range(0, 11, 2), lambda n: (two_point("non-planar"), n)
    ),
    "ladder": Series("three-point ladder, D = 4", "loops", range(5, 41, 5), lambda n: (ladder(n), 0)),
    "zigzag": Series("zigzag period", "loops", range(4, 17, 2), lambda n: (zigzag(n), 0)),
    "wheel": Series("wheel period", "loops", range(5, 31, 5), lambda n: (wheel(n), 0)),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", nargs="+", choices=SERIES, default=list(SERIES), help="all by default")
    parser.add_argument("--steps", type=int, help="run only so many sizes of each series")
    add_common_options(parser, limit=120)
    options = parser.parse_args()

    with Bench(options.form, options.limit) as bench:
        machine, records = bench.machine(), []
        print(describe(machine))
        for name in options.series:
            series, lines, before = SERIES[name], [], None
            for size in series.sizes[: options.steps]:
                run = bench.compute(*series.job(size))
                length = len(run.output)
                records.append({"series": name, series.variable: size, "result_bytes": length, **record(run)})
                save(options.json, machine, records)
                print(name, size, run.problem or f"{figure(run.cpu)} s", file=sys.stderr)
                if run.problem:
                    lines.append([size, run.problem, "", f"{run.megabytes:.0f}", "", ""])
                    break
                slower, longer = (
                    (figure(run.cpu / before[0]), figure(length / before[1])) if before else ("", "")
                )
                lines.append(
                    [size, figure(run.cpu), slower, f"{run.megabytes:.0f}", figure(length / 1000), longer]
                )
                before = run.cpu, length
            head = [series.variable, "seconds", "factor", "MB", "result, kB", "factor"]
            print(f"{series.title}\n\n{table(head, lines)}", flush=True)


if __name__ == "__main__":
    try:
        main()
    except PygfError as error:
        sys.exit(str(error))
