"""Profiles of the error: one value is held at points across its range, and the others are fitted again.

They find better valleys than the one in which a descent has ended, and show what the data pin down.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...constitutive.law import Array
from .search import GAIN, Point, Search

LOOSE = math.log(1.5)  # a value that can move this far at no cost is not pinned down
SPACING = math.log(2.0)  # the most between two points of a profile
SPLITS = 6  # how often the gap between two points may be split, and its parts again
FINE = 0.05  # the end of a stretch is found to within this


@dataclass(frozen=True)
class Profile:
    """Of the value with this index: the accepted points in its order, and the cost that fits as well."""

    index: int
    points: list[Point]
    mark: float

    @property
    def alike(self) -> list[Point]:
        return [each for each in self.points if each.cost <= self.mark]


def profile(search: Search, best: Point, i: int, mark: float) -> Profile | Point:
    """The profile of a value or, if it has led to one, a better fit than `best`."""
    walk, points = _Walk(search, best, i, mark), [best]
    for point in itertools.chain(walk.towards(search.low[i]), walk.towards(search.high[i])):
        if search.is_better(point, best):
            return search.descend(point.x)
        points += [point] * math.isfinite(point.cost)
    bottoms = [search.descend(each.x) for each in _dips(_in_order(points, i)) if each is not best]
    if (lowest := min(bottoms, key=lambda each: each.cost, default=None)) and search.is_better(lowest, best):
        return lowest
    # A descent may end in a poorer valley of the other values, which is no part of this profile.
    return Profile(i, _in_order([*points, *(each for each in bottoms if each.cost <= mark)], i), mark)


@dataclass(frozen=True)
class _Walk:
    """From the best fit to the ends of the range of value `i`."""

    search: Search
    best: Point
    i: int
    mark: float

    def towards(self, end: float) -> Iterator[Point]:
        last = accepted = self.best
        for place in _places(self.best.x[self.i], end):
            point = self._held_at(accepted, place)
            yield point
            yield from self._between(last, point, SPLITS)
            last, accepted = point, point if math.isfinite(point.cost) else accepted

    def _between(self, near: Point, far: Point, splits: int) -> Iterator[Point]:
        if splits and self._is_worth_splitting(near, far):
            place = (near.x[self.i] + far.x[self.i]) / 2
            point = self._held_at(min(near, far, key=lambda each: each.cost), place)
            yield point
            yield from self._between(near, point, splits - 1)
            yield from self._between(point, far, splits - 1)

    def _is_worth_splitting(self, near: Point, far: Point) -> bool:
        """Whether a valley may hide in a gap, or a stretch that fits as well ends there."""
        if not math.isfinite(near.cost):
            return False
        is_wide = abs(far.x[self.i] - near.x[self.i]) > FINE
        if not math.isfinite(far.cost):  # the errors may yet fall on the way to the refusal
            return is_wide and near.cost <= 2.0 * self.mark
        # Errors that change sign between two points pass through a valley, however narrow.
        errors = self.search.residual(near.x)
        change = self.search.residual(far.x) - errors
        share = np.clip(-(errors @ change) / (change @ change + 1e-300), 0.0, 1.0)
        least = Point(near.x, float(np.square(errors + share * change).sum()))
        if self.search.is_better(least, min(near, far, key=lambda each: each.cost)):
            return True
        is_loose = abs(near.x[self.i] - self.best.x[self.i]) > 0.99 * LOOSE
        return is_wide and is_loose and near.cost <= self.mark < far.cost

    def _held_at(self, near: Point, place: float) -> Point:
        """Where the move alone is refused, as fy above fu is, each of the others tries to move along."""
        search, i = self.search, self.i
        start = search.moved(near.x, i, place)
        along = np.clip(near.x + place - near.x[i], search.low, search.high)
        starts = [start, *(search.moved(start, j, along[j]) for j in range(len(start)) if j != i)]
        start = next((each for each in starts if not search.refusal(each)), start)
        if np.array_equal(search.residual(start), search.residual(near.x)):  # the others are fitted already
            return search.at(start)
        found = search.descend(start, [i], tolerance=0.1)
        is_close = self.mark < found.cost < 2.0 * self.mark  # haste must not decide which side it is on
        return search.descend(found.x, [i], tolerance=1e-3) if is_close else found


def _places(start: float, end: float) -> Array:
    """Closest beside the start, where a valley may be only the neighbour of a deeper one."""
    distance = abs(end - start)
    further = np.linspace(LOOSE, distance, math.ceil(max(distance - LOOSE, 0.0) / SPACING) + 1)
    distances = np.unique(np.minimum([LOOSE / 2, *further], distance))
    return start + np.copysign(distances[distances > 1e-3], end - start)


def _in_order(points: list[Point], i: int) -> list[Point]:
    """Of several at one place, only the best is kept."""
    at = {round(float(each.x[i]), 9): each for each in sorted(points, key=lambda each: -each.cost)}
    return [at[place] for place in sorted(at)]


def _dips(points: list[Point]) -> list[Point]:
    """Those that are clearly below their neighbours."""
    costs = [math.inf, *(each.cost for each in points), math.inf]
    around = zip(points, costs, costs[2:], strict=False)
    return [point for point, left, right in around if point.cost < (1.0 - GAIN) * min(left, right)]
