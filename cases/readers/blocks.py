"""The blocks of numbers in a file. A machine may write its settings, its results and several records."""

import collections
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from .heads import count_units, headings_of, is_scale, label_of, spaced_headings
from .sheets import Row, is_number
from .vocabulary import SETTING, SUMMARY, said

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]|N/[AD])")  # but #DIV/0! is a faulty cell
_KEYED = re.compile(r"[^\W\d][^=:]*[=:]")
_MOST_STRAYS = 2  # rows of bare numbers among the settings below the headings
_SAMPLE = 500  # rows that are enough to tell which columns hold numbers

Shape = tuple[int, ...]  # the columns that hold numbers


@dataclass
class Block:
    """The rows under one set of headings, faulty ones included.

    line: where those headings start.
    skipped: the rows that could be points, and were taken for remarks or totals.
    is_settings: whether each row starts with a word, under no units of its own, as in Samples;8;8.
    """

    headings: list[str]
    line: int
    shape: Shape
    rows: list[Row]
    is_settings: bool
    skipped: list[Row] = field(default_factory=list)


def sample(rows: Sequence[Row]) -> Sequence[Row]:
    return rows[:: 1 + len(rows) // _SAMPLE]


def usual_shape(rows: Sequence[Row]) -> Shape:
    """That of most rows with two numbers or more; empty if there are none."""
    shapes = collections.Counter([row.numeric for row in sample(rows)])
    return next((shape for shape, _ in shapes.most_common() if len(shape) >= 2), ())


def find_blocks(rows: list[Row], by_spaces: bool) -> list[Block]:
    """Only headings start a block. Other text among the numbers stays in it, to be reported as a fault."""
    usual = set(usual_shape(rows))
    blocks: list[Block] = []
    labelled: dict[str, Row] = {}
    gap: list[Row] = []
    for are_points, group in itertools.groupby(
        rows, lambda row: 1 < len(row.numeric) == len(row.cells) or _is_point(row, usual)
    ):
        if not are_points:
            gap = list(group)
            labelled |= {label: row for row in gap if (label := label_of(row))}
            continue
        run = list(group)
        block = _headed(gap, run, labelled, by_spaces)
        # Settings that go on straight below a stray row of numbers are no new headings.
        if not blocks or (_is_new(block, blocks[-1], gap) and not _is_among_settings(blocks[-1], gap[:1])):
            if blocks:
                _close(blocks[-1], [row for row in gap if row.line < block.line])
            blocks.append(block)
        elif _is_among_settings(blocks[-1], gap):
            blocks[-1].skipped += blocks[-1].rows
            blocks[-1].rows = run
        else:
            blocks[-1].rows += _uncommented(gap) + run
            blocks[-1].is_settings &= block.is_settings
        if not block.is_settings:
            labelled = {}
        gap = []
    if blocks:
        last = blocks[-1]
        last.rows += _uncommented(gap)
        _leave_out_results(last)
        while len(last.rows) > 1 and _is_footer(last.rows[-1], last.shape):
            if _could_be_point(row := last.rows.pop()):
                last.skipped.append(row)
    return blocks


def _is_point(row: Row, usual: set[int]) -> bool:
    """Not a row of headings with a note beside it, whose numbers are in other columns than the usual."""
    if len(row.numeric) < 2 or _COMMENT.match(str(row.cells[0])):
        return False
    return not usual.isdisjoint(row.numeric) or row.word_count < len(row.numeric)


def _headed(gap: list[Row], run: list[Row], labelled: dict[str, Row], by_spaces: bool) -> Block:
    """The block that a run of points would start, under the rows above it."""
    shape = usual_shape(run)
    heads = [row for row in gap if len(row.cells) > 1 and set(row.numeric).isdisjoint(shape)]
    # A label that stands above no column of its own would put each unit one place off.
    fitting = {label: row for label, row in labelled.items() if len(row.cells) <= shape[-1] + 1}
    headings = spaced_headings(heads, shape) if by_spaces else headings_of(heads, fitting)
    own_units = count_units(headings)
    if (units := fitting.get("units")) in heads:  # one of the settings, unless headings with units follow it
        own_units = heads[-1] is not units and count_units([*map(str, heads[-1].cells)])
    block = Block(
        headings, (heads or run)[0].line, shape, run, not own_units and all(row.is_labelled for row in run)
    )
    if heads:
        # A faulty row between the headings and the first good one must be reported, not taken for a title.
        faulty = [row for row in _uncommented(gap) if row.line > heads[-1].line and _is_faulty(row)]
        above = [] if block.is_settings else list(itertools.takewhile(_is_about_columns, run[:-1]))
        block.rows, block.skipped = faulty + run[len(above) :], above
    else:
        block.rows = list(itertools.dropwhile(lambda row: not _fills(row, shape), run))
    return block


def _is_new(block: Block, before: Block, gap: list[Row]) -> bool:
    """Whether the text above a run of points is headings, rather than a remark or a faulty row."""
    if before.is_settings and not block.is_settings:
        return True
    if not any(block.headings):
        return False
    if block.headings == before.headings or count_units(block.headings) >= 2:
        return True
    if len(before.rows) == 1 and not before.headings:
        return True
    names = {block.headings[column] for column in block.shape if column < len(block.headings)} - {""}
    # Names alone could be a remark, unless the columns change or they are new and stand apart.
    apart = gap[0].line > before.rows[-1].line + 1 and not any(
        name in "".join(before.headings) for name in names
    )
    return len(names) == len(block.shape) and (apart or block.shape != before.shape or not before.headings)


def _close(block: Block, below: list[Row]) -> None:
    """Leave out a block's totals, and the titles and settings of the next one."""
    rows = block.rows
    rows += _uncommented(below)
    while len(rows) > 1:
        row = rows[-1]
        apart = len(row.numeric) < 2 or rows[-2].is_labelled or rows[-2].line < row.line - 1
        is_setting = apart and row.is_labelled and not rows[0].is_labelled
        if row.numeric and not is_setting and not _is_footer(row, block.shape):
            return
        if said(SUMMARY, rows.pop().label):
            block.skipped.append(row)


def _leave_out_results(block: Block) -> None:
    """Labelled rows below the points are results, once a blank row or a title has set them apart."""
    rows = block.rows
    labelled = sum(1 for _ in itertools.takewhile(lambda row: row.is_labelled, reversed(rows)))
    if labelled == len(rows):
        return
    for first in range(len(rows) - labelled, len(rows)):
        if rows[first].line > rows[first - 1].line + 1 or len(rows[first].cells) == 1:
            block.rows = rows[:first]
            block.skipped += filter(_could_be_point, rows[first:])
            return


def _uncommented(rows: list[Row]) -> list[Row]:
    return [row for row in rows if not _COMMENT.match(str(row.cells[0]))]


def _is_about_columns(row: Row) -> bool:
    """Such as their numbers, maxima or calibration, between the headings and the first point."""
    is_numbering = len(row.cells) > 2 and all(cell in (n, str(n)) for n, cell in enumerate(row.cells, 1))
    return is_numbering or (row.is_labelled and bool(said(f"{SUMMARY}|{SETTING}", row.label)))


def _is_among_settings(block: Block, below: list[Row]) -> bool:
    """Whether a few rows of numbers are followed by more settings, such as "dt = 5 ms" for each channel."""
    counts = (sum(bool(_KEYED.match(str(cell))) for cell in row.cells) for row in below)
    return len(block.rows) <= _MOST_STRAYS and any(count >= 2 for count in counts)


def _is_faulty(row: Row) -> bool:
    return bool(row.numeric) or is_scale(row.label)


def _fills(row: Row, shape: Shape) -> bool:
    cells = [cell for column in shape if (cell := row.cell(column)) != ""]
    return len(cells) >= 2 and all(map(is_number, cells))


def _could_be_point(row: Row) -> bool:
    return bool(row.numeric) or sum(bool(re.search("[0-9]", str(cell))) for cell in row.cells) >= 2


def _is_footer(row: Row, shape: Shape) -> bool:
    """A closing remark, or a row of totals or maxima. A point may have a remark of any length beside it."""
    remark = not re.match(r"[-+.,]*[0-9]", row.label) and row.word_count > len(row.numeric)
    return (remark and len(set(row.numeric).intersection(shape)) < 2) or bool(said(SUMMARY, row.label))
