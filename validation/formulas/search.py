"""The search for the constants with the least sum of squares of ln(predicted/reference).

A trial is a place in the unit cube, with one side for the range of each constant. One at which the formula
does not cover every beam is ruled out, so that no trial can win by losing an awkward beam.
"""

import functools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares, minimize
from scipy.stats import qmc

from ...codes.deflection import Formula, Undefined
from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Text, joined
from .references import Reference

Place = tuple[float, ...]
SCANNED = (6, 8, 9)  # the power of two of the scan's trials: for one constant, for two, and for more
STEP = 1e-3  # of a range, for a slope: well above the noise of a beam whose moments are iterated
TOLERANCE = 1e-8


class SearchRange(NamedTuple):
    """One that stays on one side of zero is searched in equal ratios, and any other in equal steps."""

    low: float
    high: float

    def at(self, share: float) -> float:
        if share >= 1:
            return self.high
        if self.low * self.high > 0:
            return self.low * (self.high / self.low) ** share
        return self.low + share * (self.high - self.low)

    def share_of(self, value: float) -> float:
        """That of the nearest value in the range."""
        value = min(max(value, self.low), self.high)
        if self.low * self.high > 0:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


class ConstantSearch:
    """`obstacles` says why each trial that was ruled out was."""

    def __init__(
        self, formula: Formula, ranges: Mapping[str, SearchRange], beams: Sequence[Reference]
    ) -> None:
        self.formula, self.ranges, self.beams = formula, ranges, beams
        self.given = tuple(each.share_of(formula.constants[name]) for name, each in ranges.items())
        self.obstacles: dict[Place, Text] = {}
        self._logs: dict[Place, Array] = {}

    @functools.cached_property
    def scan(self) -> list[Place]:
        """Trials all over the ranges. They owe nothing to the deflections, so any fold may use them."""
        count = len(self.ranges)
        spread = qmc.Sobol(count, scramble=False).random_base2(SCANNED[min(count, len(SCANNED)) - 1])
        return [self.given, *map(tuple, spread.tolist()), (1.0,) * count]

    def values(self, place: Place) -> dict[str, float]:
        return {name: each.at(share) for (name, each), share in zip(self.ranges.items(), place, strict=True)}

    def logs(self, place: Place) -> Array:
        """Each beam's ln(predicted/reference); all NaN for a trial that is ruled out."""
        if place not in self._logs:
            self._logs[place] = self._try(place)
        return self._logs[place]

    def loss(self, place: Place, weights: Array) -> float:
        """The mean square of the logs."""
        logs = self.logs(place)
        return math.inf if place in self.obstacles else float(weights @ logs**2 / weights.sum())

    def least(self, places: Iterable[Place], weights: Array) -> Place:
        return min(places, key=lambda place: self.loss(place, weights))

    def best(self, weights: Array, start: Place | None = None) -> Place:
        """For the beams that have weight: downhill from the best of the scan, and from the given values."""
        starts = [start] if start else [self.least(self.scan, weights), self.given]
        everything = range(len(self.ranges))
        found = self.least([self.descend(each, weights, everything) for each in starts], weights)
        for which in everything:  # a constant that changes nothing keeps its value
            found = self.least([moved(found, [which], [self.given[which]]), found], weights)
        return found

    def descend(self, start: Place, weights: Array, free: Sequence[int]) -> Place:
        """To the nearest minimum, moving only the constants that are `free`."""
        if not free or self.loss(start, weights) == math.inf:
            return start
        scale, met = np.sqrt(weights / weights.sum()), []

        def misfit(shares: Array) -> Array:
            met.append(place := moved(start, free, shares))
            return scale * self.logs(place)

        def slopes(shares: Array) -> Array:
            place = moved(start, free, shares)
            return np.column_stack([scale * self._slope(place, which) for which in free])

        first = [start[which] for which in free]
        limits = dict.fromkeys(("ftol", "xtol", "gtol"), TOLERANCE) | {"max_nfev": 30 * len(free)}
        found = least_squares(misfit, first, slopes, (0, 1), method="dogbox", **limits).x
        if len(free) > 1 and any(place in self.obstacles for place in met):
            # Slopes lead straight into the trials that are ruled out. A simplex can slide along them.
            found = minimize(
                lambda shares: self.loss(moved(start, free, shares), weights),
                found,
                method="Nelder-Mead",
                bounds=[(0, 1)] * len(free),
                options={"xatol": STEP, "fatol": TOLERANCE},
            ).x
        return self.least([start, moved(start, free, found)], weights)

    def _slope(self, place: Place, which: int) -> Array:
        for step in (STEP, -STEP):
            beside = moved(place, [which], [place[which] + step])
            if 0 <= beside[which] <= 1 and np.isfinite(self.logs(beside)).all():
                return (self.logs(beside) - self.logs(place)) / step
        return np.zeros(len(self.beams))

    def _try(self, place: Place) -> Array:
        formula, logs = self.formula.with_constants(**self.values(place)), np.empty(len(self.beams))
        for index, beam in enumerate(self.beams):
            try:
                logs[index] = beam.log_ratio(formula)
            except (Undefined, InputError) as error:  # the second, as where a stiffness turns negative
                reason = error.reason if isinstance(error, Undefined) else error.text
                self.obstacles[place] = joined([beam.id, reason], ": ")
                return np.full(len(logs), np.nan)
        return logs


def moved(place: Place, which: Sequence[int], shares: Iterable[float]) -> Place:
    """The place with other shares for some constants."""
    changed = dict(zip(which, shares, strict=True))
    return tuple(float(changed.get(index, share)) for index, share in enumerate(place))
