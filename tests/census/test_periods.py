import csv
import io
import json
from dataclasses import replace

import pytest
import sympy

import pygf
from pygf.batch.run import Batch
from pygf.census.periods import confirm_periods
from pygf.cli.main import main

# Through four loops, from angular averages and from reduction in momentum space with Forcer.
YUKAWA = {
    "(0123) 02 13": "-1",
    "(0123456789) 03 17 26 49 58": "4*zeta(3)",
    "(012345) 03 14 25": "-1",
    "(0123456789) 03 18 25 47 69": "-3*zeta(3)",
    "(0123) 04 14 24 34": "-1",
    "(0123456789) 04 16 27 38 59": "zeta(3)",
    "(01234567) 03 15 26 47": "1 - 3*zeta(3)",
    "(0123456789) 04 16 28 37 59": "4*zeta(3)",
    "(01234567) 03 16 25 47": "2",
    "(0123456789) 05 16 27 38 49": "-3*zeta(3) - 1",
    "(01234567) 04 15 26 37": "-1",
    "(01234567) 03 15 28 48 68 78": "-3*zeta(3)",
    "(012345) 03 16 26 46 56": "1",
    "(01234567) 03 16 28 48 58 78": "0",
    "(0123456789) 03 15 27 48 69": "-9*zeta(3) + 10*zeta(5)",
    "(01234567) 04 15 28 38 68 78": "-3*zeta(3)",
    "(0123456789) 03 15 28 47 69": "-6*zeta(3) + 10*zeta(5)",
    "(01234567) 03 18 28 47 58 68": "-1",
    "(0123456789) 03 16 27 48 59": "-8*zeta(3) + 10*zeta(5)",
    "(01234567) 04 18 26 38 58 78": "-6*zeta(3)",
    "(0123456789) 03 16 27 49 58": "-3*zeta(3)",
    "(012345) 06 16 27 36 47 57 67": "3*zeta(3)",
    "(0123456789) 03 17 26 48 59": "2*zeta(3)",
    "(012345) 06 17 26 37 46 57 67": "6*zeta(3)",
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return tmp_path_factory.mktemp("results")


def periods(census):
    return [sympy.sympify(entry.period) for entry in census]


def test_yukawa_periods(results):
    census = pygf.primitive_periods("yukawa", range(1, 5), results=results)
    expected = {edges: sympy.sympify(period) for edges, period in YUKAWA.items()}
    assert dict(zip((entry.edges for entry in census), periods(census), strict=True)) == expected
    for entry, period in zip(census, periods(census), strict=True):
        assert float(entry.decimal()) == pytest.approx(float(period))


def test_scalar_periods(results):
    phi4 = pygf.primitive_periods("phi4", range(1, 6), results=results)
    assert periods(phi4) == sympy.sympify(["1", "6*zeta(3)", "20*zeta(5)", "36*zeta(3)**2", "441*zeta(7)/8"])
    phi3 = pygf.primitive_periods("phi3", [1, 2, 3], results=results)
    assert periods(phi3)[:2] == [1, 1]
    assert sympy.sympify("zeta(3) - 1/3") in periods(phi3)[2:]


def test_a_second_construction_confirms_a_period_and_exposes_a_wrong_one(results):
    bubble, *census = pygf.primitive_periods("phi4", [1, 3, 4], confirm=True, results=results)
    assert [entry.confirmed for entry in census] == [True, True]
    assert (bubble.period, bubble.confirmed) == ("1", False)  # two vertices leave no choice
    assert bubble.reason.startswith("not confirmed")
    (wrong,) = confirm_periods(
        [replace(census[0], result=census[1].result, confirmed=False)], Batch(results=results)
    )
    assert (wrong.status, wrong.period, wrong.confirmed) == ("failed", None, False)
    assert "disagree" in wrong.reason


def test_the_three_tables_agree(results, capsys):
    def table(*options):
        assert (
            main(["census", "phi4", "--loops", "3-4", "--results", str(results), "--digits", "20", *options])
            == 0
        )
        return capsys.readouterr().out

    rows = json.loads(table("--json"))["graphs"]
    assert [row["symmetry_factor"] for row in rows] == ["1/120", "1/48"]
    assert rows[0]["decimal"] == "7.2123414189575657124"
    assert pygf.compute(rows[0]["graph"]).to_json()["components"][0]["series"]["0"] == rows[0]["period"]
    cells = list(csv.DictReader(io.StringIO(table("--format", "csv"))))
    *lines, last = table().splitlines()[1:]
    assert last == "2 graphs, 2 done"
    for row, cell, line in zip(rows, cells, lines, strict=True):
        for column in ("name", "edges", "symmetry_factor", "period", "decimal"):
            assert row[column] == cell[column]
            assert row[column] in line


def test_a_graph_without_a_period_has_a_reason():
    census = pygf.primitive_periods("phi4", 3, memory_limit=1000)
    assert (census[0].period, census[0].decimal()) == (None, None)
    assert "memory limit: stopped at" in census.text()


@pytest.mark.parametrize(
    ("theory", "loops", "cause"),
    [
        ("yukava", 2, "'yukawa'"),
        ("phi4", 0, "between 1 and"),
        ("yukawa", range(1, 10**12), "between 1 and"),
        ("phi3", "3", "integer"),
    ],
)
def test_bad_arguments(theory, loops, cause):
    with pytest.raises(pygf.InputError, match=cause):
        pygf.primitive_periods(theory, loops)
