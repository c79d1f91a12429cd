"""Perfect matchings of a planar host by Kasteleyn's Pfaffian, and spanning trees of any by Kirchhoff's determinant."""

from planarcount._query import Query


def asks_for_perfect_matchings(query: Query) -> bool:
    """Larger sizes may be in the range, as they have no copy."""
    family = query.family
    if not family.nested or not family.sizes or family.vertices(family.sizes[0]) != query.host.n:
        return False
    return all(part.shape.n == 2 for part in family.union.parts) if family.union else query.host.n == 2


def asks_for_spanning_trees(query: Query) -> bool:
    piece = query.family.piece
    return piece is not None and piece.acyclic and piece.sizes.start == query.host.n
