"""Matrix Market."""

from typing import Any

import numpy as np

from planarcount._arrays import ints
from planarcount._errors import warn
from planarcount._formats.rows import Rows, shown, typed_tokens
from planarcount._formats.source import Source
from planarcount._graph.attributes import Lazy
from planarcount._graph.builder import from_matrix, whole_if_possible
from planarcount._graph.listing import Listing, check_size

_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_EXACT = 2**53  # from here on, a float rounds integers


def read_mtx(source: Source) -> Listing:
    banner = source.text[:1000].lstrip().partition(b"\n")[0].decode(errors="replace")
    mark, _, layout, field, symmetry = [*banner.lower().split(), *[""] * 5][:5]
    if mark.lstrip("%") != "matrixmarket" or layout not in ("coordinate", "array") or field not in _VALUES:
        cause = (
            f"expected a banner like '%%MatrixMarket matrix coordinate pattern symmetric', but found {shown(banner)}"
        )
        raise source.error(1, f"{cause}; for an edge list, give --format edgelist")
    if symmetry not in _SYMMETRIES:
        raise source.error(1, f"the banner must end in one of {', '.join(_SYMMETRIES)}")
    rows, dense = Rows(source, b"%#"), layout == "array"
    n, width, *count = rows.header(0, 0, 3 - dense, 3 - dense, f"'ROWS COLUMNS{'' if dense else ' ENTRIES'}'")
    if n != width:
        raise rows.error(0, f"the matrix is {n} by {width}, and an adjacency matrix is square")
    diagonal = symmetry != "skew-symmetric"
    entries = count[0] if count else n * n if symmetry == "general" else n * (n - 1) // 2 + n * diagonal
    check_size(f"{source.name}, line {rows.line(0)}: the header", n, entries)
    body, skip, numbers = rows.part(slice(1, None)), 0 if dense else 2, _VALUES[field]
    body.require(body.widths >= skip + numbers, f"{skip + numbers} numbers")
    body.require((body.widths == skip + numbers) | (numbers == 0), f"{skip + numbers} numbers")
    body.require_count(entries, "entries")
    if not dense:
        tails, heads = body.vertices(body.starts, n, 1), body.vertices(body.starts + 1, n, 1)
    elif symmetry == "general":
        heads, tails = map(ints, np.divmod(np.arange(entries), max(n, 1)))
    else:
        heads, tails = map(ints, np.triu_indices(n, 0 if diagonal else 1))
    values: Any = body.reals(body.starts + skip) if numbers else np.ones(entries, np.int8)
    if numbers == 2:
        values = np.column_stack((values, body.reals(body.starts + skip + 1))).view(np.complex128).ravel()
    elif (np.abs(values) >= _EXACT).any() and field.endswith("integer"):
        values = np.array(typed_tokens(body.text, body.starts + skip), object)
    if not (kept := values != 0).all():
        if not dense:
            warn(f"{source.name}: entries that are zero are not edges, and it has {np.count_nonzero(~kept)}")
        tails, heads, values = tails[kept], heads[kept], values[kept]
    if symmetry == "general":
        return from_matrix(range(1, n + 1), tails, heads, whole_if_possible(values), source.name)
    weights = Lazy({"weight": whole_if_possible(values).tolist} if numbers else {})
    return Listing(range(1, n + 1), tails, heads, edge_data=weights, source=source.name)
