"""One beam against its test: the simulation and every hand formula, at shares of the peak load.

Deflections are counted from the held state and read at the monitor, as a test's gauge reads them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from ..cases import Case
from ..checks.deflection import HandCalculation
from ..checks.deflection.methods import SIMULATION
from ..checks.deflection.service import materials_of
from ..codes.deflection import Formula
from ..constitutive.law import Array
from ..errors import InputError, naming
from ..fem import MeasuredCurve, Result
from ..fem.loading import deflection_limit
from ..messages import warning
from .curves import require_growing_loads
from .modes import agrees
from .trends import traits_of

SERVICE_SHARE = 0.4  # the thesis's service load, as a share of the peak
SHARES = (SERVICE_SHARE, 0.5, 0.6)
# Of a beam's features. A formula knows nothing of what age, creep and shrinkage did before the test.
HANDLED = ("varying_loads", "hinges")
NO_FORMULAS = "formulas_do_not_apply"  # the code of a warning
CURVE_SHARES = np.linspace(0.0, 0.7, 22)  # hand formulas know nothing of yield, so their curves stop short

# What a deflection is compared with: the test, the simulation, or the test as `els.audit` rereads it.
Basis = Literal["test", "thesis", "simulation"]


class Curve(NamedTuple):
    deflection: Array
    load: Array


@dataclass(frozen=True)
class Point:
    """The predictions at one load, by method. None: undefined. Infinite: the beam fails below that load.

    Ma: the largest acting moment of the hand calculation, where that applies.
    """

    load: float
    reference: float
    predicted: dict[str, float | None]
    Ma: float | None

    def ratio(self, method: str, held: float = 0.0) -> float | None:
        predicted = self.predicted.get(method)
        return None if predicted is None or self.reference <= 0 else (predicted + held) / self.reference


@dataclass(frozen=True, eq=False)
class Comparison:
    """`held` is each formula's deflection under the held loads, and `points` is keyed by basis and share.

    row: in its table, if it has one.  proportions: what the trends are drawn against.
    """

    id: str
    name: str
    programme: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    end_reason: str
    failure_mode: str | None
    peak_load: float | None
    simulated: Curve
    measured: MeasuredCurve | None
    measured_steel: bool
    held: dict[str, float | None]
    curves: dict[str, Curve]
    points: dict[tuple[Basis, float], Point]
    row: int | None
    held_share: float
    measured_peak_load: float | None
    measured_failure_mode: str | None
    proportions: dict[str, float | None]

    @property
    def peak_ratio(self) -> float | None:
        """Simulated over measured. A beam that fails under its held loads has 0."""
        return (self.peak_load or 0.0) / self.measured_peak_load if self.measured_peak_load else None

    @property
    def right_mode(self) -> bool | None:
        """None if no mode was observed."""
        return agrees(self.failure_mode, self.measured_failure_mode) if self.measured_failure_mode else None

    def ratio(self, method: str, share: float, basis: Basis = "test") -> float | None:
        point = self.points.get((basis, share))
        return point.ratio(method) if point else None


class Predictor:
    """The deflection of one beam under any total load, by its simulation and by each formula."""

    def __init__(self, case: Case, result: Result, formulas: Sequence[Formula]) -> None:
        self.case, self.result, self.formulas = case, result, formulas
        self.beyond_formulas = list(case.beam.features_beyond(HANDLED).values())
        self.hand = None if self.beyond_formulas else as_tested(case)
        self.held = self._with_held_loads(0.0)

    def by_hand(self, load: float) -> dict[str, float | None]:
        pairs = ((name, total, self.held[name]) for name, total in self._with_held_loads(load).items())
        return {name: None if total is None or held is None else total - held for name, total, held in pairs}

    def point(self, load: float, reference: float | None) -> Point:
        simulated = self.result.deflection_at(load)
        predicted = {SIMULATION: math.inf if simulated is None else simulated} | self.by_hand(load)
        spans = self.hand.spans(load / self.case.beam.growing_load) if self.hand else []
        return Point(load, reference or 0.0, predicted, max((span.Ma for span in spans), default=None))

    def _with_held_loads(self, load: float) -> dict[str, float | None]:
        if self.hand is None:
            return dict.fromkeys(each.name for each in self.formulas)
        factor = load / self.case.beam.growing_load
        return {
            each.name: self.hand.deflections(each, factor, long_term=False).at(self.result.monitor)
            for each in self.formulas
        }


def run_as_a_test(case: Case) -> Result:
    """To failure, without the settings that would stop it short of its peak."""
    _ = case.nominal  # refuses a case that has no characteristic values
    with naming(case.label):
        require_growing_loads(case.beam)
        if case.beam.growing_load <= 0:
            raise InputError("a test is compared by its total load, so the loads must act downwards.")
    values: dict[str, str | None] = {}
    if case.analysis.until == "load":
        values["analysis.until"] = "failure"
    if (limit := case.analysis.max_deflection) and limit < deflection_limit(case.beam):
        values["analysis.max_deflection"] = None
    return (case.with_values(values) if values else case).run()


def as_tested(case: Case) -> HandCalculation:
    """A test has all its loads on at once, and every method takes the same bars as the simulation."""
    materials = replace(materials_of(case, case.beam), usual_moduli=frozenset())
    return HandCalculation(case.beam, materials, patterns=False)


def compare(predictor: Predictor) -> Comparison:
    case, result, measured = predictor.case, predictor.result, predictor.case.measured
    points: dict[tuple[Basis, float], Point] = {}
    for share in SHARES:
        if measured:
            load = share * measured.peak_load
            points["test", share] = predictor.point(load, measured.deflection_at(load))
        if result.peak_load:
            load = share * result.peak_load
            points["simulation", share] = predictor.point(load, result.deflection_at(load))
    loads = CURVE_SHARES * (measured.peak_load if measured else result.peak_load or 0.0)
    rows = [predictor.by_hand(load) for load in loads]
    no_formulas = warning(
        NO_FORMULAS,
        "Only the simulation is compared, as the hand formulas do not apply to: {features}.",
        features=predictor.beyond_formulas,
    )
    return replace(
        compare_peaks(case, result),
        warnings=result.warnings if predictor.hand else (*result.warnings, no_formulas),
        held=predictor.held,
        curves={name: Curve(np.array([row[name] for row in rows], float), loads) for name in predictor.held},
        points=points,
    )


def compare_peaks(case: Case, result: Result) -> Comparison:
    """All that a test with no curve allows. It needs no hand formula."""
    return Comparison(
        id=case.id,
        name=case.name,
        programme=str(case.info.get("programme") or case.credit or case.id),
        notes=case.notes,
        warnings=result.warnings,
        end_reason=result.end_reason,
        failure_mode=result.failure_mode,
        peak_load=result.peak_load,
        simulated=Curve(result.deflection, result.load),
        measured=case.measured,
        measured_steel=all(grade.measured and grade.kind == "steel" for grade in case.nominal.bars.values()),
        held={},
        curves={},
        points={},
        row=case.row.number if case.row else None,
        held_share=result.held_share,
        measured_peak_load=case.measured_peak_load,
        measured_failure_mode=case.measured_failure_mode,
        proportions=traits_of(result, case.nominal.fcm),
    )
