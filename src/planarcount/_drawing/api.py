"""The public `draw`."""

from collections.abc import Hashable, Mapping
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, Unpack

import numpy as np

from planarcount._api.copies import sample
from planarcount._api.counting import count_by_vertex
from planarcount._arrays import Floats, Ints, ints
from planarcount._drawing.layout import layout
from planarcount._errors import Error, InputError, warn
from planarcount._graph import named
from planarcount._graph.attributes import as_points
from planarcount._graph.graph import Stored
from planarcount._inputs.graph import as_public
from planarcount._inputs.load import is_name, load
from planarcount._question.options import Options, load_within, settings_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FIGURE_INCHES = (7, 7)
_MAX_NAMED = 50


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise Error("drawing needs matplotlib; install it with: pip install matplotlib")


def draw(
    host: Any,
    pattern: Any = None,
    ax: "Axes | None" = None,
    *,
    n: int = 1,
    seed: int | None = None,
    by_vertex: bool = False,
    positions: Mapping[Any, Any] | None = None,
    names: bool | None = None,
    **options: Unpack[Options],
) -> "Axes":
    """Draw the host with `n` uniformly sampled copies, a colour for each, and return the axes. It needs matplotlib.

    With `by_vertex`, each vertex is coloured by the number of copies that contain it. With no pattern, the host is
    drawn alone. The other options are those of `count`.

    Vertices stand at `positions`, a dict of (x, y), or else at the host's own coordinates. Failing both, a planar
    component of up to 5,000 vertices is laid out without crossings. `names` says whether to write the vertices'
    names; by default, they are written if there are at most 50. With no `ax`, a new pyplot figure is made.

    >>> from matplotlib.figure import Figure
    >>> ax = draw("grid:8x8", "cycle:20", Figure().subplots(), n=2, seed=1)
    >>> ax.get_title()
    '2 sampled copies of cycle:20'
    """
    require_matplotlib()
    from planarcount._drawing.canvas import Canvas

    directed = options.get("directed")
    settings = settings_of(options)
    stored = load_within(settings, host, directed)
    points, aspect = _points(stored, positions)
    is_named = is_name(pattern)
    if pattern is not None and not is_named:
        pattern = as_public(load_within(settings, pattern, directed, pattern=True))
    if pattern is None and by_vertex:
        raise InputError("a heat map needs a pattern to count; give one, such as cycle:6")
    counts = count_by_vertex(as_public(stored), pattern, **options) if by_vertex else None
    copies = None if by_vertex or pattern is None else sample(as_public(stored), pattern, n, seed=seed, **options)

    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=FIGURE_INCHES, layout="constrained")[1]
    canvas = Canvas(ax, stored, points, aspect)
    induced, of = "induced " * bool(options.get("induced")), f"of {pattern if is_named else 'the pattern'}"
    one, many = ("embedding", "embeddings") if options.get("embeddings") else ("copy", "copies")
    if counts is not None:
        canvas.heat(list(counts.values()), many)
        ax.set_title(f"{induced}{many} {of} by vertex")
    elif copies:
        canvas.copies([_placed(stored, pattern, copy) for copy in copies])
        ax.set_title(f"{n} sampled {induced}{one if n == 1 else many} {of}")
    elif copies is not None and n:
        warn(f"there is no {induced}{one} {of}, so the host is drawn alone")
        ax.set_title(f"no {induced}{one} {of}")
    if stored.listing.directed:
        canvas.arrows()
    if stored.csr.n <= _MAX_NAMED if names is None else names:
        canvas.names()
    return ax


def _points(host: Stored, positions: Mapping[Any, Any] | None) -> tuple[Floats, float]:
    """Where each vertex stands, and the length of a step up over that of a step across."""
    if positions is not None:
        if missing := [name for name in host.names if name not in positions]:
            raise InputError(f"positions lacks the vertex {missing[0]!r}; give a dict with (x, y) for every vertex")
        points = as_points([positions[name] for name in host.names]) if host.csr.n else np.zeros((0, 2))
        if points is None:
            raise InputError("positions must give each vertex two finite numbers, (x, y)")
        return points, 1.0
    own = host.listing.positions
    if own is None or not np.ptp(own, axis=0).any():
        return layout(host.csr), 1.0
    # Degrees of longitude shrink towards the poles. Street networks from OSMnx call them x and y.
    keys = {str(key).lower() for key in host.listing.vertex_data}
    geographic = keys & {"lat", "latitude", "street_count"} and (np.abs(own) <= (180, 85)).all()
    return own, float(1 / np.cos(np.radians(own[:, 1].mean()))) if geographic else 1.0


def _placed(host: Stored, pattern: Any, copy: Mapping[Hashable, Hashable]) -> tuple[Ints, Ints, Ints]:
    """The host vertices of a copy, and the tails and heads of its edges."""
    if isinstance(pattern, str):
        terms = [term.with_vertices(len(copy)) for term in named.parse(pattern)]
        shape = Stored(named.build(terms, pattern))
    else:
        shape = load(pattern)
    images = ints([host.index(copy[name], "copy") for name in shape.names])
    tails, heads = shape.csr.sources(), shape.csr.target
    return images, images[tails[tails < heads]], images[heads[tails < heads]]
