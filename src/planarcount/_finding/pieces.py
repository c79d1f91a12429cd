"""Ways to place a pattern through paths: many short ones are cut from long ones, and a chain is cut at its pins."""

from itertools import pairwise

from planarcount._finding.chains import first_grown, shortest_path
from planarcount._finding.events import Working, pass_over
from planarcount._finding.site import Site
from planarcount._pattern.family import Chain
from planarcount._pattern.pattern import Pattern

_STEP_VISITS = 10
_REPORTED_STEPS = 200


def cut_paths(site: Site, chain: Chain, count: int, hasty: bool) -> Working[list[list[int]]]:
    """Up to so many paths with no marked end, which need not be induced.

    A depth-first search that keeps to the edge of what is open gives trees with few leaves. On its way back it carries
    the longest unused path below each vertex, and cuts one off as soon as it is long enough. No tree has room for more.
    If `hasty`, it takes its own way down as soon as that is long enough, and so sees little more than it needs.
    """
    size, rows, random = chain.sizes[0], site.rows(chain.forward), site.rng.random
    places = site.places(chain.inner)
    first = site.pick(places)
    unseen = bytearray(places.data)
    paths: list[list[int]] = []
    steps = 0

    def ways_out(v: int) -> float:
        return sum([unseen[w] for w in rows[v]]) + random()

    yield 2 * pass_over(site.query.host)
    for root in () if first is None else site.sweep(first)[::-1].data:
        if len(paths) == count:
            break
        # Each vertex on the way, with the unused paths that hang from it, from their lower ends.
        way: list[tuple[int, list[list[int]]]] = [(root, [[], []])] if unseen[root] else []
        unseen[root] = False
        while way and len(paths) < count:
            steps += 1
            if steps % _REPORTED_STEPS == 0:
                yield _STEP_VISITS * _REPORTED_STEPS
            if hasty and len(way) == size:
                paths.append([v for v, _ in way])
                break
            u, hanging = way[-1]
            if choices := [v for v in rows[u] if unseen[v]]:
                v = choices[0] if hasty or len(choices) == 1 else min(choices, key=ways_out)
                unseen[v] = False
                way.append((v, [[], []]))
                continue
            way.pop()
            *_, second, longest = sorted(hanging, key=len)
            longest.append(u)
            # Only a path with no direction can run up one branch and down another.
            bend = second if chain.reversible else []
            if len(longest) + len(bend) >= size:
                paths.append((bend + longest[::-1])[:size])
            elif way:
                way[-1][1].append(longest)
    return paths


def _walk(shape: Pattern) -> list[int] | None:
    """The vertices of a path or a cycle in their order."""
    if not all(1 <= len(row) <= 2 for row in shape.adjacent):
        return None
    order = [min(range(shape.n), key=lambda p: len(shape.adjacent[p]))]
    while len(order) < shape.n:
        order.append(next(q for q in shape.adjacent[order[-1]] if q not in order[-2:]))
    return order


def segments_of(site: Site, shape: Pattern) -> list[tuple[Chain, list[int]]] | None:
    """The paths between the pins of a path or cycle, each with its vertices; None unless all of them are chains."""
    order = _walk(shape)
    pinned = {colour for colour in set(shape.colour) if len(site.query.domain(colour)) == 1}
    plain = set(shape.colour) - pinned
    if order is None or site.induced or not pinned or len(plain) != 1:
        return None
    stops = [i for i, p in enumerate(order) if shape.colour[p] in pinned]
    if len(shape.adjacent[order[0]]) == 2:
        order, stops = order + order, [*stops, stops[0] + shape.n]
    else:
        stops = sorted({0, *stops, shape.n - 1})
    segments = []
    for begin, end in pairwise(stops):
        vertices = order[begin : end + 1]
        kinds = {(shape.adjacent[p][q], shape.adjacent[q][p]) for p, q in pairwise(vertices)}
        if len(kinds) > 1 or vertices[0] == vertices[-1]:
            return None
        ends = shape.colour[vertices[0]], shape.colour[vertices[-1]]
        segments.append(
            (Chain(False, range(len(vertices), len(vertices) + 1), *min(kinds), min(plain), ends), vertices)
        )
    return segments


def joined_segments(site: Site, segments: list[tuple[Chain, list[int]]], patience: int) -> Working[list[int] | None]:
    """Each segment between two pins first reserves a shortest way, so that none is cut off while another grows."""
    segments = site.rng.sample(segments, len(segments))
    segments.sort(key=lambda segment: segment[0].inner in segment[0].ends)
    reserved = []
    for chain, _ in segments:
        yield 3 * pass_over(site.query.host)
        first = site.pick(site.places(chain.ends[0]))
        way = [] if chain.inner in chain.ends else None if first is None else shortest_path(site, chain, first)
        if way is None:
            return None
        reserved.append(way[1:-1])
        site.take(reserved[-1])
    images: dict[int, int] = {}
    for (chain, vertices), inner in zip(segments, reserved, strict=True):
        site.open[inner] = True
        if (path := (yield from first_grown(site, chain, patience, keep_parity=False))) is None:
            return None
        site.take([v for v, p in zip(path, chain.member(len(path)).colour, strict=True) if p == chain.inner])
        images.update(zip(vertices, path, strict=True))
    return [images[p] for p in range(len(images))]
