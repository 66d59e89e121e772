"""A table of cases as rows of cells. Unlike a curve's, they hold words, and a blank one has a meaning."""

import csv
import io
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...messages import Text
from .. import numerals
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
    with workbook.opened(content) as opened:
        for page in opened:
            source = workbook.source_of(page)
            extent, filled = workbook.survey(source)
            if filled > MAX_ROWS + MAX_TITLES or (extent.max_col or 0) > MAX_COLUMNS:
                raise too_long()
            cells = (
                map(_value, row[:MAX_COLUMNS]) for row in workbook.cells_of(content, page, source, extent)
            )
            pages[page.title] = rows = list(_rows(cells))
            _spread(rows, workbook.merged(source))
    return pages


def _value(cell: Any) -> Cell:
    if cell is None:
        return _unreadable(workbook.UNSAVED_REASON)
    if cell.value is not None and cell.is_date:
        return _unreadable(Text("the spreadsheet has made a date of it. Type it again."), str(cell.value))
    value, unit = workbook.shown(cell)
    return f"{numerals.write(float(value))} {unit}" if unit else value


def _unreadable(reason: Text, shown: str = "?") -> Unreadable:
    cell = Unreadable(shown)
    cell.reason = reason
    return cell


def _spread(rows: list[Row], merged: list[tuple[range, range]]) -> None:
    """Give the value of cells merged down a column to each of their rows."""
    by_line = {row.line: row for row in rows}
    for lines, (column, *others) in merged:
        if others or lines[0] not in by_line:
            continue
        value = by_line[lines[0]].cell(column)
        for row in filter(None, map(by_line.get, lines[: rows[-1].line])):
            row.cells.extend([""] * (column + 1 - len(row.cells)))
            row.cells[column] = value


def too_long() -> InputError:
    return InputError(
        "it is over the limit of {rows} rows or {columns} columns. Split it.",
        rows=MAX_ROWS,
        columns=MAX_COLUMNS,
    )
