"""The finished runs of a study, on disk. SQLite keeps them whole through a kill or a full disk."""

import contextlib
import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Text, joined
from ...stored_text import restore_text, store_text
from .design import Value

FILE = "runs.sqlite"
VERSION = "the version of flexura"
# What the runs depend on. The keys are stored in the journal, so they never change.
PARTS = {
    "the study file": Text("the study file"),
    "the base case": Text("the base case"),
    "the plug-ins": Text("the plug-ins"),
    VERSION: Text("the version of flexura"),
}


class Run(NamedTuple):
    """A row of the table, and the curve as (deflections, loads), which is empty if the run failed."""

    number: int
    row: dict[str, Value]
    curve: Array


class Journal:
    """Runs by their number, so that none can be there twice."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def __len__(self) -> int:
        return self._connection.execute("SELECT count(*) FROM runs").fetchone()[0]

    def __contains__(self, number: int) -> bool:
        return bool(self._connection.execute("SELECT 1 FROM runs WHERE number = ?", (number,)).fetchone())

    def __iter__(self) -> Iterator[Run]:
        for number, row, curve in self._connection.execute("SELECT * FROM runs ORDER BY number"):
            yield Run(number, _restore_row(row), np.frombuffer(curve, "<f4").astype(float).reshape(2, -1))

    def add(self, runs: Iterable[Run]) -> None:
        with self._connection:
            self._connection.executemany(
                "INSERT INTO runs VALUES (?, ?, ?)",
                ((run.number, _store_row(run.row), run.curve.astype("<f4").tobytes()) for run in runs),
            )

    def claim(self, fingerprint: Mapping[str, str], restart: bool, folder: Path, runs: int) -> bool:
        """Tie the journal to what the runs depend on, and refuse to mix in runs of anything else.

        `fingerprint` has a digest for each key of PARTS. Return False if another version has finished all
        the `runs`: there is then nothing to mix, and the journal stays that version's.
        """
        with self._connection as connection:
            connection.execute("BEGIN EXCLUSIVE")
            connection.execute("CREATE TABLE IF NOT EXISTS runs (number INTEGER PRIMARY KEY, row, curve)")
            connection.execute("CREATE TABLE IF NOT EXISTS fingerprint (part PRIMARY KEY, digest)")
            if restart:
                connection.execute("DELETE FROM runs")
            earlier = dict(connection.execute("SELECT * FROM fingerprint"))
            changed = [part for part, digest in fingerprint.items() if earlier.get(part) != digest]
            if changed == [VERSION] and len(self) == runs:
                return False
            if changed and len(self):
                raise InputError(
                    "{folder} holds {count} run(s) made before {part} changed, so the study cannot "
                    "resume there. Give another folder with --out, or discard those runs with --restart.",
                    folder=folder,
                    count=len(self),
                    part=PARTS[changed[0]],
                )
            connection.executemany("REPLACE INTO fingerprint VALUES (?, ?)", fingerprint.items())
        return True


def _store_row(row: dict[str, Value]) -> str:
    """An error or a warning is kept with its template, so that it can be told in any language."""
    cells = {key: store_text(cell) if isinstance(cell, Text) else cell for key, cell in row.items()}
    return json.dumps(cells)


def _restore_row(stored: str) -> dict[str, Value]:
    cells = json.loads(stored).items()
    return {key: restore_text(cell) if isinstance(cell, dict) else cell for key, cell in cells}


@contextlib.contextmanager
def open_journal(folder: Path) -> Iterator[Journal]:
    """The journal of a folder. Once it is written to, no other process can use it until the block ends."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with contextlib.closing(sqlite3.connect(folder / FILE, timeout=0.5)) as connection:
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
            connection.execute("PRAGMA journal_mode = WAL")
            connection.execute("PRAGMA synchronous = NORMAL")
            connection.execute("PRAGMA cache_size = -256")
            yield Journal(connection)
    except sqlite3.Error as error:
        match getattr(error, "sqlite_errorname", ""):
            case "SQLITE_BUSY":
                cure = Text("Another sweep is using that folder; wait for it, or give another with --out.")
            case "SQLITE_NOTADB" | "SQLITE_CORRUPT":
                cure = Text("Delete that file to start again.")
            case _:
                cure = Text("Finished runs are kept; check the folder and its disk.")
        raise InputError(joined([f"{folder / FILE}: {error}.", cure])) from error
