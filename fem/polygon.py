"""A polygon with holes, checked and cut into horizontal trapezoids."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import InputError, blaming

Ring = Sequence[tuple[float, float]]
MAX_CORNERS = 500


class Strip(NamedTuple):
    """A band of concrete between two depths, whose total width varies linearly."""

    top: float
    bottom: float
    top_width: float
    bottom_width: float

    def width(self, depth: float) -> float:
        return self.top_width + (self.bottom_width - self.top_width) * (depth - self.top) / (
            self.bottom - self.top
        )

    def moment(self, order: int, about: float = 0.0) -> float:
        """The area (order 0), or its first or second moment about a depth. Simpson's rule is exact."""
        top, bottom = self.top - about, self.bottom - about
        middle = 2 * (self.top_width + self.bottom_width) * ((top + bottom) / 2) ** order
        return (bottom - top) / 6 * (self.top_width * top**order + middle + self.bottom_width * bottom**order)


class _Crossing(NamedTuple):
    """Where an edge passes the middle, top and bottom of a strip, and whether it runs down."""

    middle: float
    top: float
    bottom: float
    ring: int
    down: bool


def cut_into_strips(rings: Sequence[Ring]) -> tuple[Strip, ...]:
    """Cut sound polygons at every corner's depth, leaving out any depths at which they have no width."""
    strips = (_strip(*band) for band in _bands(rings))
    return tuple(strip for strip in strips if strip.top_width + strip.bottom_width > 0.0)


def check_polygon(outline: Ring, holes: Sequence[Ring], key: str) -> None:
    """Refuse an outline that is no single piece of concrete. Rings may run either way round."""
    rings = [outline, *holes]
    corners = [corner for ring in rings for corner in ring]
    if len(corners) > MAX_CORNERS:
        raise InputError(
            "the polygon has {count} corners; the limit is {limit}.",
            key=key,
            count=len(corners),
            limit=MAX_CORNERS,
        )
    if any(len(ring) < 3 for ring in rings) or not all(math.isfinite(x + y) for x, y in corners):
        raise InputError("a polygon and each of its holes need at least three corners, all finite.", key=key)
    slack = 1e-9 * max(abs(x) + abs(y) for x, y in corners)
    turning: dict[int, bool] = {}
    for top, bottom, crossings in _bands(rings):
        with blaming(key):
            _check_nesting(crossings, turning, slack, (top + bottom) / 2)
        strip = _strip(top, bottom, crossings)
        if strip.top_width + strip.bottom_width <= slack < bottom - top:
            raise InputError(
                "the polygon has no width at depth {depth:g} mm. Check its corners.", key=key, depth=top
            )
    if len(turning) < len(rings):
        raise InputError("the polygon or one of its holes has no height. Check its corners.", key=key)


def as_ring(corners: Ring) -> Ring:
    """The corners as tuples of floats, which can be hashed and compared."""
    return tuple((float(x), float(y)) for x, y in corners)


def perimeter_of(ring: Ring) -> float:
    return sum(math.dist(*side) for side in itertools.pairwise([*ring, ring[0]]))


def between(first: Ring, last: Ring, share: float) -> Ring:
    """The ring whose corners have each gone a share of the way from `first` to `last`."""
    pairs = zip(first, last, strict=True)
    return tuple((xa + share * (xb - xa), ya + share * (yb - ya)) for (xa, ya), (xb, yb) in pairs)


def centre_at(outline: Ring, depth: float) -> float:
    """Halfway between the outline's left and right sides, at the nearest depth that it reaches."""
    bands = list(_bands([outline]))
    top, bottom, crossings = next((band for band in bands if depth <= band[1]), bands[-1])
    share = min(max((depth - top) / (bottom - top), 0.0), 1.0)
    return sum(side.top + share * (side.bottom - side.top) for side in (crossings[0], crossings[-1])) / 2


def chords_at(rings: Sequence[Ring], depth: float) -> list[tuple[float, float]]:
    """The stretches of concrete that a horizontal line crosses, as (left, right) pairs."""
    crossings = sorted(
        x0 + (x1 - x0) * (depth - y0) / (y1 - y0)
        for ring in rings
        for (x0, y0), (x1, y1) in zip(ring, (*ring[1:], ring[0]), strict=True)
        if (y0 <= depth) != (y1 <= depth)
    )
    return list(zip(crossings[::2], crossings[1::2], strict=True))


def _bands(rings: Sequence[Ring]) -> Iterator[tuple[float, float, list[_Crossing]]]:
    """The top and bottom of each band between corners, and the edges that cross it, from left to right."""
    edges = [
        (a, b, index)
        for index, ring in enumerate(rings)
        for a, b in zip(ring, [*ring[1:], ring[0]], strict=True)
    ]
    for top, bottom in itertools.pairwise(sorted({y for ring in rings for _, y in ring})):
        crossings = []
        for (xa, ya), (xb, yb), ring in edges:
            if min(ya, yb) <= top and bottom <= max(ya, yb):
                upper, lower = (xa + (xb - xa) * (y - ya) / (yb - ya) for y in (top, bottom))
                crossings.append(_Crossing((upper + lower) / 2, upper, lower, ring, yb > ya))
        yield top, bottom, sorted(crossings)


def _strip(top: float, bottom: float, crossings: list[_Crossing]) -> Strip:
    pairs = list(zip(crossings[::2], crossings[1::2], strict=True))
    return Strip(
        top, bottom, sum(b.top - a.top for a, b in pairs), sum(b.bottom - a.bottom for a, b in pairs)
    )


def _check_nesting(crossings: list[_Crossing], turning: dict[int, bool], slack: float, depth: float) -> None:
    """Walk across a strip: edges keep their order, a ring keeps its sense, and holes open in concrete."""
    tangled = any(
        a.top > b.top + slack or a.bottom > b.bottom + slack for a, b in itertools.pairwise(crossings)
    )
    inside: list[int] = []
    for edge in crossings:
        leaving = inside[-1:] == [edge.ring]
        sense = edge.down != leaving
        tangled |= turning.setdefault(edge.ring, sense) != sense
        if leaving:
            inside.pop()
        elif inside == ([0] if edge.ring else []):
            inside.append(edge.ring)
        else:
            raise InputError(
                "near depth {depth:g} mm a hole lies outside the outline, or touches it or another hole. "
                "Keep each hole wholly inside the concrete.",
                depth=depth,
            )
    if tangled:
        raise InputError(
            "the polygon crosses itself, or a hole crosses it, near depth {depth:g} mm. "
            "List the corners in order round the outline.",
            depth=depth,
        )
