"""Grades of concrete, steel, strand and cement. A grade is a guaranteed minimum; real bars are stronger."""

import re
from typing import Any, NamedTuple

from ..codes.reinforcement import GUARANTEED_STRAINS, Grade
from ..errors import InputError
from .keys import Measure, fold, match
from .units import UNITS

MEAN_OVER_NOMINAL = 1.12
# Assumed means of cold-worked wire. Class A guarantees 1.05 and 2.5%, and those two minima would compound.
LOW_HARDENING, LOW_STRAIN_AT_FU = 1.08, 0.04
_KSI = UNITS["stress"]["ksi"]


def _grade(name: str, fyk: float, Es: float = 200_000.0, ductility: str = "", plain: bool = False) -> Grade:
    """Es is the modulus that the grade's own design code takes."""
    return Grade(fyk, Es, GUARANTEED_STRAINS.get(ductility), grade=name, usual_modulus=True, plain=plain)


# For existing beams. The two of 1939 are named after their tensile strength, and the others after their
# yield stress, in kgf/mm². Class A was hot-rolled, and class B cold-worked.
OLD_BRAZILIAN = (
    _grade("37-CA", 240.0, 210_000.0, plain=True),
    _grade("50-CA", 300.0, 210_000.0, plain=True),
    _grade("CA-24", 240.0, 210_000.0, plain=True),
    _grade("CA-32", 320.0, 210_000.0, plain=True),
    *(_grade(name, 10.0 * int(name[3:5]), 210_000.0) for name in ("CA-40", "CA-40A", "CA-50A")),
    *(_grade(f"CA-{size}B", 10.0 * size, 210_000.0, ductility="A") for size in (40, 50, 60)),
)
_ALL = (
    _grade("CA-25", 250.0, 210_000.0, plain=True),
    _grade("CA-50", 500.0, 210_000.0),
    _grade("CA-60", 600.0, 210_000.0, ductility="A"),
    *OLD_BRAZILIAN,
    *(_grade(f"B{fyk}{each}", fyk, ductility=each) for fyk in (400, 450, 500) for each in ("", *"ABC")),
    *(_grade(f"Grade {ksi}", ksi * _KSI) for ksi in (40, 60, 75, 80, 100)),
    *(_grade(f"Grade {fyk}", fyk) for fyk in (280, 420, 520, 550)),
)
GRADES = {str(each.grade): each for each in _ALL}


class Strand(NamedTuple):
    """Nominal values in MPa. fpy is the stress at a strain of 1%."""

    fpu: float
    fpy: float
    Ep: float
    relaxation: str = "low"


STRANDS = {
    **{f"CP-{size} RB": Strand(10.0 * size, 9.0 * size, 200_000.0) for size in (175, 190, 210)},
    **{f"CP-{size} RN": Strand(10.0 * size, 8.5 * size, 200_000.0, "normal") for size in (175, 190)},
    **{f"Y{fpu}": Strand(fpu, 0.9 * fpu, 195_000.0) for fpu in (1770, 1860)},
    **{f"Grade {ksi}": Strand(ksi * _KSI, 0.9 * ksi * _KSI, 28_500 * _KSI) for ksi in (250, 270)},
}
# What a catalogue adds to a grade: the number of wires and the diameter, as in Y1860S7-15.7.
_STRAND = re.compile(r"(y[0-9]{4})s[37][0-9.,]*|(cp[0-9]{3}r[bn])[0-9.,]+|(grade2[57]0)k")

_BRAZILIAN_CEMENT = re.compile(r"cp(iii|ii|iv|i|v|[1-5])(?![iv])(?:[sefz]|ari|rs|bc|25|32|40)*")
_EUROPEAN_CEMENT = re.compile(r"(?:cem.*?)?([345]2)[.,]5([nr]).*")
_ROMAN = dict(zip("12345", ("I", "II", "III", "IV", "V"), strict=True))
# Eurocode 2, 3.1.2(6).
_CLASSES = {"32n": "S", "32r": "N", "42n": "N", "42r": "R", "52n": "R", "52r": "R"}
_CLASSES |= {"slow": "S", "normal": "N", "rapid": "R", "classs": "S", "classn": "N", "classr": "R"}

# NBR 8953 gives the strength of cylinders, and EN 206 adds that of cubes.
_CONCRETE_CLASS = re.compile(r"\s*C[ -]?([1-9][0-9]{0,2})(?: ?/ ?[1-9][0-9]{1,2})?\s*", re.IGNORECASE)


class ClassStrength(Measure):
    """A characteristic strength, which a class such as C25 or C25/30 may give."""

    def __get_pydantic_json_schema__(self, *_: Any) -> dict[str, Any]:
        return {"anyOf": [super().__get_pydantic_json_schema__(), {"type": "string", "pattern": "^C[0-9]"}]}

    def plain(self, text: str) -> str:
        return f"{found[1]} MPa" if (found := _CONCRETE_CLASS.fullmatch(text)) else text


class MeanStrength(Measure):
    """A mean strength, which a class never gives."""

    def plain(self, text: str) -> str:
        if _CONCRETE_CLASS.fullmatch(text):
            raise InputError(
                'a class gives the characteristic strength, and not the mean. Write fck = "{given}" instead.',
                given=text,
            )
        return text


def plain_grade(name: str) -> str:
    """The grade of strand that a catalogue's name stands for. Any other name stays as it is."""
    found = _STRAND.fullmatch(fold(name))
    return (found and match("".join(found.groups("")), STRANDS)) or name


def plain_cement(name: str) -> str:
    """The type or class that sets how fast a cement hardens, from the name on its bag."""
    if found := _BRAZILIAN_CEMENT.fullmatch(fold(name)):
        return f"CP {_ROMAN.get(found[1], found[1].upper())}"
    found = _EUROPEAN_CEMENT.fullmatch(fold(name))
    return _CLASSES.get(found[1] + found[2] if found else fold(name), name)
