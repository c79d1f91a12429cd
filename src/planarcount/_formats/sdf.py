"""MDL molfiles, V2000 and V3000, and SD files, in which a line of $$$$ ends each of them."""

import re
from collections.abc import Iterator
from functools import partial

from planarcount._errors import warn
from planarcount._formats.molecule import Mol, Molecule
from planarcount._formats.optional import library
from planarcount._formats.source import Source
from planarcount._graph.listing import Listing

_HEADER_LINES = 3  # above the line of counts. They may be blank, so editors lose and add some
_COUNTS = re.compile(rb"[ \d]{6}.*[vV][23]000\s*")
_END = b"M  END"
_HAS_V3000_BONDS = re.compile(r"BEGIN BOND\s+M  V30 +\d")


def read_sdf(source: Source) -> Iterator[Listing]:
    library("rdkit.Chem", source.name)
    record: list[bytes] = []
    start, molecules, size = 1, 0, 0
    for number, line in enumerate(source.lines(), 1):
        if line.strip().removeprefix(b"\xef\xbb\xbf") != b"$$$$":
            record.append(line)
            size += len(line) + 1
            source.check_length(size)
            continue
        molecules += 1
        yield _molecule(source, record, start, molecules)
        record, start, size = [], number + 1, 0
    if any(line.strip() for line in record):
        last = _molecule(source, record, start, molecules + 1)
        if molecules:
            warn(f"{source.name}: the last molecule has no line of $$$$ after it, so the file may be cut off")
        yield last
    elif not molecules:
        raise source.error(None, "it is empty, so there is no graph to read")


def _parse(block: str) -> Mol:
    chem = library("rdkit.Chem", "the molfile")
    with chem.rdBase.BlockLogs():
        return chem.MolFromMolBlock(block, sanitize=False, removeHs=False)


def _molecule(source: Source, record: list[bytes], start: int, number: int) -> Listing:
    block = _block(source, record, start, number)
    mol = _parse(block)
    if mol is None or (not mol.GetNumBonds() and _HAS_V3000_BONDS.search(block)):
        mend = "check its atoms and bonds against its line of counts, and that its columns are in place"
        raise source.error(start, f"molecule {number} is no valid molfile; {mend}")
    molecule = Molecule(
        partial(_parse, block), f"{source.name}, line {start}, molecule {number}", source.options.hydrogens
    )
    with library("rdkit.rdBase", source.name).BlockLogs():
        molecule.check_valences(mol)
    return molecule.listing(mol)


def _block(source: Source, record: list[bytes], start: int, number: int) -> str:
    """The record's molfile, without its title and data. RDKit would pass over a second one without a word."""
    ends = [place for place, line in enumerate(record) if line.startswith(_END)]
    if not ends:
        raise source.error(start, f"molecule {number} has no line 'M  END'; the file is cut off, or is no molfile")
    counts = [place for place, line in enumerate(record) if _COUNTS.fullmatch(line)]
    if len(ends) > 1 or len(counts) > 1:
        second = counts[1] if len(counts) > 1 else ends[1]
        raise source.error(start + second, f"a further molecule is within molecule {number}; end each with $$$$")
    first = counts[0] if counts else _HEADER_LINES  # the oldest files have no version
    return "\n" * _HEADER_LINES + b"\n".join(record[first : ends[0] + 1]).decode("ascii", "replace") + "\n"
