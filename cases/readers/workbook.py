"""The cells of an xlsx workbook, as a spreadsheet shows them."""

import contextlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...errors import InputError
from ...messages import Text
from .. import numerals

MAX_BYTES = 20_000_000
MAX_ROWS = 200_000
TOO_LONG = Text(
    "it is over the limit of {rows} rows, or of {size:g} MB of data. Thin it out.",
    rows=MAX_ROWS,
    size=MAX_BYTES / 1e6,
)
_LAST_ROW = 1 << 20  # of any sheet
# A cell with a value or a formula, with its column and row if it states them.
_FILLED = re.compile(rb'[<:]c\b(?:[^<>]*? r="([A-Z]+)([0-9]+)")?+[^<>]*+(?<!/)>\s*<(?:\w+:)?[vfi]')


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


def shown(cell: Any) -> str | float:
    """A cell that shows 5% holds 0.05, which a heading in % would divide again. So it is given as text."""
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else str(value)
    if "%" in (form := cell.number_format) and "%" in re.sub(r'"[^"]*"|[\\_*].', "", form):
        return f"{numerals.write(round(100.0 * value, 12))} %"
    return float(value)
