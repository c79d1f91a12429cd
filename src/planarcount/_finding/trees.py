"""Decides whether a tree lies in a forest, in polynomial time, as Matula did.

A branch of the pattern fits a branch of the host if their roots agree and their children can be matched. Only the
pairs that are asked for are worked out, and sizes rule out most. For trees of one size, it tests isomorphism.
"""

from collections.abc import Generator

import numpy as np

from planarcount._finding.events import Attempt, Means, Target, Working, none, pass_over
from planarcount._finding.site import Site, vertices_for
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query

_Pair = tuple[int, int, int]  # a pattern vertex, the host vertex for it, and the one for its parent or -1
_Children = dict[int, int]  # for some host vertices, the children of a pattern vertex that land there
_Asking = Generator[_Pair, bool, _Children | None]

_PAIR_VISITS = 8


class _Rooted:
    """The pattern, hung from its centroid. Branches of one `form` are isomorphic, and list their children alike."""

    def __init__(self, shape: Pattern) -> None:
        self._hang(shape, 0)
        self._hang(shape, min((p for p in range(shape.n) if 2 * self.size[p] > shape.n), key=self.size.__getitem__))

    def _hang(self, shape: Pattern, root: int) -> None:
        distance = shape.distances(root)
        self.root, self.size, self.form = root, [1] * shape.n, [0] * shape.n
        self.children: list[list[int]] = [[] for _ in range(shape.n)]
        forms: dict[object, int] = {}
        for p in reversed(distance):
            row = shape.adjacent[p]
            listed = sorted((-self.size[q], self.form[q], row[q], q) for q in row if distance[q] > distance[p])
            self.children[p] = [entry[3] for entry in listed]
            self.size[p] -= sum(entry[0] for entry in listed)
            self.form[p] = forms.setdefault((shape.colour[p], *(entry[1:3] for entry in listed)), len(forms))


class _Search:
    """For a pattern that is a tree, in a host without cycles. There every connected copy is induced."""

    def __init__(self, site: Site, shape: Pattern) -> None:
        self._site, self._shape, self._tree = site, shape, _Rooted(shape)
        self.root_degree = len(shape.adjacent[self._tree.root])
        self._allowed = {colour: vertices_for(site.query, colour).data for colour in set(shape.colour)}
        self._known: dict[tuple[int, int, int], _Children | None] = {}  # by form; children by their place in the list
        host = site.query.host
        order, distance = host.breadth_first()
        upward = distance[host.target] < distance[host.sources()]
        parent = dict(zip(host.sources()[upward].tolist(), host.target[upward].tolist(), strict=True))
        self._below, self._whole = [1] * host.n, [0] * host.n
        for v in order[::-1].tolist():
            if v in parent:
                self._below[parent[v]] += self._below[v]
        for v in order.tolist():
            self._whole[v] = self._whole[parent[v]] if v in parent else self._below[v]

    def _size(self, v: int, parent: int) -> int:
        """The vertices of the host's branch at v that leads away from `parent`."""
        if parent < 0:
            return self._whole[v]
        return self._below[v] if self._below[v] < self._below[parent] else self._whole[v] - self._below[parent]

    def _match_children(self, p: int, v: int, parent: int) -> _Asking:
        """Kuhn's augmenting paths. It asks whether a child fits a neighbour only when it must know."""
        tree, children = self._tree, self._tree.children[p]
        if not self._allowed[self._shape.colour[p]][v]:
            return None
        sizes = {w: self._size(w, v) for w in self._site.around[v] if w != parent}
        spare = self._size(v, parent) - tree.size[p]
        largest = sorted(sizes.values(), reverse=True)
        if len(largest) < len(children) or any(tree.size[q] > size for q, size in zip(children, largest, strict=False)):
            return None
        unused = dict.fromkeys(sorted(sizes, key=sizes.__getitem__))
        reachable = {kind: set(self._site.rows(kind)[v]) for kind in set(self._shape.adjacent[p].values())}
        holder: _Children = {}
        for first in range(len(children)):
            wanted_by: _Children = {}
            queue, held = [first], {first: -1}
            end = None
            for child in queue:
                q = children[child]
                for w in (w for group in (unused, holder) for w in group if w not in wanted_by):
                    is_near = 0 <= sizes[w] - tree.size[q] <= spare and w in reachable[self._shape.adjacent[p][q]]
                    if not is_near or not (yield q, w, v):
                        continue
                    wanted_by[w] = child
                    if w in unused:
                        end = w
                        break
                    held[holder[w]] = w
                    queue.append(holder[w])
                if end is not None:
                    break
            if end is None:
                return None
            del unused[end]
            while end >= 0:
                holder[end] = wanted_by[end]
                end = held[holder[end]]
        return holder

    def _fits(self, pair: _Pair) -> Working[bool]:
        """The recursion, on a stack of its own, as a tree can be deeper than Python's."""
        form, known = self._tree.form, self._known
        stack = [(pair, self._match_children(*pair))]
        answer: bool | None = None
        while stack:
            (p, v, parent), asking = stack[-1]
            try:
                q, w, _ = asked = next(asking) if answer is None else asking.send(answer)
            except StopIteration as done:
                known[form[p], v, parent] = done.value
                answer = done.value is not None
                stack.pop()
                yield _PAIR_VISITS + len(self._site.around[v])
                continue
            answer = known[form[q], w, v] is not None if (form[q], w, v) in known else None
            if answer is None:
                stack.append((asked, self._match_children(*asked)))
        return bool(answer)

    def at(self, root: int) -> Working[list[int] | None]:
        """A copy with the pattern's centroid on this vertex, if there is one."""
        tree = self._tree
        if self._whole[root] < self._shape.n or not (yield from self._fits((tree.root, root, -1))):
            return None
        images = [0] * self._shape.n
        placed = [(tree.root, root, -1)]
        for p, v, parent in placed:
            images[p] = v
            holder = self._known[tree.form[p], v, parent] or {}
            placed += [(tree.children[p][child], w, v) for w, child in holder.items()]
        return images


def in_forest(query: Query, target: Target, means: Means) -> Attempt:
    """A copy at each vertex that can be its centroid, or the proof that there is none."""
    host, family = query.host, query.family
    if host.m >= host.n or not family.connected or len(family.sizes) > 1:
        return
    yield pass_over(host) + family.vertices(target.aim)
    shape = query.pattern
    if len(shape.edges()) >= shape.n or host.m + host.components().max() + 1 > host.n:
        return
    yield 2 * host.n + 5 * shape.n
    search, found = _Search(Site(query, means), shape), False
    for root in np.flatnonzero(host.degrees() >= search.root_degree).tolist():
        if images := (yield from search.at(root)):
            found = True
            yield target.aim, images
    if not found:
        yield none("the host is a forest, and no branches of it match the pattern's")
