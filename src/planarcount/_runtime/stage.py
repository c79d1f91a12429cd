"""One job's tasks while they run: which are left, their results, and how far they have come."""

import time
from collections.abc import Callable, Mapping, Sequence

from planarcount._job import Plain, Task
from planarcount._native import Control


class Stage:
    """Tasks are known by their index. `finish` may be called from any thread."""

    def __init__(
        self, tasks: Sequence[Task], stored: Mapping[str, Plain], keep: Callable[[str, Plain], None] | None
    ) -> None:
        self.tasks = tasks
        self.results: list[Plain] = [stored.get(task.key) for task in tasks]
        # Costly tasks go first, so that no worker is left with one at the end.
        self.todo = sorted((i for i, task in enumerate(tasks) if task.key not in stored), key=lambda i: -tasks[i].cost)
        self._keep = keep
        self._ended: list[float] = []  # the cost of each task finished in this run
        self._costs = sum(task.cost for task in tasks)
        self._todo_costs = sum(tasks[i].cost for i in self.todo)
        self._began = time.monotonic()

    def finish(self, index: int, result: Plain) -> None:
        self.results[index] = result
        if self._keep is not None:
            self._keep(self.tasks[index].key, result)
        self._ended.append(self.tasks[index].cost)

    @property
    def finished(self) -> int:
        return len(self.tasks) - len(self.todo) + len(self._ended)

    def advance(self, control: Control) -> tuple[float, float | None]:
        """The finished share of the work, and the seconds left if they can be told yet."""
        if not self._todo_costs > 0:
            return self.finished / max(len(self.tasks), 1), None
        alone = len(self.todo) == 1 and not self._ended
        share = min(control.progress if alone else sum(self._ended) / self._todo_costs, 1.0)
        left = (time.monotonic() - self._began) * (1 - share) / share if share > 0 else None
        return max(1 - (1 - share) * self._todo_costs / self._costs, 0.0), left
