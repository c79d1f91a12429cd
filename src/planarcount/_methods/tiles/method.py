"""The `tiles` method: plans a query for each distinct piece, and combines their answers.

For a connected pattern the pieces' counts add. Otherwise their counting series multiply.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import inf, prod
from typing import TypedDict

from planarcount import _rates
from planarcount._arrays import Ints
from planarcount._goals import BY_SIZE, TOTAL, Counted
from planarcount._job import Job, Plain, Recipe, Run
from planarcount._methods.base import Offer, Proposal, Unsuited, outclassed
from planarcount._methods.jobs import gathered
from planarcount._methods.series import Box
from planarcount._methods.tiles import looks_promising
from planarcount._methods.tiles.choosing import NO_METHOD, best_for, piece_job
from planarcount._methods.tiles.tiling import Tiling
from planarcount._native import Control
from planarcount._pattern.components import Part
from planarcount._pattern.family import Union
from planarcount._query import Query

_MOST_QUERIES_A_PIECE = 16  # one for each choice of the rarer components
_MOST_PRODUCT_COST = 1_000_000  # multiplications; Python makes one such product for each piece
_LEAST_SHARE = 1e-9  # so that the costs of tasks never add up to 0


class Tile(TypedDict):
    """A piece, with a recipe and an estimate for each of its queries."""

    vertices: Ints
    times: int
    recipes: list[Recipe]
    seconds: list[float]


class TilesRecipe(Recipe):
    tiles: list[Tile]


def offers() -> list[Offer]:
    return [Offer(TOTAL, propose, _job), Offer(BY_SIZE, propose, _job)]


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


def propose(query: Query, run: Run, rival: float) -> Proposal[TilesRecipe]:
    if not query.family.connected and not query.family.nested:
        raise Unsuited("take this family")
    if rival < inf and not looks_promising(query):
        raise Unsuited("gain unless the host is a lattice, and large for the pattern")
    box = _box(query)
    if box and prod(limit + 1 for limit in box.limits[1 : box.types]) > _MOST_QUERIES_A_PIECE:
        raise Unsuited("take so many types of component")
    if box and box.product_cost > _MOST_PRODUCT_COST:
        raise Unsuited("hold a series in so many variables, or of so high an order")
    pieces = Tiling(query.host, query.family.span(query.rules.induced), run.control, rival).pieces()
    seconds = len(pieces) * (_rates.TABLES_TERM_SECONDS * box.product_cost if box else 0)
    tiles: list[Tile] = []
    every: list[Proposal[Recipe]] = []
    latest: dict[tuple[int, ...], Proposal[Recipe]] = {}
    for piece in pieces:
        chosen = []
        for counts, own in _queries(query, piece.vertices):
            outclassed(seconds + _rates.TILES_PLANNING_SECONDS * (len(pieces) - len(tiles)), rival)
            latest[counts] = best_for(own, run, rival, latest.get(counts))
            chosen.append(latest[counts])
            seconds += latest[counts].seconds
        recipes, shares = [each.recipe for each in chosen], [each.seconds for each in chosen]
        tiles.append(Tile(vertices=piece.vertices, times=piece.times, recipes=recipes, seconds=shares))
        every += chosen
    details: dict[str, Plain] = {
        "windows": len(pieces),
        "by": ", ".join(sorted({each.recipe["method"] for each in every} - {NO_METHOD})),
    }
    memory, tasks = max((each.memory for each in every), default=0), sum(each.tasks for each in every)
    return Proposal(TilesRecipe(method="tiles", tiles=tiles), seconds, memory, tasks, details)


def _job(query: Query, recipe: TilesRecipe, control: Control) -> Job[Counted]:
    tiles, box = recipe["tiles"], _box(query)
    asked = [_queries(query, tile["vertices"]) for tile in tiles]

    def add(answers: list[Counted]) -> Counted:
        tally: Counter[tuple[int, tuple[int, ...]]] = Counter()
        for tile, answer in zip(tiles, answers, strict=True):
            tally.update({key: copies * tile["times"] for key, copies in answer.tally.items()})
        return Counted(dict(tally))

    def multiply(answers: list[Counted]) -> Counted:
        assert box is not None
        sums, remaining = [0] * box.size, iter(answers)
        for tile, queries in zip(tiles, asked, strict=True):
            series = [0] * box.size
            for counts, own in queries:
                for (size, inside), copies in next(remaining).tally.items():
                    if size in own.family.sizes and own.regions.accepts(inside):
                        series[box.number([size, *counts, *inside])] += copies
            sums = [total + tile["times"] * c for total, c in zip(sums, box.power_sums(series), strict=True)]
        return Counted(box.tally(box.from_power_sums(sums), query.family.sizes))

    jobs = [
        piece_job(own, own_recipe, control)
        for tile, queries in zip(tiles, asked, strict=True)
        for (_, own), own_recipe in zip(queries, tile["recipes"], strict=True)
    ]
    return gathered(jobs, multiply if box else add, [s + _LEAST_SHARE for tile in tiles for s in tile["seconds"]])
