"""The `find`, `list` and `sample` commands."""

import time
from collections.abc import Callable, Iterable
from typing import Any

import click

from planarcount._api.copies import all_copies, drawn_copies, first_copy
from planarcount._cli.options import Flags, json_flag, queries, query_flags
from planarcount._cli.output import print_lines, summarise
from planarcount._cli.spelling import Spelling, json_line, weight_text
from planarcount._goals import LIST, SAMPLE
from planarcount._inputs.graph import Graph
from planarcount._question.copy import Copy
from planarcount._question.question import Question

_edges_flag = click.option("--edges", is_flag=True, help="Print each copy as an edge list, and then a blank line.")


def _printer(flags: Flags, host: Graph, pattern: Graph | str) -> Callable[[Iterable[Copy]], None]:
    left, right = Spelling(pattern), Spelling(host)

    def as_json(copy: Copy) -> str:
        if left.numeric and right.numeric:
            return "{" + ", ".join([f'"{p}": "{v}"' for p, v in copy.items()]) + "}"
        return json_line({left.text(p): right.text(v) for p, v in copy.items()})

    def as_words(copy: Copy) -> str:
        if left.numeric and right.numeric:
            return " ".join([f"{p}={v}" for p, v in copy.items()])
        return " ".join([f"{left.word(p)}={right.word(v)}" for p, v in copy.items()])

    def as_edges(copy: Copy) -> str:
        return "".join([f"{right.word(u)} {right.word(v)}\n" for u, v in copy.edges])

    def as_json_edges(copy: Copy) -> str:
        edges = [[right.text(u), right.text(v)] for u, v in copy.edges]
        return json_line(
            {"vertices": [*map(right.text, copy.values())], "edges": edges, "weight": weight_text(copy.weight)}
        )

    plain, in_json = (as_edges, as_json_edges) if flags["edges"] else (as_words, as_json)
    return lambda copies: print_lines(map(in_json if flags["as_json"] else plain, copies))


@click.command("find")
@_edges_flag
@json_flag
@query_flags
def find_command(**flags: Any) -> int:
    """Print one copy of PATTERN in HOST, as P=H for each pattern vertex. The exit status is 1 if there is none, and
    standard error then says why.

    \b
    Examples:
      planarcount find grid:8x8 cycle:64
      planarcount find roads.gr independent-set --max
    """
    status, blanks = 1, 0
    for number, (host, pattern, options) in enumerate(queries(flags)):
        started = time.monotonic()
        question = Question(host, pattern, options, SAMPLE, finding=True)
        copy, reason = first_copy(question, explain=not flags["quiet"])
        # In a file of several graphs, each has its line; whether the first is alone shows only with the second.
        blanks += copy is None
        if number:
            print_lines(["null" if flags["as_json"] else ""] * blanks)
            blanks = 0
        if copy is not None:
            _printer(flags, host, pattern)([copy])
            status = 0
        if copy is None:
            summarise(flags, question, "found none of the", None, started, reason)
        else:
            is_empty = not copy and len(question.sizes) > 1 and not question.only
            hint = "it is the empty one; add --max for a largest" if is_empty else ""
            summarise(flags, question, "found one of the", None, started, hint)
    return status


@click.command("list")
@click.option("--limit", type=click.IntRange(min=0), metavar="N", help="Stop after N copies.")
@click.option("--order", type=click.Choice(["max", "min"]), help="The heaviest first, or the lightest.")
@_edges_flag
@json_flag
@query_flags
def list_command(limit: int | None, order: str | None, **flags: Any) -> None:
    """Print every copy of PATTERN in HOST, one a line, as P=H for each pattern vertex.

    \b
    Example:
      planarcount list grid:100x100 cycle:12 | head
    """
    for host, pattern, options in queries(flags):
        started, listed = time.monotonic(), 0
        question = Question(host, pattern, options, LIST, finding=True)
        batches, print_copies = all_copies(question, order), _printer(flags, host, pattern)
        while listed != limit and (batch := next(batches, [])[: None if limit is None else limit - listed]):
            print_copies(batch)
            listed += len(batch)
        summarise(flags, question, f"listed {listed}", None, started)


@click.command("sample")
@click.option("-n", "number", type=click.IntRange(min=0), default=1, metavar="N", help="How many; by default 1.")
@click.option("--seed", type=int, metavar="S", help="Gives the same samples each time.")
@_edges_flag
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
        summarise(
            flags, question, f"sampled {len(copies)}" if copies or not number else "there are no", method, started
        )
    return status
