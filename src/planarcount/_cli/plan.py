"""The `plan` command."""

from dataclasses import asdict
from typing import Any

import click

from planarcount._api.plan import in_detail, in_words, plan_for
from planarcount._cli.count import goal_of
from planarcount._cli.options import json_flag, queries, query_flags
from planarcount._cli.output import print_lines
from planarcount._cli.spelling import json_line
from planarcount._question.question import Question


@click.command("plan")
@click.option("--by-size", is_flag=True, help="Plan the count by size.")
@click.option("--by-vertex", is_flag=True, help="Plan the count by vertex.")
@click.option("--by-edge", is_flag=True, help="Plan the count by edge.")
@click.option("--by-weight", is_flag=True, help="Plan the count by weight.")
@click.option("--verbose", "-v", is_flag=True, help="Add each method's estimate and internal choices, and sigma.")
@json_flag
@query_flags
def command(**flags: Any) -> None:
    """Show what a count would run, its estimated time and memory, and what to try if that is too much.

    \b
    Example:
      planarcount plan grid:100x100 independent-set:30
    """
    for number, (host, pattern, options) in enumerate(queries(flags)):
        question = Question(host, pattern, options, goal_of(flags), planning=True)
        plan = plan_for(question, in_full=flags["verbose"] or flags["as_json"])
        if flags["as_json"]:
            sigma = {order: str(classes) for order, classes in plan.sigma.items()}
            print_lines([json_line(asdict(plan) | {"sigma": sigma})])
        else:
            details = ["", *in_detail(plan)] if flags["verbose"] else []
            print_lines([""] * bool(number) + in_words(plan) + details)
