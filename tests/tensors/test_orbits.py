from itertools import permutations, product

import pytest

from pygf.errors import InputError
from pygf.tensors import orbits
from pygf.tensors.partition import Partition

GROUPS = [(), ("ab", "c"), ("ae", "db", "c"), ("fda", "ecb"), ("b", "acde", "f"), ("ba", "", "dc")]


def renamings(groups):
    for images in product(*map(permutations, groups)):
        yield dict(zip("".join(groups), sum(images, ()), strict=True))


def renamed(p, new):
    """The gamma factors keep their places."""
    return Partition(
        tuple(sorted(tuple(sorted((new[a], new[b]))) for a, b in p.pairs)),
        tuple(sorted(new[a] for a in p.z1)),
        tuple(sorted(new[a] for a in p.z2)),
        tuple((kind, new.get(name, "")) for kind, name in p.gamma),
    )


def test_numbers_of_partitions():
    counts = [[len(set(orbits.partitions("abcdefg"[:n], v))) for n in range(8)] for v in range(3)]
    assert counts == [
        [1, 0, 1, 0, 3, 0, 15, 0],
        [1, 1, 2, 4, 10, 26, 76, 232],
        [1, 2, 5, 14, 43, 142, 499, 1850],
    ]


@pytest.mark.parametrize("vectors", range(3))
@pytest.mark.parametrize("groups", GROUPS)
def test_orbits_are_those_of_the_permutations_and_cover_all_partitions(groups, vectors):
    seen = []
    for p in orbits.representatives(groups, vectors):
        members = orbits.orbit(p, groups)
        assert members == sorted({renamed(p, new) for new in renamings(groups)})
        assert orbits.orbit_size(p, groups) == len(members)
        backwards = [group[::-1] for group in reversed(groups)]
        assert {orbits.signed_representative(q, backwards) for q in members} == {(p, 1)}
        seen += members
    assert sorted(seen) == orbits.partitions("".join(groups), vectors)


def test_signs_of_a_gamma_structure():
    groups = ("ad", "bce")
    p, sign = orbits.from_counts(groups, {(0, 1): 1}, {1: 1}, (0, 0), [("group", 0), ("group", 1), ("z2",)])
    assert (p.gamma, sign) == ((("index", "a"), ("index", "b"), ("z2", "")), 1)
    assert orbits.from_counts(groups, {(0, 1): 1}, (0, 1), (), [("z2",), ("group", 1), ("group", 0)]) == (
        p,
        -1,
    )
    members = set()
    for new in renamings(groups):
        q = renamed(p, new)
        assert orbits.signed_representative(q, groups) == (p, 1)
        ordered = q._replace(gamma=tuple(sorted(q.gamma)))
        assert orbits.signed_representative(ordered, groups) == (p, 1 if q == ordered else -1)
        members.add(ordered)
    assert orbits.orbit(p, groups) == sorted(members)
    assert orbits.orbit_size(p, groups) == len(members) == 12


def test_symmetric_indices_in_a_gamma_structure_vanish():
    p = Partition(gamma=(("index", "a"), ("index", "b")))
    assert orbits.signed_representative(p, ["ab"])[1] == 0
    assert orbits.orbit_size(p, ["ab"]) == len(orbits.orbit(p, ["ab"])) == 1


def test_refusals():
    with pytest.raises(InputError, match="twice"):
        orbits.partitions("aba", 1)
    with pytest.raises(InputError, match="0, 1 or 2"):
        orbits.partitions("ab", 3)
    with pytest.raises(InputError, match="once"):
        orbits.representative(Partition(z1=("a", "c")), ["ab"])
    for count in (1, 3):
        with pytest.raises(ValueError, match="often"):
            orbits.from_counts(["ab"], {}, [count])
