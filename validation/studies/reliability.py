"""The probability of failure and the reliability index, from the verdicts of a study's runs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ...constitutive.law import Array

TAIL = 0.025  # on each side of a 95% interval
LEAST_FAILURES = 10  # of equal weight, for weighted runs to show their own scatter

Flags = NDArray[np.bool_]  # one for each run


@dataclass(frozen=True)
class Reliability:
    """How likely a study's beam is to fail its limit state.

    limit_state: the formula, as the study gives it.
    probability: of failure. Undecided runs count as failures. None if they leave it open, or if importance
        sampling has found too few failures.
    probability_interval: its 95% confidence interval. The ends count undecided runs as safe and as failed.
    beta: the reliability index, -Φ⁻¹(probability). None if that is not finite, as when no run fails.
    beta_interval: the same interval for β. An end that is not finite is None.
    runs: the number of runs that the estimate rests on.
    failures, undecided: how many of those fail, and how many could not be judged.
    """

    limit_state: str
    probability: float | None
    probability_interval: tuple[float, float]
    beta: float | None
    beta_interval: tuple[float | None, float | None]
    runs: int
    failures: int
    undecided: int


def from_counts(text: str, fails: Flags, undecided: Flags, independent: float) -> Reliability:
    """From runs of equal weight, which are worth so many `independent` ones."""
    surely, perhaps = float(fails.mean()), float((fails | undecided).mean())
    intervals = (_binomial_interval(share, independent) for share in (surely, perhaps))
    return _gathered(text, fails, undecided, perhaps, *intervals)


def from_weights(text: str, fails: Flags, undecided: Flags, weights: Array, typical: Flags) -> Reliability:
    """From importance sampling. The `typical` runs were drawn as the inputs are distributed."""
    surely, perhaps = weights * fails, weights * (fails | undecided)
    if _effective(perhaps) >= LEAST_FAILURES:
        intervals = _weighted_interval(surely), _weighted_interval(perhaps)
        return _gathered(text, fails, undecided, min(float(perhaps.mean()), 1.0), *intervals)
    # The search has missed the likeliest failures, if there are any. Only the typical runs bound them.
    plain = from_counts(text, fails[typical], undecided[typical], typical.sum()).probability_interval
    return _gathered(text, fails, undecided, None if perhaps.any() else 0.0, plain, plain)


def _gathered(
    text: str,
    fails: Flags,
    undecided: Flags,
    probability: float | None,
    if_safe: tuple[float, float],
    if_failed: tuple[float, float],
) -> Reliability:
    """The two intervals take the undecided runs as safe, and as failed."""
    if probability and (probability > if_safe[1] or (undecided.any() and not fails.any())):
        probability = None  # the answer hangs on the undecided runs, more than on chance
    low, high = min(if_safe[0], if_failed[0]), max(if_safe[1], if_failed[1])
    counts = len(fails), int(fails.sum()), int(undecided.sum())
    return Reliability(text, probability, (low, high), _beta(probability), (_beta(high), _beta(low)), *counts)


def _beta(probability: float | None) -> float | None:
    return float(-special.ndtri(probability)) + 0.0 if probability and probability < 1.0 else None


def _binomial_interval(share: float, runs: float) -> tuple[float, float]:
    """Clopper and Pearson's, which holds for any number of failures, none included."""
    failures = share * runs
    low = special.betaincinv(failures, runs - failures + 1, TAIL) if share > 0.0 else 0.0
    high = special.betaincinv(failures + 1, runs - failures, 1 - TAIL) if share < 1.0 else 1.0
    return float(low), float(high)


def _weighted_interval(terms: Array) -> tuple[float, float]:
    """Of their mean, taken as a gamma variable. The upper end allows for one more failure of most weight."""
    if not terms.any():
        return 0.0, 0.0
    mean, variance, heaviest = terms.mean(), terms.var() / len(terms), terms.max() / len(terms)
    ends = (mean, variance, TAIL), (mean + heaviest, variance + heaviest**2, 1 - TAIL)
    low, high = (min(float(special.gammaincinv(m**2 / v, level) * v / m), 1.0) for m, v, level in ends)
    return low, high


def _effective(terms: Array) -> float:
    """The number of equal terms that would be as steady in their sum (Kish's)."""
    return float(terms.sum() ** 2 / np.square(terms).sum()) if terms.any() else 0.0
