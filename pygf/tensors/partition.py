"""Partitions of the free indices: the names of the components of a tensor."""

from __future__ import annotations

from typing import NamedTuple


class Partition(NamedTuple):
    """The structure g^pairs z1^(z1) z2^(z2), times a gamma structure if there is an open fermion line.

    Every tuple is sorted, each pair too. `gamma` lists the factors of an antisymmetrised product of gamma
    matrices of weight one: ("index", name) for a free index, ("z1", "") and ("z2", "") for slashed vectors.
    """

    pairs: tuple[tuple[str, str], ...] = ()
    z1: tuple[str, ...] = ()
    z2: tuple[str, ...] = ()
    gamma: tuple[tuple[str, str], ...] = ()
