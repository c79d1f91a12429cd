import pytest

from planarcount import _planner
from planarcount._methods.registry import CHOICES, METHODS


@pytest.fixture(autouse=True)
def _private_methods_by_name(monkeypatch):
    """Tests may force a method that users cannot name."""
    monkeypatch.setattr(_planner, "CHOICES", (*CHOICES, *(method.name for method in METHODS if not method.public)))
