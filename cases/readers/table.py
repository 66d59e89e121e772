"""The table of numbers in a user's file: where it starts and ends, its headings, and its decimal mark."""

import bisect
import collections
import functools
import itertools
import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Text, joined
from .. import numerals
from ..keys import either
from . import workbook
from .blocks import Block, Shape, find_blocks, sample
from .headings import Heading, read_heading
from .heads import count_units
from .sheets import MAX_BYTES, UNSAVED, Cell, Row, Undecided, read_rows
from .text import read_bytes

Lines = tuple[int | None, int | None]  # the first and the last to read; None leaves that end open
_WITH_POINTS = re.compile(r"(?:-?[0-9]++(?:\.[0-9]++)?+;)*+")
_NEAR = 100  # rows above and below the points, in which a remark is taken to be about them


class FaultyRow(InputError):
    """A row among the points that is not one."""


@dataclass(frozen=True)
class NumberTable:
    """Rows of data under one heading for each column ("" where there is none).

    numeric: the columns that hold numbers, counted from 0.
    decimal: the decimal mark, if the user or the separator settles it.
    lines: those that the user chose.
    remarks: the titles, settings and notes just above and below the points.
    skipped: the rows that could be points, and were taken for remarks or totals.
    repeated: the lines within the data that repeat the headings.
    others: the number of rows in each other block of numbers, which is left out; 0 for mere settings.
    """

    headings: list[str]
    rows: list[Row]
    numeric: list[int]
    decimal: str | None
    lines: Lines
    remarks: list[Row]
    skipped: list[Row]
    repeated: list[int]
    others: list[int]

    @property
    def has_rival(self) -> bool:
        """Whether a block that is left out is long enough to be a test too: at least half as long."""
        return 2 * max(self.others, default=0) >= len(self.rows)

    def columns(self, *indices: int) -> list[Array]:
        """The numbers in some columns. A row that is blank in all of them is passed over."""
        if self.decimal == "." and all(bare := [self._bare(index) for index in indices]):
            return [np.array(each) for each in bare]
        values = [self.number(row, index) for row in self.filled(*indices) for index in indices]
        return list(np.array(values).reshape(-1, len(indices)).T.copy())

    def _bare(self, column: int) -> list[float]:
        """The quick way through a column that is all plain numbers with decimal points. Empty otherwise."""
        cells = [f"{row.cells[column]}" if column in row.numeric else "" for row in self.rows]
        return [*map(float, cells)] if _WITH_POINTS.fullmatch(";".join(cells) + ";") else []

    def filled(self, *indices: int) -> list[Row]:
        blank = [""] * len(indices)
        return [row for row in self.rows if [*map(row.cell, indices)] != blank]

    def without_percent(self, column: int) -> "NumberTable | None":
        """The table with 0.2 for each "0.2%" of a column, or None if it has no such cell."""
        marked = [str(row.cell(column)).endswith("%") for row in self.rows]
        if not any(marked):
            return None
        rows = []
        for row, is_marked in zip(self.rows, marked, strict=True):
            if not is_marked and column in row.numeric and self.number(row, column):
                raise InputError(
                    "{column} has % in other rows, but not in this one. Write all of its cells alike.",
                    line=row.line,
                    column=self.name(column),
                )
            bare: list[Cell] = [str(row.cell(column)).rstrip("% ")]
            rows.append(
                Row.of(row.line, row.cells[:column] + bare + row.cells[column + 1 :]) if is_marked else row
            )
        return replace(self, rows=rows)

    def name(self, column: int) -> Text:
        number, heading = Text("column {number}", number=column + 1), self.headings[column]
        return joined([number, f'("{heading}")']) if heading else number

    @functools.cached_property
    def units(self) -> list[Heading]:
        """What each heading says of its unit."""
        return [*map(read_heading, self.headings)]

    def doubt(self, column: int) -> Text:
        """Why a heading that may hide a scale factor is not read."""
        return Text(
            '{column} has "{part}" in its heading, so the size of its unit is in doubt.',
            column=self.name(column),
            part=self.units[column].doubt,
        )

    @functools.cached_property
    def _mark(self) -> str | None:
        """The decimal mark, if every number that shows one shows the same."""
        cells = {cell for row in self.rows for cell in row.cells if isinstance(cell, str)}
        marks = {next(iter(found)) for cell in cells if len(found := numerals.readings(cell)) == 1}
        return marks.pop() if len(marks) == 1 else None

    def _read(self, text: str, line: int) -> float | None:
        """A number under the decimal mark that is settled, or else under the only one that fits."""
        if self.decimal and (value := numerals.read(text, self.decimal)) is not None:
            return value
        found = numerals.readings(text)
        if len(set(found.values())) < 2:
            return next(iter(found.values()), None)
        if self._mark:
            return found[self._mark]
        raise Undecided(
            '{cell} can be read two ways: {point} with decimal = ".", or {comma} with decimal = ",". '
            "Set one of them.",
            line=line,
            cell=text,
            point=numerals.write(found["."]),
            comma=numerals.write(found[","]),
        )

    def number(self, row: Row, column: int) -> float:
        cell = row.cell(column)
        value = cell if isinstance(cell, float) else self._read(cell, row.line)
        if value is not None and math.isfinite(value):
            return value
        if cell is UNSAVED:
            raise InputError(
                Text("{column}: {fault}", column=self.name(column), fault=workbook.UNSAVED_REASON),
                line=row.line,
            )
        if cell == "":
            raise FaultyRow(
                "{column} is empty. Mend the row or delete it.", line=row.line, column=self.name(column)
            )
        raise FaultyRow(
            '{column} holds "{cell}", which is not a finite number. Mend the row or delete it.',
            line=row.line,
            column=self.name(column),
            cell=str(cell)[:40],
        )


def read_table(
    path: Path, sheet: str | int | None = None, decimal: str | None = None, lines: Lines = (None, None)
) -> NumberTable:
    """The table of a file on disk."""
    return find_table(read_bytes(path, MAX_BYTES), sheet, decimal, lines)


def find_table(
    content: bytes, sheet: str | int | None = None, decimal: str | None = None, lines: Lines = (None, None)
) -> NumberTable:
    """Find the table in a CSV, TSV, text or xlsx file. Errors name the line, and the caller adds the file."""
    rows, separator = read_rows(content, sheet)
    blocks = find_blocks(rows, separator == " ")
    if not blocks:
        fault = Text("no row holds two numbers.")
        if rows:
            fault = Text("neither this row nor any above holds two numbers.")
        cure = Text("Give one point a row, in two columns of bare numbers, with their units in the headings.")
        raise InputError(joined([fault, cure]), line=rows[-1].line if rows else None)
    pages, others = _longest(_within(blocks, *lines) if any(lines) else blocks)
    headings, body = pages[0].headings, [row for page in pages for row in page.rows]
    if separator == " ":
        _refuse_ragged(body, pages[0].shape)
    if separator == ",":
        body = _settle_commas(body, len(headings), decimal)
        # Only a quoted number can hold a comma here, and only then can a point group thousands.
        if b'"' not in content or not any("," in str(row.cells[n]) for row in body for n in row.numeric):
            decimal = decimal or "."
    width = max([len(row.cells) for row in body])
    return NumberTable(
        headings + [""] * (width - len(headings)),
        body,
        sorted(set().union(*{row.numeric for row in sample(body)})),
        decimal,
        lines,
        _remarks(rows, pages[0], body[-1]),
        sorted((row for page in pages for row in page.skipped), key=_line),
        [page.line for page in pages[1:]],
        others,
    )


def _line(row: Row) -> int:
    return row.line


def _remarks(rows: list[Row], block: Block, last: Row) -> list[Row]:
    """The rows with words around the points, up to any other block of numbers, and without the headings."""
    top, bottom = (bisect.bisect_left(rows, row.line, key=_line) for row in (block.rows[0], last))
    above = _while_words(rows[max(top - _NEAR, 0) : top][::-1])[::-1]
    below = _while_words(rows[bottom + 1 : bottom + _NEAR])
    headings = " ".join(block.headings)
    return [row for row in above + below if row.label.strip("#()[] ") not in headings]


def _while_words(rows: list[Row]) -> list[Row]:
    return list(itertools.takewhile(lambda row: row.word_count > 0, rows))


def _within(blocks: list[Block], first: int | None, last: int | None) -> list[Block]:
    """What the blocks have between two lines. Their headings may lie above."""
    lines = range(first or 1, (last or blocks[-1].rows[-1].line) + 1)
    cut = [replace(block, rows=[row for row in block.rows if row.line in lines]) for block in blocks]
    if kept := [block for block in cut if any(len(row.numeric) >= 2 for row in block.rows)]:
        return [replace(block, skipped=[row for row in block.skipped if row.line in lines]) for block in kept]
    raise Undecided(
        "no point lies from first_line to last_line. Its numbers run from line {first} to line {last}.",
        first=blocks[0].rows[0].line,
        last=blocks[-1].rows[-1].line,
    )


def _longest(blocks: list[Block]) -> tuple[list[Block], list[int]]:
    """The blocks under the headings that have most rows, and the number of rows under each of the others."""
    groups = collections.defaultdict(list)
    for block in blocks:
        groups[block.is_settings, *block.headings].append(block)
    sizes = {key: sum(len(block.rows) for block in group) for key, group in groups.items()}
    rivals = [key for key, group in groups.items() if not group[0].is_settings] or [*groups]
    ranks = {key: (sizes[key], count_units(groups[key][0].headings)) for key in rivals}
    most = max(ranks.values())
    best, *tied = [key for key in rivals if ranks[key] == most]
    if tied:
        raise Undecided(
            "it has {count} blocks of numbers of the same length. Set {choices}.",
            count=1 + len(tied),
            choices=spans_to_choose(
                [(groups[key][0].rows[0].line, groups[key][-1].rows[-1].line) for key in (best, *tied)]
            ),
        )
    start = groups[best][0].line  # a lone row of numbers above it is a title
    others = [key for key in groups if key != best and (sizes[key] > 1 or groups[key][0].line > start)]
    return groups[best], [0 if groups[key][0].is_settings else sizes[key] for key in others]


def spans_to_choose(spans: list[tuple[int, int]]) -> Text:
    return either(Text("first_line = {first} and last_line = {last}", first=a, last=b) for a, b in spans[:8])


def _refuse_ragged(rows: list[Row], usual: Shape) -> None:
    """Between spaces, an empty cell leaves no trace, and a number may be written in groups."""
    if odd := next((row for row in rows if row.numeric != usual), None):
        raise FaultyRow(
            "it has {count} numbers where most rows have {usual}. "
            "Mend the row, or separate the columns with semicolons.",
            line=odd.line,
            count=len(odd.numeric),
            usual=len(usual),
        )


def _settle_commas(rows: list[Row], width: int, decimal: str | None) -> list[Row]:
    """Refuse a row such as 1,5,20,25, whose commas may be decimal marks too, unless `decimal` says."""
    if not width and (decimal == "." or any("." in str(cell) for row in rows for cell in row.cells)):
        width = collections.Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    width = width or 2
    return [_paired(row, width, decimal) if len(row.cells) > width else row for row in rows]


def _paired(row: Row, width: int, decimal: str | None) -> Row:
    if decimal == "." or row.numeric[-1:] < (width,):
        return row
    cells = list(map(str, row.cells))
    pairs = [",".join(cells[i : i + 2]) for i in range(0, len(cells), 2)]
    even = len(cells) == 2 * width and all(numerals.read(pair, ",") is not None for pair in pairs)
    if decimal == "," and even:
        return Row.of(row.line, [*pairs])
    if even:
        other = Text("{first} and {last}", first=pairs[:-1], last=pairs[-1])
        cure = Text('Set decimal = "," for the first or decimal = "." for the second')
    else:
        other = Text("{count} numbers with decimal commas", count=width)
        cure = Text('Set decimal = "." for the second')
    raise Undecided(
        "`{row}` can be read two ways: as {other}, or as {count} columns. "
        "{cure}, or separate the columns with semicolons, as in 1,5;20,25.",
        row=",".join(cells)[:80],
        other=other,
        count=len(cells),
        cure=cure,
        line=row.line,
    )
