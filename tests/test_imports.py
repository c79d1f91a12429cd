"""Imports run one way. Those inside functions and under TYPE_CHECKING count too."""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import planarcount
from planarcount._methods.registry import METHODS

PACKAGE = Path(planarcount.__file__).parent

# From the bottom up. A part may import only itself and the parts on earlier lines.
LAYERS = [
    "_arrays _errors _extras _native _rates _version",
    "_graph _job",
    "_formats _host _pattern _runtime _samplers",
    "_inputs _query",
    "_goals _weighing",
    "_shrink",
    "_methods",
    "_finding",
    "_planner",
    "_question",
    "_batches",
    "_api _census",
    "_drawing",
    "_cli __init__",
    "__main__",
]
LEVELS = {part: level for level, parts in enumerate(LAYERS) for part in parts.split()}


def import_graph(package):
    """{module: the modules that it imports}, by their dotted paths within the package."""
    paths = {".".join(path.relative_to(package).with_suffix("").parts): path for path in package.rglob("*.py*")}
    paths = {name: path for name, path in paths.items() if path.suffix in (".py", ".pyi")}

    def module_of(dotted):
        first, *parts = dotted.split(".")
        if first != package.name:
            return None
        for end in range(len(parts), -1, -1):
            for name in (".".join(parts[:end]), ".".join([*parts[:end], "__init__"])):
                if name in paths:
                    return name

    def named_in(path):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield from (f"{node.module}.{alias.name}" for alias in node.names)

    return {name: set(map(module_of, named_in(path))) - {None} for name, path in paths.items()}


@pytest.fixture(scope="module")
def graph():
    return import_graph(PACKAGE)


def part_of(module):
    return module.partition(".")[0]


def test_each_part_imports_only_lower_ones(graph):
    assert set(map(part_of, graph)) == LEVELS.keys(), "give each part of the package its place in LAYERS"
    crossing = [(user, used) for user in graph for used in graph[user] if part_of(user) != part_of(used)]
    assert [(user, used) for user, used in crossing if LEVELS[part_of(used)] >= LEVELS[part_of(user)]] == []


def test_no_modules_form_a_cycle(graph):
    TopologicalSorter(graph).prepare()


def test_hidden_imports_are_seen(tmp_path):
    package = tmp_path / "toy"
    (package / "inner").mkdir(parents=True)
    (package / "a.py").write_text("def late():\n    from toy.inner import b\n")
    (package / "inner" / "b.py").write_text("if TYPE_CHECKING:\n    from toy.inner import Name\n")
    (package / "inner" / "__init__.py").write_text("import os\nimport toy.a\n")
    found = import_graph(package)
    assert found == {"a": {"inner.b"}, "inner.b": {"inner.__init__"}, "inner.__init__": {"a"}}
    with pytest.raises(CycleError):
        TopologicalSorter(found).prepare()


def test_few_modules_but_the_registry_and_other_methods_import_a_method(graph):
    folders = tuple(f"_methods.{method.name}." for method in METHODS)
    users = {user for user in graph if not user.startswith(folders) for used in graph[user] if used.startswith(folders)}
    for_a_type, for_a_kernel = {"__init__", "_question.options"}, {"_finding.items", "_finding.best_tables"}
    assert users == {"_methods.registry"} | for_a_type | for_a_kernel


def test_a_small_count_loads_only_the_method_that_it_uses():
    script = "import sys, planarcount; planarcount.count('grid:30x30', 'cycle:4'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    within = [name.split(".") for name in loaded if name.startswith("planarcount._methods.")]
    assert {parts[2] for parts in within if parts[3:] not in ([], ["face"])} == {"search"}
