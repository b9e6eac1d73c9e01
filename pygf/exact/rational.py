"""Rational functions of one variable over Q: weights, exponents and closed-form coefficients."""

from __future__ import annotations

from fractions import Fraction
from typing import TypeAlias

from flint import fmpq, fmpq_poly

Number: TypeAlias = int | Fraction | fmpq


def _polynomial(value: Number | fmpq_poly) -> fmpq_poly:
    if isinstance(value, fmpq_poly):
        return value
    if isinstance(value, Fraction):
        value = fmpq(value.numerator, value.denominator)
    return fmpq_poly([value])


def _lowest_power(polynomial: fmpq_poly) -> int:
    return next(power for power in range(polynomial.length()) if polynomial[power])


def _polynomial_text(polynomial: fmpq_poly, variable: str) -> str:
    text = ""
    for power, value in enumerate(polynomial.coeffs()):
        if value:
            factors = [] if abs(value) == 1 and power else [str(abs(value))]
            factors += [variable if power == 1 else f"{variable}^{power}"] if power else []
            text += (" - " if value < 0 else " + ") + "*".join(factors)
    return ("-" if text.startswith(" - ") else "") + text[3:] if text else "0"


class RationalFunction:
    """A quotient of polynomials in lowest terms, with a monic denominator. Immutable and hashable.

    >>> f = (1 + EPS) / (2 * EPS - EPS**2)
    >>> f.valuation(), f.series(1)
    (-1, {-1: 1/2, 0: 3/4, 1: 3/8})
    """

    __slots__ = ("_hash", "denominator", "numerator")

    def __init__(self, numerator: Number | fmpq_poly = 0, denominator: Number | fmpq_poly = 1) -> None:
        top, bottom = _polynomial(numerator), _polynomial(denominator)
        if not bottom.is_one():
            if bottom.is_zero():
                raise ZeroDivisionError("division by zero")
            common = top.gcd(bottom) * bottom.leading_coefficient()
            top, bottom = top // common, bottom // common
        self.numerator: fmpq_poly = top
        self.denominator: fmpq_poly = bottom
        self._hash: int | None = None

    @staticmethod
    def of(value: Operand) -> RationalFunction:
        return value if isinstance(value, RationalFunction) else RationalFunction(value)

    @staticmethod
    def from_lists(numerator: list[str], denominator: list[str]) -> RationalFunction:
        """The inverse of `to_lists`."""
        return RationalFunction(*(fmpq_poly([fmpq(c) for c in part]) for part in (numerator, denominator)))

    def to_lists(self) -> tuple[list[str], list[str]]:
        """Coefficients of numerator and denominator as text, lowest power first."""
        return [str(c) for c in self.numerator.coeffs()], [str(c) for c in self.denominator.coeffs()]

    def __reduce__(self) -> tuple[object, ...]:
        return RationalFunction.from_lists, self.to_lists()

    def __add__(self, other: Operand) -> RationalFunction:
        other = RationalFunction.of(other)
        if self.denominator == other.denominator:
            return RationalFunction(self.numerator + other.numerator, self.denominator)
        return RationalFunction(
            self.numerator * other.denominator + other.numerator * self.denominator,
            self.denominator * other.denominator,
        )

    __radd__ = __add__

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.numerator, self.denominator)

    def __sub__(self, other: Operand) -> RationalFunction:
        return self + -other

    def __rsub__(self, other: Operand) -> RationalFunction:
        return -self + other

    def __mul__(self, other: Operand) -> RationalFunction:
        other = RationalFunction.of(other)
        return RationalFunction(self.numerator * other.numerator, self.denominator * other.denominator)

    __rmul__ = __mul__

    def __truediv__(self, other: Operand) -> RationalFunction:
        other = RationalFunction.of(other)
        return RationalFunction(self.numerator * other.denominator, self.denominator * other.numerator)

    def __rtruediv__(self, other: Operand) -> RationalFunction:
        return RationalFunction.of(other) / self

    def __pow__(self, power: int) -> RationalFunction:
        if power < 0:
            return RationalFunction(self.denominator**-power, self.numerator**-power)
        return RationalFunction(self.numerator**power, self.denominator**power)

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int | Fraction | fmpq):
            other = RationalFunction(other)
        if not isinstance(other, RationalFunction):
            return NotImplemented
        return bool(self.numerator == other.numerator and self.denominator == other.denominator)

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(self.numerator[0]) if self.is_constant() else hash(self.text())
        return self._hash

    def __call__(self, value: Operand) -> RationalFunction:
        """Substitute a number or another rational function for the variable."""

        def horner(polynomial: fmpq_poly) -> RationalFunction:
            total = RationalFunction()
            for coefficient in reversed(polynomial.coeffs()):
                total = total * value + coefficient
            return total

        return horner(self.numerator) / horner(self.denominator)

    def is_constant(self) -> bool:
        return bool(self.numerator.degree() < 1 and self.denominator.is_one())

    def at_zero(self) -> fmpq:
        """The value at 0. Raises ZeroDivisionError at a pole."""
        return self.numerator[0] / self.denominator[0]

    def shift(self) -> RationalFunction:
        """The function less its value at 0."""
        return self - self.at_zero()

    def valuation(self) -> int:
        """The power with which the Laurent series starts. The function must not be zero."""
        return _lowest_power(self.numerator) - _lowest_power(self.denominator)

    def series(self, order: int) -> dict[int, fmpq]:
        """The non-zero Laurent coefficients through the given power."""
        if not self:
            return {}
        pole = _lowest_power(self.denominator)
        top, bottom = self.numerator.coeffs(), self.denominator.coeffs()[pole:]
        found: list[fmpq] = []
        for power in range(order + pole + 1 if len(bottom) > 1 else min(order + pole + 1, len(top))):
            value = top[power] if power < len(top) else fmpq()
            for step in range(1, min(power + 1, len(bottom))):
                value -= bottom[step] * found[power - step]
            found.append(value / bottom[0])
        return {power - pole: value for power, value in enumerate(found) if value}

    def text(self, variable: str = "eps") -> str:
        """A formula with ^ for powers."""
        top = _polynomial_text(self.numerator, variable)
        if self.denominator.is_one():
            return top
        return f"({top})/({_polynomial_text(self.denominator, variable)})"

    def __repr__(self) -> str:
        return self.text()


Operand: TypeAlias = RationalFunction | Number
EPS = RationalFunction(fmpq_poly([0, 1]))
ZERO = RationalFunction(0)
ONE = RationalFunction(1)
