"""Steers the quick route."""

import warnings
from contextlib import contextmanager, nullcontext
from unittest.mock import patch

import planarcount as pc
from planarcount._batches import meaning, prepared, single


def _nothing_repeated():
    return patch("planarcount._api.counting.count_again", lambda *_: -1, create=True)


@contextmanager
def switched(on):
    single.forget()
    with patch.object(meaning, "ENABLED", on), nullcontext() if on else _nothing_repeated():
        yield
    single.forget()


@contextmanager
def sweeping():
    """The sweep goes first, where a search of so small a host would."""
    prepared.forget()
    with patch.object(prepared, "SEARCHING", False), switched(True), _nothing_repeated():
        yield
    prepared.forget()


def is_quick(function, *arguments, **options):
    """Whether the call makes no `Question`."""
    with patch("planarcount._question.question.Question.__init__", side_effect=NotImplementedError):
        try:
            function(*arguments, **options)
        except NotImplementedError:
            return False
    return True


def outcome(function, *arguments, **options):
    """What a user sees: the result in its order, or the error; and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = function(*arguments, **options)
        except pc.InputError as error:
            result = str(error)
    return list(result.items()) if isinstance(result, dict) else result, [str(each.message) for each in caught]
