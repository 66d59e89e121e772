"""The finished runs of a study, on disk. SQLite keeps them whole through a kill or a full disk."""

import contextlib
import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Text, joined
from ...stored_text import restore_text, store_text
from .distributions import Value
from .importance import Cloud, Mixture

FILE = "runs.sqlite"
STUDY, VALUES, VERSION = "the study file", "what the plug-ins read", "the version of flexura"
# What the runs depend on. The keys are stored in the journal, so they never change.
PARTS = {
    STUDY: Text("the study file"),
    "the base case": Text("the base case"),
    "the plug-ins": Text("the plug-ins"),
    VALUES: Text("the plug-ins"),
    VERSION: Text("the version of flexura"),
}


class Run(NamedTuple):
    """A row of the table, and the curve as (deflections, loads), which is empty if the run failed."""

    number: int
    row: dict[str, Value]
    curve: Array


class History(NamedTuple):
    """What the draws of a study depend on, besides its file.

    sizes: the number of runs that it had at first, and after each extension.
    mixtures: where importance sampling has drawn, in each of its rounds.
    """

    sizes: Sequence[int] = ()
    mixtures: Sequence[Mixture] = ()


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

    @property
    def history(self) -> History:
        """Empty in a journal of release 1.0.0."""
        if not self._connection.execute("SELECT 1 FROM sqlite_master WHERE name = 'history'").fetchone():
            return History()
        stored = {
            part: json.loads(value) for part, value in self._connection.execute("SELECT * FROM history")
        }
        mixtures = [[Cloud(*cloud) for cloud in mixture] for mixture in stored.get("mixtures", ())]
        return History(stored.get("sizes", ()), mixtures)

    def stamp(self, runs: int) -> str:
        """Tells the first `runs` from any others that the folder may come to hold."""
        parts = self._connection.execute("SELECT * FROM fingerprint ORDER BY part").fetchall()
        return repr((parts, [size for size in self.history.sizes if size <= runs]))

    def remember(self, **parts: Sequence[object]) -> None:
        """Replace these parts of the history."""
        with self._connection as connection:
            rows = ((part, json.dumps(value)) for part, value in parts.items())
            connection.executemany("REPLACE INTO history VALUES (?, ?)", rows)

    def claim(
        self, fingerprint: Mapping[str, str], restart: bool, folder: Path, runs: int, whole_file: str = ""
    ) -> bool:
        """Tie the journal to what the runs depend on, and refuse to mix in runs of anything else.

        `fingerprint` has a digest for each key of PARTS. Release 1.0.0 kept that of the study's `whole_file`.
        Return False if another version has finished all the `runs`: there is then nothing to mix, and the
        journal stays that version's.
        """
        with self._connection as connection:
            connection.execute("BEGIN EXCLUSIVE")
            connection.execute("CREATE TABLE IF NOT EXISTS runs (number INTEGER PRIMARY KEY, row, curve)")
            connection.execute("CREATE TABLE IF NOT EXISTS fingerprint (part PRIMARY KEY, digest)")
            connection.execute("CREATE TABLE IF NOT EXISTS history (part PRIMARY KEY, value)")
            if restart or not len(self):
                connection.execute("DELETE FROM runs")
                connection.execute("DELETE FROM history")
            earlier, sizes = dict(connection.execute("SELECT * FROM fingerprint")), self.history.sizes
            if earlier.get(VERSION) != fingerprint.get(VERSION):
                # Another version's digests of these two may differ though nothing has changed.
                earlier[VALUES] = fingerprint.get(VALUES)
                if earlier.get(STUDY) == whole_file:
                    earlier[STUDY] = fingerprint[STUDY]
            changed = [part for part, digest in fingerprint.items() if earlier.get(part) != digest]
            if changed == [VERSION] and len(self) == runs == max(sizes, default=runs):
                return False
            if changed and len(self):
                raise InputError(
                    "{folder} holds {count} run(s) made before {part} changed, so the study cannot "
                    "resume there. Give another folder with --out, or discard those runs with --restart.",
                    folder=folder,
                    count=len(self),
                    part=PARTS[changed[-1]],
                )
            if runs < max(sizes, default=runs):
                raise InputError(
                    "{folder} holds this study with {count} runs, which can be extended but not cut to "
                    "{runs}. Give another folder with --out, or discard those runs with --restart.",
                    folder=folder,
                    count=sizes[-1],
                    runs=runs,
                )
            connection.executemany("REPLACE INTO fingerprint VALUES (?, ?)", fingerprint.items())
            self.remember(sizes=sorted({*sizes, runs}))
        return True


def _store_row(row: dict[str, Value]) -> str:
    """An error or a warning is kept with its template, so that it can be told in any language."""
    cells = {key: store_text(cell) if isinstance(cell, Text) else cell for key, cell in row.items()}
    return json.dumps(cells)


def _restore_row(stored: str) -> dict[str, Value]:
    cells = json.loads(stored).items()
    return {key: restore_text(cell) if isinstance(cell, dict) else cell for key, cell in cells}


def read_history(folder: Path) -> History:
    with open_existing(folder) as journal:
        return journal.history


def open_existing(folder: Path) -> contextlib.AbstractContextManager[Journal]:
    """The journal of a folder in which a study has been run."""
    if not (folder / FILE).is_file():
        raise InputError("{folder} holds no study. Give the folder that it was run in.", folder=folder)
    return open_journal(folder)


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
