"""Keeps a query's recipe and finished tasks in an SQLite file. docs/long-runs.md gives the format."""

import hashlib
import os
import sqlite3
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from planarcount._errors import InputError
from planarcount._job import Plain, Recipe
from planarcount._runtime.codec import decode, encode
from planarcount._runtime.settings import CheckpointPart

APPLICATION_ID = int.from_bytes(b"PlCt", "big")
VERSION = 1
_SCHEMA = (
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {VERSION}",
    "CREATE TABLE queries (part INTEGER PRIMARY KEY, question TEXT NOT NULL, recipe BLOB NOT NULL, seal BLOB NOT NULL)",
    "CREATE TABLE results (part INTEGER NOT NULL, key TEXT NOT NULL, result BLOB NOT NULL, seal BLOB NOT NULL,"
    " PRIMARY KEY (part, key))",
)
_PAUSE = 0.25  # seconds between commits, so that many short tasks share one
_BUSY_SECONDS = 10.0
_DELETE = "delete it to start afresh, or name another file"


class Checkpoint:
    """An open checkpoint. A thread of its own commits results, so that no task waits for the disk.

    Several runs may share the file: all take the recipe that was stored first, and then a key means one result.
    """

    def __init__(self, place: str | os.PathLike[str], on_failure: Callable[[BaseException], None]) -> None:
        self.path = os.fspath(place)
        self.stored: dict[str, Plain] = {}
        self._part = place.number if isinstance(place, CheckpointPart) else 0
        self._on_failure = on_failure
        self._failure: Exception | None = None
        self._recipe_seal = b""
        self._unsaved: deque[tuple[int, str, bytes, bytes]] = deque()
        self._closing = threading.Event()
        self._writer: threading.Thread | None = None

    def open(self, question: str, plan: Callable[[], Recipe]) -> Recipe:
        """The stored recipe, or else a new one. Fills `stored`. A file that is refused is left as it was."""
        with self._transaction() as database:
            self._prepare(database)
            recipe = self._load(database, question)
        if recipe is None:
            planned = encode(plan())
            row = (self._part, question, planned, _seal(b"", question, planned))
            with self._transaction() as database:
                database.execute("INSERT OR IGNORE INTO queries VALUES (?, ?, ?, ?)", row)
                recipe = self._load(database, question)
        assert recipe is not None
        writer = threading.Thread(target=self._write, name="planarcount-checkpoint", daemon=True)
        writer.start()
        self._writer = writer
        return recipe

    def keep(self, key: str, result: Plain) -> None:
        data = encode(result)
        self._unsaved.append((self._part, key, data, _seal(self._recipe_seal, key, data)))

    def close(self) -> None:
        """Commit what is left."""
        self._closing.set()
        if self._writer is not None:
            self._writer.join()
        if self._failure is not None:
            raise self._failure from None

    def _write(self) -> None:
        try:
            closing = False
            while not closing:
                closing = self._closing.wait(_PAUSE)
                if rows := [self._unsaved.popleft() for _ in range(len(self._unsaved))]:
                    with self._transaction() as database:
                        database.executemany("INSERT OR IGNORE INTO results VALUES (?, ?, ?, ?)", rows)
        except Exception as error:
            self._failure = error
            self._on_failure(error)

    def _prepare(self, database: sqlite3.Connection) -> None:
        application, version, tables = (
            database.execute(question).fetchone()[0]
            for question in ("PRAGMA application_id", "PRAGMA user_version", "SELECT count(*) FROM sqlite_master")
        )
        if not (application or version or tables):
            for statement in _SCHEMA:
                database.execute(statement)
        elif application != APPLICATION_ID:
            raise self._foreign()
        elif version != VERSION:
            raise InputError(
                f"the checkpoint {self.path} has format version {version}, and this planarcount reads version "
                f"{VERSION}; upgrade planarcount, or name another file"
            )
        elif database.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
            raise self._damaged("its structure is broken")

    def _load(self, database: sqlite3.Connection, question: str) -> Recipe | None:
        part = (self._part,)
        row = database.execute("SELECT question, recipe, seal FROM queries WHERE part = ?", part).fetchone()
        if row is None:
            return None
        recipe: Recipe = self._unseal(b"", *row)
        if row[0] != question:
            raise InputError(
                f"the checkpoint {self.path} belongs to another query (host, pattern or options differ); {_DELETE}"
            )
        self._recipe_seal = row[2]
        for key, data, seal in database.execute("SELECT key, result, seal FROM results WHERE part = ?", part):
            self.stored[key] = self._unseal(self._recipe_seal, key, data, seal)
        return recipe

    def _unseal(self, parent: bytes, name: object, data: object, seal: object) -> Plain:
        if not (isinstance(name, str) and isinstance(data, bytes) and _seal(parent, name, data) == seal):
            raise self._damaged("a record does not match its checksum")
        try:
            return decode(data)
        except (ValueError, TypeError):
            raise self._damaged("a record cannot be read") from None

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        """All or nothing, whenever the process is killed. The file is open, and locked, only meanwhile."""
        try:
            self._check_header()
            # An absolute path keeps SQLite from giving a name such as ":memory:" a meaning.
            database = sqlite3.connect(os.path.abspath(self.path), _BUSY_SECONDS, isolation_level=None)
            try:
                database.execute("BEGIN IMMEDIATE")
                yield database
                database.execute("COMMIT")
            finally:
                database.close()
        except sqlite3.Error as error:
            raise self._explained(error) from None
        except UnicodeDecodeError:  # SQLite quotes a damaged schema in its message
            raise self._damaged("its structure is broken") from None

    def _check_header(self) -> None:
        # SQLite takes a file of one byte for an empty one, and would write over it.
        if os.path.isfile(self.path) and os.path.getsize(self.path) == 1:
            raise self._foreign()

    def _explained(self, error: sqlite3.Error) -> InputError:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code == sqlite3.SQLITE_NOTADB:
            return self._foreign()
        if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_TOOBIG):
            mend = "what it holds is safe: free some disk space, or move it, and run again"
        elif code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM):
            mend = "name a file that you may write, in a folder that exists"
        elif code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            mend = "close the program that holds it, and run again"
        else:
            return self._damaged(str(error))
        return InputError(f"cannot write the checkpoint {self.path} ({error}); {mend}")

    def _foreign(self) -> InputError:
        return InputError(f"{self.path} is not a planarcount checkpoint, or is a damaged one; name another file")

    def _damaged(self, how: str) -> InputError:
        return InputError(f"the checkpoint {self.path} is damaged ({how}); {_DELETE}")


def _seal(parent: bytes, name: str, data: bytes) -> bytes:
    """A checksum that ties a recipe to its question, and a result to its key and recipe."""
    digest = hashlib.sha256(parent + name.encode() + b"\0")
    digest.update(data)
    return digest.digest()
