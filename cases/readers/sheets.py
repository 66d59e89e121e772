"""A CSV, TSV, text or xlsx file as rows of cells, each row with its line number."""

import contextlib
import csv
import functools
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ...messages import Text
from .. import numerals
from ..keys import either, match, suggest
from . import text

MAX_BYTES = 20_000_000
MAX_ROWS = 200_000
MAX_COLUMNS = 200
_SEPARATORS = "\t;| ,"  # a comma may be a decimal mark, so it is the last resort
_NUMBER = re.compile(rf"(?:{numerals.NUMBER})(?<!,)")
_TOO_LONG = Text(
    "it is over the limit of {rows} rows, or of {size:g} MB of data. Thin it out.",
    rows=MAX_ROWS,
    size=MAX_BYTES / 1e6,
)

Cell = str | float


class Undecided(InputError):
    """The file leaves something open, and the message names the option that settles it."""


@dataclass
class Row:
    line: int
    cells: list[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @functools.cached_property
    def numeric(self) -> tuple[int, ...]:
        """The columns that hold a number."""
        return tuple(column for column, cell in enumerate(self.cells) if is_number(cell))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (len(cell) < 60 and bool(_NUMBER.fullmatch(cell)))


def read_rows(content: bytes, sheet: str | int | None) -> tuple[list[Row], str]:
    """The rows that are not blank, and what separates their cells ("" in a workbook)."""
    if is_workbook(content):
        return _read_workbook(content, sheet), ""
    written = text.decode(content).rstrip()
    if written.count("\n") >= MAX_ROWS:
        raise InputError(_TOO_LONG)
    lines = numerals.tidy(written).split("\n")
    if long := next((number for number, line in enumerate(lines, 1) if len(line) > 50 * MAX_COLUMNS), None):
        raise InputError(
            "it is over {most} characters long. Give one point a row.", line=long, most=50 * MAX_COLUMNS
        )
    filled = [line for line in lines if line.strip(_SEPARATORS)]
    sample = filled[:: 1 + len(filled) // 100]
    present = [each for each in _SEPARATORS if any(each in line for line in sample)] or [","]
    scores = {each: _count_data(_split(sample, each)) if len(present) > 1 else 0 for each in present}
    separator = next(each for each, score in scores.items() if 2 * score >= max(scores.values()))
    return _split(lines, separator), separator


def _count_data(rows: list[Row]) -> int:
    return sum(len(row.numeric) >= 2 for row in rows)


def _split(lines: list[str], separator: str) -> list[Row]:
    def cells(line: str) -> list[str]:
        line = line.strip() if separator == " " else line
        if '"' in line:  # line by line, so that a stray quote cannot swallow the rows below
            return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        return line.split(None if separator == " " else separator)

    return _rows(map(cells, lines))


def _rows(table: Iterable[Sequence[Any]]) -> list[Row]:
    rows = []
    for line, values in enumerate(table, 1):
        cells: list[Cell] = [
            float(value) if type(value) in (int, float) else str(value or "").strip().removeprefix("'")
            for value in values
        ]
        while cells and cells[-1] == "":
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise InputError("it has over {most} columns. Give one point a row.", line=line, most=MAX_COLUMNS)
        if line > MAX_ROWS and cells:
            raise InputError(_TOO_LONG)
        if cells:
            rows.append(Row(line, cells))
    return rows


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old or locked Excel file. Save it as xlsx or CSV, with no password.")
    return content.startswith(b"PK\x03\x04")


@contextlib.contextmanager
def reading_workbook() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and charts, which are not read
            yield
    except InputError:
        raise
    except Exception:  # openpyxl has no error class of its own for a damaged file
        raise InputError(
            "it is damaged, or is not an xlsx workbook. Save it again, as xlsx or CSV."
        ) from None


def _read_workbook(content: bytes, sheet: str | int | None) -> list[Row]:
    with reading_workbook():
        sheets = _sheets(content)
    names = list(sheets)
    if sheet is None:
        filled = [name for name in names if _count_data(sheets[name]) >= 2]
        if len(filled) > 1:
            choices = either(f'sheet = "{name}"' for name in filled)
            raise Undecided(
                "{count} of its sheets hold numbers. Choose one: {choices}.",
                count=len(filled),
                choices=choices,
            )
        return sheets[filled[0]] if filled else []
    if isinstance(sheet, int) and sheet <= len(names):
        return sheets[names[sheet - 1]]
    if (name := match(str(sheet), names)) is None:
        raise InputError('it has no sheet "{sheet}". {cure}', sheet=sheet, cure=suggest(str(sheet), names))
    return sheets[name]


def open_workbook(content: bytes, formulas: bool = False) -> Any:
    """To be read row by row: the formulas' saved values, or the formulas themselves."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith(".xml")]
        if sum(part.file_size for part in parts) > MAX_BYTES or any(
            archive.read(part).count(b"</row>") > MAX_ROWS for part in parts
        ):
            raise InputError(_TOO_LONG)
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(content), True, data_only=not formulas)
    for page in book.worksheets:
        page.reset_dimensions()  # some programs record them wrongly
    return book


def _sheets(content: bytes) -> dict[str, list[Row]]:
    sheets = {}
    with contextlib.closing(open_workbook(content)) as book:
        for page in book.worksheets:
            rows = itertools.islice(page.iter_rows(values_only=True), 1 << 20)
            sheets[page.title] = _rows(
                [numerals.tidy(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
            )
    return sheets
