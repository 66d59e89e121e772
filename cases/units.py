"""Quantities with their units, read into N, mm, MPa, months and °C."""

import functools
import math
import re
import unicodedata
from typing import Literal, NamedTuple

from ..errors import InputError
from ..messages import Text, joined
from . import numerals

Dimension = Literal[
    "length",
    "area",
    "force",
    "stress",
    "force_per_length",
    "moment",
    "rotational_stiffness",
    "inverse_stress",
    "inverse_length",
    "time",
    "temperature",
    "ratio",
]

_LENGTH = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
_POUND = 4.4482216152605
_FORCE = {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "kgf": 9.80665, "tf": 9806.65}
_FORCE |= {"kip": 1e3 * _POUND, "lbf": _POUND}
_FORCE |= {"t": _FORCE["tf"], "kg": _FORCE["kgf"]}  # as weights, which is how older drawings give loads
_PAIRS = [(force, f, length, x) for force, f in _FORCE.items() for length, x in _LENGTH.items()]
_STRESS = {"MPa": 1.0, "GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "psi": _POUND / 25.4**2, "ksi": _POUND / 0.64516}
_MOMENT = {f"{force}.{length}": f * x for force, f, length, x in _PAIRS}
_DAY = 12 / 365.25
_MONTHS = {"months month meses mês mes": 1.0, "days day dias dia d": _DAY, "years year anos ano yr yrs": 12.0}
_MONTHS |= {"weeks week semanas semana": 7 * _DAY, "hours hour horas hora": _DAY / 24}

# The first unit of each dimension is the one used inside.
UNITS: dict[Dimension, dict[str, float]] = {
    "length": _LENGTH | {"µm": 1e-3},
    "area": {f"{length}2": x * x for length, x in _LENGTH.items()},
    "force": _FORCE,
    "stress": _STRESS | {f"{force}/{length}2": f / x**2 for force, f, length, x in _PAIRS},
    "force_per_length": {f"{force}/{length}": f / x for force, f, length, x in _PAIRS},
    "moment": _MOMENT,
    "rotational_stiffness": {f"{unit}/rad": size for unit, size in _MOMENT.items()},
    "inverse_stress": {f"1/{unit}": 1 / size for unit, size in _STRESS.items()},
    "inverse_length": {f"{turn}/{length}": 1 / x for turn in ("1", "rad") for length, x in _LENGTH.items()},
    "time": {name: size for names, size in _MONTHS.items() for name in names.split()},
    "temperature": dict.fromkeys(("°C", "ºC", "˚C", "℃", "degC", "C", "K"), 1.0),  # changes only
    "ratio": {"": 1.0, "%": 1e-2, "‰": 1e-3},
}


class Kind(NamedTuple):
    """A dimension's name, its powers of N, mm, month and °C, and the units to offer, the most used first.

    plausible: the sizes that are so where the caller knows no better.
    """

    name: Text
    powers: tuple[float, ...]
    usual: str
    plausible: tuple[float, float] = (0.0, math.inf)


KINDS: dict[Dimension, Kind] = {
    "length": Kind(Text("length"), (0, 1, 0, 0), "m cm mm in ft", (0, 5e5)),
    "area": Kind(Text("area"), (0, 2, 0, 0), "cm2 mm2 m2 in2", (3, 1e5)),
    "force": Kind(Text("force"), (1, 0, 0, 0), "kN N tf MN kgf kip", (0, 2e7)),
    "stress": Kind(Text("stress"), (1, -2, 0, 0), "MPa GPa kN/cm2 kPa N/mm2 kgf/cm2 psi ksi", (0, 1e6)),
    "force_per_length": Kind(
        Text("force per length"), (1, -1, 0, 0), "kN/m kN/cm kN/mm N/mm tf/m kip/ft", (0, 1e3)
    ),
    "moment": Kind(Text("moment"), (1, 1, 0, 0), "kN.m kN.cm N.mm tf.m kip.ft", (0, 2e10)),
    "rotational_stiffness": Kind(Text("rotational stiffness"), (1, 1, 0, 0), "kN.m/rad kN.cm/rad"),
    "inverse_stress": Kind(Text("inverse stress"), (-1, 2, 0, 0), "1/MPa"),
    "inverse_length": Kind(Text("inverse length"), (0, -1, 0, 0), "1/m 1/ft"),
    "time": Kind(Text("time"), (0, 0, 1, 0), "months days years", (0, 1800)),
    "temperature": Kind(Text("temperature"), (0, 0, 0, 1), "°C", (0, 500)),
    "ratio": Kind(Text("ratio"), (0, 0, 0, 0), "% ‰"),
}

_SPELLINGS = str.maketrans({"²": "2"} | dict.fromkeys(" ^.·⋅*×-"))
_QUANTITY = re.compile(rf"({numerals.NUMBER})\s*(.*)", re.DOTALL)
_LONGEST = 100
# Only inches come in fractions: "20/50 cm" is a section, and "8/20 cm" a stirrup.
_INCHES = re.compile(
    r'([-+]?)(?:([0-9]+)[ -]+)?([0-9]+) ?[/⁄] ?(2|4|8|16|32|64)\s*(in|"|″|pol)', re.IGNORECASE
)
_VULGAR = str.maketrans({each: " " + unicodedata.normalize("NFKC", each) for each in "½¼¾⅛⅜⅝⅞"})


def _spelling(unit: str) -> str:
    """One form for kN·m, kN.m, KNm and the like. No two of our units differ by letter case alone."""
    return unit.translate(_SPELLINGS).lower().removeprefix("1")


_KNOWN = {_spelling(unit): (name, size) for name, units in UNITS.items() for unit, size in units.items()}
_KNOWN |= dict.fromkeys(("μm", "um"), _KNOWN["µm"])  # with the Greek letter, and without
_KNOWN |= dict.fromkeys(("pol", "″", '"'), _KNOWN["in"])


def find_unit(unit: str) -> tuple[Dimension, float] | None:
    """The dimension and size of a unit, or None if it is unknown."""
    spelling = _spelling(unit)
    return _KNOWN.get(spelling) if spelling or not unit else None


@functools.lru_cache(maxsize=1024)
def parse(text: str, dimension: Dimension, plausible: tuple[float, float] | None = None) -> float:
    """Read text such as "2,4 m" into N, mm, MPa or months.

    "2.125 m" could also mean 2125 m. It is taken as a decimal if that reading alone has a `plausible` size.
    """
    values, unit = split(text)
    kind = KINDS[dimension]
    found, size = find_unit(unit) or (None, 0.0)
    if found != dimension:
        if not unit:
            fault = Text('"{text}" has no unit.', text=text)
        elif found:
            fault = Text('"{text}" is in units of {dimension}.', text=text, dimension=KINDS[found].name)
        else:
            fault = Text('"{text}" has an unknown unit.', text=text)
        cure = Text("Give the {dimension} in one of {units}.", dimension=kind.name, units=kind.usual.split())
        raise InputError(joined([fault, Text("Give a plain number.") if dimension == "ratio" else cure]))
    low, high = plausible or kind.plausible
    if len(values) > 1 and [low <= abs(value) * size <= high for value in values] != [True, False]:
        decimal, grouped = (f"{numerals.write(value)} {unit}".strip() for value in values)
        raise InputError(
            '"{text}" can be read two ways: "{decimal}" or "{grouped}". Write the one that you mean.',
            text=text,
            decimal=decimal,
            grouped=grouped,
        )
    if not math.isfinite(values[0] * size):
        raise InputError('"{text}" is too large. Give a finite value.', text=text)
    return values[0] * size


def parse_any(text: str) -> tuple[float, Dimension]:
    """Read a quantity in any known unit, and say what it measures. A plain number is a "ratio"."""
    if not (known := find_unit(split(text)[1])):
        raise InputError(
            '"{text}" has an unknown unit. Use one such as mm, mm2, kN, MPa, kN/m or kN.m.', text=text
        )
    return parse(text, known[0]), known[0]


def split(text: str) -> tuple[list[float], str]:
    """The possible values of a quantity's number, the decimal reading first, and its unit as written."""
    if inches := fraction_of_inches(text):
        return [inches[0]], inches[1]
    match = _QUANTITY.fullmatch(numerals.tidy(text).strip()) if len(text) <= _LONGEST else None
    if not match or not (values := numerals.readings(match[1]).values()):
        raise InputError(
            '"{text}" is not a number. Write a finite one, such as 2.5 or 2,5.', text=text[:_LONGEST]
        )
    return sorted(set(values), key=abs), match[2]


def fraction_of_inches(text: str) -> tuple[float, str] | None:
    """The number and unit of "5/8 in", "1 1/2 in" or "½ in". Not "11/2 in", which may have lost a space."""
    found = _INCHES.fullmatch(numerals.tidy(text[: _LONGEST + 1]).translate(_VULGAR).strip())
    if not found or len(text) > _LONGEST or int(found[3]) >= int(found[4]):
        return None
    return (int(found[2] or 0) + int(found[3]) / int(found[4])) * (-1 if found[1] == "-" else 1), found[5]


def days(months: float) -> float:
    """Rounded, so that a number of days comes back as it was written."""
    return round(months / _DAY, 9)


def write(value: float, dimension: Dimension) -> str:
    """A value in N, mm, MPa or months, as text that `parse` reads back."""
    return f"{numerals.write(value)} {next(iter(UNITS[dimension]))}".strip()


def quantity(value: float, dimension: Dimension) -> Text:
    """The same for a message, where the language sets the decimal mark."""
    unit = next(iter(UNITS[dimension]))
    return Text("{value:g} {unit}", value=value, unit=unit) if unit else Text("{value:g}", value=value)
