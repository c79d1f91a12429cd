"""The CPU time of a clean build of the extension, by unit of compilation, with no compiler cache."""

import json
import os
import resource
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from benchmarks.bench import Bench
from benchmarks.tables import figure, heading, row

SOURCE = Path(__file__).parents[1]
# CMake and Ninja may be installed beside this Python, in an environment that is not active.
SEARCH_PATH = os.pathsep.join([str(Path(sys.executable).parent), *os.get_exec_path()])


def run(bench: Bench) -> None:
    if not (find_spec("nanobind") and all(shutil.which(tool, path=SEARCH_PATH) for tool in ("cmake", "ninja"))):
        print("\nThe build needs cmake, ninja and nanobind. `make build` installs them.")
        return
    try:
        _build(bench.scratch / "build", bench.quick)
    except subprocess.CalledProcessError as error:
        bench.faults.append(f"{shlex.join(error.cmd)} failed:\n{error.output}")


def _build(folder: Path, quick: bool) -> None:
    heading("CPU seconds of a clean build.", "step", "seconds")
    total = _step("configuring", _configure_command(folder))
    units = _units(folder)
    for name in sorted(units)[: 1 if quick else None]:
        total += _step(f"`{name}`", ["ninja", "-C", str(folder), units[name]])
    if not quick:
        total += _step("linking", ["ninja", "-C", str(folder)])
        row("all", figure(total))


def _configure_command(folder: Path) -> list[str]:
    import nanobind

    settings = {
        "CMAKE_BUILD_TYPE": "Release",
        "CMAKE_CXX_COMPILER_LAUNCHER": "",
        "CMAKE_EXPORT_COMPILE_COMMANDS": "ON",
        "Python_EXECUTABLE": sys.executable,
        "nanobind_DIR": nanobind.cmake_dir(),
    }
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    return ["cmake", "-S", str(SOURCE), "-B", str(folder), "-G", "Ninja", *definitions]


def _units(folder: Path) -> dict[str, str]:
    """Each unit's name, and the object file that it makes."""
    units = {}
    for entry in json.loads((folder / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        target = words[words.index("-o") + 1]
        units[_name_of(target)] = target
    return units


def _name_of(target: str) -> str:
    """The source file, or the group if several compile together.

    >>> _name_of("CMakeFiles/_native.dir/native/tables/chains.cpp.o")
    'native/tables/chains.cpp'
    >>> _name_of("CMakeFiles/_native.dir/Unity/unity_search_cxx.cxx.o")
    'search (group)'
    """
    _, library, path = target.split("/", 2)
    if library.startswith("nanobind"):
        return "nanobind"
    if path.startswith("Unity/"):
        return path.removeprefix("Unity/unity_").removesuffix("_cxx.cxx.o") + " (group)"
    return path.removesuffix(".o")


def _step(name: str, command: list[str]) -> float:
    """Run a command, and print and return its CPU seconds."""
    environment = os.environ | {"PATH": SEARCH_PATH, "CCACHE_DISABLE": "1"}
    before = _children_seconds()
    subprocess.run(command, env=environment, check=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    seconds = _children_seconds() - before
    row(name, figure(seconds))
    return seconds


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
