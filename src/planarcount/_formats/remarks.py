"""What the comments above an edge list say of it, as SNAP and KONECT write them."""

import re
from dataclasses import replace

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import warn
from planarcount._formats.rows import CUT_OFF
from planarcount._formats.source import Source
from planarcount._graph.listing import Listing

_MOST_BYTES = 1 << 16  # of comments that are looked at


def with_remarks(listing: Listing, source: Source) -> Listing:
    if not source.text[:_MOST_BYTES].lstrip().startswith((b"#", b"%")):
        return listing
    remarks = re.match(rb"(?:\s++|[#%].*+)*+", source.text[:_MOST_BYTES])
    assert remarks is not None
    text = remarks[0]
    konect = re.match(rb"%\s*(sym|asym|bip)\s+\w+\s*(?:%\s*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18}))?", text)
    if konect:
        if konect[1] == b"bip":
            listing = _with_two_sides(listing)
        if konect[2]:
            vertices = int(konect[3]) + int(konect[4]) * (konect[1] == b"bip")
            _check_counts(listing, source, konect.start(2), vertices, int(konect[2]))
        return replace(listing, one_way=konect[1] == b"asym", directed=konect[1] == b"asym")
    if snap := re.search(rb"(?i)#\s*Nodes:\s*(\d{1,18})[\s,]+Edges:\s*(\d{1,18})", text):
        _check_counts(listing, source, snap.start(), int(snap[1]), int(snap[2]))
    elif bare := re.fullmatch(rb"#[ \t]*(\d{1,18})[ \t]+(\d{1,18})\s*", text):
        # Two bare numbers may be an edge that was commented out, so they count only if they fit as sizes.
        n, m, seen = int(bare[1]), int(bare[2]), len(listing.names)
        if seen <= n and m >= len(listing.tails):
            _check_counts(listing, source, 0, n, m)
    if declared := re.match(rb"(?i)#\s*(un)?directed (?:\w+ )?graph", text):
        return replace(listing, one_way=not declared[1], directed=not declared[1])
    return listing


def _check_counts(listing: Listing, source: Source, offset: int, vertices: int, edges: int) -> None:
    rows = len(listing.tails)
    if rows not in (edges, 2 * edges):
        cause = f"this comment promises {edges:,} edges, but there are {rows:,}"
        raise source.error_at(offset, f"{cause}; {CUT_OFF}: if the rows are right, remove the comment")
    if vertices < len(listing.names):
        cause = f"this comment promises {vertices:,} vertices, but the rows name {len(listing.names):,}"
        raise source.error_at(offset, f"{cause}; correct the rows, or remove the comment")
    if vertices > len(listing.names):
        warn(
            f"{source.name}: a comment promises {vertices:,} vertices, but the rows name {len(listing.names):,}; "
            "to count a vertex without edges, give it a row of its own"
        )


def _with_two_sides(listing: Listing) -> Listing:
    """KONECT numbers each side of a bipartite graph from 1, so one number stands for two vertices."""
    lefts, tails = np.unique(listing.tails, return_inverse=True)
    rights, heads = np.unique(listing.heads, return_inverse=True)
    names = [f"{side}{listing.names[place]}" for side, places in (("L", lefts), ("R", rights)) for place in places]
    return replace(listing, names=names, tails=ints(tails), heads=ints(heads + len(lefts)), vertex_data={})
