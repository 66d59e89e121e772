"""Which column of a test's table is the deflection, and which the load."""

import re
import unicodedata

from ...errors import InputError
from ...messages import Text, joined
from ..keys import either, match, suggest
from ..schema import MeasuredTable
from ..units import Dimension
from .sheets import Undecided
from .table import NumberTable

DIMENSIONS: dict[str, Dimension] = {"deflection": "length", "load": "force"}
ROLES = {"deflection": Text("deflection"), "load": Text("load")}
# Matched against a heading in lower case, without accents.
_WORDS = {
    "deflection": re.compile(r"defle|flech[ae]|durchbieg|desloc|disp(l|\b)|desplaz|delta|δ|lvdt|^[duvw]\b"),
    "load": re.compile(r"load|carga|carreg|forca|force|fuerza|kraft|^2?[pfq]\b"),
}
_ACCENT = re.compile("[\u0300-\u036f]")
_MIDSPAN = re.compile(r"\bmid|\bmeio\b|\bcent(r|er)|\bl ?/ ?2\b")
_MACHINE = re.compile(
    r"ac?tua[dt]or|cross.?head|traver?s[es]|stroke|\bcurso|pist[ao]|\bram\b|\bjack|macaco|cilindro|machine|maquina"
)
_TRAVEL = re.compile(r"disp(l|\b)|desloc|desplaz")  # which is also what a machine calls its own
_GAUGE = re.compile(r"gau?ge|relogio|comparador|\bdial|transdu|sensor|extensomet|potenc?t?iomet|laser")
_TIME = re.compile(r"\b(time|tempo|zeit)\b|[(\[](s|sec|seg)[)\]]")
_CRACK = re.compile(r"crack|fissur|cmod")
_ELSEWHERE = re.compile(rf"{_CRACK.pattern}|support|apoio|slip|escorreg|desliz")


def is_named(table: NumberTable, role: str, column: int) -> bool:
    heading = plain(table.headings[column])
    return bool(_WORDS[role].search(heading)) and not _CRACK.search(heading)


def is_machine(table: NumberTable, column: int) -> bool:
    """Whether a length is the travel of the machine, rather than the reading of a gauge on the beam."""
    return _says(_MACHINE, table, column) and not re.search("flecha|defle", plain(table.headings[column]))


def _says(words: re.Pattern[str], table: NumberTable, column: int) -> bool:
    return bool(words.search(plain(table.headings[column])))


def plain(heading: str) -> str:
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


def choose_columns(table: NumberTable, options: MeasuredTable) -> dict[str, int]:
    _refuse_shifted_headings(table)
    found = {role: _candidates(table, role, getattr(options, f"{role}_column")) for role in DIMENSIONS}
    untimed = [column for column in table.numeric if not _says(_TIME, table, column)]
    for role, other in (("deflection", "load"), ("load", "deflection")):
        if len(found[other]) == 1 and len(found[role]) != 1:
            found[role] = [column for column in found[role] or untimed if column not in found[other]]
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
        if not columns and len(untimed) < 2:
            raise InputError(
                "no column holds the {role}. It has {columns}.",
                role=ROLES[role],
                columns=[*map(table.name, table.numeric[:8])],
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
    by_unit = [column for column in table.numeric if table.units[column].dimension == DIMENSIONS[role]]
    unitless = [column for column in table.numeric if table.units[column].dimension is None]
    named = {column for column in table.numeric if is_named(table, role, column)}
    likeliest = sorted(named.intersection(by_unit) or named.intersection(unitless) or by_unit)
    if role == "deflection" and len(table.numeric) > 2:
        return _on_the_beam(table, likeliest, by_unit, sorted(named.intersection(unitless)))
    return likeliest


def _on_the_beam(
    table: NumberTable, likeliest: list[int], lengths: list[int], unitless: list[int]
) -> list[int]:
    """A gauge comes before the machine's travel. Where it is unclear which is the gauge, both are given."""
    gauges = [each for each in lengths if not is_machine(table, each) and not _says(_ELSEWHERE, table, each)]
    if all(is_machine(table, each) for each in likeliest):
        named = [each for each in gauges if _says(_MIDSPAN, table, each)]
        return named or sorted({*likeliest, *gauges, *unitless})
    kept = [each for each in likeliest if not is_machine(table, each)]
    if kept != likeliest and not all(
        each in gauges and (is_named(table, "deflection", each) or _says(_MIDSPAN, table, each))
        for each in kept
    ):
        return likeliest
    if all(_says(_TRAVEL, table, each) and not _says(_MIDSPAN, table, each) for each in kept):
        kept += [each for each in gauges if _says(_MIDSPAN, table, each) or _says(_GAUGE, table, each)]
    return sorted(set(kept))
