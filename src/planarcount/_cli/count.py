"""The `count` command."""

import time
from typing import Any

import click

from planarcount._api.counting import Report
from planarcount._api.options import Call
from planarcount._cli.options import Flags, json_flag, queries, query_flags
from planarcount._cli.output import print_lines, summarise
from planarcount._cli.spelling import Spelling, json_line
from planarcount._errors import InputError
from planarcount._query import Goal


def goal_of(flags: Flags) -> Goal:
    if flags["by_size"] and flags["by_vertex"]:
        raise InputError("--by-size and --by-vertex do not go together; choose one")
    return "by_size" if flags["by_size"] else "by_vertex" if flags["by_vertex"] else "count"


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
        report = Report.of(host, pattern, Call.of(options), goal)
        table = report.by_size() if goal == "by_size" else report.by_vertex() if goal == "by_vertex" else None
        names = Spelling(host)
        if flags["as_json"]:
            result: dict[str, object] = {} if goal == "by_vertex" else {"count": str(report.total())}
            result["method"] = report.solution.method
            if table is not None:
                result[goal] = {names.text(key): str(number) for key, number in table.items()}
            if report.solution.reductions is not None:
                result["reductions"] = report.solution.reductions
            print_lines([json_line(result)])
        elif table is None:
            print_lines([str(report.total())])
        else:
            print_lines(f"{names.cell(key)}\t{number}" for key, number in table.items())
        summarise(flags, report.question, "counted", report.solution.method, started)
        started = time.monotonic()
