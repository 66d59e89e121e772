"""Whether the rows of a table are the points of one test, once its two columns are known."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from ...constitutive.law import Array
from ...messages import Note, assumption, warning
from .sheets import Row, Undecided
from .table import NumberTable, spans_to_choose
from .vocabulary import ANY_STAGE, ON_THE_WAY, PEAK, PREDICTED, said

_AT_START = 0.1  # of a column's range: a reading this near to the first one is back at the start
_MOST_LABELLED = 20  # rows at an end that are looked at
_ROUNDING = 0.01  # a machine takes its maxima from more readings than it saves


class Record:
    """The readings of two columns as they stand in the file: deflection and load, or strain and stress."""

    def __init__(self, table: NumberTable, columns: Sequence[int]) -> None:
        self.table, self.columns = table, tuple(columns)
        self.values: list[Array] = table.columns(*columns)
        self.rows = table.rows if len(table.rows) == len(self.values[0]) else table.filled(*columns)
        self.lines = np.array([row.line for row in self.rows])
        self.follows_break = np.diff(self.lines, prepend=self.lines[:1]) > 1  # a blank row or a title

    def refuse_strays(self) -> None:
        """A labelled row at either end may be a reading, as "Failure;162;40", or not, as "Design;180;50"."""
        first, last = self.table.lines
        ends = [] if first else _leading(self.rows)
        ends += [] if last else _leading(self.rows[::-1])
        strays = [*filter(self._is_stray, ends), *filter(self._is_lost_peak, self.table.skipped)]
        if not strays:
            return
        middle = (self.rows[0].line + self.rows[-1].line) / 2
        row = min(strays, key=lambda row: abs(row.line - middle))
        raise Undecided(
            'it is labelled "{label}", so it may be a reading or a remark. If it is a reading, take its '
            "label out. If not, set {option} = {number}.",
            line=row.line,
            label=row.words[:40],
            option="first_line" if row.line < middle else "last_line",
            number=row.line + 1 if row.line < middle else row.line - 1,
        )

    def _is_stray(self, row: Row) -> bool:
        if said(PREDICTED, row.words):
            return True
        if self.rows[len(self.rows) // 2].is_labelled:
            return False
        if not row.is_labelled:  # a remark on its right tells nothing, unless the row also stands apart
            is_apart = len(self.rows) > 1 and row.line > self.rows[-2].line + 1
            return is_apart and bool(said(ON_THE_WAY, row.words))
        x, y = (self.table.number(row, column) for column in self.columns)
        if x == y == 0 or said(ANY_STAGE, row.label):
            return False
        if said(ON_THE_WAY, row.label):  # it must go on from the points above it, and not look back
            before = self.values[0][: self.rows.index(row)]
            return bool(before.min() < x < before.max() if len(before) else said(PEAK, row.label))
        column = row.cells.index(row.label)
        is_for_remarks = bool(self.table.headings[column]) and column not in self.table.numeric
        return not is_for_remarks

    def _is_lost_peak(self, row: Row) -> bool:
        """A row of maxima repeats readings. One that goes beyond them would be lost."""
        return bool(said(PEAK, row.label)) and any(
            abs(self.table.number(row, column)) > (1 + _ROUNDING) * np.abs(values).max()
            for column, values in zip(self.columns, self.values, strict=True)
            if column in row.numeric and min(self.columns) > row.cells.index(row.label)
        )

    def restarts(self) -> list[int]:
        """The rows, from 0, where both columns jump back to their first readings and go on."""
        values = np.array(self.values).T
        reach = np.maximum.accumulate(values) - np.minimum.accumulate(values)
        away = (np.abs(values - values[0]) > _AT_START * reach).any(axis=1)
        # Early cycles do come back in one step. A beam that has gone half of its way does not.
        far = (np.abs(values - values[0]) > reach[-1] / 2).all(axis=1)
        jumps = (self.follows_break[1:] | far[:-1]) & away[:-1] & ~away[1:]
        return [int(row) + 1 for row in np.flatnonzero(jumps[:-1])]

    def refuse_several_tests(self, starts: Sequence[int]) -> None:
        if starts:
            ends = zip([0, *starts], [*starts, len(self.rows)], strict=True)
            raise Undecided(
                "its readings start again at line {number}, so it may hold {count} tests. "
                "Set {choices}, or span them all to read them as one.",
                number=self.rows[starts[0]].line,
                count=len(starts) + 1,
                choices=spans_to_choose([(self.rows[a].line, self.rows[b - 1].line) for a, b in ends]),
            )

    def check_restarts(self) -> list[Note]:
        """Refuse a restart under repeated headings, which is another specimen's. Warn of any other."""
        if all(self.table.lines) or not (restarts := self.restarts()):
            return []
        pages = set(np.searchsorted(self.lines, self.table.repeated).tolist())
        self.refuse_several_tests([row for row in restarts if row in pages])
        doubt = warning(
            "measured_restart",
            "The measured readings start again at line {line}, and all are read as one test. "
            "If they are of several, choose one with first_line and last_line.",
            line=self.rows[restarts[0]].line,
        )
        return [doubt]


def _leading(rows: list[Row]) -> list[Row]:
    """The labelled rows that a record starts with. Failing any that stand out, its first row."""
    labelled = list(itertools.takewhile(lambda row: row.is_labelled, rows[: _MOST_LABELLED + 1]))
    return labelled if 0 < len(labelled) < len(rows) else rows[:1]


def about_rows(table: NumberTable) -> Iterator[Note]:
    """What was chosen, and what was left out."""
    if table.others:
        yield assumption(
            "measured_block",
            "The measured file has several blocks of numbers. The longest is read: lines {first} to {last}. "
            "To read another, set first_line and last_line.",
            first=table.rows[0].line,
            last=table.rows[-1].line,
        )
        if table.has_rival:
            yield warning(
                "measured_other_block",
                "A block of {count} rows in the measured file is left out. "
                "Check that it is neither the test of this beam nor a part of it.",
                count=max(table.others),
            )
    if table.skipped:
        yield assumption(
            "measured_footer",
            "Remarks or totals in the measured file are left out: line {lines}.",
            lines=[row.line for row in table.skipped],
        )
    if table.repeated:
        yield assumption(
            "measured_headings",
            "The measured file repeats its headings at line {line}; all rows are read as one test.",
            line=table.repeated[0],
        )
