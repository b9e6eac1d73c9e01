import random

import pytest
from flint import fmpq, fmpq_poly

from pygf.functions import basis
from pygf.functions.basis import Basis
from pygf.functions.batches import map_in_place
from pygf.functions.linear import LinearMap
from pygf.functions.vectors import WEIGHT_SHIFT, ZETA_SHIFT, apply


def rational(rng, size=9):
    return fmpq(rng.randint(1, size) * rng.choice((-1, 1)), rng.randint(1, size))


def test_a_packed_map_agrees_with_the_plain_one():
    rng = random.Random(1)
    atoms = [weight << WEIGHT_SHIFT | number for weight in (1, 2) for number in range(6)]
    keys = [code << ZETA_SHIFT | atom for code in (0, 64) for atom in atoms]

    def vector():
        return {key: rational(rng, 2) for key in rng.sample(keys, rng.randint(0, 12))}

    images = {atom: vector() for atom in atoms}
    packed = LinearMap(images.__getitem__)
    for function in (vector() for _ in range(200)):
        assert packed(function) == apply(images.__getitem__, function)


@pytest.mark.parametrize("prime", [basis.PRIME, 1009, 3])
@pytest.mark.parametrize("many_rows", [1, 12, 1000])
def test_coordinates_are_exact_with_any_solver_and_any_prime(monkeypatch, prime, many_rows):
    for name, value in {"PRIME": prime, "MANY_ROWS": many_rows, "MANY_BITS": 0}.items():
        monkeypatch.setattr(basis, name, value)
    rng, span = random.Random(2), Basis()
    for count in range(1, 31):
        row = fmpq_poly([rational(rng) for _ in range(2 * count)])
        assert span.coordinates(row) == [0] * (count - 1) + [1]
        factors = [rational(rng, 10 ** rng.randint(0, 6)) for _ in range(count)]
        assert span.coordinates(sum(map(fmpq_poly.__mul__, span.rows, factors))) == factors
    hidden = span.rows[0] + fmpq_poly([prime]).left_shift(70)  # in the span only modulo the prime
    assert span.coordinates(hidden) == [0] * 30 + [1]


@pytest.mark.parametrize("seed", range(10))
def test_a_map_in_batches_agrees_with_the_plain_one_and_sees_few_vectors(seed):
    rng = random.Random(seed)
    atoms = [weight << WEIGHT_SHIFT | number for weight in (1, 2) for number in range(3)]
    keys = [code << ZETA_SHIFT | atom for code in (0, 64) for atom in atoms]
    images = {
        atom: {other: rational(rng, 2) for other in rng.sample(atoms, 3) if other ^ atom < 1 << WEIGHT_SHIFT}
        for atom in atoms
    }
    supports = [rng.sample(keys, rng.randint(1, 8)) for _ in range(3)]
    vectors = [{key: rational(rng, 2) for key in rng.choice(supports)} for _ in range(60)]
    expected, seen = [apply(images.__getitem__, vector) for vector in vectors], []
    map_in_place(lambda row: (seen.append(row), apply(images.__getitem__, row))[1], vectors)
    assert vectors == expected
    assert len(seen) <= sum(map(len, supports))
