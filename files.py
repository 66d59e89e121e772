"""Writing that never damages an earlier result: whole files, whole sets of files, safe names, safe CSV.

with staged(out) as folder:  # all of these files appear in `out`, or none of them
    write_csv(folder / f"{safe_name(name)}.csv", ["deflection_mm", "load_kN"], zip(x, y))
    style.save(figure, folder / f"{safe_name(name)}.png")
"""

import codecs
import contextlib
import csv
import itertools
import math
import os
import platform
import re
import shutil
import signal
import threading
import time
import unicodedata
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from .errors import reason_for
from .messages import Text, joined

RESULTS = Path("results")  # where a command writes when it is given no folder
MAX_NAME_BYTES = 100
# A scratch folder's name says which machine and process made it, so that one left by a kill can be told.
SCRATCH = re.compile(r"\.partial-(?P<machine>[0-9a-f]{8})-(?P<process>[0-9]{1,9})-[0-9a-f]{8}")
ABANDONED_AFTER = 24 * 3600  # seconds, whoever made it
TERMINAL_CODES = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")  # a table may be printed in one
WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


class WriteError(OSError):
    """Files that could not be written. The message is one line, with the folder and the cause."""

    def __init__(self, folder: Path, cause: OSError) -> None:
        super().__init__()
        self.folder, self.cause, self.errno = folder, cause, cause.errno

    @property
    def text(self) -> Text:
        reason = reason_for(self.cause)
        if self.cause.filename2:
            reason = joined([reason, f"({Path(self.cause.filename2).name})"])
        return Text(
            "cannot write in {folder}: {reason}. Earlier results are whole; try another folder.",
            folder=str(self.folder),
            reason=reason,
        )

    def __str__(self) -> str:
        return str(self.text)


def safe_name(name: str) -> str:
    """A file name, legal on every system, that stays in its folder: "../Viga nº 1" gives "Viga-nº-1"."""
    stem = re.sub(r"\W+", "-", unicodedata.normalize("NFC", name)).strip("-")
    stem = stem.encode()[:MAX_NAME_BYTES].decode(errors="ignore").strip("-")
    return f"{stem}-beam" if WINDOWS_DEVICES.fullmatch(stem) else stem or "beam"


def unique_names(names: Iterable[str]) -> list[str]:
    """Safe names that differ even where letter case is ignored: a second "beam" becomes "beam-2"."""
    stems = [safe_name(name) for name in names]
    asked = {stem.casefold() for stem in stems}
    given: dict[str, str] = {}
    for stem in stems:
        name, number = stem, 1
        while name.casefold() in given or (number > 1 and name.casefold() in asked):
            number += 1
            name = f"{stem}-{number}"
        given[name.casefold()] = name
    return list(given.values())


@contextlib.contextmanager
def staged(folder: str | Path) -> Iterator[Path]:
    """Give an empty scratch folder, whose contents move into `folder` only if the block ends well.

    A file or subfolder replaces its namesake whole; nothing else in `folder` is touched, but for the
    scratch folder of a writer that was killed. Any OSError comes out as a `WriteError`.
    """
    folder = Path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _clear_abandoned(folder)
        scratch = folder / f".partial-{_machine()}-{os.getpid()}-{os.urandom(4).hex()}"
        try:
            # Not by `tempfile`: on Windows, files would keep its folder's permissions, for their author only.
            (scratch / "new").mkdir(parents=True)
            yield scratch / "new"
            with _uninterrupted():
                _move_in(scratch, folder)
        finally:
            _discard(scratch)
    except OSError as error:
        # Where blocks are nested, the outermost knows the folder that the user asked for.
        raise WriteError(folder, error.cause if isinstance(error, WriteError) else error) from error


@contextlib.contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Give a scratch path to write to, which takes the place of `path` only if the block ends well."""
    with staged(Path(path).parent) as folder:
        yield folder / Path(path).name


def write_text(path: str | Path, text: str) -> None:
    """Write UTF-8 text, all or nothing."""
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def write_csv(path: str | Path, header: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Write a table, all or nothing. None and NaN are empty cells, and no text can act as a formula."""
    with atomic(path) as scratch:
        accents = False
        with scratch.open("w", encoding="utf-8", errors="replace", newline="") as file:
            writer = csv.writer(file)
            for row in itertools.chain([header], rows):
                cells = [_cell(value) for value in row]
                accents = accents or not all(map(str.isascii, cells))
                writer.writerow(cells)
        if accents:  # without a byte-order mark, Excel misreads them
            with atomic(scratch) as marked, marked.open("wb") as copy, scratch.open("rb") as original:
                copy.write(codecs.BOM_UTF8)
                shutil.copyfileobj(original, copy)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value + 0.0:.10g}" if math.isfinite(value) else ""
    if isinstance(value, str):
        value = TERMINAL_CODES.sub(" ", value)
        # A Portuguese spreadsheet splits cells at semicolons, so a formula could start after one too.
        return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+\-@])", r"\1'", value)
    return "" if value is None else str(value)


def _move_in(scratch: Path, folder: Path) -> None:
    """Rename everything into place, or put everything back."""
    new, earlier = scratch / "new", scratch / "earlier"
    moves: list[tuple[Path, Path]] = []
    for entry in sorted(new.iterdir()):
        target = folder / entry.name
        # A namesake of another kind is not an earlier result: it stays, and the move onto it fails.
        if target.exists() and target.is_dir() == entry.is_dir():
            earlier.mkdir(exist_ok=True)
            moves.append((target, earlier / entry.name))
        moves.append((entry, target))
    if replaces := earlier.exists():  # a power cut must not find the old files gone and the new ones empty
        for path in new.rglob("*"):
            _sync(path)
    for done, (source, target) in enumerate(moves):
        try:
            source.rename(target)
        except OSError:
            for back, moved in reversed(moves[:done]):
                moved.rename(back)
            raise
    if replaces:
        _sync(folder)


def _sync(path: Path) -> None:
    """Wait until a file, or a folder's list of names, is on the disk."""
    if path.is_file():
        with path.open("r+b") as file:  # Windows syncs only what is open for writing
            os.fsync(file.fileno())
        return
    with contextlib.suppress(OSError):  # Windows and some network drives cannot sync a folder
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _discard(scratch: Path) -> None:
    """Delete a scratch folder. An earlier file in it whose place is empty goes back first."""
    with contextlib.suppress(OSError):  # if it cannot, it stays for the next writer to try
        for entry in scratch.glob("earlier/*"):
            if not (scratch.parent / entry.name).exists():
                entry.rename(scratch.parent / entry.name)
        shutil.rmtree(scratch, ignore_errors=True)


def _clear_abandoned(folder: Path) -> None:
    for scratch in folder.glob(".partial-*"):
        with contextlib.suppress(OSError):  # its writer has just finished
            if _is_abandoned(scratch):
                _discard(scratch)


def _is_abandoned(scratch: Path) -> bool:
    import psutil  # slow to import, and seldom needed

    owner = SCRATCH.fullmatch(scratch.name)
    if not owner or scratch.is_symlink() or (scratch / "earlier").is_symlink():  # we make no links
        return False
    has_died = owner["machine"] == _machine() and not psutil.pid_exists(int(owner["process"]))
    return has_died or time.time() - scratch.stat().st_mtime > ABANDONED_AFTER


def _machine() -> str:
    return f"{zlib.crc32(platform.node().encode(errors='replace')):08x}"


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C back until the block is over."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = []
    handler = signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if pressed:
        signal.raise_signal(signal.SIGINT)
