"""A graph whose file declares each vertex, and may name one in an edge before it does."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import chain
from typing import Any, NoReturn

import numpy as np

from planarcount._arrays import Ints
from planarcount._formats.rows import plain_integers, typed_names
from planarcount._formats.runs import Run
from planarcount._formats.source import error_in
from planarcount._graph.attributes import Parser, Record, Records, positions_in
from planarcount._graph.builder import number_integers, plainest
from planarcount._graph.listing import Listing

Line = int | Callable[[int], int]  # the second for an item of a run
ALIASES = ("label", "name")


class Declared:
    """Readers fill the columns, and `listing` checks them all at once. The items' lines may be left out."""

    def __init__(self, name: str, directed: bool = False) -> None:
        self.directed = directed
        self.ids: list[Any] = []
        self.vertex_records: list[Record | str] = []
        self.vertex_lines: list[Line] = []
        self.tails: list[Any] = []
        self.heads: list[Any] = []
        self.edge_records: list[Record | str] = []
        self.edge_lines: list[Line] = []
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
        self.ids += run.columns[0]
        self.vertex_records += run.columns[1]
        self.vertex_lines += run.lines(line)

    def edge_run(self, run: Run, line: int) -> None:
        """The groups are the two ends and the text of the attributes."""
        self.tails += run.columns[0]
        self.heads += run.columns[1]
        self.edge_records += run.columns[2]
        self.edge_lines += run.lines(line)

    def listing(
        self, hidden: tuple[str, ...] = (), parsers: tuple[Parser | None, Parser | None] = (None, None)
    ) -> Listing:
        """`hidden` are the keys in the edges' records that are no attributes. `parsers` read the runs' texts."""
        names, records = self.ids, self.vertex_records
        if not names:  # a file that declares no vertex at all is a plain list of edges
            names = [end for end in dict.fromkeys(chain(*zip(self.tails, self.heads, strict=True))) if end is not None]
            records = [{}] * len(names)
        vertices, tails, heads = self._numbered(names) or self._named(names)
        one_way = np.full(len(tails), self.directed)
        one_way[list(self.one_way)] = not self.directed
        vertex_data = Records(records, parse=parsers[0])
        return Listing(
            vertices,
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

    def _named(self, names: list[Any]) -> tuple[Sequence[Hashable], Ints, Ints]:
        """The vertices, and the places among them of the edges' ends."""
        places = dict(zip(names, range(len(names)), strict=True))
        if len(places) < len(names) or None in places:
            self._refuse_vertex()
        try:
            tails, heads = (np.fromiter(map(places.__getitem__, ends), np.int32) for ends in (self.tails, self.heads))
        except KeyError:
            self._refuse_edge(places)
        return typed_names(names) if set(map(type, names)) <= {str} else names, tails, heads

    def _numbered(self, names: list[Any]) -> tuple[Sequence[Hashable], Ints, Ints] | None:
        """The same and sooner, for a sound file whose ids are numbers."""
        numbers = plain_integers(names + self.tails + self.heads)
        if numbers is None or not names:
            return None
        distinct, (ids, ends) = number_integers(numbers[: len(names)], numbers[len(names) :])
        places = np.full(len(distinct), -1, np.int32)
        places[ids] = np.arange(len(names))
        if len(distinct) != len(names) or places.min() < 0:
            return None
        return numbers[: len(names)].tolist(), places[ends[: len(self.tails)]], places[ends[len(self.tails) :]]

    def _refuse(self, lines: list[Line], place: int, cause: str) -> NoReturn:
        line = lines[place] if lines else None
        if callable(line):
            line = line(place - lines.index(line))
        raise error_in(self._name, line, cause) from None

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
