"""Any name can be printed without breaking its line, and given back as it was printed."""

import io
import json
import sys
from xml.etree import ElementTree

import pytest

from planarcount._cli.main import run

ODD = ["tab\there", "two\nlines", "bell\a", "del\x7f", "half\ud83d", "next\x85line\u2028", '"quoted"', "Łódź", "a b"]


def saved(folder, names):
    links = [{"source": names[i - 1], "target": name} for i, name in enumerate(names)]
    (folder / "g.json").write_text(json.dumps({"nodes": [{"id": name} for name in names], "links": links}))
    return str(folder / "g.json")


@pytest.fixture(params=["utf-8", "ascii", "cp1252"])
def output(request, monkeypatch):
    def call(*words):
        stream = io.TextIOWrapper(io.BytesIO(), request.param)
        monkeypatch.setattr(sys, "stdout", stream)
        assert run(list(words)) == 0
        return stream.buffer.getvalue().decode(request.param).splitlines()

    return call


def test_odd_names_keep_to_their_rows(tmp_path, output):
    host = saved(tmp_path, ODD)
    rows = [line.split("\t") for line in output("count", host, "path:2", "--by-vertex")]
    assert [(json.loads(cell) if cell[0] == '"' else cell, count) for cell, count in rows] == [(n, "2") for n in ODD]
    assert rows[-1][0] == "a b"
    for cell, _ in rows:
        assert output("count", host, "path:2", "--pin", f"0={cell}") == ["2"]
    (line,) = output("count", host, "path:2", "--by-vertex", "--json")
    assert list(json.loads(line)["by_vertex"]) == ODD
    assert len(output("list", host, "path:2")) == len(output("list", host, "path:2", "--json")) == len(ODD)
    assert len(output("info", host)) == len(output("info", "path:2"))


def test_a_number_and_its_text_stay_apart(tmp_path, output):
    host = saved(tmp_path, [1, "x", "1", "y"])
    (line,) = output("count", host, "path:2", "--by-vertex", "--json", "--pin", "0=1")
    assert json.loads(line)["by_vertex"] == {"1": "2", "x": "1", '"1"': "0", "y": "1"}
    assert output("count", host, "path:2", "--by-vertex", "--pin", '0="1"') == ["1\t0", "x\t1", '"1"\t2', "y\t1"]
    assert sorted(output("list", host, "path:2", "--pin", "0=x")) == ['0=x 1="1"', "0=x 1=1"]


def test_tuples_name_vertices_in_flags_and_in_files(tmp_path, output):
    host = saved(tmp_path, [[0, 0], [0, 1], [1, 1], [1, "z"]])
    (tmp_path / "region").write_text("(0,1)\n")
    ends = ("--between", "(0, 0)", "(1, 1)")
    assert output("count", host, "path", *ends) == ["2"]
    assert output("count", host, "path", *ends, "--monitor", str(tmp_path / "region"), "0", "0") == ["1"]


@pytest.mark.filterwarnings("ignore:Glyph")
def test_a_picture_with_odd_names_is_sound_xml(tmp_path):
    assert run(["draw", saved(tmp_path, ODD), "path:2", "-o", str(tmp_path / "g.svg")]) == 0
    assert {"bell\\u0007", "half\\ud83d", "Łódź"} <= set(ElementTree.parse(tmp_path / "g.svg").getroot().itertext())
