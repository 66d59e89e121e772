"""Where a validation's beams come from: folders of case files, tables of cases, or the package."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..cases import Case, library, load_table
from ..errors import InputError
from ..messages import Note


@dataclass(frozen=True)
class Source:
    """path: None for the 54 bundled beams.  cases: files that are yet to be read, or a table's good rows.

    refused: a table's bad rows.  credits: the credit, notes and assumptions that all its rows share.
    """

    name: str
    path: Path | None
    cases: Sequence[Path | Case]
    refused: Sequence[InputError] = ()
    credits: tuple[str, ...] = ()


def read_sources(names: Sequence[str | Path], base: str | Path | None = None) -> list[Source]:
    """With no names, the bundled beams and then the bundled tables, whatever the working folder holds."""
    library.check_base(base, [name for name in names if not Path(name).is_dir()])
    if not names:
        beams = Source("", None, [library.shipped(name) for name in library.bundled()])
        return [beams, *(_table(path, name, None) for name, path in library.tables().items())]
    names = list(dict.fromkeys(map(str, names)))
    stems = [Path(name).absolute().stem for name in names]
    titles = stems if len(set(stems)) == len(stems) else map(str, names)
    return [
        _table(name, title, base)
        if library.is_table(name) and not Path(name).is_dir()
        else read_folder(Path(name), title)
        for name, title in zip(names, titles, strict=True)
    ]


def _table(source: str | Path, name: str, base: str | Path | None) -> Source:
    table = load_table(source, base)
    said = [(case.credit, *case.notes, *filter(_is_authored, case.assumptions)) for case in table]
    shared = [words for first in said[:1] for words in first if words and all(words in each for each in said)]
    return Source(name, Path(source), table.cases, table.problems, tuple(shared))


def _is_authored(note: Note) -> bool:
    return note.code == "author"


def read_folder(folder: Path, name: str) -> Source:
    if not folder.is_dir():
        raise InputError(
            "{folder}: it is not a folder or a table. Name the folder that holds your case files, a CSV or "
            "xlsx file, or one of {ids}.",
            folder=folder,
            ids=[*library.tables()],
        )
    files = [path for path in folder.iterdir() if path.suffix.lower() == ".toml" and path.name[0] != "."]
    if not files:
        raise InputError("{folder}: it holds no case file. Their names end in .toml.", folder=folder)
    return Source(name, folder, sorted(files))
