"""From SMILES to a table of features: rings, functional groups and topological indices. It needs the extra `chem`."""

import planarcount as pc

MOLECULES = {
    "aspirin": "CC(=O)Oc1ccccc1C(=O)O",
    "caffeine": "Cn1cnc2c1c(=O)n(C)c(=O)n2C",
    "ibuprofen": "CC(C)Cc1ccc(cc1)C(C)C(=O)O",
    "paracetamol": "CC(=O)Nc1ccc(O)cc1",
    "naphthalene": "c1ccc2ccccc2c1",
}
SHAPES = {"5-rings": "cycle:5", "6-rings": "cycle:6", "branches": "star:3", "Hosoya": "matching"}
GROUPS = {"benzene": "smiles:c1ccccc1", "C=O": "smiles:C=O", "O=C-O": "smiles:O=CO", "O=C-N": "smiles:O=CN"}

# For a file of them, give its path in place of this list.
hosts = [pc.Graph(f"smiles:{text}") for text in MOLECULES.values()]
shapes = pc.tabulate(hosts, SHAPES.values())
groups = pc.tabulate(hosts, GROUPS.values(), vertex_label="element", edge_label="order")

print(f"{'':12}", *(f"{title:>8}" for title in [*SHAPES, *GROUPS]))
for name, by_shape, by_group in zip(MOLECULES, shapes, groups, strict=True):
    print(f"{name:12}", *(f"{count:8}" for count in [*by_shape, *by_group]))

# Features for each atom, as a graph network takes them.
rings = pc.tabulate(hosts, ["cycle:5", "cycle:6"], by="vertex")
print("atoms of caffeine in both of its rings:", *rings[1].all(axis=1).nonzero()[0])
