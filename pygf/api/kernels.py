"""Kernels as users write them: rational functions of z, zb and eps times powers of log(u) and log(v)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from pygf.errors import InputError
from pygf.exact.rational import EPS, ZERO, RationalFunction
from pygf.functions.atoms import LOG_U, LOG_V, AtomTable
from pygf.functions.vectors import UNIT, Expression, Monomial, add
from pygf.graphs import formulas
from pygf.graphs.limits import quoted
from pygf.graphs.model import Dimension
from pygf.graphs.text import place, suggestion
from pygf.results.components import label, read_partition
from pygf.tensors import orbits
from pygf.tensors.partition import Partition

_RING = fmpq_mpoly_ctx.get(("z", "zb", "logu", "logv", "eps"))
_Z, _ZB, _LOG_U, _LOG_V, _EPS = _RING.gens()
_ONE, _U, _V = _RING.constant(1), _Z * _ZB, (_Z - 1) * (_ZB - 1)
MOST_DEGREE, MOST_TERMS, MOST_BITS = 64, 3000, 8000


@dataclass(frozen=True)
class _Quotient:
    """A quotient of polynomials in lowest terms, with what the parser of formulas asks of its values."""

    top: Any
    bottom: Any = field(default_factory=lambda: _ONE)

    @staticmethod
    def of(top: Any, bottom: Any) -> _Quotient:
        if bottom.is_zero():
            raise ZeroDivisionError
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top / common, bottom / common
        for part in (top, bottom):
            if (
                len(part) > MOST_TERMS
                or max(part.degrees()) > MOST_DEGREE
                or any(c.height_bits() > MOST_BITS for c in part.coeffs())
            ):
                raise InputError("its numbers or powers are past the limit")
        return _Quotient(top, bottom)

    def __add__(self, other: _Quotient) -> _Quotient:
        return self.of(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __neg__(self) -> _Quotient:
        return _Quotient(-self.top, self.bottom)

    def __sub__(self, other: _Quotient) -> _Quotient:
        return self + -other

    def __mul__(self, other: _Quotient) -> _Quotient:
        return self.of(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: _Quotient) -> _Quotient:
        return self.of(self.top * other.bottom, self.bottom * other.top)

    def is_constant(self) -> bool:
        return bool(self.top.is_constant() and self.bottom.is_constant())

    def at_zero(self) -> fmpq:
        return self.top(0, 0, 0, 0, 0) / self.bottom(0, 0, 0, 0, 0)


class _KernelParser(formulas._Parser):
    """The grammar of weights, with more names and with logarithms."""

    def __init__(self, text: str, dim: Dimension) -> None:
        super().__init__(text, {}, left_to_right=False)
        lam = dim.lam.numerator[0] + dim.lam.numerator[1] * _EPS
        self._names = {"z": _Z, "zb": _ZB, "u": _U, "v": _V}
        self._names |= dict.fromkeys(formulas._EPS_NAMES, _EPS) | dict.fromkeys(formulas._LAMBDA_NAMES, lam)

    @staticmethod
    def bounded(value: Any, power: int = 1) -> Any:
        if abs(power) > MOST_DEGREE:
            raise InputError("its numbers or powers are past the limit")
        result = _Quotient(_ONE)
        for _ in range(abs(power)):
            result = result * value if power > 0 else result / value
        return result

    def atom(self) -> Any:
        kind, text = self.tokens[-1]
        if kind not in ("number", "name"):
            return super().atom()
        self.tokens.pop()
        if kind == "number":
            return _Quotient(_ONE * formulas._read(text, {}).at_zero())
        if text in ("log", "ln") and self.tokens[-1][1] == "(":
            argument: Any = super().atom()
            (a, b, top), (c, d, bottom) = _without_poles(argument.top), _without_poles(argument.bottom)
            if top != bottom:
                raise InputError("a logarithm must be that of powers of u = z*zb and v = (z - 1)*(zb - 1)")
            return _Quotient((a - c) * _LOG_U + (b - d) * _LOG_V)
        if text not in self._names:
            known = ("z", "zb", "u", "v", "eps", "lambda", "log")
            raise InputError(f"unknown symbol {quoted(text)}; {suggestion(text, known)}")
        return _Quotient(self._names[text])


def _without_poles(polynomial: Any) -> tuple[int, int, Any]:
    """a, b and the rest, such that the polynomial is u^a v^b times the rest."""
    powers = [0, 0]
    for number, factor in enumerate((_U, _V)):
        while not polynomial.is_zero() and (polynomial % factor).is_zero():
            polynomial, powers[number] = polynomial / factor, powers[number] + 1
    return powers[0], powers[1], polynomial


def _read_formula(value: object, dim: Dimension) -> _Quotient:
    if not isinstance(value, str) and not type(value).__module__.startswith("sympy."):
        return _Quotient(_ONE * formulas._read(value, {}).at_zero())
    try:
        quotient: Any = _KernelParser(str(value), dim).whole()
        exchanged = (part.compose(_ZB, _Z, _LOG_U, _LOG_V, _EPS) for part in (quotient.top, quotient.bottom))
        if _Quotient.of(*exchanged) != quotient:
            raise InputError("a graphical function is symmetric in z and zb")
        if any(_without_poles(quotient.bottom)[2].degrees()[:4]):
            raise InputError("a graphical function has poles only at z = 0 and z = 1")
    except InputError as error:
        raise InputError(f"cannot read {quoted(value)}: {error}") from None
    return _Quotient(quotient.top, quotient.bottom)


@dataclass(frozen=True)
class Formulas:
    """factor * the components, which are polynomials in eps. No symmetry of the indices is assumed."""

    indices: tuple[str, ...]
    components: dict[Partition, dict[int, Expression]]
    table: AtomTable
    factor: RationalFunction


def read_kernel(kernel: object, dim: Dimension) -> Formulas:
    """One formula for a scalar, or a mapping from partitions to formulas."""
    given = kernel if isinstance(kernel, Mapping) else {None: kernel}
    if not given:
        raise InputError("it has no component")
    indices = tuple(orbits.indices_of(read_partition(next(iter(given)))))
    quotients: dict[Partition, _Quotient] = {}
    for key, value in given.items():
        partition = orbits.representative(read_partition(key), [(index,) for index in indices])
        if partition.gamma:
            raise InputError("it cannot hold gamma matrices; add fermion edges to it instead")
        if partition in quotients:
            raise InputError(f"the component {label(partition)} is given twice")
        with place(f"component {label(partition)}"):
            quotients[partition] = _read_formula(value, dim)

    common = _ONE
    for quotient in quotients.values():
        rest = _without_poles(quotient.bottom)[2]
        common *= rest / rest.gcd(common)
    table, components = AtomTable(), {}
    for partition, quotient in quotients.items():
        a, b, rest = _without_poles(quotient.bottom)
        series: dict[int, Expression] = {}
        for powers, coefficient in (quotient.top * common / rest).terms():
            m, n, logs_u, logs_v, order = map(int, powers)
            vector = UNIT
            for logarithm in [LOG_U] * logs_u + [LOG_V] * logs_v:
                vector = table.multiply(vector, {logarithm: fmpq(1)})
            expression, monomial = series.setdefault(order, {}), Monomial(m - a, -b, n - a, -b)
            expression[monomial] = add(expression.get(monomial, {}), vector, coefficient)
        components[partition] = series
    denominator = sum((EPS ** int(powers[4]) * c for powers, c in common.terms()), ZERO)
    return Formulas(indices, components, table, 1 / denominator)
