"""The `list` and `sample` commands."""

import time
from collections.abc import Callable, Iterable
from typing import Any

import click

from planarcount._api.copies import all_copies, drawn_copies
from planarcount._batches import kernel
from planarcount._cli.alone import print_listed
from planarcount._cli.options import Flags, edges_flag, json_flag, queries, query_flags
from planarcount._cli.output import copy_writer, print_lines, summarise
from planarcount._cli.spelling import Spelling
from planarcount._cli.streams import Single, Turns
from planarcount._goals import LIST, SAMPLE
from planarcount._inputs.graph import Graph
from planarcount._question.copy import Copy
from planarcount._question.question import Question


def _printer(flags: Flags, host: Graph, pattern: Graph | str) -> Callable[[Iterable[Copy]], None]:
    write = copy_writer(flags, Spelling(pattern), Spelling(host))
    return lambda copies: print_lines(map(write, copies))


@click.command("list")
@click.option("--limit", type=click.IntRange(min=0), metavar="N", help="Stop after N copies.")
@click.option("--order", type=click.Choice(["max", "min"]), help="The heaviest first, or the lightest.")
@edges_flag
@json_flag
@query_flags
def list_command(limit: int | None, order: str | None, **flags: Any) -> None:
    """Print every copy of PATTERN in HOST, one a line, as P=H for each pattern vertex.

    \b
    Example:
      planarcount list grid:100x100 cycle:12 | head
    """
    turns = Turns(flags, None if order else kernel.LIST)
    for turn in turns:
        assert isinstance(turn, Single)  # no list is made in a batch
        started, listed = time.monotonic(), 0
        if print_listed(turns, turn, flags, limit, started):
            continue
        host, pattern, options = turn
        question = Question(host, pattern, options, LIST, finding=True)
        batches, print_copies = all_copies(question, order), _printer(flags, host, pattern)
        while listed != limit and (batch := next(batches, [])[: None if limit is None else limit - listed]):
            print_copies(batch)
            listed += len(batch)
        summarise(flags, question, f"listed {listed}", None, started)


@click.command("sample")
@click.option("-n", "number", type=click.IntRange(min=0), default=1, metavar="N", help="How many; by default 1.")
@click.option("--seed", type=int, metavar="S", help="Gives the same samples each time.")
@edges_flag
@json_flag
@query_flags
def sample_command(number: int, seed: int | None, **flags: Any) -> int:
    """Print independent, exactly uniform copies of PATTERN in HOST. The exit status is 1 if there is none.

    \b
    Example:
      planarcount sample grid:100x100 independent-set:20 -n 1000 --seed 1
    """
    status = 1
    for host, pattern, options in queries(flags):
        started = time.monotonic()
        question = Question(host, pattern, options, SAMPLE)
        copies, method = drawn_copies(question, number, seed)
        _printer(flags, host, pattern)(copies)
        status &= len(copies) < number
        if len(copies) == number:
            summarise(flags, question, f"sampled {number}", method, started)
        else:
            has_factors = flags["vertex_factor"] is not None or flags["edge_factor"] is not None
            summarise(flags, question, "there are no", method, started, "none with a product above 0" * has_factors)
    return status
