"""The units that results are shown in, in N and mm."""

from typing import NamedTuple


class Unit(NamedTuple):
    """`size` is in N, mm and MPa."""

    name: str
    size: float = 1.0


MM, CM = Unit("mm"), Unit("cm", 10.0)
KN, KNM, METRE, PER_MIL = 1e3, 1e6, 1e3, 1e-3
KILOJOULE, MILLIRADIAN = 1e6, 1e-3
YEAR = 365.25  # days
