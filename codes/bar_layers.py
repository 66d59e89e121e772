"""Where a section's bars lie across its width. A case gives only their depths, so the rest is assumed.

The bars of a layer are evenly spaced between the covers of the web, and spread into a flange only as far as
they must to keep their clear gap. Depths run from the compressed face, and lengths are in mm.
"""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..fem.section import Bars, Section
from .geometry import bar_centroid, cover_of

ClearGaps = Callable[[float], tuple[float, float]]  # across and upright, from a diameter
SLICES = 8  # into which a part of the section with sloping sides is cut


@dataclass(frozen=True)
class Layer:
    """Rows that must lie side by side, each with its count and diameter.

    side: from a side of the beam to the nearest bar. gap: the least between two bars.
    """

    section: Section
    rows: tuple[Bars, ...]
    side: float
    gap: float

    @property
    def count(self) -> int:
        return sum(row.count or 0 for row in self.rows)

    @property
    def diameter(self) -> float:
        """The largest."""
        return max(row.diameter or 0.0 for row in self.rows)

    @property
    def depth(self) -> float:
        return bar_centroid(self.rows)

    @property
    def steel_width(self) -> float:
        return sum((row.count or 0) * (row.diameter or 0.0) for row in self.rows)

    @property
    def width_needed(self) -> float:
        return 2 * self.side + self.steel_width + (self.count - 1) * self.gap

    @property
    def width(self) -> float:
        """Of the concrete at its level."""
        return mean_width(self.section, self.depth - self.diameter / 2, self.depth + self.diameter / 2)

    @property
    def spread(self) -> float:
        """Between the axes of the two outer bars."""
        taken = min(max(self.section.web_width, self.width_needed), self.width)
        return max(taken - 2 * self.side - self.diameter, 0.0) if self.count > 1 else 0.0

    @property
    def spacing(self) -> float:
        """Between the axes of neighbours. A single bar has the web to itself."""
        return self.spread / (self.count - 1) if self.count > 1 else self.section.web_width


def mean_width(section: Section, top: float, bottom: float) -> float:
    top, bottom = max(top, 0.0), min(bottom, section.height)
    return section.area_between(top, bottom) / (bottom - top)


def has_sizes(rows: Iterable[Bars]) -> bool:
    return all(row.count and row.diameter for row in rows)


def least_cover(section: Section) -> float:
    """From the top or bottom face to the nearest bar whose diameter is known; infinite if there is none."""
    return min((cover_of(row, section.height) for row in section.bars if row.diameter), default=np.inf)


def layers_of(section: Section, rows: Iterable[Bars], side: float, clear_gaps: ClearGaps) -> list[Layer]:
    """From the top down. Rows that are too close to stand one above the other share a layer."""
    groups: list[list[Bars]] = []
    for row in sorted(rows, key=lambda row: row.depth):
        if groups and any(_too_close(row, above, clear_gaps) for above in groups[-1]):
            groups[-1].append(row)
        else:
            groups.append([row])
    return [
        Layer(section, tuple(group), side, clear_gaps(max(row.diameter or 0.0 for row in group))[0])
        for group in groups
    ]


def _too_close(row: Bars, above: Bars, clear_gaps: ClearGaps) -> bool:
    diameters = row.diameter or 0.0, above.diameter or 0.0
    # Depths are typed to the millimetre, so half of one is no shortfall.
    return row.depth - above.depth - sum(diameters) / 2 < clear_gaps(max(diameters))[1] - 0.5


@dataclass(frozen=True)
class TensionZone:
    """The tension bars of a section, in layers from the top down, and the concrete around them."""

    section: Section
    layers: Sequence[Layer]

    @property
    def rows(self) -> list[Bars]:
        return [row for layer in self.layers for row in layer.rows]

    @property
    def area(self) -> float:
        return sum(row.area for row in self.rows)

    @property
    def d(self) -> float:
        return bar_centroid(self.rows)

    @property
    def mean_diameter(self) -> float:
        """Σn·φ²/Σn·φ."""
        return self.area / sum(row.area / (row.diameter or 1.0) for row in self.rows)

    @property
    def cover(self) -> float:
        """From the stretched face to the nearest bar."""
        return min(self.section.height - row.depth - (row.diameter or 0.0) / 2 for row in self.rows)

    def concrete_within(self, diameters: float) -> float:
        """The area of the squares that reach so many diameters from each bar's axis. Overlaps count once."""

        def covered(depth: float, width: float) -> float:
            widths = [0.0]
            for layer in self.layers:
                if abs(depth - layer.depth) < (reach := diameters * layer.diameter):
                    between = (layer.count - 1) * min(layer.spacing, 2 * reach)
                    widths.append(between + min(2 * reach, width - layer.spread))
            return min(max(widths), width)

        ends = [layer.depth + way * diameters * layer.diameter for layer in self.layers for way in (-1, 1)]
        return self._area(covered, ends)

    def concrete_below(self, depth: float, widest: float) -> float:
        """The area from a depth to the stretched face, with no slice counted wider than `widest`."""
        return self._area(lambda y, width: min(width, widest) * (y > depth), [depth])

    def _area(self, counted: Callable[[float, float], float], changes: Sequence[float]) -> float:
        """`counted` gives the width that counts, from a depth and the concrete's width there."""
        area = 0.0
        for strip in self.section.strips:
            edges = sorted({strip.top, strip.bottom, *(y for y in changes if strip.top < y < strip.bottom)})
            count = 1 if strip.top_width == strip.bottom_width else SLICES
            for top, bottom in itertools.pairwise(edges):
                middles = (top + (bottom - top) * (index + 0.5) / count for index in range(count))
                area += sum(counted(y, strip.width(y)) for y in middles) * (bottom - top) / count
        return area
