"""The progress bar."""

import os
import sys

from planarcount._native import Control
from planarcount._runtime.stage import Stage
from planarcount._runtime.units import duration_text


def is_watched() -> bool:
    """Whether standard error is a terminal or a notebook."""
    try:
        return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()
    except (AttributeError, ValueError):  # there is none, or it is closed
        return False


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except (AttributeError, OSError, ValueError):
        return 80


class Bar:
    """One line on standard error, redrawn in place and wiped at the end.

    It uses carriage returns alone, which terminals and notebooks both understand. It imports nothing: the thread that
    draws also watches the limits, and an import that competes with busy Python threads can take seconds.
    """

    def __init__(self) -> None:
        self._drawn = 0

    def draw(self, stage: Stage | None, control: Control, elapsed: float) -> None:
        columns = _columns() - 1
        if stage is None or stage.finished == len(stage.tasks):
            line = f"{'planning' if stage is None else 'working'}, {duration_text(elapsed)} so far"
        else:
            share, left = stage.advance(control)
            words = [f"{duration_text(elapsed)} so far"]
            if left is not None:
                words.insert(0, f"about {duration_text(max(left, 1))} left")
            if len(stage.tasks) > 1:
                words.append(f"{stage.finished:,}/{len(stage.tasks):,} tasks")
            width = max(min(columns - 58, 30), 5)
            line = f"[{'#' * int(share * width):-<{width}}] {int(100 * share):2}%  {', '.join(words)}"
        line = line[:columns]
        self._write(f"\r{line:<{self._drawn}}")
        self._drawn = len(line)

    def wipe(self) -> None:
        if self._drawn:
            self._write(f"\r{'':{self._drawn}}\r")

    @staticmethod
    def _write(text: str) -> None:
        try:
            sys.stderr.write(text)
            sys.stderr.flush()
        except (AttributeError, OSError, ValueError):
            pass  # a terminal that has gone away must not end a long count
