"""The two sets of units of a calculation report: cm and kN, or mm and N."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ...codes.working import Kind
from ...errors import InputError
from ...messages import Text, joined
from ..units import KN, KNM, PER_MIL, Unit

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
DIGITS = 4  # significant


class Units(NamedTuple):
    """`usual` are those that engineers read, and `coherent` those that a formula needs to come out right."""

    usual: Mapping[Kind, Unit]
    coherent: Mapping[Kind, Unit]

    def of(self, value: float, kind: Kind) -> float:
        return value / self.usual[kind].size

    def shown(self, value: float, kind: Kind) -> Text:
        return with_unit(value, self.usual[kind])

    def heading(self, title: str, kind: Kind) -> Text:
        return Text("{title} ({unit})", title=title, unit=self.usual[kind].name)


_MM: dict[Kind, Unit] = {
    "ratio": Unit(""),
    "strain": Unit("‰", PER_MIL),
    "length": Unit("mm"),
    "fine": Unit("mm"),
    "area": Unit("mm²"),
    "area_per_length": Unit("mm²/m", 1e-3),
    "inertia": Unit("mm⁴"),
    "stress": Unit("MPa"),
    "force": Unit("kN", KN),
    "moment": Unit("kN·m", KNM),
}
_CM: dict[Kind, Unit] = {
    **_MM,
    "length": Unit("cm", 10.0),
    "area": Unit("cm²", 100.0),
    "area_per_length": Unit("cm²/m", 0.1),
    "inertia": Unit("cm⁴", 1e4),
}
UNITS = {
    "mm": Units(_MM, {**_MM, "area_per_length": Unit("mm²/mm"), "force": Unit("N"), "moment": Unit("N·mm")}),
    "cm": Units(
        _CM,
        {
            **_CM,
            "fine": _CM["length"],
            "area_per_length": Unit("cm²/cm", 10.0),
            "stress": Unit("kN/cm²", 10.0),
            "moment": Unit("kN·cm", 1e4),
        },
    ),
}


def units_for(name: str | None, lang: str) -> Units:
    """By default cm in Portuguese, and mm in English."""
    if (name := name or ("cm" if lang == "pt" else "mm")) not in UNITS:
        raise InputError('units is {name!r}; use "cm" or "mm".', name=name)
    return UNITS[name]


def number(value: float) -> Text:
    """To four digits, or all of those before the point. From a million, with a power of ten."""
    if 1e-4 <= abs(value) < 1e6 or not value or not math.isfinite(value):
        rounded = float(round(value) if 10**DIGITS <= abs(value) < 1e6 else f"{value:.{DIGITS}g}")
        return Text("{sign}{size:g}", sign="−" * (rounded < 0), size=abs(rounded))
    digits, power = f"{value:.{DIGITS - 1}e}".split("e")
    return joined([number(float(digits)), str(int(power)).translate(SUPERSCRIPTS)], "×10")


def with_unit(value: float, unit: Unit) -> Text:
    size = number(value / unit.size)
    return joined([size, unit.name], "\N{NO-BREAK SPACE}" * (unit.name not in ("", "‰")))
