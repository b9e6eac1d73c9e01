from decimal import Decimal
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from pygf.errors import InputError
from pygf.exact.rational import EPS, RationalFunction
from pygf.graphs.formulas import parse_dimension, parse_point, parse_weight
from pygf.graphs.model import Dimension

DIM = Dimension(4, Fraction(2))
SEEDED = settings(max_examples=300, deadline=None, database=None)


@pytest.mark.parametrize(
    "text",
    [
        "4-2eps",
        "4 - 2*eps",
        "4−2ε",
        "4 – 2 ϵ",
        "4-2ep",
        "4-2 Epsilon",
        r"4-2\epsilon",
        r"4-2\[Epsilon]",
        "D = 4-2·ε",
        "2(2-eps)",
        "4.0-2.0*EPS",
    ],
)
def test_ways_to_write_a_dimension(text):
    assert parse_dimension(text) == DIM


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (5, "even"),
        ("2-eps", "at least 4"),
        ("4.5", "even"),
        ("4-eps^2", "form"),
        ("4/(1+eps)", "form"),
        (102, "limit"),
        ("4-2e", "unknown symbol 'e'"),
        ("4-lambda", "unknown symbol"),
        (True, "expected a number"),
    ],
)
def test_bad_dimensions(value, cause):
    with pytest.raises(InputError, match=cause):
        parse_dimension(value)


@pytest.mark.parametrize(
    "value",
    [
        "1/(2*lambda)",
        "1/(2λ)",
        "0.5/lambda",
        "½/Λ",
        "(2 lambda)^-1",
        "(2*lambda)**(-1)",
        "λ⁻¹/2",
        "1/(2−2ε)",
        "5e-1/lam",
        1 / (2 - 2 * sympy.Symbol("eps")),
    ],
)
def test_ways_to_write_a_weight(value):
    assert parse_weight(value, DIM) == 1 / (2 - 2 * EPS)


@pytest.mark.parametrize("value", [0.1, Decimal("0.1"), Fraction(1, 10), ".1", sympy.Rational(1, 10)])
def test_decimals_are_exact(value):
    assert parse_weight(value, DIM) == RationalFunction(1) / 10


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1/2lambda", "ambiguous"),
        ("0,5", "comma"),
        ("1½", "mixed fraction"),
        (1 / 3, "rounded fraction"),
        ("1/lamda", "did you mean 'lambda'"),
        ("1/(lambda-lambda)", "divides by zero"),
        ("2^eps", "integer"),
        ("(1", "not closed"),
        ("1 2", "unexpected '2'"),
        ("", "empty"),
        ("len(eps)", "unknown symbol"),
        (float("nan"), "unknown symbol"),
        ("9^9^9^9", "limit"),
        ("1e999999999", "limit"),
        ("(1+eps)^9", "limit"),
        ("10^18", "limit"),
        ("(" * 60 + "1" + ")" * 60, "limit"),
        ("1+" * 125 + "1", "limit of 250"),
        (" " * 2000 + "1", "limit of 2000"),
    ],
)
def test_bad_weights(value, cause):
    with pytest.raises(InputError, match=cause):
        parse_weight(value, DIM)


@pytest.mark.parametrize(
    "text", ["0.3-0.4i", "0.3 − 0.4j", "3/10-2/5*I", "(3-4i)/10", "-.4i+3e-1", "1/(1.2+1.6i)", "(0.3-0.4j)"]
)
def test_ways_to_write_a_point(text):
    assert parse_point(text) == (Fraction(3, 10), Fraction(-2, 5))


@pytest.mark.parametrize("text", ["0", "1+0i", "-i^2", "1/(1+i^2)", "0,3", "pi", "1e-500"])
def test_bad_points(text):
    with pytest.raises(InputError):
        parse_point(text)


def _operation(parts):
    (left, a), sign, (right, b) = parts
    if sign == "/" and not b:
        return left, a
    value = a / b if sign == "/" else {"+": a + b, "−": a - b, "*": a * b, " ": a * b}[sign]
    return f"({left}){sign}({right})", value


# A text together with its value at eps = 1/1009, where no small polynomial has a zero.
AT = Fraction(1, 1009)
LEAVES = st.sampled_from(
    [("eps", AT), ("ε", AT), ("λ", 1 - AT), ("0.25", Fraction(1, 4)), ("3", Fraction(3)), ("2ep", 2 * AT)]
)
FORMULAS = st.recursive(
    LEAVES, lambda inner: st.tuples(inner, st.sampled_from("+−* /"), inner).map(_operation), max_leaves=7
)


@seed(1)
@SEEDED
@given(FORMULAS)
def test_a_weight_has_the_value_of_its_formula(formula):
    text, value = formula
    weight = parse_weight(text, DIM)
    assert weight(AT) == RationalFunction(value)
    assert parse_weight(weight.text(), DIM) == weight


PIECES = [*"0129.e+-*/^() ,−²½ελ\\[i", "eps", "lambda", "**", "1e9", "٣"]


@seed(2)
@SEEDED
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_value_or_our_error(text):
    for parse, kind in (
        (lambda t: parse_weight(t, DIM), RationalFunction),
        (parse_dimension, Dimension),
        (parse_point, tuple),
    ):
        try:
            assert isinstance(parse(text), kind)
        except InputError as error:
            assert str(error).isprintable()
