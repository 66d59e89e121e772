"""The table of numbers in a user's file: where it starts and ends, its headings, and its decimal mark."""

import collections
import functools
import itertools
import math
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Text, joined
from .. import numerals, units
from ..units import Dimension
from .sheets import MAX_BYTES, Row, Undecided, is_number, read_rows
from .text import read_bytes

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/[AD])")  # but #DIV/0! is a faulty cell
_SUMMARY = re.compile(r"(sub)?total|m[aá]x|m[ií]n|m[eé]dia|mean|average|sum|soma|peak|pico", re.IGNORECASE)
_SCALED = re.compile(r"(?<![a-z])[x×*·/] ?10|\b10 ?\^|\b1e[-+]?[0-9]", re.IGNORECASE)  # "Load x1000 (N)"
_PLACE = re.compile(r"\b[0-9]+ ?(?:mm|cm|m|ft)\b")  # "Deflection at 2 m" is not in metres
_UNIT_WORDS = {"kips": "kip", "lb": "lbf", "lbs": "lbf", "inch": "in", "inches": "in"}


@dataclass(frozen=True)
class NumberTable:
    """Rows of data under one heading for each column ("" where there is none).

    numeric: the columns that hold numbers, counted from 0.
    decimal: the decimal mark, if the user or the separator settles it.
    skipped: the lines below the data that could be points, and were taken for remarks or totals.
    repeated: the lines within the data that repeat the headings.
    """

    headings: list[str]
    rows: list[Row]
    numeric: list[int]
    decimal: str | None
    skipped: list[int]
    repeated: list[int]

    def columns(self, *indices: int) -> list[Array]:
        """The numbers in some columns. A row that is blank in all of them is passed over."""
        blank = [""] * len(indices)
        rows = [row for row in self.rows if [*map(row.cell, indices)] != blank]
        values = [self._number(row, index) for row in rows for index in indices]
        return list(np.array(values).reshape(-1, len(indices)).T.copy())

    def name(self, column: int) -> Text:
        number, heading = Text("column {number}", number=column + 1), self.headings[column]
        return joined([number, f'("{heading}")']) if heading else number

    @functools.cached_property
    def units(self) -> list[tuple[Dimension | None, float]]:
        """The dimension and size of the unit in each heading, or (None, 0)."""
        return [unit_in(heading) or (None, 0.0) for heading in self.headings]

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

    def _number(self, row: Row, column: int) -> float:
        cell = row.cell(column)
        value = cell if isinstance(cell, float) else self._read(cell, row.line)
        if value is not None and math.isfinite(value):
            return value
        if cell == "":
            raise InputError(
                "{column} is empty. Mend the row or delete it.", line=row.line, column=self.name(column)
            )
        raise InputError(
            '{column} holds "{cell}", which is not a finite number. Mend the row or delete it.',
            line=row.line,
            column=self.name(column),
            cell=str(cell)[:40],
        )


def unit_in(heading: str) -> tuple[Dimension, float] | None:
    """The dimension and size of the unit in a heading such as "Carga (kN)" or "deflection_mm"."""
    heading = unicodedata.normalize("NFKC", heading)
    if _SCALED.search(heading):
        return None
    heading = re.sub(r"\b([kKM]) (?=N\b)", r"\1", _PLACE.sub("?", heading).replace("_", " "))
    brackets = re.findall(r"[(\[]([^()\[\]]+)[)\]]", heading)
    *others, last = re.split(r"[\s,:/-]+", re.split(r"[(\[]", heading)[0].strip(" .:"))
    # Outside brackets a lone letter is mostly a name: N may count the readings.
    if len(last) == 1 and not (others and last in "Nm%‰"):
        last = ""
    elif others and heading.count("/") == 1 and units.find_unit(others[-1]) and len(others[-1]) > 1:
        last = f"{others[-1]}/{last}"  # kN/m, unlike F/kN
    words = [_UNIT_WORDS.get(word.lower(), word) for word in (*brackets[::-1], last) if word]
    found = filter(None, map(units.find_unit, words))
    return next((unit for unit in found if unit[0] != "temperature"), None)  # "LVDT (C)" names a gauge


def read_table(path: Path, sheet: str | int | None = None, decimal: str | None = None) -> NumberTable:
    """The table of a file on disk."""
    return find_table(read_bytes(path, MAX_BYTES), sheet, decimal)


def find_table(content: bytes, sheet: str | int | None = None, decimal: str | None = None) -> NumberTable:
    """Find the table in a CSV, TSV, text or xlsx file. Errors name the line, and the caller adds the file."""
    rows, separator = read_rows(content, sheet)
    data = [row for row in rows if not _COMMENT.match(str(row.cells[0]))]
    shapes = collections.Counter(row.numeric for row in data[:: 1 + len(data) // 500])
    usual = next((shape for shape, _ in shapes.most_common() if len(shape) >= 2), None)
    if usual is None:
        fault = Text("no row holds two numbers.")
        if rows:
            fault = Text("neither this row nor any above holds two numbers.")
        cure = Text("Give one point a row, in two columns of bare numbers, with their units in the headings.")
        raise InputError(joined([fault, cure]), line=rows[-1].line if rows else None)

    first = next(row for row in data if _is_data(row, usual))
    above = [row for row in rows if row.line < first.line]
    # A faulty row between the headings and the first good one must be reported, not taken for a title.
    heads = [row for row in above if len(row.cells) > 1 and not set(row.numeric) & set(usual)]
    start = heads[-1].line + 1 if heads else first.line
    repeats = [row.cells for row in heads[-2:]]
    body = [row for row in data if row.line >= start and row.cells not in repeats]
    footer: list[Row] = []
    while len(body) > 1 and _is_footer(body[-1]):
        footer.insert(0, body.pop())

    headings = _headings(heads, len(usual) if separator == " " else None)
    if separator == " " and (odd := next((row for row in body if len(row.numeric) != len(usual)), None)):
        raise InputError(
            "it has {count} numbers where most rows have {usual}. "
            "Mend the row, or separate the columns with semicolons.",
            line=odd.line,
            count=len(odd.numeric),
            usual=len(usual),
        )
    if separator == ",":
        body = _settle_commas(body, len(headings), decimal)
        # Only a quoted number can hold a comma here, and only then can a point group thousands.
        if not any("," in str(cell) and is_number(cell) for row in body for cell in row.cells):
            decimal = decimal or "."
    width = max(len(row.cells) for row in body)
    numeric = sorted({column for row in body[:: 1 + len(body) // 500] for column in row.numeric})
    return NumberTable(
        headings + [""] * (width - len(headings)),
        body,
        numeric,
        decimal,
        [row.line for row in footer if _could_be_point(row)],
        [row.line for row in data if body[0].line < row.line < body[-1].line and row.cells in repeats],
    )


def _is_data(row: Row, usual: tuple[int, ...]) -> bool:
    cells = [cell for column in usual if (cell := row.cell(column)) != ""]
    return len(cells) >= 2 and all(map(is_number, cells))


def _could_be_point(row: Row) -> bool:
    return bool(row.numeric) or sum(bool(re.search("[0-9]", str(cell))) for cell in row.cells) >= 2


def _is_footer(row: Row) -> bool:
    """A closing remark, or a row of totals or maxima."""
    label = str(next(cell for cell in row.cells if cell != ""))
    words = sum(cell != "" and not is_number(cell) for cell in row.cells)
    remark = not re.match(r"[-+.,]*[0-9]", label) and words > len(row.numeric)
    return remark or bool(_SUMMARY.match(label))


def _headings(heads: list[Row], count: int | None) -> list[str]:
    """The last row of text above the data, or the last two if units have a row of their own.

    `count` is the number of columns where spaces separate them, and may be within a heading too.
    """
    rows = [[str(cell).lstrip("# ") for cell in row.cells] for row in heads[-2:]]
    if count:
        rows = [_regroup([word for word in row if word], count) for row in rows]
    last = [cell.strip("()[]-") for cell in rows[-1]] if rows else []
    if rows and (not any(last) or any(len(cell) > 1 and units.find_unit(cell) for cell in last)):
        pairs = itertools.zip_longest(rows[0] if len(rows) == 2 else (), last, fillvalue="")
        return [f"{name} ({unit})".strip() if unit else name for name, unit in pairs]
    return rows[-1] if rows else []


def _regroup(words: list[str], count: int) -> list[str]:
    """Join words into headings, each ending at its unit; give up unless that makes one for each column."""
    if len(words) == count:
        return words
    headings = [""]
    for word in words:
        headings[-1] = f"{headings[-1]} {word}".strip()
        if unit_in(word) or word.endswith((")", "]")):
            headings.append("")
    return headings[:-1] if len(headings) == count + 1 else []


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
        return Row(row.line, [*pairs])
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
