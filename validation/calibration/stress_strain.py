"""A measured stress-strain curve, from the columns of a user's table."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from ...cases import numerals
from ...cases.readers.sheets import Undecided
from ...cases.readers.table import NumberTable, read_table, unit_in
from ...constitutive.law import Array
from ...errors import InputError, naming
from ...messages import Text, joined

Side = Literal["tension", "compression"]
_STRAIN = re.compile(r"strain|deforma|eps|ε", re.IGNORECASE)
_STRAIN_UNITS = {
    r"(?<![a-z])[µμu][- ]?(ε|e\b|m/m|strain|def)|micro|10\^?\(?(-6|⁻⁶)|e-0?6": 1e-6,
    r"‰|mm/m\b|p[eo]r.?mil|[o0]/[o0]{2}|%[o0]|\bm(ε|strain)|mill?i(?!m)|10\^?\(?(-3|⁻³)|e-0?3": 1e-3,
    r"%|cm/m\b|p[eo]r.?cent": 1e-2,
}
_SCALED = re.compile(r"[x×*]\s*\(?10|10\^|10[-⁻⁰¹²³⁴⁵⁶]|\de[-+]?\d", re.IGNORECASE)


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
        strain, stress = table.columns(strain_column, stress_column)
    except Undecided as error:  # its cure is a key of [measured], which this file does not have
        cure = Text("For this test, give the mark with --decimal, or save its sheet as a file of its own.")
        error.message = joined([error.message, cure])
        raise
    return strain * _strain_size(table, strain_column), stress * table.units[stress_column][1]


def _strain_size(table: NumberTable, column: int) -> float:
    """The size of a strain column's unit. Only one that is called strain, and has none, is a plain ratio."""
    heading = numerals.tidy(table.headings[column]).replace("_", " ")
    for unit, size in _STRAIN_UNITS.items():
        if re.search(unit, heading, re.IGNORECASE):
            return size
    ratio = re.search(r"\b(\w+)/\1\b", heading)
    if _SCALED.search(heading) or not (ratio or (_STRAIN.search(heading) and not unit_in(heading))):
        raise InputError(
            "{column} is not a strain in a known unit. "
            "Head it strain (‰), strain (%), strain (µε), or strain for a plain ratio.",
            column=table.name(column),
        )
    return 1.0


def _columns(table: NumberTable) -> tuple[int, int]:
    """The columns of strain and stress."""
    stresses = [column for column in table.numeric if table.units[column][0] == "stress"]
    others = [column for column in table.numeric if column not in stresses]
    strains = [column for column in others if _STRAIN.search(table.headings[column])] or others
    if len(stresses) != 1 or len(strains) != 1:
        raise InputError(
            "it needs one column of strain and one of stress, under headings such as "
            "strain (‰) and stress (MPa). It has {columns}.",
            columns=[table.name(column) for column in table.numeric[:8]],
        )
    return strains[0], stresses[0]
