"""Exact reading of weights, dimensions and points z. No text is ever evaluated as code."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Rational

from flint import fmpq, fmpq_poly

from pygf.errors import InputError
from pygf.exact.rational import EPS, RationalFunction
from pygf.graphs import limits
from pygf.graphs.limits import quoted
from pygf.graphs.model import Dimension
from pygf.graphs.text import DASHES, INVISIBLE, NOT_UTF8, UNDECODED, suggestion

Point = tuple[Fraction, Fraction]

_EPS_NAMES = ("eps", "ep", "epsilon", "varepsilon", "ε")
_LAMBDA_NAMES = ("lambda", "lam", "λ")
_OPERATORS = {**DASHES, **INVISIBLE, **str.maketrans("×·⋅∙∗÷⁄∕{}[]", "*****///()()")}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_FRACTIONS = "[¼½¾⅐-⅞]"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?)|\\?(?P<name>[^\W\d_]+)|(?P<sign>\*\*|\S)"
)
# Bounds on intermediate values, so that nested powers stop early.
_WORKING_BITS = 8000
_WORKING_DEGREE = 64
_FLOAT_DIGITS = 12  # a bare number with more digits is a rounded fraction


def _bits(value: RationalFunction) -> int:
    parts = (value.numerator, value.denominator)
    return max(max(part.numer().height_bits(), part.denom().bit_length()) for part in parts)


def _degree(value: RationalFunction) -> int:
    return int(max(value.numerator.degree(), value.denominator.degree()))


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _tokens(text: str) -> list[tuple[str, str]]:
    if len(text) > limits.FORMULA_LENGTH:
        raise InputError(f"it is longer than the limit of {limits.FORMULA_LENGTH} characters")
    if UNDECODED in text:
        raise InputError(f"it {NOT_UTF8}")
    if re.search(rf"\d\s*{_FRACTIONS}", text):
        raise InputError("a mixed fraction is ambiguous; write it with + or *")
    text = re.sub(f"[{_SUPERSCRIPTS}]+", r"^(\g<0>)", re.sub(_FRACTIONS, r"(\g<0>)", text))
    text = unicodedata.normalize("NFKC", text).translate(_OPERATORS).lower()
    if "," in text:
        raise InputError("a comma is ambiguous; write decimals with a point, as in 0.5")
    text = re.sub(r"\\\((epsilon|lambda)\)", r"\1", text)  # Mathematica's \[Epsilon]
    return [(str(m.lastgroup), m[str(m.lastgroup)].replace("**", "^")) for m in _TOKEN.finditer(text)]


class _Parser:
    """Recursive descent through sums, products, integer powers and brackets."""

    def __init__(self, text: str, names: Mapping[str, RationalFunction], left_to_right: bool) -> None:
        self.tokens = [("end", ""), *reversed(_tokens(text))]
        if len(self.tokens) - 1 > limits.FORMULA_PARTS:
            raise InputError(f"it has more numbers and signs than the limit of {limits.FORMULA_PARTS}")
        self.names = names
        self.left_to_right = left_to_right  # whether 3/4i is (3/4) i, or ambiguous
        self.depth = 0

    def take(self, *signs: str) -> str | None:
        return self.tokens.pop()[1] if self.tokens[-1][1] in signs else None

    def unexpected(self) -> InputError:
        kind, text = self.tokens[-1]
        return InputError("it ends too early" if kind == "end" else f"unexpected {quoted(text)}")

    def whole(self) -> RationalFunction:
        if len(self.tokens) == 1:
            raise InputError("it is empty")
        try:
            value = self.sum()
        except ZeroDivisionError:
            raise InputError("it divides by zero") from None
        if len(self.tokens) > 1:
            raise self.unexpected()
        return value

    @staticmethod
    def bounded(value: RationalFunction, power: int = 1) -> RationalFunction:
        if _bits(value) * abs(power) > _WORKING_BITS or _degree(value) * abs(power) > _WORKING_DEGREE:
            raise InputError("its numbers or powers are past the limit")
        return value if power == 1 else value**power

    def sum(self) -> RationalFunction:
        value = self.product()
        while sign := self.take("+", "-"):
            value = self.bounded(value + self.product() if sign == "+" else value - self.product())
        return value

    def product(self) -> RationalFunction:
        value, sign = self.power(), None
        while True:
            divided, sign = sign == "/", self.take("*", "/")
            if not sign:
                kind, text = self.tokens[-1]
                if kind != "name" and text != "(":
                    return value
                if divided and not (self.left_to_right and kind == "name"):
                    raise InputError("a/b c is ambiguous; write a/(b*c) or (a/b)*c")
            value = self.bounded(value / self.power() if sign == "/" else value * self.power())

    def power(self) -> RationalFunction:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise InputError(f"it is nested deeper than the limit of {limits.NESTING}")
        if sign := self.take("+", "-"):
            value = self.power() if sign == "+" else -self.power()
        else:
            value = self.atom()
            if self.take("^"):
                exponent = self.power()
                if not exponent.is_constant() or exponent.at_zero().q != 1:
                    raise InputError("an exponent must be an integer")
                value = self.bounded(value, int(exponent.at_zero().p))
        self.depth -= 1
        return value

    def atom(self) -> RationalFunction:
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise InputError("a bracket is not closed") if len(self.tokens) == 1 else self.unexpected()
            return value
        kind, text = self.tokens[-1]
        if kind not in ("number", "name"):
            raise self.unexpected()
        self.tokens.pop()
        if kind == "number":
            mantissa, _, exponent_text = text.partition("e")
            scale = self.bounded(RationalFunction(10), int(exponent_text or 0))
            return self.bounded(scale * Fraction(mantissa))
        if text not in self.names:
            usual = [name for name in ("eps", "lambda", "i") if name in self.names]
            raise InputError(f"unknown symbol {quoted(text)}; {suggestion(text, usual)}")
        return self.names[text]


def _read(value: object, names: Mapping[str, RationalFunction], point: bool = False) -> RationalFunction:
    if isinstance(value, RationalFunction) and not point:
        return value
    if isinstance(value, Rational) and not isinstance(value, bool):
        return _Parser.bounded(RationalFunction(fmpq(int(value.numerator), int(value.denominator))))
    if isinstance(value, float | Decimal):
        if not point and len(Decimal(str(value)).as_tuple().digits) > _FLOAT_DIGITS:
            raise InputError(f'{str(value)[:30]} looks like a rounded fraction; write it as in "1/3"')
        value = str(value)
    elif isinstance(value, fmpq) or type(value).__module__.startswith("sympy."):
        value = str(value)
    if not isinstance(value, str):
        raise InputError(f"expected a number or a formula, not {quoted(value)}")
    try:
        return _Parser(value, names, point).whole()
    except InputError as error:
        raise InputError(f"cannot read {quoted(value)}: {error}") from None


def check_size(value: RationalFunction) -> RationalFunction:
    """Return a weight or dimension if it is within the limits."""
    if _degree(value) > limits.WEIGHT_DEGREE:
        raise InputError(f"its degree in eps is past the limit of {limits.WEIGHT_DEGREE}")
    for number in value.numerator.coeffs() + value.denominator.coeffs():
        if max(abs(number.p), number.q) >= 10**limits.WEIGHT_DIGITS:
            raise InputError(f"its numbers are past the limit of {limits.WEIGHT_DIGITS} digits")
    return value


def parse_weight(value: object, dim: Dimension) -> RationalFunction:
    """A number or a rational expression in lambda and eps, as a function of eps.

    >>> parse_weight("3/(2λ)", parse_dimension("4-2eps"))
    (-3/2)/(-1 + eps)
    """
    names = dict.fromkeys(_EPS_NAMES, EPS) | dict.fromkeys(_LAMBDA_NAMES, dim.lam)
    return check_size(_read(value, names))


def parse_dimension(value: object) -> Dimension:
    """An even integer of at least 4, alone or minus a rational multiple of eps."""
    if isinstance(value, Dimension):
        value = value.value
    elif isinstance(value, str):
        value = re.sub(r"^\s*[dD]\s*=", "", value)
    dim = check_size(_read(value, dict.fromkeys(_EPS_NAMES, EPS)))
    if not dim.denominator.is_one() or dim.numerator.degree() > 1:
        raise InputError(f"{dim} is not of the form 4, 4 - eps or 6 - 2*eps")
    base = _fraction(dim.at_zero())
    if base % 2 or base < 4:
        raise InputError(f"the dimension at eps = 0 must be an even integer of at least 4, not {base}")
    if base > limits.DIMENSION:
        raise InputError(f"{base} is past the limit of {limits.DIMENSION}")
    return Dimension(int(base), -_fraction(dim.numerator[1]))


def parse_point(text: str) -> Point:
    """The exact real and imaginary part of a point z other than 0 and 1.

    >>> parse_point("-0.3 + 2/5 i")
    (Fraction(-3, 10), Fraction(2, 5))
    """
    # Read a rational function of i, then reduce it modulo i^2 + 1.
    value = _read(text, {"i": EPS, "j": EPS}, point=True)
    top, bottom = (part % fmpq_poly([1, 0, 1]) for part in (value.numerator, value.denominator))
    a, b, c, d = (_fraction(part[power]) for part in (top, bottom) for power in (0, 1))
    if not (c or d):
        raise InputError(f"cannot read {quoted(text)}: it divides by zero")
    z = (a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)
    if any(max(abs(part.numerator), part.denominator) > 10**limits.POINT_DIGITS for part in z):
        raise InputError(f"the numbers in z are past the limit of {limits.POINT_DIGITS} digits")
    if z in ((0, 0), (1, 0)):
        raise InputError(f"z = {z[0]} puts two external vertices at one point; z must not be 0 or 1")
    return z
