"""How the tables take a query's weights and factors: what their series run over, and what their numbers are."""

from dataclasses import replace
from functools import cached_property
from math import log2, prod

import numpy as np

from planarcount import _rates
from planarcount._arrays import Wholes, Words
from planarcount._extras import Extra, Scale
from planarcount._goals import BY_WEIGHT, HEAVIEST, LIGHTEST
from planarcount._methods.limbs import to_ints
from planarcount._methods.tables.costs import Model
from planarcount._methods.tables.rounding import from_rounded
from planarcount._methods.weight_series import require_short_series, series_length
from planarcount._query import Query

HANDLED = (
    Extra.RANGE | Extra.LONG_WEIGHTS | Extra.FACTORS | Extra.SIGNS | Extra.FORCED | Extra.UNNUMBERED | Extra.DIVISORS
)
WEIGHT_GOALS = (BY_WEIGHT, LIGHTEST, HEAVIEST)

_WIDEST_WEIGHTS = 1 << 28  # the engine adds and subtracts a few such sums in an int
_LONGEST_UNSURVEYED = 32  # terms; a series this short costs less than the links that a survey keeps
_DIVIDED_SHARE = 0.25  # of the numbers of edges that a copy could have, that occur with one state
_MOST_EXACT_BITS = 128  # of a product; up to here, exact numbers are as fast as rounded ones
_SAMPLED_FACTORS = 4000  # enough for their mean length


class Weighing:
    """`exact` is the spec's. Counting series are divided by one another, so they are never rounded."""

    def __init__(self, query: Query, exact: bool) -> None:
        self._query = query
        # Whether the series run over the weight, and not the size.
        self.weighed = query.weight_range is not None or query.goal in WEIGHT_GOALS
        self.signed = Extra.SIGNS in query.extras
        self.applies = self.weighed or not query.within(Extra.UNNUMBERED)

        extreme = query.extreme
        if query.goal in (LIGHTEST, HEAVIEST) and query.unlimited(query.goal == HEAVIEST):
            extreme = "max" if query.goal == HEAVIEST else "min"
        self.best_only = self.weighed and extreme is not None
        self.direction = -1 if self.best_only and extreme == "min" else 1  # the engine keeps the greatest
        self.length, self.long = 1, False
        if self.best_only:
            lowest, highest = query.partial_weight_bounds
            self.long = highest - lowest >= _WIDEST_WEIGHTS  # the weights then stay out of the rows
        elif self.weighed:
            require_short_series(query)
            self.length = series_length(query)
        self.surveyed = self.long or (query.weight_range is not None and self.length > _LONGEST_UNSURVEYED)

        may_round = exact and not self.signed and query.scale is not None and query.scale.denominator > 1
        self.rounded = may_round and self._product_bits > _MOST_EXACT_BITS
        # Divisors go into rounded factors. Sums of both signs must be exact, so their tallies count what is divided.
        self.rounded |= query.divisors is not None and not self.signed
        # The scale may then go into the factors, and all copies be reported at the size that the scale leaves alone.
        self.scaled = self.rounded and query.scale is not None and not (query.goal.sized or query.embeddings)
        self.scaled = self.scaled and query.weight(query.family.sizes[-1]) == 1
        self.sized = query.sized and not self.scaled

    @cached_property
    def limits(self) -> list[int]:
        """In the engine's direction: the least and most weight of a wanted copy, and then of a part of one."""
        if not self.weighed or self.long:
            return [0, 0, 0, 0]
        lowest, highest = self._query.partial_weight_bounds
        low, high = self._query.weight_range or (lowest, highest)
        ends = [low, high, max(lowest, low - highest), min(highest, high - lowest)]
        ends = [min(max(end * self.direction, -_WIDEST_WEIGHTS), _WIDEST_WEIGHTS) for end in ends]
        return ends if self.direction > 0 else [ends[1], ends[0], ends[3], ends[2]]

    @cached_property
    def _product_bits(self) -> float:
        """Of a largest copy, about."""
        query, largest = self._query, self._query.family.sizes[-1]
        if Extra.FACTORS not in query.extras:
            return 0.0
        vertex_bits, edge_bits = _mean_bits(query.host.vertex_factor), _mean_bits(query.host.slot_factor)
        return query.family.vertices(largest) * vertex_bits + query.edges(largest) * edge_bits

    @property
    def folded(self) -> list[Scale]:
        """The scales that go into the factors."""
        scales = self._query.scale if self.scaled else None, self._query.divisors if self.rounded else None
        return [scale for scale in scales if scale]

    def read(self, words: Words, limbs: int) -> Wholes:
        """Counts by vertex or edge, or the root's coefficients."""
        if self.rounded:
            return from_rounded(words, prod(scale.denominator for scale in self.folded))
        return to_ints(words, limbs)

    def priced(self, model: Model) -> Model:
        """From the model for plain counts."""
        if not self.applies:
            return model
        query, by_width = self._query, model.log_states
        more_states = float(self.signed)
        if query.divisors and not self.rounded:
            more_states += log2(1 + _DIVIDED_SHARE * query.edges(query.family.sizes[-1]))
        if self.weighed:
            more_states += log2((1 + model.coefficients) / 2)
            columns = [np.abs(each) for each in (query.host.vertex_weight, query.host.slot_weight) if len(each)]
            spread = min(max(sum(int(each.sum()) // len(each) for each in columns), 1), self.length)
            # What a survey leaves of a series is not known until it has run.
            length = self.length**0.5 if self.surveyed else self.length
            model = replace(model, coefficients=length, unit=1 / spread)
        if self.rounded:
            model = replace(model, value_bits=64, bits_a_vertex=64)
        elif self._product_bits:
            each = self._product_bits / max(query.family.vertices(query.family.sizes[-1]), 1)
            value_bits = model.value_bits + self._product_bits
            model = replace(model, value_bits=value_bits, bits_a_vertex=model.bits_a_vertex + each)
        return replace(
            model,
            log_states=lambda width: by_width(width) + more_states,
            per_vertex=model.per_vertex + more_states,
            link_seconds=model.link_seconds + _rates.TABLES_TOLL_SECONDS,
            keeps_links=self.surveyed,
        )


def _mean_bits(factors: Wholes) -> float:
    some = factors[:: len(factors) // _SAMPLED_FACTORS + 1]
    return sum(log2(abs(factor) or 1) for factor in some.tolist()) / max(len(some), 1)
