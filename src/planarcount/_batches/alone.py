"""What the quick route answers host by host, even in a stream: lists of copies, and counts with weights or factors."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from planarcount._batches.batch import is_small, small_host
from planarcount._batches.copies import named_copy
from planarcount._batches.prepared import Prepared
from planarcount._graph.graph import Stored
from planarcount._question.copy import Copy

if TYPE_CHECKING:
    from planarcount._batches.weighing import Weighed


def listed(host: Stored, prepared: Prepared, keys: Sequence[Hashable] | None, budget: int) -> Iterator[Copy] | None:
    """Every copy, or None if that needs a `Question`. `keys` are the pattern's vertices, unless it is a name."""
    small = small_host(host, prepared.marking) if is_small(host) else None
    rows = None if small is None else prepared.kernel.copies(small, budget)
    if rows is None:
        return None
    prepared.warn_if_larger(host)
    start, items = (array.tolist() for array in rows)
    first_size = host.csr.n + len(host.csr.target)
    return (
        named_copy(items[end - 1] - first_size, items[begin:end], prepared, keys, host.names)
        for begin, end in pairwise(start)
    )


def weighed(host: Stored, prepared: Prepared, options: Mapping[str, Any], budget: int) -> "Weighed | None":
    """The counts for the prepared goal, or None if they need a `Question`."""
    if not is_small(host):
        return None
    from planarcount._batches.weighing import weigh

    if (found := weigh(host, prepared, options, budget)) is not None:
        prepared.warn_if_larger(host)
    return found
