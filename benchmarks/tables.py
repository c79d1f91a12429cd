"""Markdown tables, printed a row at a time."""

from decimal import Decimal

from benchmarks.measure import Measured


def heading(caption: str, *columns: str) -> None:
    print(f"\n{caption}\n")
    row(*columns)
    print("|" + "---|" * len(columns), flush=True)


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"


def count_text(count: int) -> str:
    return f"{count:,}" if count < 10**12 else f"{Decimal(count):.1e}".replace("+", "")


def seconds(measured: Measured) -> str:
    if measured.ok:
        return figure(measured.cpu)
    if measured.capped:
        return f"over {measured.cap:.3g}"
    out_of_memory = measured.status == 3 or "MemoryError" in measured.errors or "bad_alloc" in measured.errors
    return "no memory" if out_of_memory else "failed"


def cost(measured: Measured) -> str:
    return f"{figure(measured.cpu)} s, {measured.megabytes:,.0f} MB" if measured.ok else seconds(measured)
