"""A measured stress-strain curve, from the columns of a user's table."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from ...cases.readers.headings import normalised, scale_in
from ...cases.readers.record import Record
from ...cases.readers.remarks import scale_remark
from ...cases.readers.sheets import Undecided
from ...cases.readers.table import NumberTable, read_table
from ...cases.readers.vocabulary import STRAIN, STRESS, said
from ...cases.units import find_unit
from ...constitutive.law import Array
from ...errors import InputError, naming
from ...messages import Text, joined

Side = Literal["tension", "compression"]
_STRAIN_UNITS = {
    r"(?<![a-z])[μu][- ]?(ε|e\b|strains?|def\w*|st?\b)|micro[- ]?(strains?|def\w*)?|\bppm\b"
    r"|(?<=[(\[])μ(?=[)\]])|[x×*]? ?(10\^?\(?|1?e)-0?6\b": 1e-6,
    r"‰|p[eo]r.?mil\w*|[o0]/[o0]{2}|%[o0]\b|%°|\bm(ε|strain)|mill?i(?!m)(strains?)?"
    r"|[x×*]? ?(10\^?\(?|1?e)-0?3\b": 1e-3,
    r"(?<!%)%(?![%.]| o\b)|p[eo]r.?cent\w*": 1e-2,
}
_QUOTIENT = re.compile(r"([^\W\d]+) ?/ ?([^\W\d]+)")
# Once the units are taken out, a bracket may hold words, as in (gauge 1), and no unknown unit.
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_REMARK = re.compile(r"(in|em|avg|smp|[a-z]*[0-9]|.*[^\W\d]{4}.*)?", re.IGNORECASE)
_SYMBOL = re.compile("[%°μ?\ufffd]")


@dataclass(frozen=True, eq=False)
class StressStrain:
    """A stress-strain test, in the order recorded. Tension is positive.

    strain: plain ratios.
    stress: in MPa, one for each strain.
    name: for tables and figures.
    material: the table of the case that it is a test of. It is needed only where values of several
        concretes, or of several bars, are fitted.
    """

    strain: Array
    stress: Array
    name: str = "test"
    material: str | None = None

    def __post_init__(self) -> None:
        for key in ("strain", "stress"):
            values = np.array(getattr(self, key), dtype=float, ndmin=1)
            if values.shape != (len(self.strain),) or not np.isfinite(values).all() or not values.any():
                raise InputError(
                    "{name}: give one finite stress for each strain, and not all zero.", name=self.name
                )
            object.__setattr__(self, key, values)


def read_stress_strain(
    path: str | Path, side: Side | None = None, decimal: str | None = None
) -> StressStrain:
    """Read a stress-strain test, and return it as a `StressStrain`.

    path: a CSV, TSV, text or xlsx file, with headings such as strain (‰) and stress (MPa).
    side: "tension" or "compression", for a test with either sign. With None, tension is positive.
    decimal: the file's decimal mark, if it is in doubt.
    """
    path = Path(path)
    with naming(path):
        strain, stress = _read(path, decimal)
        if side:
            sign = 1.0 if side == "tension" else -1.0
            strain, stress = (
                each * np.copysign(1.0, sign * each[np.abs(each).argmax()]) for each in (strain, stress)
            )
        elif strain @ stress < 0.0:
            raise InputError(
                "strain and stress have opposite signs. Say whether it is tension or compression."
            )
    return StressStrain(strain, stress, path.name)


def _read(path: Path, decimal: str | None) -> tuple[Array, Array]:
    """Plain strains and stresses in MPa, with the file's signs."""
    try:
        table = read_table(path, decimal=decimal)
        strain_column, stress_column = _columns(table)
        in_percent = table.without_percent(strain_column)
        record = Record(in_percent or table, (strain_column, stress_column))
        _refuse_doubts(record)
    except Undecided as error:  # its cure is a key of [measured], which this file does not have
        cure = Text(
            "A stress-strain test has no such keys. Give a decimal mark with --decimal, "
            "and mend anything else in the file."
        )
        error.message = joined([error.message, cure])
        raise
    size = _strain_size(table, strain_column, in_percent is not None)
    strain, stress = record.values
    return strain * size, stress * table.units[stress_column].size


def _refuse_doubts(record: Record) -> None:
    """A test of a material has no keys and no warnings, so what a beam's curve is warned of is refused."""
    table = record.table
    if table.has_rival:
        raise InputError(
            "it has another block of {count} rows, besides lines {first} to {last}. "
            "Save the points of each test as a file of their own.",
            count=max(table.others),
            first=table.rows[0].line,
            last=table.rows[-1].line,
        )
    record.refuse_strays()
    # A material that is still elastic does come back in one step, so only a break in the rows counts.
    record.refuse_several_tests([row for row in record.restarts() if record.follows_break[row]])
    for column, names in zip(record.columns, (STRAIN.name, STRESS), strict=True):
        if doubt := scale_remark(table, column, names):
            cure = Text("Write what a reading of 1 stands for in the heading, and delete the remark.")
            raise InputError(joined([doubt, cure]))


def _strain_size(table: NumberTable, column: int, in_percent: bool) -> float:
    """The size of a strain column's unit. Only one that is called strain, and has none, is a plain ratio."""
    sizes, rest = _stated_sizes(table.headings[column])
    sizes |= {1e-2} if in_percent else set()
    is_plain = said(STRAIN.name, rest) and not table.units[column].dimension
    unexplained = (
        scale_in(rest)
        or _SYMBOL.search(rest)
        or not all(_REMARK.fullmatch(each.strip(" -")) for each in _BRACKET.findall(rest))
        or (not sizes and _QUOTIENT.search(rest))
    )
    if unexplained or len(sizes - {1.0}) > 1 or not (sizes or is_plain):
        raise InputError(
            "{column} is not a strain in a known unit. "
            "Head it strain (‰), strain (%), strain (µε), or strain for a plain ratio.",
            column=table.name(column),
        )
    return next(iter(sizes - {1.0}), 1.0)


def _stated_sizes(heading: str) -> tuple[set[float], str]:
    """The size of each unit of strain in a heading, and the rest of that heading."""
    sizes, rest = set(), normalised(heading[:300]).replace("_", " ")
    for quotient in _QUOTIENT.finditer(rest):
        above, below = (_length(word) for word in quotient.groups())
        if (above and below) or (quotient[1] == quotient[2] and quotient[1].lower() not in "ov"):
            sizes.add(float(f"{above / below:.12g}") if above and below else 1.0)
            rest = rest.replace(quotient[0], "")
    for unit, size in _STRAIN_UNITS.items():
        rest, count = re.subn(unit, "", rest, flags=re.IGNORECASE)
        sizes |= {size} if count else set()
    return sizes, rest


def _length(word: str) -> float | None:
    """In mm. Gauges that count in inches give microinches to the inch."""
    dimension, size = find_unit(word) or (None, 0.0)
    return size if dimension == "length" else 25.4e-6 if word.lower() in ("μin", "uin") else None


def _columns(table: NumberTable) -> tuple[int, int]:
    """The columns of strain and stress."""
    stresses = [column for column in table.numeric if table.units[column].dimension == "stress"]
    if not stresses and (doubtful := [each for each in table.numeric if table.units[each].doubt]):
        cure = Text("Head the stress with what a reading of 1 stands for, as in stress (MPa).")
        raise InputError(joined([table.doubt(doubtful[-1]), cure]))
    others = [column for column in table.numeric if column not in stresses]
    headings = {column: table.headings[column] for column in others}
    named = [each for each in others if said(STRAIN.name, headings[each]) or _stated_sizes(headings[each])[0]]
    ratios = [each for each in named if table.units[each].dimension in (None, "ratio")]
    strains = STRAIN.narrow({each: headings[each] for each in ratios or named or others})
    if len(stresses) != 1 or len(strains) != 1:
        raise InputError(
            "it needs one column of strain and one of stress, under headings such as "
            "strain (‰) and stress (MPa). It has {columns}.",
            columns=[table.name(column) for column in table.numeric[:8]],
        )
    if part := STRAIN.objection(headings[strains[0]]):
        raise InputError(
            '{column} does not seem to be the strain along the load, since its heading says "{part}". '
            "If it is, take that out of the heading.",
            column=table.name(strains[0]),
            part=part,
        )
    return strains[0], stresses[0]
