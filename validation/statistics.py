"""How well predictions match their references, judged from the ratios of one to the other."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

GROSS = 1.5  # a ratio above this would use up a design's whole margin of safety


@dataclass(frozen=True)
class Statistics:
    """Of `count` beams, `missing` have no prediction. The other figures are None if all are missing.

    median: of predicted over measured.  cov: standard deviation over mean, of the finite ratios.
    median_error: of |ratio - 1|.  unsafe: how many overrate a strength, or underrate a deflection.
    gross: how many ratios are over 1.5.
    """

    count: int
    missing: int
    median: float | None
    cov: float | None
    median_error: float | None
    unsafe: int
    gross: int = 0

    @property
    def unsafe_share(self) -> float | None:
        return self.unsafe / (self.count - self.missing) if self.count > self.missing else None

    @property
    def gross_share(self) -> float | None:
        return self.gross / (self.count - self.missing) if self.count > self.missing else None


def summarise(ratios: Iterable[float | None], unsafe: Literal["high", "low"] = "low") -> Statistics:
    """An infinite ratio, from a simulation that never reaches the load, counts in both medians."""
    listed = list(ratios)
    values = np.array([ratio for ratio in listed if ratio is not None])
    finite = values[np.isfinite(values)]
    return Statistics(
        count=len(listed),
        missing=len(listed) - len(values),
        median=_median(values),
        cov=float(finite.std(ddof=1) / finite.mean()) if len(finite) > 1 and finite.mean() else None,
        median_error=_median(np.abs(values - 1)),
        unsafe=int(np.sum(values > 1 if unsafe == "high" else values < 1)),
        gross=int(np.sum(values > GROSS)),
    )


def _median(values: np.ndarray) -> float | None:
    return float(np.median(values)) if len(values) and np.isfinite(np.median(values)) else None
