"""What a reading of 1 stands for in a column of deflections or loads: by its heading, or by a key."""

import math
import re

from ...constitutive.law import Array
from ...messages import Text
from ..units import KINDS, UNITS, parse
from .roles import DIMENSIONS, ROLES
from .sheets import Undecided
from .table import NumberTable

_TONS = (8800, 10000)  # N, from the short ton to the long one
_EXAMPLES = {"deflection": ("mm", "cm", "0.01 mm"), "load": ("kN", "N", "100 N")}  # usual, other, scaled
_LAST_BRACKET = re.compile(r".*[(\[]([^()\[\]]+)[)\]]")


def unit_size(table: NumberTable, role: str, column: int, chosen: str | None, readings: Array) -> float:
    """In mm or N. `chosen` is the value of deflection_unit or load_unit."""
    if chosen:
        return _chosen_size(table, role, column, chosen)
    heading = table.units[column]
    if heading.dimension != DIMENSIONS[role]:
        raise _no_unit(table, role, column)
    if heading.may_be_resolution and (readings % 0.5).any():  # a dial is read to half a division
        raise Undecided(
            "{column} can be read two ways, since its readings are not whole divisions. "
            "If {factor:g} is only the gauge's resolution, set {option}_unit. "
            "If it is a scale, write it as in (x{written} mm).",
            column=table.name(column),
            factor=heading.factor,
            option=role,
            written=str(heading.factor),
        )
    return heading.size


def unit_in_doubt(doubt: Text, role: str) -> Undecided:
    *_, scaled = _EXAMPLES[role]
    return Undecided(
        '{doubt} Set {option}_unit to what a reading of 1 stands for, with any factor, as in "{scaled}".',
        doubt=doubt,
        option=role,
        scaled=scaled,
    )


def _chosen_size(table: NumberTable, role: str, column: int, chosen: str) -> float:
    heading, dimension = table.units[column], DIMENSIONS[role]
    size = UNITS[dimension].get(chosen) or parse(chosen, dimension)
    if chosen not in UNITS[dimension] and heading.factor == 1:  # a factor that the heading lacks
        return size
    if heading.dimension == dimension:
        unscaled = heading.may_be_resolution and math.isclose(size, heading.size / heading.factor)
        agrees = unscaled or math.isclose(size, heading.size)
    elif _is_in_tons(table, role, column):
        agrees = _TONS[0] < size < _TONS[1]
    else:
        agrees = heading.dimension in (None, "time")
    if not agrees:
        raise Undecided(
            '{option}_unit = "{unit}" contradicts {column}. Mend one of the two.',
            option=role,
            unit=chosen,
            column=table.name(column),
        )
    return size


def _is_in_tons(table: NumberTable, role: str, column: int) -> bool:
    heading = table.units[column]
    return role == "load" and heading.doubt.lower() in ("ton", "tons") and not heading.hint


def _no_unit(table: NumberTable, role: str, column: int) -> Undecided:
    """Why a heading gives no unit, and the cure. A usual unit is offered only where it states no other."""
    usual, other, scaled = _EXAMPLES[role]
    dimension, name, heading = DIMENSIONS[role], table.name(column), table.headings[column]
    if _is_in_tons(table, role, column):
        return Undecided(
            '{column} is in tons, which differ from place to place. Set load_unit = "tf" for metric tons, '
            'or load_unit = "2000 lbf" for short tons.',
            column=name,
        )
    if table.units[column].doubt:
        return unit_in_doubt(table.doubt(column), role)
    if found := _LAST_BRACKET.match(heading) or (
        table.units[column].dimension and re.search(r"(\S+)$", heading)
    ):
        return Undecided(
            '{column} has "{part}", which is no known unit of {dimension}. Set {option}_unit to the {role} '
            'that a reading of 1 stands for, with any factor, as in "{scaled}". The units are {units}.',
            column=name,
            part=found[1],
            dimension=KINDS[dimension].name,
            option=role,
            role=ROLES[role],
            scaled=scaled,
            units=[*UNITS[dimension]],
        )
    return Undecided(
        "{column} states no known unit of {dimension}, so the {role} could be in {usual}, {other} or "
        'another. Head it as in {role} ({usual}), with no scale factor, or set {option}_unit = "{usual}". '
        "The units are {units}.",
        column=name,
        dimension=KINDS[dimension].name,
        role=ROLES[role],
        option=role,
        usual=usual,
        other=other,
        units=[*UNITS[dimension]],
    )
