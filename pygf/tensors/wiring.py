"""The bookkeeping of indices: which slot holds which index, and what to contract when two meet."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import NamedTuple, TypeAlias

Index: TypeAlias = Hashable


class Shape(NamedTuple):
    """The number of indices in each slot, and the number of fermion strings."""

    ranks: tuple[int, ...] = ()
    strings: int = 0

    def joined(self, other: Shape) -> Shape:
        return Shape(self.ranks + other.ranks, self.strings + other.strings)


class Wiring(NamedTuple):
    """What FORM does to a tensor, in this order. Slots and strings are numbered from 1."""

    contractions: tuple[tuple[int, int, int], ...]  # two slots, and the ways to choose an index of each
    joins: tuple[tuple[int, int], ...]  # a string joined with itself is traced
    slot_moves: tuple[tuple[int, int], ...]
    string_moves: tuple[tuple[int, int], ...]
    shape: Shape  # of the result

    @property
    def trivial(self) -> bool:
        return not (self.contractions or self.joins or self.slot_moves or self.string_moves)


class Layout(NamedTuple):
    """The indices in each symmetric slot of a tensor, and the spinor indices at the ends of each string."""

    slots: tuple[tuple[Index, ...], ...] = ()
    strings: tuple[tuple[Index, Index], ...] = ()

    @property
    def shape(self) -> Shape:
        return Shape(tuple(map(len, self.slots)), len(self.strings))

    @property
    def indices(self) -> list[Index]:
        return [index for slot in self.slots for index in slot]

    def joined(self, other: Layout) -> Layout:
        return Layout(self.slots + other.slots, self.strings + other.strings)

    def renamed(self, names: Mapping[Index, Index]) -> Layout:
        return Layout(tuple(tuple(names.get(i, i) for i in slot) for slot in self.slots), self.strings)

    def wired(self, partners: Mapping[Index, Hashable] | None = None) -> tuple[Wiring, Layout]:
        """Contract the indices that occur twice, multiply strings that meet, and trace closed ones.

        `partners` may name, for an open index, a set of indices in which all that follows is symmetric.
        Slots whose indices all lie in one such set become one slot.
        """
        slots = [list(slot) for slot in self.slots]
        contractions = []
        homes: dict[Index, int] = {}
        for second, slot in enumerate(self.slots):
            for index in slot:
                if index not in homes:
                    homes[index] = second
                    continue
                first, ways = homes[index], len(slots[homes[index]])
                slots[first].remove(index)
                contractions.append((first + 1, second + 1, ways * len(slots[second])))
                slots[second].remove(index)

        merged: dict[Hashable, list[Index]] = {}
        slot_moves = []
        for old, rest in enumerate(slots, 1):
            if rest:
                sets = {(partners or {}).get(index) for index in rest}
                name = ("set", *sets) if len(sets) == 1 and None not in sets else old
                merged.setdefault(name, []).extend(rest)
                if old != (new := list(merged).index(name) + 1):
                    slot_moves.append((old, new))

        joins, strings = self._joins()
        order = [*strings, *(number for number in range(1, len(self.strings) + 1) if number not in strings)]
        moved = any(old != new for new, old in enumerate(strings, 1))
        string_moves = [(old, new) for new, old in enumerate(order, 1) if old != new] if moved else []
        layout = Layout(tuple(map(tuple, merged.values())), tuple(strings.values()))
        return Wiring(
            tuple(contractions), joins, tuple(slot_moves), tuple(string_moves), layout.shape
        ), layout

    def _joins(self) -> tuple[tuple[tuple[int, int], ...], dict[int, tuple[Index, Index]]]:
        strings = dict(enumerate(self.strings, 1))
        joins = []
        for first in list(strings):
            while first in strings:
                start, end = strings[first]
                second = next((number for number, ends in strings.items() if ends[0] == end), None)
                if second is None:
                    break
                joins.append((first, second))
                strings[first] = start, strings[second][1]
                del strings[second]
        return tuple(joins), strings
