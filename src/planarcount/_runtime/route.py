"""What the ways of reaching workers have in common."""

from typing import Any, Protocol

from planarcount._errors import Error, InputError
from planarcount._job import Plain
from planarcount._runtime.worker import Order, Unequipped, Unfinished


class Route(Protocol):
    """How one job's tasks reach the workers."""

    @property
    def bundles(self) -> int:
        """The most messages into which a job's tasks are packed at first."""

    @property
    def window(self) -> int:
        """How many tasks to have under way at once."""

    def attend(self) -> None:
        """Called often while tasks are under way. It raises if they cannot succeed."""

    def submit(self, order: Order) -> Any:
        """A future."""

    def result(self, future: Any) -> Plain | Unfinished | Unequipped:
        """What a finished future holds."""

    def close(self, unfinished: list[Any]) -> None:
        """Stop these futures' tasks, as far as that is possible."""


def workers_lost(error: BaseException) -> Error:
    return Error(
        f"the executor lost its workers or dropped a task ({type(error).__name__}), so the answer is unknown; "
        "restart it and run again, with a checkpoint to keep finished tasks"
    )


def unusable(error: BaseException) -> InputError:
    cause = str(error).strip().partition("\n")[0]
    return InputError(f"the executor takes no tasks ({cause}); pass one that is open")
