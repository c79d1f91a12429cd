"""The examples run, and print what the manual says."""

import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PICTURES = {"streets": ["loops.png"], "fullerene": ["fullerene.png"], "aztec": ["aztec.png"]}


def printed(name, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    return capsys.readouterr().out


@pytest.mark.parametrize(
    "name",
    ["streets", "fullerene", "reliability", "lattice_gas", "features", pytest.param("aztec", marks=pytest.mark.slow)],
)
def test_worked_example(name, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    manual = (ROOT / "docs" / "examples.md").read_text()
    assert f"$ python examples/{name}.py\n{printed(name, capsys)}```" in manual
    assert [path.name for path in tmp_path.iterdir()] == PICTURES.get(name, [])


def test_the_demo(capsys):
    out = printed("demo", capsys)
    assert "64528039343270018963357185158482118" in out  # A007764
    assert len(re.findall(r"(?<![a-zA-Z])o(?![a-z])", out)) == 64


@pytest.mark.parametrize(
    "page", ["README.md", "docs/api.md", "docs/batches.md", "docs/determinant.md", "docs/finding.md"]
)
def test_python_sessions_in_the_manual(page):
    import doctest

    text = re.sub(r"^```.*$", "", (ROOT / page).read_text(), flags=re.MULTILINE)
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert results.attempted
    assert not results.failed
