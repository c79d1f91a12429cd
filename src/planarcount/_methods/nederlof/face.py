"""The method as the planner sees it. It is not in `__init__.py`, so that `Thresholds` loads without NumPy."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from planarcount._methods.base import Method, Offer
from planarcount._query import Query


class NederlofMethod(Method):
    name = "nederlof"
    does = "follows Nederlof's paper"
    automatic = False
    runs_trivial = True
    own_options: ClassVar[Mapping[str, str]] = {"thresholds": "are the constants"}

    def offers(self) -> Sequence[Offer]:
        from planarcount._methods.nederlof.method import offers

        return offers(self.options["thresholds"])

    def refusal(self, query: Query) -> str:
        from planarcount._methods.nederlof.method import checked

        checked(query, self.options["thresholds"])  # faults in the input are told first
        return query.goal.action
