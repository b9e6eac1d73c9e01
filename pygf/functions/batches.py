"""A linear map on very many vectors: it sees only a basis of them, and FLINT combines the images."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import fmpq, fmpq_mat

from pygf.functions.vectors import ATOM_MASK, WEIGHT_SHIFT, Vector


class _Block:
    """The parts with one zeta monomial and weight of vectors that have the same keys, one in each column."""

    def __init__(self, start: int, entries: dict[int, Sequence[fmpq]]) -> None:
        self.start = start
        self.coordinates, rank = fmpq_mat([list(row) for row in entries.values()]).rref()
        self.basis: dict[int, Vector] = {}  # by column: those that are no combination of earlier ones
        self.images: list[Vector] = []
        column = 0
        for row in range(rank):
            while not self.coordinates[row, column]:
                column += 1
            self.basis[column] = {key & ATOM_MASK: values[column] for key, values in entries.items()}

    def mapped(self) -> dict[int, list[fmpq]]:
        """For each key its entry in the image of every column."""
        atoms = sorted(set().union(*self.images))
        images = fmpq_mat(len(atoms), self.coordinates.nrows())
        for column, image in enumerate(self.images):
            for row, atom in enumerate(atoms):
                images[row, column] = image.get(atom, 0)
        zetas = self.start & ~ATOM_MASK
        return dict(zip((zetas + atom for atom in atoms), (images * self.coordinates).tolist(), strict=True))


def map_in_place(image: Callable[[Vector], Vector], vectors: Sequence[Vector]) -> None:
    """Apply a map that is linear over the zeta values, and defined on vectors of one weight without them.

    It is called in the order of the vectors, and at least for each part that is independent of those before.
    """
    alike: dict[tuple[int, ...], list[int]] = {}
    for place, vector in enumerate(vectors):
        alike.setdefault(tuple(vector), []).append(place)
    batches, calls = [], []
    for keys, places in alike.items():
        entries: dict[int, dict[int, Sequence[fmpq]]] = {}
        for key, row in zip(
            keys, zip(*(vectors[place].values() for place in places), strict=True), strict=True
        ):
            entries.setdefault(key >> WEIGHT_SHIFT << WEIGHT_SHIFT, {})[key] = row
        blocks = [_Block(*item) for item in sorted(entries.items())]
        batches.append((places, blocks))
        calls += [(places[column], block.start, block, column) for block in blocks for column in block.basis]
        for place in places:
            vectors[place].clear()
    for _, _, block, column in sorted(calls, key=lambda call: call[:2]):
        block.images.append(image(block.basis[column]))
    while batches:
        places, blocks = batches.pop()
        rows = {key: row for block in blocks for key, row in block.mapped().items()}
        for place, values in zip(places, zip(*rows.values(), strict=True), strict=False):
            pairs = zip(rows, values, strict=True)
            vectors[place].update(pairs if all(values) else (pair for pair in pairs if pair[1]))
