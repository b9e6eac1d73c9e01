"""Results of the engine: every output of one result gives the same numbers."""

import pickle

import pytest
import sympy

import pygf
from pygf.results.symbolic import G, eps, mzv, z, zb


@pytest.fixture(scope="module")
def star():
    edges = [pygf.edge(0, "x", derivative="a b"), pygf.edge(1, "x"), pygf.edge("x", "z")]
    return pygf.compute(pygf.make_graph(edges, dim="6 - eps"), order=1)


def test_formulas_and_exports_give_the_numbers(star):
    point = {z: 2 + sympy.I, zb: 2 - sympy.I}
    names = {}
    exec(star.export("sympy"), names)
    for number, partition in enumerate(sorted(star.expansion.components), 1):
        value = sympy.Float(str(star.evaluate(partition, at="2+i", digits=25)[1]))
        exported = names[f"gf{number}"].coeff(names["eps"]).replace(names["G"], G).replace(names["mzv"], mzv)
        for expression in (star[partition, 1], exported):
            assert abs(expression.xreplace(point).evalf(30) / value - 1) < 1e-22


@pytest.mark.parametrize("x", ["-1", "0.3", "40"])
def test_the_real_axis_is_approached_quadratically(star, x):
    on_axis, near, farther = (star.values((x, y), 40) for y in (0, "1e-9", "1e-4"))
    for partition, series in on_axis.items():
        ratio = (farther[partition][1] - series[1]) / (near[partition][1] - series[1])
        assert float(ratio) == pytest.approx(1e10, rel=1e-5)


def test_a_copy_prints_the_same(star):
    copy = pickle.loads(pickle.dumps(star))
    assert copy == star and copy.text() == star.text() and copy.graph == star.graph


@pytest.mark.parametrize(
    ("edges", "settings"),
    [
        *(
            (
                [pygf.edge(0, 1, numerator="a"), pygf.edge(0, 1, numerator="b")],
                {"space": "momentum", "scheme": name},
            )
            for name in ("msbar", "g", "plain")
        ),
        ([(0, "x"), (0, "x"), ("x", 1)], {}),
        ([(0, "x", "1/3"), ("x", 1, "1/2 + eps"), ("x", 1, "1/5")], {}),
        ([(0, "x", "3/(2*lambda)"), ("x", 1, "5/(4*lambda)")], {"dim": 4}),
    ],
)
def test_closed_forms_sum_their_series(edges, settings):
    result, small = pygf.compute(pygf.make_graph(edges, **settings), order=2), sympy.Rational(1, 10**8)
    assert result.partitions
    for partition, values in result.values(digits=35).items():
        series = sum(sympy.Float(str(value)) * small**k for k, value in values.items())
        assert abs(result.closed_form(partition).subs(eps, small).evalf(40) / series - 1) < 1e-19
