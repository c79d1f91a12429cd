"""Painting a host, copies and a heat map onto matplotlib's axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.ticker import MaxNLocator

from planarcount._arrays import Floats, Ints
from planarcount._graph.graph import OUT, Stored
from planarcount._graph.names import escaped

_HOST = "#aab2bd"
# Okabe and Ito's colours, which stay apart under colour blindness.
_COPIES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MAX_ARROWS = 3_000
_MAX_VECTOR = 20_000  # past this many edges an SVG holds the host as an image


class Canvas:
    """Axes with the host on them. `unit` is about the length of an edge in points, and sets every size."""

    def __init__(self, ax: Axes, host: Stored, points: Floats, aspect: float) -> None:
        self.ax, self.host, self.points = ax, host, points
        csr = host.csr
        tails, heads = csr.sources(), csr.target
        self.large = csr.m > _MAX_VECTOR
        self.unit = self._unit(points * (1, aspect), tails, heads)
        self.dot = float(np.clip(self.unit / 4, 0.7, 9))
        self.stroke = float(np.clip(self.unit / 14, 0.15, 1.4))
        self._lines(
            tails[tails < heads], heads[tails < heads], color=_HOST, linewidths=self.stroke, rasterized=self.large
        )
        dotted = points if self.unit > 8 else points[csr.degrees() == 0]
        self._dots(dotted, 0.6 * self.dot, color=_HOST, zorder=2, rasterized=self.large)
        ax.set_aspect(aspect)
        ax.margins(0.04)
        ax.autoscale_view()
        ax.set_axis_off()

    def _unit(self, points: Floats, tails: Ints, heads: Ints) -> float:
        if len(points) < 2 or not np.ptp(points, axis=0).any():
            return 50.0
        frame = np.array(self.ax.bbox.size) * 72 / self.ax.figure.dpi
        scale = 1 / (np.ptp(points, axis=0) / frame).max()
        typical = np.median(np.hypot(*(points[tails] - points[heads]).T)) * scale if len(tails) else np.inf
        return float(min(typical, frame.max() / np.sqrt(len(points))))

    def _lines(self, tails: Ints, heads: Ints, **style: Any) -> None:
        segments: Any = np.stack((self.points[tails], self.points[heads]), axis=1)
        self.ax.add_collection(LineCollection(segments, capstyle="round", **{"zorder": 1, **style}))

    def _dots(self, points: Floats, diameter: float, **style: Any) -> Any:
        return self.ax.scatter(points[:, 0], points[:, 1], s=diameter**2, linewidths=0, **style)

    def arrows(self) -> None:
        """A small head at the middle of each one-way edge."""
        one_way = self.host.arcs == OUT
        if not 0 < np.count_nonzero(one_way) <= _MAX_ARROWS or self.unit < 6:
            return
        starts, stops = self.points[self.host.csr.sources()[one_way]], self.points[self.host.csr.target[one_way]]
        steps = stops - starts
        steps /= np.maximum(np.hypot(*steps.T), 1e-300)[:, None]
        size = self.dot / 72
        head: dict[str, Any] = {"width": size / 5, "headwidth": 4, "headlength": 5, "headaxislength": 5, "pivot": "mid"}
        middles = (starts + stops) / 2
        self.ax.quiver(
            *middles.T, *steps.T, angles="xy", units="inches", scale=1 / size, color="#6b7480", zorder=5, **head
        )

    def copies(self, copies: Sequence[tuple[Ints, Ints, Ints]]) -> None:
        """Each copy's vertices, tails and heads. Earlier copies are wider, so that one under another still shows."""
        for place, (vertices, tails, heads) in enumerate(copies):
            colour, growth = _COPIES[place % len(_COPIES)], 1.5 - 0.7 * place / len(copies)
            width = growth * max(2.2 * self.stroke, 1.2)
            self._lines(tails, heads, color=colour, linewidths=width, zorder=3)
            self._dots(
                self.points[vertices], max(growth * self.dot, 1.4 * width, 4 * (not len(tails))), color=colour, zorder=4
            )

    def heat(self, counts: Sequence[int], what: str) -> None:
        """Colour the vertices that are in some copy. Counts may be past any float, so they are scaled as integers."""
        top = max(counts, default=0)
        exponent = int(top.bit_length() * np.log10(2)) - 1 if top >= 10**6 else 0
        values = np.array([count / 10**exponent for count in counts])
        shown = np.array([v for v in np.argsort(values) if counts[v]], np.int64)
        scale = Normalize(0, values.max(initial=0) or 1)
        style = {"c": values[shown], "cmap": colormaps["viridis"], "norm": scale, "rasterized": self.large}
        dots = self._dots(self.points[shown], max(1.7 * self.dot, 1.5), zorder=4, **style)
        ticks = MaxNLocator(6, integer=not exponent)
        bar = self.ax.figure.colorbar(dots, ax=self.ax, shrink=0.6, ticks=ticks)
        bar.set_label(f"{what} that contain the vertex" + (f", in units of $10^{{{exponent}}}$" if exponent else ""))

    def names(self) -> None:
        style: dict[str, Any] = {"fontsize": 8, "textcoords": "offset points", "parse_math": False, "zorder": 6}
        for name, point in zip(self.host.names, self.points.tolist(), strict=True):
            self.ax.annotate(escaped(str(name)), point, (0.6 * self.dot, 0.6 * self.dot), **style)
