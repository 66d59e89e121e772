"""A test's load-deflection curve, from the columns of a user's table."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...constitutive.law import Array
from ...errors import InputError, naming
from ...fem.beam import Beam
from ...fem.loads import PointLoad
from ...fem.result import MeasuredCurve
from ...messages import Note, Text, assumption, joined, warning
from ..schema import MeasuredTable
from . import remarks
from .column_units import unit_in_doubt, unit_size
from .record import Record, about_rows
from .roles import ROLES, WORDS, choose_columns, is_machine, is_named
from .sheets import Undecided
from .table import FaultyRow, NumberTable, find_table, read_table
from .vocabulary import PART_OF_LOAD, PER_POINT, folded, said

_LARGEST = 1e12  # mm or N


@dataclass(frozen=True, eq=False)
class Recording:
    """A curve in mm and N as it was recorded. `per_point` is None where nothing says what the load is."""

    deflection: Array
    load: Array
    per_point: bool | None
    notes: tuple[Note, ...]

    def curve(self, beam: Beam) -> tuple[MeasuredCurve, list[Note]]:
        """The curve with the total load on a beam, and the assumptions and warnings of reading it."""
        factor, made = to_total(beam, self.per_point)
        return MeasuredCurve(self.deflection, self.load * factor), [*self.notes, *made]


def to_total(beam: Beam, per_point: bool | None) -> tuple[int, list[Note]]:
    """The total load over the measured one, and what that assumes."""
    if beam.growing_load <= 0:
        raise InputError(
            "a test is compared with the sum of the growing transverse loads, which is not "
            "downwards here. Enter the beam so that they push it down, or remove this table.",
            key="measured",
        )
    growing = [load for load in beam.loads if not load.held]
    points = [load.value for load in growing if isinstance(load, PointLoad)]
    count, made = len(points), []
    if per_point:
        if count != len(growing) or len(set(points)) != 1:
            raise InputError(
                "a load per point needs growing loads that are equal point loads. "
                'Put the total load in the file, and write load_is = "total".',
                key="measured.load_is",
            )
        made.append(
            assumption(
                "measured_per_point",
                "The measured load is per point, so the total is {count} times it.",
                count=count,
            )
        )
    elif per_point is None and count > 1:
        made.append(
            assumption(
                "measured_total",
                "The measured load is the total of the {count} point loads.",
                count=count,
            )
        )
    return count if per_point else 1, made


def read_measured(options: MeasuredTable, folder: Path) -> Recording:
    """Read the file that a [measured] table names, relative to a folder."""
    path = curve_path(options.curve or "", folder)
    with _reading(path):
        return _interpret(read_table(path, options.sheet, options.decimal, options.lines), options)


def parse_measured(options: MeasuredTable, content: bytes) -> Recording:
    """The same for a file that is already in memory."""
    with _reading(options.curve):
        return _interpret(find_table(content, options.sheet, options.decimal, options.lines), options)


def curve_path(curve: str, folder: Path) -> Path:
    return folder / curve.replace("\\", "/")


@contextlib.contextmanager
def _reading(name: object) -> Iterator[None]:
    try:
        with naming(name):
            yield
    except InputError as error:  # its line is one of the curve's file, not of the case
        where = [Text("Such keys go under [measured].")] if isinstance(error, Undecided) else []
        if isinstance(error, FaultyRow):
            where = [Text("To read a part of the file, set first_line and last_line under [measured].")]
        raise InputError(joined([error.text, *where]), key="measured.curve") from error


def _interpret(table: NumberTable, options: MeasuredTable) -> Recording:
    try:
        columns = choose_columns(table, options)
    except InputError as error:
        if any(table.others):  # the longest block may not be the test
            error.message = joined([error.message, next(about_rows(table))])
        raise
    record = Record(table, [*columns.values()])
    if len(record.rows) < 2:
        raise InputError("it is the only point. A curve needs at least two.", line=table.rows[0].line)
    record.refuse_strays()
    remarks.refuse_prediction(table)
    deflection, load = (
        _in_units(table, role, column, options.get(f"{role}_unit"), readings)
        for (role, column), readings in zip(columns.items(), record.values, strict=True)
    )
    notes = [*about_rows(table), *_about_columns(table, columns, options), *record.check_restarts()]
    if load.max() < -0.1 * load.min():  # a test with reversal has real loads of both signs
        load = 0.0 - load
        notes.append(
            assumption(
                "measured_load_sign", "The measured load was recorded as negative; its sign is changed."
            )
        )
    if _runs_backwards(deflection, load):
        deflection = 0.0 - deflection
        notes.append(
            assumption(
                "measured_deflection_sign",
                "The measured deflection was recorded as negative; its sign is changed.",
            )
        )
    if offset := options.deflection_offset:
        deflection = _zeroed(deflection, offset)
    stated = options.load_is or _stated_load(table, columns["load"])
    return Recording(deflection, load, stated == "per_point" if stated else None, tuple(notes))


def _in_units(table: NumberTable, role: str, column: int, unit: str | None, readings: Array) -> Array:
    """In mm or N."""
    size = unit_size(table, role, column, unit, readings)
    if not unit and (doubt := remarks.scale_remark(table, column, WORDS[role].name)):
        raise unit_in_doubt(doubt, role)
    if not 0 < np.abs(readings).max() < _LARGEST / size:
        raise InputError(
            "{column} is all zero, or far too large for a {role}. Check {option}_column.",
            column=table.name(column),
            role=ROLES[role],
            option=role,
        )
    return readings * size


def _runs_backwards(deflection: Array, load: Array) -> bool:
    """Judged from the first reading where that has little load, as the gauge may not have been zeroed."""
    start = deflection[0] if abs(load[0]) < 0.5 * np.abs(load).max() else 0.0
    return float((deflection - start) @ load) < 0


def _zeroed(deflection: Array, offset: float) -> Array:
    if (start := deflection[0]) * offset < 0 and abs(start) > abs(offset) / 2:
        raise Undecided(
            "deflection_offset would move the first reading from {start:.4g} mm to {moved:.4g} mm, further "
            "from zero. Change its sign: it is subtracted from deflections that grow with the load.",
            start=start,
            moved=start - offset,
        )
    return deflection - offset


def _about_columns(table: NumberTable, columns: dict[str, int], options: MeasuredTable) -> Iterator[Note]:
    if len(table.numeric) > 2 or not all(is_named(table, *pair) for pair in columns.items()):
        names = {role: table.name(column) for role, column in columns.items()}
        yield assumption(
            "measured_columns", "The measured deflection is {deflection}, and the load is {load}.", **names
        )
    for role, column in columns.items():
        if (factor := table.units[column].factor) != 1 and not options.get(f"{role}_unit"):
            yield assumption(
                "measured_scale",
                "The readings of {column} are multiplied by {factor:g}, as its heading says.",
                column=table.name(column),
                factor=factor,
            )
    if is_machine(table, columns["deflection"]):
        yield warning(
            "measured_travel",
            "The measured deflection is {column}, which seems to be the machine's own travel. That includes "
            "the give of its frame and of the supports, so it is more than the beam's deflection.",
            column=table.name(columns["deflection"]),
        )


def _stated_load(table: NumberTable, column: int) -> str | None:
    """What the heading says that the load is, if anything."""
    heading = folded(table.headings[column])
    total, per_point = "total" in heading, said(PER_POINT, heading)
    if not total and not per_point:
        remarks.refuse_load_per_point(table, column)
    if (total and per_point) or (said(PART_OF_LOAD, heading) and not per_point):
        raise Undecided(
            '{column} can be read two ways: as the total load (set load_is = "total"), or as '
            'that of each point load (set load_is = "per_point"). Otherwise put the total in the file.',
            column=table.name(column),
        )
    return "per_point" if per_point else "total" if total else None
