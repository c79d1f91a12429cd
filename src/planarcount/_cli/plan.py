"""The `plan` command."""

from dataclasses import asdict
from typing import Any

import click

from planarcount._api.plan import plan_for
from planarcount._cli.count import goal_of
from planarcount._cli.options import json_flag, queries, query_flags
from planarcount._cli.output import print_lines
from planarcount._cli.spelling import json_line
from planarcount._question.question import Question


@click.command("plan")
@click.option("--by-size", is_flag=True, help="Plan the count by size.")
@click.option("--by-vertex", is_flag=True, help="Plan the count by vertex.")
@json_flag
@query_flags
def command(**flags: Any) -> None:
    """Show each method's estimated time and memory for a count, and which one it would take.

    \b
    Example:
      planarcount plan grid:100x100 independent-set:30
    """
    for host, pattern, options in queries(flags):
        plan = plan_for(Question(host, pattern, options, goal_of(flags)))
        sigma = {order: str(number) for order, number in plan.sigma.items()}
        print_lines([json_line(asdict(plan) | {"sigma": sigma}) if flags["as_json"] else str(plan)])
