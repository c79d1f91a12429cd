"""Every format reads the same however it was saved, packed or named."""

import bz2
import gzip
import io
import lzma
import pickle
import subprocess
import sys

import numpy as np
import pytest
from format_samples import POINTS, SAMPLES, TEXTS, TOWNS, as_file, house, read, shape

import planarcount as pc

SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows": lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n") + "\n").encode(),
    "trailing blanks": lambda text: text.replace("\n", "  \n").encode(),
    "fenced": lambda text: f"```text\n{text}```\n".encode(),
}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    ("suffix", "pack"), [("", bytes), (".gz", gzip.compress), (".bz2", bz2.compress), (".XZ", lzma.compress)]
)
def test_each_format_reads_from_a_path(tmp_path, name, suffix, pack):
    data, names = SAMPLES[name]
    path = tmp_path / (name + suffix)
    path.write_bytes(pack(data))
    assert shape(pc.read(path)) == shape(pc.Graph(str(path))) == house(names)


@pytest.mark.parametrize("name", [name for name in SAMPLES if name != "house.adjlist"])
@pytest.mark.parametrize("called", ["download", "graph.txt"])
def test_content_alone_tells_the_format(name, called):
    data, names = SAMPLES[name]
    assert shape(read(data, called)) == shape(read(gzip.compress(data), called)) == house(names)


@pytest.mark.parametrize("name", TEXTS)
def test_the_way_a_text_was_saved_does_not_matter(name):
    text, names = TEXTS[name]
    for way, save in SAVED.items():
        assert shape(read(save(text), name)) == house(names), way


@pytest.mark.parametrize("name", SAMPLES)
def test_a_pipe_that_gives_one_byte_at_a_time_reads_the_same(name):
    class Trickle(io.BytesIO):
        def read1(self, size=-1):
            return self.read(1)

    data, names = SAMPLES[name]
    file = Trickle(data)
    file.name = name if name == "house.adjlist" else "pipe"
    assert shape(pc.read(file)) == house(names)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_graph_from_a_file_can_be_pickled(name):
    data, names = SAMPLES[name]
    assert shape(pickle.loads(pickle.dumps(read(data, name)))) == house(names)


@pytest.mark.parametrize("suffix", ["graphml", "gexf", "gml", "dot", "net", "json", "off", "obj", "ply"])
def test_coordinates_are_kept(suffix):
    positions = read(SAMPLES[f"house.{suffix}"][0], f"house.{suffix}")._stored.listing.positions
    assert np.array_equal(positions, POINTS)


def test_a_legacy_code_page_is_read_with_a_warning():
    with pytest.warns(pc.InputWarning, match="line 2: not UTF-8.*--encoding"):
        assert shape(pc.read(as_file(TEXTS["towns.csv"][0].encode("cp1252")))) == house(TOWNS)


def test_a_code_page_can_be_named_or_declared():
    assert read("from,to\nŁódź,Kraków\n".encode("cp1250"), encoding="cp1250").edges == [("Łódź", "Kraków")]
    declared = TEXTS["house.graphml"][0].replace("UTF-8", "ISO-8859-1")
    assert shape(read(declared.encode("latin-1"))) == house(TOWNS)


def test_standard_input_is_read(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAMPLES["house.gr"][0])))
    assert shape(pc.read("-")) == house(range(1, 7))


def test_reading_imports_nothing_heavy(tmp_path):
    for name, (data, _) in SAMPLES.items():
        (tmp_path / name).write_bytes(data)
    script = (
        "import os, sys, planarcount\n"
        "for name in os.listdir(): planarcount.read(name)\n"
        "print(sorted({'scipy', 'networkx', 'rustworkx', 'igraph', 'matplotlib', 'pandas'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True) == "[]\n"
