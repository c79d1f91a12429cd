"""Atoms with coordinates."""

import itertools
import math

import numpy as np
import pytest
from format_samples import as_file, read, shape, shape_of

import planarcount as pc
from planarcount._cli.main import run


def ring(element, radius):
    return [(element, radius * math.cos(k * math.pi / 3), radius * math.sin(k * math.pi / 3), 0) for k in range(6)]


def xyz(atoms, title=""):
    return f"{len(atoms)}\n{title}\n" + "".join(f"{a} {x:.5f} {y:.5f} {z:.5f}\n" for a, x, y, z in atoms)


BENZENE = ring("H", 2.48) + ring("C", 1.39)
HEXAGON = [(k, (k + 1) % 6) for k in range(6)]


@pytest.mark.parametrize("name", ["benzene.xyz", "benzene.txt"])
@pytest.mark.parametrize("title", ["", "12", "graph { a }", "# energy: -1.5"])
def test_hydrogens_are_left_out_unless_asked_for(name, title):
    graph = read(xyz(BENZENE, title), name)
    assert shape(graph) == shape_of(HEXAGON) and graph._stored.listing.positions.shape == (6, 2)
    whole = read(xyz(BENZENE, title), name, hydrogens=True)
    assert whole._stored.listing.vertex_data["element"] == ["H"] * 6 + ["C"] * 6 and len(whole.edges) == 12


@pytest.mark.parametrize("symbol", ["6", "c", "C12"])
def test_spellings_of_an_element(symbol):
    assert read(xyz(ring(symbol, 1.39)), "g.xyz")._stored.listing.vertex_data["element"] == ["C"] * 6


def test_each_frame_is_a_graph(tmp_path, capsys):
    (tmp_path / "two.xyz").write_text(xyz(BENZENE) + "\n" + xyz([("O", 0, 0, 0), ("H", 0.96, 0, 0)]))
    assert run(["count", str(tmp_path / "two.xyz"), "path:2", "--hydrogens"]) == 0
    assert capsys.readouterr().out == "12\n1\n"


def test_bonds_agree_with_all_the_distances():
    rng, radii = np.random.default_rng(1), {"C": 0.75, "S": 1.03, "K": 1.96}
    points = 1.7 * np.array(list(itertools.product(range(6), repeat=3))) + rng.uniform(-0.5, 0.5, (216, 3))
    atoms = [(rng.choice(list(radii), p=(0.8, 0.15, 0.05)), *point.round(5)) for point in points]
    pairs = itertools.combinations(enumerate(atoms), 2)
    bonds = [(i, j) for (i, a), (j, b) in pairs if math.dist(a[1:], b[1:]) <= radii[a[0]] + radii[b[0]] + 0.4]
    assert read(xyz(atoms)).edges == bonds


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (xyz(BENZENE)[:-40], "line 13: .*cut off"),
        (xyz(ring("Qq", 1.39)), "line 3: expected an element"),
        (xyz(ring("C", 0.139)), "ångströms"),
        ("0.5 1.5 2.5\n1.5 2.5 3.5\n", "line 1: expected the number of atoms"),
        (xyz(BENZENE, "Properties=species:S:1:force:R:3:pos:R:3"), "line 2: the columns"),
    ],
)
def test_a_broken_file_is_refused(text, message):
    with pytest.raises(pc.InputError, match=message):
        read(text, "g.xyz")


@pytest.mark.parametrize(
    ("text", "message"),
    [(xyz(ring("C", 2.63)), "ångströms"), (xyz(BENZENE, 'Lattice="9 0 0 0 9 0 0 0 9"'), "periodic")],
)
def test_bonds_that_may_be_missing_are_announced(text, message):
    with pytest.warns(pc.InputWarning, match=message):
        pc.read(as_file(text))


def test_the_types_of_lammps_are_no_atomic_numbers():
    with pytest.raises(pc.InputError, match="dump_modify"):
        read("2\nAtoms. Timestep: 0\n1 0 0 0\n1 1.4 0 0\n", "dump.xyz")
    assert read("2\nAtoms. Timestep: 0\nC 0 0 0\nC 1.4 0 0\n", "dump.xyz").edges == [(0, 1)]
