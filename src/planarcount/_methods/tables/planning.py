"""Chooses the spec and the cover for `tables`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from math import inf
from typing import TYPE_CHECKING, Literal, NamedTuple, NotRequired

from planarcount import _rates
from planarcount._arrays import Ints, ints
from planarcount._extras import Extra
from planarcount._job import Plain, Recipe, Run, effort_in
from planarcount._methods.base import Proposal, Unsuited, outclassed
from planarcount._methods.series import Box
from planarcount._methods.tables.boxes import Boxes, grid_cells
from planarcount._methods.tables.costs import HOPELESS
from planarcount._methods.tables.decompose import decompose
from planarcount._methods.tables.orders import Landmarks
from planarcount._methods.tables.patience import seconds_to_try
from planarcount._methods.tables.scoring import Decomposition, widest_affordable
from planarcount._methods.tables.spec import Spec
from planarcount._methods.tables.weighing import WEIGHT_GOALS
from planarcount._methods.tables.windows import Cover, Layers, Whole
from planarcount._query import Query

if TYPE_CHECKING:
    from planarcount._methods.clusters.items import ItemLister

SPECS = ("chains", "packings", "separations", "assorted", "components")
_MOST_PRODUCT_COST = 3_000_000  # multiplications; Python makes one such product for each window
_BUDGET = 0.5  # seconds for trying orders, by estimate, so that the same plan comes out on any machine
_WINDOW_BUDGET = _BUDGET / 5  # the same for each window that is sampled
_LONG_RUN = 15 * _BUDGET  # it deserves a longer search for its order, which its task then makes
_NEARLY_FITS = 30  # times the memory allowed; a longer search for the order may well make up for that
_LONGER_BUDGET = 3.0  # so it is made before the count is refused
_SLOW_RIVAL = 10  # seconds; only then is the general spec tried on a path or cycle that its own spec found too wide
# Packings list their items. These may hold so many vertices for each of the host's, and so many more.
_ITEM_VERTICES_EACH, _ITEM_VERTICES = 300, 10_000

_BALLS, _BALL = 3, 1000  # a glance looks at so many balls of so many vertices
_WIDE = 63  # stands for a width that is not known, or too great
_NARROW = 4  # up to this width, the whole host is solved faster than its windows
_WINDOW_OVERLAP = 8  # windows hold each vertex about so many times
_FAR_BEYOND = 100  # a guess refuses a query only if it passes the memory by this factor
_WIDE_STEPS = 100  # a wide host has at least so many steps at its full width

_PRUNED_TRIES = 8  # orders tried, for the cost of the first trials with pins
_TRIALS_LEAD = 2  # a model must beat an estimate from trials by this factor, as it is often that far too low

_LONGEST_REACH = 130  # half of this is wider than any box that a spec can take
_NARROWER_BOX = 0.4  # the cost of a box, against that of one a column wider

_LAYERS_TRIES = 6  # orders tried on each vertex, at the least, as windows are planned and run
_FIRST_STRIDE = 8  # the span is divided by this
_OVERLAP_COST = 0.6  # of a vertex in an overlap, against one in a full window, which is wider
_SAMPLED_WINDOWS = 3
_PLANNING_SHARE = 1 / 8  # of the time to beat, for trying one stride
# So many times the time to beat rule out the other strides, and the whole host, which is no narrower than its windows.
_STRIDES_OUT, _WHOLE_OUT = 30, 20


class TablesRecipe(Recipe):
    spec: str
    cover: Literal["whole", "layers", "boxes"]
    layer: NotRequired[Ints]  # with "layers": each vertex's
    stride: NotRequired[int]
    order: NotRequired[Ints]  # with "whole", for a chain that is pruned by its pins


class Needs(NamedTuple):
    """What a goal asks of the tables. The defaults are those of a count."""

    slowdown: float = 1
    keeps_tables: bool = False
    from_sums: bool = True  # whether it can be had from windows whose counts add, as a connected pattern's do
    from_products: bool = True  # and from those whose series multiply
    holds_all_boxes: bool = False


def spec_for(query: Query, name: str, cover: str) -> Spec:
    exact = cover == "whole" or query.family.connected
    return query.remember(f"spec {name} {exact}", lambda: _spec_class(name)(query, exact))


def _spec_class(name: str) -> Callable[[Query, bool], Spec]:
    """A query loads only those that it tries, which keeps small counts quick."""
    if name == "chains":
        from planarcount._methods.tables.chains import Chains

        return Chains
    if name == "packings":
        from planarcount._methods.tables.packings import Packings

        return Packings
    if name == "separations":
        from planarcount._methods.tables.separations import Separations

        return Separations
    from planarcount._methods.tables.subgraphs import Assorted, Components

    return Assorted if name == "assorted" else Components


def series_multiply(query: Query) -> bool:
    """Whether windows can serve a pattern of several components. Their series take no extra but factors."""
    return query.within(Extra.FACTORS) and query.goal not in WEIGHT_GOALS


def cover_for(query: Query, recipe: TablesRecipe) -> Cover:
    if recipe["cover"] == "layers":
        return Layers(query.host, recipe["layer"], _span(query), recipe["stride"])
    if recipe["cover"] == "boxes":
        cells = cells_of(query)
        assert cells is not None
        return Boxes(query.host, cells, query.family.extent(query.rules.induced))
    return Whole(query.host)


def _span(query: Query) -> int:
    return query.family.span(query.rules.induced)


def _recipe(spec: str, cover: Literal["whole", "layers", "boxes"]) -> TablesRecipe:
    return {"method": "tables", "spec": spec, "cover": cover}


def cells_of(query: Query) -> Ints | None:
    return query.remember("cells", lambda: grid_cells(query.host))


def whole_decomposition(query: Query, name: str) -> list[Decomposition]:
    """Where planning leaves the decomposition of the whole host, for the run."""
    return query.remember(f"decomposition {name}", list)


def suggested_orders(query: Query) -> list[Ints]:
    """Where the maker of a query may leave good orders of its host. A search must then pay against those."""
    return query.remember("suggested orders", list)


@dataclass
class _Planning:
    query: Query
    run: Run
    rival: float
    needs: Needs
    best: Proposal[TablesRecipe] | None = None
    unsuited: str = ""  # why a spec cannot take the pattern

    @property
    def bar(self) -> float:
        """The time to beat."""
        return min(self.rival, self._standing(self.best) if self.best and self.best.memory <= self.run.memory else inf)

    @staticmethod
    def _standing(proposal: Proposal[TablesRecipe]) -> float:
        return proposal.seconds / (_TRIALS_LEAD if "order" in proposal.recipe else 1)

    def consider(self, recipe: TablesRecipe, seconds: float, memory: float, tasks: int, width: int) -> None:
        seconds *= self.needs.slowdown
        details: dict[str, Plain] = {"spec": recipe["spec"], "cover": recipe["cover"], "width": width}
        if "stride" in recipe:
            details["stride"] = recipe["stride"]
        offered = Proposal(recipe, seconds, memory, tasks, details)
        candidates = filter(None, (self.best, offered))
        self.best = min(candidates, key=lambda each: (each.memory > self.run.memory, self._standing(each)))

    def spec_names(self) -> Iterator[str]:
        """The specs to try, the most special first. Each is tried before the next is chosen."""
        family = self.query.family
        if family.unnumbered:
            yield from ["assorted"] if family.assortment else []
            yield "components"
            return
        if family.chain:
            yield "chains"
            general_may_help = self.rival > _SLOW_RIVAL or self.unsuited
            if self.best or not general_may_help:
                return
        elif (union := family.union) and not union.connected:
            from planarcount._methods.clusters.items import item_lister

            thin = all(part.shape.n <= 2 for part in union.parts)
            if thin or self.can_list(item_lister(self.query.relaxed(), union)):
                yield "packings"
                if self.best and thin:
                    return
        yield "separations"

    def can_list(self, lister: "ItemLister") -> bool:
        seconds, vertices = lister.estimate(self.run.control)
        return vertices <= _ITEM_VERTICES_EACH * self.query.host.n + _ITEM_VERTICES and seconds < self.bar

    def may_use_windows(self) -> bool:
        if self.query.family.connected:
            return self.needs.from_sums
        return self.needs.from_products and series_multiply(self.query) and self.product_cost() < _MOST_PRODUCT_COST

    def product_cost(self) -> int:
        union = self.query.family.union
        return Box.of(self.query, union).product_cost if union else 0

    def combining(self) -> float:
        """Seconds in Python for each window."""
        return _rates.TABLES_WINDOW_SECONDS + _rates.TABLES_TERM_SECONDS * self.product_cost()

    def glance(self, name: str) -> tuple[float, int]:
        """A floor under the seconds, and the width, judged by a few balls. None is wider than a window around it."""
        host, spec = self.query.host, spec_for(self.query, name, "whole")
        seconds, width = 0.0, 0
        if host.n < (_BALLS + 1) * _BALL:
            return seconds, _WIDE
        # Slots are evenly spaced, so that the balls fall where the edges are.
        spacing = len(host.target) // _BALLS
        for centre in host.target[spacing // 2 :: spacing + 1]:
            order, distance = host.breadth_first(ints([centre]), _BALL)
            ball = order[:_BALL]
            if self.may_use_windows():
                ball = ball[distance[ball] <= _span(self.query) // 2 + 1]
            share = len(ball) / host.n
            found = decompose(spec, host.induced(ball), self.run.control, False, _BALLS * self.bar * share, 0)
            if found is None:
                return inf, _WIDE
            seconds += found.cost.seconds / share / _BALLS
            width = max(width, found.cost.width)
            floor = (seconds + seconds_to_try(host)) * (1 if width <= _NARROW else _WINDOW_OVERLAP)
            if floor > self.bar:
                return floor, width
        return 0.0, width

    def refusal(self, name: str) -> Proposal[TablesRecipe] | None:
        """A floor under the cost of a host that is too wide to decompose, if that alone rules it out."""
        model = spec_for(self.query, name, "whole").model(self.query.host)
        states = 2 ** model.log_states(widest_affordable(model, _WIDE, inf) + 1)
        if states * model.state_bytes < _FAR_BEYOND * self.run.memory:
            return None
        return Proposal(
            _recipe(name, "whole"), states * model.link_seconds * _WIDE_STEPS, states * model.state_bytes, 1
        )

    def try_covers(self, name: str) -> None:
        spec = spec_for(self.query, name, "whole")
        if spec.lister and not self.can_list(spec.lister):
            raise Unsuited("list so many components")
        self.try_pruned(name)
        self.try_suggested(name)
        windows = self.may_use_windows()
        if windows and self.try_boxes(name):
            self.try_whole(name)
            return
        floor, width = self.glance(name)
        if floor > self.bar or floor == inf:
            return
        if width <= _NARROW or not windows:
            self.try_whole(name)
            if windows:
                self.try_layers(name)
        elif self.try_layers(name) <= _WHOLE_OUT * self.bar:
            self.try_whole(name)

    def try_pruned(self, name: str) -> None:
        if name != "chains":
            return
        from planarcount._methods.tables.chains import Chains
        from planarcount._methods.tables.pinned import best_pruned, pins_of

        spec, pins = spec_for(self.query, name, "whole"), pins_of(self.query)
        if not pins or not isinstance(spec, Chains) or _PRUNED_TRIES * seconds_to_try(self.query.host) > self.bar:
            return
        search = partial(best_pruned, spec, pins, self.run, self.needs.keeps_tables, self.bar)
        if found := self.query.remember("pruned", search):
            recipe = TablesRecipe(method="tables", spec=name, cover="whole", order=found.order)
            self.consider(recipe, found.seconds, found.memory, 1, found.width)

    def try_suggested(self, name: str) -> None:
        orders, spec = suggested_orders(self.query), spec_for(self.query, name, "whole")
        keep = self.needs.keeps_tables
        if orders and (found := decompose(spec, self.query.host, self.run.control, keep, self.bar, orders=orders)):
            self._consider_whole(name, found)

    def try_whole(self, name: str) -> None:
        host = self.query.host
        if 2 * seconds_to_try(host) > self.bar:
            return
        spec = spec_for(self.query, name, "whole")
        search = partial(decompose, spec, host, self.run.control, self.needs.keeps_tables, self.bar)
        found = search(_BUDGET * effort_in(self.run))
        if found and found.cost.seconds < self.bar and 1 < found.cost.memory / self.run.memory < _NEARLY_FITS:
            found = search(_LONGER_BUDGET * effort_in(self.run))
        if found:
            self._consider_whole(name, found)

    def _consider_whole(self, name: str, found: Decomposition) -> None:
        held, spec = whole_decomposition(self.query, name), spec_for(self.query, name, "whole")
        if spec.weighing.surveyed:
            from planarcount._methods.tables.surveying import surveyed

            found = surveyed(spec, found, self.needs.keeps_tables, self.bar, self.run.memory)
        found = min([found, *held], key=lambda each: each.cost.seconds)
        held[:] = [found] if found.cost.seconds < _LONG_RUN else []
        self.consider(_recipe(name, "whole"), found.cost.seconds, found.cost.memory, 1, found.cost.width)

    def try_boxes(self, name: str) -> bool:
        cells = cells_of(self.query)
        if cells is None or self.query.host.marked:
            return False
        reach = self.query.family.extent(self.query.rules.induced)
        if reach >= min(sum(cells.shape) - 2, _LONGEST_REACH):
            return False
        cover = Boxes(self.query.host, cells, reach)
        windows = cover.windows()
        where = max(windows, key=lambda window: (window.where[1], window.vertices)).where
        spec, keep = spec_for(self.query, name, "boxes"), self.needs.keeps_tables
        if found := decompose(spec, cover.host(where), self.run.control, keep, orders=cover.orders(where)):
            widest = sum(_NARROWER_BOX ** (where[1] - window.where[1]) for window in windows)
            seconds = found.cost.seconds * widest + len(windows) * self.combining()
            memory = found.cost.memory * (widest if self.needs.holds_all_boxes else 1)
            self.consider(_recipe(name, "boxes"), seconds, memory, len(windows), found.cost.width)
        return found is not None

    def try_layers(self, name: str) -> float:
        """The least seconds found, or 0 if windows were not tried."""
        query, height = self.query, _span(self.query)
        if height >= query.host.n or _LAYERS_TRIES * seconds_to_try(query.host) > self.bar:
            return 0.0
        layer = query.remember("layer", lambda: Landmarks(query.host).first)
        layers = Layers(query.host, layer, height, 1)
        spec, depth = spec_for(query, name, "layers"), int(layer.max()) + 1
        stride, previous = max(1, height // _FIRST_STRIDE), inf
        # Longer strides solve each vertex fewer times, in wider windows.
        while height + stride < depth:
            recipe = TablesRecipe(method="tables", spec=name, cover="layers", layer=layer, stride=stride)
            seconds, planning = self._consider_layers(spec, layers.with_stride(stride), recipe)
            if seconds > previous or planning > _PLANNING_SHARE * self.bar or seconds > _STRIDES_OUT * self.bar:
                return min(seconds, previous)
            stride, previous = 2 * stride, seconds
        return 0.0

    def _consider_layers(self, spec: Spec, layers: Layers, recipe: TablesRecipe) -> tuple[float, float]:
        """Estimates from some of the larger windows. Returns the seconds of the run, and those spent here."""
        signed = layers.signed()
        full = sorted((where for where, sign in signed if sign > 0), key=layers.size, reverse=True)
        vertices = sum(layers.size(where) * (1 if sign > 0 else _OVERLAP_COST) for where, sign in signed)
        found: list[Decomposition] = []
        larger = full[: max(len(full) // 2, 1)]
        spacing = max(len(larger) // _SAMPLED_WINDOWS, 1)
        for where in larger[::spacing][:_SAMPLED_WINDOWS]:
            share = layers.size(where) / vertices
            keep, budget = self.needs.keeps_tables, _WINDOW_BUDGET * effort_in(self.run)
            one = decompose(spec, layers.host(where), self.run.control, keep, self.bar * share, budget)
            if one is None:
                return inf, inf
            found.append(one)
            if one.cost.seconds / share > _STRIDES_OUT * self.bar:
                break
        rate = sum(one.cost.seconds + one.planning for one in found) / sum(one.setting.host.n for one in found)
        seconds = rate * vertices + len(signed) * self.combining()
        largest = 2 * max(one.cost.memory for one in found)  # a window that was not sampled may well be wider
        memory = largest + _rates.TABLES_LAYERED_VERTEX_BYTES * self.query.host.n
        self.consider(recipe, seconds, memory, len(signed), max(one.cost.width for one in found))
        return seconds, sum(one.planning for one in found)


def propose(query: Query, run: Run, rival: float, needs: Needs) -> Proposal[TablesRecipe]:
    planning, refusal = _Planning(query, run, rival, needs), None
    reason = "find a decomposition of this host that is narrow enough" + " to compete" * (rival < inf)
    if cells_of(query) is None or query.host.marked:
        outclassed(2 * seconds_to_try(query.host), rival)
    for name in planning.spec_names():
        try:
            planning.try_covers(name)
            refusal = refusal or planning.refusal(name)
        except Unsuited as error:
            planning.unsuited = str(error)
    if found := planning.best or (refusal if rival > HOPELESS else None):
        return found
    raise Unsuited(planning.unsuited or reason)
