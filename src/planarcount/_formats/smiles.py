"""SMILES: a molecule a line, and the names that begin with `smiles:`."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from planarcount._errors import InputError, warn
from planarcount._formats.molecule import Mol, Molecule
from planarcount._formats.optional import library
from planarcount._formats.rows import shown
from planarcount._formats.source import Source
from planarcount._graph.listing import Listing

# RDKit takes what follows a blank for a name, and drops letters past ASCII at either end.
_LETTERS = re.compile(r"[!-~]+")
_FIRST_CELL = re.compile(r'"?([^\s,;"]*)')
_TITLE = re.compile(r"(?i)(?:(?:canonical|isomeric|can|iso|cx)[_ ]?)?smiles?")
_DELIMITERS = "\t,;| "  # the first that a header has parts its cells
_ODD_ELEMENTS = re.compile(r"[NnPpBbFIl]")  # the common ones of odd atomic number; l is the end of Cl


def read_smiles(source: Source) -> Iterator[Listing]:
    """A line begins with its SMILES, unless a header has that title over another column."""
    chem, graphs = library("rdkit.Chem", source.name), 0
    for number, text in _cells(source):
        graphs += 1
        yield _molecule(chem, text, f"{source.name}, line {number}", source.options.hydrogens)
    if not graphs:
        raise source.error(None, "it holds no molecule, so there is no graph to read")


def from_name(name: str, hydrogens: bool, pattern: bool) -> Listing:
    """A pattern may be a fragment, such as `cO`, that is no molecule by itself."""
    text = name.partition(":")[2].strip()
    listing = _molecule(library("rdkit.Chem", name), text, name, hydrogens, fragment=pattern)
    if pattern and not hydrogens and re.search(r"\[\d*H[]+:-]", text):
        warn(f"{name}: its hydrogen atoms are left out; to keep them, read it with hydrogens=True (--hydrogens)")
    return listing


def _cells(source: Source) -> Iterator[tuple[int, str]]:
    """Each SMILES, with the number of its line."""
    column, delimiter, is_first = 0, "", True
    for number, raw in enumerate(source.lines(), 1):
        line = raw.decode(errors="replace").lstrip("\ufeff")
        if not line.strip(' \t,;"\xa0') or line.lstrip().startswith(("#", "sep=")):
            continue
        if is_first:
            is_first = False
            delimiter = next((mark for mark in _DELIMITERS if mark in line.strip()), " ")
            titled = [place for place, cell in enumerate(_split(line, delimiter)) if _TITLE.fullmatch(cell.strip())]
            has_header = bool(titled) if source.options.header is None else source.options.header
            if has_header:
                column = titled[0] if titled else 0
                continue
        if column:
            cells = _split(line, delimiter)
            line = cells[column] if column < len(cells) else ""
        elif delimiter == "\t" and line.startswith("\t"):
            line = ""  # the cell is empty, and the name after it might pass for SMILES
        first = _FIRST_CELL.match(line.lstrip())
        assert first is not None
        yield number, first[1]


def _split(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter)
    try:
        return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def _parse(text: str) -> Mol:
    return library("rdkit.Chem", text).MolFromSmiles(text, sanitize=False)


def _molecule(chem: Any, text: str, place: str, hydrogens: bool, fragment: bool = False) -> Listing:
    molecule = Molecule(partial(_parse, text), place, hydrogens, fragment=fragment)
    with chem.rdBase.BlockLogs():
        mol = chem.MolFromSmiles(text, sanitize=False) if _LETTERS.fullmatch(text) else None
        if mol is None:
            mend = "check its letters, brackets and ring numbers, or remove it"
            raise InputError(f"{place}: expected SMILES, such as c1ccccc1, but found {shown(text)}; {mend}")
        if not fragment:
            molecule.check_valences(mol)
            if _seems_radical(chem, mol, text):
                molecule.sanitize(mol)
    return molecule.listing(mol)


def _seems_radical(chem: Any, mol: Mol, text: str) -> bool:
    """Whether its electrons seem odd in number, as they are if an aromatic ring lacks an atom or its [nH].

    Only these molecules get RDKit's whole check at once, as that takes five times as long as reading.
    """
    hydrogens = mol.GetNumAtoms(onlyExplicit=False) - mol.GetNumHeavyAtoms()
    return bool((hydrogens + len(_ODD_ELEMENTS.findall(text)) + chem.GetFormalCharge(mol)) % 2)
