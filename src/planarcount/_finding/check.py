"""Checks copies against the host, from the definition. No copy reaches a user without it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from planarcount._arrays import Bools, Ints, Longs, ints
from planarcount._graph.csr import Csr
from planarcount._graph.graph import BOTH
from planarcount._pattern.family import Family
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query
from planarcount._samplers import Copy
from planarcount._weighing import by_size, scales_for

_KEPT_SIZES = 4  # copies come size by size, so few members need to be at hand


@dataclass(frozen=True, eq=False)
class _Member:
    """A pattern as arrays. Each edge is listed once, with its kind as seen from its tail and from its head."""

    colour: Ints
    tails: Ints
    heads: Ints
    forward: Ints
    backward: Ints


def _arrays(shape: Pattern, count: int, first: int) -> list[Ints]:
    """The fields of a `_Member` for so many components of one shape, numbered from `first`."""
    edges = [(p, q, shape.adjacent[p][q], shape.adjacent[q][p]) for p, q in shape.edges()]
    tails, heads, forward, backward = ints(edges).reshape(-1, 4).T
    shifts = first + shape.n * np.arange(count)[:, None]
    ends = [ints(shifts + column).ravel() for column in (tails, heads)]
    return [np.tile(ints(shape.colour), count), *ends, np.tile(forward, count), np.tile(backward, count)]


def _member(family: Family, size: int) -> _Member:
    pieces, first = [[ints([])] * 5], 0
    for part in family.parts_at(size):
        pieces.append(_arrays(part.shape, part.count, first))
        first += part.shape.n * part.count
    return _Member(*map(np.concatenate, zip(*pieces, strict=True)))


def slots_of(host: Csr, tails: Ints, heads: Ints) -> Longs | None:
    """The slot of each of these edges, by bisection in all their rows at once; None if one is no edge."""
    low, end = host.start[tails].astype(np.int64), host.start[tails + 1]
    length = end - low
    if not length.all():
        return None
    while (half := length >> 1).any():
        low += half * (host.target[low + half] <= heads)
        length -= half
    return low if np.array_equal(host.target[low], heads) else None


class Checker:
    """For the copies of one query."""

    def __init__(self, query: Query) -> None:
        self._query = query
        self._member = lru_cache(_KEPT_SIZES)(partial(_member, query.family))
        self.scales = scales_for(query)

    def verify(self, copies: Sequence[Copy]) -> None:
        for size, images in by_size(sorted(copies, key=lambda copy: (copy[0], len(copy[1])))):
            if fault := self.fault(size, images):
                raise AssertionError(f"planarcount made a false copy, in which {fault}; please report this bug")

    def fault(self, size: int, images: Ints) -> str | None:
        """What is wrong with these copies, a row for each, if anything is."""
        host, rules, family = self._query.host, self._query.rules, self._query.family
        if size not in family.sizes or images.shape[1] != family.vertices(size):
            return "the size is wrong"
        if images.size and not 0 <= images.min() <= images.max() < host.n:
            return "a vertex is not the host's"
        ordered = np.sort(images, axis=1)
        if (ordered[:, 1:] == ordered[:, :-1]).any():
            return "a vertex is used twice"
        member = self._member(size)
        if not rules.vertex[member.colour, host.colour[images] if len(host.colour) else 0].all():
            return "a label or a pin is not kept"
        slots = slots_of(host, images[:, member.tails], images[:, member.heads])
        if slots is None:
            return "an edge is missing"
        if not rules.edge[member.forward, host.kind[slots] if len(host.kind) else BOTH].all():
            return "an edge's direction or label is not kept"
        if rules.induced and self._slots_within(ordered) != 2 * slots.size:
            return "a non-edge is not kept"
        if self._query.extras and not self.scales.accepted(size, images).all():
            return "the weight is out of range, or a forced edge is missing"
        return None if self.monitored(images).all() else "a monitor is not kept"

    def _slots_within(self, ordered: Ints) -> int:
        """The host's slots that join two vertices of one row."""
        host = self._query.host
        keys = (host.n * np.arange(len(ordered))[:, None] + ordered).ravel()
        rows = host.rows(ordered.ravel())
        reached = np.repeat(keys - ordered.ravel(), rows.degrees()) + rows.target
        places = np.minimum(np.searchsorted(keys, reached), len(keys) - 1)
        return int((keys[places] == reached).sum())

    def monitored(self, images: Ints) -> Bools:
        """For each row, whether the monitors accept it."""
        regions, zone = self._query.regions, self._query.host.zone
        if not regions:
            return np.ones(len(images), bool)
        inside = regions.member[zone[images]].sum(axis=1)
        accepted: Bools = ((regions.low <= inside) & (inside <= regions.high)).all(axis=1)
        return accepted

    def identity(self, copy: Copy) -> bytes:
        """Equal for two embeddings exactly when they are one copy, short of a collision of 128-bit digests."""
        from hashlib import blake2b

        member, images = self._member(copy[0]), ints(copy[1])
        tails, heads = images[member.tails], images[member.heads]
        kinds = np.where(tails < heads, member.forward, member.backward)
        other_kinds = member.forward + member.backward - kinds
        edges = np.stack((np.minimum(tails, heads), np.maximum(tails, heads), kinds, other_kinds))
        vertices = np.stack((images, member.colour))
        listed = vertices[:, np.argsort(images)].tobytes() + edges[:, np.lexsort(edges[:2])].tobytes()
        return blake2b(listed, digest_size=16).digest()
