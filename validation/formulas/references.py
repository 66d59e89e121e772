"""One beam of a fit: the deflection to be matched, and how a formula predicts it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ...cases import Case, curve_guards, library
from ...checks.deflection import hand_calculation
from ...checks.deflection.answers import largest, size
from ...checks.deflection.bays import cut_into_bays
from ...checks.deflection.calculation import HANDLED, FormulaGauge
from ...checks.deflection.notes import beyond_hand_methods
from ...checks.deflection.service import by_use
from ...checks.deflection.simulated import run_in_service, simulated
from ...codes.deflection import Formula, Span, Undefined
from ...fem.key_figures import failure_peak
from ...messages import Note, Text, warning
from .. import comparison

OF_THE_CURVE = "measured_"  # starts the code of each note on how a measured curve was read
YIELDS = warning("yields_when_compared", "The bars yield at this load, which no hand formula counts.")


@dataclass(frozen=True, eq=False)
class Reference:
    """A beam at the load of the comparison.

    info, credit: the case's.  bundled: whether it is one of the 54.
    deflection: measured or simulated, in mm.  span: where it is read.
    loaded, held: read a formula's deflection under that load, and the one from which it is counted.
    """

    id: str
    info: Mapping[str, object]
    credit: str
    bundled: bool
    span: Span
    deflection: float
    loaded: FormulaGauge
    held: FormulaGauge | None
    notes: tuple[Note, ...]

    def log_ratio(self, formula: Formula) -> float:
        """ln(predicted/reference). A formula that gives none raises `Undefined`."""
        ratio = (
            self.loaded.read(formula) - (self.held.read(formula) if self.held else 0.0)
        ) / self.deflection
        if ratio <= 0:
            raise Undefined(Text("The formula does not move the beam the way that the reference does."))
        return math.log(ratio)


class _Reading(NamedTuple):
    span: Span
    deflection: float
    loaded: FormulaGauge
    held: FormulaGauge | None
    notes: tuple[Note, ...]


def reference_of(name: str, case: Case, simulate: bool, share: float | None) -> Reference:
    """At a share of the peak load, or with None at the service load. `Undefined` says why there is none."""
    if not (simulate or case.measured):
        raise Undefined(Text("No measured curve is given."))
    if beyond := case.beam.features_beyond(HANDLED if share is None else comparison.HANDLED):
        raise Undefined(beyond_hand_methods(beyond))
    found = _in_service(case) if share is None else _at_share(case, simulate, share)
    if not found.deflection:
        raise Undefined(Text("The deflection is zero at this load."))
    bundled = case.id in library.bundled() and case.path == library.shipped(case.id)
    return Reference(name, case.info, case.credit, bundled, *found)


def _at_share(case: Case, simulate: bool, share: float) -> _Reading:
    """As `flexura validate` compares them: at the monitor, and from the state under the held loads."""
    result, hand = comparison.run_as_a_test(case), comparison.as_tested(case)
    curve = result if simulate or not case.measured else case.measured
    if curve is result and not (failure_peak(result) and result.peak_load):
        raise Undefined(Text("The simulation did not reach a peak under the growing loads."))
    load = share * (curve.peak_load or 0.0)
    if curve is result:
        yielding = result.event("yield")
        doubts = [YIELDS] if yielding and yielding.load < load else []
    else:
        assert case.measured
        as_read = (each for each in case.assumptions if each.code.startswith(OF_THE_CURVE))
        doubts = [*as_read, *curve_guards.doubts(case.measured, result, case.materials)]
    factor, x = load / case.beam.growing_load, result.monitor
    spans = hand.spans(factor)
    index = sum(span.end < x for span in spans[:-1])
    loaded, held = (FormulaGauge(hand, each, index, x) for each in (factor, 0.0))
    deflection = curve.deflection_at(load) or 0.0
    return _Reading(spans[index], deflection, loaded, held, (*case.warnings, *doubts))


def _in_service(case: Case) -> _Reading:
    """As `flexura deflection` gives them, for the span whose simulation deflects most."""
    case, of_use = by_use(case, set())
    patterns = run_in_service(case, long_term=False)
    answers = simulated(patterns, cut_into_bays(case.beam)).spans
    index = largest([size(each.immediate) for each in answers])
    if (deflection := answers[index].immediate) is None:
        raise Undefined(answers[index].reason)
    hand = hand_calculation(case)
    doubts = [YIELDS] if any(runs.overloaded for runs in patterns) else []
    span, gauge = hand.spans()[index], FormulaGauge(hand, None, index)
    return _Reading(span, deflection, gauge, None, (*of_use, *case.warnings, *doubts))
