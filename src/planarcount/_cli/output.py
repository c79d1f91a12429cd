"""What commands print."""

import sys
import time
from collections.abc import Iterable

from planarcount._cli.options import Flags
from planarcount._query import A
from planarcount._question.question import Question


def print_lines(lines: Iterable[str]) -> None:
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


def summarise(
    flags: Flags, question: Question[A], verb: str, method: str | None, started: float, remark: str = ""
) -> None:
    """One line on standard error that says what the result means."""
    if not flags["quiet"]:
        kind = f"{'induced' if question.induced else 'non-induced'} {'directed ' * question.directed}"
        noun = "embeddings" if flags["embeddings"] else "copies"
        how = f" by {method}" if method else ""
        most, least = ("heaviest ", "lightest ") if question.weights else ("largest ", "smallest ")
        only = {"max": most, "min": least, None: ""}[question.only] + "spanning " * flags["spanning"]
        line = f"{verb} {only}{kind}{noun} of {flags['pattern']}{how} in {time.monotonic() - started:.2f} s"
        print(f"{line}: {remark}" if remark else line, file=sys.stderr)
