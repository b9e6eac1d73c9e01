"""Balls for the values of atoms, from their differential equations along a ray t*w with 0 < t <= 1.

Each atom is approximated by a sum of p_k(t) log(t)^k / k! with polynomials p_k. Division by 1 - w t is
Lanczos's tau method: a tiny multiple of a Chebyshev polynomial is added so that the division leaves no
remainder. That gains at least 1.8 bits for each degree when |w| <= 1 and Re w <= 1/2, also at exp(i pi/3),
where power series fail.

Coefficients are integers in units of 2^-places. In these units `error` bounds the norm

    sum of 2^k |e_k|  +  sup |e(t)| / sqrt(t)

of the true error, which is split as the sum of e_k log(t)^k / k! and a rest e(t). In this norm
t log(t)^k / k! is at most 2^k. Integration with dt/t and division by 1 - w t have a norm of at most 2.
"""

from __future__ import annotations

from itertools import chain
from math import ceil, lcm, log2
from typing import TypeAlias

from flint import acb, arb, arb_poly, ctx, fmpz_poly

from pygf.functions.vectors import ATOM_MASK, Vector
from pygf.numerics.rows import Rows
from pygf.numerics.system import Point, RayEquation, System, chart, zeta_factor

_Polynomial: TypeAlias = tuple[list[int], list[int]]  # real and imaginary parts of the coefficients


def atom_values(system: System, point: Point, bits: int) -> dict[int, acb]:
    """The atoms at a point other than 0 and 1, each with an absolute error of about 2^-bits."""
    if not system.differentials:
        return {0: acb(1)}
    corner, w = chart(point)
    equations = system.ray(corner)
    bits += _amplification(equations)
    with ctx.workprec(64):
        # The Bernstein ellipse around [0, 1] through the pole at 1/w
        x = 2 / acb(*w) - 1
        radius = (abs(x + 1) + abs(x - 1)) / 2
        gain = float(radius.acosh() / arb(2).log())
    degree = ceil(bits / gain) + 1
    # Chebyshev polynomials have large coefficients.
    places = bits + max(0, ceil(degree * (2.6 - gain))) + 3 * degree.bit_length() + 16
    with ctx.workprec(places + 3 * degree + 64):
        return _Ray(w, degree, places).solve(equations)


def _amplification(equations: dict[int, RayEquation]) -> int:
    """An estimate of the bits by which the error bound grows from the lowest atom to the highest."""
    growth = {0: 0}
    for atom, (pole, q, r, _) in equations.items():
        terms = (
            abs(value) * growth[key & ATOM_MASK] * factor
            for factor, part in ((2, pole), (3, q), (3, r))
            for key, value in part.items()
        )
        growth[atom] = 16 + sum(int(term.ceil()) for term in terms)
    return ceil(log2(max(growth.values())))


def _floor(number: arb, places: int = 0) -> int:
    """The midpoint in units of 2^-places, rounded down."""
    mantissa, exponent = map(int, number.mid().man_exp())
    return mantissa << exponent + places if exponent + places >= 0 else mantissa >> -exponent - places


class _Ray:
    def __init__(self, w: Point, degree: int, places: int) -> None:
        self._size, self._places = degree + 1, places
        ball = acb(*w)
        self._log = abs(ball).log()
        self._w = self._fixed(ball.real), self._fixed(ball.imag)
        # The series of T(t)/(1 - w t), for the Chebyshev polynomial T of [0, 1], scaled to end in 1
        series = [acb(0)]
        for coefficient in fmpz_poly.chebyshev_t(degree)(fmpz_poly([-1, 2])).coeffs():
            series.append(series[-1] * ball + coefficient)
        last = series.pop()
        self._damping = _floor(last.abs_lower())
        self._correction = [
            (self._fixed(c.real), self._fixed(c.imag)) for c in (c / last for c in series[1:])
        ]
        self._rows = Rows()  # by key: the coefficients of Re p_0, Im p_0, Re p_1, ...
        self._rows[0] = [1 << places] + [0] * (2 * self._size - 1)
        self._errors = {0: 0}

    def _fixed(self, number: arb) -> int:
        return _floor(number, self._places)

    def _fixed_with_error(self, number: arb) -> tuple[int, int]:
        return self._fixed(number), self._fixed(number.rad()) + 2

    def solve(self, equations: dict[int, RayEquation]) -> dict[int, acb]:
        values = {0: acb(1)}
        leading = {0: arb_poly([1])}  # at t = 0, as polynomials in log(t |w|)
        for atom, equation in equations.items():
            slope = arb_poly()
            for key, value in equation.pole.items():
                slope += leading[key & ATOM_MASK] * (zeta_factor(key) * value if key > ATOM_MASK else value)
            start = sum((zeta_factor(key) * value for key, value in equation.start.items()), arb(0))
            leading[atom] = slope.integral() + start
            polynomials, error = self._integrate(equation, leading[atom](self._log))
            self._rows[atom] = list(chain.from_iterable(chain(*polynomials)))
            self._errors[atom] = error
            at_one = (arb((sum(part), -self._places), (error, -self._places)) for part in polynomials[0])
            values[atom] = acb(*at_one)
        return values

    def _integrate(self, equation: RayEquation, constant: arb) -> tuple[list[_Polynomial], int]:
        size = self._size
        source, error = self._combine(equation.pole)
        for sign, vector in ((1, equation.q), (-1, equation.r)):
            polynomials, inherited = self._combine(vector)
            error += 2 * inherited
            source += [([0] * size, [0] * size) for _ in range(len(polynomials) - len(source))]
            for k, polynomial in enumerate(polynomials):
                error += self._subtract_quotient(source[k], polynomial, sign) << k
        # Coefficients of t^n obey n p_k + p_(k+1) = source_k.
        start, start_error = self._fixed_with_error(constant)
        zeros = [0] * (size - 1)
        upper = zeros, zeros
        result: list[_Polynomial] = []
        for k in range(len(source), -1, -1):
            if k < len(source):
                real, imag = (
                    [(a - b) // n for n, a, b in zip(range(1, size), part[1:], above, strict=True)]
                    for part, above in zip(source[k], upper, strict=True)
                )
                upper = real, imag
            first = (source[k - 1][0][0], source[k - 1][1][0]) if k else (start, 0)
            result.append(([first[0], *upper[0]], [first[1], *upper[1]]))
        result.reverse()
        error = 2 * error + start_error + (2 * size * len(source) << len(source))
        # Powers of the logarithm that have cancelled, up to rounding, would only cost time.
        while len(result) > 1:
            norm = sum(map(abs, result[-1][0] + result[-1][1])) << len(result) - 1
            if norm > error:
                break
            error += norm
            result.pop()
        return result, error

    def _combine(self, vector: Vector) -> tuple[list[_Polynomial], int]:
        """The polynomials p_k of a sum of atoms, and its error."""
        for key in vector.keys() - self._errors.keys():
            self._multiply_by_zetas(key)
        divisor = lcm(*(int(value.q) for value in vector.values()))
        factors = {key: int((value * divisor).p) for key, value in vector.items()}
        row, size = self._rows.combination(factors, divisor), self._size
        error = sum(abs(factor) * self._errors[key] for key, factor in factors.items()) // divisor + 1
        starts = range(0, len(row), 2 * size)
        return [(row[n : n + size], row[n + size : n + 2 * size]) for n in starts], error + self._rounding(
            row
        )

    def _multiply_by_zetas(self, key: int) -> None:
        places, (factor, slack) = self._places, self._fixed_with_error(zeta_factor(key))
        row, error = self._rows.combination({key & ATOM_MASK: 1}), self._errors[key & ATOM_MASK]
        self._rows[key] = [entry * factor >> places for entry in row]
        error = error * (abs(factor) + slack) + slack * max(map(abs, row)) * self._rounding(row)
        self._errors[key] = (error >> places) + 1 + self._rounding(row)

    def _rounding(self, row: list[int]) -> int:
        """A bound for the norm if every coefficient were 1."""
        return 2 * self._size << len(row) // (2 * self._size)

    def _subtract_quotient(self, target: _Polynomial, polynomial: _Polynomial, sign: int) -> int:
        """Subtract w t polynomial / (1 - w t), with wb for w if `sign` is -1. Return the error over t."""
        places, (c, d) = self._places, self._w
        d *= sign
        quotient = []
        x = y = 0
        for a, b in zip(*polynomial, strict=True):
            a += x
            b += y
            x = a * c - b * d >> places
            y = a * d + b * c >> places
            quotient.append((x, y))
        real, imag = target
        signed_x, signed_y = sign * x, sign * y
        for n, (a, b), (p, q) in zip(range(1, self._size), quotient, self._correction, strict=False):
            real[n] += (x * p - signed_y * q >> places) - a
            imag[n] += (signed_x * q + y * p >> places) - b
        # Each step rounds its product, and w and the correction are themselves rounded.
        largest = 2 * (self._size + 1) * max(map(abs, polynomial[0] + polynomial[1]))
        rounding = 3 * self._size * (2 + 3 * ((largest >> places) + 1))
        return 2 * ((abs(x) + abs(y)) // self._damping + 1 + rounding)
