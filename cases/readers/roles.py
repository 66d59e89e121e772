"""Which column of a test's table is the deflection, and which the load."""

from ...errors import InputError
from ...messages import Text, joined
from ..keys import either, match, suggest
from ..schema import MeasuredTable
from ..units import Dimension
from .sheets import Undecided
from .table import NumberTable
from .vocabulary import DEFLECTION, LOAD, TRAVEL, said

DIMENSIONS: dict[str, Dimension] = {"deflection": "length", "load": "force"}
ROLES = {"deflection": Text("deflection"), "load": Text("load")}
WORDS = {"deflection": DEFLECTION, "load": LOAD}
_TIME_OR_STEP = r"\b(time|tempo|zeit)\b|[(\[](s|sec|seg)[)\]]|^(step|stage|etapa|passo|index)$"


def is_named(table: NumberTable, role: str, column: int) -> bool:
    return bool(said(WORDS[role].name, table.headings[column]))


def is_machine(table: NumberTable, column: int) -> bool:
    """Whether a length is the travel of the machine, rather than the reading of a gauge on the beam."""
    return bool(said(TRAVEL, table.headings[column]))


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


def choose_columns(table: NumberTable, options: MeasuredTable) -> dict[str, int]:
    _refuse_shifted_headings(table)
    found = {role: _candidates(table, role, getattr(options, f"{role}_column")) for role in DIMENSIONS}
    untimed = [column for column in table.numeric if not said(_TIME_OR_STEP, table.headings[column])]
    for role, other in (("deflection", "load"), ("load", "deflection")):
        if len(found[other]) == 1 and len(found[role]) != 1:
            found[role] = [column for column in found[role] or untimed if column not in found[other]]
    if not any(found.values()) and len(table.numeric) == 2:
        a, b = table.numeric
        row = next((row for row in reversed(table.rows) if row.cell(a) != row.cell(b)), table.rows[-1])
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
        if not columns and len(untimed) < 2:
            raise InputError(
                "no column holds the {role}. It has {columns}.",
                role=ROLES[role],
                columns=[*map(table.name, table.numeric[:8])],
            )
        objections = [WORDS[role].objection(table.headings[column]) for column in columns]
        if objections and all(objections) and options.get(f"{role}_column") is None:
            raise Undecided(
                '{column} does not seem to be the measured {role}, since its heading says "{part}". '
                "If it is, set {option}_column = {number}.",
                column=table.name(columns[0]),
                role=ROLES[role],
                part=objections[0],
                option=role,
                number=columns[0] + 1,
            )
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
                "more than one column could be the {role}. Set {choices}.", role=ROLES[role], choices=choices
            )
    if found["deflection"] == found["load"]:
        raise InputError(
            "{column} cannot be both deflection and load. "
            "Set deflection_column and load_column to different columns.",
            column=table.name(found["load"][0]),
        )
    return {role: columns[0] for role, columns in found.items()}


def _candidates(table: NumberTable, role: str, chosen: int | str | None) -> list[int]:
    """The columns that could hold the deflection or the load: as chosen, or by their units and words."""
    headings = table.headings
    if isinstance(chosen, str) and (heading := match(chosen, headings)):
        return [column for column, each in enumerate(headings) if each == heading]
    if isinstance(chosen, str) and (
        below := [n for n, each in enumerate(headings) if _ends_with(each, chosen)]
    ):
        return below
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
    units, words = table.units, WORDS[role]
    columns = [
        each for each in table.numeric if DIMENSIONS[role] in (units[each].dimension, units[each].hint)
    ]
    if not any(words.is_sure(headings[each]) for each in columns):  # it may have been left without a unit
        columns += [
            each for each in table.numeric if not units[each].dimension and is_named(table, role, each)
        ]
    return words.narrow({each: headings[each] for each in sorted(columns)})


def _ends_with(heading: str, name: str) -> bool:
    """A column may be chosen by the lower rows of its heading."""
    words = heading.split()
    return bool(match(name, [" ".join(words[first:]) for first in range(1, len(words))]))
