"""The cells that set a count of ours beside a peer's."""

from benchmarks.bench import Bench
from benchmarks.measure import Measured
from benchmarks.tables import cost, figure


def side_by_side(bench: Bench, case: str, ours: Measured, theirs: Measured) -> list[str]:
    """Both costs, their ratio, and whether the counts are equal. Ours must have ended."""
    ratio = f"{'' if theirs.ok else 'over '}{figure(theirs.cpu / ours.cpu)}"
    verdict = bench.agree(case, (int(each.output) for each in (ours, theirs) if each.ok))
    return [cost(ours), cost(theirs), ratio, verdict]
