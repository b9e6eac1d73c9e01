"""From balls to correct digits: the precision is raised until they are proven."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from math import ceil, log2

from flint import arb, ctx

_FIRST_GUARD_BITS = 24


def decimals(
    balls: Callable[[], list[arb]], digits: int, cancellation: int = 0, guard: int = 0
) -> list[Decimal]:
    """Numbers to `digits` significant digits, each off by less than one unit of the last.

    `balls` computes them at the working precision. No precision proves that a number is zero. It is taken to
    be zero if it vanishes to twice the digits and 128 + `cancellation` more bits, both absolutely and
    relative to its terms. The first attempt has `guard` more bits than usual.

    >>> decimals(lambda: [arb.pi(), arb.pi().sin(), arb(10) ** -70 + 1 - 1], 20)
    [Decimal('3.1415926535897932385'), Decimal('0'), Decimal('1.0000000000000000000E-70')]
    """
    wanted = ceil(digits * log2(10)) + 6
    enough = 2 * wanted + 128 + cancellation
    bits = wanted + _FIRST_GUARD_BITS + guard
    while True:
        with ctx.workprec(bits):
            found = balls()
            zero = arb(0, (1, -enough))
            missing = [
                wanted - ball.rel_accuracy_bits() if not ball.contains(0) else bits
                for ball in found
                if not (ball.is_zero() or (bits >= enough and ball.contains(0) and zero.contains(ball)))
            ]
            if max(missing, default=0) <= 0:
                return [_decimal(ball, digits) for ball in found]
        bits += min(max(missing), bits) + 16


def _decimal(ball: arb, digits: int) -> Decimal:
    return Decimal(0 if ball.contains(0) else ball.mid().str(digits, radius=False, more=True))
