"""Uniform samples, by tracing back through the tables."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from random import Random

import numpy as np

from planarcount._job import Run
from planarcount._methods.limbs import limbs_for, to_words
from planarcount._methods.tables.boxes import Boxes
from planarcount._methods.tables.solved import Solved
from planarcount._methods.tables.windows import Layers
from planarcount._methods.tables.work import Work, weight_of
from planarcount._samplers import Copy, NumberedSampler, Sampler, draw_mixed, draw_places


class TableSampler(NumberedSampler):
    """Numbers the copies in one window."""

    def __init__(self, solved: Solved | None) -> None:
        self._solved = solved
        weights = [final.copies * weight_of(solved.spec, final) for final in solved.finals] if solved else []
        self._starts = list(accumulate(weights, initial=0))

    def total(self, run: Run) -> int:
        return self._starts[-1]

    def select(self, run: Run, indices: Sequence[int]) -> list[Copy]:
        return [self._traced(run, index) for index in indices]

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        total = self.total(run)
        return [self._traced(run, rng.randrange(total), rng) for _ in range(number)] if total else []

    def _traced(self, run: Run, index: int, rng: Random | None = None) -> Copy:
        """Rounded values number no copies, so they take a random word for each node."""
        assert self._solved is not None
        place = bisect_right(self._starts, index) - 1
        spec, final, nodes = self._solved.spec, self._solved.finals[place], self._solved.nodes
        if spec.weighing.rounded:
            assert rng is not None
            inside = to_words([rng.getrandbits(64 * nodes)], max(nodes, 1))
        else:
            inside = to_words([(index - self._starts[place]) % final.copies], limbs_for(final.copies))
        choices = self._solved.outcome.select(run.control, final.state, final.place, inside)
        images = spec.images(self._solved.setting, choices)
        return spec.size_of(images), images


@dataclass(frozen=True)
class LayerSampler(Sampler):
    """For connected patterns. A copy belongs to the last window that holds it: the one it does not share onward."""

    work: Work
    layers: Layers
    counts: dict[tuple[int, ...], int]  # for each window and each overlap

    def _owned(self) -> list[tuple[list[int], list[int] | None, int]]:
        """Each window, its overlap with the next, and the count of its own copies."""
        signed, owned = self.layers.signed(), []
        for (where, sign), following in zip(signed, [*signed[1:], None], strict=True):
            if sign > 0:
                shared = following[0] if following and following[1] < 0 else None
                owned.append((where, shared, self.counts[tuple(where)] - (self.counts[tuple(shared)] if shared else 0)))
        return owned

    def total(self, run: Run) -> int:
        return sum(count for _, _, count in self._owned())

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        owned = self._owned()

        def draw_in(place: int, times: int) -> list[Copy]:
            where, shared, _ = owned[place]
            sampler, vertices = TableSampler(self.work.solve(where, run.control, True)), self.layers.vertices(where)
            private = len(vertices) - (self.layers.size(shared) if shared else 0)  # the overlap is numbered last
            kept: list[Copy] = []
            while len(kept) < times:
                drawn = sampler.draw(run, rng, times - len(kept))
                kept += [(size, vertices[images].tolist()) for size, images in drawn if min(images) < private]
            return kept

        return draw_mixed(rng, [count for _, _, count in owned], number, draw_in)


@dataclass(frozen=True)
class BoxSampler(Sampler):
    """For connected patterns. It draws a placed box and a copy in it, and keeps that if no earlier box holds it."""

    work: Work
    boxes: Boxes
    count: int

    def total(self, run: Run) -> int:
        return self.count

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        (rows, columns), shapes = self.boxes.cells.shape, self.boxes.largest()
        upright = {(max(shape), min(shape)) for shape in shapes}
        samplers = {shape: TableSampler(self.work.solve(list(shape), run.control, True)) for shape in sorted(upright)}
        weights = [samplers[max(h, w), min(h, w)].total(run) * (rows - h + 1) * (columns - w + 1) for h, w in shapes]
        kept: list[Copy] = []
        while self.count and len(kept) < number:
            height, width = shapes[draw_places(rng, weights, 1)[0]]
            ((size, images),) = samplers[max(height, width), min(height, width)].draw(run, rng, 1)
            row, column = np.divmod(images, min(height, width))[:: 1 if height >= width else -1]
            # The first box that holds a copy is just as high as the copy, and lies as far left as it can.
            left = rng.randrange(columns - width + 1)
            if np.ptp(row) == height - 1 and (left == 0 or column.max() == width - 1):
                kept.append((size, self.boxes.cells[row + rng.randrange(rows - height + 1), column + left].tolist()))
        return kept
