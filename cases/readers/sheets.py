"""A CSV, TSV, text or xlsx file as rows of cells, each row with its line number."""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from .. import numerals
from ..keys import either, match, suggest
from . import text, workbook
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


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (len(cell) < 60 and bool(_NUMBER.fullmatch(cell)))


def read_rows(content: bytes, sheet: str | int | None) -> tuple[list[Row], str]:
    """The rows that are not blank, and what separates their cells ("" in a workbook)."""
    if workbook.is_workbook(content):
        return _read_workbook(content, sheet), ""
    written = text.decode(content).rstrip()
    if written.count("\n") >= MAX_ROWS:
        raise InputError(TOO_LONG)
    lines = numerals.tidy(written).split("\n")
    if max(map(len, lines)) > (most := 50 * MAX_COLUMNS):
        long = next(number for number, line in enumerate(lines, 1) if len(line) > most)
        raise InputError("it is over {most} characters long. Give one point a row.", line=long, most=most)
    separator = _separator(lines)
    return _split(lines, separator), separator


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
        sheets = {page.title: _sheet(page) for page in pages}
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


def _sheet(page: Any) -> list[Row]:
    extent, _ = workbook.survey(workbook.source_of(page))
    if (extent.max_col or 0) > MAX_COLUMNS:
        raise _too_wide()
    if extent.max_col and extent.max_row > MAX_ROWS:
        raise InputError(TOO_LONG)
    rows = (
        _row(
            line,
            [numerals.tidy(each) if isinstance(each, str) else each for each in map(workbook.shown, cells)],
        )
        for line, cells in enumerate(page.iter_rows(**extent._asdict()), 1)
    )
    return [row for row in rows if row]
