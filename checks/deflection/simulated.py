"""The simulation's service deflections: for each load pattern, an immediate and a long-term run."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...cases import Case, simulate
from ...codes.deflection.span import Bay
from ...constitutive.law import Array
from ...constitutive.long_term.mix import MATURE
from ...errors import InputError
from ...fem import Analysis, Beam, Result, Settlement, Target
from ...fem.loads import all_held
from ...messages import Text, code_of
from ..names import FAILURE_MODES
from .alternation import patterns_of
from .answers import Deflections, SpanDeflection, largest, size
from .lasting import service_loads, sustained, without_time

TITLE: str = Text("Simulation")
YIELDED_WHEN_HELD = ("yielded_under_held", "held_only_yielded")


class Runs(NamedTuple):
    """Of one pattern. `reason` says why the long-term run was not made, or did not come to its end."""

    immediate: Result
    long_term: Result | None
    reason: str | None
    loaded: tuple[int, ...] = ()

    @property
    def converged(self) -> bool:
        return all(run.end_reason != "not_converged" for run in (self.immediate, self.long_term) if run)

    @property
    def overloaded(self) -> bool:
        return any(fails(run) or yields(run) for run in (self.immediate, self.long_term) if run)


def fails(result: Result) -> bool:
    return result.end_reason in ("failure", "deflection_limit")


def yields(result: Result) -> bool:
    return bool(result.event("yield")) or any(code_of(each) in YIELDED_WHEN_HELD for each in result.warnings)


def run_in_service(case: Case, long_term: bool) -> list[Runs]:
    """The first has all the variable loads on."""
    beam, psi2 = case.beam, case.service.psi2
    if not _carries_load(beam, psi2):
        raise InputError("no load acts in service. Add a load, or give psi2 above 0.", key=case.id)
    whole, *alternations = patterns_of(beam)
    held = tuple(load for load in beam.loads if load.held)
    beams = [(beam, whole.loaded if psi2 else ())]
    beams += [(replace(beam, loads=held + each.loads), each.loaded) for each in alternations if psi2]
    return [
        _run(case, each, long_term)._replace(loaded=loaded)
        for each, loaded in beams
        if _carries_load(each, psi2)
    ]


def simulated(patterns: Sequence[Runs], spans: Sequence[Bay]) -> Deflections:
    """Each span under its worst pattern. One that the beam does not come through is the worst for all."""
    for runs in patterns:
        if runs.immediate.end_reason != "target_load":
            answer = SpanDeflection(reason=_cut_short(runs.immediate), loaded=runs.loaded)
            x, _ = _shape(runs.immediate)
            return Deflections(TITLE, (answer,) * len(spans), x, x * np.nan)
    reason = next((runs.reason for runs in patterns if runs.reason), None)
    answers: list[SpanDeflection] = []
    parts: list[Array] = []
    for span in spans:
        found = [_answer(runs, span, reason) for runs in patterns]
        worst = largest([size(each.immediate if reason else each.long_term) for each in found])
        x, shape = _shape(patterns[worst].immediate)
        answers.append(found[worst])
        own = np.flatnonzero(_inside(x, span))[1 if parts else 0 :]  # the span before has the bearing
        parts.append(np.array([x[own], shape[own]]))
    x, shape = np.hstack(parts)
    return Deflections(TITLE, tuple(answers), x, shape)


def _answer(runs: Runs, span: Bay, reason: str | None) -> SpanDeflection:
    immediate, position = _largest(runs.immediate, span)
    lasting = _largest(runs.long_term, span)[0] if runs.long_term and not reason else None
    return SpanDeflection(immediate, lasting, position, reason, loaded=runs.loaded)


def _carries_load(beam: Beam, psi2: float) -> bool:
    return bool(service_loads(beam, psi2) or beam.self_weight or beam.tendons)


def _run(case: Case, beam: Beam, long_term: bool) -> Runs:
    analysis = replace(case.analysis, until=None, history=(), gauges=())
    now = _immediate(case, beam, analysis)
    if now.end_reason != "target_load":
        return Runs(now, None, _cut_short(now))
    if not long_term:
        return Runs(now, None, Text("The long-term run was not asked for."))
    try:
        later = simulate(sustained(case, beam), case.materials, analysis)
    except InputError as error:  # the other values still stand
        return Runs(now, None, Text("The long-term run is refused: {problem}", problem=error.text))
    return Runs(now, later, None if later.end_reason == "target_load" else _cut_short_in_time(later))


def _immediate(case: Case, beam: Beam, analysis: Analysis) -> Result:
    """Up to ψ2 times the variable loads, or under the held loads alone where no variable one acts."""
    if "lasting" in beam.features:
        return simulate(without_time(sustained(case, beam)), case.materials, analysis)
    if case.time.first_age < MATURE:  # [service] may give that age, which the case's own beam does not have
        beam = replace(beam, time=case.time)
    acting = service_loads(beam, psi2 := case.service.psi2)
    if not all_held(acting):
        return simulate(beam, case.materials, replace(analysis, history=[Target("load_factor", psi2)]))
    return simulate(replace(beam, loads=tuple(acting)), case.materials, analysis)


def _inside(x: Array, span: Bay) -> NDArray[np.bool_]:
    return (span.start - 1e-6 <= x) & (x <= span.end + 1e-6)


def _shape(result: Result) -> tuple[Array, Array]:
    """Positions, and the deflection at each in the end."""
    x, first = np.unique(result.diagrams.x, return_index=True)
    return x, result.diagrams.deflection[-1, first]


def _largest(result: Result, span: Bay) -> tuple[float, float]:
    """A span's deflection of largest size, and its place."""
    x, shape = _shape(result)
    sag = shape - _settled(result.beam, x)
    peak = np.where(_inside(x, span), np.abs(sag), -1).argmax()
    return float(sag[peak]), float(x[peak])


def _settled(beam: Beam, x: Array) -> Array:
    """The line through the settled bearings, from which a span's deflection is measured.

    An overhang tilts with the span beside it, so the line runs on along it.
    """
    drops = np.zeros(len(beam.supports))
    for load in beam.loads:
        if isinstance(load, Settlement):
            drops[load.support - 1] += load.value
    places, drops = np.array(beam.support_positions)[beam.bearings], drops[beam.bearings]
    line = np.interp(x, places, drops)
    if len(places) > 1:
        tilts = np.diff(drops) / np.diff(places)
        line += tilts[0] * np.minimum(x - places[0], 0.0) + tilts[-1] * np.maximum(x - places[-1], 0.0)
    return line


def _cut_short(result: Result) -> Text:
    if result.end_reason == "deflection_limit":
        return Text("The beam passes the analysis's max_deflection below the service load.")
    if result.end_reason == "not_converged":
        return Text("The solver lost the path below the service load.")
    mode = FAILURE_MODES[str(result.failure_mode)]
    return Text("The beam fails by {mode} below the service load.", mode=mode)


def _cut_short_in_time(result: Result) -> Text:
    beam = result.beam
    age = (
        result.ended_in.age if result.ended_in else beam.time.first_age + sum(s.duration for s in beam.stages)
    )
    if result.end_reason == "deflection_limit":
        return Text(
            "Under the lasting service load, the beam passes the deflection at which a run stops, "
            "at an age of {age:.5g} days.",
            age=age,
        )
    if result.end_reason == "not_converged":
        return Text(
            "Under the lasting service load, the solver lost the path at an age of {age:.5g} days.", age=age
        )
    return Text(
        "Under the lasting service load, the beam fails by {mode} at an age of {age:.5g} days.",
        mode=FAILURE_MODES[str(result.failure_mode)],
        age=age,
    )
