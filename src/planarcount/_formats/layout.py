"""Where a table's edges start and which columns hold their ends. A header must never become an edge."""

import re
from dataclasses import dataclass
from itertools import chain

import numpy as np

from planarcount._errors import InputError, warn
from planarcount._formats.cells import Cells
from planarcount._formats.headers import (
    chosen_ends,
    either,
    is_measure,
    is_number,
    is_weak,
    judge,
    known_ends,
    likely_ends,
    rival_ends,
)
from planarcount._formats.rows import is_real, shown
from planarcount._formats.shapes import SAMPLE_ROWS, Doubt, counts_rows, third_end

_PREAMBLE = 20  # rows in which a header is sought
_WIDEST = 50  # columns that are looked at for a sign of one
_JOINERS = {"-", "--", "<->", "->", "-->", ">", "=>", "\N{RIGHTWARDS ARROW}", "\N{EN DASH}", "\N{EM DASH}"}


@dataclass(frozen=True)
class Layout:
    """`first` is the first row of edges. `certain` says that the user or the titles named the columns of the ends."""

    first: int
    ends: tuple[int, int]
    titles: list[str]
    certain: bool


def find_layout(cells: Cells) -> Layout:
    options = cells.source.options
    head = [cells.words(row) for row in range(min(len(cells), _PREAMBLE))]
    ends = None
    if options.columns is not None:
        if all(map(is_number, options.columns)):
            ends = chosen_ends([""] * int(cells.widths.max()), options.columns)
        else:
            for row, titles in enumerate(head):
                if named := chosen_ends(titles, options.columns):
                    return Layout(row + 1, named, titles, True)
        if ends is None and not options.pattern:
            row = int(np.argmax(cells.widths[:_PREAMBLE]))
            wanted, found = " and ".join(map(repr, options.columns)), ", ".join(map(shown, head[row][:12]))
            raise cells.error(row, f"there are no columns {wanted}; choose by title or by number from 1, among {found}")
    certain = ends is not None
    joined = max(map(len, head)) > 2 and all(row[1] in _JOINERS for row in head if len(row) > 1)
    ends = ends or ((0, 2) if joined else (0, 1))
    if options.header is False:
        return Layout(0, ends, [], certain)
    if titled := _under_known_titles(cells, head, ends if certain else None):
        return titled
    top = next((row for row, words in enumerate(head) if len(words) > 1), 0) if options.header else 0
    if _has_default_titles(cells.part(slice(top, None)), head[top], ends, below_title=top > 0):
        return Layout(top + 1, ends, head[top] if certain else [], certain)
    if options.header:
        return _below(cells, head, _after_header(cells, head, ends), ends, certain)
    _refuse_counts(cells, head[0])
    return _below(cells, head, _first_edge(cells, head, ends), ends, certain)


def without_repeats(rows: Cells, ends: tuple[int, int], titles: list[str]) -> Cells:
    """Files that were joined end to end repeat their header."""
    if len(titles) <= max(ends) or rows.integers(ends) or titles[ends[0]] not in rows.column(ends[0]):
        return rows
    tails, heads = (np.array(rows.column(end), dtype=object) == titles[end] for end in ends)
    return rows.part(~(tails & heads))


def _names(rows: Cells, ends: tuple[int, int], wanted: list[str]) -> set[str]:
    """The first few vertices in these rows, and those of the wanted ones that are in any."""
    if rows.integers(ends):
        numbers = np.concatenate([rows.integers_in(end) for end in ends])
        present = [word for word in wanted if re.fullmatch("[0-9]{1,18}", word) and (numbers == int(word)).any()]
        return {*present, *map(str, numbers[:1])}
    tails, heads = map(rows.column, ends)
    return {*tails[:500], *heads[:500], *(word for word in wanted if word in tails or word in heads)} - {""}


def _after(cells: Cells, row: int) -> Cells:
    return cells.part(slice(row + 1, None))


def _cells_at(row: list[str], ends: tuple[int, int]) -> list[str]:
    return [row[end] for end in ends if end < len(row) and row[end]]


def _doubt(cells: Cells, row: int, header: str = "a header or title") -> InputError:
    cause = f"{shown(' '.join(cells.words(row)))} could be {header}, or part of the graph"
    return cells.error(row, f"{cause}; give --header to skip it, or --no-header to keep it")


def _under_known_titles(cells: Cells, head: list[list[str]], chosen: tuple[int, int] | None) -> Layout | None:
    for row, words in enumerate(head):
        ends, below = known_ends(words), cells.widths[row + 1 :]
        # A sentence may have the words "from" and "to", but it is wider than the table.
        if ends is None or (not cells.separator and len(below) and len(words) > max(np.median(below), 2)):
            continue
        titles, above = _cells_at(words, ends), [_cells_at(other, (0, 1)) for other in head[:row]]
        wanted = [*titles, *chain.from_iterable(above)]
        names = _names(_after(cells, row), ends, wanted)
        if names >= set(titles) and not is_weak(titles):
            names = _names(without_repeats(_after(cells, row), ends, words), ends, wanted)
        verdict = judge(titles, names)
        if any(len(other) > 1 and (is_weak(titles) or names & set(other)) for other in above):
            return None
        if verdict == "header" or (verdict == "doubt" and cells.source.options.header):
            if chosen is None:
                _refuse_rivals(cells, row, words, ends)
            return Layout(row + 1, chosen or ends, words, True)
        if verdict == "doubt":
            raise _doubt(cells, row)
        return None
    return None


def _refuse_rivals(cells: Cells, row: int, titles: list[str], ends: tuple[int, int]) -> None:
    sample = cells.part(slice(row + 1, row + 1 + SAMPLE_ROWS)).column
    cause = "more than two columns could hold vertices, as in faces or lists of neighbours; give each edge a row"
    mend = f"if the others are attributes, give --columns {ends[0] + 1},{ends[1] + 1}"
    third_end(titles, ends, sample).voice(cells.error(row, f"{cause}; {mend}"))
    if rival := rival_ends(titles, ends, sample):
        flags = " or ".join(f"--columns {tail + 1},{head + 1}" for tail, head in sorted((ends, rival)))
        raise cells.error(row, f"{either(titles, ends, rival)}; choose with {flags}")


def _has_default_titles(cells: Cells, words: list[str], ends: tuple[int, int], below_title: bool) -> bool:
    """pandas gives untitled columns the titles 0, 1, ..., which are also the commonest first edge."""
    rest = _after(cells, 0)
    if len(words) < 2 or words != list(map(str, range(len(words)))) or not len(rest):
        return False
    if cells.source.options.header and not below_title:
        return True
    if rest.widths.max() != len(words):
        return False
    if not rest.integers(ends) and not {"0", "1"} & _names(rest, ends, ["0", "1"]):
        if below_title or any(rest.integers_in(end).max(initial=-1) < 0 for end in ends):
            return True
        raise _doubt(cells, 0, "pandas' default titles")
    if below_title or not rest.integers(ends):
        return False
    tails, heads = map(rest.integers_in, ends)
    least = min(tails.min(), heads.min())
    stands_apart = least > 1
    # Blanks are seldom pandas' doing, and tabs are as often another program's.
    as_pandas = bool(cells.separator) or b"\t" in cells.text[:3]
    # Under titles, whole and fractional numbers do not mix as they may in a column of weights.
    unlike = len(words) > 2 and len(rest) > 2 and rest.integers_in(2).max() < 0
    skips_numbers = as_pandas and least > 2 and len(rest) > 1
    if len(words) > 3 or skips_numbers or (unlike and (stands_apart or as_pandas)):
        raise _doubt(cells, 0, "pandas' default titles")
    goes_on = len(tails) == len(heads) and (heads == tails + 1).all()  # a path or a matching
    lone_zero = least > 0 if cells.separator else stands_apart and as_pandas
    if lone_zero and not goes_on:
        Doubt.SOME.voice(_doubt(cells, 0, "pandas' default titles"))
    return False


def _after_header(cells: Cells, head: list[list[str]], ends: tuple[int, int]) -> int:
    """The first edge, when the user says that there is a header. Lines of one cell are titles, or the header."""
    lone = [len([word for word in words if word]) < 2 for words in head] + [False]
    if lone[0] and head[0][0].isdecimal():
        return 1 + (lone[1] and head[1][0].isdecimal())
    row = min(lone.index(False), len(head) - 1)
    titles = _cells_at(head[row], ends)
    if judge(titles, _names(_after(cells, row), ends, titles)) == "edge" and not _are_counts(cells, head[0]):
        if row:
            return row
        warn(f"{cells.source.name}, line {cells.line(row)}: skipped as a header, though it looks like an edge")
    return row + 1


def _refuse_counts(cells: Cells, words: list[str]) -> None:
    if _are_counts(cells, words):
        raise _doubt(cells, 0, "the number of vertices or edges")


def _are_counts(cells: Cells, words: list[str]) -> bool:
    """Whether the first row reads as "n", "m", "n m" or "n n m"."""
    rest = _after(cells, 0)
    if not len(rest) or not all(re.fullmatch("[0-9]{1,18}", word) for word in words) or not rest.integers((0, 1)):
        return False
    n, m = int(words[0]), int(words[-1])
    top = max(int(rest.integers_in(end).max(initial=0)) for end in (0, 1))
    if len(words) == 1:
        return int(np.count_nonzero(rest.widths == 1)) < min(2, len(rest)) and (n >= top or m == len(rest))
    if len(words) > 3 or words[0] != words[-2] or n < top:
        return False
    return m == len(rest) or (n <= top + 1 and m > max(top + 1, len(rest)) and len(rest) > 10)


def _first_edge(cells: Cells, head: list[list[str]], ends: tuple[int, int]) -> int:
    if len(head[0]) > 2 and not head[0][0]:  # the corner of a table whose rows have names of their own
        return 1
    rows = [_cells_at(words, ends) for words in head]
    first = next((row for row, names in enumerate(rows) if names and all(map(_is_numeral, names))), 0)
    above = [name for names in rows[:first] for name in names]
    if first > 1 or (first == 1 and len(above) < 2):
        # Prose above a table of numbers.
        prose = all(len(" ".join(words).split()) > 1 or row < first - 1 for row, words in enumerate(head[:first]))
        named = (
            not any(map(_is_numeral, above)) and len(set(above)) == len(above) and max(map(len, above), default=0) > 3
        )
        if prose and named and all(map(_is_numeral, _names(_after(cells, first - 1), ends, []))):
            return first
    verdict = judge(rows[0], _names(_after(cells, 0), ends, rows[0]))
    if verdict == "edge":  # the titles a and b are vertices too, but no edge's weight is the word "weight"
        measures = [title if is_measure(title) else "" for title in head[0][:_WIDEST]]
        return int(_has_titled_numbers(cells, measures, ends))
    if verdict == "doubt" and not _has_titled_numbers(cells, head[0], ends):
        raise _doubt(cells, 0)
    return 1


def _is_numeral(word: str) -> bool:
    return re.fullmatch(r"-?[0-9]+(?:\.[0-9]+)?", word) is not None


def _has_titled_numbers(cells: Cells, titles: list[str], ends: tuple[int, int]) -> bool:
    """Whether a word stands above a column of numbers, as no edge's would."""
    rest = cells.part(slice(1, 200))
    return len(rest) > 1 and any(
        title and not is_real(title) and all(is_real(cell.replace(",", ".")) for cell in rest.column(column))
        for column, title in enumerate(titles[:_WIDEST])
        if column not in ends
    )


def _below(cells: Cells, head: list[list[str]], first: int, ends: tuple[int, int], certain: bool) -> Layout:
    """The layout under titles that are not the usual ones, if there are any."""
    titles = head[first - 1] if first else []
    if len(titles) < 2 or (not cells.separator and len(titles) not in cells.widths[first : first + 5]):
        return Layout(first, ends, [], certain)
    if certain or len(titles) == 2 or ends != (0, 1):
        return Layout(first, ends, titles, True)
    if likely := likely_ends(titles):
        _refuse_rivals(cells, first - 1, titles, likely)
        return Layout(first, likely, titles, True)
    body = _after(cells, first - 1)
    indexed = not titles[0] and counts_rows(body.integers_in(0))
    if indexed and _ends_follow_index(body, titles[1:]):
        return Layout(first, (1, 2), titles, True)
    cause = f"it is not clear which of the columns {', '.join(map(shown, titles[:12]))} hold the edges' ends"
    mend = "name the two with --columns A,B" + ", as in --columns 2,3 for the two after the row numbers" * indexed
    if len(body) > 2 and set(body.column(len(titles) - 1)) <= {"0", "1", "0.0", "1.0"}:
        mend += "; if this is a matrix, give its rows and columns the same titles, or list its pairs"
    raise cells.error(first - 1, f"{cause}; {mend}")


def _ends_follow_index(body: Cells, titles: list[str]) -> bool:
    """The index may be an end itself, so the next two columns must show by titles and names that they are a pair."""
    if any(map(_is_numeral, titles)) or any(map(is_measure, titles[:2])):
        return False
    return all(map(is_measure, titles[2:])) and not set(body.column(1)).isdisjoint(body.column(2))
