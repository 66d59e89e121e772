"""A load-deflection test, and how far a simulated beam is from it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...cases import Case, simulate
from ...cases.simulation import shear_check
from ...constitutive.law import Array, Law
from ...errors import InputError, naming
from ...fem import Analysis, Beam, MeasuredCurve, Result, solve
from ...fem.failure import FAILURE_SHARE
from ...fem.loading import deflection_limit
from ...messages import Note, assumption, warning
from ..curves import envelope, require_growing_loads, upright
from .comparison import Answer, end_error
from .results import Line
from .search import Misfit

STEP_NOISE = 2e-4  # automatic steps make a curve jitter: allow at least this share of its peak
LOOP = 0.05  # a test that has gone back by this share of its deflection is unloading, whatever its load
LOAD_NOISE = 0.02  # of the peak: a smaller loss of load is no sign of unloading
STEEP = 4.0  # times the stiffness at half of the peak: no beam loads or unloads as steeply
ROUNDING = 1.002  # a record that ends this near to the load of failure has reached it
MOST_POINTS = 1_000


class BeamTest:
    """The envelope of a case's measured curve, up to its peak or to where it fails or ends.

    ends_in_failure: the beam failed where the record ends, even if that is under full load.
    """

    stress_strain = False

    def __init__(self, case: Case, name: str, up_to_peak: bool, ends_in_failure: bool) -> None:
        self.case, self.name, self.up_to_peak = case, name, up_to_peak
        measured = _measured(case)
        deflection, load = upright(measured.deflection, measured.load)
        half = MeasuredCurve(deflection, load).deflection_at(load.max() / 2) or 0.0
        self._steep = STEEP * load.max() / (2.0 * half if half > 0.0 else deflection.max())
        x, y = _without_loops(deflection, load, self._steep)
        count, failure = (_peak(y) + 1, None) if up_to_peak else _up_to_failure(x, y)
        self.reach = float(x[:count].max())
        if ends_in_failure and not up_to_peak:
            failure = failure or self.reach
        self.measured, self._points = Line(deflection, load, failure), count
        compared = np.linspace(0, count - 1, min(count, MOST_POINTS)).round().astype(int)
        self.x, self.y = x[compared], y[compared]

    def answer(self, case: Case) -> Answer:
        """Past its end a simulated curve is held level, and the miss of that end is counted by itself.

        So the error is continuous where the beam fails, and keeps growing as it fails sooner or later.
        """
        result = self._simulate(case, _curve_only)
        x, y = upright(result.deflection, result.load)
        end = float(x.max())
        line = Line(x, y, end if result.end_reason == "failure" else None)
        at_points = np.interp(self.x, *envelope(x, y), right=np.nan)
        if self.up_to_peak:
            x, y, missed = x[: _peak(y) + 1], y[: _peak(y) + 1], 0.0
        elif failure := self.measured.failure:
            missed = end_error(end, failure)
        else:  # the test shows only that the beam lasted so far
            missed = min(end_error(end, self.reach), 0.0)
        x, y = np.append(x, [x.max(), max(x.max(), self.reach)]), np.append(y, [y[-1], y[-1]])
        return Answer(line, at_points, Misfit(self._gaps(x, y) / self.y.max(), missed))

    def notes(self, fitted: Case) -> tuple[list[str], list[str]]:
        """The assumptions and the warnings of the fitted beam."""
        result = self._simulate(fitted, simulate)
        return (
            [*self._compared(), *fitted.assumptions, *result.assumptions],
            [*self._doubts(result), *fitted.warnings, *result.warnings],
        )

    def _gaps(self, x: Array, y: Array) -> Array:
        """The simulated load less the measured one; but beside a sudden drop, the way across to it.

        Both are the distance to the simulated curve, with deflections stretched by a very steep slope.
        """
        dx, dy = self._steep * np.diff(x), np.diff(y)
        across, up = self._steep * (self.x[:, None] - x[:-1]), self.y[:, None] - y[:-1]
        along = np.clip((across * dx + up * dy) / (dx**2 + dy**2 + 1e-300), 0.0, 1.0)
        distance = np.hypot(across - along * dx, up - along * dy).min(axis=1)
        return np.copysign(distance, np.interp(self.x, *envelope(x, y)) - self.y)

    def _simulate(self, case: Case, run: Callable[[Beam, dict[str, Law], Analysis], Result]) -> Result:
        _refuse_stiffening_bars(case)
        analysis = replace(case.analysis, until="failure", history=())
        needed = 2.0 * self.measured.failure if self.measured.failure else self.reach
        if needed > (analysis.max_deflection or deflection_limit(case.beam)):
            analysis = replace(analysis, max_deflection=needed)
        result = run(case.beam, case.materials, analysis)
        if result.end_reason == "not_converged":
            raise InputError("{case}: with these values the solver lost the path.", case=case.id)
        if not (result.peak_load and result.ultimate_deflection):
            raise InputError("{case}: with these values the beam carries no load.", case=case.id)
        return result

    def _compared(self) -> Iterator[Note]:
        if self.up_to_peak:
            yield assumption(
                "loads_compared",
                "Loads are compared at the measured deflections, up to the measured peak and without "
                "unloading loops. Past its own peak, a simulated curve is held level.",
            )
        else:
            yield assumption(
                "envelope_compared",
                "Loads are compared at the measured deflections, past the peak too and without unloading "
                "loops, until the load has fallen for good to {share:.0%} of the peak. A simulated beam "
                "that fails sooner is compared at its last load from there on.",
                share=FAILURE_SHARE,
            )
        if self.measured.failure:
            yield assumption(
                "failure_compared",
                "The test fails at {deflection:.1f} mm. Missing that by 10% counts as an error of 1% of "
                "the peak load.",
                deflection=self.measured.failure,
            )
        elif not self.up_to_peak:
            yield assumption(
                "record_stopped",
                "The record reaches {deflection:.1f} mm with no failure, so the beam must only last that "
                "far. If it failed there, say so with --ends-in-failure.",
                deflection=self.reach,
            )
        if self._points > len(self.x):
            yield assumption(
                "points_thinned",
                "{kept} of the {count} points are compared, evenly through the record.",
                kept=len(self.x),
                count=self._points,
            )

    def _doubts(self, result: Result) -> Iterator[Note]:
        if (end := abs(result.ultimate_deflection)) < 0.98 * self.reach:
            yield warning(
                "fit_ends_early",
                "The fitted beam fails at {end:.1f} mm, but the test goes on to {reach:.1f} mm.",
                end=end,
                reach=self.reach,
            )
        softens = (
            result.failure_mode == "concrete_crushing" and self.y[-1] < (1.0 - LOAD_NOISE) * self.y.max()
        )
        if softens and result.analysis.hinge_length is None:
            yield warning(
                "fall_rests_on_hinge",
                "The falling branch rests on an assumed hinge length, and the fitted values may be making "
                "up for it. Fit analysis.hinge_length too, or use --up-to-peak.",
            )


def _measured(case: Case) -> MeasuredCurve:
    with naming(case.id):
        require_growing_loads(case.beam)
    if case.measured is None:
        raise InputError(
            '{case}: it has no measured curve. Add [measured] with curve = "FILE", or use --curve.',
            case=case.id,
        )
    case.check()
    return case.measured


def _refuse_stiffening_bars(case: Case) -> None:
    """A search may stray to such a steel, which is none, and on which the solver can crawl for minutes."""
    for name, law in case.materials.items():
        if law.model.built_in and law.model.kind == "bar":
            tangent = law.intact_response(np.linspace(0.0, law.ultimate_strain, 200)).tangent
            if tangent.max() > 1.001 * tangent[0]:
                raise InputError("with these values it hardens more steeply than it first rises.", key=name)


def _curve_only(beam: Beam, materials: dict[str, Law], analysis: Analysis) -> Result:
    """A trial needs no notes, nor the second run that shows the beam without its strengthening."""
    return solve(beam, materials, analysis, check=shear_check(materials, analysis))


def _peak(load: Array) -> int:
    return len(load) - 1 - int(load[::-1].argmax())


def _without_loops(deflection: Array, load: Array, steep: float) -> tuple[Array, Array]:
    """A load that falls while the beam springs back is being taken off. One that falls steeply is failing."""
    reached = np.maximum.accumulate(deflection)
    furthest = np.maximum.accumulate(np.arange(len(load)) * (deflection == reached))
    back, lost = reached - deflection, load[furthest] - load
    unloading = (lost > LOAD_NOISE * load.max()) & (back * steep > lost)
    kept = ~unloading & (back <= LOOP * np.abs(reached))
    return deflection[kept], load[kept]


def _up_to_failure(deflection: Array, load: Array) -> tuple[int, float | None]:
    """How many points come before failure, as a simulation defines it, and its deflection if it comes."""
    mark = FAILURE_SHARE * load.max()
    last = int(np.flatnonzero(load > ROUNDING * mark)[-1])
    if last == len(load) - 1:
        return len(load), None
    falling = np.interp(mark, load[[last + 1, last]], deflection[[last + 1, last]])
    return last + 1, float(max(falling, deflection[: last + 1].max()))
