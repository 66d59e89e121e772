"""The error across the range of one constant, the others being fitted again, and what it shows."""

import math
from collections.abc import Iterator

import numpy as np

from ...constitutive.law import Array
from ...messages import Note
from ..programmes import FEWEST_TO_RESAMPLE, Programmes
from . import notes
from .results import FittedConstant
from .search import ConstantSearch, Place, moved

ALONE, WITH_OTHERS = 64, 16  # steps across a range. Alone they are the scan's trials, and cost nothing
NEAR = 1 / 64  # of a range: a further trial on each side of the best one
HALVINGS = 14  # to find where the formula stops covering a beam
AT_END = 2e-3  # of a range
FLAT = 1 / 16  # of a range: an error that is the same along so much of it leaves the constant open


def alike(loss: float | Array) -> float | Array:
    """The largest mean square that differs from this one by no more than the search's own error."""
    return loss * (1 + 1e-6) + 1e-10


class ConstantProfile:
    """`places` are in the order of the constant `which`. Among them are trials that are ruled out."""

    def __init__(self, search: ConstantSearch, best: Place, which: int) -> None:
        self._search, self._best, self._which = search, best, which
        self._weights = np.ones(len(search.beams))
        self._others = [each for each in range(len(best)) if each != which]
        self._step = 1 / (WITH_OTHERS if self._others else ALONE)
        here = best[which]
        shares = {*np.arange(0, 1 + self._step / 2, self._step).tolist(), here - NEAR, here + NEAR}
        below = self._walk(sorted((each for each in shares if 0 <= each < here), reverse=True))
        above = self._walk(sorted(each for each in shares if here < each <= 1))
        self.places = [*reversed([*below]), best, *above]

    def _walk(self, shares: list[float]) -> Iterator[Place]:
        search, which, last = self._search, self._which, self._best
        for share in shares:
            near = [each for each in search.scan if abs(each[which] - share) <= self._step / 2]
            starts = (last, self._best, *([search.least(near, self._weights)] if near else ()))
            place = self._settled(
                search.least((moved(each, [which], [share]) for each in starts), self._weights)
            )
            if place in search.obstacles and last not in search.obstacles:
                yield self._settled(self._last_covered(last, share))
            elif last in search.obstacles and place not in search.obstacles:
                yield self._settled(self._last_covered(place, last[which]))
            yield (last := place)

    def _settled(self, place: Place) -> Place:
        return self._search.descend(place, self._weights, self._others)

    def _last_covered(self, inside: Place, outside: float) -> Place:
        for _ in range(HALVINGS):
            middle = moved(inside, [self._which], [(inside[self._which] + outside) / 2])
            if self._search.loss(middle, self._weights) < math.inf:
                inside = middle
            else:
                outside = middle[self._which]
        return inside

    def constant(self, groups: Programmes) -> FittedConstant:
        """The best value, with its interval and any doubt."""
        search, (name, bounds) = self._search, list(self._search.ranges.items())[self._which]
        shares = np.array([place[self._which] for place in self.places])
        logs = np.array([search.logs(place) for place in self.places])
        losses, best = (logs**2).mean(axis=1), self._best[self._which]
        covered = np.isfinite(losses)
        ends = float(shares[covered][0]), float(shares[covered][-1])
        profile = [
            (bounds.at(share), math.sqrt(loss)) for share, loss in zip(shares.tolist(), losses, strict=True)
        ]
        profile = list(dict(each for each, kept in zip(profile, covered, strict=True) if kept).items())
        same = shares[covered][losses[covered] <= alike(search.loss(self._best, self._weights))]
        interval = None
        if groups.count >= FEWEST_TO_RESAMPLE:
            lowest, highest = resampled(shares, logs, groups.samples)
            interval = min(groups.estimate(lowest).low, best), max(groups.estimate(highest).high, best)
        reached = [side for side in (0, 1) if interval and abs(interval[side] - ends[side]) <= AT_END]
        at_end = [side for side in (0, 1) if abs(best - ends[side]) <= AT_END]
        doubt: Note | None = None
        if np.ptp(same) >= FLAT:
            doubt, interval = notes.flat(name, bounds.at(same[0]), bounds.at(same[-1])), None
        elif len(reached) == 2:
            doubt, interval = notes.anywhere(name, profile), None
        elif at_end:
            doubt = notes.at_end(name, profile, at_end[0], self._beyond(at_end[0]))
        elif reached:
            doubt = notes.one_sided(name, bounds.at(ends[reached[0]]), self._beyond(reached[0]))
        values = (bounds.at(interval[0]), bounds.at(interval[1])) if interval else None
        given = search.formula.constants[name]
        return FittedConstant(
            given, bounds.at(best), values, (bounds.low, bounds.high), tuple(profile), doubt
        )

    def _beyond(self, side: int) -> str | None:
        """What stops the constant short of that end of its range, if anything does."""
        obstacle = None
        for place in self.places[:: -1 if side else 1]:
            if place not in self._search.obstacles:
                break
            obstacle = self._search.obstacles[place]
        return obstacle


def resampled(shares: Array, logs: Array, weights: Array) -> tuple[Array, Array]:
    """For each row of weights, the lowest and the highest share along a profile that has the least error.

    Between two trials the logs are taken as linear, so the error is a parabola. To the first order, the
    best place along the profile has the value that fitting all the constants again would give.
    """
    weights = weights / weights.sum(axis=1, keepdims=True)
    at_trials, change = weights @ (logs**2).T, np.diff(logs, axis=0)
    slope, curve = weights @ (logs[:-1] * change).T, weights @ (change**2).T
    along = np.clip(np.divide(-slope, curve, out=np.zeros_like(slope), where=curve > 0), 0, 1)
    between = at_trials[:, :-1] + along * (2 * slope + along * curve)
    losses = np.hstack([at_trials, between])
    places = np.hstack([np.broadcast_to(shares, at_trials.shape), shares[:-1] + along * np.diff(shares)])
    least = losses <= alike(np.nanmin(losses, axis=1, keepdims=True))
    return np.where(least, places, np.inf).min(axis=1), np.where(least, places, -np.inf).max(axis=1)
