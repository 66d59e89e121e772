"""Actions: forces, support movements and imposed strains.

A held load acts from the `stage` that it names, by default the first, and stays. After the last stage, the
others grow together by the load factor.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True)
class PointLoad:
    """A transverse force.

    value: in N, positive downwards.
    at: in mm from the left end.
    held: True makes it act first and stay. Otherwise it grows by the load factor.
    stage: the name of the one at which a held load joins, by default the first.
    """

    value: float
    at: float
    held: bool = False
    stage: str | None = None


@dataclass(frozen=True)
class UniformLoad:
    """A transverse force per length.

    value: in N/mm, which is kN/m, positive downwards.
    start, end: in mm from the left end, by default the whole beam.
    held: True makes it act first and stay. Otherwise it grows by the load factor.
    end_value: in N/mm. With it the load varies linearly, from `value` at its start to this at its end.
    stage: the name of the one at which a held load joins, by default the first.
    """

    value: float
    start: float | None = None
    end: float | None = None
    held: bool = False
    end_value: float | None = None
    stage: str | None = None

    @property
    def rise(self) -> float:
        """How much larger it is at its end than at its start, in N/mm."""
        return 0.0 if self.end_value is None else self.end_value - self.value


@dataclass(frozen=True)
class Couple:
    """An applied moment.

    value: in N·mm, positive clockwise.
    at: in mm from the left end.
    held: True makes it act first and stay. Otherwise it grows by the load factor.
    stage: the name of the one at which a held load joins, by default the first.
    """

    value: float
    at: float
    held: bool = False
    stage: str | None = None


@dataclass(frozen=True)
class AxialLoad:
    """A force along the gross centroid.

    value: in N, positive in compression.
    start, end: of the stretch that it squeezes, in mm from the left end, by default the whole beam.
    held: True makes it act first and stay. Otherwise it grows by the load factor.
    at: in mm from the left end. With it the load is instead one force, which pushes from there towards the
        support that holds the axis.
    stage: the name of the one at which a held load joins, by default the first.
    """

    value: float
    start: float | None = None
    end: float | None = None
    held: bool = False
    at: float | None = None
    stage: str | None = None


@dataclass(frozen=True)
class Settlement:
    """A support's movement. Under a spring, the ground moves.

    value: in mm, positive downwards.
    support: its number, counted from 1.
    stage: the name of the one at which it comes, by default the first.
    held: always True.
    """

    value: float
    support: int
    stage: str | None = None
    held: ClassVar[bool] = True


@dataclass(frozen=True)
class Temperature:
    """A change of temperature along the whole beam, linear over the depth.

    top, bottom: the changes at the two faces, in °C.
    stage: the name of the one at which it comes, by default the first.
    held: always True.
    """

    top: float
    bottom: float
    stage: str | None = None
    held: ClassVar[bool] = True


Force = PointLoad | UniformLoad | Couple | AxialLoad
Load = Force | Settlement | Temperature


def all_held(loads: Iterable[Load]) -> bool:
    """Whether none of them grows, so that a beam under them has one state and no curve."""
    return all(load.held for load in loads)


def oppose(one: Force, other: Force) -> bool:
    """Whether two forces of a kind act in opposite directions. Point and uniform loads are one kind."""
    transverse = all(isinstance(each, PointLoad | UniformLoad) for each in (one, other))
    alike = transverse or type(one) is type(other)
    return alike and any(a * b < 0 for a in _values(one) for b in _values(other))


def _values(force: Force) -> list[float]:
    """At both ends, for one that varies."""
    if isinstance(force, UniformLoad) and force.end_value is not None:
        return [force.value, force.end_value]
    return [force.value]
