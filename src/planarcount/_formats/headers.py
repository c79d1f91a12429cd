"""The titles of a table's columns: which two hold the edges' ends, and whether a row is a header at all."""

import re
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Literal

_THING = "(?:node|vertex|id|nid|name|label|key|index|idx)*"
_PAIRS = (
    ("source", "target"),
    ("from", "to"),
    ("src|source|origin|orig", "dst|dest|destination|tgt|trg|sink|target"),
    ("tail", "head"),
    ("start|begin", "end|stop"),
    ("parent", "child"),
    ("focal", "neighbou?r"),
    ("(?:node|vertex|id)(?:1|a|u|i)", "(?:node|vertex|id)(?:2|b|v|j)"),
    ("(?:[vxn]|col|column)1", "(?:[vxn]|col|column)2"),
    ("u", "v"),
    ("i", "j"),
)
_SPANS = {("from", "to"), ("start", "end"), ("start", "stop"), ("begin", "end"), ("begin", "stop")}
_TWIN_MARKS = ("12", "ab", ("source", "target"), ("src", "dst"), ("origin", "destination"), *sorted(_SPANS))
_PLACES = "[xyz]|lat|lon|lng|latitude|longitude|t|time|date|year|pos"
_MOMENT = re.compile(r"(?:1[5-9]|20)\d\d(?:\.0|\d{4}|[-/.]\d.*)?|\d\d?[/.-]\d\d?[/.-]\d{2,4}.*|\d\d?:\d\d.*|1\d{9,12}")
_MEASURES = r"w|km|(?:edge)?(?:weight|len|dist|cost|label|type|kind|value|cap|time|count|colou?r|score|note|comment)\w*"


def _plain(title: str) -> str:
    return re.sub(r"[\W_]+", "", title.casefold())


Ends = tuple[int, int]


def _known_pairs(titles: Sequence[str]) -> Iterator[Ends]:
    plain = [_plain(title) if len(title) < 40 and re.search("[a-zA-Z]", title) else "" for title in titles[:500]]
    if not any(plain):
        return
    for thing in ("", _THING):
        for pair in _PAIRS:
            found = [
                [i for i, title in enumerate(plain) if re.fullmatch(f"{thing}(?:{end}){thing}", title)] for end in pair
            ]
            if all(found):
                yield found[0][0], found[1][0]


def known_ends(titles: Sequence[str]) -> Ends | None:
    """The places of two titles such as Source and Target, in any letter case."""
    return next(_known_pairs(titles), None)


def _twin_pairs(plain: list[str], marks: Iterable[Sequence[str]]) -> Iterator[tuple[str, Ends]]:
    """Titles that differ in a mark alone, such as city_a and city_b, with what they share."""
    for first, second in marks:
        for place, title in enumerate(plain):
            if title.endswith(first) and (stem := title.removesuffix(first)) + second in plain:
                yield stem, (place, plain.index(stem + second))
            elif len(first) > 1 and title.startswith(first) and second + (stem := title.removeprefix(first)) in plain:
                yield stem, (place, plain.index(second + stem))


def is_measure(title: str) -> bool:
    return re.fullmatch(_MEASURES, _plain(title)) is not None


def likely_ends(titles: Sequence[str]) -> Ends | None:
    """In a row known to be a header: two titles such as city_a and city_b, or two followed only by measures."""
    plain = [_plain(title) for title in titles[:500]]
    twins = [ends for stem, ends in _twin_pairs(plain, ("12", "ab")) if len(stem) > 1 and _may_name_vertices(stem)]
    if len(twins) == 1:
        return twins[0]
    numbered = re.fullmatch(r"unnamed\d+|(?:edge|link|row|f|object)?(?:id|index|no|nr|number)?", plain[0])
    measures = [i for i, title in enumerate(plain) if is_measure(title)]
    return (0, 1) if not numbered and measures == list(range(2, len(plain))) else None


def _may_name_vertices(stem: str) -> bool:
    return re.fullmatch(_PLACES, stem) is None


def rival_ends(titles: Sequence[str], ends: Ends, column: Callable[[int], Sequence[str]]) -> Ends | None:
    """Two other columns that could as well hold the ends. From and to, or start and end, are as often times."""
    if len(titles) < 4:
        return None
    plain = [_plain(title) for title in titles[:500]]

    def is_span(pair: Ends) -> bool:
        return (plain[pair[0]], plain[pair[1]]) in _SPANS

    def holds_times(pair: Ends) -> bool:
        return is_span(pair) and all(_MOMENT.fullmatch(cell) for end in pair for cell in column(end) if cell)

    def stands_earlier(pair: Ends) -> bool:
        return min(pair) < min(ends)

    twins = [pair for stem, pair in _twin_pairs(plain, _TWIN_MARKS) if _may_name_vertices(stem)]
    pairs = dict.fromkeys([*_known_pairs(titles), *twins])
    rivals = [pair for pair in pairs if not set(pair) & set(ends) and not holds_times(pair)]
    if is_span(ends):
        others = [place for place, title in enumerate(plain[:10]) if place not in ends and not is_measure(title)]
        untitled = list(pairwise(others))[::-1]
        rivals = [pair for pair in rivals if not is_span(pair) or stands_earlier(pair)]
        if holds_times(ends):
            rivals += [pair for pair in untitled if _share_names(*map(column, pair))]
            return next(iter(rivals or filter(stands_earlier, untitled)), None)
        rivals += [pair for pair in filter(stands_earlier, untitled) if _share_names(*map(column, pair))]
    elif not is_weak([titles[end] for end in ends]):
        rivals = [pair for pair in rivals if not is_span(pair) and stands_earlier(pair)]
    chosen = list(map(column, ends)) if rivals else []
    for pair in rivals:
        if not _gives_way(list(map(column, pair)), chosen, stands_earlier(pair)):
            return pair
    return None


def next_in_series(titles: Sequence[str], ends: Ends) -> int | None:
    """The place of a title that goes on from those of the ends, as v3 does from v1 and v2, or k from i and j."""
    plain = [_plain(title) for title in titles[:500]]
    last = _plain(titles[ends[1]])
    following = "k" if last == "j" else last[:-1] + {"2": "3", "b": "c"}.get(last[-1:], "?")
    return plain.index(following) if following in plain else None


def is_made_up(title: str) -> bool:
    """Whether a program gave this title to a column that had none, as R does V3."""
    return re.fullmatch(r"(?:[VX]|[Cc]ol(?:umn)?[ _]?)\d+", title) is not None


def either(titles: Sequence[str], ends: Ends, rival: Ends) -> str:
    pairs = (f"{titles[tail]!r:.40} and {titles[head]!r:.40}" for tail, head in sorted((ends, rival)))
    return f"the edges' ends could be {', or '.join(pairs)}"


def _share_names(tails: Sequence[str], heads: Sequence[str]) -> bool:
    return bool(set(tails).intersection(heads) - {""})


def _gives_way(rival: list[Sequence[str]], chosen: list[Sequence[str]], stands_earlier: bool) -> bool:
    """Whether a rival pair of columns lists the same edges, only describes their ends, or hangs together less."""
    if set(map(frozenset, zip(*rival, strict=True))) == set(map(frozenset, zip(*chosen, strict=True))):
        return True
    if not _share_names(*chosen):
        return False
    names = [*chosen[0], *chosen[1]]
    describes = len(set(zip(names, [*rival[0], *rival[1]], strict=True))) == len(set(names))
    return describes or not (stands_earlier or _share_names(*rival))


def is_weak(titles: Sequence[str]) -> bool:
    """Titles such as u and v, or node1 and node2, are as good as names of vertices."""
    return all(len(title) == 1 or title[-1:].isdigit() for title in titles)


def chosen_ends(titles: Sequence[str], columns: Sequence[str | int]) -> tuple[int, int] | None:
    """The places of the columns that the user named, by title or by number from 1."""
    names = [str(column).strip() for column in columns]
    if not all(map(is_number, names)) and set(names) <= set(titles):  # as in 0,1, which cannot be numbers from 1
        return titles.index(names[0]), titles.index(names[1])
    places = []
    for column in columns:
        name = str(column).strip()
        exact = [i for i, title in enumerate(titles) if title == name]
        loose = [i for i, title in enumerate(titles) if _plain(title) == _plain(name)]
        numbered = [int(name) - 1] if is_number(column) and int(name) <= len(titles) else []
        places += (numbered if is_number(column) else exact or loose)[:1]
    return (places[0], places[1]) if len(set(places)) == 2 else None


def is_number(column: str | int) -> bool:
    return re.fullmatch("[1-9][0-9]{0,2}", str(column).strip()) is not None


def _shape(name: str) -> str:
    """What names of one series have in common: a, b and c; v1 and w22; node7 and node8."""
    return re.sub(r"(?<![^\W\d])[^\W\d](?![^\W\d])", "a", re.sub(r"-?\d+(?:\.\d+)?", "0", name))


def judge(titles: Sequence[str], names: Collection[str]) -> Literal["header", "edge", "doubt"]:
    """What the ends in a first row are, given the vertices in the rows below it."""
    known, weak = known_ends(titles) is not None, is_weak(titles)
    if any(title in names for title in titles):
        return "doubt" if known and not weak else "edge"
    if not names:
        return "header" if known and not weak else "edge"
    shapes = set(map(_shape, names))
    if all(_shape(title) in shapes for title in titles):
        return "doubt" if known and _shape(titles[0]) != "a0" else "edge"
    if known:
        return "header"
    if any(_shape(title) == "0" for title in titles):
        return "edge"
    return "header" if len(titles) > 1 and shapes == {"0"} else "doubt"


def names_ends(titles: Sequence[Hashable]) -> bool:
    """Whether two titles are such as source and target, which no vertices would be called."""
    texts = list(map(str, titles))
    ends = known_ends(texts)
    return ends is not None and not is_weak([texts[end] for end in ends])
