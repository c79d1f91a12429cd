"""Prints what the quick route answers for a graph alone. Each function says whether it could."""

import time

from planarcount._cli import count_texts as texts
from planarcount._cli.options import Flags
from planarcount._cli.output import copy_writer, print_results, subject, summary
from planarcount._cli.spelling import Spelling
from planarcount._cli.streams import Single, Turns
from planarcount._inputs.graph import stored_in


def print_weighed(turns: Turns, single: Single, flags: Flags, started: float) -> bool:
    """A count with weights or factors."""
    weighed = turns.stream.weighed(stored_in(single.host), single.options)
    if weighed is None:
        return False
    (result, total, method), as_json = weighed, flags["as_json"]
    if flags["by_vertex"]:
        text = texts.by_vertex_text(result.items(), Spelling(single.host), method, as_json)
    elif flags["by_edge"]:
        rows = ((u, v, number) for (u, v), number in result.items())
        text = texts.by_edge_text(rows, Spelling(single.host), method, as_json)
    elif flags["by_weight"]:
        text = texts.by_weight_text(result, total, method, as_json)
    elif flags["by_size"]:
        text = texts.by_size_text(result, total, method, as_json)
    else:
        text = texts.total_text(total, method, as_json)
    _print(turns, flags, text, "counted", method, started)
    return True


def print_listed(turns: Turns, single: Single, flags: Flags, limit: int | None, started: float) -> bool:
    copies = turns.stream.listed(stored_in(single.host))
    if copies is None:
        return False
    write = copy_writer(flags, Spelling(single.pattern), Spelling(single.host))
    lines = [f"{write(copy)}\n" for copy in list(copies)[:limit]]
    _print(turns, flags, "".join(lines), f"listed {len(lines)}", None, started)
    return True


def _print(turns: Turns, flags: Flags, text: str, verb: str, method: str | None, started: float) -> None:
    prepared = turns.stream.prepared
    assert prepared
    what = subject(flags, prepared.induced, prepared.directed, prepared.meaning.weighted)
    print_results([text], [] if flags["quiet"] else [summary(verb, what, method, time.monotonic() - started)])
