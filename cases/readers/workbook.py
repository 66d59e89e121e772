"""The cells of an xlsx workbook, as a spreadsheet shows them."""

import contextlib
import functools
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...errors import InputError
from ...messages import Text
from .. import numerals
from .headings import read_heading

MAX_BYTES = 20_000_000
MAX_ROWS = 200_000
TOO_LONG = Text(
    "it is over the limit of {rows} rows, or of {size:g} MB of data. Thin it out.",
    rows=MAX_ROWS,
    size=MAX_BYTES / 1e6,
)
UNSAVED_REASON = Text("its formula has no saved value. Open the file in a spreadsheet, and save it.")
_LAST_ROW = 1 << 20  # of any sheet
# A cell with a value or a formula, with its column and row if it states them.
_FILLED = re.compile(rb'[<:]c\b(?:[^<>]*? r="([A-Z]+)([0-9]+)")?+[^<>]*+(?<!/)>\s*<(?:\w+:)?[vfi]')
_NO_VALUE = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)(?!\s*<(?:\w+:)?v>[^<])")  # after a formula
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
# In a number format: text in quotes or after a backslash, and padding, colours and conditions.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')


class Extent(NamedTuple):
    """The last row and column that hold anything, as `iter_rows` takes them. None where that is unknown."""

    max_row: int
    max_col: int | None


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old or locked Excel file. Save it as xlsx or CSV, with no password.")
    return content.startswith(b"PK\x03\x04")


@contextlib.contextmanager
def opened(content: bytes, formulas: bool = False) -> Iterator[list[Any]]:
    """Its sheets, to be read row by row: the formulas' saved values, or the formulas themselves."""
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and charts, which are not read
            _check_size(content)
            book = openpyxl.load_workbook(io.BytesIO(content), True, data_only=not formulas)
            with contextlib.closing(book):
                for page in book.worksheets:
                    page.reset_dimensions()  # some programs record them wrongly
                yield book.worksheets
    except InputError:
        raise
    except Exception:  # openpyxl has no error class of its own for a damaged file
        raise InputError(
            "it is damaged, or is not an xlsx workbook. Save it again, as xlsx or CSV."
        ) from None


def _check_size(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [part for part in archive.infolist() if part.filename.endswith(".xml")]
        if sum(part.file_size for part in parts) > MAX_BYTES or any(
            archive.read(part).count(b"</row>") > MAX_ROWS for part in parts
        ):
            raise InputError(TOO_LONG)


def source_of(page: Any) -> bytes:
    """A sheet that is read row by row knows neither its merged ranges nor its extent. Its XML does."""
    with page._get_source() as source:
        return source.read()


def survey(source: bytes) -> tuple[Extent, int]:
    """A sheet's extent, and its number of filled rows. Cells that have only a style may lie far beyond."""
    from openpyxl.utils import column_index_from_string

    filled = _FILLED.findall(source)
    columns, rows = {column for column, _ in filled}, {row for _, row in filled}
    if b"" in columns or not filled:
        return Extent(_LAST_ROW if filled else 1, None if filled else 1), 0
    widest = max(column_index_from_string(column.decode()) for column in columns)
    return Extent(min(max(map(int, rows)), _LAST_ROW), widest), len(rows)


def merged(source: bytes) -> list[tuple[range, range]]:
    """The rows, from 1, and the columns, from 0, of each merged range."""
    from openpyxl.utils import range_boundaries

    bounds = (range_boundaries(each.decode()) for each in _MERGED.findall(source))
    return [(range(top, bottom + 1), range(left - 1, right)) for left, top, right, bottom in bounds]


def cells_of(content: bytes, page: Any, source: bytes, extent: Extent) -> Iterator[Sequence[Any]]:
    """The rows of a sheet, with None for each formula that has no saved value."""
    rows = page.iter_rows(**extent._asdict())
    if not (b"<f" in source or b":f" in source) or not _NO_VALUE.search(source):
        yield from rows
        return
    with opened(content, formulas=True) as pages:
        typed = next(each for each in pages if each.title == page.title)
        for row, formulas in zip(rows, typed.iter_rows(**extent._asdict(), values_only=True), strict=False):
            yield [
                None if cell.value is None and formula is not None and cell.data_type != "str" else cell
                for cell, formula in zip(row, formulas, strict=False)
            ]


def shown(cell: Any) -> tuple[str | float, str]:
    """What a cell shows, with all its digits, and the unit that its format writes after a number.

    A cell that shows 5% holds 0.05, which a heading in % would divide again. So it is given as text.
    """
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else str(value), ""
    in_percent, divisor, unit = _read_format(cell.number_format)
    if in_percent:
        return f"{numerals.write(round(100.0 * value, 12))} %", ""
    return value / divisor, unit


@functools.lru_cache(maxsize=256)
def _read_format(form: str) -> tuple[bool, int, str]:
    """Whether it is in per cent, what it divides by, and its unit. Each comma after the digits is 1000."""
    codes = _LITERAL.sub("", form).split(";")[0]
    words = "".join(map("".join, _LITERAL.findall(form.split(";")[0]))).strip("()[] ")
    thousands = re.search(r"[0#?](,+)(?![0#?,])", codes)
    heading = read_heading(f"({words})")
    if words and not (heading.dimension or heading.doubt):  # 162.3k is still the number that it holds
        return "%" in codes, 1, ""
    return "%" in codes, 1000 ** len(thousands[1]) if thousands else 1, words
