"""Many small graphs of one file, held end to end, so that nothing is done for each alone."""

from collections.abc import Callable, Iterator

from planarcount._arrays import Ints, Longs, ints, offsets
from planarcount._graph.listing import Listing

MOST_GRAPHS = 4096  # in a bundle: enough to make its fixed cost nothing, and few enough to stay in the cache
FEWEST_GRAPHS = 4  # fewer are read sooner one by one


class Bundle:
    """Undirected graphs without attributes, whose vertices are named by number from `lowest`.

    Graph i has the vertices from `first[i]` to `first[i + 1]`, and likewise the edges that `first_edge` gives.
    `place(i)` says where it is in its file.
    """

    def __init__(
        self, orders: Longs, sizes: Longs, tails: Ints, heads: Ints, lowest: int, place: Callable[[int], str]
    ) -> None:
        """`tails` and `heads` count from each graph's own first vertex."""
        self.first, self.first_edge = offsets(orders), offsets(sizes)
        self.tails, self.heads, self.lowest, self.place = tails, heads, lowest, place

    def __len__(self) -> int:
        return len(self.first) - 1

    def listing(self, i: int) -> Listing:
        names = range(self.lowest, self.lowest + int(self.first[i + 1] - self.first[i]))
        edges = slice(self.first_edge[i], self.first_edge[i + 1])
        # Copies, or a graph that is kept would keep the whole bundle.
        return Listing(names, ints(self.tails[edges].copy()), ints(self.heads[edges].copy()), source=self.place(i))

    def listings(self) -> Iterator[Listing]:
        return map(self.listing, range(len(self)))
