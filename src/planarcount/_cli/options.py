"""The flags that commands share, and their meaning as keyword options."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import count
from typing import Any, TypeVar

import click

from planarcount._cli.spelling import Spelling
from planarcount._errors import InputError
from planarcount._graph import named
from planarcount._inputs.graph import Graph, as_public, stored_in
from planarcount._inputs.load import is_name, load, load_all
from planarcount._question.monitor import Monitor
from planarcount._runtime import CheckpointPart, RunningLimit, Settings, connect, read_within

Flags = dict[str, Any]
T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])


def _together(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    def apply(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


class _MethodOption(click.Option):
    """Its help lists the methods, which only the commands that count need to load."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        from planarcount._methods.registry import CHOICES

        self.help = f"{', '.join(CHOICES[:-1])} or {CHOICES[-1]}."
        return super().get_help_record(ctx)


json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
edges_flag = click.option("--edges", is_flag=True, help="Print each copy as an edge list, and then a blank line.")

file_flags = _together(
    click.option("--directed/--undirected", default=None, help="Whether direction counts."),
    click.option("--format", metavar="NAME", help="The files' format, where content and extension do not tell."),
    click.option("--columns", metavar="A,B", help="A table's two end columns."),
    click.option("--header/--no-header", default=None, help="Whether a table's first row is a header."),
    click.option("--encoding", metavar="NAME", help="The files' text encoding, such as cp1252."),
    click.option("--hydrogens", is_flag=True, help="Keep a molecule's hydrogens."),
)

meaning_flags = _together(
    click.option("--induced", is_flag=True, help="Non-edges must be kept too."),
    click.option("--embeddings", is_flag=True, help="Take embeddings, not copies."),
    click.option("--vertex-label", metavar="A", multiple=True, help="A vertex attribute that must be equal."),
    click.option("--edge-label", metavar="A", multiple=True, help="An edge attribute that must be equal."),
    click.option("--pin", "pins", metavar="P=H", multiple=True, help="Pattern vertex P lands on host vertex H."),
    click.option("--between", nargs=2, metavar="S T", help="Paths with these two ends."),
    click.option(
        "--monitor",
        "monitors",
        type=(str, int, int),
        metavar="FILE LOW HIGH",
        multiple=True,
        help="A copy has LOW to HIGH of the host vertices named in FILE.",
    ),
    click.option("--spanning", is_flag=True, help="A copy has every host vertex."),
    click.option("--with-edge", "with_edges", nargs=2, metavar="U V", multiple=True, help="A copy has this edge."),
    click.option("--without-edge", "without_edges", nargs=2, metavar="U V", multiple=True, help="A copy lacks it."),
    click.option("--vertex-weight", metavar="A", help="A vertex attribute that adds to a copy's weight."),
    click.option("--edge-weight", metavar="A", help="An edge attribute that does. With neither, it is the size."),
    click.option("--weight-range", nargs=2, metavar="LOW HIGH", help="Only such weights; inf sets no limit."),
    click.option("--weight-unit", metavar="U", help="First round each weight to a multiple of U."),
    click.option("--max", "largest", is_flag=True, help="Only the heaviest, or largest, copies."),
    click.option("--min", "smallest", is_flag=True, help="Only the lightest, or smallest, copies."),
    click.option("--vertex-factor", metavar="A", help="An attribute or a number; a copy counts as the product."),
    click.option("--edge-factor", metavar="A", help="The same for edges."),
    click.option("--method", default="auto", metavar="NAME", cls=_MethodOption),
    click.option("--thresholds", metavar="paper|small", help="The constants of nederlof."),
)

run_flags = _together(
    click.option("--workers", type=int, metavar="N", help="Threads; by default, the cores available."),
    click.option("--scheduler", metavar="ADDRESS", help="Run the tasks on this Dask scheduler."),
    click.option("--time-limit", type=float, metavar="SECONDS", help="Give up after so long."),
    click.option("--memory-limit", metavar="SIZE", help="Give up past so much memory, such as 4G."),
    click.option("--checkpoint", metavar="FILE", help="Keep finished tasks there, and resume from them."),
    click.option("--quiet", "-q", is_flag=True, help="Show no progress bar and no summary."),
)

query_flags = _together(click.argument("host"), click.argument("pattern"), meaning_flags, file_flags, run_flags)


def file_options(flags: Flags) -> Flags:
    return {name: flags[name] for name in ("directed", "format", "columns", "header", "encoding", "hydrogens")}


def hosts(flags: Flags) -> Iterator[Graph]:
    """Each graph that the HOST argument holds."""
    return map(as_public, load_all(flags["host"], **file_options(flags)))


def pattern(flags: Flags) -> Graph | str:
    """A name stays a name, as it may stand for a family."""
    text: str = flags["pattern"]
    if is_name(text):
        named.parse(text)
        return text
    if text == flags["host"] == "-":
        raise InputError("standard input can be the host or the pattern, not both; put one in a file")
    return as_public(
        read_within(Settings(**fresh_limits(flags)), lambda: load(text, pattern=True, **file_options(flags)))
    )


def fresh_limits(flags: Flags) -> Flags:
    """The clock starts now."""
    seconds = flags["time_limit"]
    return {"time_limit": seconds and RunningLimit(seconds), "memory_limit": flags["memory_limit"]}


def each_within_limits(flags: Flags, source: Iterator[T]) -> Iterator[tuple[T, Flags]]:
    """Each item, with the limits whose clock started as its reading did."""
    read = partial(next, source, None)
    for number in count():
        limits = fresh_limits(flags)
        # The further graphs of a stream are small, and not worth a watch that nobody asked for.
        item = read_within(Settings(**limits), read) if not number or any(limits.values()) else read()
        if item is None:
            return
        yield item, limits


@contextmanager
def run_options(flags: Flags) -> Iterator[Callable[[int], Flags]]:
    """For the graph with each number, the keyword options of its run, but for the limits."""
    options = {"workers": flags["workers"], "progress": False if flags["quiet"] else None}
    with ExitStack() as stack:
        if flags["scheduler"]:
            options["executor"] = stack.enter_context(connect(flags["scheduler"]))
        path = flags["checkpoint"]
        yield lambda number: options | {"checkpoint": path and CheckpointPart(path, number)}


def hosts_with_run_options(flags: Flags) -> Iterator[tuple[Graph, Flags]]:
    """Each host, with the keyword options for its run. Limits hold for each graph of a file, from its reading on."""
    with run_options(flags) as options:
        for number, (host, limits) in enumerate(each_within_limits(flags, hosts(flags))):
            note_place(host, number)
            yield host, options(number) | limits
            note_place(None)


def note_place(host: Graph | None, number: int = 0) -> None:
    """For errors, until the next note: the graph that the command is at, with its number from 0."""
    click.get_current_context().meta["place"] = stored_in(host).listing.source if host and number else ""


class Asking:
    """The pattern, and the options that say what is meant. Some are `common` to all hosts."""

    def __init__(self, flags: Flags) -> None:
        names = ("induced", "embeddings", "directed", "vertex_label", "edge_label", "method", "thresholds")
        weighing = ("spanning", "vertex_weight", "edge_weight", "weight_range", "weight_unit")
        self.common = {name: flags[name] for name in names + weighing} | {"only": _only(flags)}
        self.common |= {name: _factor(flags[name]) for name in ("vertex_factor", "edge_factor")}
        self._flags, self._pins, self.pattern = flags, _pins(flags["pins"]), pattern(flags)
        self.names_vertices = any(
            flags[name] for name in ("pins", "between", "with_edges", "without_edges", "monitors")
        )

    def options(self, host: Graph) -> Flags:
        flags, left, right = self._flags, Spelling(self.pattern), Spelling(host)
        meaning = dict(self.common)
        meaning["pin"] = {left.vertex(p): right.vertex(h) for p, h in self._pins.items()}
        meaning["between"] = flags["between"] and tuple(map(right.vertex, flags["between"]))
        for name in ("with_edges", "without_edges"):
            meaning[name] = [tuple(map(right.vertex, edge)) for edge in flags[name]] or None
        monitors = [Monitor(_vertices_in(path, host, flags), low, high) for path, low, high in flags["monitors"]]
        return meaning | {"monitors": monitors}


def queries(flags: Flags) -> Iterator[tuple[Graph, Graph | str, Flags]]:
    """The arguments of a public function, for each graph of the host file."""
    asking = Asking(flags)
    for host, options in hosts_with_run_options(flags):
        yield host, asking.pattern, asking.options(host) | options


def _factor(text: str | None) -> object:
    """What reads as a number is one, and anything else names an attribute."""
    if text is None:
        return None
    from planarcount._question.numbers import exact

    number = exact(text)
    return text if number is None else number


def _only(flags: Flags) -> str | None:
    if flags["largest"] and flags["smallest"]:
        raise InputError("--max and --min do not go together; choose one")
    return "max" if flags["largest"] else "min" if flags["smallest"] else None


def _vertices_in(path: str, host: Graph, flags: Flags) -> list[Hashable]:
    from planarcount._cli.vertex_file import read_vertices

    return read_vertices(path, host, flags["encoding"])


def _pins(texts: tuple[str, ...]) -> dict[str, str]:
    pins: dict[str, str] = {}
    for text in texts:
        p, equals, h = text.partition("=")
        if not equals:
            raise InputError(f"--pin takes a pattern vertex and a host vertex, as in 0=17, not {text!r}")
        if pins.setdefault(p, h) != h:
            raise InputError(f"pattern vertex {p!r} is pinned to two host vertices; keep one pin")
    return pins
