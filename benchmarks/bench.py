"""What the sections share: options, hosts, the command under test, and the faults found."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks import hosts
from benchmarks.measure import Measured, aside, measure

OWN_CAP = 300.0  # CPU seconds for planarcount itself


@dataclass
class Bench:
    """A case is the words of a command: a host, a pattern and flags."""

    scratch: Path
    data: Path | None
    images: Path
    cases: Path | None
    cap: float
    quick: bool
    only: str | None = None  # for the rates: one group of cases
    write: bool = False  # for the rates: rewrite their table
    faults: list[str] = field(default_factory=list)  # counts that differ, and failures of planarcount
    skipped: set[str] = field(default_factory=set)

    def available(self, cases: Iterable[str]) -> Iterator[str]:
        """The cases whose host is built in, or is a file in the data folder."""
        for case in cases:
            host = case.split()[0]
            if "." not in host or (self.data and (self.data / host).is_file()):
                yield case
            else:
                self.skipped.add(host)

    def words(self, case: str) -> list[str]:
        host, *rest = case.split()
        return [self.place(host), *(self.place(word) if word in hosts.PATTERNS else word for word in rest)]

    def place(self, name: str) -> str:
        """What planarcount calls this graph."""
        if hosts.is_built(name):
            return str(self.edge_list(name))
        return str(self.data / name) if self.data and "." in name else name

    def edge_list(self, name: str) -> Path:
        """Any graph as a file that every library reads: sorted edges on the vertices 0..n-1."""
        path = self.scratch / f"{name.replace(':', '-')}.edges"
        if not path.exists():
            aside(hosts.write, name if hosts.is_built(name) else self.place(name), path)
        return path

    def attempt(self, command: str, words: Sequence[object], cap: float, workers: int = 1) -> Measured:
        return measure(["-m", "planarcount", command, *words, "--workers", workers], cap)

    def best_way(self, module: str, ways: Iterable[str], problem: Sequence[object]) -> Measured:
        """A peer's fastest run. Each way is stopped once it has lost."""
        runs: list[Measured] = []
        for way in ways:
            cap = min((measured.cpu for measured in runs if measured.ok), default=self.cap)
            runs.append(measure(["-X", "int_max_str_digits=0", "-m", module, way, *problem], cap))
        return min(runs, key=lambda measured: (not measured.ok, measured.cpu))

    def planarcount(self, command: str, words: Sequence[object], workers: int = 1) -> Measured:
        """A run that must succeed."""
        measured = self.attempt(command, words, OWN_CAP, workers)
        if not measured.ok:
            self.faults.append(f"{command} {' '.join(map(str, words))}: {measured.last_words}")
        return measured

    def agree(self, case: str, answers: Iterable[object]) -> str:
        """A table cell that says whether these answers are all equal."""
        given = list(answers)
        if any(answer != given[0] for answer in given):
            self.faults.append(f"{case}: the answers differ: {given!r:.300}")
            return "DIFFER"
        return "equal" if len(given) > 1 else "alone"
