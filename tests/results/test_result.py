"""JSON, text, indexing and equality."""

import re
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

import pytest
import sympy
from flint import ctx, fmpq
from handmade import ONE, POLE, U, V, constant, dilogarithm, scalar, tensor

from pygf.errors import InputError, PrecisionError
from pygf.exact.gammas import GammaProduct
from pygf.exact.rational import EPS, RationalFunction
from pygf.functions import zeta
from pygf.functions.atoms import AtomTable
from pygf.functions.vectors import UNIT, ZETA_SHIFT, Monomial, add, combine
from pygf.numerics.functions import Evaluator
from pygf.results import coefficients
from pygf.results.components import label, members
from pygf.results.result import Result
from pygf.results.symbolic import eps, mzv, z, zb
from pygf.tensors.partition import Partition

AT, Z = "0.3+0.4i", sympy.Rational(3, 10) + sympy.Rational(2, 5) * sympy.I


def close(expression, value, digits=20):
    number = expression.evalf(digits + 10)
    return abs(number - sympy.Float(str(value), digits + 10)) < abs(number) * 10.0**-digits


class Reader:
    """Reads printed formulas back, knowing only what the manual says about them."""

    def __init__(self, definitions):
        self.table, self.pure = AtomTable(), {}
        self.names = {
            "zeta": lambda *indices: (
                mzv(*indices) if len(indices) > 1 else sympy.zeta(*indices, evaluate=False)
            ),
            "Gamma": sympy.gamma,
            "psi": sympy.polygamma,
            "u": z * zb,
            "v": (z - 1) * (zb - 1),
        }
        self.pure[sympy.log(z * zb)], self.pure[sympy.log((z - 1) * (zb - 1))] = U, V
        self.pure[sympy.Symbol("B")] = dilogarithm(self.table)
        for name, text in definitions.items():
            self.pure[sympy.Symbol(name)] = self.table.integral(*map(self.vector, self.parse(text).args))

    def parse(self, text):
        return sympy.sympify(text.replace("BlochWigner(z)", "(B/4/I)").replace("lambda", "lam"), self.names)

    def vector(self, expression):
        total = {}
        symbols = {name: sympy.Dummy() for name in self.pure}
        for exponents, value in sympy.Poly(expression.xreplace(symbols), *symbols.values()).terms():
            term = combine((fmpq(value.p, value.q), UNIT))
            for factor, exponent in zip(self.pure.values(), exponents, strict=True):
                for _ in range(exponent):
                    term = self.table.multiply(term, factor)
            total = add(total, term)
        return total

    def value(self, text):
        with ctx.workprec(150):
            balls = Evaluator(self.table, [{ONE: v} for v in self.pure.values()])._direct(
                (fmpq(3, 10), fmpq(2, 5))
            )
            parts = [(b.real.mid().str(40, radius=False), b.imag.mid().str(40, radius=False)) for b in balls]
        numbers = {
            name: sympy.Float(a) + sympy.I * sympy.Float(b)
            for name, (a, b) in zip(self.pure, parts, strict=True)
        }
        return self.parse(text).xreplace(numbers).xreplace({z: Z, zb: Z.conjugate()})


@pytest.mark.parametrize("readable_terms", [0, 1000])
@pytest.mark.parametrize(("result", "at"), [(tensor(), AT), (constant(), None)])
def test_the_series_in_json_evaluate_to_its_values(result, at, readable_terms, monkeypatch):
    monkeypatch.setattr(coefficients, "READABLE_TERMS", readable_terms)
    data = result.to_json(at, digits=25)
    reader = Reader(data.get("functions", {}))
    assert len(data["components"]) == len(result.partitions)
    for component in data["components"]:
        assert component["series"].keys() == component["values"].keys() != set()
        for k, text in component["series"].items():
            assert close(reader.value(text), component["values"][k])


def test_the_text_evaluates_to_the_values():
    result = tensor()
    text = result.text().replace("\n     ", "")
    reader = Reader(dict(re.findall(r"^  (P\d+) = (.*)", text, re.M)))
    front, lam = re.search(r"prefactor of every series: (.*), lambda = (.*)", text).groups()
    front = reader.parse(front).subs("lam", reader.parse(lam))
    front = [front.diff(eps, n).subs(eps, 0) / sympy.factorial(n) for n in range(3)]
    blocks = re.findall(r"^(\S.*?)(?: \+ 1 permutation)?:\n((?:  eps.*\n)+)", text, re.M)
    assert [name for name, _ in blocks] == ["g(a,b) z1(c)", "g(a,c) z2(b)"]
    for name, lines in blocks:
        series = {int(k): reader.value(part) for k, part in re.findall(r"eps\^(\S+): (.*)", lines)}
        for order, value in result.evaluate(name, at=AT, digits=25).items():
            assert close(sum(front[order - k] * series[k] for k in series if k <= order), value)


def test_known_functions_have_names_and_fractions_are_joined():
    table = AtomTable()
    box = dilogarithm(table)
    minus = combine((-1, V))
    split = {Monomial(z=-1, zb=-1): V, Monomial(z1=-1, zb=-1): minus, Monomial(z=-1, zb1=-1): minus}
    series = {0: {POLE: box}, 1: {POLE: table.multiply(box, U)}, 2: {**split, Monomial(z1=-1, zb1=-1): V}}
    size = len(table.definitions)
    lines = str(scalar(table, series)).splitlines()
    assert lines[2:5] == [
        "  eps^0: 4*I*BlochWigner(z)/(z - zb)",
        "  eps^1: 4*I*log(u)*BlochWigner(z)/(z - zb)",
        "  eps^2: log(v)/(u*v)",
    ]
    assert len(table.definitions) == size


def test_json_has_the_fixed_keys():
    data = tensor().to_json(AT, numeric=True)
    assert (data["dim"], data["indices"], data["order"]) == ("4 - eps", ["a", "b", "c"], 1)
    assert [(c["pairs"], c["z1"], c["z2"]) for c in data["components"]] == [
        ([["a", "b"]], ["c"], []),
        ([["a", "c"]], [], ["b"]),
        ([["b", "c"]], [], ["a"]),
    ]
    assert all(set(c) == {"pairs", "z1", "z2", "values"} for c in data["components"])
    assert all(set(c) == {"pairs", "z1", "z2", "series"} for c in tensor().to_json()["components"])


def test_sympy_coefficients_evaluate_to_the_values():
    for result, point in ((tensor(), AT), (constant(), None)):
        for partition, series in result.values(point, 25).items():
            for k, value in series.items():
                assert close(result[partition, k].xreplace({z: Z, zb: Z.conjugate()}), value)


def test_indexing():
    result = tensor()
    assert result["z1(c) g(b,a)", -1] == 1 / (z * zb) == result[{"pairs": [["a", "b"]], "z1": ["c"]}, -1]
    assert result["z1(a,b,c)", 0] == 0 == result["g(a,b) z1(c)", -7]
    assert result.evaluate("z1(a) z1(b) z2(c)", at=2) == {}
    assert result["g(a,c) z2(b)"] == result["g(b,c) z2(a)", 0] + eps * result["g(b,c) z2(a)", 1]
    assert list(result) == result.partitions and len(result.partitions) == 3
    with pytest.raises(PrecisionError, match="order=2"):
        result["z1(a,b,c)", 2]
    with pytest.raises(PrecisionError):
        constant()[3]


@pytest.mark.parametrize(
    ("key", "message"),
    [
        (0, "name a component"),
        ("g(a,b)", "each of the indices"),
        ("g(a,b,c)", "malformed"),
        ("z3(a)", "is named like"),
        ({"z": "a"}, "is named like"),
        ({"pairs": 3}, "malformed"),
        (1.5, "is named like"),
        (("z1(a,b,c)", 0.5), "must be an integer"),
    ],
)
def test_bad_keys(key, message):
    with pytest.raises(InputError, match=message):
        tensor()[key]


def test_bad_requests():
    with pytest.raises(InputError, match="only at a point"):
        tensor().values()
    with pytest.raises(InputError, match="three external"):
        constant().values(at=2)
    with pytest.raises(InputError, match="digits"):
        constant().values(digits=0)
    with pytest.raises(InputError, match="no vector z2"):
        constant()["z2(a)"]


def test_any_name_survives_its_label():
    result = tensor(('a", (b', "/z1", "z1"))
    values = result.values(2)
    for partition in result:
        assert result.evaluate(label(partition), at=2) == values[partition]


def spinor():
    """The symmetry in a and c turns gamma(a,b) z1(c) into gamma(c,b) z1(a) = -gamma(b,c) z1(a)."""
    stored = Partition(z1=("c",), gamma=(("index", "a"), ("index", "b")))
    base = scalar(AtomTable(), {0: {ONE: UNIT}}, points=2).expansion
    return Result(replace(base, groups=(("a", "c"), ("b",)), components={stored: {0: {ONE: UNIT}}}))


def test_gamma_structures_carry_signs():
    result = spinor()
    assert [result[name, 0] for name in ("z1(c) gamma(a,b)", "z1(c) gamma(b,a)", "z1(a) gamma(b,c)")] == [
        1,
        -1,
        -1,
    ]
    assert result["z1(b) gamma(a,c)", 0] == 0
    for component in result.to_json(digits=3)["components"]:
        assert (
            Decimal(component["values"]["0"])
            == sympy.sympify(component["series"]["0"])
            == result[component, 0]
        )


@pytest.mark.parametrize("result", [tensor(), spinor()])
def test_equality_ignores_how_symmetry_is_stored(result):
    expansion = result.expansion
    components = {
        partition: {k: {m: combine((sign, v)) for m, v in part.items()} for k, part in series.items()}
        for stored, series in expansion.components.items()
        for partition, sign in members(expansion, stored)
    }
    apart = replace(expansion, groups=(("c",), ("b",), ("a",)), components=components)
    assert Result(apart) == result == Result(apart)
    components.popitem()
    assert Result(apart) != result != Result(apart)


def test_equality_ignores_tables_and_prefactors():
    assert tensor() == tensor() != constant()
    assert tensor() != Result(replace(tensor().expansion, order=2))
    first, second = AtomTable(), AtomTable()
    second.multiply(U, V)
    in_front = scalar(
        first, {0: {POLE: dilogarithm(first)}}, order=2, prefactor=GammaProduct.of([(2 + EPS, 1)]),
        euler=RationalFunction(1),
    )  # fmt: skip
    box = dilogarithm(second)
    last = {key + (zeta.code_of((2,)) << ZETA_SHIFT): value / 2 for key, value in box.items()}
    assert in_front == scalar(second, {0: {POLE: box}, 1: {POLE: box}, 2: {POLE: last}})
    assert in_front != scalar(second, {0: {POLE: box}, 1: {POLE: box}, 2: {POLE: box}})


def test_the_closed_form():
    gammas = GammaProduct.of([(1 + EPS, 2), (1 - 2 * EPS, -1)])
    series = {-1: {ONE: UNIT}, 0: {ONE: combine((2, UNIT))}}
    closed = {Partition(): [(1 / (EPS * (1 - 2 * EPS)), gammas)]}
    result = scalar(AtomTable(), series, points=2, prefactor=gammas, closed=closed)
    assert "Gamma(1 + eps)^2/(eps*(1 - 2*eps)*Gamma(1 - 2*eps))" in result.text()
    tiny = sympy.Rational(1, 10**12)
    assert abs((result.closed_form() - result.to_sympy()).subs(eps, tiny).evalf(10)) < 1e-10
    assert constant().closed_form() is None


def test_zero():
    result = Result(replace(tensor().expansion, components={}))
    assert result.to_json(AT)["components"] == [] and result.values(AT) == {}
    assert result.text().endswith("\n0") and "gf1 = 0" in result.export("ginac")
    assert "f &= O(" in result._repr_latex_()


def test_numbers_need_no_heavy_import():
    code = (
        "import sys; sys.path[:0] = sys.argv[1:]; import handmade; "
        "handmade.tensor().text(2); handmade.constant().to_json(); "
        "print(*{'sympy', 'mpmath', 'numpy', 'matplotlib'} & set(sys.modules), end='done')"
    )
    assert subprocess.check_output([sys.executable, "-c", code, *sys.path], text=True) == "done"
