"""What a picture shows: a query's answer, worked out before any figure is made."""

from collections.abc import Hashable, Iterable, Mapping
from math import ceil, sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from planarcount._api.copies import drawn_copies
from planarcount._api.counting import counted_by_edge, counted_by_vertex
from planarcount._arrays import Floats, Ints, ints
from planarcount._drawing.canvas import Canvas
from planarcount._drawing.lanes import Outline, most_lanes
from planarcount._drawing.places import Places
from planarcount._errors import InputError, warn
from planarcount._goals import BY_EDGE, BY_VERTEX, SAMPLE
from planarcount._graph.names import escaped
from planarcount._inputs.graph import as_public
from planarcount._inputs.load import is_name
from planarcount._question.copy import Copy
from planarcount._question.options import Options, load_within, settings_of
from planarcount._question.question import Question

_INCHES, _PANEL_INCHES, _MOST_INCHES = 7.0, 3.2, 16.0
_MAX_NAMED, _MAX_NAMED_PINS = 50, 8
_TITLE_GAP = 14  # in points, which clears the names of the top row
_MOST_LANES = 4  # the eye cannot follow more lines along one edge
_MOST_PANELS = 100  # more would be too small to read, and each holds the whole host
_PANEL_FILL = (0.96, 0.88)  # of a cell's width and height; the rest parts the panels, and holds their titles
_FLATTEST = 3.0  # a panel's width over its height, or the reverse
_SMALL_PART, _MARGIN = 0.5, 0.15  # of the host's extent, under which panels show only the copies' part; and of theirs


class Scene:
    """`draw` describes the arguments."""

    def __init__(
        self,
        host: Any,
        pattern: Any,
        options: Options,
        *,
        n: int,
        seed: int | None,
        by_vertex: bool,
        by_edge: bool,
        panels: bool | None,
        names: bool | None,
        positions: Mapping[Any, Any] | None = None,
    ) -> None:
        if by_vertex and by_edge:
            raise InputError("a heat map is by vertex or by edge; choose one")
        if pattern is None and (by_vertex or by_edge):
            raise InputError("a heat map needs a pattern to count; give one, such as cycle:6")
        if panels and (by_vertex or by_edge):
            raise InputError("panels show samples, not a heat map; choose one")
        settings, directed = settings_of(options), options.get("directed")
        self._host = load_within(settings, host, directed)
        self._places = Places(self._host, positions, options.get("edge_weight"))
        self._options = options
        self._by_vertex: Mapping[Any, Any] | None = None
        self._by_edge: Mapping[Any, Any] | None = None
        self._copies: list[Copy] = []
        self._pinned: list[int] = []
        self._directed = False
        self._many = "embeddings" if options.get("embeddings") else "copies"
        self.title = ""
        if pattern is not None:
            if not is_name(pattern):
                pattern = as_public(load_within(settings, pattern, directed, pattern=True))
            self._ask(pattern, BY_VERTEX if by_vertex else BY_EDGE if by_edge else SAMPLE, n, seed)
        self._outlines = list(map(self._outline, self._copies))
        if panels is None:
            panels = len(self._outlines) <= _MOST_PANELS and most_lanes(self._outlines) > _MOST_LANES
        self._in_panels = bool(panels and self._outlines)
        self._window = self._part_with_copies() if self._in_panels else None
        self._named = self._host.csr.n <= _MAX_NAMED and not self._in_panels if names is None else names
        self._captioned = names is None and not self._named and 0 < len(self._pinned) <= _MAX_NAMED_PINS

    def _ask(self, pattern: Any, goal: Any, n: int, seed: int | None) -> None:
        options = self._options
        question = Question(as_public(self._host), pattern, options, goal)
        self._directed = question.directed
        between, pins = options.get("between"), options.get("pin")
        pinned = [*(() if between is None else between), *({} if pins is None else dict(pins)).values()]
        self._pinned = list(dict.fromkeys(self._numbers(pinned).tolist()))
        kind = "".join(f"{word} " for word in ("spanning", "induced") if options.get(word))
        one = "embedding" if options.get("embeddings") else "copy"
        of = f"of {pattern if isinstance(pattern, str) else 'the pattern'}"
        if goal is BY_VERTEX:
            self._by_vertex = counted_by_vertex(question)[0]
            self.title = f"{kind}{self._many} {of} by vertex"
        elif goal is BY_EDGE:
            self._by_edge = counted_by_edge(question)[0]
            self.title = f"{kind}{self._many} {of} by edge"
        elif copies := drawn_copies(question, n, seed)[0]:
            self._copies = copies
            self.title = f"{n} sampled {kind}{one if n == 1 else self._many} {of}"
        elif n:
            warn(f"there is no {kind}{one} {of}, so the host is drawn alone")
            self.title = f"no {kind}{one} {of}"
        if self.title:
            self.title += _weight_limits(options)

    def _numbers(self, names: Iterable[Hashable]) -> Ints:
        return ints([self._host.index(name, "pin") for name in names])

    def _ends(self, edges: Iterable[tuple[Hashable, Hashable]]) -> Ints:
        """A row of tails and a row of heads."""
        return self._numbers(end for edge in edges for end in edge).reshape(-1, 2).T

    def _outline(self, copy: Copy) -> Outline:
        tails, heads = self._ends(copy.edges)
        edges = list(zip(tails.tolist(), heads.tolist(), strict=True))
        return Outline(self._numbers(copy.values()).tolist(), edges, self._places.lines(tails, heads, self._directed))

    def _part_with_copies(self) -> Floats | None:
        """Two corners of a box around all the copies, if they would be too small to see in the whole host."""
        places, stretch = self._places, np.array([1, self._places.aspect])
        points = np.vstack([part for each in self._outlines for part in (places.points[each.vertices], *each.lines)])
        extent = (np.ptp(points, axis=0) * stretch).max() if len(points) else 0
        if not extent or extent >= _SMALL_PART * (np.ptp(places.points, axis=0) * stretch).max():
            return None
        margin = _MARGIN * extent / stretch
        return np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])

    def _grid(self) -> tuple[int, int, float]:
        """The rows and columns of panels that come nearest to a square, and a panel's height over its width."""
        shown = self._places.points if self._window is None else self._window
        width, height = np.ptp(shown, axis=0) * (1, self._places.aspect)
        shape = float(np.clip(height / width, 1 / _FLATTEST, _FLATTEST)) if width else _FLATTEST
        number = len(self._outlines)
        rows = ceil(number / ceil(sqrt(number * shape)))
        return rows, ceil(number / rows), shape

    def inches(self) -> tuple[float, float]:
        """A good size for the figure."""
        if not self._in_panels:
            return _INCHES, _INCHES
        rows, columns, shape = self._grid()
        size = np.array([columns, rows * shape]) / _PANEL_FILL
        width, height = size * np.clip(_PANEL_INCHES * size.max(), _INCHES, _MOST_INCHES) / size.max()
        return float(width), float(height)

    def paint(self, ax: Axes) -> None:
        if self._in_panels:
            self._paint_panels(ax)
        else:
            canvas = Canvas(ax, self._places)
            if self._by_vertex is not None:
                canvas.heat(list(self._by_vertex.values()), self._many)
            elif self._by_edge is not None:
                tails, heads = self._ends(self._by_edge)
                canvas.edge_heat(tails, heads, list(self._by_edge.values()), self._many, self._directed)
            else:
                canvas.copies(self._outlines)
            self._mark(canvas)
        if self._captioned:
            self._name_pins(ax)
        if self.title:
            ax.set_title(self.title, pad=_TITLE_GAP, parse_math=False)

    def _paint_panels(self, ax: Axes) -> None:
        rows, columns, _ = self._grid()
        width, height = _PANEL_FILL
        ax.set_axis_off()
        for place, (copy, outline) in enumerate(zip(self._copies, self._outlines, strict=True)):
            row, column = divmod(place, columns)
            corner = (column + (1 - width) / 2) / columns, 1 - (row + 1) / rows
            panel = ax.inset_axes((*corner, width / columns, height / rows))
            canvas = Canvas(panel, self._places, self._window)
            canvas.copies([outline], first_colour=place)
            self._mark(canvas)
            if _attributes(self._options):
                panel.set_title(f"{_attributes(self._options)} {float(copy.weight):,.7g}", size=9, parse_math=False)

    def _mark(self, canvas: Canvas) -> None:
        if self._host.listing.directed:
            canvas.arrows()
        if self._pinned:
            canvas.pins(self._pinned)
        if self._named:
            canvas.names(self._pinned)

    def _name_pins(self, ax: Axes) -> None:
        """Below the picture, as a name beside a pin would hide the copies just where they meet."""
        names = ", ".join(escaped(str(self._host.names[v])) for v in self._pinned)
        style: dict[str, Any] = {"ha": "center", "va": "top", "size": 9, "parse_math": False}
        ax.text(0.5, -0.01, f"\N{WHITE CIRCLE} pinned: {names}", transform=ax.transAxes, **style)


def _attributes(options: Options) -> str:
    """What a copy's weight is the sum of."""
    names = (options.get("vertex_weight"), options.get("edge_weight"))
    return " + ".join(dict.fromkeys(str(name) for name in names if name is not None))


def _weight_limits(options: Options) -> str:
    """The end of a title, such as ", length 4900 to 5100"."""
    what, words = _attributes(options) or "size", ""
    if (ends := options.get("weight_range")) is not None:
        low, high = (None if "inf" in str(end).lower() or str(end).lower() == "none" else end for end in ends)
        if low is not None and high is not None:
            words = f", {what} {low} to {high}"
        elif low is not None or high is not None:
            words = f", {what} at least {low}" if high is None else f", {what} at most {high}"
    if only := options.get("only"):
        words += f", {'greatest' if only == 'max' else 'least'} {what}"
    return words
