"""Files and pickles."""

import gzip
import json
import pickle
from dataclasses import fields, replace
from pathlib import Path

import pytest
from handmade import U, V, constant, ladder, tensor

from pygf import make_graph
from pygf.errors import InputError, StorageError
from pygf.exact.gammas import GammaProduct
from pygf.exact.rational import EPS
from pygf.results.result import Result

VERSION_1 = Path(__file__).with_name("version-1.result")


def complete():
    """A result with every field in use."""
    expansion = tensor().expansion
    edges = [
        {"from": "0", "to": "x", "numerator": "a b"},
        {"from": "1", "to": "x", "derivative": "c"},
        ("x", "z"),
    ]
    closed = {min(expansion.components): [(1 / EPS, GammaProduct.of([(1 + EPS / 3, 2)]))]}
    graph = make_graph(edges, dim="4 - eps")
    return Result(replace(expansion, graph=graph, scaling=EPS - 5, closed=closed, euler=EPS / EPS / 2))


def assert_same(found, result):
    at = "2+i" if result.points == 3 else None
    assert found == result and found.text(at) == result.text(at)
    for field in fields(result.expansion):
        if field.name not in ("table", "components"):
            assert getattr(found.expansion, field.name) == getattr(result.expansion, field.name)


@pytest.mark.parametrize("result", [complete(), constant(), tensor(("λ", '"', "a b"))])
def test_files_and_pickles_keep_everything(result, tmp_path):
    result.save(tmp_path / "r")
    assert_same(Result.load(tmp_path / "r"), result)
    assert_same(pickle.loads(pickle.dumps(result)), result)


def test_version_1_still_opens():
    found = Result.load(VERSION_1)
    assert found == complete() and found.graph == complete().graph
    assert found.closed_form("g(a,b) z1(c)") == complete().closed_form("g(a,b) z1(c)")


def test_unused_atoms_are_left_out_and_a_loaded_table_works(tmp_path):
    plain, cluttered = tensor(), tensor()
    ladder(cluttered.expansion.table, 4)
    plain.save(tmp_path / "a")
    cluttered.save(tmp_path / "b")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    table = Result.load(tmp_path / "a").expansion.table
    assert table.multiply(U, V) == table.integral(V, U, {})


def edited(**changes):
    return gzip.compress(json.dumps(json.loads(gzip.decompress(VERSION_1.read_bytes())) | changes).encode())


def flipped():
    content = bytearray(VERSION_1.read_bytes())
    content[len(content) // 2] ^= 4
    return content


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"", "not a saved result"),
        (lambda: b'dim = "4"', "not a saved result"),
        (lambda: gzip.compress(b"[1]"), "not a saved result"),
        (lambda: VERSION_1.read_bytes()[:-9], "damaged"),
        (flipped, "damaged"),
        (lambda: edited(version=2), "newer pygf"),
        (lambda: edited(atoms=[]), "malformed"),
        (lambda: edited(order=0), "malformed"),
        (lambda: edited(groups=[["a", "b", "c"]]), "malformed"),
        (lambda: edited(euler=[["1/0"], ["1"]]), "malformed"),
        (lambda: edited(zetas=[[[[4], 1]]]), "malformed"),
        (lambda: edited(zetas=[[[[99], 1]]]), "malformed"),
        (lambda: edited(dim=None), "malformed"),
    ],
)
def test_bad_files_are_named(content, message, tmp_path):
    (tmp_path / "bad").write_bytes(content())
    with pytest.raises(InputError, match=f"bad: .*{message}"):
        Result.load(tmp_path / "bad")


def test_bad_paths(tmp_path):
    for path in (tmp_path, tmp_path / "none", None, ""):
        with pytest.raises(InputError):
            Result.load(path)
    with pytest.raises(StorageError):
        constant().save(tmp_path / "none" / "r")
