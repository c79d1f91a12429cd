"""What to try if a count would take too long, or too much memory."""

from collections.abc import Iterator

import numpy as np

from planarcount._goals import BY_EDGE, BY_VERTEX
from planarcount._query import A
from planarcount._question.question import Question
from planarcount._runtime.units import size_text

_PATIENCE = 60.0  # seconds; a shorter run needs no advice
_CLUSTER_SECONDS = 1e9  # a thousand cores do this much in twelve days
_LARGEST_MACHINE = 2.0**40  # bytes


def advice_for(question: Question[A], tasks: int, seconds: float, memory: float, fits: bool) -> list[str]:
    """The ways to the same answer come first, if they can help, and then the easier questions."""
    if fits and seconds < _PATIENCE:
        return []
    advice = [] if question.planner.automatic else ["the method auto, which may find a cheaper way"]
    if seconds < _CLUSTER_SECONDS and memory < _LARGEST_MACHINE:
        advice += _more_means(question, tasks, seconds, memory)
    return [*advice, *_easier_questions(question)]


def _more_means(question: Question[A], tasks: int, seconds: float, memory: float) -> Iterator[str]:
    settings = question.settings
    if memory > settings.memory:
        yield f"more memory than the {size_text(settings.memory)} that it may use now (--memory-limit)"
    if tasks > 1 and seconds >= _PATIENCE:
        yield f"more cores, up to {tasks:,} (--workers, or --scheduler for several machines)"
        if settings.checkpoint is None:
            yield "a checkpoint, to stop and go on later (--checkpoint)"


def _easier_questions(question: Question[A]) -> Iterator[str]:
    query = question.queries[-1]
    family, pinned = query.family, (np.bincount(query.host.colour) == 1).any()
    if question.endless:
        yield "a size for the pattern, as in cycle:20 or matching:10"
    else:
        yield "a smaller pattern" if family.connected else "fewer components in the pattern"
    if question.goal in (BY_VERTEX, BY_EDGE):
        yield f"the total alone, without {'--by-vertex' if question.goal == BY_VERTEX else '--by-edge'}"
    if family.connected and not family.unnumbered and not question.endless and not pinned:
        yield "only the copies at one vertex (--pin)"
    yield "a part of the host"
    yield "find, if one copy is enough"
