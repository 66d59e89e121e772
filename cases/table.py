"""A table of cases: one beam a row, under headings that are paths of the case file."""

import collections
import functools
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError, blaming, naming
from ..messages import Text, joined
from . import library, numerals, units
from .case import Case, TableRow
from .columns import Column, quantity_in, read_heading
from .keys import match, nearest
from .readers.cells import MAX_COLUMNS, MAX_ROWS, MAX_TITLES, read_sheets, too_long
from .readers.sheets import Row
from .rows import merged, read_base
from .schema import CaseFile


@dataclass(frozen=True)
class CaseTable:
    """The cases of a table. Iterating gives them, and `len` counts them.

    cases: those of the good rows, in order.
    problems: an error that names each bad row.
    """

    cases: tuple[Case, ...]
    problems: tuple[InputError, ...]

    def __iter__(self) -> Iterator[Case]:
        return iter(self.cases)

    def __len__(self) -> int:
        return len(self.cases)


def load_table(source: str | Path, base: str | Path | None = None, *, measured: bool = True) -> CaseTable:
    """Read a table of cases, with one beam a row.

    source: a CSV or xlsx file, or the id of a bundled table.
    base: a case file that has what the rows share.
    measured: False skips the rows' curves.

    Return a `CaseTable`, which lists the bad rows. A fault of the whole table is raised.
    """
    path = library.find_table(source)
    shared = read_base(path.with_suffix(".toml")) if path in library.tables().values() else {}
    shared |= read_base(base) if base else {}
    with naming(source):
        head, rows, by_commas = _find_table(path)
        columns = _columns(head, rows)
        _refuse_mistyped_tables(columns, rows, shared)
        if not rows:
            raise InputError("it has no row under its headings. Give one beam a row.")
    mark = _decimal_mark(columns, rows, by_commas)
    width = max(len(head.cells), min(len(row.cells) for row in rows))
    cases, problems = [], []
    for row in rows:
        name = next((_name(row, n) for n, column in columns.items() if column.steps == ("name",)), "")
        place = Text('row {number}, "{name}"', number=row.line, name=name[:80])
        label = joined([str(source), place if name else Text("row {number}", number=row.line)], ": ")
        try:
            with naming(label):
                if by_commas and len(row.cells) > width:
                    raise InputError(
                        "it has more cells than there are headings. Put quotes round a cell that holds a "
                        "comma, or separate the columns with semicolons."
                    )
                data, moved = merged(shared, dict(_values(row, columns, mark)))
            where = TableRow(row.line, name or f"{path.stem}-{row.line}", joined([label, *moved], ", "))
            cases.append(Case(data, path, None, measured, where))
        except InputError as error:
            problems.append(error)
    return CaseTable(tuple(cases), tuple(problems))


def _name(row: Row, column: int) -> str:
    cell = row.cell(column)
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split())


def _find_table(path: Path) -> tuple[Row, list[Row], bool]:
    """The row of headings, the rows below it, and whether commas separate their cells."""
    sheets = read_sheets(path)
    tops = {name: list(itertools.islice(rows, MAX_TITLES)) for name, rows in sheets.items()}
    heads = {name: max(rows, key=_keys_in) for name, rows in tops.items() if any(map(_keys_in, rows))}
    if not heads:
        raise InputError(
            "it has no row of headings. Head each column with a key of the case file and its unit, "
            "such as section.width (cm)."
        )
    name = max(heads, key=lambda name: _keys_in(heads[name]))
    if "\t" not in sheets and len(tables := [each for each in heads if _keys_in(heads[each]) > 1]) > 1:
        raise InputError("its sheets {sheets} all hold cases. Keep one in each file.", sheets=tables)
    head, rows = heads[name], tops[name] + list(itertools.islice(sheets[name], MAX_ROWS + 1))
    rows = [row for row in rows if row.line > head.line and row.cells != head.cells and not _is_remark(row)]
    if len(rows) > MAX_ROWS or any(cell != "" for cell in head.cells[MAX_COLUMNS:]):
        raise too_long()
    return head, rows, name == "," and "\t" in sheets


def _keys_in(row: Row) -> int:
    return sum(_is_key(cell) for cell in row.cells[:MAX_COLUMNS] if isinstance(cell, str))


@functools.lru_cache(maxsize=4096)
def _is_key(cell: str) -> bool:
    return bool(read_heading(cell).types) and not re.search(r"[;\t,|]", cell)


def _is_remark(row: Row) -> bool:
    """Or the fence that closes a table copied from a chat."""
    return str(row.cells[0]).startswith(("#", "```")) and not row.numeric


def _columns(head: Row, rows: list[Row]) -> dict[int, Column]:
    """By position. A row that holds only units is taken from `rows`, and joins the headings."""
    headings = {n: str(cell) for n, cell in enumerate(head.cells) if cell != ""}
    below = {n: str(cell).strip("()[]") for n, cell in enumerate(rows[0].cells) if cell != ""} if rows else {}
    only_units = all(unit == "-" or units.find_unit(unit) for unit in below.values())
    if only_units and any(read_heading(headings.get(n, "")).takes_numbers for n in below):
        del rows[0]
        for n in below.keys() & headings.keys():
            if read_heading(headings[n]).unit != below[n]:
                headings[n] += f" ({below[n]})"
    columns = {n: read_heading(heading) for n, heading in headings.items()}
    if 0 not in columns and [_name(row, 0) for row in rows] == [*map(str, range(len(rows)))]:
        columns[0] = read_heading("info.index")  # as pandas writes it
    counts = collections.Counter(column.steps for column in columns.values())
    for number, column in columns.items():
        with blaming(column.heading):
            if counts[column.steps] > 1:
                raise InputError("two columns give this key. Keep one.")
            if any(row.cell(number) != "" for row in rows):
                column.check()
    return columns


def _refuse_mistyped_tables(columns: dict[int, Column], rows: list[Row], shared: dict[str, Any]) -> None:
    """One such as concrte.fcm, unless it is a material that the base or a row names."""
    materials = [n for n, column in columns.items() if column.steps[-1] == "material"]
    known = {*CaseFile.attributes(), *CaseFile.other_keys(shared)}
    known |= {_name(row, n) for row in rows for n in materials}
    for number, column in columns.items():
        table, used = str(column.steps[0]), any(row.cell(number) != "" for row in rows)
        if used and not match(table, known) and (cure := nearest(table, CaseFile.attributes())):
            raise InputError("this key is unknown. {cure}", key=column.heading, cure=cure)


def _decimal_mark(columns: dict[int, Column], rows: list[Row], by_commas: bool) -> str | None:
    """That of the numbers that can be read one way only, if they agree."""
    cells = {row.cell(n) for n, column in columns.items() if column.takes_numbers for row in rows}
    numbers = [quantity_in(cell)[0] for cell in cells if isinstance(cell, str)]
    if by_commas and not any("," in number for number in numbers):
        return "."
    marks = {mark for found in map(numerals.readings, numbers) if len(found) == 1 for mark in found}
    return marks.pop() if len(marks) == 1 else None


def _values(row: Row, columns: dict[int, Column], mark: str | None) -> Iterator[tuple[Column, Any]]:
    for number, cell in enumerate(row.cells):
        if cell == "":
            continue
        if number not in columns:
            raise InputError(
                "column {number} has no heading. Give it one, such as info.remark.", number=number + 1
            )
        with blaming(columns[number].heading):
            yield columns[number], columns[number].value(cell, mark)
