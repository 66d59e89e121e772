"""What a beam is made of besides its section.

A part runs from `start` to `end`, by default all the way. It joins at the `stage` that it names, by default
the first, free of stress.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..errors import InputError, require_finite, require_positive
from .polygon import Ring, as_ring, between, check_polygon
from .section import Bars, Section
from .tendon import Tendon
from .timeline import check_age

Size = float | tuple[float, float]  # a pair varies linearly from the start of a part to its end


@dataclass(frozen=True)
class Segment:
    """Another outline in place of the beam's section: a step or a haunch. The top face stays level.

    section: the outline, without bars.
    start, end: in mm from the left end, by default the whole beam.
    end_section: the outline at `end` of a haunch. Each corner runs straight from the first section to it.
    """

    section: Section
    start: float | None = None
    end: float | None = None
    end_section: Section | None = None

    def __post_init__(self) -> None:
        last = self.end_section or self.section
        if self.section.bars or last.bars:
            raise InputError(
                "a segment gives only the concrete. Put its bars among the beam's parts.", key="sections"
            )
        _check_taper(self.section.rings, last.rings, "sections")

    def rings_at(self, share: float) -> tuple[Ring, ...]:
        """The outline and the holes at one place, as (across, depth) corners in mm.

        share: of the way along, from 0 to 1.
        """
        pairs = zip(self.section.rings, (self.end_section or self.section).rings, strict=True)
        return tuple(between(first, last, share) for first, last in pairs)


@dataclass(frozen=True)
class Region:
    """More concrete, such as a topping or a jacket. It replaces any that it overlaps, earlier regions too.

    Concrete of an earlier stage stays, though: the region is cast against it.

    material: the name of its law.
    outline, holes: (across, depth) corners in mm, as the section's. Depths above its top face are negative.
    start, end: in mm from the left end, by default the whole beam.
    end_outline: the outline at `end`, if it tapers.
    stage: the name of the one at which it joins, free of stress. By default it is the first.
    age: in days when it joins. By default 28 or, at the first stage, the age of the beam's own concrete.
    """

    material: str
    outline: Ring
    holes: Sequence[Ring] = ()
    start: float | None = None
    end: float | None = None
    end_outline: Ring | None = None
    stage: str | None = None
    age: float | None = None

    def __post_init__(self) -> None:
        check_age("regions", self.age)
        object.__setattr__(self, "outline", as_ring(self.outline))
        object.__setattr__(self, "holes", tuple(map(as_ring, self.holes)))
        last = self.outline
        if self.end_outline is not None:
            object.__setattr__(self, "end_outline", last := as_ring(self.end_outline))
        _check_taper((self.outline, *self.holes), (last, *self.holes), "regions")

    @classmethod
    def rectangle(
        cls,
        material: str,
        width: Size,
        top: Size,
        bottom: Size,
        start: float | None = None,
        end: float | None = None,
        centre: float = 0.0,
        stage: str | None = None,
        age: float | None = None,
    ) -> "Region":
        """A layer between two depths.

        material: the name of its law.
        width, top, bottom: in mm, with depths from the top face of the beam's section. A pair varies linearly
            from `start` to `end`.
        start, end: in mm from the left end, by default the whole beam.
        centre: where its middle lies across the section, in mm.
        stage, age: the name of the stage at which it joins, and its age then in days.
        """
        ends = [size if isinstance(size, tuple | list) else (size, size) for size in (width, top, bottom)]
        outlines = []
        for across, upper, lower in zip(*ends, strict=True):
            require_positive("regions", width=across)
            require_finite("regions", top=upper, bottom=lower)
            if upper > lower or ends[1] == ends[2]:  # it may taper to nothing at one end
                raise InputError(
                    "top, {top:g} mm, is not above bottom, {bottom:g} mm. Depths run downwards, "
                    "and are negative above the section's top face.",
                    key="regions",
                    top=upper,
                    bottom=lower,
                )
            left, right = centre - across / 2, centre + across / 2
            outlines.append([(left, upper), (right, upper), (right, lower), (left, lower)])
        first, last = outlines
        return cls(material, first, (), start, end, None if last == first else last, stage, age)

    def rings_at(self, share: float) -> tuple[Ring, ...]:
        """The outline and the holes at one place, as (across, depth) corners in mm.

        share: of the way along, from 0 to 1.
        """
        return (between(self.outline, self.end_outline or self.outline, share), *self.holes)


@dataclass(frozen=True)
class Laminate:
    """FRP or a steel plate, bonded to the face that the concrete has when it joins.

    width, thickness: of all strips side by side, and of all plies, in mm.
    material: the name of its law.
    start, end: in mm from the left end, by default the whole beam.
    face: the one to which it is bonded.
    stage: the name of the one at which it joins, free of stress. By default it is the first.
    debonding: the rule for the strain at which it comes off, or that strain as a ratio. False if it never
        does. "aci440" is ACI 440.2R-17, chapter 10, and "fib" is fib's simplified rule.
    """

    width: float
    thickness: float
    material: str = "frp"
    start: float | None = None
    end: float | None = None
    face: Literal["bottom", "top"] = "bottom"
    stage: str | None = None
    debonding: Literal["aci440", "fib", False] | float = "aci440"

    def __post_init__(self) -> None:
        require_positive("laminates", width=self.width, thickness=self.thickness)
        for given, known in ((self.face, ("bottom", "top")), (self.debonding, ("aci440", "fib"))):
            if isinstance(given, str) and given not in known:
                raise InputError(
                    "{kind!r} is unknown; use {kinds}.", key="laminates", kind=given, kinds=known
                )
        if not (self.debonding is False or isinstance(self.debonding, str)):
            require_positive("laminates", debonding=self.debonding)

    @property
    def area(self) -> float:
        """In mm²."""
        return self.width * self.thickness


@dataclass(frozen=True)
class Stirrups:
    """A zone of vertical stirrups.

    area: of all legs of one stirrup, in mm².
    spacing: along the beam, in mm.
    fy: their mean yield stress, in MPa.
    start, end: in mm from the left end, by default the whole beam.
    legs, diameter: their number, and their size in mm, where known. Zones that differ only in these are
        equal.
    """

    area: float
    spacing: float
    fy: float
    start: float | None = None
    end: float | None = None
    legs: int | None = field(default=None, compare=False)
    diameter: float | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        require_positive("stirrups", area=self.area, spacing=self.spacing, fy=self.fy)
        require_positive("stirrups", legs=self.legs, diameter=self.diameter)


Row = Bars | Laminate | Tendon  # whatever is one fibre in each section that it crosses
Part = Segment | Region | Row


def _check_taper(first: Sequence[Ring], last: Sequence[Ring], key: str) -> None:
    if list(map(len, first)) != list(map(len, last)):
        raise InputError(
            "its two ends have different numbers of corners or holes. Give both the same shape.", key=key
        )
    # Just inside the ends, since a region may taper to nothing.
    for share in (0.5,) if first == last else (1e-4, 0.25, 0.5, 0.75, 1 - 1e-4):
        outline, *holes = (between(a, b, share) for a, b in zip(first, last, strict=True))
        check_polygon(outline, holes, key)
