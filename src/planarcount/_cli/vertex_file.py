"""Reads the file that lists a monitor's vertices."""

import csv
import re
from collections.abc import Hashable

from planarcount._cli.spelling import Spelling
from planarcount._formats.source import Options, opened
from planarcount._inputs.graph import Graph, stored_in


def read_vertices(path: str, host: Graph, encoding: str | None) -> list[Hashable]:
    """A line is one name, or else several apart by blanks, commas or semicolons. A remark starts with #."""
    stored, spelling = stored_in(host), Spelling(host)
    with opened(path, Options(encoding=encoding)) as source:
        lines = source.text.decode().split("\n")
    names = []
    for number, line in enumerate(map(str.strip, lines), 1):
        if stored.find(spelling.vertex(line)) is not None:
            names.append(spelling.vertex(line))
        elif not line.startswith("#"):
            separator = re.search(r"[,;\t]", re.sub(r'"[^"]*"', "", line))
            try:
                cells = next(
                    csv.reader([line], delimiter=separator[0] if separator else " ", skipinitialspace=True), []
                )
            except csv.Error as error:
                raise source.error(number, f"{error}; put one vertex on each line") from None
            for name in map(spelling.vertex, filter(None, map(str.strip, cells))):
                stored.index(name, f"{source.name}, line {number}")
                names.append(name)
    if not names:
        raise source.error(None, "it names no vertex; list some, or leave the monitor out")
    return names
