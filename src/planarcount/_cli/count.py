"""The `count` command."""

import time
from collections.abc import Callable, Mapping
from typing import Any

import click

from planarcount._api.counting import by_size, counted, counted_by_vertex
from planarcount._cli.options import Flags, json_flag, queries, query_flags
from planarcount._cli.output import print_lines, summarise
from planarcount._cli.spelling import Spelling, json_line
from planarcount._errors import InputError
from planarcount._goals import BY_SIZE, BY_VERTEX, TOTAL, ByVertex, Counted
from planarcount._query import Goal
from planarcount._question.question import Question


def goal_of(flags: Flags) -> Goal[Any]:
    if flags["by_size"] and flags["by_vertex"]:
        raise InputError("--by-size and --by-vertex do not go together; choose one")
    return BY_SIZE if flags["by_size"] else BY_VERTEX if flags["by_vertex"] else TOTAL


def _texts(table: Mapping[Any, int], names: Spelling) -> dict[str, str]:
    return {names.text(key): str(number) for key, number in table.items()}


def _print_table(table: Mapping[Any, int], names: Spelling) -> None:
    print_lines(f"{names.cell(key)}\t{number}" for key, number in table.items())


def _print_count(question: Question[Counted], names: Spelling, as_json: bool) -> str:
    answer, method = counted(question)
    total = str(sum(answer.tally.values()))
    table = by_size(question, answer.tally) if question.goal.sized else None
    if as_json:
        result: dict[str, object] = {"count": total, "method": method}
        if table is not None:
            result["by_size"] = _texts(table, names)
        if answer.reductions is not None:
            result["reductions"] = answer.reductions
        print_lines([json_line(result)])
    elif table is not None:
        _print_table(table, names)
    else:
        print_lines([total])
    return method


def _print_by_vertex(question: Question[ByVertex], names: Spelling, as_json: bool) -> str:
    table, method = counted_by_vertex(question)
    if as_json:
        print_lines([json_line({"method": method, "by_vertex": _texts(table, names)})])
    else:
        _print_table(table, names)
    return method


# What answers a question with each goal and prints the result. It returns the method's name.
_PRINTERS: dict[Goal[Any], Callable[[Question[Any], Spelling, bool], str]] = {
    TOTAL: _print_count,
    BY_SIZE: _print_count,
    BY_VERTEX: _print_by_vertex,
}


@click.command("count")
@click.option("--by-size", is_flag=True, help="A line for each size up to the pattern's.")
@click.option("--by-vertex", is_flag=True, help="A line for each host vertex: the copies that contain it.")
@json_flag
@query_flags
def command(**flags: Any) -> None:
    """Count the copies of PATTERN in HOST, exactly.

    \b
    Examples:
      planarcount count grid:20x20 cycle:12
      planarcount count fullerene.g6 matching --by-size
      planarcount count grid:10x10 path --between 0 99
      planarcount count roads.gr.xz motif.edges --induced --by-vertex
    """
    goal, started = goal_of(flags), time.monotonic()
    for host, pattern, options in queries(flags):
        question = Question(host, pattern, options, goal)
        method = _PRINTERS[goal](question, Spelling(host), flags["as_json"])
        summarise(flags, question, "counted", method, started)
        started = time.monotonic()
