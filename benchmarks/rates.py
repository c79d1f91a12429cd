"""Refits the planner's rates, those of src/planarcount/_rates.py, to timed runs on this machine."""

from benchmarks.bench import Bench
from benchmarks.measure import aside


def run(bench: Bench) -> None:
    bench.faults += aside(_refit, bench.only, bench.quick, bench.write)


def _refit(only: str | None, quick: bool, write: bool) -> list[str]:
    """The faults. It runs the cases in this very process, which therefore is not the suite's own."""
    from benchmarks import rate_cases, rate_fitting
    from benchmarks.tables import figure, heading, row

    if only is not None and only not in rate_cases.GROUPS:
        return [f"there is no group of cases {only!r}; choose from {', '.join(rate_cases.GROUPS)}"]
    heading("Each case's CPU seconds or peak bytes, and its estimate.", "case", "unit", "measured", "estimated")
    observations = []
    for group in [only] if only else rate_cases.GROUPS:
        for case in rate_cases.GROUPS[group][: 1 if quick else None]:
            for seen in rate_fitting.observe(case()):
                row(f"{group}: {seen.case}", seen.unit.lower(), f"{seen.measured:.3g}", f"{seen.estimate:.3g}")
                observations.append(seen)

    old, ratios = rate_fitting.table(), rate_fitting.fit(observations)
    new = {name: float(f"{value * ratios[name]:.2g}") for name, value in old.items() if name in ratios}
    heading(
        "The share is the most that a rate makes up of any estimate. Where it is small, the cases say little of the "
        "rate, which then moves with the others of its unit.",
        *("rate", "old", "new", "new / old", "share"),
    )
    for name, value in new.items():
        share = rate_fitting.largest_share(observations, name)
        row(name, f"{old[name]:g}", f"{value:g}", figure(ratios[name]), f"{share:.0%}")
    before, after = (rate_fitting.typical_error(observations, each) for each in ({}, ratios))
    print(
        f"\nThe estimates of these cases are typically off by a factor of {before:.2f}, and {after:.2f} when refitted."
    )
    if write:
        print(f"Rewrote {rate_fitting.rewrite(new)}.")
    unreached = [] if only or quick else [name for name in old if name not in new]
    return [f"no case depends on the rate {name}; add one to benchmarks/rate_cases.py" for name in unreached]
