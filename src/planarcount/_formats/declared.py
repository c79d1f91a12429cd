"""A graph whose file declares each vertex, and may name one in an edge before it does."""

from collections.abc import Hashable, Mapping
from itertools import chain
from typing import Any, NoReturn

import numpy as np

from planarcount._formats.rows import typed_names
from planarcount._formats.runs import Run
from planarcount._formats.source import error_in
from planarcount._graph.attributes import Parser, Record, Records, positions_in
from planarcount._graph.builder import plainest
from planarcount._graph.listing import Listing

ALIASES = ("label", "name")


class Declared:
    """Readers fill the columns, and `listing` checks them all at once. The items' lines may be left out."""

    def __init__(self, name: str, directed: bool = False) -> None:
        self.directed = directed
        self.ids: list[Any] = []
        self.vertex_records: list[Record | str] = []
        self.vertex_lines: list[int] = []
        self.tails: list[Any] = []
        self.heads: list[Any] = []
        self.edge_records: list[Record | str] = []
        self.edge_lines: list[int] = []
        self.one_way: dict[int, bool] = {}  # of the edges that do not follow `directed`
        self._name = name

    def vertex(self, name: Hashable, data: Record, line: int) -> None:
        self.ids.append(name)
        self.vertex_records.append(data)
        self.vertex_lines.append(line)

    def edge(self, tail: Hashable, head: Hashable, one_way: bool, data: Record, line: int) -> None:
        if one_way != self.directed:
            self.one_way[len(self.tails)] = one_way
        self.tails.append(tail)
        self.heads.append(head)
        self.edge_records.append(data)
        self.edge_lines.append(line)

    def vertex_run(self, run: Run, line: int) -> None:
        """The groups are the id and the text of the attributes."""
        self.ids += run.column(1)
        self.vertex_records += run.column(2)
        self.vertex_lines += run.lines(line)

    def edge_run(self, run: Run, line: int) -> None:
        """The groups are the two ends and the text of the attributes."""
        self.tails += run.column(1)
        self.heads += run.column(2)
        self.edge_records += run.column(3)
        self.edge_lines += run.lines(line)

    def listing(
        self, hidden: tuple[str, ...] = (), parsers: tuple[Parser | None, Parser | None] = (None, None)
    ) -> Listing:
        """`hidden` are the keys in the edges' records that are no attributes. `parsers` read the runs' texts."""
        names, records = self.ids, self.vertex_records
        if not names:  # a file that declares no vertex at all is a plain list of edges
            names = [end for end in dict.fromkeys(chain(*zip(self.tails, self.heads, strict=True))) if end is not None]
            records = [{}] * len(names)
        places = dict(zip(names, range(len(names)), strict=True))
        if len(places) < len(names) or None in places:
            self._refuse_vertex()
        try:
            tails, heads = (np.fromiter(map(places.__getitem__, ends), np.int32) for ends in (self.tails, self.heads))
        except KeyError:
            self._refuse_edge(places)
        one_way = np.full(len(tails), self.directed)
        one_way[list(self.one_way)] = not self.directed
        vertex_data = Records(records, parse=parsers[0])
        return Listing(
            typed_names(names) if set(map(type, names)) <= {str} else names,
            tails,
            heads,
            one_way=plainest(one_way),
            directed=bool(one_way.any()) if len(tails) else self.directed,
            vertex_data=vertex_data,
            edge_data=Records(self.edge_records, hidden, parsers[1]),
            positions=positions_in(vertex_data),
            source=self._name,
            aliases=ALIASES,
        )

    def _refuse(self, lines: list[int], place: int, cause: str) -> NoReturn:
        raise error_in(self._name, lines[place] if lines else None, cause) from None

    def _refuse_vertex(self) -> NoReturn:
        first: dict[Hashable, int] = {}
        place = next(i for i, name in enumerate(self.ids) if name is None or first.setdefault(name, i) != i)
        if self.ids[place] is None:
            self._refuse(self.vertex_lines, place, "a node has no id; give each one")
        self._refuse(self.vertex_lines, place, f"two nodes have the id {self.ids[place]!r:.60}; give each its own")

    def _refuse_edge(self, places: Mapping[Hashable, int]) -> NoReturn:
        edges = enumerate(zip(self.tails, self.heads, strict=True))
        place, end = next((place, end) for place, ends in edges for end in ends if end not in places)
        if end is None:
            self._refuse(self.edge_lines, place, "an edge lacks its source or its target; give it both")
        cause = f"an edge ends at {end!r:.60}, and no node has that id"
        self._refuse(self.edge_lines, place, f"{cause}; add the node, or correct the edge")
