"""The `find` command. It loads the planner and the methods only for a graph that needs them."""

import time
from typing import Any

import click

from planarcount._batches import kernel
from planarcount._batches.copies import copy_in
from planarcount._cli.options import Flags, edges_flag, json_flag, query_flags
from planarcount._cli.output import copy_writer, print_results, subject, summarise, summary
from planarcount._cli.spelling import Spelling
from planarcount._cli.streams import Run, Single, Turns
from planarcount._inputs.graph import Graph
from planarcount._question.copy import Copy

_ONE, _NONE = "found one of the", "found none of the"
_REASONS = {"search": "a complete search finds none", "tables": "an exact count gives 0"}


class _Finder:
    """In a file of several graphs, each has its line; whether the first is alone shows only with the second."""

    def __init__(self, flags: Flags, pattern: Graph | str) -> None:
        self._flags, self._left = flags, Spelling(pattern)
        self._keys = None if isinstance(pattern, str) else pattern.vertices
        self._blank = "null\n" if flags["as_json"] else "\n"
        self._owed = ""
        self.graphs, self.any_found = 0, False

    def _text(self, copy: Copy | None, right: Spelling) -> str:
        self.graphs += 1
        self.any_found |= copy is not None
        text = self._owed + (self._blank if copy is None else copy_writer(self._flags, self._left, right)(copy) + "\n")
        self._owed = text if copy is None and self.graphs == 1 else ""
        return "" if self._owed else text

    def _hint(self, copy: Copy, sizes: range) -> str:
        is_empty = not copy and len(sizes) > 1 and not (self._flags["largest"] or self._flags["smallest"])
        return "it is the empty one; add --max for a largest" if is_empty else ""

    def print_single(self, single: Single) -> None:
        from planarcount._api.copies import first_copy
        from planarcount._goals import SAMPLE
        from planarcount._question.question import Question

        flags, started = self._flags, time.monotonic()
        question = Question(*single, SAMPLE, finding=True)
        copy, reason = first_copy(question, explain=not flags["quiet"])
        print_results([self._text(copy, Spelling(single.host))], [])
        remark = reason if copy is None else self._hint(copy, question.sizes)
        summarise(flags, question, _NONE if copy is None else _ONE, None, started, remark)

    def print_run(self, run: Run) -> None:
        batch, graphs, prepared, routes, cells = run.answered
        what = subject(self._flags, prepared.induced, prepared.directed)
        texts, summaries = [], []
        for i, route, row in zip(graphs, routes, cells.tolist(), strict=True):
            copy = copy_in(row, prepared, self._keys, batch.names(i))
            texts.append(self._text(copy, run.spelling(i)))
            if not self._flags["quiet"]:
                remark = _REASONS[kernel.METHODS[route]] if copy is None else self._hint(copy, prepared.sized.sizes)
                summaries.append(summary(_NONE if copy is None else _ONE, what, None, run.seconds, remark))
        print_results(texts, summaries)

    def wants_a_reason(self, run: Run) -> bool:
        """A graph that may be the only one, and has no copy, is worth the search for a fact that says why."""
        is_alone = not self.graphs and len(run.answered.batch) == 1
        return is_alone and not self._flags["quiet"] and not run.answered.cells[0, 0]


@click.command("find")
@edges_flag
@json_flag
@query_flags
def command(**flags: Any) -> int:
    """Print one copy of PATTERN in HOST, as P=H for each pattern vertex. The exit status is 1 if there is none, and
    standard error then says why.

    \b
    Examples:
      planarcount find grid:8x8 cycle:64
      planarcount find roads.gr independent-set --max
    """
    turns = Turns(flags, kernel.FIND)
    finder = _Finder(flags, turns.pattern)
    for turn in turns:
        if isinstance(turn, Single):
            finder.print_single(turn)
        elif finder.wants_a_reason(turn):
            finder.print_single(turns.single(turn, 0))
        else:
            finder.print_run(turn)
    return int(not finder.any_found)
