"""Least squares with confidence intervals, for a model whose answer is slightly noisy in its inputs."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from ...cases import Case, units
from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Note, Text, warning

REACH = 10.0  # without bounds, a value may move this many times from its start
VAGUE = 3.0  # the standard deviation, in scaled units, of a value about which the data say nothing
RESTARTS = 3
PROBES = np.linspace(0.1, 0.9, 9)  # shares of a range, tried for a value that has no effect where it is
LOOSE = math.log(1.5)  # an interval wider than this each way does not pin a value down

Response = Callable[[Mapping[str, float]], Sequence[Array]]  # the model's y on each curve, for some values
Data = Sequence[tuple[str, Array, Array]]  # the name, x and y of each measured curve


@dataclass(frozen=True)
class Unknown:
    """A value to fit. It moves by ratios if its range is positive, and otherwise by differences."""

    name: str
    start: float
    low: float
    high: float
    dimension: units.Dimension = "ratio"

    @classmethod
    def around(cls, name: str, start: float | None, bounds: tuple[float, float] | None = None) -> "Unknown":
        if bounds is None:
            if not start:
                raise InputError(
                    "{name} has no value to start from, or is 0. Give the range to search.", name=name
                )
            bounds = (start / REACH, start * REACH) if start > 0.0 else (start * REACH, -start * REACH)
        low, high = bounds
        if not -math.inf < low < high < math.inf:
            raise InputError(
                "the range runs from {low:g} to {high:g}; give the lower end first.",
                key=name,
                low=low,
                high=high,
            )
        return cls(name, start if start is not None and low < start < high else (low + high) / 2, low, high)

    @property
    def _scale(self) -> float:
        return max(abs(self.start), (self.high - self.low) / (2 * REACH))

    def scaled(self, value: float) -> float:
        return math.log(value / self.start) if self.low > 0.0 else (value - self.start) / self._scale

    def value(self, x: float) -> float:
        return self.start * math.exp(min(x, 100.0)) if self.low > 0.0 else self.start + float(x) * self._scale


@dataclass(frozen=True)
class Estimate:
    """A fitted value with its 95% confidence interval, or with the `doubt` why the data give none.

    `unit` is that of the numbers, and empty for a plain ratio.
    """

    name: str
    start: float
    value: float
    interval: tuple[float, float] | None
    doubt: str | None
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Curve:
    """Measured points (x, y), and what the model gave at them before and after the fit."""

    name: str
    x: Array
    y: Array
    before: Array
    after: Array

    def error(self, model: Array) -> float:
        """The root mean square of a model's error, as a share of the measured peak."""
        return float(np.sqrt(np.mean((model - self.y) ** 2)) / np.abs(self.y).max())


@dataclass(frozen=True, eq=False)
class Fit:
    """The outcome of a calibration. `correlation` is that of the estimates, in their order.

    cases: those that the values are for, as they were given.
    stress_strain: whether the curves are of stress against strain, and not of load against deflection.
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
        return {name: estimate.value for name, estimate in self.estimates.items()}

    @property
    def error_before(self) -> float:
        return math.sqrt(np.mean([curve.error(curve.before) ** 2 for curve in self.curves]))

    @property
    def error_after(self) -> float:
        return math.sqrt(np.mean([curve.error(curve.after) ** 2 for curve in self.curves]))


def fit(
    model: Response, unknowns: Sequence[Unknown], data: Data, noise: float = 0.0, before: Sequence[Array] = ()
) -> Fit:
    """Fit `model(values)`, which gives a y for each x of each (name, x, y), or raises InputError.

    Every curve weighs the same. `noise` is 0 for a smooth model; for one that jitters, it is the least
    jitter to allow for, as a share of a curve's peak.
    `before` is the answer to compare with, by default that of the starting values.
    """
    sizes = np.array([len(y) for _, _, y in data])
    if not unknowns or sizes.sum() < len(unknowns) + 2:
        raise InputError(
            "{points} measured point(s) cannot fit {values} value(s). "
            "Choose at least one value, and give at least two more points than values.",
            points=sizes.sum(),
            values=len(unknowns),
        )
    problem = _Problem(model, unknowns, data, noise)
    first = model(problem.values(np.zeros(len(unknowns))))
    x, settled = problem.solve()
    after = model(problem.values(x))
    residual = problem.weigh(after)
    covariance, blind, inflation = _covariance(problem, x, residual, sizes)
    deviation = np.sqrt(covariance.diagonal())
    correlation = covariance / np.outer(deviation, deviation)
    spread = special.stdtrit(max(sizes.sum() / inflation - len(x), 2.0), 0.975) * deviation
    estimates = {}
    for i, unknown in enumerate(unknowns):
        doubt = problem.wall(x, i) or _doubt(unknowns, i, x[i], spread[i], blind[i], correlation[i])
        interval = None if doubt else (unknown.value(x[i] - spread[i]), unknown.value(x[i] + spread[i]))
        name, unit = unknown.name, next(iter(units.UNITS[unknown.dimension]))
        estimates[name] = Estimate(name, unknown.start, unknown.value(x[i]), interval, doubt, unit)
    curves = (Curve(*each, old, new) for each, old, new in zip(data, before or first, after, strict=True))
    warnings = _warnings(estimates, sizes.sum(), inflation, settled)
    return Fit(estimates, correlation, tuple(curves), problem.evaluations, warnings=tuple(warnings))


def _warnings(estimates: dict[str, Estimate], points: int, inflation: float, settled: bool) -> Iterator[Note]:
    for name, each in estimates.items():
        if doubt := each.doubt:
            yield warning(
                "not_pinned_down", "The data cannot pin down {name}: {doubt}.", name=name, doubt=doubt
            )
    if inflation > 3.0:
        yield warning(
            "errors_in_stretches",
            "The errors run in stretches, so the model misses part of the curve's shape. The intervals "
            "are widened as for {independent:.0f} independent points instead of {points}.",
            independent=points / inflation,
            points=points,
        )
    if not settled:
        yield warning(
            "search_unsettled", "The search had not settled when it stopped. Calibrate again from its result."
        )


class _Problem:
    """The weighted errors as a function of the scaled unknowns."""

    def __init__(self, model: Response, unknowns: Sequence[Unknown], data: Data, noise: float) -> None:
        self.model, self.unknowns, self.curves, self.evaluations = model, unknowns, len(data), 0
        self.measured = np.concatenate([y for _, _, y in data])
        self.weights = np.concatenate([np.full(len(y), len(y) ** -0.5 / np.abs(y).max()) for _, _, y in data])
        self.low = np.array([each.scaled(each.low) for each in unknowns])
        self.high = np.array([each.scaled(each.high) for each in unknowns])
        noise = max(noise, 2.0 * self._jitter()) if noise else 1e-9
        # A central difference errs least at about the cube root of the noise.
        self.step = 0.4 * noise ** (1 / 3)
        self.floor = noise * math.sqrt(self.curves) / self.step  # the slope that noise alone could feign

    def values(self, x: Array) -> dict[str, float]:
        return {each.name: each.value(scaled) for each, scaled in zip(self.unknowns, x, strict=True)}

    def weigh(self, answers: Sequence[Array]) -> Array:
        return (np.concatenate(answers) - self.measured) * self.weights

    def residual(self, x: Array) -> Array:
        self.evaluations += 1
        try:
            return self.weigh(self.model(self.values(x)))
        except InputError:  # such as fu below fy: the search then takes a shorter step
            return np.full(len(self.measured), np.inf)

    def jacobian(self, x: Array) -> Array:
        """Central differences, or one-sided ones beside a refused value. Slopes lost in the noise are 0."""
        columns = np.zeros((len(self.measured), len(x)))
        for i, unit in enumerate(np.eye(len(x))):
            sides = {offset: self.residual(x + offset * unit) for offset in (-self.step, self.step)}
            sides = {offset: each for offset, each in sides.items() if np.isfinite(each).all()}
            if len(sides) == 1:
                sides[0.0] = self.residual(x)
            if sides:
                (a, first), (b, second) = sides.items()
                columns[:, i] = (second - first) / (b - a)
        return columns * (np.linalg.norm(columns, axis=0) > self.floor)

    def solve(self) -> tuple[Array, bool]:
        """Search from the start, and from a few points around it in case a better valley lies near."""
        size = len(self.unknowns)
        best = self._descend(np.zeros(size))
        for shift in np.random.default_rng(0).uniform(-0.5, 0.5, (RESTARTS, size)):
            x = np.clip(shift, 0.9 * self.low, 0.9 * self.high)
            if np.isfinite(self.residual(x)).all() and (found := self._descend(x)).cost < 0.98 * best.cost:
                best = found
        for i in np.flatnonzero(~self.jacobian(best.x).any(axis=0)).tolist():
            best = self._leave_plateau(best, i)
        for _ in range(size):  # a value against a wall blocks every step: hold it there, and move the others
            held = np.array([bool(self.wall(best.x, i)) for i in range(size)])
            if held.all() or not held.any():
                break
            best = self._descend(self._descend(best.x, ~held).x)
        return best.x, best.status > 0

    def _leave_plateau(self, best: optimize.OptimizeResult, i: int) -> optimize.OptimizeResult:
        """A value may matter only further off, as Gf does where the law already falls its steepest."""
        probes = np.tile(best.x, (len(PROBES), 1))
        probes[:, i] = self.low[i] + PROBES * (self.high[i] - self.low[i])
        costs = [np.square(self.residual(x)).sum() / 2 for x in probes]
        jitter = (self.floor * self.step) ** 2 / 2
        return self._descend(probes[np.argmin(costs)]) if min(costs) < 0.9 * best.cost - jitter else best

    def wall(self, x: Array, i: int) -> str | None:
        """The model's refusal of a value just beside the result, which may be what stopped the search."""
        for offset in (-2e-3, 2e-3):
            try:
                self.model(self.values(x + offset * np.eye(len(x))[i]))
            except InputError as error:
                return Text("it ended beside values that are refused ({error})", error=error.text)
        return None

    def _jitter(self) -> float:
        """How far the model strays from a cubic on a short walk through the start, as a share of the peak."""
        walk = np.linspace(-0.02, 0.02, 9)
        errors = np.array([self.residual(np.full(len(self.unknowns), x)) for x in walk])
        valid = np.isfinite(errors).all(axis=1)
        if valid.sum() < 5:
            return 0.0
        _, squares, *_ = np.polyfit(walk[valid], errors[valid], 3, full=True)
        return math.sqrt(squares.sum() / (valid.sum() - 4) / self.curves)

    def _descend(self, start: Array, free: np.ndarray | slice = slice(None)) -> optimize.OptimizeResult:
        # scipy sizes its first step and its tolerance by the start, so each search starts from ones.
        shift = start[free] - 1.0

        def whole(y: Array) -> Array:
            x = start.copy()
            x[free] += y - 1.0
            return x

        # The faint pull towards the case's values keeps one there when the data have no say in it.
        pull = 1e-4 * np.eye(len(start))
        found = optimize.least_squares(
            lambda y: np.concatenate([self.residual(whole(y)), pull @ whole(y)]),
            np.ones(len(shift)),
            lambda y: np.vstack([self.jacobian(whole(y)), pull])[:, free],
            bounds=(np.minimum(self.low[free] - shift, 1.0), np.maximum(self.high[free] - shift, 1.0)),
            ftol=1e-6,
            xtol=1e-4,
            gtol=1e-12,
            max_nfev=100,
        )
        found.x = whole(found.x)
        return found


def _covariance(problem: _Problem, x: Array, residual: Array, sizes: Array) -> tuple[Array, Array, float]:
    """The linearised covariance, which values have no effect, and how many points count as one."""
    parts = np.split(residual, sizes.cumsum()[:-1])
    lag = sum(part[1:] @ part[:-1] for part in parts) / (residual @ residual or 1.0)
    inflation = float(np.clip((1.0 + lag) / max(1.0 - lag, 1e-9), 1.0, len(residual) / (len(x) + 2)))
    freedom = len(residual) / inflation - len(x)
    variance = (residual @ residual + (problem.floor * problem.step) ** 2) / freedom
    jacobian = problem.jacobian(x)
    _, singular, directions = np.linalg.svd(jacobian, full_matrices=False)
    information = np.where(singular > problem.floor, singular**2, 0.0) / variance + VAGUE**-2
    return directions.T / information @ directions, np.linalg.norm(jacobian, axis=0) == 0.0, inflation


def _doubt(
    unknowns: Sequence[Unknown], i: int, x: float, spread: float, blind: bool, correlation: Array
) -> str | None:
    unknown = unknowns[i]
    low, high = unknown.scaled(unknown.low), unknown.scaled(unknown.high)
    if blind:
        return Text("near this value it has no effect on these curves")
    if min(x - low, high - x) < 1e-3 * (high - low):
        return Text("it ended on the edge of its range")
    if spread <= LOOSE:
        return None
    partners = [each.name for j, each in enumerate(unknowns) if j != i and abs(correlation[j]) > 0.9]
    if partners:
        *first, last = partners
        names = Text("{first} and {last}", first=first, last=last) if first else last
        return Text("a change in it is made up for by {names}", names=names)
    return Text("its effect is small beside the errors that remain")
