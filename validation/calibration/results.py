"""What a calibration found, as plain data in N, mm and MPa."""

import math
from dataclasses import dataclass

import numpy as np

from ...cases import Case
from ...constitutive.law import Array
from ...shown import Shown


@dataclass(frozen=True)
class Estimate:
    """A fitted value with its confidence interval, or with the reason why it has none.

    name: its path in the case.
    start, value: before and after the fit.
    interval: (low, high) at 95%, or None.
    doubt: why there is no interval, or None.
    unit: that of the numbers, and empty for a plain ratio.
    profile: pairs of a value at which it was held and the error that was left once the others had been
        fitted again, as a share of the measured peak. They run across its range, in rising order.
    """

    name: str
    start: float
    value: float
    interval: tuple[float, float] | None
    doubt: str | None
    unit: str = ""
    profile: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True, eq=False)
class Line:
    """A curve from its start to its own end, and the x at which it fails, if it does."""

    x: Array
    y: Array
    failure: float | None = None


@dataclass(frozen=True, eq=False)
class Curve:
    """One test, and the model before and after the fit: load against deflection, or stress against strain.

    x, y: the measured points that were compared.
    before, after: the model at those points, and NaN past its end.
    error_before, error_after: what the fit makes least, as a share of the measured peak.
    measured: the whole record. It has a `failure` only if that was compared.
    start, fitted: the model's own curves.
    """

    name: str
    x: Array
    y: Array
    before: Array
    after: Array
    error_before: float
    error_after: float
    measured: Line
    start: Line
    fitted: Line
    stress_strain: bool

    def error(self, model: Array) -> float:
        """The root mean square of a model's error, as a share of the measured peak.

        model: its value at each of `x`, such as `after`. Where that is NaN, its last value is held.
        """
        known = np.maximum.accumulate(np.arange(len(model)) * np.isfinite(model))
        return float(np.sqrt(np.mean((model[known] - self.y) ** 2)) / np.abs(self.y).max())


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Shown):
    """The outcome of a calibration.

    estimates: an `Estimate` for each path.
    correlation: the matrix of the estimates, in their order.
    curves: for each test, its `name`, the compared points `x` and `y`, and the model at them `before` and
        `after` the fit, which is NaN past the model's end. They are in mm and N, or plain strain and MPa.
    evaluations: how many sets of values were tried.
    assumptions, warnings: what was compared and supplied, and what to beware of.
    cases: those that the values are for, as they were given.
    stress_strain: whether all the curves are of stress against strain. Each has this member too.
    """

    estimates: dict[str, Estimate]
    correlation: Array
    curves: tuple[Curve, ...]
    evaluations: int
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    cases: tuple[Case, ...] = ()
    stress_strain: bool = False

    @property
    def values(self) -> dict[str, float]:
        """The fitted value at each path, in N, mm, MPa and months."""
        return {name: estimate.value for name, estimate in self.estimates.items()}

    @property
    def error_before(self) -> float:
        """The root mean square of the curves' errors before the fit, as a share of their measured peaks."""
        return math.sqrt(np.mean([curve.error_before**2 for curve in self.curves]))

    @property
    def error_after(self) -> float:
        """The same after the fit."""
        return math.sqrt(np.mean([curve.error_after**2 for curve in self.curves]))

    def __repr__(self) -> str:
        values = ", ".join(
            f"{name} = {each.value:.5g} {each.unit}".strip() + " (no interval)" * bool(each.doubt)
            for name, each in self.estimates.items()
        )
        return f"<Fit {values}; error {self.error_after:.1%}>"
