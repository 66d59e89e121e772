"""How the error in peak load changes with a beam's shear span, size, steel ratio and strength."""

import bisect
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..cases.likeness import shear_span
from ..fem import Result
from .statistics import Statistics, summarise

# Round values, the same for all tests, so that two tables can be compared band by band.
EDGES: dict[str, tuple[float, ...]] = {
    "a_over_d": (1, 1.5, 2, 2.5, 3, 4, 6),
    "depth_mm": (150, 250, 400, 600, 1000),
    "steel_ratio": (0.0025, 0.005, 0.01, 0.02, 0.03),
    "fcm_MPa": (25, 40, 60, 90),
}


class TraitBand(NamedTuple):
    """The tests from `low` up to, but not at, `high`. None is an open end."""

    low: float | None
    high: float | None
    statistics: Statistics


def traits_of(result: Result, fcm: float) -> dict[str, float | None]:
    """At the largest moment of the growing loads.

    Tendons count as bars, and laminates do not. With no bar in tension, a section has only its strength.
    """
    diagrams = result.diagrams
    moment, shear = (
        each[1] - each[0] if len(each) > 1 else each[0] for each in (diagrams.moment, diagrams.shear)
    )
    point = np.abs(moment).argmax()
    beam, x = result.beam, diagrams.x[point : point + 1]
    section = beam.cross_section(x[0])
    face = section.top if moment[point] > 0 else section.bottom
    rows = [(row.area, abs(row.depth - face)) for row in section.bars]
    tendons = (each for each in beam.tendons if beam.has(each, min(x[0], beam.length - beam.resolution)))
    rows += [(each.area, abs(float(beam.line_of(each, x)[0][0]) - face)) for each in tendons]
    rows = [(area, depth) for area, depth in rows if depth > 0.501 * section.height]
    if not (rows and shear.any() and moment.any()):
        return dict.fromkeys(EDGES) | {"fcm_MPa": fcm}
    area = sum(area for area, _ in rows)
    d = sum(area * depth for area, depth in rows) / area
    span = shear_span(moment, shear, int(point))
    ratio = area / (section.web_width * d)
    return {"a_over_d": span / d, "depth_mm": d, "steel_ratio": ratio, "fcm_MPa": fcm}


def band_of(trait: str, value: float) -> int:
    """Rounded first, so that a test made at a/d = 2.5 is not taken for 2.4999."""
    return bisect.bisect(EDGES[trait], float(f"{value:.3g}"))


def bands(trait: str, tests: Sequence[tuple[float | None, float | None]]) -> list[TraitBand]:
    """From each test's trait and ratio. Empty bands are left out."""
    ratios: dict[int, list[float | None]] = {}
    for value, ratio in tests:
        if value is not None:
            ratios.setdefault(band_of(trait, value), []).append(ratio)
    edges = None, *EDGES[trait], None
    return [TraitBand(edges[n], edges[n + 1], summarise(ratios[n], unsafe="high")) for n in sorted(ratios)]
