"""A section of one concrete: its outline and its rows of bars."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from ..errors import InputError, require_finite, require_positive
from .polygon import Ring, as_ring, centre_at, check_polygon
from .shape import Shape


@dataclass(frozen=True)
class Bars:
    """A row of bars.

    area: of the whole row, in mm².
    depth: of the bars' centres, in mm below the top face.
    material: the name of their law.
    start, end: of the stretch of beam that has them, in mm from the left end. By default it is all of it.
    end_depth: the depth at `end` of a row that slopes, in mm. Such a row goes among the beam's `parts`.
    count, diameter: their number, and their size in mm, where known. Rows that differ only in these are
        equal.
    surface: it sets their bond, and so the cracks and the anchorage.
    stage: the name of the one at which it joins, by default the first.
    """

    area: float
    depth: float
    material: str = "steel"
    start: float | None = None
    end: float | None = None
    end_depth: float | None = None
    count: int | None = field(default=None, compare=False)
    diameter: float | None = field(default=None, compare=False)
    surface: Literal["ribbed", "plain"] = "ribbed"
    stage: str | None = None

    def __post_init__(self) -> None:
        require_positive("bars", area=self.area, count=self.count, diameter=self.diameter)
        require_finite("bars", start=self.start, end=self.end, end_depth=self.end_depth)
        if self.surface not in ("ribbed", "plain"):
            raise InputError(
                'the surface is {surface!r}; use "ribbed" or "plain".', key="bars", surface=self.surface
            )

    @property
    def slopes(self) -> bool:
        """Whether its depth changes along the beam."""
        return self.end_depth not in (None, self.depth)

    def covers(self, x: float) -> bool:
        """Whether the row is there at a position, its ends included.

        x: in mm from the left end.
        """
        return (self.start is None or self.start <= x) and (self.end is None or x <= self.end)


@dataclass(frozen=True)
class Section(Shape):
    """A cross-section of one concrete. `rectangle`, `tee` and `i` make the usual ones.

    The properties are those of the gross concrete. Bending is about the horizontal axis.

    outline: (across, depth) corners in mm, with depth 0 at the top face.
    bars: its level rows of `Bars`, which displace no concrete.
    holes: the corners of each, as for the outline.
    """

    outline: Ring
    bars: Sequence[Bars] = ()
    holes: Sequence[Ring] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "outline", as_ring(self.outline))
        object.__setattr__(self, "holes", tuple(map(as_ring, self.holes)))
        object.__setattr__(self, "bars", tuple(self.bars))
        check_polygon(self.outline, self.holes, "section")
        if self.top != 0.0:
            raise InputError(
                "the top corner is at depth {depth:g} mm. "
                "Measure the depths of the corners down from the top face, which is 0.",
                key="section",
                depth=self.top,
            )
        for number, row in enumerate(self.bars, 1):
            if row.slopes:
                raise InputError(
                    "a section holds level bars only. Put a row that slopes among the beam's parts.",
                    key=f"bars[{number}]",
                )
            if not 0.0 < row.depth < math.inf:
                raise InputError(
                    "depth {depth:g} mm is outside the section. "
                    "Give a finite value above zero, measured down from the top face.",
                    key=f"bars[{number}]",
                    depth=row.depth,
                )
            if row.depth >= self.height:
                raise InputError(
                    "depth {depth:g} mm is outside the section, which is {height:g} mm high. "
                    "Measure the depth from the top face.",
                    key=f"bars[{number}]",
                    depth=row.depth,
                    height=self.height,
                )
            check_bar_area(row.area, self, f"bars[{number}]")

    @classmethod
    def rectangle(cls, width: float, height: float, bars: Sequence[Bars] = ()) -> "Section":
        """A rectangular section.

        width, height: in mm.
        bars: its rows.
        """
        require_positive("section", width=width, height=height)
        return cls._stack([(width, 0.0, height)], bars)

    @classmethod
    def tee(
        cls,
        width: float,
        height: float,
        flange_width: float,
        flange_thickness: float,
        bars: Sequence[Bars] = (),
    ) -> "Section":
        """A web under a top flange.

        width, height: the web's width and the whole height, in mm.
        flange_width, flange_thickness: in mm. The width is the whole flange's.
        bars: its rows.
        """
        _check_flanges(width, height, flange_width, flange_thickness, flanges=1)
        return cls._stack([(flange_width, 0.0, flange_thickness), (width, flange_thickness, height)], bars)

    @classmethod
    def i(
        cls,
        width: float,
        height: float,
        flange_width: float,
        flange_thickness: float,
        bars: Sequence[Bars] = (),
    ) -> "Section":
        """A web between two equal flanges.

        width, height: the web's width and the whole height, in mm.
        flange_width, flange_thickness: of each, in mm. The width is the whole flange's.
        bars: its rows.
        """
        _check_flanges(width, height, flange_width, flange_thickness, flanges=2)
        upper, lower = flange_thickness, height - flange_thickness
        return cls._stack(
            [(flange_width, 0.0, upper), (width, upper, lower), (flange_width, lower, height)], bars
        )

    @classmethod
    def _stack(cls, blocks: list[tuple[float, float, float]], bars: Sequence[Bars]) -> "Section":
        right = [(width / 2, depth) for width, top, bottom in blocks for depth in (top, bottom)]
        return cls(right + [(-x, depth) for x, depth in reversed(right)], bars)

    @property
    def rings(self) -> Sequence[Ring]:
        """The outline, then the holes."""
        return (self.outline, *self.holes)

    def centre_at(self, depth: float) -> float:
        """Where, across the section, its middle is at a depth, in mm.

        depth: in mm below the top face. Beyond a face, it is that of the face.
        """
        return centre_at(self.outline, depth)

    def at(self, x: float) -> "Section":
        """The section at a position along the beam, with the bars that reach it.

        x: in mm from the left end.
        """
        return Section(self.outline, [row for row in self.bars if row.covers(x)], self.holes)

    def flipped(self) -> "Section":
        """The section upside down, so that hogging can be treated as sagging."""
        height = self.height
        outline, *holes = ([(x, height - y) for x, y in ring] for ring in self.rings)
        bars = [replace(row, depth=height - row.depth, end_depth=None) for row in self.bars]
        return Section(outline, bars, holes)


def check_bar_area(area: float, concrete: Shape, key: str) -> None:
    if area >= concrete.area:
        raise InputError(
            "area {area:g} mm² is more than the section's {concrete:g} mm². Check its unit.",
            key=key,
            area=area,
            concrete=concrete.area,
        )


def _check_flanges(width: float, height: float, flange_width: float, thickness: float, flanges: int) -> None:
    require_positive(
        "section", width=width, height=height, flange_width=flange_width, flange_thickness=thickness
    )
    if flange_width < width:
        raise InputError(
            "flange_width {flange:g} mm is less than the web's width, {web:g} mm. "
            "Give the flange's whole width.",
            key="section",
            flange=flange_width,
            web=width,
        )
    if flanges * thickness >= height:
        raise InputError(
            "flange_thickness {thickness:g} mm leaves no web in a height of {height:g} mm. "
            "Give the section's whole height.",
            key="section",
            thickness=thickness,
            height=height,
        )
