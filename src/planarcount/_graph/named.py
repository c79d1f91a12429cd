"""Graphs given by name, such as `grid:20x20` or `3*cycle:6+matching:21`."""

import re
from dataclasses import dataclass, replace

import numpy as np

from planarcount._arrays import Longs, ints
from planarcount._errors import InputError
from planarcount._graph.lattices import LATTICES
from planarcount._graph.listing import Listing, check_size

SMALLEST = {
    "path": 0,
    "cycle": 2,
    "clique": 0,
    "star": 0,
    **dict.fromkeys(LATTICES, 0),
    "matching": 0,
    "triangles": 0,
    "independent-set": 0,
    "tree": 1,
    "connected": 1,
}
SHAPELESS = ("tree", "connected")
FAMILIES = ("path", "cycle", "matching", "triangles", "independent-set", *SHAPELESS)
CLIQUES = {"independent-set": 1, "matching": 2, "triangles": 3}
# What is asked for as a spanning pattern, by its letters.
_FAMOUS = {
    **dict.fromkeys(("perfectmatching", "dimercover", "dominotiling", "kekulestructure"), "matching"),
    **dict.fromkeys(("hamiltoniancycle", "hamiltoniancircuit", "hamcycle"), "cycle"),
    **dict.fromkeys(("hamiltonianpath", "hampath"), "path"),
    **dict.fromkeys(("cyclecover", "twofactor"), "any*cycle"),
    "spanningtree": "tree",
    "spanningforest": "any*tree",
    "clarcover": "any*cycle:6+matching",
}
_NEAR_SPELLING = 0.8  # the share of letters in common; "matching" and "cycle" themselves stay below it
_TERM = re.compile(r"(?:([0-9]{1,30}|any)\s*\*\s*)?([a-z][a-z_-]*)(?:\s*:\s*(.*))?", re.DOTALL)


@dataclass(frozen=True)
class Term:
    """`times` disjoint graphs of one kind. `size` is empty for a family, and has two numbers for most lattices.

    A range of sizes runs from `least` to `size`. If `free` there is any number of them, and `times` is 1.
    """

    times: int
    kind: str
    size: tuple[int, ...]
    least: int | None = None
    free: bool = False

    @property
    def is_one_graph(self) -> bool:
        return bool(self.size) and self.least is None and not self.free and self.kind not in SHAPELESS

    def at(self, size: int) -> "Term":
        """One member of a family or a range."""
        return Term(self.times, self.kind, (size,))

    def with_vertices(self, vertices: int) -> "Term":
        """The member that has so many vertices. A single graph is its own."""
        if self.size and self.least is None:
            return self
        return self.at(vertices - 1 if self.kind == "star" else vertices // CLIQUES.get(self.kind, 1))

    def unit(self) -> "Term":
        """The same graph, with matchings, triangles and independent sets written as so many cliques."""
        if self.kind in CLIQUES:
            return Term(self.times * self.size[0], "clique", (CLIQUES[self.kind],))
        return self


def looks_like_name(text: str) -> bool:
    """Whether the text starts with a known kind of graph, be the rest right or wrong."""
    match = _TERM.fullmatch(text.split("+")[0].strip().lower())
    return match is not None and match[2].replace("_", "-") in SMALLEST


def parse(text: str) -> list[Term]:
    return [_parse_term(part.strip().lower(), text) for part in text.split("+")]


def is_open(terms: list[Term]) -> bool:
    """Whether the name is more than one graph, or one kind of graph in its sizes."""
    if any(term.free or term.kind in SHAPELESS for term in terms):
        return True
    return any(not term.is_one_graph and (len(terms) > 1 or term.times != 1) for term in terms)


def is_endless(terms: list[Term]) -> bool:
    """Whether the name sets no largest size."""
    first = terms[0]
    return first.free or (not first.size and (first.kind in CLIQUES or (len(terms) == 1 and first.times == 1)))


def _parse_term(part: str, text: str) -> Term:
    match = _TERM.fullmatch(part)
    kind = match[2].replace("_", "-") if match else part
    if match is None or kind not in SMALLEST:
        raise InputError(f"{text}: {part!r} is not a named graph; {suggestion(part)}")
    if match[1] == "any":
        return replace(_parse_sizes(1, kind, match[3], text), free=True)
    return _parse_sizes(int(match[1] or 1), kind, match[3], text)


def _parse_sizes(times: int, kind: str, sizes: str | None, text: str) -> Term:
    if sizes is None and kind in FAMILIES:
        return Term(times, kind, ())
    if sizes and "-" in sizes[1:]:
        return _parse_range(times, kind, sizes, text)
    has_sides = kind in LATTICES and LATTICES[kind].numbers == 2
    numbers = re.fullmatch(r"([0-9]{1,30})x([0-9]{1,30})" if has_sides else r"([0-9]{1,30})", sizes or "")
    if numbers is None:
        raise InputError(f"{text}: {kind} needs a size in whole numbers, as in {kind}:{'4x5' if has_sides else 4}")
    size = tuple(map(int, numbers.groups()))
    _check_not_empty(kind, min(size), text)
    if min(size) < SMALLEST[kind]:
        raise InputError(f"{text}: a cycle has at least 3 vertices; use path:{size[0]} for fewer")
    if has_sides:
        _check_closed_sides(kind, size, text)
    return Term(times, kind, size)


def _parse_range(times: int, kind: str, sizes: str, text: str) -> Term:
    if kind in LATTICES:
        raise InputError(f"{text}: {kind} takes no range of sizes; ask for each size on its own")
    ends = re.fullmatch(r"([0-9]{1,30})\s*-\s*([0-9]{1,30})", sizes)
    if ends is None:
        raise InputError(f"{text}: a range of sizes needs a whole number at each end, as in {kind}:4-6")
    least, most = map(int, ends.groups())
    if least > most:
        raise InputError(f"{text}: the range runs backward, and so is empty; write {kind}:{most}-{least}")
    _check_not_empty(kind, least, text)
    if least < SMALLEST[kind]:
        raise InputError(f"{text}: a cycle has at least 3 vertices; start the range there")
    return Term(times, kind, (most,), least)


def _check_not_empty(kind: str, size: int, text: str) -> None:
    if kind in SHAPELESS and not size:
        raise InputError(f"{text}: {kind} has at least one vertex; start from {kind}:1")


def _check_closed_sides(kind: str, size: tuple[int, ...], text: str) -> None:
    for side, number in zip(("rows", "columns"), size, strict=True):
        if side in LATTICES[kind].closed and number < 3:
            raise InputError(f"{text}: a {kind} has at least 3 {side}, to close its cycles; give more, or use grid")


def check_direction(terms: list[Term], text: str, directed: bool) -> None:
    if not directed and any(term.kind == "cycle" and 2 in (*term.size, term.least) for term in terms):
        mend = "for two opposite arcs give directed=True (--directed), and for an edge use path:2"
        raise InputError(f"{text}: a cycle has at least 3 vertices unless direction counts; {mend}")


def suggestion(text: str) -> str:
    """A mend for a mistyped name."""
    import difflib

    if famous := difflib.get_close_matches(re.sub(r"[^a-z]", "", text.lower()), _FAMOUS, 1, _NEAR_SPELLING):
        name = _FAMOUS[famous[0]]
        return f"ask for {name} with spanning=True, or on the command line: {name} --spanning"
    parts = re.fullmatch(r"((?:[0-9]+|any)\*)?([a-z_ -]+?)[ :=_-]*([0-9][0-9x]*)?", text.lower())
    close = difflib.get_close_matches(parts[2], SMALLEST, 1) if parts else []
    if parts and close:
        return f"did you mean {parts[1] or ''}{close[0]}{':' + parts[3] if parts[3] else ''}?"
    return f"the names are {', '.join(SMALLEST)}"


def _dimensions(term: Term) -> tuple[int, int]:
    """The vertices and edges of one of a term's graphs."""
    k = term.size[0]
    if term.kind in LATTICES:
        return LATTICES[term.kind].dimensions(*term.size) if all(term.size) else (0, 0)
    return {"path": (k, max(k - 1, 0)), "cycle": (k, k), "star": (k + 1, k), "clique": (k, k * (k - 1) // 2)}[term.kind]


def dimensions(terms: list[Term]) -> tuple[int, int]:
    """The vertices and the listed edges of a union whose terms have sizes."""
    sizes = [(unit.times, *_dimensions(unit)) for unit in map(Term.unit, terms)]
    return sum(times * n for times, n, _ in sizes), sum(times * m for times, _, m in sizes)


def _edges(term: Term) -> tuple[Longs, Longs]:
    n = _dimensions(term)[0]
    v = np.arange(n, dtype=np.int64)
    if term.kind == "path" or n == 0:
        return v[:-1], v[1:]
    if term.kind == "cycle":
        return v, np.roll(v, -1)
    if term.kind == "star":
        return np.zeros(n - 1, np.int64), v[1:]
    if term.kind == "clique":
        tails, heads = np.triu_indices(n, 1)
        return tails.astype(np.int64), heads.astype(np.int64)
    return LATTICES[term.kind].edges(*term.size)


def build(terms: list[Term], source: str) -> Listing:
    """The disjoint union, numbered term by term. When direction counts, paths and cycles run forward."""
    if is_open(terms):
        mend = "as a host or a graph, name one, such as path:10 or 3*cycle:6"
        raise InputError(f"{source} stands for many graphs, so it serves only as a pattern given by name; {mend}")
    if not terms[0].size:
        raise InputError(f"{source} without a size serves only as a pattern; give one, as in {terms[0].kind}:10")
    if terms[0].least is not None:
        raise InputError(f"{source} is a range of sizes, which serves only as a pattern given by name; give one size")
    units = [unit for term in terms if (unit := term.unit()).times and _dimensions(unit)[0]]
    sizes = [_dimensions(unit) for unit in units]
    check_size(source, *dimensions(terms))
    tails, heads, one_way, n = [ints([])], [ints([])], [np.zeros(0, bool)], 0
    for unit, (vertices, edges) in zip(units, sizes, strict=True):
        shifts = n + vertices * np.arange(unit.times)[:, None]
        for column, ends in zip((tails, heads), _edges(unit), strict=True):
            column.append(ints(shifts + ends).ravel())
        one_way.append(np.full(unit.times * edges, unit.kind in ("path", "cycle")))
        n += unit.times * vertices
    arcs = np.concatenate(one_way)
    positions = None
    if len(units) == 1 and units[0].kind in LATTICES and units[0].times == 1:
        positions = LATTICES[units[0].kind].positions(*units[0].size)
    return Listing(
        range(n),
        np.concatenate(tails),
        np.concatenate(heads),
        one_way=arcs if arcs.any() else False,
        positions=positions,
        source=source,
    )
