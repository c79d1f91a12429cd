import pytest
from quick_route import switched

from planarcount import _planner
from planarcount._methods.registry import CHOICES, METHODS


@pytest.fixture(autouse=True)
def _private_methods_by_name(monkeypatch):
    """Tests may force a method that users cannot name."""
    monkeypatch.setattr(_planner, "CHOICES", (*CHOICES, *(method.name for method in METHODS if not method.public)))


# The files that test the quick route, or what users see. In the others it would answer for the planner and the methods.
WITH_QUICK_ROUTE = tuple(f"test_{name}" for name in ("batches", "api", "cli", "adapters", "held", "formats", "meaning"))


@pytest.fixture(autouse=True)
def _quick_route(request):
    with switched(request.path.name.startswith(WITH_QUICK_ROUTE)):
        yield
