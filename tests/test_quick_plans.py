"""`plan` takes shortcuts that a count's own planning does not. Both count work, so they can be compared exactly."""

from math import inf

import pytest

import planarcount as pc
from planarcount._goals import TOTAL
from planarcount._job import Hurried, InlineRun
from planarcount._methods.registry import METHODS
from planarcount._methods.sample import sample_for
from planarcount._native import Control
from planarcount._question.question import Question

LARGE = "triangular:100x100"


def query_of(host, pattern, **options):
    (query,) = Question(host, pattern, options, TOTAL).queries
    return query


def usual_run():
    return InlineRun(Control(), 1 << 32)


@pytest.mark.parametrize(
    ("name", "pattern", "options"),
    [
        ("clusters", "triangles:5", {}),
        ("clusters", "matching:4", {"induced": True}),
        ("ranks", "matching:12", {}),
    ],
)
def test_a_sample_gives_about_the_estimate_of_the_whole_host(name, pattern, options):
    method = next(method({}) for method in METHODS if method.name == name)
    query = query_of(LARGE, pattern, **options)
    assert sample_for(query, Hurried(usual_run())).share < 0.3
    quick, usual = (method.offer(query).propose(query, run, inf) for run in (Hurried(usual_run()), usual_run()))
    assert 1 / 3 < quick.seconds / usual.seconds < 3


@pytest.mark.parametrize(
    ("pattern", "options"),
    [("cycle:12", {}), ("matching:4", {"pin": {0: 17}}), ("2*cycle:9", {})],
)
def test_no_sample_stands_for_a_host_that_is_not_alike_throughout(pattern, options):
    assert sample_for(query_of(LARGE, pattern, **options), Hurried(usual_run())) is None


def test_a_count_is_never_planned_on_a_sample():
    assert sample_for(query_of(LARGE, "matching:2"), usual_run()) is None
    assert pc.plan(LARGE, "matching:2", method="clusters").method == "clusters"
