"""Numbers for single Goncharov polylogarithms, as SymPy asks for them. Results do not go through here."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from flint import acb, arb, ctx


def goncharov(letters: Sequence[acb], z: acb) -> acb | None:
    """G(letters; z) by power series along the straight path, or None if a letter lies on that path.

    The series gain a bit for each term and are cut at the working precision; the error is not enclosed.
    """
    poles = [(letter / z).mid() for letter in reversed(letters)]  # on the path t from 0 to 1
    tiny = arb(2) ** (-ctx.prec // 2)
    if any(a != 0 and abs(a.imag) < tiny * abs(a) and 0 < a.real < 1 + tiny for a in poles):
        return None
    t = min([arb(1), *((abs(a) / 2).mid() for a in poles if a != 0)])
    values = _near_zero([a / t for a in poles], (z * t).log())
    while t < 1:
        step = min([(1 - t).mid(), *((abs(a - t) / 2).mid() for a in [acb(0), *poles])])
        series = [acb(1)] + [acb(0)] * ctx.prec
        for n, a in enumerate(poles):
            quotient = _divided(series, (a - t) / step)
            series = [values[n], *(c / k for k, c in enumerate(quotient[:-1], 1))]
            values[n] = sum(series, acb(0)).mid()
        t = (t + step).mid()
    return values[-1] if values else acb(1)


def _divided(series: list[acb], pole: acb) -> list[acb]:
    """series / (s - pole)."""
    inverse, last, quotient = 1 / pole, acb(0), []
    for coefficient in series:
        last = (last - coefficient) * inverse
        quotient.append(last)
    return quotient


def _near_zero(poles: list[acb], logarithm: acb) -> list[acb]:
    """The integrals up to s = 1 with the first one, two, ... poles. There log s counts as `logarithm`."""
    zeros = [acb(0)] * (ctx.prec + 1)
    series = [[acb(1), *zeros[1:]]]  # the coefficients of log^k / k!
    values = []
    for a in poles:
        source = series if a == 0 else [[acb(0), *_divided(part, a)[:-1]] for part in series]
        series, upper = [], zeros
        for k in range(len(source) - (a != 0), -1, -1):
            part = source[k] if k < len(source) else zeros
            upper = [
                source[k - 1][0] if k else acb(0),
                *((part[n] - upper[n]) / n for n in range(1, len(zeros))),
            ]
            series.insert(0, upper)
        terms = (sum(part, acb(0)) * logarithm**k / factorial(k) for k, part in enumerate(series))
        values.append(sum(terms, acb(0)))
    return values
