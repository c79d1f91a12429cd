"""The `determinant` method: what it offers, its estimates and its jobs. A task is some runs under four primes each."""

from collections.abc import Callable
from math import ceil
from random import Random
from typing import TypeVar

import numpy as np

from planarcount import _rates
from planarcount._arrays import Ints
from planarcount._extras import Extra
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, SAMPLE, TOTAL, ByEdge, ByVertex, Counted
from planarcount._job import Hurried, Job, Recipe, Run
from planarcount._methods.base import Offer, Proposal, Unsuited
from planarcount._methods.determinant import asks_for_perfect_matchings, asks_for_spanning_trees
from planarcount._methods.determinant.matchings import matchings_of
from planarcount._methods.determinant.matrix import Matrix, Sketch, guessed_fill
from planarcount._methods.determinant.model import Model
from planarcount._methods.determinant.remainders import (
    BITS_A_RUN,
    MOST_BITS,
    enough_primes,
    recovered_rows,
    residue_job,
)
from planarcount._methods.determinant.trees import Trees, trees_of
from planarcount._methods.jobs import finished, task_count
from planarcount._native import Control
from planarcount._query import Query
from planarcount._samplers import Copy, Sampler

T = TypeVar("T")

_NAME = "determinant"
_HANDLES = Extra.FACTORS | Extra.SIGNS | Extra.FORCED | Extra.UNNUMBERED
_QUICK = 0.1  # seconds; the other methods would take about as long to load and to estimate
# Only tables can be faster, in a narrow host. They take at least so many seconds times 2 to the power of the width.
_RIVAL_SECONDS = 1e-7
_LEAST_SKETCHED = 6000  # vertices of a matrix; `plan` has no time to order a larger one
_WIDEST = 100  # that power is cut off here
_RIVAL_VERTEX_SECONDS = 2e-5  # nor do they draw a tree in much less than this for each vertex


class DeterminantRecipe(Recipe):
    """A task's result depends on its primes alone, so the order of elimination is not fixed here."""

    bits: int  # that the primes must cover, with the sign
    runs: int  # in a task


def offers() -> list[Offer]:
    return [
        Offer(TOTAL, _propose_count, _counting_job, _HANDLES),
        Offer(BY_SIZE, _propose_count, _counting_job, _HANDLES),
        Offer(BY_VERTEX, _propose_count, _by_vertex_job, _HANDLES),
        Offer(BY_EDGE, _propose_count, _by_edge_job, _HANDLES),
        Offer(SAMPLE, _propose_samples, _sampling_job, _HANDLES & ~Extra.SIGNS),
    ]


def _inside(query: Query) -> tuple[int, ...]:
    """A copy has all of each region."""
    return tuple(len(query.region_vertices(region)) for region in range(len(query.regions)))


def model_for(query: Query, control: Control) -> Model | None:
    """None if all counts are 0."""

    def build() -> Model | Unsuited | None:
        is_tree = asks_for_spanning_trees(query)
        if not is_tree and not asks_for_perfect_matchings(query):
            return Unsuited("take patterns other than perfect matchings and spanning trees")
        edges = query.host.n - 1 if is_tree else query.host.n // 2
        # An induced copy that has every vertex has every edge.
        if not query.regions.accepts(_inside(query)) or (query.rules.induced and query.host.m != edges):
            return None
        try:
            return trees_of(query) if is_tree else matchings_of(query, control)
        except Unsuited as reason:
            return reason

    model = query.remember("determinant model", build)
    if isinstance(model, Unsuited):
        raise Unsuited(*model.args)
    return model


def _first_wanted(query: Query, model: Model) -> int:
    return 0 if query.goal == BY_EDGE else len(model.form.values)


def matrix_for(query: Query, model: Model, control: Control) -> Matrix:
    return query.remember("determinant matrix", lambda: Matrix(model.form, _first_wanted(query, model), control))


def _sketch_for(query: Query, model: Model, run: Run) -> Sketch:
    form = model.form
    if not isinstance(run, Hurried) or form.graph.n < _LEAST_SKETCHED:
        return matrix_for(query, model, run.control)
    fill = query.remember("determinant fill", lambda: guessed_fill(form.graph, run.control))
    return Sketch(form, _first_wanted(query, model), fill)


def _propose_count(query: Query, run: Run, rival: float) -> Proposal[DeterminantRecipe]:
    model = model_for(query, run.control)
    if model is None:
        return Proposal(DeterminantRecipe(method=_NAME, bits=0, runs=1), 0.0, 0.0, 0, decisive=True)
    bits = model.form.bits + 1
    if bits > MOST_BITS:
        raise Unsuited(f"take a count that may have {bits:,} bits")
    matrix, by_edge, runs = _sketch_for(query, model, run), query.goal == BY_EDGE, bits // BITS_A_RUN + 1
    numbers = 1 + matrix.derivatives
    seconds = runs * (matrix.seconds(by_edge) + _rates.DETERMINANT_RESIDUE_SECONDS * matrix.derivatives)
    memory = matrix.memory(by_edge) + _rates.DETERMINANT_RESIDUE_BYTES * runs * numbers
    runs_a_task = ceil(runs / task_count(seconds, 0.0))
    return Proposal(
        DeterminantRecipe(method=_NAME, bits=bits, runs=runs_a_task),
        seconds,
        memory,
        ceil(runs / runs_a_task),
        {"bits": bits, "width": matrix.width},
        decisive=_is_unrivalled(seconds, matrix),
    )


def _is_unrivalled(seconds: float, matrix: Sketch) -> bool:
    return bool(seconds < max(_QUICK, _RIVAL_SECONDS * 2 ** min(matrix.width, _WIDEST)))


def _propose_samples(query: Query, run: Run, rival: float) -> Proposal[DeterminantRecipe]:
    model, n = model_for(query, run.control), query.host.n
    recipe = DeterminantRecipe(method=_NAME, bits=0, runs=1)  # the draws keep nothing in a checkpoint
    if model is None:
        return Proposal(recipe, 0.0, 0.0, 0, decisive=True)
    if isinstance(model, Trees):
        from planarcount._methods.determinant.tree_sampler import drawing_seconds

        each = drawing_seconds(model.network)
        decisive = query.draws * each < _QUICK or each < _RIVAL_VERTEX_SECONDS * n
        memory = _rates.DETERMINANT_WALK_BYTES * len(query.host.target)
        return Proposal(recipe, query.draws * each, memory, 1, decisive=decisive)
    from planarcount._methods.determinant.conditioning import block_bytes

    count, matrix = _propose_count(query, run, rival), _sketch_for(query, model, run)
    seconds = query.draws * (_rates.DETERMINANT_DRAW_FACTOR * count.seconds + _rates.DETERMINANT_DRAW_SECONDS * n)
    memory = count.memory + block_bytes(matrix)
    return Proposal(recipe, seconds, memory, 1, count.details, decisive=_is_unrivalled(seconds, matrix))


def _sum_job(query: Query, recipe: DeterminantRecipe, control: Control, finish: Callable[[int], T]) -> Job[T]:
    """`finish` gets the sum of the copies' products."""
    model = model_for(query, control)
    if model is None:
        return finished(finish(0))

    def recover(primes: list[int], table: Ints) -> T:
        return finish(model.constant * recovered_rows(primes, table, control)[0])

    return residue_job(matrix_for(query, model, control), recipe["bits"], recipe["runs"], recover)


def _counting_job(query: Query, recipe: DeterminantRecipe, control: Control) -> Job[Counted]:
    key = query.family.sizes[0], _inside(query)
    return _sum_job(query, recipe, control, lambda count: Counted({key: count} if count else {}))


def _weight(query: Query) -> int:
    return query.weight(query.family.sizes[0])


def _by_vertex_job(query: Query, recipe: DeterminantRecipe, control: Control) -> Job[ByVertex]:
    return _sum_job(query, recipe, control, lambda count: np.full(query.host.n, count * _weight(query), object))


def _by_edge_job(query: Query, recipe: DeterminantRecipe, control: Control) -> Job[ByEdge]:
    model = model_for(query, control)
    if model is None:
        return finished(BY_EDGE.empty(query))

    def recover(primes: list[int], table: Ints) -> ByEdge:
        (count,) = recovered_rows(primes, table[:1], control)
        # Where nothing cancels, no derivative is above the count, which is often far below the bound.
        needed = enough_primes(primes, count) if (model.form.values > 0).all() else len(primes)
        derivatives = model.derivatives(
            count, lambda some: recovered_rows(primes[:needed], table[1 + some, :needed], control)
        )
        counts, factor = model.by_slot(count, derivatives), model.constant * _weight(query)
        return counts if factor == 1 else counts * factor

    return residue_job(matrix_for(query, model, control), recipe["bits"], recipe["runs"], recover)


class _Sampler(Sampler):
    """Drawing needs no total, so that is counted only on demand."""

    def __init__(self, query: Query, model: Model) -> None:
        self._query, self._model = query, model
        self._total: int | None = None

    def total(self, run: Run) -> int:
        if self._total is None:
            query, recipe = self._query, _propose_count(self._query, run, 0.0).recipe
            self._total = run.execute(_sum_job(query, recipe, run.control, lambda count: count * _weight(query)))
        return self._total

    def draw(self, run: Run, rng: Random, number: int) -> list[Copy]:
        return self._model.draw(run, rng, number)


def _sampling_job(query: Query, recipe: DeterminantRecipe, control: Control) -> Job[Sampler]:
    model = model_for(query, control)
    return finished(SAMPLE.empty(query) if model is None else _Sampler(query, model))
