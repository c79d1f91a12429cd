"""The size as the user counts it."""

from typing import NamedTuple


class Sizing(NamedTuple):
    """From the size of a query's member to the user's. It never falls as that grows.

    It does not `grow` where the query counts the components of one term, and the user those of another.
    """

    offset: int = 0
    grows: bool = True

    def __call__(self, size: int) -> int:
        return self.offset + (size if self.grows else 0)
