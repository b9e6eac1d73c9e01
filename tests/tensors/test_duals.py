import random
from collections import Counter
from itertools import product
from math import factorial, prod

import pytest

from pygf.errors import InputError
from pygf.exact.rational import ZERO
from pygf.tensors.duals import dual, symmetric_duals
from pygf.tensors.forms import D, bilinear_form, sphere_average, sphere_moment
from pygf.tensors.orbits import orbit, partitions, representatives
from pygf.tensors.partition import Partition


def contraction(components, groups, q):
    """The symmetric tensor with these components, contracted with one structure."""
    terms = (
        value * form * count
        for p, value in components.items()
        for form, count in Counter(bilinear_form(member, q) for member in orbit(p, groups)).items()
    )
    return sum(terms, ZERO)


def test_form_is_the_contraction_of_explicit_tensors():
    def entry(p, at):
        return all(at[a] == at[b] for a, b in p.pairs) and not any(at[a] for a in p.z1)

    places = [dict(zip("abcde", values, strict=True)) for values in product(range(3), repeat=5)]
    tensors = {p: {k for k, at in enumerate(places) if entry(p, at)} for p in partitions("abcde", 1)}
    for p, q in product(tensors, repeat=2):
        assert bilinear_form(p, q)(3) == len(tensors[p] & tensors[q])


@pytest.mark.parametrize("vectors", [0, 1])
@pytest.mark.parametrize(
    "groups", ["", "a", "a b", "a b c d", "a b c d e", "ad c be f", "abc defg", "ah bcg def", "abcdefgh"]
)
def test_symmetric_duals_recover_a_tensor_from_its_contractions(groups, vectors):
    groups, rng = groups.split(), random.Random(1)
    tensor = {p: rng.randint(-9, 9) for p in representatives(groups, vectors)}
    contractions = {q: contraction(tensor, groups, q) for q in tensor}
    duals = symmetric_duals(groups, vectors)
    assert {p: sum(f * contractions[q] for q, f in row.items()) for p, row in duals.items()} == tensor


@pytest.mark.parametrize(("spin", "vectors"), [(3, 1), (6, 1), (7, 1), (8, 0), (8, 1), (10, 0)])
def test_duals_are_dual(spin, vectors):
    rng, basis = random.Random(spin), partitions("abcdefghij"[:spin], vectors)
    for p in (basis[0], basis[-1], rng.choice(basis)):
        terms = dual(p, vectors)
        for other in (p, *rng.sample(basis, 3)):
            assert sum(f * bilinear_form(q, other) for q, f in terms.items()) == (p == other)


def test_table_of_spin_eight_holds_the_duals():
    table = symmetric_duals(list("abcdefgh"), 1)
    assert len(table) == 764
    for p in random.Random(0).sample(list(table), 4):
        assert table[p] == dual(p, 1)


@pytest.mark.parametrize("spin", [12, 17, 24])
def test_high_spin_gives_the_traceless_tensor(spin):
    """The dual of z1...z1 is traceless: its coefficients are those of a Gegenbauer polynomial."""
    names = tuple(f"a{k:02}" for k in range(spin))
    row = symmetric_duals([names], 1)[Partition(z1=names)]
    terms = {len(q.pairs): value / row[Partition(z1=names)] for q, value in row.items()}
    for k in range(1, spin // 2 + 1):
        count = factorial(spin) // (factorial(k) * factorial(spin - 2 * k) * 2**k)
        assert terms[k] == count / prod(2 * step + 2 - 2 * spin - D for step in range(1, k + 1))


def test_two_groups_of_high_spin():
    groups = ["abcdef", "ghijkl"]
    duals = symmetric_duals(groups, 0)
    p = next(iter(duals))
    contractions = {q: contraction({p: 1}, groups, q) for q in duals}
    assert [sum(f * contractions[q] for q, f in row.items()) for row in duals.values()] == [1, 0, 0, 0]


@pytest.mark.parametrize("groups", ["a b c d", "abc de f", "abcd efgh"])
def test_an_average_has_the_same_traces(groups):
    groups, rng = groups.split(), random.Random(2)
    tensor = {p: rng.randint(1, 9) for p in representatives(groups, 1)}
    rows = {p: sphere_average(p, groups) for p in representatives(groups, 0)}
    average = {p: sum(f * tensor[q] for q, f in row.items()) for p, row in rows.items()}
    for q in representatives(groups, 0):
        assert contraction(average, groups, q) == contraction(tensor, groups, q)
    assert sphere_moment(3) == 0


def test_two_vectors_are_refused():
    with pytest.raises(InputError, match="0 or 1"):
        symmetric_duals(["ab"], 2)


@pytest.mark.parametrize(
    ("spin", "vectors", "pole"), [(8, 0, False), (10, 0, True), (6, 1, False), (8, 1, True)]
)
def test_poles_in_four_dimensions(spin, vectors, pole):
    terms = dual(partitions("abcdefghij"[:spin], 0)[0], vectors)
    assert any(f.denominator(4) == 0 for f in terms.values()) == pole
