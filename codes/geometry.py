"""A section's tension bars, effective depth and elastic properties. Depths run from the compressed face."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..fem.parts import Stirrups
from ..fem.polygon import perimeter_of
from ..fem.section import Bars, Section
from ..fem.shape import narrowest

# What tells main bars from skin bars. Each pair is a ramp: a row counts in full at the first value, and not
# at all at the second, so that no answer jumps.
USUAL_COVER = 60.0  # mm, to the axis of the outermost bars: the most in a usual beam
BEHIND_COVER = (30.0, 60.0)  # mm further in than that: a row is still at its face
LAYER_PITCH = (70.0, 100.0)  # mm: layers of 32 mm bars are packed closer, and skin bars are further apart
GROUP_AREA = (0.5, 0.3)  # of the heaviest group of rows: skin bars are lighter
MOST_SIDE_COVER = 75.0  # mm: bars that lie deeper than this say nothing of the cover


class Transformed(NamedTuple):
    """With the bars turned into concrete: the neutral axis's depth, the inertia about it, and the area."""

    neutral_axis: float
    inertia: float
    area: float


def transformed(section: Section, ratios: Sequence[float]) -> Transformed:
    """The uncracked section, with each row of bars counted as many times as its ratio says."""
    bars = [(ratio * row.area, row.depth) for ratio, row in zip(ratios, section.bars, strict=True)]
    parts = [(section.area, section.centroid), *bars]
    area = sum(part for part, _ in parts)
    x = sum(part * depth for part, depth in parts) / area
    return Transformed(x, section.inertia + sum(part * (depth - x) ** 2 for part, depth in parts), area)


def section_modulus(section: Section) -> float:
    """Ic/yt, of the gross concrete."""
    return section.inertia / (section.height - section.centroid)


def notional_size(section: Section) -> float:
    """2·Ac/u in mm. Holes are closed to the air."""
    return 2 * section.area / perimeter_of(section.rings[0])


def bar_centroid(rows: Sequence[Bars]) -> float:
    return sum(row.area * row.depth for row in rows) / sum(row.area for row in rows)


def cover_of(row: Bars, height: float) -> float:
    """From the nearer face to the bars, or to their axis if the diameter is unknown."""
    return min(row.depth, height - row.depth) - (row.diameter or 0.0) / 2


def in_tension_half(depth: Any, height: Any) -> Any:
    """Whether bars at a depth from the compressed face are tension bars. It takes numbers or arrays.

    A row at mid-depth is so in both senses: the neutral axis of a cracked beam lies above it.
    """
    return depth >= height / 2


def main_bars(bars: Iterable[Bars], height: float) -> list[Bars]:
    """The rows without the skin bars, which are neither tension nor compression steel to a code's formulas.

    A row is a main one if it lies at a face, or is heavy, or is the next layer of a main row. One that is
    nearly so keeps a share of its area.
    """
    rows = list(bars)
    if not rows:
        return []
    insets = [min(row.depth, height - row.depth) for row in rows]
    packed = [[_ramp(abs(row.depth - other.depth), *LAYER_PITCH) for other in rows] for row in rows]
    groups = [sum(near * row.area for near, row in zip(each, rows, strict=True)) for each in packed]
    cover, heaviest = max(min(insets), USUAL_COVER), max(groups)
    shares = [
        max(_ramp(inset - cover, *BEHIND_COVER), _ramp(group / heaviest, *GROUP_AREA))
        for inset, group in zip(insets, groups, strict=True)
    ]
    for i in sorted(range(len(rows)), key=insets.__getitem__):  # from the faces inwards, layer by layer
        shares[i] = max(near * share for near, share in zip(packed[i], shares, strict=True))
    return [replace(row, area=share * row.area) for row, share in zip(rows, shares, strict=True) if share]


def _ramp(value: float, full: float, none: float) -> float:
    return min(max((value - none) / (full - none), 0.0), 1.0)


def tension_bars(bars: Iterable[Bars], height: float, hogging: bool = False) -> list[Bars]:
    """The main rows in the stretched half, with their depths from the compressed face."""
    rows = [replace(row, depth=height - row.depth) for row in bars] if hogging else bars
    return [row for row in main_bars(rows, height) if in_tension_half(row.depth, height)]


def compression_bars(bars: Sequence[Bars], height: float) -> list[Bars]:
    """The main rows that are not tension bars in sagging."""
    return [row for row in main_bars(bars, height) if not in_tension_half(row.depth, height)]


def effective_depth(bars: Iterable[Bars], height: float) -> float | None:
    """d, from the compressed face to the centroid of the tension bars; None if there are none."""
    rows = tension_bars(bars, height)
    return bar_centroid(rows) if rows else None


def leg_spacing(section: Section, zone: Stirrups) -> float | None:
    """The distance across the web between the axes of a stirrup's legs, in mm; None if they are unknown.

    The legs are evenly spread, and their side cover is that at the top or bottom face. The webs of a box
    share the legs, and each is taken alone. A single leg serves the whole of its web, as two would.
    """
    if zone.legs is None:
        return None
    webs = _webs(section)
    legs = zone.legs // len(webs)
    # With a web that has no leg, the others must serve the whole section.
    width = max(right - left for left, right in webs) if legs else webs[-1][1] - webs[0][0]
    covers = (cover_of(row, section.height) for row in section.bars)
    to_axis = min(min(covers, default=0.0) - (zone.diameter or 0.0) / 2, MOST_SIDE_COVER, width / 4)
    return (width - 2 * max(to_axis, 0.0)) / max(legs - 1, 1)


def _webs(section: Section) -> list[tuple[float, float]]:
    """The left and right side of each web, at the depth that gives the section its `web_width`."""
    strip, depth = narrowest(section.strips, section.top, section.bottom)
    sides = sorted(
        xa + (xb - xa) * (depth - ya) / (yb - ya)
        for ring in section.rings
        for (xa, ya), (xb, yb) in zip(ring, [*ring[1:], ring[0]], strict=True)
        if min(ya, yb) <= strip.top and strip.bottom <= max(ya, yb)
    )
    return list(zip(sides[::2], sides[1::2], strict=True))
