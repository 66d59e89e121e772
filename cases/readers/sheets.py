"""A CSV, TSV, text or xlsx file as rows of cells, each row with its line number."""

import collections
import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from .. import numerals
from ..keys import either, match, suggest
from . import text, workbook
from .headings import bare_unit
from .workbook import MAX_ROWS, TOO_LONG

MAX_BYTES = workbook.MAX_BYTES
MAX_COLUMNS = 200
_SEPARATORS = "\t;| ,"  # a comma may be a decimal mark, so it is the last resort
_NUMBER = re.compile(rf"(?:{numerals.NUMBER})(?<!,)(?: ?%)?")
# Most lines of a long record hold bare numbers and nothing else, and need no look at each cell.
_BARE = {
    separator: re.compile(rf"{number}(?:[{separator}]{number}){{0,{MAX_COLUMNS - 1}}}")
    for separator in _SEPARATORS
    for number in [rf"-?[0-9]{{1,20}}+(?:[{'.,'.replace(separator, '')}][0-9]{{1,20}}+)?+"]
}
_ALL_COLUMNS = [tuple(range(count)) for count in range(MAX_COLUMNS + 1)]
LINE_BREAK = "\u2028"  # within a cell
# A heading in quotes that runs over a few lines, none of which starts as a row of numbers does.
_BROKEN = re.compile(
    r'"(?<![^\n;,\t|]")[^\W\d][^"\n]{0,99}(?:\n(?![-+.,0-9]*[0-9][;\t|])[^"\n]{0,99}){1,3}(?<![;,\t|])"(?![^\n;,\t|])'
)
UNSAVED = float("nan")  # a formula with no value: its column is still one of numbers

Cell = str | float


class Undecided(InputError):
    """The file leaves something open, and the message names the option that settles it."""


@dataclass(slots=True)
class Row:
    """numeric: the columns that hold a number."""

    line: int
    cells: list[Cell]
    numeric: tuple[int, ...]

    @classmethod
    def of(cls, line: int, cells: list[Cell]) -> "Row":
        return cls(line, cells, tuple([column for column, cell in enumerate(cells) if is_number(cell)]))

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def label(self) -> str:
        """Its first cell that is not blank."""
        return str(next(cell for cell in self.cells if cell != ""))

    @property
    def words(self) -> str:
        """All but its numbers."""
        return " ".join(str(cell) for cell in self.cells if cell != "" and not is_number(cell))

    @property
    def word_count(self) -> int:
        """The cells that are neither blank nor numbers."""
        return sum(cell != "" for cell in self.cells) - len(self.numeric)

    @property
    def is_labelled(self) -> bool:
        return self.label[0].isalpha() and self.label in self.cells  # a number may print as nan


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (len(cell) < 60 and bool(_NUMBER.fullmatch(cell)))


def read_rows(content: bytes, sheet: str | int | None) -> tuple[list[Row], str]:
    """The rows that are not blank, and what separates their cells ("" in a workbook)."""
    if workbook.is_workbook(content):
        return _read_workbook(content, sheet), ""
    written = text.decode(content).rstrip()
    if written.count("\n") >= MAX_ROWS:
        raise InputError(TOO_LONG)
    if written[:99].lstrip().lower().startswith(("<html", "<!doctype", "<table", "<?xml", "<meta")):
        raise InputError(
            "it is HTML or XML, whatever its name. Open it in a spreadsheet, and save it as xlsx or CSV."
        )
    lines = _lines(numerals.tidy(written))
    if max(map(len, lines)) > (most := 50 * MAX_COLUMNS):
        long = next(number for number, line in enumerate(lines, 1) if len(line) > most)
        raise InputError("it is over {most} characters long. Give one point a row.", line=long, most=most)
    separator = _separator(lines)
    return _split(lines, separator), separator


def _lines(written: str) -> list[str]:
    """A row with line breaks in its cells stands on its first line. Blank lines keep the count."""
    joined, count = _BROKEN.subn(lambda cell: cell[0].replace("\n", LINE_BREAK), written)
    lines = joined.split("\n")
    return [each for line in lines for each in (line, *[""] * line.count(LINE_BREAK))] if count else lines


def _separator(lines: list[str]) -> str:
    """The first that gives two numbers to half as many rows as the best one does."""
    whole = "".join(lines)
    present = [each for each in _SEPARATORS if each in whole] or [","]
    if len(present) == 1:
        return present[0]
    filled = [line for line in lines if line.strip(_SEPARATORS)]
    sample = filled[:: 1 + len(filled) // 100]
    scores = {
        each: _count_data(_split(sample, each)) for each in present if any(each in line for line in sample)
    }
    return next((each for each, score in scores.items() if 2 * score >= max(scores.values())), ",")


def _count_data(rows: list[Row]) -> int:
    return sum(len(row.numeric) >= 2 for row in rows)


def _split(lines: list[str], separator: str) -> list[Row]:
    rows, is_bare = [], _BARE[separator].fullmatch
    for number, line in enumerate(lines, 1):
        if is_bare(line):
            cells: list[Any] = line.split(separator)
            rows.append(Row(number, cells, _ALL_COLUMNS[len(cells)]))
        elif row := _row(number, _cells(line, separator)):
            rows.append(row)
    return rows


def _cells(line: str, separator: str) -> list[str]:
    line = line.strip() if separator == " " else line
    if '"' in line:  # line by line, so that a stray quote cannot swallow the rows below
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(None if separator == " " else separator)


def _row(line: int, values: Iterable[Cell]) -> Row | None:
    """None if it is blank."""
    cells = [value.strip().removeprefix("'") if isinstance(value, str) else value for value in values]
    while cells and cells[-1] == "":
        cells.pop()
    if len(cells) > MAX_COLUMNS:
        raise _too_wide(line)
    return Row.of(line, cells) if cells else None


def _too_wide(line: int | None = None) -> InputError:
    return InputError("it has over {most} columns. Give one point a row.", line=line, most=MAX_COLUMNS)


def _read_workbook(content: bytes, sheet: str | int | None) -> list[Row]:
    with workbook.opened(content) as pages:
        sheets = {page.title: _sheet(content, page) for page in pages}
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


def _sheet(content: bytes, page: Any) -> list[Row]:
    extent, _ = workbook.survey(source := workbook.source_of(page))
    if (extent.max_col or 0) > MAX_COLUMNS:
        raise _too_wide()
    if extent.max_col and extent.max_row > MAX_ROWS:
        raise InputError(TOO_LONG)
    rows: dict[int, Row] = {}
    units: dict[tuple[int, int], str] = {}
    for line, cells in enumerate(workbook.cells_of(content, page, source, extent), 1):
        values: list[Cell] = []
        for cell in cells:
            value, unit = (UNSAVED, "") if cell is None else workbook.shown(cell)
            if unit:
                units[line, len(values)] = unit
            values.append(numerals.tidy(value) if isinstance(value, str) else value)
        if row := _row(line, values):
            rows[line] = row
    _spread(rows, workbook.merged(source))
    if units:
        _head_with_units(rows.values(), units)
    return list(rows.values())


def _spread(rows: dict[int, Row], merged: list[tuple[range, range]]) -> None:
    """Give a merged heading to each of its columns. A title, alone at the start of its row, stays there."""
    for lines, columns in merged:
        row = rows.get(lines[0])
        if row and len(row.cells) > max(columns[0], 1) and columns[0] not in row.numeric:
            columns = range(columns.start, min(columns.stop, MAX_COLUMNS))
            row.cells[columns.start : columns.stop] = [row.cell(columns.start)] * len(columns)


def _head_with_units(rows: Iterable[Row], units: dict[tuple[int, int], str]) -> None:
    """Add the unit that a column's numbers show to the text above them. One cell alone may be a total."""
    above: dict[int, Row] = {}
    seen: collections.Counter[tuple[int, int, str]] = collections.Counter()
    for row in rows:
        for column, cell in enumerate(row.cells):
            if (unit := units.get((row.line, column))) and (head := above.get(column)):
                seen[key := (head.line, column, unit)] += 1
                if seen[key] == 2 and (name := str(head.cells[column])).strip("()[]") != unit:
                    head.cells[column] = (
                        f"({name.strip('()[]')}) ({unit})" if bare_unit(name) else f"{name} ({unit})"
                    )
            elif cell != "" and column not in row.numeric:
                above[column] = row
