"""The cost of a count within a range of weights, from its own first pass. See native/tables/engine/survey.hpp."""

from dataclasses import replace

from planarcount import _rates
from planarcount._methods.tables.costs import cost_of
from planarcount._methods.tables.scoring import Decomposition
from planarcount._methods.tables.spec import Spec
from planarcount._native import Control

_MOST_SECONDS = 2.0  # by estimate, for a pass that is lost if another method wins
_RIVAL_SHARE = 0.5  # and so much of that method's time
_OUT_OF_REACH = 100  # a pass that the model puts at so many times the most is not begun
_LINK_BYTES = 40  # with its share of the rows, and of the tables that are being built
_LEAST_BYTES = 1 << 21
_TYPICAL_SHARE = 0.25  # of the whole series, that a survey leaves


def surveyed(spec: Spec, found: Decomposition, keep: bool, rival: float, memory: float) -> Decomposition:
    """With a better cost, and with the first pass done if that was cheap."""
    model = spec.model(found.setting.host)
    nodes, allowed = found.schedule.nodes().reshape(-1, 5), min(_MOST_SECONDS, _RIVAL_SHARE * rival)
    typical = replace(model, coefficients=1 + _TYPICAL_SHARE * (spec.weighing.length - 1))
    unsurveyed = replace(found, cost=cost_of(nodes, typical, keep))
    if cost_of(nodes, replace(model, coefficients=1), False).seconds > _OUT_OF_REACH * _MOST_SECONDS:
        return unsurveyed
    limited = Control()
    limited.memory_limit = int(min(_LEAST_BYTES + allowed / model.link_seconds * _LINK_BYTES, memory))
    try:
        outcome = spec.run(found.setting, found.order, found.problem(spec, keep), limited)
    except MemoryError:
        return unsurveyed
    terms, products, coefficients, most_coefficients = outcome.survey()
    limbs = 1 + model.value_bits // 64
    work = (terms + coefficients) * _rates.TABLES_LIMB_SECONDS + products * _rates.TABLES_SPARSE_PRODUCT_SECONDS * limbs
    seconds = work * limbs + outcome.links * model.link_seconds + len(found.cost.shares) * _rates.TABLES_NODE_SECONDS
    held = 8 * limbs * (coefficients if keep else min(3 * most_coefficients, coefficients))
    cost = replace(found.cost, seconds=seconds, memory=held + outcome.links * _LINK_BYTES)
    return replace(found, cost=cost, first_pass=[outcome])
