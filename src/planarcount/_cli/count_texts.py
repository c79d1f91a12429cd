"""The text that `count` prints for one graph, whichever way it was counted."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from planarcount._cli.spelling import Spelling, json_line, weight_text


def total_text(total: object, method: str, as_json: bool, **further: object) -> str:
    if as_json:
        return json_line({"count": str(total), "method": method, **further}) + "\n"
    return f"{total}\n"


def by_size_text(table: Mapping[int, Any], total: object, method: str, as_json: bool, **further: object) -> str:
    if as_json:
        return total_text(total, method, True, by_size={str(k): str(number) for k, number in table.items()}, **further)
    return "".join([f"{size}\t{number}\n" for size, number in table.items()])


def by_weight_text(table: Mapping[Any, Any], total: object, method: str, as_json: bool) -> str:
    texts = {weight_text(weight): str(number) for weight, number in table.items()}
    if as_json:
        return total_text(total, method, True, by_weight=texts)
    return "".join([f"{weight}\t{number}\n" for weight, number in texts.items()])


def by_vertex_text(rows: Iterable[tuple[Hashable, Any]], names: Spelling, method: str, as_json: bool) -> str:
    if as_json:
        return json_line({"method": method, "by_vertex": {names.text(v): str(number) for v, number in rows}}) + "\n"
    if names.numeric:
        return "".join([f"{v}\t{number}\n" for v, number in rows])
    return "".join([f"{names.cell(v)}\t{number}\n" for v, number in rows])


def by_edge_text(rows: Iterable[tuple[Hashable, Hashable, Any]], names: Spelling, method: str, as_json: bool) -> str:
    if as_json:
        cells = [[names.text(u), names.text(v), str(number)] for u, v, number in rows]
        return json_line({"method": method, "by_edge": cells}) + "\n"
    if names.numeric:
        return "".join([f"{u}\t{v}\t{number}\n" for u, v, number in rows])
    return "".join([f"{names.cell(u)}\t{names.cell(v)}\t{number}\n" for u, v, number in rows])
