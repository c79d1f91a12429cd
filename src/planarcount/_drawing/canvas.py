"""Painting a host, copies and heat maps onto matplotlib's axes."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from planarcount._arrays import Floats, Ints
from planarcount._drawing.lanes import Lanes, Outline, Shifted, most_lanes, to_the_left
from planarcount._drawing.places import Places
from planarcount._graph.graph import BOTH, OUT
from planarcount._graph.names import escaped

_HOST, _ARROW, _PIN = "#b4bbc5", "#6b7480", "#111111"
# Okabe and Ito's colours, which stay apart under colour blindness.
_COPIES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MAX_ARROWS = 3_000
_MAX_VECTOR = 20_000  # past this many edges an SVG holds the host as an image
_PLAIN_EXPONENTS = range(-3, 6)  # other counts are shown in units of a power of ten
_LEAST_DOTTED = 8  # points to an edge; on shorter ones, dots would blur the lines
_BUNDLE_SHARE, _LEAST_BUNDLE = 0.45, 7.0  # all the lanes of an edge take this share of its length, or so many points
_LANE_PITCH = 1.15  # in widths of a line, which leaves a hair between two
_PIN_SIZES = (9, 20)  # in points


class Canvas:
    """Axes with the host on them. `unit` is about the length of an edge in points, and sets every size."""

    def __init__(self, ax: Axes, places: Places, window: Floats | None = None) -> None:
        """`window` has the lower left and the upper right corner of the part to show, if that is not all."""
        self.ax, self.places, self.host, self.points = ax, places, places.host, places.points
        self.large = self.host.csr.m > _MAX_VECTOR
        self.scale, self.unit = self._measure(window)
        self.dot = float(np.clip(self.unit / 4, 0.7, 9))
        self.stroke = float(np.clip(self.unit / 14, 0.15, 1.4))
        self._lines(places.all_lines(), color=_HOST, linewidths=self.stroke, zorder=1, rasterized=self.large)
        dotted = self.points if self.unit > _LEAST_DOTTED else self.points[self.host.csr.degrees() == 0]
        self._dots(dotted, 0.6 * self.dot, color=_HOST, zorder=2, rasterized=self.large)
        ax.set_aspect(places.aspect)
        ax.margins(0.04)
        ax.autoscale_view()
        if window is not None:
            ax.set(xlim=window[:, 0], ylim=window[:, 1])
        ax.set_axis_off()

    def _measure(self, window: Floats | None) -> tuple[Floats, float]:
        """About how many points a step across and a step up take, and an edge."""
        stretch, csr = np.array([1, self.places.aspect]), self.host.csr
        points = self.points * stretch
        if len(points) < 2 or not np.ptp(points, axis=0).any():
            return stretch, 50.0
        frame = np.array(self.ax.bbox.size) * 72 / self.ax.figure.dpi
        scale = 1 / (np.ptp(points if window is None else window * stretch, axis=0) / frame).max()
        shown = (
            len(points) if window is None else ((window[0] <= self.points) & (self.points <= window[1])).all(1).sum()
        )
        typical = np.median(np.hypot(*(points[csr.sources()] - points[csr.target]).T)) * scale if csr.m else np.inf
        return stretch * scale, float(min(typical, frame.max() / np.sqrt(shown)))

    def _lines(self, lines: Any, moved: Sequence[tuple[Floats, Floats]] = (), **style: Any) -> LineCollection:
        style |= {"capstyle": "round", "joinstyle": "round"}
        collection = Shifted(lines, moved, **style) if moved else LineCollection(lines, **style)
        self.ax.add_collection(collection)
        return collection

    def _dots(self, points: Floats, diameter: Any, **style: Any) -> Any:
        return self.ax.scatter(points[:, 0], points[:, 1], s=diameter**2, **{"linewidths": 0, **style})

    def arrows(self) -> None:
        """A small head at the middle of each one-way edge."""
        one_way = self.host.arcs == OUT
        if not 0 < np.count_nonzero(one_way) <= _MAX_ARROWS or self.unit < 6:
            return
        lines = self.places.lines(self.host.csr.sources()[one_way], self.host.csr.target[one_way], directed=True)
        middles, steps = np.array([_halfway(line) for line in lines]).transpose(1, 0, 2)
        size = max(self.dot, 3) / 72
        head: dict[str, Any] = {"width": size / 5, "headwidth": 4, "headlength": 5, "headaxislength": 5, "pivot": "mid"}
        self.ax.quiver(
            *middles.T, *steps.T, angles="xy", units="inches", scale=1 / size, color=_ARROW, zorder=5, **head
        )

    def copies(self, outlines: Sequence[Outline], first_colour: int = 0) -> None:
        """A colour for each. Those that share an edge or a vertex lie side by side."""
        bundle = max(_BUNDLE_SHARE * self.unit, _LEAST_BUNDLE)
        width = min(max(3 * self.stroke, 1.6), bundle / most_lanes(outlines) / _LANE_PITCH)
        lanes = Lanes(outlines, self.scale, _LANE_PITCH * width) if len(outlines) > 1 else None
        for place, outline in enumerate(outlines):
            colour = _COPIES[(first_colour + place) % len(_COPIES)]
            diameter = max(1.2 * self.dot, 1.4 * width, 4 * (not outline.edges))
            sizes = np.full(len(outline.vertices), diameter)
            shared = [lanes.is_shared(v) for v in outline.vertices] if lanes else []
            if lanes is None or not any(shared):
                self._lines(outline.lines, color=colour, linewidths=width, zorder=3)
                self._dots(self.points[outline.vertices], diameter, color=colour, zorder=4)
                continue
            small = (1.3 if outline.edges else 1.8) * width
            sizes[:] = small if outline.edges else np.where(shared, small, diameter)
            moved, shifts = lanes.route(place, small)
            self._lines(outline.lines, moved, color=colour, linewidths=width, zorder=3)
            dots = self._dots(self.points[outline.vertices], sizes, color=colour, zorder=4)
            disc = dots.get_paths()[0]
            dots.set_paths([Path(disc.vertices + shift, disc.codes) for shift in shifts / sizes[:, None]])

    def heat(self, counts: Sequence[int | Decimal], what: str) -> None:
        """Colour the vertices that are in some copy."""
        scale = _Scale(counts, colormaps["viridis"])
        diameter = max(1.7 * self.dot, 1.5)
        dots = self._dots(self.points[scale.shown], diameter, c=scale.values, zorder=4, **self._coloured(scale))
        scale.explain(self.ax, dots, f"{what} that contain the vertex")

    def edge_heat(self, tails: Ints, heads: Ints, counts: Sequence[int | Decimal], what: str, directed: bool) -> None:
        """Colour the edges that are in some copy, and widen the busy ones. Opposite arcs keep to their right."""
        scale = _Scale(counts, ListedColormap(colormaps["inferno"](np.linspace(0.88, 0.1, 256))))
        tails, heads = tails[scale.shown], heads[scale.shown]
        lines = self.places.lines(tails, heads, directed)
        widths = max(4 * self.stroke, 1.0) * (0.4 + 0.6 * np.abs(scale.values) / scale.norm.vmax)
        moved = []
        if directed:
            two_way = self.host.arcs[self.host.csr.slots(tails, heads)] == BOTH
            widths *= 0.7
            shifts = -_LANE_PITCH * widths / 2 * two_way
            moved = [(line, shift * to_the_left(line, self.scale)) for line, shift in zip(lines, shifts, strict=True)]
        drawn = self._lines(lines, moved, array=scale.values, linewidths=widths, zorder=3, **self._coloured(scale))
        scale.explain(self.ax, drawn, f"{what} that have the {'arc' if directed else 'edge'}")

    def _coloured(self, scale: "_Scale") -> dict[str, Any]:
        return {"cmap": scale.colours, "norm": scale.norm, "rasterized": self.large}

    def pins(self, vertices: list[int]) -> None:
        """A ring around each, which hides nothing."""
        style: dict[str, Any] = {"facecolors": "none", "edgecolors": _PIN, "linewidths": 1.2, "label": "pinned"}
        self._dots(self.points[vertices], self._pin_size, zorder=7, clip_on=False, **style)

    @property
    def _pin_size(self) -> float:
        return float(np.clip(0.8 * self.unit, *_PIN_SIZES))

    def names(self, pinned: Sequence[int]) -> None:
        style: dict[str, Any] = {"fontsize": 8, "textcoords": "offset points", "parse_math": False, "zorder": 8}
        for v, (name, point) in enumerate(zip(self.host.names, self.points.tolist(), strict=True)):
            gap = 0.45 * self._pin_size if v in pinned else 0.7 * self.dot
            self.ax.annotate(escaped(str(name)), point, (gap, gap), **style)


def _halfway(line: Floats) -> tuple[Floats, Floats]:
    """The middle of a line, and its direction there."""
    steps = line[1:] - line[:-1]
    lengths = np.maximum(np.hypot(*steps.T), 1e-300)
    past_half = np.cumsum(lengths) - lengths.sum() / 2
    piece = np.argmax(past_half >= 0)
    direction = steps[piece] / lengths[piece]
    return line[piece + 1] - past_half[piece] * direction, direction


class _Scale:
    """The counts that are not 0, as floats, the largest last. Counts may be past any float, so they get a unit."""

    def __init__(self, counts: Sequence[int | Decimal], colours: Any) -> None:
        largest = max(max(counts, default=0), min(counts, default=0), key=lambda count: Decimal(count).copy_abs())
        exponent = Decimal(largest or 1).adjusted()
        self._exponent = 0 if exponent in _PLAIN_EXPONENTS else exponent - 1
        self._whole = not self._exponent and all(isinstance(count, int) for count in counts)
        unit = Fraction(10) ** self._exponent
        values = np.array([float(Fraction(count) / unit if self._exponent else count) for count in counts])
        self.shown = np.array([i for i in np.argsort(np.abs(values)) if counts[i]], np.int64)
        self.values = values[self.shown]
        top, signed = np.abs(values).max(initial=0) or 1, (values < 0).any()
        self.norm: Any = Normalize(-top if signed else 0, top)
        self.colours = colormaps["coolwarm"] if signed else colours

    def explain(self, ax: Axes, coloured: Any, label: str) -> None:
        bar = ax.figure.colorbar(coloured, ax=ax, shrink=0.6, ticks=MaxNLocator(6, integer=self._whole))
        bar.set_label(label + (f", in units of $10^{{{self._exponent}}}$" if self._exponent else ""))
