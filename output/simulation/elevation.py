"""The beam's shape as drawings need it: its concretes seen from the side, and the sections worth showing."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...constitutive.law import Array
from ...fem.beam import Beam
from ...fem.cross_section import CrossSection
from ...fem.loads import AxialLoad, UniformLoad
from ...fem.tendon import Tendon
from ..palette import CONCRETE_TONES
from .rows import Mark, concrete_ends, depth_at, mark, marks, row_line

TAPER_PANELS = 24  # where one tapered part cuts another, what is left of it has no straight edges
INSIDE = 1e-4  # of a stretch: just inside its ends, where a region that tapers to nothing still exists
SAME_DEPTH = 0.05  # of the height: a tendon that moves less needs no further cut
MAX_CUTS = 12
MAX_STIRRUPS = 300  # more would merge into a grey band


class Panel(NamedTuple):
    """A four-sided patch of one concrete, with (x, depth) corners."""

    material: str
    corners: Array


class Cut(NamedTuple):
    x: float
    section: CrossSection
    marks: Sequence[Mark]


def tones(beam: Beam) -> dict[str, str]:
    """The pale colour of each concrete."""
    return dict(zip(beam.concretes, itertools.cycle(CONCRETE_TONES)))


def faces(beam: Beam, x: float) -> tuple[float, float]:
    """The depths of the top and bottom faces at x. At a step, the outer ones."""
    if not (beam.segments or beam.regions):
        return beam.section.top, beam.section.bottom
    sides = [
        beam.cross_section(x, side)
        for side in (x - beam.resolution, x + beam.resolution)
        if 0 < side < beam.length
    ]
    return min(each.top for each in sides), max(each.bottom for each in sides)


def concrete_stretches(beam: Beam) -> list[tuple[float, float]]:
    """The stretches within which no segment or region starts or ends."""
    ends = {0.0, beam.length, *concrete_ends(beam)}
    return [(start, end) for start, end in itertools.pairwise(sorted(ends)) if end - start > beam.resolution]


def panels(beam: Beam) -> Iterator[Panel]:
    """The side view, back to front. Of concretes that lie side by side, the shallower one is in front."""
    for start, end in concrete_stretches(beam):
        count = TAPER_PANELS if _tapers(beam, start, end) else 1
        for left, right in itertools.pairwise(np.linspace(start, end, count + 1)):
            yield from sorted(
                _panels_between(beam, left, right), key=lambda each: -np.ptp(each.corners[:, 1])
            )


def outlines(beam: Beam) -> list[Array]:
    """Closed lines of (x, depth) points around each concrete of the side view."""
    import shapely

    patches, rings = list(panels(beam)), []
    seam = beam.resolution  # closes the hairlines between panels
    for name in tones(beam):
        grown = [
            shapely.Polygon(each.corners).buffer(seam, join_style="mitre")
            for each in patches
            if each.material == name
        ]
        whole = shapely.union_all(grown).buffer(-seam, join_style="mitre")
        rings += list(shapely.get_rings(shapely.get_parts(whole)))
    return [np.array(ring.coords) for ring in rings]


def stirrup_lines(beam: Beam) -> Array:
    """A row of x, top and bottom for each stirrup. The cover is only for the look of it."""
    cover, lines = 0.06 * beam.section.height, []
    for zone in beam.stirrups or ():
        start, end = beam.extent(zone)
        if beam.length / zone.spacing < MAX_STIRRUPS:
            lines += [(x, *faces(beam, x)) for x in np.arange(start + zone.spacing / 2, end, zone.spacing)]
    return np.reshape(lines, (-1, 3)) + np.array([0.0, cover, -cover])


def uniform_tiers(beam: Beam) -> list[tuple[UniformLoad, int]]:
    """Each uniform load with its tier, from 0 on the beam. Loads that do not overlap share one."""
    placed: list[tuple[UniformLoad, int]] = []
    tiers: list[list[tuple[float, float]]] = []
    for load in (each for each in beam.loads if isinstance(each, UniformLoad)):
        start, end = beam.extent(load)
        level = [all(end <= a or b <= start for a, b in tier) for tier in (*tiers, [])].index(True)
        if level == len(tiers):
            tiers.append([])
        tiers[level].append((start, end))
        placed.append((load, level))
    return placed


def axial_pushes(beam: Beam, load: AxialLoad) -> list[tuple[float, float]]:
    """Where the force or the pair of forces acts, and which way it pushes in compression: 1 to the right."""
    if load.at is None:
        start, end = beam.extent(load)
        return [(start, 1.0), (end, -1.0)]
    return [(load.at, 1.0 if load.at < beam.support_positions[beam.anchors[0]] else -1.0)]


def subdivided(line: Array, stations: Array) -> Array:
    """A line of (x, depth) points with one more at each station that it passes, so that it can be bent."""
    points = [line[:1]]
    for first, last in itertools.pairwise(line):
        passed = stations[(stations - first[0]) * (stations - last[0]) < 0]
        shares = np.sort((passed - first[0]) / (last[0] - first[0] or 1.0))
        points.append(first + np.append(shares, 1.0)[:, None] * (last - first))
    return np.concatenate(points)


def typical_cut(beam: Beam) -> Cut:
    """The one section of a beam without parts, with every row of bars, curtailed or not."""
    return Cut(0.0, beam.concrete_at(0.0, 0.0), [mark(beam, row, 0.0, 0.0) for row in beam.bars])


def distinct_cuts(beam: Beam) -> list[Cut]:
    """Each shape of concrete once, a taper by its ends, and more cuts for any rows that those miss."""
    level, tapered = [], []
    for start, end in concrete_stretches(beam):
        middle = (start + end) / 2
        if _tapers(beam, start, end):
            inside = INSIDE * (end - start)
            tapered += [(start, start + inside), (end, end - inside)]
        else:
            level.append((middle, middle))
    places: dict[frozenset, tuple[float, float]] = {}
    for x, side in (*level, *tapered):
        places.setdefault(_shape(beam.concrete_at(x, side)), (x, side))
    chosen, shown = list(places.values()), set()
    for row in sorted(
        beam.reinforcement, key=lambda row: not any(beam.has(row, side) for _, side in places.values())
    ):
        depths = row_line(beam, row)[:, 1]
        kind = row.area, row.material, depths.min(), depths.max()  # the same for a mirrored row
        if kind not in shown and not any(beam.has(row, side) for _, side in chosen):
            middle = sum(beam.extent(row)) / 2
            chosen.append((middle, middle))
        shown.add(kind)
    for tendon in beam.tendons:
        chosen += _extremes_missed(beam, tendon, chosen)
    return [Cut(x, beam.concrete_at(x, side), marks(beam, x, side)) for x, side in sorted(chosen)]


def _extremes_missed(
    beam: Beam, tendon: Tendon, chosen: Sequence[tuple[float, float]]
) -> list[tuple[float, float]]:
    """Where a draped tendon is lowest and highest, unless a cut already shows it at about that depth."""
    (start, end), line, missed = beam.extent(tendon), row_line(beam, tendon), []
    seen = [depth_at(beam, tendon, x, side) for x, side in chosen if beam.has(tendon, side)]
    depths = line[:, 1].round(3)  # of equals, the first
    for x, depth in line[[depths.argmax(), depths.argmin()]].tolist() if tendon.profile else ():
        if all(abs(depth - each) > SAME_DEPTH * beam.section.height for each in seen):
            missed.append((x, min(max(x, start + beam.resolution), end - beam.resolution)))
            seen.append(depth)
    return missed


def _shape(section: CrossSection) -> frozenset:
    """The corners of each concrete, in any order and without rounding errors."""
    return frozenset(
        (piece.material, round(x, 2), round(y, 2))
        for piece in section.pieces
        for x, y in itertools.chain(piece.outline, *piece.holes)
    )


def _tapers(beam: Beam, start: float, end: float) -> bool:
    middle = (start + end) / 2
    return beam.concrete_at(start, middle) != beam.concrete_at(end, middle)


def _panels_between(beam: Beam, left: float, right: float) -> Iterator[Panel]:
    middle, inside = (left + right) / 2, INSIDE * (right - left)
    first, centre, last = (
        beam.concrete_at(x, middle).concretes for x in (left + inside, middle, right - inside)
    )
    for name, share in centre.items():
        bands = _bands(share)
        ends = [_bands(each[name]) if name in each else [] for each in (first, last)]
        for (a, b), (c, d) in zip(
            *(each if len(each) == len(bands) else bands for each in ends), strict=True
        ):
            yield Panel(name, np.array([(left, a), (right, c), (right, d), (left, b)]))


def _bands(concrete: CrossSection) -> list[tuple[float, float]]:
    """The ranges of depth that a concrete fills, from the top."""
    bands: list[tuple[float, float]] = []
    for top, bottom in sorted(
        (min(y for _, y in p.outline), max(y for _, y in p.outline)) for p in concrete.pieces
    ):
        if bands and top <= bands[-1][1]:
            bands[-1] = bands[-1][0], max(bottom, bands[-1][1])
        else:
            bands.append((top, bottom))
    return bands
