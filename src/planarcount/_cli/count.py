"""The `count` command. It loads the planner and the methods only for a graph that needs them."""

import time
from itertools import islice
from typing import TYPE_CHECKING, Any

import click

from planarcount._batches import kernel
from planarcount._cli import count_texts as texts
from planarcount._cli.alone import print_weighed
from planarcount._cli.options import Flags, json_flag, query_flags
from planarcount._cli.output import print_results, subject, summarise, summary
from planarcount._cli.spelling import Spelling
from planarcount._cli.streams import Run, Single, Turns
from planarcount._errors import InputError

if TYPE_CHECKING:
    from planarcount._query import Goal
    from planarcount._question.question import Question

# By the name of its flag and of its `Goal`.
_QUICK_GOALS = {
    "by_size": kernel.BY_SIZE,
    "by_vertex": kernel.BY_VERTEX,
    "by_edge": kernel.BY_EDGE,
    "by_weight": kernel.BY_WEIGHT,
}


def _goal_flag(flags: Flags) -> str | None:
    given = [name for name in _QUICK_GOALS if flags[name]]
    if len(given) > 1:
        first, second = (name.replace("_", "-") for name in given[:2])
        raise InputError(f"--{first} and --{second} do not go together; choose one")
    return given[0] if given else None


def goal_of(flags: Flags) -> "Goal[Any]":
    from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, BY_WEIGHT, TOTAL

    goals: list[Goal[Any]] = [BY_SIZE, BY_VERTEX, BY_EDGE, BY_WEIGHT]
    name = _goal_flag(flags)
    return next((goal for goal in goals if goal.name == name), TOTAL)


def _counted(question: "Question[Any]", names: Spelling, as_json: bool) -> tuple[str, str]:
    """The text to print, and the method's name."""
    from planarcount._api import counting

    asked = question.asked.name
    if asked == "by_vertex":
        by_vertex, method = counting.counted_by_vertex(question)
        return texts.by_vertex_text(by_vertex.items(), names, method, as_json), method
    if asked == "by_edge":
        rows, method = counting.rows_by_edge(question)
        return texts.by_edge_text(rows, names, method, as_json), method
    if asked == "by_weight":
        by_weight, total, method = counting.counted_by_weight(question)
        return texts.by_weight_text(by_weight, total, method, as_json), method
    answer, method = counting.counted(question)
    total = counting.as_count(question, sum(answer.tally.values()))
    further = {} if answer.reductions is None else {"reductions": answer.reductions}
    if question.asked.sized:
        return texts.by_size_text(counting.by_size(question, answer.tally), total, method, as_json, **further), method
    return texts.total_text(total, method, as_json, **further), method


def _print_single(single: Single, flags: Flags, started: float) -> None:
    from planarcount._question.question import Question

    question = Question(*single, goal_of(flags))
    text, method = _counted(question, Spelling(single.host), flags["as_json"])
    print_results([text], [])
    summarise(flags, question, "counted", method, started)


def _texts(run: Run, as_json: bool) -> list[str]:
    batch, graphs, prepared, routes, cells = run.answered
    methods = map(kernel.METHODS.__getitem__, routes)
    if prepared.goal == kernel.BY_SIZE:
        tables = zip(map(prepared.by_size, cells.tolist()), methods, strict=True)
        return [texts.by_size_text(table, sum(table.values()), method, as_json) for table, method in tables]
    if prepared.goal == kernel.TOTAL:
        totals = zip(cells[:, 0].tolist(), methods, strict=True)
        return [texts.total_text(total, method, as_json) for total, method in totals]
    found = []
    if prepared.goal == kernel.BY_VERTEX:
        counts = iter(cells[:, 0].tolist())
        for i, method in zip(graphs, methods, strict=True):
            by_vertex = zip(batch.names(i), counts, strict=False)
            found.append(texts.by_vertex_text(by_vertex, run.spelling(i), method, as_json))
        return found
    lengths, tails, heads, cells = run.answered.edges()
    rows = zip(tails.tolist(), heads.tolist(), cells[:, 0].tolist(), strict=True)
    for i, length, method in zip(graphs, lengths, methods, strict=True):
        names = batch.names(i)
        by_edge = [(names[u], names[v], number) for u, v, number in islice(rows, length)]
        found.append(texts.by_edge_text(by_edge, run.spelling(i), method, as_json))
    return found


def _print_run(run: Run, flags: Flags) -> None:
    what = subject(flags, run.answered.prepared.induced, run.answered.prepared.directed)
    lines = [summary("counted", what, method, run.seconds) for method in kernel.METHODS]
    print_results(_texts(run, flags["as_json"]), [] if flags["quiet"] else [lines[i] for i in run.answered.routes])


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
    name, started = _goal_flag(flags), time.monotonic()
    turns = Turns(flags, _QUICK_GOALS[name] if name else kernel.TOTAL)
    for turn in turns:
        if isinstance(turn, Run):
            _print_run(turn, flags)
        elif not print_weighed(turns, turn, flags, started):
            _print_single(turn, flags, started)
        started = time.monotonic()
