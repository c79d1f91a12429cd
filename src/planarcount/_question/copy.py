"""The public `Copy`."""

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction

Edge = tuple[Hashable, Hashable]
Weight: TypeAlias = "int | Decimal | Fraction"


class Describer(Protocol):
    def edges(self, size: int, images: list[int]) -> list[Edge]: ...

    def weight(self, size: int, images: list[int]) -> Weight: ...


class Copy(dict[Hashable, Hashable]):
    """A dict from pattern vertices to host vertices, with the copy's `edges` and its `weight`.

    >>> from planarcount import find
    >>> copy = find([("a", "b", 2), ("b", "c", 0.5)], "path", between=("a", "c"), edge_weight="weight")
    >>> copy, copy.edges, copy.weight
    ({0: 'a', 1: 'b', 2: 'c'}, [('a', 'b'), ('b', 'c')], Decimal('2.5'))
    """

    __module__ = "planarcount"
    # Most users of a long list ask for neither, so both are worked out on demand.
    _describer: Describer
    _numbers: tuple[int, list[int]]

    @cached_property
    def edges(self) -> list[Edge]:
        """The host edges that it has, or the arcs if direction counts."""
        return self._describer.edges(*self._numbers)

    @cached_property
    def weight(self) -> Weight:
        """The sum of its weights, or its size if none are named."""
        return self._describer.weight(*self._numbers)

    def __getstate__(self) -> dict[str, Any]:
        # `dataclasses.asdict` and its like rebuild a dict by its type, which leaves only the items.
        described = ("edges", "weight") if hasattr(self, "_describer") else ()
        kept = {name: value for name, value in vars(self).items() if name not in ("_describer", "_numbers")}
        return kept | {name: getattr(self, name) for name in described}
