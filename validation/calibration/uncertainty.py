"""How well the errors that remain pin the values down, from the slopes at the best fit."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ...constitutive.law import Array
from .search import Point, Search

VAGUE = 3.0  # the standard deviation, in scaled units, of a value about which the slopes say nothing


class Uncertainty(NamedTuple):
    """Of the scaled values, at 95%.

    allowances: for each, the rise of the cost within which another value fits as well.
    inflation: how many points count as one, because their errors run in stretches.
    """

    half_widths: Array
    allowances: Array
    correlation: Array
    inflation: float


def uncertainty(search: Search, best: Point) -> Uncertainty:
    """Linearised, with each curve's own scatter: cov = J⁺·Σ·J⁺ᵀ."""
    count, points = len(best.x), sum(search.sizes)
    curves = np.split(search.residual(best.x), np.cumsum(np.add(search.sizes, 1))[:-1])
    squares = sum(each[:-1] @ each[:-1] for each in curves)
    lag = sum(each[1:-1] @ each[:-2] for each in curves) / (squares + search.noise**2)
    inflation = float(np.clip((1.0 + lag) / max(1.0 - lag, 1e-9), 1.0, points / (count + 2)))
    freedom = points / inflation - count
    variances = np.concatenate(
        [_variances(each, search.noise**2 / len(curves), points / freedom) for each in curves]
    )

    # Over its own step every column has the same noise, so one threshold finds what is lost in it.
    changes = search.jacobian(best.x, range(count)) * 2.0 * search.steps
    left, singular, right = np.linalg.svd(changes, full_matrices=False)
    seen = singular > search.noise
    inverse = 2.0 * search.steps[:, None] * (right[seen].T / singular[seen] @ left[:, seen].T)
    unseen, _ = np.linalg.qr(search.steps[:, None] * right[~seen].T)
    jitter = (search.noise / 2.0) ** 2  # it moves all the points together, so it does not average out
    covariance = inverse * (variances + jitter) @ inverse.T + VAGUE**2 * unseen @ unseen.T
    deviation, t = np.sqrt(covariance.diagonal()), special.stdtrit(max(freedom, 2.0), 0.975)

    # Each value's profile is judged by the scatter of the errors that decide it.
    influence = inverse**2 + 1e-30
    allowances = t**2 * (influence @ variances) / influence.sum(axis=1) + search.noise**2
    return Uncertainty(t * deviation, allowances, covariance / np.outer(deviation, deviation), inflation)


def _variances(residual: Array, jitter: float, widening: float) -> Array:
    """Of one curve's points and of its end. The end is one reading, and no surer than the curve's error."""
    points, end = residual[:-1], residual[-1]
    square = points @ points + jitter
    return np.append(np.full(len(points), widening * square / len(points)), square + end**2)
