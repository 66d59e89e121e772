"""A table of cases as rows of cells. Unlike a curve's, they hold words, and a blank one has a meaning."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...messages import Text
from . import sheets, text, workbook
from .sheets import Cell, Row

MAX_ROWS = 10_000
MAX_COLUMNS = 500
MAX_TITLES = 100  # rows above the headings
_SEPARATORS = ";\t,|"
_NOTHING = {"-", "–", "—"}  # typed for a blank


class Unreadable(str):
    """A cell that holds no value for any key. It is the reason."""

    reason: Text


def read_sheets(path: Path) -> dict[str, Iterator[Row]]:
    """Each way to read the file: a workbook's sheets by name, or its text by what separates the cells.

    Blank rows are left out. Nothing is split until it is asked for.
    """
    content = text.read_bytes(path, sheets.MAX_BYTES)
    if workbook.is_workbook(content):
        return {name: iter(rows) for name, rows in _workbook(content).items()}
    written = text.decode(content)
    end = written.find("\n", len(written.rstrip(f"{_SEPARATORS} \n")))  # a million blank rows may follow
    written = written[:end] if end > 0 else written
    if written.count("\n") > workbook.MAX_ROWS or max(map(len, written.split("\n"))) > 200 * MAX_COLUMNS:
        raise too_long()
    return {separator: _rows(_split(written, separator)) for separator in _SEPARATORS}


def _split(written: str, separator: str) -> Iterator[list[str]]:
    """Strictly, so that a stray quote cannot swallow the rows below."""
    lines = io.StringIO(written)
    for _ in range(written.count("\n") + 1):
        start = lines.tell()
        try:
            yield next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True), [])
        except csv.Error:
            lines.seek(start)
            yield lines.readline().split(separator)


def _rows(table: Iterable[Iterable[Cell]]) -> Iterator[Row]:
    for line, values in enumerate(table, 1):
        cells = [_trimmed(cell) if type(cell) is str else cell for cell in values]
        if any(cell != "" for cell in cells):
            yield Row.of(line, cells)


def _trimmed(cell: str) -> str:
    cell = cell.strip().removeprefix("'")
    return "" if cell in _NOTHING else cell


def _workbook(content: bytes) -> dict[str, list[Row]]:
    pages = {}
    with workbook.opened(content) as values, workbook.opened(content, formulas=True) as formulas:
        for page, typed in zip(values, formulas, strict=True):
            source = workbook.source_of(page)
            extent, filled = workbook.survey(source)
            if filled > MAX_ROWS + MAX_TITLES or (extent.max_col or 0) > MAX_COLUMNS:
                raise too_long()
            saved = page.iter_rows(**extent._asdict())
            written = (
                typed.iter_rows(**extent._asdict(), values_only=True)
                if b"<f" in source
                else itertools.repeat(())
            )
            cells = (
                [_value(*pair) for pair in itertools.zip_longest(row[:MAX_COLUMNS], formula[:MAX_COLUMNS])]
                for row, formula in zip(saved, written, strict=False)
            )
            pages[page.title] = rows = list(_rows(cells))
            _spread(rows, re.findall(rb'<mergeCell ref="([A-Z]+)([0-9]+):\1([0-9]+)"', source))
    return pages


def _value(cell: Any, formula: Any) -> Cell:
    value = cell.value
    if value is None and formula is not None and cell.data_type != "str":
        return _unreadable(
            Text("its formula has no saved value. Open the file in a spreadsheet, and save it.")
        )
    if value is not None and cell.is_date:
        return _unreadable(Text("the spreadsheet has made a date of it. Type it again."), str(value))
    return workbook.shown(cell)


def _unreadable(reason: Text, shown: str = "?") -> Unreadable:
    cell = Unreadable(shown)
    cell.reason = reason
    return cell


def _spread(rows: list[Row], merged: list[tuple[bytes, bytes, bytes]]) -> None:
    """Give the value of cells merged down a column to each of their rows."""
    from openpyxl.utils import column_index_from_string

    by_line = {row.line: row for row in rows}
    for letters, first, last in merged:
        column = column_index_from_string(letters.decode()) - 1
        value = by_line[int(first)].cell(column) if int(first) in by_line else ""
        for row in filter(None, map(by_line.get, range(int(first), min(int(last), rows[-1].line) + 1))):
            row.cells.extend([""] * (column + 1 - len(row.cells)))
            row.cells[column] = value


def too_long() -> InputError:
    return InputError(
        "it is over the limit of {rows} rows or {columns} columns. Split it.",
        rows=MAX_ROWS,
        columns=MAX_COLUMNS,
    )
