"""Molecules: RDKit's objects, the files that it writes, and names."""

import gzip
import io
import pickle
import sys

import numpy as np
import pytest
from format_samples import as_file, read
from rdkit import Chem
from rdkit.Chem import AllChem

import planarcount as pc
from planarcount._cli.main import run
from planarcount._inputs.graph import stored_in

SMILES = [
    "c1ccccc1",
    "CC(=O)Oc1ccccc1C(=O)O",
    "Cn1cnc2c1c(=O)n(C)c(=O)n2C",
    "C[C@@H](N)C(=O)[O-].[Na+]",
    "F/C=C\\C#N",
    "c1cc[nH]c1",
    "C12C3C4C1C5C2C3C45",
    "[CH3]",
    "O",
]
MOLS = list(map(Chem.MolFromSmiles, SMILES))


def described(graph):
    listing = stored_in(graph).listing
    ends = zip(listing.tails.tolist(), listing.heads.tolist(), strict=True)
    assert graph.vertices == range(len(graph.vertices))
    return list(listing.vertex_data["element"]), dict(zip(ends, listing.edge_data["order"], strict=True))


def expected(mol):
    ends = [tuple(sorted((bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()))) for bond in mol.GetBonds()]
    orders = [bond.GetBondTypeAsDouble() for bond in mol.GetBonds()]
    return [atom.GetSymbol() for atom in mol.GetAtoms()], dict(zip(ends, orders, strict=True))


def as_sdf(mols, v3000=False):
    text = io.StringIO()
    with Chem.SDWriter(text) as writer:
        writer.SetForceV3000(v3000)
        for mol in mols:
            mol = Chem.Mol(mol)
            mol.SetProp("note", "1 2\n3 4")
            writer.write(mol)
    return text.getvalue()


def read_all(content, name, **options):
    return list(map(described, pc.read_all(as_file(content, name), **options)))


@pytest.mark.parametrize("hydrogens", [False, True])
def test_objects_names_and_files_agree_with_rdkit(hydrogens):
    wanted = [expected(Chem.AddHs(mol) if hydrogens else mol) for mol in MOLS]
    assert [described(pc.read(mol, hydrogens=hydrogens)) for mol in MOLS] == wanted
    assert [described(pc.read(Chem.AddHs(mol), hydrogens=hydrogens)) for mol in MOLS] == wanted
    assert [described(pc.read(f"smiles:{text}", hydrogens=hydrogens)) for text in SMILES] == wanted
    assert read_all("\n".join(SMILES), "a.smi", hydrogens=hydrogens) == wanted
    for v3000 in (False, True):
        assert read_all(as_sdf(MOLS, v3000), "a.sdf", hydrogens=hydrogens) == wanted
        assert read_all(as_sdf(map(Chem.AddHs, MOLS), v3000), "no extension", hydrogens=hydrogens) == wanted
    assert described(read(Chem.MolToMolBlock(MOLS[2]), "a.mol", hydrogens=hydrogens)) == wanted[2]


@pytest.mark.parametrize("options", [{}, {"delimiter": "\t"}, {"delimiter": ","}, {"includeHeader": False}])
def test_the_lists_that_rdkit_writes(tmp_path, options):
    with Chem.SmilesWriter(str(tmp_path / "a.smi"), **options) as writer:
        for mol in MOLS:
            writer.write(mol)
    wanted = [expected(Chem.MolFromSmiles(Chem.MolToSmiles(mol))) for mol in MOLS]
    assert list(map(described, pc.read_all(tmp_path / "a.smi"))) == wanted


@pytest.mark.parametrize("hydrogens", [False, True])
def test_an_xyz_file_from_rdkit_has_the_same_bonds(hydrogens):
    mol = Chem.AddHs(MOLS[2])
    AllChem.EmbedMolecule(mol, randomSeed=1)
    graph = read(Chem.MolToXYZBlock(mol), "a.xyz", hydrogens=hydrogens)
    elements, bonds = expected(mol if hydrogens else MOLS[2])
    assert (stored_in(graph).listing.vertex_data["element"], set(graph.edges)) == (elements, set(bonds))


@pytest.mark.parametrize(
    "content",
    [
        "CCO ethanol\r\n\r\n# rings\r\nC1CC1\tcyclo propane\r\n",
        "\ufeffSMILES\nCCO\nC1CC1",
        "CCO\rC1CC1\r",
        'No;Name;Canonical_SMILES\n1;"CO; and more";CCO\n;;\n2;N;"C1CC1"\n',
        "id smiles\nCO  CCO\nN C1CC1 |$;;$|\n",
        "CCO Äthanol\nC1CC1 x\n".encode("cp1252"),
        "CCO\nC1CC1\n".encode("utf-16"),
        gzip.compress(b"CCO\nC1CC1\n"),
    ],
)
def test_lists_as_saved(content):
    wanted = [expected(Chem.MolFromSmiles(text)) for text in ("CCO", "C1CC1")]
    assert read_all(content, "a.smi") == read_all(content, "a.csv", format="smiles") == wanted


def test_molfiles_as_saved():
    text = as_sdf(MOLS[:2])
    for saved in (text.lstrip("\n"), "\n\n" + text + "\n\n", text.replace("\n", "\r\n"), text.encode("utf-16")):
        assert read_all(saved, "a.sdf") == list(map(expected, MOLS[:2]))
    with pytest.warns(pc.InputWarning, match="may be cut off"):
        assert len(read_all(text.removesuffix("$$$$\n"), "a.sdf")) == 2


def test_a_large_molecule():
    text = "C1CC1" + "C(=O)N" * 80
    assert described(pc.Graph(f"smiles:{text}")) == expected(Chem.MolFromSmiles(text))


def test_every_hydrogen_is_left_out_and_the_rest_are_numbered_anew():
    assert described(pc.Graph("smiles:[2H]OC([H])=[N+]([H])[H].[H+]")) == (["O", "C", "N"], {(0, 1): 1, (1, 2): 2})
    assert described(pc.Graph("smiles:[H][H]")) == ([], {})


@pytest.mark.parametrize("bad", ["C1CC", "C(C", "benzene", "CCé", "CC>>CO", "c1cccc1", "c1ccnc1", "FC(F)(F)(F)F", ",N"])
def test_a_bad_line_is_named_after_the_molecules_before_it(bad, capfd):
    graphs = pc.read_all(as_file(f"CCO\n\nCN(=O)=O\n{bad}\nCC\n", "a.smi"))
    assert [len(next(graphs).edges), len(next(graphs).edges)] == [2, 3]
    with pytest.raises(pc.InputError, match=r"a\.smi, line 4: "):
        next(graphs)
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("v3000", "old", "new"),
    [
        (False, "  3  3  0", "  3  2  0"),
        (False, "  3  3  0", "  3  4  0"),
        (False, "  3  1  1", "  3  9  1"),
        (False, " C  ", " Zz "),
        (False, "M  END\n", ""),
        (False, "$$$$\n", ""),
        (False, "  1  0\n", "  3  0\n"),
        (True, "COUNTS 3 3", "COUNTS 3 2"),
        (True, "COUNTS 3 3", "COUNTS 3 0"),
    ],
)
def test_a_bad_record_is_named(v3000, old, new, capfd):
    good = as_sdf([Chem.MolFromSmiles("C1CC1")], v3000)
    assert old in good
    graphs = pc.read_all(as_file(good + good.replace(old, new) + good, "a.sdf"))
    assert len(next(graphs).edges) == 3
    with pytest.raises(pc.InputError, match=r"a\.sdf, line \d\d.*molecule 2"):
        next(graphs)
    assert capfd.readouterr().err == ""


def test_labels_match_as_substructures_do():
    labels = {"vertex_label": "element", "edge_label": "order"}
    for host in MOLS[:4]:
        for text in ("C=O", "c1ccccc1", "C1=CC=CC=C1", "CC(=O)O", "C#N", "C.O"):
            matches = host.GetSubstructMatches(Chem.MolFromSmiles(text), uniquify=False)
            assert pc.count(host, f"smiles:{text}", embeddings=True, **labels) == len(matches)
    assert pc.count(MOLS[1], "smiles:ccO", **labels) == 2
    assert pc.count(MOLS[1], "smiles:*~C=O", **labels) == 4


def test_what_a_pattern_loses_is_announced():
    with pytest.warns(pc.InputWarning, match="not evaluated"):
        pc.count(MOLS[1], Chem.MolFromSmarts("[CX4]C"), vertex_label="element")
    with pytest.warns(pc.InputWarning, match="hydrogen atoms are left out"):
        assert pc.count("smiles:CCO", "smiles:[H]OC") == 2


def test_a_graph_outlives_changes_to_its_mol_and_pickles():
    mol = Chem.RWMol(MOLS[1])
    graphs = [pc.Graph(mol), pc.Graph(f"smiles:{SMILES[1]}"), read(as_sdf([mol]))]
    mol.RemoveAtom(0)
    assert [described(pickle.loads(pickle.dumps(graph))) for graph in graphs] == [expected(MOLS[1])] * 3


def test_places_are_the_files_own_or_a_depiction():
    mol = Chem.Mol(MOLS[1])
    AllChem.Compute2DCoords(mol, bondLength=7.0)
    for graph, length in ((read(Chem.MolToMolBlock(mol)), 7), (pc.Graph(f"smiles:{SMILES[1]}"), 1.5)):
        points = np.array(stored_in(graph).listing.vertex_data["pos"])
        assert [np.linalg.norm(points[u] - points[v]) for u, v in graph.edges] == pytest.approx([length] * 13, 0.01)


def test_the_command(tmp_path, capsys):
    (tmp_path / "a.smi").write_text("c1ccccc1\nc1ccc2ccccc2c1\n")
    assert run(["count", str(tmp_path / "a.smi"), "smiles:c1ccccc1", "-q"]) == 0
    assert run(["count", "smiles:C/C=C/C.O", "path:2", "--hydrogens", "-q"]) == 0
    assert capsys.readouterr().out.split() == ["1", "2", "13"]


def test_another_format_under_a_molecules_extension_keeps_its_meaning():
    for name in ("a.smi", "a.mol", "a.sdf"):
        assert read("graph { C -- O }\n", name).edges == [("C", "O")]


@pytest.mark.parametrize("source", ["smiles:CC", ("CC\n", "a.smi"), (as_sdf(MOLS[:1]), "a.sdf")])
def test_a_missing_extra_is_named(monkeypatch, source):
    monkeypatch.setitem(sys.modules, "rdkit.Chem", None)
    with pytest.raises(pc.InputError, match=r"planarcount\[chem\]"):
        pc.read(source if isinstance(source, str) else as_file(*source))
