"""One heading for each column, from the rows of text above a block of numbers."""

import itertools
import re
from collections.abc import Sequence

from .headings import bare_unit, normalised, read_heading, scale_in
from .sheets import LINE_BREAK, Row

Words = list[str]
# Some loggers say in a row's first cell what the row holds, and may put it anywhere above the numbers.
_LABELS = {
    "units": re.compile(r"unit|unidade?|einheit", re.IGNORECASE),
    "names": re.compile(r"name|nome|nombre", re.IGNORECASE),
}
# How a title or a setting starts, as in "Norma;NBR 6118".
_TITLE = re.compile(
    r"#|(ensaio|test|viga|beam|specimen|tab[el]+a?|dat[ae]|norma|standard|m[eé]todo?|proje\w+|operad?t?or|tipo)\b",
    re.IGNORECASE,
)
_MOST_ROWS = 100  # between the headings and the numbers
_MOST_WORDS = 10  # in a heading
_LONGEST_SCALE = 15  # characters
_LONGEST_NAME = 40  # more is a sentence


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
        return _headings(heads)
    if count_units(own := _headings([row for row in heads if row.line > units.line])):
        return own
    named = labelled.get("names") or next((row for row in reversed(heads) if row is not units), None)
    return _joined([_words(named) if named else [], ["", *_words(units)[1:]]], 1)


def spaced_headings(heads: Sequence[Row], numeric: tuple[int, ...]) -> Words:
    """Spaces may be within a heading too, and give any title several cells. So only three rows count."""
    rows = [
        Row(row.line, [*_regroup([w for c in row.cells if (w := str(c).lstrip("# "))], numeric)], ())
        for row in heads[-3:]
    ]
    return _headings([row for row in rows if row.cells]) if rows and rows[-1].cells else []


def is_scale(cell: str) -> bool:
    """Such as x0,01, and not a line of a channel's settings that has such a number in it."""
    return len(cell) <= _LONGEST_SCALE and not re.search("[=:]", cell) and bool(scale_in(normalised(cell)))


def _headings(rows: Sequence[Row]) -> Words:
    """All the text of each column in the main row, and in the rows that adjoin it up to a title."""
    if not (rows := rows[-_MOST_ROWS:]):
        return []
    last = len(rows) - 1  # higher up, one unit may be that of a title
    main = next((n for n in range(last, -1, -1) if _count_stated(rows[n]) >= (1 if n == last else 2)), last)
    has_units_only = _are_units(_words(rows[main])) or not any(_words(rows[main]))
    top = max(main - has_units_only, 0)
    while top and _adjoin(*rows[top - 1 : top + 1]) and not _is_title(rows[top - 1]):
        top -= 1
    table, in_settings = [_words(row) for row in rows[top : main + 1]], False
    for row in rows[main + 1 :]:  # of a channel's settings, only a scale matters
        table.append(
            [c if is_scale(c) or not (in_settings or re.search("[=:]", c)) else "" for c in _words(row)]
        )
        in_settings |= table[-1] != _words(row)
    return _joined(_spread(table), main - top + (not has_units_only))


def _words(row: Row) -> Words:
    words = (" ".join(str(cell).lstrip("# ").split()) for cell in row.cells)
    return [word if word.strip("()[]-") else "" for word in words]


def _are_units(row: Words) -> bool:
    """A lone letter may be a name, as N or d, so it takes a force and a length to make units of them."""
    found = {cell: dimension for cell in row if (dimension := bare_unit(cell)) not in (None, "time")}
    return any(len(cell) > 1 for cell in found) or {"force", "length"} <= set(found.values())


def _count_stated(row: Row) -> int:
    cells = _joined([words := _words(row)], 0 if _are_units(words) else 1)
    return sum(bool(each.dimension or each.hint) for each in map(read_heading, cells))


def _adjoin(upper: Row, lower: Row) -> bool:
    return lower.line == upper.line + 1 + sum(str(cell).count(LINE_BREAK) for cell in upper.cells)


def _is_title(row: Row) -> bool:
    cells = [str(cell) for cell in row.cells if cell != ""] or [""]
    return bool(row.numeric or _TITLE.match(cells[0])) or any(
        ":" in c or len(c) > _LONGEST_NAME for c in cells
    )


def _spread(table: list[Words]) -> list[Words]:
    """A heading also stands over the blank cells to its right that have a sub-heading, and nothing above."""
    columns = [*itertools.zip_longest(*table, fillvalue="")]
    spread = [list(column) for column in columns]
    for number, column in enumerate(columns[1:], 1):
        blanks = next((row for row, cell in enumerate(column) if cell), 0)
        spread[number][:blanks] = spread[number - 1][:blanks]
    return [list(row) for row in zip(*spread, strict=True)]


def _joined(table: list[Words], names: int) -> Words:
    """The first rows are names. The others, of units and remarks, are put in brackets."""
    rows = table[:names] + [[cell and f"({cell.strip('()[]-')})" for cell in row] for row in table[names:]]
    return [" ".join(filter(None, column)) for column in itertools.zip_longest(*rows)]


def _regroup(words: Words, numeric: tuple[int, ...]) -> Words:
    """Join words into headings, each ending at its unit; give up unless each column of numbers gets one."""
    if len(words) == numeric[-1] + 1:
        return words
    if len(words) > _MOST_WORDS * len(numeric):
        return []
    headings = [""]
    for word in words:
        headings[-1] = f"{headings[-1]} {word}".strip()
        if len(headings) > 1 and is_scale(headings[-1]):  # it follows the unit
            headings[-2:] = [" ".join(headings[-2:]), ""]
        elif read_heading(word).dimension not in (None, "time") or word.endswith((")", "]")):
            headings.append("")
    if len(headings) != len(numeric) + 1:
        return []
    placed = dict(zip(numeric, headings[:-1], strict=True))
    return [placed.get(column, "") for column in range(numeric[-1] + 1)]
