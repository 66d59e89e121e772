"""A test's load-deflection curve, from the columns of a user's table."""

import contextlib
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...constitutive.law import Array
from ...errors import InputError, naming
from ...fem.beam import Beam
from ...fem.loads import PointLoad
from ...fem.result import MeasuredCurve
from ...messages import Note, Text, assumption, joined
from ..keys import either, match, suggest
from ..schema import MeasuredTable
from ..units import KINDS, UNITS, Dimension
from .sheets import Undecided
from .table import NumberTable, find_table, read_table

_DIMENSIONS: dict[str, Dimension] = {"deflection": "length", "load": "force"}
_ROLES = {"deflection": Text("deflection"), "load": Text("load")}
# Matched against a heading in lower case, without accents.
_WORDS = {
    "deflection": re.compile(r"defle|flecha|desloc|displ|desplaz|delta|δ|lvdt|^[duvw]\b"),
    "load": re.compile(r"load|carga|carreg|forca|force|fuerza|^2?[pfq]\b"),
}
_ACCENT = re.compile("[\u0300-\u036f]")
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
    assumptions: tuple[Note, ...]

    def curve(self, beam: Beam) -> tuple[MeasuredCurve, list[Note]]:
        """The curve with the total load on a beam, and the assumptions made in reading it."""
        factor, made = to_total(beam, self.per_point)
        return MeasuredCurve(self.deflection, self.load * factor), [*self.assumptions, *made]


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
        return _interpret(read_table(path, options.sheet, options.decimal), options)


def parse_measured(options: MeasuredTable, content: bytes) -> Recording:
    """The same for a file that is already in memory."""
    with _reading(options.curve):
        return _interpret(find_table(content, options.sheet, options.decimal), options)


def curve_path(curve: str, folder: Path) -> Path:
    return folder / curve.replace("\\", "/")


@contextlib.contextmanager
def _reading(name: object) -> Iterator[None]:
    try:
        with naming(name):
            yield
    except InputError as error:  # its line is one of the curve's file, not of the case
        where = [Text("Such keys go under [measured].")] if isinstance(error, Undecided) else []
        raise InputError(joined([error.text, *where]), key="measured.curve") from error


def _interpret(table: NumberTable, options: MeasuredTable) -> Recording:
    columns = _choose_columns(table, options)
    values = table.columns(*columns.values())
    if len(values[0]) < 2:
        raise InputError("it is the only point. A curve needs at least two.", line=table.rows[0].line)
    for (role, column), recorded in zip(columns.items(), values, strict=True):
        size = _unit_size(table, role, column, getattr(options, f"{role}_unit"))
        if not 0 < np.abs(recorded).max() < _LARGEST / size:
            raise InputError(
                "{column} is all zero, or far too large for a {role}. Check {option}_column.",
                column=table.name(column),
                role=_ROLES[role],
                option=role,
            )
        recorded *= size
    deflection, load = values
    if load_negative := load.max() < -0.1 * load.min():  # a test with reversal has real loads of both signs
        load = 0.0 - load
    if deflection_negative := float(deflection @ load) < 0:
        deflection = 0.0 - deflection
    assumptions = tuple(_assumptions(table, columns, load_negative, deflection_negative))
    stated = options.load_is or _stated_load(table, columns["load"])
    return Recording(deflection, load, stated == "per_point" if stated else None, assumptions)


def _assumptions(
    table: NumberTable, columns: dict[str, int], load_negative: bool, deflection_negative: bool
) -> Iterator[Note]:
    if len(table.numeric) > 2 or not all(_is_named(table, *pair) for pair in columns.items()):
        names = {role: table.name(column) for role, column in columns.items()}
        yield assumption(
            "measured_columns", "The measured deflection is {deflection}, and the load is {load}.", **names
        )
    if table.skipped:
        yield assumption(
            "measured_footer",
            "Remarks or totals at the end of the measured file are left out: line {lines}.",
            lines=table.skipped,
        )
    if table.repeated:
        yield assumption(
            "measured_headings",
            "The measured file repeats its headings at line {line}; all rows are read as one test.",
            line=table.repeated[0],
        )
    if load_negative:
        yield assumption(
            "measured_load_sign", "The measured load was recorded as negative; its sign is changed."
        )
    if deflection_negative:
        yield assumption(
            "measured_deflection_sign",
            "The measured deflection was recorded as negative; its sign is changed.",
        )


def _stated_load(table: NumberTable, column: int) -> str | None:
    """What the heading says that the load is, if anything."""
    heading = _plain(table.headings[column])
    total, per_point = "total" in heading, _PER_POINT.search(heading)
    if (total and per_point) or (_PART.search(heading) and not per_point):
        raise Undecided(
            '{column} can be read two ways: as the total load (set load_is = "total"), or as '
            'that of each point load (set load_is = "per_point"). Otherwise put the total in the file.',
            column=table.name(column),
        )
    return "per_point" if per_point else "total" if total else None


def _is_named(table: NumberTable, role: str, column: int) -> bool:
    heading = _plain(table.headings[column])
    return bool(_WORDS[role].search(heading)) and not re.search("crack|fissur", heading)


def _plain(heading: str) -> str:
    return _ACCENT.sub("", unicodedata.normalize("NFKD", heading.lower().replace("_", " ")))


def _refuse_shifted_headings(table: NumberTable) -> None:
    """Some programs number the rows without heading that column, which puts every heading one place off."""
    counted = [str(row.cells[0]).removesuffix(".0") for row in table.rows[:3]] in (list("012"), list("123"))
    unheaded = all(row.numeric and not table.headings[row.numeric[-1]] for row in table.rows[:20])
    if counted and unheaded and table.headings[0]:
        raise InputError(
            "it has more numbers than headings, so it can be read two ways: "
            'column 1 counts the rows, or it is "{heading}". Give every column a heading.',
            line=table.rows[0].line,
            heading=table.headings[0],
        )


def _choose_columns(table: NumberTable, options: MeasuredTable) -> dict[str, int]:
    _refuse_shifted_headings(table)
    found = {role: _candidates(table, role, getattr(options, f"{role}_column")) for role in _DIMENSIONS}
    for role, other in (("deflection", "load"), ("load", "deflection")):
        if len(found[other]) == 1 and len(found[role]) != 1:
            found[role] = [column for column in found[role] or table.numeric if column not in found[other]]
    if not any(found.values()) and len(table.numeric) == 2:
        row, (a, b) = table.rows[-1], table.numeric
        raise Undecided(
            "no heading says which column is which, so line {number} can be read two ways: a deflection of "
            "{left} at a load of {right} (set load_column = {second}), or a deflection of {right} at a "
            "load of {left} (set load_column = {first}). "
            "Or add headings such as deflection (mm) and load (kN).",
            number=row.line,
            left=row.cell(a),
            right=row.cell(b),
            first=a + 1,
            second=b + 1,
        )
    for role, columns in found.items():
        if len(columns) != 1:
            choices = either(
                Text(
                    "{option}_column = {number} for {column}",
                    option=role,
                    number=each + 1,
                    column=table.name(each),
                )
                for each in (columns or table.numeric)[:8]
            )
            raise Undecided(
                "more than one column could be the {role}. Set {choices}.", role=_ROLES[role], choices=choices
            )
    if found["deflection"] == found["load"]:
        raise InputError(
            "{column} cannot be both deflection and load. "
            "Set deflection_column and load_column to different columns.",
            column=table.name(found["load"][0]),
        )
    return {role: columns[0] for role, columns in found.items()}


def _candidates(table: NumberTable, role: str, chosen: int | str | None) -> list[int]:
    """The columns that could hold the deflection or the load: as chosen, or by unit and then by name."""
    headings = table.headings
    if isinstance(chosen, str) and (heading := match(chosen, headings)):
        return [column for column, each in enumerate(headings) if each == heading]
    if isinstance(chosen, int) and chosen <= len(headings):
        return [chosen - 1]
    if chosen is not None:
        message = Text(
            "it has no column {chosen!r}. "
            "Set {option}_column to a number from 1 to {count}, or to a heading.",
            chosen=chosen,
            option=role,
            count=len(headings),
        )
        known = [each for each in headings if each]
        raise InputError(joined([message, suggest(str(chosen), known)]) if known else message)
    by_unit = [column for column in table.numeric if table.units[column][0] == _DIMENSIONS[role]]
    unitless = [column for column in table.numeric if table.units[column][0] is None]
    named = {column for column in table.numeric if _is_named(table, role, column)}
    return sorted(named.intersection(by_unit) or named.intersection(unitless) or by_unit)


def _unit_size(table: NumberTable, role: str, column: int, chosen: str | None) -> float:
    dimension = _DIMENSIONS[role]
    stated, size = table.units[column]
    if chosen and stated == dimension and size != UNITS[dimension][chosen]:
        raise Undecided(
            '{option}_unit = "{unit}" contradicts {column}. Mend one of the two.',
            option=role,
            unit=chosen,
            column=table.name(column),
        )
    if chosen or stated == dimension:
        return UNITS[dimension][chosen] if chosen else size
    usual, other = ("mm", "cm") if role == "deflection" else ("kN", "N")
    raise Undecided(
        "{column} states no known unit of {dimension}, so the {role} could be in {usual}, {other} or "
        'another. Head it as in {role} ({usual}), with no scale factor, or set {option}_unit = "{usual}". '
        "The units are {units}.",
        column=table.name(column),
        dimension=KINDS[dimension].name,
        role=_ROLES[role],
        option=role,
        usual=usual,
        other=other,
        units=[*UNITS[dimension]],
    )
