"""Descent to the nearest least error, for a model whose answer is slightly noisy in its inputs."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize

from ...constitutive.law import Array
from ...errors import InputError
from .unknowns import Unknown

SMOOTH = 1e-7  # of a curve's peak: the noise of a model that has none but rounding
CLEAR = 8.0  # a difference must be this many times the noise, or its step is lengthened
LONGEST_STEP = 0.4
GAIN = 0.02  # of the cost: a fit that gains less is no better
EXACT, ROUGH = 0.05, 30.0  # times the noise: errors that are as good as none, and that hide all jitter
AROUND = 0.003, 0.007, 0.015, 0.03, 0.06  # the distances at which a fit is polished
POLISHES = 4
STARTS = 200  # points across the ranges, tried in turn if the start is refused


class Misfit(NamedTuple):
    """A model's error at each point of a curve, as a share of its peak, and the same for the curve's end."""

    points: Array
    end: float = 0.0

    @property
    def residual(self) -> Array:
        """Its norm is the curve's error, whatever the number of points."""
        return np.append(self.points / math.sqrt(len(self.points)), self.end)


Model = Callable[[Mapping[str, float]], Sequence[Misfit]]  # of each curve. It may raise InputError


class Point(NamedTuple):
    """Scaled values, and the sum of the curves' squared errors there: infinite if they are refused."""

    x: Array
    cost: float
    settled: bool = True


class Search:
    """The errors as a function of the scaled unknowns, from the first point that the model accepts.

    noise: the least jitter to allow for, as a share of a curve's peak; 0 for a smooth model.
    """

    def __init__(self, model: Model, unknowns: Sequence[Unknown], noise: float) -> None:
        self.model, self.unknowns = model, unknowns
        self.low = np.array([each.scaled(each.low) for each in unknowns])
        self.high = np.array([each.scaled(each.high) for each in unknowns])
        self._tried: dict[bytes, Array | InputError] = {}
        self.sizes: list[int] = []  # each curve's number of points
        self.start = self._first_accepted()
        self._least_noise, self._jitters = (noise or SMOOTH) * math.sqrt(len(self.sizes)), bool(noise)
        self.noise = self._least_noise
        self._shortest_step = 0.02 if noise else 1e-3
        self.steps = np.full(len(unknowns), self._shortest_step)

    @property
    def evaluations(self) -> int:
        return len(self._tried)

    def values(self, x: Array) -> dict[str, float]:
        return {each.name: each.value(scaled) for each, scaled in zip(self.unknowns, x, strict=True)}

    def refusal(self, x: Array) -> InputError | None:
        answer = self._answer(x)
        return answer if isinstance(answer, InputError) else None

    def residual(self, x: Array) -> Array:
        """Infinite for values that are refused, such as fu below fy. A descent then takes a shorter step."""
        answer = self._answer(x)
        return (
            np.full(sum(self.sizes) + len(self.sizes), np.inf) if isinstance(answer, InputError) else answer
        )

    def at(self, x: Array) -> Point:
        return Point(x, float(np.square(self.residual(x)).sum()))

    def moved(self, x: Array, i: int, to: float) -> Array:
        return np.where(np.arange(len(x)) == i, to, x)

    def measure_noise(self, x: Array) -> None:
        """From third differences on a short walk, which leave out all that is smooth."""
        if not self._jitters:
            return
        walk = np.array([self.residual(x + offset) for offset in np.linspace(-0.012, 0.012, 9)])
        walk = walk[np.isfinite(walk).all(axis=1)]
        if len(walk) > 4:
            jitter = np.median(np.linalg.norm(np.diff(walk, 3, axis=0), axis=1)) / math.sqrt(20)
            self.noise = max(self._least_noise, 2.0 * float(jitter))

    def jacobian(self, x: Array, free: Sequence[int], central: bool = True) -> Array:
        """The slopes of the errors by the free values. One that is lost in the noise is 0."""
        return np.column_stack([self._slope(x, i, central) for i in free])

    def descend(self, start: Array, held: Sequence[int] = (), tolerance: float = 1e-6) -> Point:
        """Stop once a step gains less than `tolerance` of the cost. The values `held` stay as they are."""
        free = [i for i in range(len(start)) if i not in held]
        return self._descend(start, free, lambda x: self.jacobian(x, free, central=not held), tolerance)

    def polish(self, best: Point) -> Point:
        """A long step may straddle a kink and mislead, and jitter has small valleys of its own.

        So look closely around a fit that is near enough to the tests for that to matter.
        """
        if not self._jitters:
            return best
        free = np.flatnonzero(self.jacobian(best.x, range(len(best.x))).any(axis=0)).tolist()

        def slopes(x: Array) -> Array:
            differences = (self._difference(x, i, AROUND[0], central=True) for i in free)
            return np.column_stack([change / length for change, length in differences])

        for _ in range(POLISHES):
            if not free or not (EXACT * self._least_noise) ** 2 < best.cost < (ROUGH * self.noise) ** 2:
                break
            places = ((i, best.x[i] + side * offset) for i in free for offset in AROUND for side in (-1, 1))
            around = [
                self.at(self.moved(best.x, i, x)) for i, x in places if self.low[i] <= x <= self.high[i]
            ]
            found = self._descend(min([best, *around], key=lambda each: each.cost).x, free, slopes, 1e-3)
            if not self.is_better(found, best):
                break
            best = found._replace(settled=best.settled)
        return best

    def is_better(self, point: Point, best: Point) -> bool:
        return point.cost < (1.0 - GAIN) * best.cost - (EXACT * self._least_noise) ** 2

    def _descend(
        self, start: Array, free: list[int], slopes: Callable[[Array], Array], tolerance: float
    ) -> Point:
        if not free or self.refusal(start):
            return self.at(start)
        hasty = tolerance > 0.01

        # scipy sizes its first step and its tolerance by the start, so each descent starts from ones.
        def whole(y: Array) -> Array:
            x = start.copy()
            x[free] += np.round(y - 1.0, 9)
            return x

        with np.errstate(divide="ignore", invalid="ignore"):  # where no value has any effect
            found = optimize.least_squares(
                lambda y: self.residual(whole(y)),
                np.ones(len(free)),
                lambda y: slopes(whole(y)),
                bounds=(
                    np.minimum(self.low - start, 0.0)[free] + 1.0,
                    np.maximum(self.high - start, 0.0)[free] + 1.0,
                ),
                ftol=tolerance,
                xtol=self._shortest_step / (4 if hasty else 100),
                gtol=1e-15,
                max_nfev=15 if hasty else 60,
            )
        return self.at(whole(found.x))._replace(settled=found.status > 0)

    def _answer(self, x: Array) -> Array | InputError:
        key = (x + 0.0).tobytes()
        if key not in self._tried:
            try:
                misfits = self.model(self.values(x))
                self.sizes = [len(each.points) for each in misfits]
                self._tried[key] = np.concatenate([each.residual for each in misfits])
            except InputError as error:
                self._tried[key] = error.with_traceback(None)
        return self._tried[key]

    def _first_accepted(self) -> Array:
        start = np.zeros(len(self.unknowns))
        if (refusal := self.refusal(start)) is None:
            return start
        spread = np.random.default_rng(0).uniform(self.low, self.high, (STARTS, len(start)))
        for x in sorted(spread, key=lambda x: float(x @ x)):
            if not self.refusal(x):
                return x
        raise refusal

    def _slope(self, x: Array, i: int, central: bool) -> Array:
        """A weak effect shows only over a long step, so each value keeps a step of its own."""
        change, length = self._difference(x, i, self.steps[i], central)
        while np.linalg.norm(change) < CLEAR * self.noise and self.steps[i] < LONGEST_STEP:
            self.steps[i] = min(4.0 * self.steps[i], LONGEST_STEP)
            change, length = self._difference(x, i, self.steps[i], central)
        while np.linalg.norm(change) > 5.0 * CLEAR * self.noise and self.steps[i] > self._shortest_step:
            self.steps[i] = max(self.steps[i] / 4.0, self._shortest_step)
            shorter = self._difference(x, i, self.steps[i], central)
            if np.linalg.norm(shorter[0]) < 2.0 * self.noise:  # the effect begins only further off
                break
            change, length = shorter
        return change / length * (np.linalg.norm(change) > self.noise)

    def _difference(self, x: Array, i: int, step: float, central: bool) -> tuple[Array, float]:
        """The change of the errors and the step that it took, which is one-sided beside a refused value."""
        offsets = (step, -step, 0.0) if central else (0.0, step, -step)
        accepted = (each for each in offsets if not self.refusal(self.moved(x, i, x[i] + each)))
        ends = list(itertools.islice(accepted, 2))
        first, last = (self.residual(self.moved(x, i, x[i] + each)) for each in (ends[0], ends[-1]))
        return last - first, ends[-1] - ends[0] or 1.0
