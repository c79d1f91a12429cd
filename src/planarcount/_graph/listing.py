"""A graph as its source lists it, before loops are dropped and parallel edges merged."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field

from planarcount._arrays import Bools, Floats, Ints, Longs
from planarcount._errors import InputError, warn

MAX_VERTICES = 100_000_000
MAX_EDGES = 500_000_000


@dataclass(frozen=True, eq=False)
class Listing:
    """What readers, adapters and named graphs produce. Edge i runs from `tails[i]` to `heads[i]`, in 0..n-1.

    `one_way` says which edges are arcs when direction counts; the others then run both ways.
    `directed` says whether the source declares itself directed. A plain edge list does not, but is `one_way`.
    An attribute has a value for each vertex or listed edge, with None where it is missing.
    `aliases` are the attributes in which the writer of a file may have kept its own names for the vertices.
    """

    names: Sequence[Hashable] | Longs
    tails: Ints
    heads: Ints
    one_way: Bools | bool = False
    directed: bool = False
    vertex_data: Mapping[str, Sequence[object]] = field(default_factory=dict)
    edge_data: Mapping[str, Sequence[object]] = field(default_factory=dict)
    positions: Floats | None = None
    source: str = "the graph"
    aliases: tuple[str, ...] = ()


def check_size(source: str, vertices: int, edges: int) -> None:
    """Refuse a size past the limits. Call it before allocating."""
    for number, limit, unit in ((vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges")):
        if number > limit:
            shown = f"{number:,}" if number < 10**30 else "too many"
            raise InputError(f"{source} has {shown} {unit}, and the limit is {limit:,}; check the size, or use a part")


def warn_of_aliases(listing: Listing) -> None:
    """Writers number the vertices anew and keep the names as labels, so a number may mean two vertices."""
    for key in listing.aliases:
        if key not in listing.vertex_data:
            continue
        labels, names = list(map(str, listing.vertex_data[key])), list(map(str, listing.names))
        if labels == names or len(set(labels)) < len(labels):
            continue
        known = set(names)
        for name, label in zip(names, labels, strict=True):
            if label != name and label in known:
                cause = (
                    f"vertices are named by their ids, not by {key!r}: the one whose {key} is {label} is vertex {name}"
                )
                warn(f"{listing.source}: {cause}; use the ids, or save the graph as an edge list, which keeps names")
                return
