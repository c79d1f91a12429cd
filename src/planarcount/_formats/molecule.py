"""The graph of an RDKit molecule. Only its bonds are taken at once; elements, orders and places wait for a use."""

from collections.abc import Callable
from copy import copy
from functools import partial
from typing import Any

import numpy as np

from planarcount._arrays import Ints, ints
from planarcount._errors import InputError, warn
from planarcount._formats.optional import library
from planarcount._graph.attributes import Lazy
from planarcount._graph.listing import Listing

Mol = Any  # RDKit's

_MATRIX_ATOMS = 200  # up to here, RDKit's adjacency matrix is made sooner than its bonds are visited
_UNKNOWN_ORDERS = ("UNSPECIFIED", "OTHER")
_CAGE_DEGREE = 3  # if no atom has fewer bonds, the molecule is a cage, which RDKit draws with crossings


class Molecule:
    """`make` gives a fresh Mol each time, so a graph that was parsed holds only its text.

    A `parsed` Mol is as it was written, and its aromatic rings are yet to be perceived. A `fragment` need not be a
    possible molecule.
    """

    def __init__(
        self, make: Callable[[], Mol], source: str, hydrogens: bool, parsed: bool = True, fragment: bool = False
    ) -> None:
        self._make, self._source, self._hydrogens = make, source, hydrogens
        self._parsed, self._fragment = parsed, fragment

    def listing(self, mol: Mol) -> Listing:
        """The graph, from a Mol that `make` gave."""
        if self._hydrogens or mol.GetNumHeavyAtoms() < mol.GetNumAtoms():
            mol = self._with_right_atoms(mol)
        return Listing(
            range(mol.GetNumAtoms()),
            *self._bonds(mol),
            vertex_data=Lazy({"element": self._elements, "pos": self._places}),
            edge_data=Lazy({"order": self._orders}),
            source=self._source,
        )

    def sanitize(self, mol: Mol) -> None:
        """Perceive the aromatic rings, and refuse what RDKit holds to be no molecule."""
        chem = self._chem()
        try:
            with chem.rdBase.BlockLogs():
                chem.SanitizeMol(mol)
        except (ValueError, RuntimeError) as error:
            mend = "correct it, or in Python pass a Mol that was made with sanitize=False"
            reason = " ".join(str(error).split())
            raise InputError(f"{self._source}: this is no possible molecule ({reason:.200}); {mend}") from None

    def check_valences(self, mol: Mol) -> None:
        """A tenth of the work of `sanitize`, which has the last word, as it mends the likes of N(=O)=O."""
        try:
            mol.UpdatePropertyCache()
        except (ValueError, RuntimeError):
            self.sanitize(mol)

    def _chem(self) -> Any:
        return library("rdkit.Chem", self._source)

    def _with_right_atoms(self, mol: Mol) -> Mol:
        """With all the hydrogens, or with none. RDKit's own RemoveHs keeps some, such as deuterium."""
        chem = self._chem()
        if self._hydrogens:
            mol.UpdatePropertyCache(strict=False)
            return chem.AddHs(mol, addCoords=True)
        if mol.GetNumHeavyAtoms() == mol.GetNumAtoms():
            return mol
        edited = chem.RWMol(mol)
        edited.BeginBatchEdit()
        for atom in mol.GetAtoms():
            if atom.GetAtomicNum() == 1:
                edited.RemoveAtom(atom.GetIdx())
        edited.CommitBatchEdit()
        return edited

    def _bonds(self, mol: Mol) -> tuple[Ints, Ints]:
        """In ascending order."""
        if 0 < mol.GetNumAtoms() <= _MATRIX_ATOMS:
            tails, heads = self._chem().GetAdjacencyMatrix(mol, force=True).nonzero()
        else:
            pairs = sorted((atom.GetIdx(), other.GetIdx()) for atom in mol.GetAtoms() for other in atom.GetNeighbors())
            tails, heads = ints(pairs).reshape(-1, 2).T
        once = tails < heads
        return tails[once].astype(np.int32), heads[once].astype(np.int32)

    def _elements(self) -> list[str | None]:
        """A wildcard has none, so in a pattern it matches any atom."""
        mol = self._with_right_atoms(self._make())
        atoms = list(map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())))  # several times as fast as GetAtoms
        if mol.HasQuery():
            self._warn_of_queries(atoms, "*", "an atom goes by its element alone")
        return [atom.GetSymbol() if atom.GetAtomicNum() else None for atom in atoms]

    def _orders(self) -> list[float | None]:
        mol = self._make()
        if self._fragment:
            mol = self._perceived_if_possible(mol)
        elif self._parsed:
            self.sanitize(mol)
        mol = self._with_right_atoms(mol)
        tails, heads = self._bonds(mol)
        bonds = list(map(mol.GetBondBetweenAtoms, tails.tolist(), heads.tolist()))
        if mol.HasQuery():
            self._warn_of_queries(bonds, "~", "a bond goes by its order alone")
        return list(map(_order, bonds))

    def _perceived_if_possible(self, mol: Mol) -> Mol:
        try:
            self.sanitize(mol)
        except InputError:
            return self._make()
        return mol

    def _warn_of_queries(self, items: list[Any], wildcard: str, effect: str) -> None:
        if any(item.HasQuery() and item.GetSmarts() != wildcard for item in items):
            warn(f"{self._source}: queries, as in SMARTS, are not evaluated, and {effect}; write it as SMILES")

    def _places(self) -> list[list[float] | None]:
        """The molecule's own coordinates if they are flat, and else RDKit's depiction."""
        mol = self._with_right_atoms(self._make())
        own = mol.GetConformer().GetPositions() if mol.GetNumConformers() else np.zeros((0, 3))
        if own[:, 2].any() or not own.any():
            if all(atom.GetDegree() >= _CAGE_DEGREE for atom in mol.GetAtoms()):
                return [None] * int(mol.GetNumAtoms())
            mol.UpdatePropertyCache(strict=False)
            library("rdkit.Chem.rdDepictor", self._source).Compute2DCoords(mol)
        return list(mol.GetConformer().GetPositions()[:, :2].tolist())


def _order(bond: Any) -> float | None:
    if str(bond.GetBondType()) in _UNKNOWN_ORDERS:
        return None
    order: float = bond.GetBondTypeAsDouble()
    return int(order) if order.is_integer() else order


def from_mol(mol: Mol, hydrogens: bool) -> Listing:
    """The bonds are taken as the Mol has them, and later changes to it do not reach the graph."""
    source = "the RDKit molecule"
    make = partial(copy, library("rdkit.Chem", source).Mol(mol))
    return Molecule(make, source, hydrogens, parsed=False).listing(make())
