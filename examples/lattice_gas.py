"""The low-activity series of the hard-square lattice gas: particles on a square lattice, no two adjacent."""

import planarcount as pc

ORDER = 16


def mean_particles(side):
    """The series of z d/dz log Z on a square of this side, where Z counts independent sets by size."""
    z = pc.count_by_size(f"grid:{side}x{side}", f"independent-set:{ORDER}")
    series = [0]
    for k in range(1, ORDER + 1):
        series.append(k * z[k] - sum(series[j] * z[k - j] for j in range(1, k)))
    return series


# On large squares each coefficient is quadratic in the side, and its leading term is the infinite lattice's.
small, middle, large = (mean_particles(side) for side in (30, 31, 32))
density = [(a - 2 * b + c) // 2 for a, b, c in zip(small, middle, large, strict=True)]
print("density =", *(f"{density[k]:+} z^{k}" for k in range(1, 7)), "...")
print(f"coefficient of z^{ORDER}:", density[ORDER])
