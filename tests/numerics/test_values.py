"""Numbers against mpmath, against Goncharov polylogarithms, and against themselves at higher precision."""

import random
from decimal import Decimal
from fractions import Fraction
from math import comb, factorial

import mpmath
import pytest
from flint import acb, arb, ctx, fmpq
from handmade import ONE, POLE, U, V, constant, dilogarithm, generalised, ladder, scalar, tensor

from pygf.errors import InputError
from pygf.functions.atoms import AtomTable
from pygf.functions.vectors import UNIT, Monomial, add, apply, combine
from pygf.numerics.digits import decimals
from pygf.numerics.functions import Evaluator
from pygf.numerics.polylogarithms import goncharov
from pygf.numerics.ray import atom_values
from pygf.numerics.system import System

SIXTH_ROOT = "0.5+0.86602540378443864676372317075293618347i"
POINTS = [
    *("0.3+0.4i", "0.9-0.1i", "-0.8+0.6i", "5+3i", "-20-15i", "1.5+0.01i", "1+i", "0.5+0.8i", "0.5+0.9i"),
    *(SIXTH_ROOT, "1e-40+3e-40i", "1+1e-25i", "3e50-1e50i", "7+1e-30i", "-2-1e-9i", "0.25+1e-5i"),
]


def to_mpmath(text):
    return mpmath.mpmathify(text.replace("+i", "+1i").replace("i", "j"))


def agrees(value, expected, digits):
    assert len(value.as_tuple().digits) == digits
    return abs(mpmath.mpf(str(value)) - expected) < mpmath.mpf(10) ** (value.adjusted() - digits + 1)


def ladder_formula(rungs, z):
    """Ussyukina and Davydychev's sum, for a z that is not real."""
    terms = (
        comb(j, rungs) / mpmath.mpf(factorial(2 * rungs - j)) * (-2 * mpmath.log(abs(z))) ** (2 * rungs - j)
        * mpmath.polylog(j, z).imag
        for j in range(rungs, 2 * rungs + 1)
    )  # fmt: skip
    return sum(terms) / z.imag


@pytest.mark.parametrize("at", POINTS)
def test_ladders_have_the_digits_of_their_closed_form(at):
    table = AtomTable()
    result = scalar(table, {rungs: {POLE: ladder(table, rungs)} for rungs in (1, 2, 4)})
    found = result.evaluate(at=at, digits=30)
    with mpmath.workdps(130 if "e" in at else 45):
        for rungs, value in found.items():
            assert agrees(value, ladder_formula(rungs, to_mpmath(at)), 30)
    assert list(found) == [1, 2, 4]


@pytest.mark.parametrize("x", ["1/2", "-3", "7", "1e-30", "1.000001"])
def test_the_real_axis_has_the_limit(x):
    table = AtomTable()
    value = scalar(table, {0: {POLE: dilogarithm(table)}}).evaluate(at=x, digits=40)[0]
    with mpmath.workdps(90):
        x = mpmath.mpmathify(x)
        assert agrees(value, 2 * mpmath.log(abs(x)) / (x - 1) - 2 * mpmath.log(abs(1 - x)) / x, 40)


@pytest.mark.parametrize("y", ["0", "1e-300", "1e-12", "1e-6", "1e-4", "0.1"])
def test_poles_of_high_order_cancel(y):
    table = AtomTable()
    box = dilogarithm(table)
    square = table.multiply(box, box)
    result = scalar(table, {0: {POLE: box}, 1: {Monomial(d=-4): table.multiply(square, square)}})
    first, fourth = result.evaluate(at=("-1/3", y), digits=45).values()
    with mpmath.workdps(60):
        assert abs(mpmath.mpf(str(first)) ** 4 / mpmath.mpf(str(fourth)) - 1) < 1e-43


def test_a_thousand_digits():
    table = AtomTable()
    value = scalar(table, {0: {POLE: dilogarithm(table)}}).evaluate(at="i", digits=1000)[0]
    with mpmath.workdps(1020):
        assert agrees(value, 2 * mpmath.catalan, 1000)


@pytest.mark.parametrize("z", [(3, 4), (5, 8), (9, -2), (-30, 10), (5, 9), (-10, 0), (5, 0), (25, 0)])
def test_balls_of_low_precision_hold_the_true_values(z):
    expansion = tensor().expansion
    system = System(expansion.table, [e for s in expansion.components.values() for e in s.values()])
    point = fmpq(z[0], 10), fmpq(z[1], 10)
    exact = atom_values(system, point, 300)
    for bits in (2, 10, 25, 60):
        for atom, ball in atom_values(system, point, bits).items():
            assert ball.contains(exact[atom])
            assert ball.rad() < 2.0 ** (4 - bits)


def test_the_series_across_the_axis_encloses_the_direct_value():
    table = AtomTable()
    evaluator = Evaluator(table, [{Monomial(z1=-3, zb1=-3, d=-1): generalised(table)}])
    point = fmpq(4, 3), fmpq(1, 10**6)
    with ctx.workprec(400):
        (direct,) = evaluator._direct(point)
    for bits in (10, 40, 150):
        with ctx.workprec(bits):
            (ball,) = evaluator.balls(point)
            assert ball.contains(direct.real) and ball.rel_accuracy_bits() > bits - 25


def test_moebius_maps_of_random_functions():
    """The points z, 1 - z and 1/z are reached from three different corners."""
    rng = random.Random(1)
    table = AtomTable()
    pool = [U, V, table.multiply(generalised(table), dilogarithm(table))]
    for _ in range(3):
        pool.append(add(table.multiply(rng.choice(pool[:2]), pool[-1]), rng.choice(pool), rng.randint(1, 9)))

    def value(vector, at):
        return scalar(table, {0: {ONE: vector}}).evaluate(at=at, digits=25)[0]

    for _ in range(4):
        z = f"({rng.randint(-20, 20)}/9 + {rng.randint(1, 20)}/11*i)"
        expected = value(pool[-1], z)
        for image, at in ((table.reflect, f"1 - {z}"), (table.invert, f"1/{z}")):
            assert abs(value(apply(image, pool[-1]), at) / expected - 1) < 1e-23


def test_zero_is_told_from_tiny():
    result = scalar(AtomTable(), {0: {ONE: U}})
    assert result.evaluate(at="0.6+0.8i") == {0: 0}
    assert result.evaluate(at="1e-150+i", digits=5) == {0: Decimal("1.0000e-300")}
    assert decimals(lambda: [arb(10) ** 200 + 3 - arb(10) ** 200], 3) == [3]


def test_what_has_no_real_value_is_refused():
    table = AtomTable()
    singular = scalar(table, {0: {Monomial(d=-2): UNIT}})
    with pytest.raises(InputError, match="pole on the real axis"):
        singular.evaluate(at=2)
    assert singular.evaluate(at="2+1e-20i", digits=3) == {0: Decimal("-2.5e39")}
    with pytest.raises(InputError, match="not real"):
        scalar(table, {0: {Monomial(z=1): combine((2, U))}}).evaluate(at="2+i")


def test_the_prefactor_is_the_taylor_series_of_its_gamma_functions():
    with mpmath.workdps(50):
        half, third = mpmath.mpf(1) / 2, mpmath.mpf(1) / 3
        gamma = mpmath.gamma

        def front(e):
            gammas = gamma(3 + half + e) ** 3 / gamma(third - e / (2 - e)) ** 2 * gamma(4 - e)
            return gammas * mpmath.exp(3 * mpmath.euler * e)

        series = mpmath.taylor(front, 0, 2)
        weight_ten = mpmath.zeta(2) * mpmath.mpf("0.037707672984847544011304782294")
        found = constant().evaluate(digits=25)
        assert agrees(found[-1], 3 * series[0] / 7, 25) and agrees(found[0], 3 * series[1] / 7, 25)
        assert agrees(found[1], 3 * series[2] / 7 + series[0] * (mpmath.zeta(3) - 40 * weight_ten), 25)


def test_points_in_every_spelling():
    result = tensor()
    expected = result.values("0.3+0.4i", 25)
    for at in (0.3 + 0.4j, (0.3, 0.4), (Fraction(3, 10), Fraction(-2, 5)), ["3/10", Decimal("0.4")]):
        assert result.values(at, 25) == expected
    for at in (0, "1", (1, 0), (Fraction(0), Fraction(0)), float("nan"), "z", (1, 2, 3), True, object()):
        with pytest.raises(InputError, match=r"^at: "):
            result.values(at)


def test_single_polylogarithms():
    with ctx.workprec(120):
        z = acb(3, 2)
        zero, one = acb(0), acb(1)
        assert abs(goncharov([zero, zero, one], z) + z.polylog(3)) < 1e-25
        assert abs(goncharov([one, zero], z) - z.polylog(2) - z.log() * (1 - z).log()) < 1e-25
        assert abs(goncharov([zero, zero], z) - z.log() ** 2 / 2) < 1e-25
        assert goncharov([one], acb(2)) is None
