"""The errors and the warning that users see."""

import sys
import warnings
from pathlib import Path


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


def warn(message: str) -> None:
    """Issue an `InputWarning` that points at the caller's line, outside this package."""
    package = str(Path(__file__).parent)
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
