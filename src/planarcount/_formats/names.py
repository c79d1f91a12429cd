"""The names in a table's two columns of ends, and the checks that they are names at all."""

import re
from collections.abc import Hashable, Sequence
from itertools import chain, count, filterfalse

import numpy as np

from planarcount._arrays import Ints, Longs
from planarcount._errors import InputError, warn
from planarcount._formats.cells import Cells
from planarcount._formats.layout import Layout
from planarcount._formats.rows import shown, typed_names
from planarcount._formats.shapes import FIRST_ROWS, list_in_a_cell
from planarcount._graph.builder import number_integers

_PLAIN = re.compile(r"-?[0-9]+")
_RESPELT = re.compile(r"[-+]?\d{1,15}(?:[.,]0{1,2}|\.0{4,20}|(?:\.\d{1,20})?[eE]\+\d\d)?")
_TOTAL = re.compile(r"(?i)(?:grand )?totals?:?|sum:?")
_GAP = re.compile(r"(?i)nan|#N/A|#REF!|#VALUE!|#DIV/0!|[\W_]+")
QUOTE_NAMES = "write a row as two names, each in double quotes"


def read_ends(body: Cells, layout: Layout) -> tuple[Sequence[Hashable] | Longs, Ints]:
    """The names, and two rows that give each end as a place among them, with -1 for an empty cell."""
    if body.integers(layout.ends):
        numbers, columns = number_integers(*map(body.integers_in, layout.ends))
        ends = np.full((2, len(body)), -1, np.int32)
        for side, column in enumerate(layout.ends):
            ends[side, body.widths > column] = columns[side]
        return numbers, ends
    # One pass over the cells finds where each name first stands. The empty name is put first, to become -1.
    first = {"": 0}
    words = chain.from_iterable(zip(*map(body.column, layout.ends), strict=True))
    origins = np.fromiter(map(first.setdefault, words, count(1)), np.int64, 2 * len(body))
    names = list(first)[1:]
    places = np.full(2 * len(body) + 1, -1, np.int32)
    spellings = one_spelling(names, body.source.name)
    if spellings is names:
        places[list(first.values())[1:]] = np.arange(len(names))
    else:
        merged: dict[str, int] = {}
        places[list(first.values())[1:]] = [merged.setdefault(name, len(merged)) for name in spellings]
        names = list(merged)
    ends = places[origins].reshape(-1, 2).T
    _check(body, layout, names, ends)
    return typed_names(names), ends


def one_spelling(names: list[str], source: str) -> list[str]:
    """Spreadsheets and data frames write 7 as 7.0 in a column that has a gap, and as 7 in the next. 007 is a name."""
    if not all(map(_RESPELT.fullmatch, names)):
        return names
    whole = [name if _PLAIN.fullmatch(name) else f"{float(name.replace(',', '.')):.15g}" for name in names]
    if len(set(whole)) == len(set(names)):
        # Signs and commas may be parts of names, as in +47 or 1,0, so only a second spelling makes those numbers.
        plain = all(map(_PLAIN.fullmatch, whole)) and not any(name[0] == "+" or "," in name for name in names)
        return whole if plain and whole != names else names
    written, meant = next(pair for pair in zip(names, whole, strict=True) if pair[0] != pair[1])
    warn(f"{source}: numbers are written in several ways, and {shown(written)} is read as {meant}")
    return whole


def _check(body: Cells, layout: Layout, names: list[str], ends: Ints) -> None:
    """Look for names that show a row was split in the wrong places, or is no edge."""

    def row_of(name: str) -> int:
        return int(np.argmax((ends == names.index(name)).any(axis=0)))

    def refusal(name: str, cause: str, mend: str) -> InputError:
        return body.error(row_of(name), f"{shown(name)} {cause}; {mend}")

    if not body.separator and (found := re.search(rb"(?m)^[ \t]*+[^\s#%]\S*+[ \t]++#", body.text)):
        cause = "the # could start a vertex or a comment; quote the name, or put a blank after the #"
        raise body.source.error(body.text.count(b"\n", 0, found.start()) + 1, cause)
    if body.source.options.format is not None or not names:
        return
    keep = "or give --format edgelist if it is a vertex"
    if ends[0, 0] >= 0 and all(re.fullmatch(":?--+:?", names[end]) for end in ends[:, 0]):
        raise refusal(names[ends[0, 0]], "looks like the rule under a table's titles", f"remove the row, {keep}")
    rows = [(names[tail], names[head]) for tail, head in ends.T[:FIRST_ROWS].tolist() if min(tail, head) >= 0]
    if listed := list_in_a_cell(rows, set(names)):
        mend = (
            "write a row as a vertex and its neighbours, without quotes, brackets or header, and give --format adjlist"
        )
        raise refusal(listed, "looks like a list of neighbours", f"{mend}, {keep}")
    for name in filter(re.compile(r"[][(){}]").search, () if layout.titles else names):
        if has_open_bracket(name):
            raise refusal(name, "has an unmatched bracket", f"{QUOTE_NAMES}, {keep}")
        if re.fullmatch(r"\{(?:'.*)?\}", name):
            raise refusal(name, "holds attributes, where a vertex should stand", "put both ends of the edge before it")
    for name in filter(re.compile(r"\w+>\w+").fullmatch, () if layout.titles else names):
        raise refusal(name, "looks like an arc", f"put it first in its row, {keep}")
    if not body.separator and all(names[tail].endswith(":") for tail in ends[0, :100]):
        raise refusal(names[0], "seems to start a list of neighbours", f"give --format adjlist, {keep}")
    if len(lone := ends.max(axis=0)[ends.min(axis=0) < 0]):
        known = set(names)
        for name in (names[place] for place in lone if place >= 0):
            if len(parts := re.split(r"[\s,;|]+", name)) == 2 and known.intersection(parts):
                raise refusal(name, "stands alone, but reads as an edge", f"use one separator throughout, {keep}")
    last = names[ends[:, -1].max()]
    if _TOTAL.fullmatch(last) and ends[:, -1].min() < 0:
        raise refusal(last, "ends the table, and has no edge", f"remove the row, {keep}")
    words = list(filterfalse(_PLAIN.fullmatch, names))
    if 2 * len(words) >= len(names):
        return
    for name in words:
        if re.fullmatch(r"[0-9]++[\s,;|][0-9\s,;|]*+", name):
            raise refusal(name, "is parted in another way than the other rows", "use one separator throughout")
        if _TOTAL.fullmatch(name) or _GAP.fullmatch(name):
            raise refusal(name, "stands among numbered vertices", f"remove the row, {keep}")
    if words and (len(words) == 1 or 10 * len(words) < len(names)):
        line = body.line(row_of(words[0]))
        warn(f"{body.source.name}, line {line}: {shown(words[0])} is read as a vertex, among numbered ones")


def has_open_bracket(name: str) -> bool:
    return any(name.count(left) != name.count(right) for left, right in ("()", "[]", "{}"))
