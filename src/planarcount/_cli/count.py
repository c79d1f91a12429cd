"""The `count` command."""

import time
from collections.abc import Callable, Mapping
from typing import Any

import click

from planarcount._api.counting import as_count, by_size, counted, counted_by_edge, counted_by_vertex, counted_by_weight
from planarcount._cli.options import Flags, json_flag, queries, query_flags
from planarcount._cli.output import print_lines, summarise
from planarcount._cli.spelling import Spelling, json_line, weight_text
from planarcount._errors import InputError
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, BY_WEIGHT, TOTAL, ByEdge, ByVertex, ByWeight, Counted
from planarcount._query import Goal
from planarcount._question.question import Question


def goal_of(flags: Flags) -> Goal[Any]:
    goals: list[Goal[Any]] = [goal for goal in (BY_SIZE, BY_VERTEX, BY_EDGE, BY_WEIGHT) if flags[goal.name]]
    if len(goals) > 1:
        first, second = (goal.name.replace("_", "-") for goal in goals[:2])
        raise InputError(f"--{first} and --{second} do not go together; choose one")
    return goals[0] if goals else TOTAL


def _texts(table: Mapping[Any, int], names: Spelling) -> dict[str, str]:
    return {names.text(key): str(number) for key, number in table.items()}


def _print_table(table: Mapping[Any, int], names: Spelling) -> None:
    print_lines(f"{names.cell(key)}\t{number}" for key, number in table.items())


def _print_count(question: Question[Counted], names: Spelling, as_json: bool) -> str:
    answer, method = counted(question)
    total = str(as_count(question, sum(answer.tally.values())))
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


def _print_by_edge(question: Question[ByEdge], names: Spelling, as_json: bool) -> str:
    table, method = counted_by_edge(question)
    if as_json:
        rows = [[names.text(u), names.text(v), str(number)] for (u, v), number in table.items()]
        print_lines([json_line({"method": method, "by_edge": rows})])
    elif names.numeric:
        print_lines([f"{u}\t{v}\t{number}" for (u, v), number in table.items()])
    else:
        print_lines(f"{names.cell(u)}\t{names.cell(v)}\t{number}" for (u, v), number in table.items())
    return method


def _print_by_weight(question: Question[ByWeight], names: Spelling, as_json: bool) -> str:
    table, total, method = counted_by_weight(question)
    texts = {weight_text(weight): str(number) for weight, number in table.items()}
    if as_json:
        print_lines([json_line({"count": str(total), "method": method, "by_weight": texts})])
    else:
        print_lines(f"{weight}\t{number}" for weight, number in texts.items())
    return method


# What answers a question with each goal and prints the result. It returns the method's name.
_PRINTERS: dict[Goal[Any], Callable[[Question[Any], Spelling, bool], str]] = {
    TOTAL: _print_count,
    BY_SIZE: _print_count,
    BY_VERTEX: _print_by_vertex,
    BY_EDGE: _print_by_edge,
    BY_WEIGHT: _print_by_weight,
}


@click.command("count")
@click.option("--by-size", is_flag=True, help="A line for each size up to the pattern's.")
@click.option("--by-vertex", is_flag=True, help="A line for each host vertex: the copies that contain it.")
@click.option("--by-edge", is_flag=True, help="A line for each host edge: the copies that have it.")
@click.option("--by-weight", is_flag=True, help="A line for each weight that occurs.")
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
      planarcount count streets.csv cycle --edge-weight length --weight-range 0 500
    """
    goal, started = goal_of(flags), time.monotonic()
    for host, pattern, options in queries(flags):
        question = Question(host, pattern, options, goal)
        method = _PRINTERS[goal](question, Spelling(host), flags["as_json"])
        summarise(flags, question, "counted", method, started)
        started = time.monotonic()
