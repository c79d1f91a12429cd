"""The `tiles` method: plans a query for each distinct piece, and combines their answers.

For a connected pattern the pieces' counts add. Otherwise their counting series multiply.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import inf, prod
from typing import Any, NotRequired, TypedDict

from planarcount import _rates
from planarcount._arrays import Ints, Wholes
from planarcount._goals import BY_EDGE, BY_SIZE, BY_VERTEX, TOTAL, Counted
from planarcount._job import Job, Plain, Recipe, Run
from planarcount._methods.base import Offer, Proposal, Unsuited, outclassed
from planarcount._methods.jobs import finished, gathered
from planarcount._methods.series import Box, Series
from planarcount._methods.tiles import looks_promising
from planarcount._methods.tiles.choosing import NO_METHOD, Planned, best_for, piece_job
from planarcount._methods.tiles.marginals import shares
from planarcount._methods.tiles.tiling import Piece, Tiling, Unalike
from planarcount._methods.tiles.tracing import Trace, Tracer, summands, traced
from planarcount._native import Control
from planarcount._pattern.components import Part
from planarcount._pattern.family import Union
from planarcount._query import Query

_MOST_QUERIES_A_PIECE = 16  # one for each choice of the rarer components
_MOST_PRODUCT_COST = 1_000_000  # multiplications; Python makes one such product for each piece
_LEAST_SHARE = 1e-9  # so that the costs of tasks never add up to 0
_SUMMANDS_A_SLOT = 3  # on the way back, so many long numbers are added in the time that cutting takes for a slot


class Tile(TypedDict):
    """A piece, with a recipe and an estimate for each of its queries, and then for each of its shares."""

    vertices: Ints
    times: int
    recipes: list[Recipe]
    seconds: list[float]
    first_value: NotRequired[int]  # in the trace


class TilesRecipe(Recipe):
    tiles: list[Tile]
    trace: NotRequired[Trace]  # for counts by vertex or edge


def offers() -> list[Offer]:
    return [
        Offer(TOTAL, propose, _job),
        Offer(BY_SIZE, propose, _job),
        Offer(BY_VERTEX, propose, _marginals_job),
        Offer(BY_EDGE, propose, _marginals_job),
    ]


def _box(query: Query) -> Box | None:
    return None if query.family.connected else Box.of(query, query.family.as_union())


def _queries(query: Query, vertices: Ints) -> list[tuple[tuple[int, ...], Query]]:
    """What is asked of a piece, each with its numbers of the rarer components. Those with no copy may be left out."""

    def build() -> Iterator[tuple[tuple[int, ...], Query]]:
        whole = replace(query, host=query.host.induced(vertices))
        if query.family.connected:
            yield (), whole
            return
        family = query.family.as_union()
        first, *others = family.parts
        regions = replace(query.regions, low=(0,) * len(query.regions))
        for counts in product(*(range(part.count + 1) for part in others)):
            present = [Part(part.shape, count) for part, count in zip(others, counts, strict=True) if count]
            if all(len(whole.domain(colour)) for part in present for colour in part.shape.colour):
                fewer = Union((first, *present), range(family.sizes.stop))
                yield counts, replace(whole, family=fewer, goal=BY_SIZE, regions=regions, embeddings=False)

    known: dict[bytes, list[tuple[tuple[int, ...], Query]]] = query.remember("tiles", dict)
    if vertices.tobytes() not in known:
        known[vertices.tobytes()] = list(build())
    return known[vertices.tobytes()]


def _check(query: Query, rival: float) -> None:
    if not query.family.connected and not query.family.nested:
        raise Unsuited("take this family")
    if rival < inf and not looks_promising(query):
        raise Unsuited("gain unless the host is a lattice, and large for the pattern")
    if (box := _box(query)) is None:
        return
    if prod(limit + 1 for limit in box.limits[1 : box.types]) > _MOST_QUERIES_A_PIECE:
        raise Unsuited("take so many types of component")
    if query.goal in (BY_VERTEX, BY_EDGE) and prod(limit + 1 for limit in box.limits[1:]) > _MOST_QUERIES_A_PIECE:
        raise Unsuited("tell apart so many counts in regions")
    if box.product_cost > _MOST_PRODUCT_COST:
        raise Unsuited("hold a series in so many variables, or of so high an order")


def _pieces(query: Query, control: Control, rival: float) -> tuple[list[Piece], Trace | None]:
    """The host is cut once, though the method may have two turns."""

    def cut() -> tuple[list[Piece], Trace | None] | str:
        tracer = Tracer(query.goal == BY_EDGE, query.directed) if query.goal in (BY_VERTEX, BY_EDGE) else None
        try:
            tiling = Tiling(query.host, query.family.span(query.rules.induced), control, rival, tracer)
        except Unalike as reason:
            return str(reason)
        return tiling.pieces(), tracer.trace(tiling.places) if tracer else None

    found = query.remember("pieces", cut)
    if isinstance(found, str):
        raise Unsuited(found)
    return found


def propose(query: Query, run: Run, rival: float) -> Proposal[TilesRecipe]:
    _check(query, rival)
    box, (pieces, trace) = _box(query), _pieces(query, run.control, rival)
    seconds = len(pieces) * (_rates.TABLES_TERM_SECONDS * box.product_cost if box else 0)
    tiles: list[Tile] = []
    recipe = TilesRecipe(method="tiles", tiles=tiles)
    if trace:
        recipe["trace"] = trace
        seconds += _rates.TILES_SLOT_SECONDS * summands(trace) / _SUMMANDS_A_SLOT
    every: list[Proposal[Recipe]] = []
    latest: dict[tuple[str, tuple[int, ...]], Planned] = {}
    for piece in pieces:
        chosen, asked = [], _queries(query, piece.vertices)
        if box and trace:
            asked = asked + [(share.powers, share.planned(query)) for share in shares(asked)]
        for powers, own in asked:
            outclassed(seconds + _rates.TILES_PLANNING_SECONDS * (len(pieces) - len(tiles)), rival)
            like = latest.get((own.goal.name, powers)) or latest.get((BY_SIZE.name, powers))
            chosen.append(best_for(own, run, rival, piece.flat, like))
            if not own.trivial:
                latest[own.goal.name, powers] = Planned(own, chosen[-1])
            seconds += chosen[-1].seconds
        recipes, estimates = [each.recipe for each in chosen], [each.seconds for each in chosen]
        tiles.append(Tile(vertices=piece.vertices, times=piece.times, recipes=recipes, seconds=estimates))
        if trace:
            tiles[-1]["first_value"] = piece.first_value
        every += chosen
    details: dict[str, Plain] = {
        "windows": len(pieces),
        "by": ", ".join(sorted({each.recipe["method"] for each in every} - {NO_METHOD})),
    }
    memory, tasks = max((each.memory for each in every), default=0), sum(each.tasks for each in every)
    return Proposal(recipe, seconds, memory, tasks, details)


def _piece_jobs(
    tiles: list[Tile], queries: Sequence[Sequence[Query]], control: Control, last: bool = False
) -> tuple[list[Job[Any]], list[float]]:
    """For each tile's queries, by its first recipes or its last; and their relative costs."""
    jobs, costs = [], []
    for tile, own in zip(tiles, queries, strict=True):
        for i, query in enumerate(own, -len(own) if last else 0):
            jobs.append(piece_job(query, tile["recipes"][i], control))
            costs.append(tile["seconds"][i] + _LEAST_SHARE)
    return jobs, costs


def _first_jobs(query: Query, tiles: list[Tile], control: Control) -> tuple[list[Job[Any]], list[float]]:
    return _piece_jobs(tiles, [[own for _, own in _queries(query, tile["vertices"])] for tile in tiles], control)


def _series(query: Query, box: Box, tiles: list[Tile], answers: list[Counted]) -> tuple[Series, list[Series]]:
    """The host's counting series, and each tile's."""
    sums, remaining, each = [0] * box.size, iter(answers), []
    for tile in tiles:
        series = [0] * box.size
        for counts, own in _queries(query, tile["vertices"]):
            for (size, inside), copies in next(remaining).tally.items():
                if size in own.family.sizes and own.regions.accepts(inside):
                    series[box.number([size, *counts, *inside])] += copies
        sums = [total + tile["times"] * c for total, c in zip(sums, box.power_sums(series), strict=True)]
        each.append(series)
    return box.from_power_sums(sums), each


def _job(query: Query, recipe: TilesRecipe, control: Control) -> Job[Counted]:
    tiles, box = recipe["tiles"], _box(query)

    def combine(answers: list[Counted]) -> Counted:
        if box:
            return Counted(box.tally(_series(query, box, tiles, answers)[0], query.family.sizes))
        tally: Counter[tuple[int, tuple[int, ...]]] = Counter()
        for tile, answer in zip(tiles, answers, strict=True):
            tally.update({key: copies * tile["times"] for key, copies in answer.tally.items()})
        return Counted(dict(tally))

    jobs, costs = _first_jobs(query, tiles, control)
    return gathered(jobs, combine, costs)


def _marginals_job(query: Query, recipe: TilesRecipe, control: Control) -> Job[Wholes]:
    tiles, trace, box = recipe["tiles"], recipe["trace"], _box(query)
    first_jobs, first_costs = _first_jobs(query, tiles, control)

    def add(answers: list[Wholes]) -> Wholes:
        return traced(trace, [(tile["first_value"], counts) for tile, counts in zip(tiles, answers, strict=True)])

    def weigh(counted: list[Counted]) -> Wholes | Job[Wholes]:
        assert box is not None
        weights, (whole, each) = box.weights(query), _series(query, box, tiles, counted)
        modulus = sum(weight * copies for weight, copies in zip(weights, whole, strict=True)) + 1
        queries = []
        for tile, series in zip(tiles, each, strict=True):
            seeds = box.seeds(weights, box.divide(whole, series))
            queries.append(
                [share.weighed(query, box, seeds, modulus) for share in shares(_queries(query, tile["vertices"]))]
            )
        firsts = [tile["first_value"] for tile, own in zip(tiles, queries, strict=True) for _ in own]

        def add_shares(answers: list[Wholes]) -> Wholes:
            return traced(trace, list(zip(firsts, answers[len(counted) :], strict=True)), modulus)

        # The jobs that are done keep their numbers, so that no key of a task comes twice.
        jobs, costs = _piece_jobs(tiles, queries, control, last=True)
        return gathered([*map(finished, counted), *jobs], add_shares, first_costs + costs)

    return gathered(first_jobs, weigh, first_costs) if box else gathered(first_jobs, add, first_costs)
