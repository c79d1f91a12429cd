"""The copies that the kernel finds, in the user's names."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from planarcount._batches.orbits import items_of
from planarcount._batches.prepared import Prepared
from planarcount._question.copy import Copy, Edge


class _Describer(NamedTuple):
    prepared: Prepared
    names: Sequence[Hashable]

    def edges(self, size: int, images: list[int]) -> list[Edge]:
        ends = items_of(self.prepared.sized.member(size), True, self.prepared.directed)
        return [(self.names[images[p]], self.names[images[q]]) for p, q in ends]

    def weight(self, size: int, images: list[int]) -> int:
        sized = self.prepared.sized
        if not sized.nameless:
            return size
        from planarcount._pattern.family import family_of

        family = family_of(sized.member(size))[0]
        return family.sizes[0] if family.widened() else len(images)


def copy_in(
    row: list[int], prepared: Prepared, keys: Sequence[Hashable] | None, names: Sequence[Hashable]
) -> Copy | None:
    """From a row of answers. `keys` are the pattern's vertices, unless it is a name, and `names` the host's."""
    return named_copy(row[0] - 1, row[1:], prepared, keys, names) if row[0] else None


def named_copy(
    size: int, row: list[int], prepared: Prepared, keys: Sequence[Hashable] | None, names: Sequence[Hashable]
) -> Copy:
    """The row begins with the images."""
    images = row[: prepared.sized.vertices(size)]
    copy = Copy(zip(keys or range(len(images)), map(names.__getitem__, images), strict=True))
    copy._describer, copy._numbers = _Describer(prepared, names), (size, images)
    return copy
