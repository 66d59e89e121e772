"""The case files that ship with the package: the tested beams, the tables of tests and the examples."""

import functools
import os
from collections.abc import Collection
from pathlib import Path

from ..errors import InputError, naming
from ..messages import Text
from .keys import match, nearest
from .readers import text
from .readers.sheets import MAX_BYTES

_HERE = Path(__file__).parent
TEMPLATE = _HERE / "template.toml"
JSON_SCHEMA = _HERE / "case.schema.json"
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")  # the last two get advice


@functools.cache
def _files(folder: str, pattern: str = "*.toml") -> dict[str, Path]:
    return {path.stem: path for path in sorted((_HERE / folder).glob(pattern), key=lambda path: path.stem)}


def bundled() -> list[str]:
    """The ids of the 54 tested beams."""
    return list(_files("beams"))


def examples() -> list[str]:
    """The ids of the examples, which are not tests."""
    return list(_files("examples"))


def tables() -> dict[str, Path]:
    """The files of the bundled tables of tests, by id."""
    return _files("tables", "*.csv")


def is_table(source: str | Path) -> bool:
    """Whether a path or an id stands for a table of cases, rather than for one case."""
    if Path(source).suffix.lower() == ".txt":  # a spreadsheet's "Unicode text", or a case saved by Notepad
        return os.path.isfile(source) and "[" not in _line_starts(Path(source))
    if Path(source).suffix.lower() in TABLE_SUFFIXES:
        return not os.path.isdir(source)
    return not os.path.isfile(source) and bool(match(str(source), tables()))


def _line_starts(path: Path) -> set[str]:
    with naming(path):
        return {line.lstrip()[:1] for line in text.decode(text.read_bytes(path, MAX_BYTES)).split("\n")}


def find_table(source: str | Path) -> Path:
    """The file that a table's path or id stands for. A file of the user's comes before an id."""
    found = None if os.path.isfile(source) else match(str(source), tables())
    return tables()[found] if found else Path(source)


def check_base(base: object, tables: Collection[object]) -> None:
    if base and not tables:
        raise InputError("it serves the rows of a table, and no table is given. Remove it.", key="--base")


def shipped(name: str, unknown: Text | None = None) -> Path:
    """The file of a tested beam or an example."""
    files = _files("beams") | _files("examples")
    if found := match(name, files):
        return files[found]
    stem = Path(name).stem
    # A name such as beam.toml is meant as a file, and not as a slip for frp-beam.
    offered = files if stem == name else [each for each in files if match(stem, [each])]
    with naming(name):
        raise InputError(
            "{unknown} {nearest}`flexura cases` lists the ids.",
            unknown=unknown or Text("no bundled beam or example has this id."),
            nearest=nearest(stem, offered),
        )


def find(source: str | Path) -> Path:
    """The file that a path or an id stands for. A file of the user's comes before an id."""
    if is_table(source):
        with naming(source):
            raise InputError("it is a table, and one case is needed here. Name a case file.")
    if os.path.isfile(source):
        return Path(source)
    if os.path.isdir(source) and not match(str(source), bundled() + examples()):
        with naming(source):
            raise InputError("it is a folder. Name a case file in it.")
    return shipped(str(source), Text("there is no such file, and no bundled beam has this id."))
