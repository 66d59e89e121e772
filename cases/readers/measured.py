"""A test's load-deflection curve, from the columns of a user's table."""

import contextlib
import math
import re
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
from ..units import KINDS, UNITS
from .roles import DIMENSIONS, ROLES, choose_columns, is_machine, is_named, plain
from .sheets import Undecided
from .table import FaultyRow, NumberTable, find_table, read_table

_POINT = "point|ponto|punto|jack|macaco|actuator|atuador|cutelo|rolete|cilindro|pist[ao]"
_PER_POINT = re.compile(rf"(\bp[eo]r |/ ?)(\w+ )?({_POINT})|\b(each|cada)\b")
# Half of the load under a symmetric loading, but not under any other.
_PART = re.compile(
    r"\b([pfq]|load|carga) ?/ ?2|\b(half|metade|meia|reaction|reac?cao|shear|cortante|per|por)\b"
)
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
            error.message = joined([error.message, next(_about_rows(table))])
        raise
    values = table.columns(*columns.values())
    if len(values[0]) < 2:
        raise InputError("it is the only point. A curve needs at least two.", line=table.rows[0].line)
    for (role, column), recorded in zip(columns.items(), values, strict=True):
        size = _unit_size(table, role, column, options.get(f"{role}_unit"), recorded)
        if not 0 < np.abs(recorded).max() < _LARGEST / size:
            raise InputError(
                "{column} is all zero, or far too large for a {role}. Check {option}_column.",
                column=table.name(column),
                role=ROLES[role],
                option=role,
            )
        recorded *= size
    deflection, load = values
    notes = [*_about_rows(table), *_about_columns(table, columns, options)]
    if not all(options.lines) and (restarts := table.restarts(*columns.values())):
        table.refuse_several_tests(*columns.values())
        notes.append(
            warning(
                "measured_restart",
                "The measured readings start again at line {line}, and all are read as one test. "
                "If they are of several, choose one with first_line and last_line.",
                line=restarts[0],
            )
        )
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


def _about_rows(table: NumberTable) -> Iterator[Note]:
    if table.others:
        yield assumption(
            "measured_block",
            "The measured file has several blocks of numbers. The longest is read: lines {first} to {last}. "
            "To read another, set first_line and last_line.",
            first=table.rows[0].line,
            last=table.rows[-1].line,
        )
        if 2 * max(table.others) >= len(table.rows):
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
            lines=table.skipped,
        )
    if table.repeated:
        yield assumption(
            "measured_headings",
            "The measured file repeats its headings at line {line}; all rows are read as one test.",
            line=table.repeated[0],
        )


def _stated_load(table: NumberTable, column: int) -> str | None:
    """What the heading says that the load is, if anything."""
    heading = plain(table.headings[column])
    total, per_point = "total" in heading, _PER_POINT.search(heading)
    if (total and per_point) or (_PART.search(heading) and not per_point):
        raise Undecided(
            '{column} can be read two ways: as the total load (set load_is = "total"), or as '
            'that of each point load (set load_is = "per_point"). Otherwise put the total in the file.',
            column=table.name(column),
        )
    return "per_point" if per_point else "total" if total else None


def _unit_size(table: NumberTable, role: str, column: int, chosen: str | None, readings: Array) -> float:
    dimension = DIMENSIONS[role]
    stated, size, factor, doubt, may_be_resolution = table.units[column]
    if may_be_resolution and chosen and math.isclose(size / factor, UNITS[dimension][chosen]):
        return UNITS[dimension][chosen]
    if may_be_resolution and not chosen and (readings % 0.5).any():  # a dial is read to half a division
        raise Undecided(
            "{column} can be read two ways, since its readings are not whole divisions. "
            "If {factor:g} is only the gauge's resolution, set {option}_unit. "
            "If it is a scale, write it as in (x{written} mm).",
            column=table.name(column),
            factor=factor,
            option=role,
            written=str(factor),
        )
    if chosen and stated == dimension and not math.isclose(size, UNITS[dimension][chosen]):
        raise Undecided(
            '{option}_unit = "{unit}" contradicts {column}. Mend one of the two.',
            option=role,
            unit=chosen,
            column=table.name(column),
        )
    if chosen or stated == dimension:
        return UNITS[dimension][chosen] if chosen else size
    usual, other = ("mm", "cm") if role == "deflection" else ("kN", "N")
    if doubt:
        raise Undecided(
            "{doubt} Head it with what a reading of 1 stands for, as in {role} ({usual}) or "
            "{role} ({scaled}), or set {option}_unit to that.",
            doubt=table.doubt(column),
            role=ROLES[role],
            option=role,
            usual=usual,
            scaled="0.01 mm" if role == "deflection" else "10^2 N",
        )
    raise Undecided(
        "{column} states no known unit of {dimension}, so the {role} could be in {usual}, {other} or "
        'another. Head it as in {role} ({usual}), with no scale factor, or set {option}_unit = "{usual}". '
        "The units are {units}.",
        column=table.name(column),
        dimension=KINDS[dimension].name,
        role=ROLES[role],
        option=role,
        usual=usual,
        other=other,
        units=[*UNITS[dimension]],
    )
