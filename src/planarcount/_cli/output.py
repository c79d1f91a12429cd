"""What commands print."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from planarcount._cli.options import Flags
from planarcount._cli.spelling import Spelling, json_line, weight_text

if TYPE_CHECKING:
    from planarcount._question.copy import Copy
    from planarcount._question.question import Question


def print_lines(lines: Iterable[str]) -> None:
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


def print_results(texts: Sequence[str], summaries: Sequence[str]) -> None:
    """Each text has a graph's whole lines. Where its summary goes to the same place, that follows it at once."""
    if summaries and _is_one_place():
        both = "".join([text + summary for text, summary in zip(texts, summaries, strict=True)])
        # A summary names a file, and only standard error escapes the letters that it cannot write.
        texts, summaries = [both.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding)], []
    sys.stdout.write("".join(texts))
    sys.stdout.flush()
    if summaries:
        print("".join(summaries), end="", file=sys.stderr)


def _is_one_place() -> bool:
    try:
        return os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except (AttributeError, OSError, ValueError):
        return False


def subject(flags: Flags, induced: bool, directed: bool, weighted: bool = False) -> str:
    """What is counted, in words."""
    kind = f"{'induced' if induced else 'non-induced'} {'directed ' * directed}"
    noun = "embeddings" if flags["embeddings"] else "copies"
    most, least = ("heaviest ", "lightest ") if weighted else ("largest ", "smallest ")
    only = most * flags["largest"] + least * flags["smallest"] + "spanning " * flags["spanning"]
    return f"{only}{kind}{noun} of {flags['pattern']}"


def summary(verb: str, what: str, method: str | None, seconds: float, remark: str = "") -> str:
    how = f" by {method}" if method else ""
    return f"{verb} {what}{how} in {seconds:.2f} s{': ' * bool(remark)}{remark}\n"


def summarise(
    flags: Flags, question: "Question[Any]", verb: str, method: str | None, started: float, remark: str = ""
) -> None:
    """One line on standard error that says what the result means."""
    if not flags["quiet"]:
        what = subject(flags, question.induced, question.directed, bool(question.weights))
        print(summary(verb, what, method, time.monotonic() - started, remark), end="", file=sys.stderr)


def copy_writer(flags: Flags, left: Spelling, right: Spelling) -> "Callable[[Copy], str]":
    """Gives a copy's line, or with --edges its lines. The spellings are the pattern's and the host's."""

    def as_json(copy: "Copy") -> str:
        if left.numeric and right.numeric:
            return "{" + ", ".join([f'"{p}": "{v}"' for p, v in copy.items()]) + "}"
        return json_line({left.text(p): right.text(v) for p, v in copy.items()})

    def as_words(copy: "Copy") -> str:
        if left.numeric and right.numeric:
            return " ".join([f"{p}={v}" for p, v in copy.items()])
        return " ".join([f"{left.word(p)}={right.word(v)}" for p, v in copy.items()])

    def as_edges(copy: "Copy") -> str:
        return "".join([f"{right.word(u)} {right.word(v)}\n" for u, v in copy.edges])

    def as_json_edges(copy: "Copy") -> str:
        edges = [[right.text(u), right.text(v)] for u, v in copy.edges]
        return json_line(
            {"vertices": [*map(right.text, copy.values())], "edges": edges, "weight": weight_text(copy.weight)}
        )

    plain, in_json = (as_edges, as_json_edges) if flags["edges"] else (as_words, as_json)
    return in_json if flags["as_json"] else plain
