"""The units that results are shown in, each with its size in N and mm."""

from typing import NamedTuple


class Unit(NamedTuple):
    """`size` is in N, mm and MPa."""

    name: str
    size: float = 1.0


MM, CM = Unit("mm"), Unit("cm", 10.0)
KN, KNM, METRE, PER_MIL = 1e3, 1e6, 1e3, 1e-3
KILOJOULE, MILLIRADIAN = 1e6, 1e-3


def in_unit(value: float | None, size: float) -> float | None:
    """A value that may be missing, in a unit of this size."""
    return None if value is None else value / size
