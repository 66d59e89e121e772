"""Judging predictions by whole test programmes: leaving them out, resampling them, and the safety factor.

Beams of one programme share a laboratory and its errors, so they are left out, and resampled, together.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, stdtrit

from ..constitutive.law import Array

RESAMPLES, SEED = 2000, 2022
SAFE_SHARE = 0.95
TAIL = 2.5  # per cent, on each side of a 95% interval
FEWEST_TO_RESAMPLE = 5  # programmes: fewer give too few different resamples


class Bootstrapped(NamedTuple):
    """A value with its 95% bootstrap interval, from `low` to `high`."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class SafetyFactor:
    """The multiplier that should put 95% of a method's predictions at or above the reference deflection.

    factor: with its 95% interval.
    covered, count: how many beams, of how many, are safe with the factor found without their programme.
    largest: the factor that the worst beam needs.
    """

    factor: Bootstrapped
    covered: int
    count: int
    largest: float


class Programmes:
    """Rows of weights on the beams: `without` each programme, and `samples`, the whole and its resamples.

    widened: percentiles of a few programmes make too narrow an interval, so this widens them to match
        Student's t.
    """

    def __init__(self, names: Sequence[str], widened: bool = False) -> None:
        unique, self.index = np.unique(names, return_inverse=True)
        self.count = count = len(unique)
        self.without = (self.index != np.arange(count)[:, None]).astype(float)
        draws = np.random.default_rng(SEED).integers(count, size=(RESAMPLES, count))
        times = np.array([np.bincount(each, minlength=count) for each in draws])
        self.samples = np.vstack([np.ones(len(names)), times.take(self.index, axis=1)])
        self.tail = TAIL
        if widened and count > 1:
            self.tail = 100 * float(ndtr(np.sqrt(count / (count - 1)) * stdtrit(count - 1, TAIL / 100)))

    def estimate(self, values: Array) -> Bootstrapped:
        """From the value on the whole sample, followed by those on the resamples."""
        low, high = np.percentile(values[1:], (self.tail, 100 - self.tail))
        return Bootstrapped(float(values[0]), float(low), float(high))

    def scatter(self, logs: Array) -> Array:
        """The root mean square of the beams' log ratios, in each of the `samples`."""
        return np.sqrt(self.samples @ logs**2 / self.samples.sum(axis=1))


def safety_factor(
    ratios: Sequence[float | None], programmes: Sequence[str], widened: bool = False
) -> SafetyFactor | None:
    """The one-sided prediction bound of a lognormal ratio: so few tests show no 5% tail by themselves.

    None where fewer than five programmes have a prediction.

    widened: allow for few programmes, whose beams err alike. Otherwise every beam counts as independent.
    """
    values = np.array(ratios, float)
    usable = (values > 0) & np.isfinite(values)
    logs, names = np.log(values[usable]), np.array(programmes)[usable].tolist()
    if len(set(names)) < FEWEST_TO_RESAMPLE:
        return None
    groups = Programmes(names, widened)

    def bound(weights: Array) -> Array:
        count = weights.sum(axis=1)
        mean = weights @ logs / count
        if widened:
            variance, freedom = _of_a_new_programme(logs, groups.index, weights)
        else:
            squares = (weights * (logs - mean[:, None]) ** 2).sum(axis=1)
            variance, freedom = squares / (count - 1) * (1 + 1 / count), count - 1
        return np.exp(stdtrit(freedom, SAFE_SHARE) * np.sqrt(variance) - mean)

    covered = np.exp(logs) * bound(groups.without)[groups.index] >= 1
    largest = float(np.exp(-logs.min()))
    return SafetyFactor(groups.estimate(bound(groups.samples)), int(covered.sum()), len(logs), largest)


def _of_a_new_programme(logs: Array, index: np.ndarray, weights: Array) -> tuple[Array, Array]:
    """The variance of a new programme's beam about the mean of these, and its degrees of freedom.

    It is a one-way analysis of variance with random effects, and Satterthwaite's freedom, for each row of
    weights. With one beam in each programme, they are s²·(1 + 1/n) and n - 1.
    """
    sizes = np.bincount(index)
    means = np.bincount(index, logs) / sizes
    times = weights[:, np.unique(index, return_index=True)[1]]  # that each programme is counted
    programmes, beams = times.sum(axis=1), times @ sizes
    mean, crowding = times @ (sizes * means) / beams, times @ sizes**2 / beams**2
    between = (times * sizes * (means - mean[:, None]) ** 2).sum(axis=1) / (programmes - 1)
    spare = np.maximum(beams - programmes, 1)
    within = times @ np.bincount(index, (logs - means[index]) ** 2) / spare
    share = (1 + crowding) * (programmes - 1) / (beams * (1 - crowding))
    parts = share * between + 1e-30, np.maximum(1 + 1 / beams - share, 0.0) * within
    variance = parts[0] + parts[1]
    return variance, variance**2 / (parts[0] ** 2 / (programmes - 1) + parts[1] ** 2 / spare)
