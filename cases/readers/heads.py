"""One heading for each column, from the rows of text above a block of numbers."""

import itertools
import re
from collections.abc import Sequence

from .headings import bare_unit, normalised, read_heading, scale_in
from .sheets import LINE_BREAK, Row
from .vocabulary import DEFLECTION, LOAD, PART_OF_LOAD, STRAIN, STRESS, said

Words = list[str]
# Some loggers say in a row's first cell what the row holds, and may put it anywhere above the numbers.
_LABELS = {
    "units": re.compile(r"unit|unidade?|einheit", re.IGNORECASE),
    "names": re.compile(r"name|nome|nombre", re.IGNORECASE),
}
_COUNTER = re.compile(r"step|passo|etapa|leitura|reading|ponto|point|index|n[oº°]?\.?", re.IGNORECASE)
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
    main = _main_row(rows)
    has_names = any(words := _words(rows[main])) and not _are_units(words)
    top = main if has_names else max(main - 1, 0)
    while top and _adjoin(rows[top - 1], rows[top]) and _is_upper_row(rows[top - 1], _words(rows[top])):
        top -= 1
    table, in_settings = [_words(row) for row in rows[top : main + 1]], False
    names = len(table) if has_names else len(table) - 1
    for row in rows[main + 1 :]:  # of a channel's settings, only a scale matters
        table.append(
            [c if is_scale(c) or not (in_settings or re.search("[=:]", c)) else "" for c in _words(row)]
        )
        in_settings |= table[-1] != _words(row)
    return _joined(_spread(table), names)


def _main_row(rows: Sequence[Row]) -> int:
    """The lowest that states units, or else the last. Higher up, a single unit may be that of a title."""
    last = len(rows) - 1
    return next((n for n in range(last, -1, -1) if _count_stated(rows[n]) >= (1 if n == last else 2)), last)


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


def _is_upper_row(row: Row, below: Words) -> bool:
    """Whether a row is an upper part of the headings, rather than a title or a setting.

    It is if it is blank above the first heading, if the headings below repeat or leave a column unnamed,
    or if it names both a force and a length, as "Load;Deflection" does.
    """
    words, filled = _words(row), [column for column, cell in enumerate(below) if cell]
    if row.numeric or not filled or any(":" in cell or len(cell) > _LONGEST_NAME for cell in words):
        return False
    forces = {cell for cell in words if said(f"{LOAD.name}|{PART_OF_LOAD}|{STRESS}", cell)}
    lengths = {cell for cell in words if said(f"{DEFLECTION.name}|{DEFLECTION.likely}|{STRAIN.name}", cell)}
    names_both = bool(forces and lengths) and len(forces | lengths) > 1
    is_needed = len({below[column] for column in filled}) < len(filled) or any(words[: filled[0]])
    return row.cell(filled[0]) == "" or is_needed or names_both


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
    if not 1 < len(words) <= _MOST_WORDS * len(numeric):
        return []
    headings = [""]
    starts_with_counter = _COUNTER.fullmatch(words[0]) and not words[1].startswith(("(", "["))
    for word in words:
        headings[-1] = f"{headings[-1]} {word}".strip()
        if len(headings) > 1 and is_scale(headings[-1]):  # it follows the unit
            headings[-2:] = [" ".join(headings[-2:]), ""]
        elif _ends_heading(word) or (headings == [word] and starts_with_counter):
            headings.append("")
    if len(headings) != len(numeric) + 1:
        return []
    placed = dict(zip(numeric, headings[:-1], strict=True))
    return [placed.get(column, "") for column in range(numeric[-1] + 1)]


def _ends_heading(word: str) -> bool:
    return read_heading(word).dimension not in (None, "time") or word.endswith((")", "]"))
