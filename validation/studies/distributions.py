"""The inputs of a study. Each turns a share, from 0 to 1, into the value that so many draws are below."""

import functools
import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any, Literal

import numpy as np
from scipy import optimize

Distribution = Literal["uniform", "normal", "lognormal", "gumbel", "weibull"]
Value = float | int | str | bool | None
LEAST_SHARE = 1e-16  # keeps a draw finite: a normal one stays within 8.2 standard deviations


@dataclass(frozen=True)
class Levels:
    """An input that takes listed values. With `settings`, each is a name for several values set together."""

    name: str
    levels: tuple[Value, ...]
    settings: tuple[dict[str, Any], ...] = ()

    def index(self, share: float) -> int:
        return min(int(share * len(self.levels)), len(self.levels) - 1)

    def at(self, share: float) -> Value:
        return self.levels[self.index(share)]


@dataclass(frozen=True)
class Scatter:
    """An input that is drawn: uniform between two ends, or with a mean and a standard deviation.

    low, high: where the distribution is cut off. The mean and the deviation are those before the cut.
    """

    name: str
    distribution: Distribution
    first: float
    second: float
    low: float = -math.inf
    high: float = math.inf

    def at(self, share: float) -> float:
        least, most = self.kept
        return min(max(self._quantile(least + share * (most - least)), self.low), self.high)

    @functools.cached_property
    def kept(self) -> tuple[float, float]:
        """The shares of the whole distribution that lie below `low` and below `high`."""
        return self._share_below(self.low), self._share_below(self.high)

    def _share_below(self, value: float) -> float:
        if not self._quantile(0.0) < value < self._quantile(1.0):
            return float(value > self._quantile(0.0))
        return optimize.brentq(lambda share: self._quantile(share) - value, 0.0, 1.0, xtol=LEAST_SHARE)

    def _quantile(self, share: float) -> float:
        """Written out, so that a seed gives the same beams whatever the version of scipy."""
        if self.distribution == "uniform":
            return self.first + share * (self.second - self.first)
        mean, deviation = self.first, self.second
        share = min(max(share, LEAST_SHARE), 1.0 - LEAST_SHARE)
        match self.distribution:
            case "normal":
                return mean + normal_score(share) * deviation
            case "lognormal":
                variance = math.log1p((deviation / mean) ** 2)
                return mean * math.exp(normal_score(share) * math.sqrt(variance) - variance / 2)
            case "gumbel":  # of largest values
                scale = deviation * math.sqrt(6.0) / math.pi
                return mean - scale * (np.euler_gamma + math.log(-math.log(share)))
            case "weibull":  # of smallest values, from zero
                power = _weibull_power(deviation / mean)
                return mean / math.gamma(1.0 + power) * (-math.log1p(-share)) ** power


Input = Levels | Scatter


def normal_score(share: float) -> float:
    """The standard normal value that this share of draws is below."""
    return NormalDist().inv_cdf(min(max(share, LEAST_SHARE), 1.0 - LEAST_SHARE))


@functools.cache
def _weibull_power(cov: float) -> float:
    """1/k, for the shape k that solves 1 + cov² = Γ(1 + 2/k)/Γ(1 + 1/k)²."""

    def excess(power: float) -> float:
        return (
            math.lgamma(1.0 + 2.0 * power) - 2.0 * math.lgamma(1.0 + power) - 2 * math.log(math.hypot(1, cov))
        )

    return optimize.brentq(excess, 0.0, 1000.0)
