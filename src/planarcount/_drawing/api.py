"""The public `draw`."""

from collections.abc import Mapping
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, Unpack

from planarcount._errors import Error
from planarcount._question.options import Options

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
    by_edge: bool = False,
    panels: bool | None = None,
    positions: Mapping[Any, Any] | None = None,
    names: bool | None = None,
    **options: Unpack[Options],
) -> "Axes":
    """Draw the host with `n` uniformly sampled copies, a colour for each, and return the axes. It needs matplotlib.

    Copies that share an edge run side by side along it. With `panels`, each has a small picture of its own, among the
    `child_axes`; that is the default if there is no `ax` and more than four share an edge. With `by_vertex` or
    `by_edge`, each vertex or edge is coloured by the number of copies that have it. Pinned vertices are ringed. With
    no pattern, the host is drawn alone. The other options are those of `count`.

    Vertices stand at `positions`, a dict of (x, y), or else at the host's own coordinates, where edges follow their
    `geometry`. Failing both, a lattice is drawn upright, and another planar component of up to 5,000 vertices is laid
    out without crossings. `names` says whether to write the vertices' names; by default, they are written if there
    are at most 50. With no `ax`, a new pyplot figure is made.

    >>> from matplotlib.figure import Figure
    >>> ax = draw("grid:8x8", "cycle:20", Figure().subplots(), n=2, seed=1)
    >>> ax.get_title()
    '2 sampled copies of cycle:20'
    """
    require_matplotlib()
    from planarcount._drawing.scene import Scene

    if panels is None and ax is not None:
        panels = False  # the caller may go on to draw in the host's coordinates
    style: dict[str, Any] = {"by_vertex": by_vertex, "by_edge": by_edge, "panels": panels, "names": names}
    scene = Scene(host, pattern, options, n=n, seed=seed, positions=positions, **style)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=scene.inches(), layout="constrained")[1]
    scene.paint(ax)
    return ax
