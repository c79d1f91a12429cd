"""The table of rates, and the fit that renews it. Nothing here is timed."""

import runpy
import shutil
from pathlib import Path

import pytest

from benchmarks import rate_fitting
from planarcount import _rates


def test_every_rate_has_a_unit_and_a_use():
    source = "".join(path.read_text(encoding="utf-8") for path in Path(_rates.__file__).parent.rglob("*.py"))
    assert {rate_fitting.unit_of(name) for name in rate_fitting.table()} == set(rate_fitting.UNITS)
    assert [name for name in rate_fitting.table() if f"_rates.{name}" not in source] == []


def test_the_fit_finds_the_rates_that_made_the_measurements(monkeypatch):
    truth = {
        "SEARCH_STEP_SECONDS": 3,
        "SEARCH_SETUP_SECONDS": 1,
        "SEARCH_BY_VERTEX_FACTOR": 2,
        "SEARCH_VERTEX_BYTES": 0.5,
    }

    def case(steps, vertices, by_vertex):
        def cost(rate):
            seconds = steps * rate("SEARCH_STEP_SECONDS") + vertices * rate("SEARCH_SETUP_SECONDS")
            return seconds * rate("SEARCH_BY_VERTEX_FACTOR") ** by_vertex, vertices * rate("SEARCH_VERTEX_BYTES")

        def estimate():
            return cost(lambda name: getattr(_rates, name))

        return rate_fitting.Case("", estimate, lambda: cost(lambda name: getattr(_rates, name) * truth[name]))

    monkeypatch.setattr(rate_fitting, "_measure", lambda run: run())
    cases = [case(steps, 1e8, by_vertex) for steps in (1e6, 1e8, 1e10) for by_vertex in (0, 1)]
    observations = [seen for each in cases for seen in rate_fitting.observe(each)]
    assert rate_fitting.fit(observations) == pytest.approx(truth, rel=0.05)


def test_rewriting_changes_just_the_values_given(tmp_path):
    path = Path(shutil.copy(_rates.__file__, tmp_path))
    values = {"SEARCH_STEP_SECONDS": 1.7e-12, "SEARCH_VERTEX_BYTES": 4400.0}
    rewritten = runpy.run_path(str(rate_fitting.rewrite(values, path)))
    assert {name: rewritten[name] for name in rate_fitting.table()} == rate_fitting.table() | values
