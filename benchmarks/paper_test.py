"""The test of arXiv:2407.17133, section 6.7, on a case of the reference collection "benchmark".

Differentiating the three-star, and appending to the differentiated two-star, must give exactly the same
vector. The second way inverts the Laplace operator with spin. It runs on one core; $FORM picks the FORM.
"""

import argparse
import sys
import time

from jobs import references

import pygf


def both_ways(dim: str, at_zero: list[str], at_one: list[str]) -> list[pygf.GraphicalFunction]:
    """The three-star of weights 1/lambda, 1/lambda, 1 with derivatives by z0 and z1, taken last and first."""
    two_star = pygf.GraphicalFunction(dim).with_edge("z", 0, "1/lambda").with_edge("z", 1, "1/lambda")
    return [
        two_star.append().derivative(0, at_zero).derivative(1, at_one),
        two_star.derivative(0, at_zero).derivative(1, at_one).append(),
    ]


def main(arguments: list[str] | None = None) -> int:
    cases = references.load("benchmark")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", choices=list(cases))
    case = cases[parser.parse_args(arguments).case]
    at_zero, at_one = (edge["derivative"] for edge in case.graph["edges"][:2])
    results = []
    for name, function in zip(("last", "first"), both_ways(case.graph["dim"], at_zero, at_one), strict=True):
        start = time.perf_counter()
        results.append(function.compute(case.order, jobs=1))
        print(f"derivatives {name}: {time.perf_counter() - start:.1f} s", flush=True)
    if results[0] != results[1]:
        print("the two ways differ", file=sys.stderr)
        return 1
    print(f"exactly equal: {len(results[0].expansion.components)} orbits of components")
    return 0


if __name__ == "__main__":
    sys.exit(main())
