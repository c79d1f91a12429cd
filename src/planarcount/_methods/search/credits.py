"""Adds up the tasks' counts by vertex or by edge."""

import numpy as np

from planarcount._arrays import Wholes
from planarcount._job import Plain
from planarcount._methods.limbs import to_ints


def added_up(results: list[Plain], length: int) -> Wholes:
    """Each result is `sparse`. The sums are machine words if there is room to spare, as there are many slots."""
    limbs = max((len(words) // len(places) for places, words in results if len(places)), default=1)
    rows = [words.reshape(-1, limbs) for _, words in results]
    small = not any(each[:, 1:].any() for each in rows) and sum(int(each.max(initial=0)) for each in rows) < 1 << 62
    counts = np.zeros(length, np.int64 if small else object)
    for (places, words), each in zip(results, rows, strict=True):
        counts[places] += each[:, 0].astype(np.int64) if small else to_ints(words, limbs)
    return counts
