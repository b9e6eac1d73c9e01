"""Integer combinations of long rows of integers.

A row is packed into one huge integer, with a slot for each entry. GMP then adds a multiple of it in one pass,
more than ten times faster than entry by entry.
"""

from __future__ import annotations

from struct import unpack

from flint import fmpz


class Rows:
    """Rows stored by key. Shorter ones count as filled with zeros.

    >>> rows = Rows()
    >>> rows[1], rows[2] = [1, -2, 3], [10**30]
    >>> rows.combination({1: 6, 2: 0}, 2)
    [3, -6, 9]
    """

    def __init__(self) -> None:
        self._width = 1  # of a slot, in bytes
        self._rows: dict[int, tuple[fmpz, int, int]] = {}  # packed row, its length, its largest entry

    def __setitem__(self, key: int, row: list[int]) -> None:
        largest = max(map(abs, row))
        self._make_room(largest)
        self._rows[key] = self._pack(row), len(row), largest

    def combination(self, factors: dict[int, int], divisor: int = 1) -> list[int]:
        """The sum of factor * row, divided and rounded down."""
        self._make_room(sum(abs(factor) * self._rows[key][2] for key, factor in factors.items()))
        total, longest = fmpz(), 0
        for key, factor in factors.items():
            packed, length, _ = self._rows[key]
            total = total - packed if factor == -1 else total + (packed if factor == 1 else packed * factor)
            longest = max(longest, length)
        row = self._unpack(total, longest)
        return row if divisor == 1 else [entry // divisor for entry in row]

    def _make_room(self, largest: int) -> None:
        if largest.bit_length() >= 8 * self._width:
            old = {key: self._unpack(packed, length) for key, (packed, length, _) in self._rows.items()}
            self._width = largest.bit_length() // 8 + 8
            for key, row in old.items():
                self[key] = row

    def _offsets(self, length: int) -> tuple[int, int]:
        """What makes an entry positive, and the same in every slot."""
        slot = bytes(self._width - 1) + b"\x80"
        return int.from_bytes(slot, "little"), int.from_bytes(slot * length, "little")

    def _pack(self, row: list[int]) -> fmpz:
        width, (offset, offsets) = self._width, self._offsets(len(row))
        data = b"".join([(entry + offset).to_bytes(width, "little") for entry in row])
        return fmpz(int.from_bytes(data, "little") - offsets)

    def _unpack(self, packed: fmpz, length: int) -> list[int]:
        read, (offset, offsets) = int.from_bytes, self._offsets(length)
        data = (int(packed) + offsets).to_bytes(self._width * length, "little")
        return [read(slot, "little") - offset for slot in unpack(f"{self._width}s" * length, data)]
