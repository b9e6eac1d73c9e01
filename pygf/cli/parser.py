"""The commands and their options. Each command is run by the module of its name."""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from pygf import __version__
from pygf.errors import InputError
from pygf.graphs import limits

EXPORTS = ("sympy", "latex", "form", "ginac", "mathematica", "maple")
_SIGNED_OPTIONS = ("--at", "--real", "--imag")  # their values may start with a minus sign
_SECONDS = {"": 1, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_BYTES = {prefix + end: 1024**n for n, prefix in enumerate("kmgt", 1) for end in ("", "b", "ib")}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.removeprefix('argument ')} (see {self.prog} --help)")


def _integer(lowest: int, highest: int) -> Callable[[str], int]:
    def integer(text: str) -> int:
        value = int(text.replace("−", "-"))
        if not lowest <= value <= highest:
            raise argparse.ArgumentTypeError(f"must lie between {lowest} and {highest}")
        return value

    return integer


def _quantity(units: dict[str, int], examples: str) -> Callable[[str], float]:
    def quantity(text: str) -> float:
        match = re.fullmatch(r"([0-9]{1,12}(?:\.[0-9]*)?|\.[0-9]+) ?([a-z]*)", text.strip().lower())
        if not match or match[2] not in units or not float(match[1]):
            raise argparse.ArgumentTypeError(f"expected a value like {examples}, not {limits.quoted(text)}")
        return float(match[1]) * units[match[2]]

    return quantity


def _loop_orders(text: str) -> range:
    match = re.fullmatch(r"([0-9]{1,3})(?:(?:-|–|\.\.)([0-9]{1,3}))?", text.replace(" ", ""))
    if not match or int(match[2] or match[1]) < int(match[1]):
        raise argparse.ArgumentTypeError(f"expected a number or a range like 1-5, not {limits.quoted(text)}")
    return range(int(match[1]), int(match[2] or match[1]) + 1)


def _interval(text: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.replace("−", "-").split(":"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a range like -1:2.5, not {limits.quoted(text)}") from None
    return low, high


def _path(text: str) -> str:
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return text


def _graph_options(parser: argparse.ArgumentParser, many: bool = False) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="a graph file; - is standard input")
    parser.set_defaults(many=many)
    add = parser.add_argument_group("the graph").add_argument
    add("--edges", metavar="LIST", help="an edge list in place of a file, such as '0x 1x xz'")
    add("--nickel", metavar="INDEX", help="a Nickel index in place of a file, such as 'e12|23|3|e|'")
    add("--dim", metavar="D", help="the dimension (for an edge list 4-2eps by default, 4 for a period)")
    add("--external", metavar="LIST", help="the external vertices, such as 0,1,z; '' for a period")
    add("--space", metavar="SPACE", help="position (default) or momentum")
    add("--scheme", metavar="SCHEME", help="in momentum space: msbar (default), g or plain")


def _choice_option(parser: argparse.ArgumentParser) -> None:
    text = "take the N-th best other choice of 0, 1, z or of the decompletion"
    parser.add_argument("--choice", type=_integer(0, limits.CHOICE), default=0, metavar="N", help=text)


def _output_options(parser: argparse.ArgumentParser, formats: Sequence[str], numbers: bool = True) -> None:
    group = parser.add_argument_group("output")
    either = group.add_mutually_exclusive_group()
    either.add_argument("--format", type=str.lower, choices=formats, help="default: text")
    either.add_argument("--json", dest="format", action="store_const", const="json", help="--format json")
    add = group.add_argument
    add("--output", "-o", type=_path, metavar="FILE", help="write to this file, whole or not at all")
    add("--digits", type=_integer(1, limits.DIGITS), default=15, metavar="N", help="default: 15")
    if numbers:
        add("--at", metavar="Z", help="evaluate at this point, such as 0.3+0.4i")
        add("--numeric", action="store_true", help="leave the exact series out")


def _run_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("running").add_argument
    add("--jobs", "-j", type=_integer(1, limits.JOBS), metavar="N", help="cores to use (default: all)")
    add("--form", type=_path, metavar="PATH", help="the FORM executable (default: $FORM, or pygf's own)")
    add("--scratch", type=_path, metavar="DIR", help="the folder for FORM's temporary files")
    add("--checkpoint", type=_path, metavar="DIR", help="keep finished steps here, and resume from them")
    add("--quiet", "-q", action="store_true", help="report no progress")
    add = parser.add_argument_group("many graphs").add_argument
    add("--results", type=_path, metavar="DIR", help="keep finished graphs here (default: pygf-results)")
    add("--retry", action="store_true", help="try again the graphs that were refused or met a limit")
    add("--time-limit", type=_quantity(_SECONDS, "90, 10m or 2h"), metavar="TIME", help="for each graph")
    add("--memory-limit", type=_quantity(_BYTES, "500M or 4G"), metavar="SIZE", help="for each graph")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster of this scheduler")


def build() -> argparse.ArgumentParser:
    parser = _Parser(prog="pygf", description="Exact massless Feynman integrals, by graphical functions.")
    parser.add_argument("--version", action="version", version=f"pygf {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, text: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=text, description=text[0].upper() + text[1:] + ".")

    order = _integer(-limits.ORDER, limits.ORDER)
    sub = command("compute", "compute one graph or many")
    _graph_options(sub, many=True)
    sub.add_argument("--order", type=order, default=0, metavar="K", help="the last power of eps (default: 0)")
    _choice_option(sub)
    sub.add_argument("--save", type=_path, metavar="FILE", help="save the result for pygf show and plot")
    sub.add_argument("--emit-form", type=_path, metavar="DIR", help="write the FORM programs here")
    _output_options(sub, ("text", "json", *EXPORTS))
    _run_options(sub)

    sub = command("explain", "print the construction of a graph without computing it")
    _graph_options(sub)
    _choice_option(sub)

    sub = command("show", "print a saved result, in any format or at a point")
    sub.add_argument("file", metavar="RESULT", help="a file from compute --save")
    _output_options(sub, ("text", "json", *EXPORTS))

    sub = command("graph", "check a graph and print it as a graph file")
    _graph_options(sub)
    sub.add_argument("--json", action="store_true", help="print JSON in place of TOML")
    sub.add_argument("--output", "-o", type=_path, metavar="FILE", help="write to this file")

    sub = command("draw", "draw a graph, or its construction")
    _graph_options(sub)
    sub.add_argument("--steps", action="store_true", help="draw the construction step by step")
    _choice_option(sub)
    sub.add_argument(
        "--output", "-o", type=_path, metavar="FILE", help=".svg, .png or .pdf (default: print SVG)"
    )

    sub = command("plot", "plot a component of a saved result over the z plane")
    sub.add_argument("file", metavar="RESULT", help="a file from compute --save")
    sub.add_argument("--output", "-o", type=_path, metavar="FILE", required=True, help=".png, .pdf or .svg")
    sub.add_argument("--component", metavar="NAME", help="such as 'g(a,b) z1(c)'; a scalar needs none")
    sub.add_argument("--order", type=order, metavar="K", help="the power of eps (default: the lowest)")
    sub.add_argument("--real", type=_interval, metavar="A:B", help="the range of Re z (default: -1.5:2.5)")
    sub.add_argument("--imag", type=_interval, metavar="A:B", help="the range of Im z (default: -2:2)")
    sub.add_argument("--resolution", type=int, metavar="N", help="points along each axis (default: 100)")

    sub = command("census", "compute all primitive periods of a theory at one loop order")
    sub.add_argument("theory", type=str.lower, choices=("phi4", "phi3", "yukawa"))
    sub.add_argument("--loops", type=_loop_orders, required=True, metavar="L", help="such as 4, or 1-5")
    either = sub.add_mutually_exclusive_group()
    either.add_argument("--list", action="store_true", help="list the graphs without computing them")
    either.add_argument("--confirm", action="store_true", help="check each period by a second construction")
    _output_options(sub, ("text", "json", "csv"), numbers=False)
    _run_options(sub)
    return parser


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    words: list[str] = []
    for word in arguments:
        if words and words[-1] in _SIGNED_OPTIONS and not word.startswith("--"):
            words[-1] += f"={word}"
        else:
            words.append(word)
    options, rest = build().parse_known_args(words)
    for word in rest:
        if hasattr(options, "files") and not word.startswith("-"):  # files may stand between options
            options.files.append(word)
        else:
            raise InputError(f"unknown argument {limits.quoted(word)} (see pygf {options.command} --help)")
    return options
