"""XYZ files: atoms with coordinates in ångströms. Bonds follow from the distances."""

import re
from collections.abc import Iterator
from itertools import product

import numpy as np

from planarcount._arrays import Floats, Ints, ints
from planarcount._errors import warn
from planarcount._formats.rows import CUT_OFF, shown
from planarcount._formats.source import Source
from planarcount._graph.attributes import Data, as_points
from planarcount._graph.listing import Listing

# Covalent radii for single bonds in picometres, by atomic number. Pyykkö, doi:10.1021/jp5065819.
_TABLE = """
    H 32 He 46 Li 133 Be 102 B 85 C 75 N 71 O 63 F 64 Ne 67 Na 155 Mg 139 Al 126 Si 116 P 111 S 103 Cl 99 Ar 96
    K 196 Ca 171 Sc 148 Ti 136 V 134 Cr 122 Mn 119 Fe 116 Co 111 Ni 110 Cu 112 Zn 118 Ga 124 Ge 121 As 121 Se 116
    Br 114 Kr 117 Rb 210 Sr 185 Y 163 Zr 154 Nb 147 Mo 138 Tc 128 Ru 125 Rh 125 Pd 120 Ag 128 Cd 136 In 142 Sn 140
    Sb 140 Te 136 I 133 Xe 131 Cs 232 Ba 196 La 180 Ce 163 Pr 176 Nd 174 Pm 173 Sm 172 Eu 168 Gd 169 Tb 168 Dy 167
    Ho 166 Er 165 Tm 164 Yb 170 Lu 162 Hf 152 Ta 146 W 137 Re 131 Os 129 Ir 122 Pt 123 Au 124 Hg 133 Tl 144 Pb 144
    Bi 151 Po 145 At 147 Rn 142 Fr 223 Ra 201 Ac 186 Th 175 Pa 169 U 170 Np 171 Pu 172 Am 166 Cm 166
"""
_RADII = {symbol: int(radius) / 100 for symbol, radius in re.findall(r"(\w+) (\d+)", _TABLE)}
_ELEMENTS = {symbol: symbol for symbol in _RADII} | {str(number): symbol for number, symbol in enumerate(_RADII, 1)}
_ELEMENTS |= {"D": "H", "T": "H"}

# In ångströms. A bond may be this much longer than its two radii: up to 1.9 between carbons, whose bonds stay
# under 1.8, while the two across a ring of four are over 2 apart.
_SLACK = 0.4
_OVERLAP = 0.4  # no two atoms are as close
_FARTHEST = 1e6  # keeps the numbers of the cells of space within a machine word


def is_element(word: str) -> bool:
    return word in _RADII


def read_xyz(source: Source) -> Iterator[Listing]:
    """Each frame is a graph."""
    lines = source.text.decode().rstrip().split("\n")
    start, frames = 0, 0
    while start < len(lines):
        if not lines[start].strip() and start + 1 < len(lines):
            start += 1
            continue
        if not re.fullmatch(r"\s*[0-9]{1,9}\s*", lines[start]):
            cause = f"expected the number of atoms, but found {shown(lines[start].strip())}"
            raise source.error(
                start + 1, f"{cause}; an xyz file has that number, a title line, and a line for each atom"
            )
        stop = start + 2 + int(lines[start])
        if stop > len(lines):
            cause = f"line {start + 1} promises {int(lines[start]):,} atoms, but the file ends sooner"
            raise source.error(len(lines), f"{cause}; {CUT_OFF}")
        frames += 1
        yield _molecule(source, lines, start, stop, source.name if frames == 1 else f"{source.name}, line {start + 1}")
        start = stop


def _molecule(source: Source, lines: list[str], start: int, stop: int, name: str) -> Listing:
    title = lines[start + 1]
    if re.search(r"(?i)\bProperties=", title) and not re.search(r'(?i)Properties="?\w+:[SI]:1:pos:R:3', title):
        raise source.error(start + 2, "the columns are not element, x, y and z; write those four first")
    if re.search(r"(?i)\bLattice=", title) and not re.search(r'(?i)pbc="F F F"', title):
        warn(f"{name}: the structure is periodic, and bonds across the faces of its cell are left out")
    if "Timestep:" in title and any(line.split()[:1] == ["1"] for line in lines[start + 2 : stop]):
        cause = "LAMMPS numbers the types of its atoms, and those are no atomic numbers"
        raise source.error(start + 2, f"{cause}; write the elements, as dump_modify element does")
    atoms = [_atom(source, lines[line], line + 1) for line in range(start + 2, stop)]
    atoms = [atom for atom in atoms if source.options.hydrogens or atom[0] != "H"]
    elements = [element for element, _ in atoms]
    points = np.array([point for _, point in atoms], np.float64).reshape(-1, 3)
    bonds = _bonds(points, np.array([_RADII[element] for element in elements]))
    if bonds is None:
        cause = f"two atoms are under {_OVERLAP} Å apart"
        raise source.error(start + 1, f"{cause}; give the coordinates in ångströms, and each atom once")
    if len(atoms) > 1 and not len(bonds[0]):
        warn(f"{name}: no two atoms are close enough for a bond; the coordinates must be in ångströms")
    data: Data = {"element": elements, **dict(zip("xyz", points.T.tolist(), strict=True))}
    return Listing(range(len(atoms)), *bonds, vertex_data=data, positions=as_points(points), source=name)


def _atom(source: Source, line: str, number: int) -> tuple[str, list[float]]:
    """An element is a symbol, perhaps with a serial number as in C12, or an atomic number."""
    word, *rest = line.split() or [""]
    element = _ELEMENTS.get(re.sub(r"(?<=[a-zA-Z])[_\d]+$", "", word).capitalize())
    try:
        point = [float(cell.lower().replace("d", "e").replace("*^", "e")) for cell in rest[:3]]
    except ValueError:
        point = []
    if element is None or len(point) < 3 or not all(abs(value) < _FARTHEST for value in point):
        cause = f"expected an element and its x, y and z, but found {shown(' '.join(line.split()))}"
        raise source.error(number, f"{cause}; correct the line, or the number of atoms")
    return element, point


def _bonds(points: Floats, radii: Floats) -> tuple[Ints, Ints] | None:
    """The pairs of atoms within reach of each other, found through cubes of that size. None if atoms overlap."""
    if not len(points):
        return ints([]), ints([])
    cubes = ((points - points.min(axis=0)) // (2 * radii.max() + _SLACK)).astype(np.int64) + 1
    side = int(cubes.max()) + 2
    strides = np.array([side * side, side, 1])
    keys = cubes @ strides
    order = np.argsort(keys, kind="stable")
    ordered = keys[order]
    # Atoms that keep their distance cannot crowd a cube, so this bounds the pairs below before they are made.
    if np.unique(keys, return_counts=True)[1].max() > (2 * (2 * radii.max() + _SLACK) / _OVERLAP) ** 3:
        return None
    found = []
    for step in product((-1, 0, 1), repeat=3):
        first, last = (np.searchsorted(ordered, keys + strides @ step + past) for past in (0, 1))
        counts = last - first
        tails = np.repeat(np.arange(len(points)), counts)
        heads = order[np.arange(len(tails)) + np.repeat(last - np.cumsum(counts), counts)]
        tails, heads = tails[tails < heads], heads[tails < heads]
        distances = np.linalg.norm(points[tails] - points[heads], axis=1)
        if (distances < _OVERLAP).any():
            return None
        bonded = distances <= radii[tails] + radii[heads] + _SLACK
        found.append(np.column_stack((tails[bonded], heads[bonded])))
    tails, heads = np.concatenate(found).T
    ascending = np.lexsort((heads, tails))
    return ints(tails[ascending]), ints(heads[ascending])
