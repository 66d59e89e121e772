"""The gross properties of any shape of concrete, and the layers that integrate it."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..constitutive.law import Array
from .polygon import Ring, Strip, cut_into_strips


@dataclass(frozen=True)
class Layers:
    """Concrete layers, top to bottom. Layer i lies between edges i and i + 1 and is sampled at depth i."""

    depth: Array
    area: Array
    edges: Array


class Shape:
    """Concrete bounded by `rings`, with depths from the top face of the beam's section."""

    @property
    def rings(self) -> Sequence[Ring]:
        raise NotImplementedError

    @functools.cached_property
    def strips(self) -> tuple[Strip, ...]:
        """The concrete as trapezoids, top to bottom."""
        return cut_into_strips(self.rings)

    @functools.cached_property
    def top(self) -> float:
        """Depth of the top face, in mm."""
        return self.strips[0].top

    @functools.cached_property
    def bottom(self) -> float:
        """Depth of the bottom face, in mm."""
        return self.strips[-1].bottom

    @functools.cached_property
    def height(self) -> float:
        """In mm."""
        return self.bottom - self.top

    @functools.cached_property
    def area(self) -> float:
        """In mm²."""
        return sum(strip.moment(0) for strip in self.strips)

    @functools.cached_property
    def centroid(self) -> float:
        """Depth of the centroid, in mm."""
        return sum(strip.moment(1) for strip in self.strips) / self.area

    @functools.cached_property
    def inertia(self) -> float:
        """The second moment of area about the centroid, in mm⁴."""
        return sum(strip.moment(2, about=self.centroid) for strip in self.strips)

    @functools.cached_property
    def web_width(self) -> float:
        """The least width over the middle three quarters of the depth, in mm."""
        return self.web_between(self.top, self.bottom)

    def web_between(self, upper: float, lower: float) -> float:
        """The least width in mm over the middle three quarters of the way between two depths.

        upper, lower: in mm below the top face.
        """
        strip, depth = narrowest(self.strips, upper, lower)
        return strip.width(depth)

    def area_between(self, top: float, bottom: float) -> float:
        """The concrete between two depths, in mm².

        top, bottom: in mm below the top face.
        """
        parts = ((strip, max(strip.top, top), min(strip.bottom, bottom)) for strip in self.strips)
        return sum((b - a) * strip.width((a + b) / 2) for strip, a, b in parts if a < b)

    def layers(self, count: int) -> Layers:
        """Layers at Gauss points: exact when elastic, and thin at the faces.

        count: about how many.

        Return their `depth` and `edges` in mm, and their `area` in mm².
        """
        depth, area, edges = zip(*(self.slices(strip, count) for strip in self.strips), strict=True)
        edges = (edges[0][:1], *(each[1:] for each in edges))
        return Layers(np.concatenate(depth), np.concatenate(area), np.concatenate(edges))

    def slices(self, strip: Strip, count: int) -> tuple[Array, Array, Array]:
        """The depths, areas and edges of the layers that fall to a strip, in mm and mm².

        strip: one of `strips`.
        count: about how many layers the whole depth has.
        """
        upper, lower = (math.acos(1 - 2 * (each - self.top) / self.height) for each in strip[:2])
        points, weights, edges = _gauss(max(2, round(count * (lower - upper) / math.pi)))
        thickness = strip.bottom - strip.top
        width = strip.top_width + (strip.bottom_width - strip.top_width) * points
        return strip.top + thickness * points, thickness * weights * width, strip.top + thickness * edges


@functools.cache
def _gauss(count: int) -> tuple[Array, Array, Array]:
    """Gauss points from 0 to 1, their weights, and the edges between which each has its weight."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2, np.append(0.0, (weights / 2).cumsum())


def narrowest(strips: Sequence[Strip], upper: float, lower: float) -> tuple[Strip, float]:
    """The strip and depth of the least width, in the middle three quarters of the way between two depths."""
    top, bottom = upper + (lower - upper) / 8, lower - (lower - upper) / 8
    places = (
        (strip, depth)
        for strip in strips
        if strip.bottom > top and strip.top < bottom
        for depth in (max(strip.top, top), min(strip.bottom, bottom))
    )
    return min(places, key=lambda each: each[0].width(each[1]))
