"""One heading for each column, from the rows of text above a block of numbers."""

import itertools
import re
from collections.abc import Sequence

from .headings import bare_unit, plain, read_heading, scale_in
from .sheets import Row

Words = list[str]
# Some loggers say in a row's first cell what the row holds, and may put it anywhere above the numbers.
_LABELS = {
    "units": re.compile(r"unit|unidade?|einheit", re.IGNORECASE),
    "names": re.compile(r"name|nome|nombre", re.IGNORECASE),
}
_QUALIFIER = re.compile(r"[^\d=:]*[^\W\d][^\d=:]*")  # "por ponto", unlike "dt = 5 ms"
_MOST_ROWS = 100  # between the headings and the numbers
_MOST_WORDS = 10  # in a heading
_LONGEST_SCALE = 15  # characters


def label_of(row: Row) -> str | None:
    """Either "units" or "names", for a row such as Unit;kN;mm."""
    if row.numeric or len(row.cells) < 3:
        return None
    label, *cells = map(str, row.cells)
    if _LABELS["units"].search(label) and _are_units(cells) and sum(map(bool, map(bare_unit, cells))) > 1:
        return "units"
    return "names" if _LABELS["names"].search(label) else None


def count_units(headings: Words) -> int:
    """Those that are in doubt count too."""
    return sum(bool(each.dimension or each.doubt) for each in map(read_heading, headings))


def headings_of(heads: Sequence[Row], labelled: dict[str, Row]) -> Words:
    """From the rows of text just above a block, and from those that say what they hold, by `label_of`."""
    if not heads or not (units := labelled.get("units")):
        return _headings([*map(_words, heads)])
    below = [row for row in heads if row.line > units.line]
    if count_units(own := _headings([*map(_words, below)])):
        return own
    named = labelled.get("names") or next((row for row in reversed(heads) if row is not units), None)
    return _joined(_words(named) if named else [], ["", *_words(units)[1:]])


def spaced_headings(heads: Sequence[Row], numeric: tuple[int, ...]) -> Words:
    """Spaces may be within a heading too, and give any title several cells. So only two rows count."""
    rows = [_regroup([word for word in _words(row) if word], numeric) for row in heads[-2:]]
    return _headings(rows) if rows and rows[-1] else []


def _headings(rows: list[Words]) -> Words:
    """The lowest row that states units, with the names above it if it has none; or else the last row."""
    rows = rows[-_MOST_ROWS:]
    for number in reversed(range(len(rows))):
        row, below = rows[number], rows[number + 1 :]
        least = 2 if below else 1  # one unit higher up may be that of a title
        if _are_units(row) and count_units(_joined([], row)) >= least:
            above = [[cell if cell[:1] in "x×" else "" for cell in each] for each in rows[:number][-2:-1]]
            return _qualified(_joined(rows[number - 1] if number else [], row), [*(below or [[]]), *above])
        if sum(bool(read_heading(cell).dimension) for cell in row) >= least or count_units(row) > 1 > len(
            below
        ):
            return _qualified(row, below)
    if len(rows) > 1 and not any(cell.strip("()[]-") for cell in rows[-1]):
        return rows[-2]
    return rows[-1] if rows else []


def _words(row: Row) -> Words:
    return [str(cell).lstrip("# ") for cell in row.cells]


def _are_units(row: Words) -> bool:
    """A lone letter may be a name, as N or d, so it takes a force and a length to make units of them."""
    found = {cell: dimension for cell in row if (dimension := bare_unit(cell)) not in (None, "time")}
    return any(len(cell) > 1 for cell in found) or {"force", "length"} <= set(found.values())


def _joined(names: Words, units: Words) -> Words:
    pairs = itertools.zip_longest(names, (cell.strip("()[]-") for cell in units), fillvalue="")
    return [f"{name} ({unit})".strip() if unit else name for name, unit in pairs]


def _qualified(headings: Words, below: list[Words]) -> Words:
    """Add what could change a column's meaning: words just under its heading, and any scale factor."""
    for number, row in enumerate(below):
        kept = [
            cell if is_scale(cell) or (not number and _QUALIFIER.fullmatch(cell[:200])) else ""
            for cell in row
        ]
        headings = _joined(headings, kept[: len(headings)])
    return headings


def is_scale(cell: str) -> bool:
    """Such as x0,01, and not a line of a channel's settings that has such a number in it."""
    return len(cell) <= _LONGEST_SCALE and not re.search("[=:]", cell) and bool(scale_in(plain(cell)))


def _regroup(words: Words, numeric: tuple[int, ...]) -> Words:
    """Join words into headings, each ending at its unit; give up unless each column of numbers gets one."""
    if len(words) == numeric[-1] + 1:
        return words
    if len(words) > _MOST_WORDS * len(numeric):
        return []
    headings = [""]
    for word in words:
        headings[-1] = f"{headings[-1]} {word}".strip()
        if read_heading(word).dimension not in (None, "time") or word.endswith((")", "]")):
            headings.append("")
    if len(headings) != len(numeric) + 1:
        return []
    placed = dict(zip(numeric, headings[:-1], strict=True))
    return [placed.get(column, "") for column in range(numeric[-1] + 1)]
