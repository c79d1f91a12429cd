"""The `draw` command."""

import time
from pathlib import Path
from typing import Any

import click

from planarcount._cli.options import Flags, queries, query_flags
from planarcount._drawing.api import require_matplotlib
from planarcount._errors import InputError

_SUFFIXES = (".png", ".svg", ".pdf")


@click.command("draw")
@click.option("--output", "-o", required=True, metavar="FILE", help="The picture: .png, .svg or .pdf.")
@click.option("-n", type=click.IntRange(min=0), default=1, metavar="N", help="How many copies; by default 1.")
@click.option("--seed", type=int, metavar="S", help="Gives the same copies each time.")
@click.option("--by-vertex", is_flag=True, help="Colour each vertex by the copies that contain it.")
@click.option("--by-edge", is_flag=True, help="Colour each edge by the copies that have it.")
@click.option("--panels/--no-panels", default=None, help="A panel for each copy; by default, if over 4 share an edge.")
@click.option("--names/--no-names", default=None, help="Write the vertices' names; by default, up to 50.")
@query_flags
def command(output: str, **flags: Any) -> None:
    """Draw HOST with sampled copies of PATTERN, at its own coordinates or else in a planar layout.

    If HOST has several graphs, the second goes to FILE with -2 before its extension, and so on.

    \b
    Examples:
      planarcount draw grid:20x20 cycle:40 -n 3 -o cycles.png
      planarcount draw streets.graphml cycle:12 --undirected --by-edge -o heat.svg
      planarcount draw streets.graphml cycle --undirected --pin 0=17 -n 6 --panels \\
          --edge-weight length --weight-unit 1 --weight-range 1900 2100 -o loops.png
    """
    first = Path(output).expanduser()
    if first.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{output}: the extension sets the kind of picture; use one of {', '.join(_SUFFIXES)}")
    if not first.parent.is_dir():
        raise InputError(f"{output}: there is no folder {first.parent}; make it, or choose another")
    require_matplotlib()
    style = {name: flags[name] for name in ("n", "seed", "by_vertex", "by_edge", "panels", "names")}
    for number, (host, pattern, options) in enumerate(queries(flags), 1):
        started, path = time.monotonic(), first if number == 1 else first.with_stem(f"{first.stem}-{number}")
        title = _save(path, host, pattern, options, style)
        if not flags["quiet"]:
            click.echo(f"drew {title or 'the host'} to {path} in {time.monotonic() - started:.2f} s", err=True)


def _save(path: Path, host: object, pattern: object, options: Any, style: Flags) -> str:
    """Returns the picture's title. A bare figure needs no display."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    from planarcount._drawing.scene import Scene

    scene = Scene(host, pattern, options, **style)
    figure = Figure(scene.inches(), layout="constrained")
    scene.paint(figure.subplots())
    with rc_context({"svg.fonttype": "none"}):  # names stay text that can be searched and edited
        figure.savefig(path, dpi=150, bbox_inches="tight")
    return scene.title
