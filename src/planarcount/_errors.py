"""The errors and the warning that users see."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar


class Error(Exception):
    """The base of every error that planarcount raises."""


class InputError(Error, ValueError):
    """A file, a graph or an option cannot be used. The message names the cause and the mend."""


class LimitReached(Error):
    """The answer needs more time or memory than was allowed. It says nothing about the count."""


class InputWarning(UserWarning):
    """The input was used with a change, such as dropped loops or ignored direction."""


for _public in (Error, InputError, LimitReached, InputWarning):
    _public.__module__ = "planarcount"


_held_back: ContextVar[list[str] | None] = ContextVar("held_back", default=None)


@contextmanager
def relayed_warnings() -> Iterator[None]:
    """Issue at the end, from this thread, the warnings of those that run in a copy of its context."""
    messages: list[str] = []
    token = _held_back.set(messages)
    try:
        yield
    finally:
        _held_back.reset(token)
    for message in messages:
        warn(message)


def warn(message: str) -> None:
    """Issue an `InputWarning` that points at the caller's line, outside this package."""
    if (messages := _held_back.get()) is not None:
        messages.append(message)
        return
    inner = (os.path.dirname(__file__), contextmanager.__code__.co_filename)
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(inner):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
