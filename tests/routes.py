"""Every way that the package can answer: each method, and each kernel, spec and cover within one."""

from contextlib import contextmanager, nullcontext
from math import inf
from unittest.mock import patch

import planarcount as pc
from planarcount import _planner
from planarcount._goals import LIST, SAMPLE
from planarcount._methods.base import Proposal, Unsuited
from planarcount._methods.clusters import planning as clusters
from planarcount._methods.clusters.ratios import ANY
from planarcount._methods.clusters.sampler import Rejection
from planarcount._methods.search.searches import JoinedHalves
from planarcount._methods.tables import method as tables
from planarcount._methods.tables import planning, scoring
from planarcount._methods.tables.orders import Landmarks
from planarcount._methods.tables.subgraphs import Assorted
from planarcount._methods.tiles import cutting, tiling

from steering import steered

TABLE_ROUTES = [
    f"tables {spec} {cover}"
    for spec in ("family", "separations")
    for cover in ("whole", "layers-1", "layers-2", "boxes")
]
ROUTES = [
    "auto",
    "search",
    "search backtracking",
    "clusters",
    "clusters by-counts",
    "clusters conflicts",
    "tables",
    *TABLE_ROUTES,
    "tables dense whole",
    "tables dense layers-1",
    "ranks",
    "ranks across small-primes windows",
    "ranks any-order pieces",
    "tiles eager",
    "determinant",
]


def _table_proposal(spec, cover):
    def propose(query, run, rival, needs):
        name = spec if spec == "separations" else "chains" if query.family.chain else "packings"
        if query.family.unnumbered:
            name = "assorted" if spec != "separations" and Assorted.suits(query) else "components"
        recipe = {"method": "tables", "spec": name, "cover": cover.split("-")[0]}
        made = planning.spec_for(query, name, recipe["cover"])
        if spec == "dense" and not made.setting(query.host, run.control).dense:
            raise Unsuited("use dense tables")
        tracing = query.goal in (SAMPLE, LIST)
        if cover != "whole" and (query.goal == LIST or (tracing and not query.family.connected)):
            raise Unsuited("trace through windows")
        if cover != "whole" and not (query.family.connected or planning.series_multiply(query)):
            raise Unsuited("multiply the series of windows")
        if cover == "boxes" and (query.host.marked or planning.cells_of(query) is None):
            raise Unsuited("use boxes")
        if "-" in cover:
            recipe |= {"layer": Landmarks(query.host).first, "stride": int(cover[-1])}
        return Proposal(recipe, 0.0, 0.0, 1)

    return propose


@contextmanager
def _steered_tables(spec, cover):
    def dense_cost(setting, order, schedule, sparse, control):
        usable = spec == "dense" and len(order) and setting.dense and setting.dense.cost(order, schedule, control)
        return sparse if usable else None

    with (
        patch.object(tables, "propose", _table_proposal(spec, cover)),
        patch.object(scoring, "_dense_cost", dense_cost),
    ):
        yield


@contextmanager
def _cutting_eagerly():
    """Whatever can be cut, even where that gains nothing."""
    with patch.multiple(tiling, _MOST_SHARE=inf, _SMALL=6), patch.object(cutting, "_LEAST_REPEATS", 2):
        yield


@contextmanager
def taking(route):
    """Steers the planner, and gives the method's name."""
    method, *details = route.split()
    if method == "tables" and details:
        steering = _steered_tables(*details)
    elif method == "tiles":
        steering = _cutting_eagerly()
    elif method == "ranks":
        steering = steered(*details)
    elif details == ["backtracking"]:
        steering = patch.object(JoinedHalves, "suits", lambda *_: False)
    elif details == ["conflicts"]:
        steering = patch.object(clusters, "counting_seconds", lambda ratios, *_: 1.0 if ratios.kind == ANY else 0.1)
    elif details == ["by-counts"]:
        steering = patch.object(Rejection, "seconds_each", lambda *_: None)
    else:
        yield method
        return
    with steering:
        yield method


def _whole_host():
    """Steered routes get the host as it is, so that their kernels meet what shrinking would drop."""
    return patch.multiple(_planner, shrunk_if_worth_it=lambda *_: None, with_lengths_if_worth_it=lambda *_: None)


def answers(function, *arguments, routes=ROUTES, **options):
    """{route: its answer}, for the routes that can serve. `auto` always must."""
    found = {}
    for route in routes:
        with taking(route) as method, _whole_host() if " " in route else nullcontext():
            try:
                found[route] = function(*arguments, method=method, **options)
            except pc.InputError as error:
                if route == "auto" or f"{method} cannot" not in str(error):
                    raise
    return found
