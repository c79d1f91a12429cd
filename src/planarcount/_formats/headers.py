"""The titles of a table's columns: which two hold the edges' ends, and whether a row is a header at all."""

import re
from collections.abc import Collection, Sequence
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
_MEASURES = r"w|km|(?:edge)?(?:weight|len|dist|cost|label|type|kind|value|cap|time|count|colou?r|score|note|comment)\w*"


def _plain(title: str) -> str:
    return re.sub(r"[\W_]+", "", title.casefold())


def known_ends(titles: Sequence[str]) -> tuple[int, int] | None:
    """The places of two titles such as Source and Target, in any letter case."""
    plain = [_plain(title) if len(title) < 40 and re.search("[a-zA-Z]", title) else "" for title in titles[:500]]
    if not any(plain):
        return None
    for thing in ("", _THING):
        for pair in _PAIRS:
            found = [
                [i for i, title in enumerate(plain) if re.fullmatch(f"{thing}(?:{end}){thing}", title)] for end in pair
            ]
            if all(found):
                return found[0][0], found[1][0]
    return None


def likely_ends(titles: Sequence[str]) -> tuple[int, int] | None:
    """In a row known to be a header: two titles such as city_a and city_b, or two followed only by measures."""
    plain = [_plain(title) for title in titles[:500]]
    twins = [
        (i, plain.index(title[:-1] + second))
        for i, title in enumerate(plain)
        for first, second in ("12", "ab")
        if len(title) > 2 and title.endswith(first) and title[:-1] + second in plain
    ]
    if len(twins) == 1:
        return twins[0]
    numbered = re.fullmatch("|(?:edge|link|row|f|object)?(?:id|index|no|nr|number)?", plain[0])
    measures = [i for i, title in enumerate(plain) if re.fullmatch(_MEASURES, title)]
    return (0, 1) if not numbered and measures == list(range(2, len(plain))) else None


def is_weak(titles: Sequence[str]) -> bool:
    """Titles such as u and v, or node1 and node2, are as good as names of vertices."""
    return all(len(title) == 1 or title[-1:].isdigit() for title in titles)


def chosen_ends(titles: Sequence[str], columns: Sequence[str | int]) -> tuple[int, int] | None:
    """The places of the columns that the user named, by title or by number from 1."""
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
