"""One function at many points, to a few digits.

All points go through the equations of ray.py at once in floating point, as values at Gauss-Legendre nodes.
Where the terms of the function cancel too much for that, balls take over.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from math import factorial

import numpy as np
from flint import arb_poly, ctx, fmpq
from numpy.polynomial import legendre
from numpy.typing import NDArray

from pygf.errors import InputError
from pygf.functions.vectors import ATOM_MASK, Vector
from pygf.numerics.axis import Crossing, reach
from pygf.numerics.digits import decimals
from pygf.numerics.functions import Evaluator
from pygf.numerics.system import RayEquation, zeta_factor

DIGITS = 3
_NODES = 22
_FLOAT_ERROR = 1e-14  # of an atom, relative to the larger of 1 and itself
_SERIES_LENGTH = 32  # in y^2, across the real axis
_CHUNK = 200  # points at a time, so few that BLAS starts no threads, which crawl on a busy machine


def grid_values(evaluator: Evaluator, xs: Sequence[float], ys: Sequence[float]) -> NDArray[np.float64]:
    """The evaluator's one expression at x + i y, with a row for each y. It is NaN at 0 and 1."""
    if not evaluator.expressions[0]:
        return np.zeros((len(ys), len(xs)))
    # The function is real, so it is even in y.
    heights, rows = np.unique(np.abs(ys), return_inverse=True)
    z = np.add.outer(1j * heights, np.asarray(xs, dtype=float))
    values, errors = np.full(z.shape, np.nan), np.full(z.shape, np.inf)
    regular = (z != 0) & (z != 1)
    with np.errstate(all="ignore"):
        u, v = np.abs(z), np.abs(z - 1)
        corners = np.where((u <= 1) & (u <= v), 0, np.where(v <= 1, 1, 2))
        for corner in range(3):
            chosen = np.flatnonzero(regular & (corners == corner))
            for start in range(0, len(chosen), _CHUNK):
                part = chosen[start : start + _CHUNK]
                values.flat[part], errors.flat[part] = _in_floats(evaluator, corner, z.flat[part])
        doubtful = regular & ~(errors < np.abs(values) * 10.0**-DIGITS)
    for column in np.flatnonzero(doubtful.any(axis=0)):
        chosen = np.flatnonzero(doubtful[:, column])
        values[chosen, column] = _in_balls(evaluator, xs[int(column)], list(heights[chosen]))
    return values[rows]


def _in_floats(
    evaluator: Evaluator, corner: int, z: NDArray[np.complex128]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The values, and estimates of their errors."""
    w = (z, 1 - z, 1 / z)[corner]
    atoms = _atoms(evaluator.system.ray(corner), w)
    sizes = {atom: np.maximum(1, np.abs(value)) for atom, value in atoms.items()}
    bases = z, z - 1, z.conj(), z.conj() - 1, z - z.conj()
    total, size = np.zeros_like(z), np.zeros(len(z))
    powers: dict[tuple[int, int], NDArray[np.complex128]] = {}
    for monomial, vector in evaluator.expressions[0].items():
        factor = np.ones_like(z)
        for place, exponent in enumerate(monomial):
            if exponent:
                if (place, exponent) not in powers:
                    powers[place, exponent] = bases[place] ** exponent
                factor *= powers[place, exponent]
        entries = _floats(vector)
        total += factor * sum(value * atoms[atom] for atom, value in entries)
        size += np.abs(factor) * sum(abs(value) * sizes[atom] for atom, value in entries)
    return total.real, size * _FLOAT_ERROR + 10 * np.abs(total.imag)


def _floats(vector: Vector) -> list[tuple[int, float]]:
    return [(key & ATOM_MASK, float(zeta_factor(key) * value)) for key, value in vector.items()]


def _atoms(equations: dict[int, RayEquation], w: NDArray[np.complex128]) -> dict[int, NDArray[np.complex128]]:
    """An atom is the sum of (c_k + t p_k(t)) L^k / k! with L = log(t |w|). Its array has c_k, then p_k."""
    nodes, _ = legendre.leggauss(_NODES)
    t = (nodes + 1) / 2
    to_series = np.linalg.inv(legendre.legvander(nodes, _NODES - 1))
    # The mean over [0, t], and the value at t = 1, from the values at the nodes
    mean = legendre.legvander(nodes, _NODES) @ legendre.legint(to_series, lbnd=-1, scl=0.5) / t[:, None]
    at_one = np.concatenate([[1], to_series.sum(axis=0)])
    kernel = -w / (1 - np.outer(t, w))
    logarithm = np.log(np.abs(w))
    arrays = {0: np.zeros((1, _NODES + 1, len(w)), dtype=complex)}
    arrays[0][0, 0] = 1
    values = {0: np.ones_like(w)}

    def combined(vector: Vector) -> NDArray[np.complex128]:
        entries = _floats(vector)
        total = np.zeros(
            (max((len(arrays[a]) for a, _ in entries), default=0), _NODES + 1, len(w)), dtype=complex
        )
        for atom, value in entries:
            total[: len(arrays[atom])] += value * arrays[atom]
        return total

    for atom, equation in equations.items():
        pole, q, r = map(combined, equation[:3])
        array = np.zeros((max(len(pole) + 1, len(q), len(r)), _NODES + 1, len(w)), dtype=complex)
        array[0, 0] = sum(value for _, value in _floats(equation.start))
        array[1 : len(pole) + 1, 0] = pole[:, 0]
        array[: len(pole), 1:] = pole[:, 1:]
        for part, factor in ((q, kernel), (r, kernel.conj())):
            array[: len(part), 1:] += factor * (part[:, :1] + t[:, None] * part[:, 1:])
        upper = 0
        for k in reversed(range(len(array))):  # (t p_k)' + p_(k+1) = source_k
            array[k, 1:] = upper = (mean @ (array[k, 1:] - upper).view(float)).view(complex)
        while len(array) > 1 and np.abs(array[-1]).max() < 1e-15:
            array = array[:-1]
        arrays[atom] = array
        ends = np.einsum("n,knp->kp", at_one, array.view(float)).view(complex)
        terms = [end * logarithm**k / factorial(k) for k, end in enumerate(ends)]
        values[atom] = np.sum(terms, axis=0)
    return values


def _in_balls(evaluator: Evaluator, x: float, ys: list[float]) -> list[float]:
    """The values in one column. The points near the real axis share one series across it."""
    real = fmpq(*x.as_integer_ratio())
    found = _across(evaluator, real, ys) if sum(y < 4 * min(abs(x), abs(x - 1)) for y in ys) > 1 else {}
    for y in ys:
        if y not in found:
            balls = partial(evaluator.balls, (real, fmpq(*y.as_integer_ratio())))
            try:
                found[y] = float(decimals(balls, DIGITS + 1, guard=3 * evaluator.poles)[0])
            except InputError:
                if y:
                    raise
                found[y] = np.nan  # a pole on the real axis
    return [found[y] for y in ys]


def _across(evaluator: Evaluator, x: fmpq, ys: list[float]) -> dict[float, float]:
    """The values that the series across the real axis gives.

    In Y = (y/d)^2, where d is the distance from x to 0 and 1, the function has a cut from -1 to the left.
    So its series in t, with Y = 4 t/(1 - t)^2, converges for every y.
    """
    with ctx.workprec(128 + 2 * evaluator.degree):
        crossing = Crossing(evaluator.system, x, 2 * _SERIES_LENGTH, evaluator.poles)
        series = crossing.series(evaluator.expressions[0])
        if series is None:
            return {}
        # The crossing's variable is 2 i y/d.
        square, mapped = arb_poly([-16 * n for n in range(_SERIES_LENGTH)]), arb_poly()
        for n in reversed(range(_SERIES_LENGTH)):
            mapped = (mapped * square).truncate(_SERIES_LENGTH) + series.terms[2 * n]
    root = np.hypot(1, np.array(ys) / float(2 * reach(x)))
    t = (root - 1) / (root + 1)
    with np.errstate(all="ignore"):
        terms = np.array([float(mapped[n]) * t**n for n in range(_SERIES_LENGTH)])
        values = terms.sum(axis=0)
        errors = np.abs(terms[-4:]).sum(axis=0) / (1 - t) + float(mapped[0].rad())
        good = errors < np.abs(values) * 10.0**-DIGITS
    return {y: value for y, value, keep in zip(ys, values, good, strict=True) if keep}
