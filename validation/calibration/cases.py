"""Fit values that cases share to tests of beams and of materials, all in one sum of errors."""

import contextlib
from collections.abc import Mapping, Sequence

import numpy as np

from ...cases import Case
from ...cases.case import key_at
from ...cases.supplied import number_at
from ...errors import InputError
from ...messages import Text
from . import notes
from .beam_test import STEP_NOISE, BeamTest
from .comparison import Answer
from .least_squares import Solution, fit
from .material_test import MaterialTest
from .profiles import LOOSE
from .results import Curve, Fit
from .unknowns import Unknown

Test = BeamTest | MaterialTest


def fit_tests(cases: Sequence[Case], tests: Sequence[Test], unknowns: Sequence[Unknown]) -> Fit:
    """`cases` are those that the values are for."""
    unknowns, found = _solve(tests, unknowns)
    values = {name: each.value for name, each in found.estimates.items()}
    before = _answers(tests, found.first)
    with contextlib.suppress(InputError):  # the case as it is given, unless that cannot be simulated
        before = _answers(tests, {})
    curves = tuple(map(_curve, tests, before, _answers(tests, values)))
    assumptions, warnings = [], []
    for test, curve in zip(tests, curves, strict=True):
        fitted = test.case.with_values(values)
        supplied, doubts = test.notes(fitted)
        assumptions.append((test.name, supplied))
        warnings.append((test.name, [*doubts, *notes.of_strength(fitted), *notes.of_error(curve)]))
    tested = {test.material for test in tests if isinstance(test, MaterialTest)}
    from_beams = {
        name: number_at(cases[0], name) for name in values if table_of(cases[0], name) not in tested
    }
    return Fit(
        found.estimates,
        found.correlation,
        curves,
        found.evaluations,
        (*notes.of_search(unknowns, found.first), *notes.merged("assumption", assumptions)),
        (*found.warnings, *notes.far_moves(from_beams, values), *notes.merged("warning", warnings)),
        tuple(cases),
        all(test.stress_strain for test in tests),
    )


def table_of(case: Case, path: str) -> str:
    return str(key_at(case, path)[0][0])


def calibrated(case: Case, found: Fit) -> Case:
    """Return a case with the fitted values, and a note of where they came from and of any warnings.

    case: any that has the fitted paths.
    found: the outcome of `calibrate` or `calibrate_material`.
    """
    values = {name: float(f"{value:.6g}") for name, value in found.values.items()}
    source = Text(
        "{values}: fitted to {curves}.", values=list(values), curves=[each.name for each in found.curves]
    )
    return case.with_values({**values, "notes": [*case.notes, source, *found.warnings]})


def _solve(tests: Sequence[Test], unknowns: Sequence[Unknown]) -> tuple[Sequence[Unknown], Solution]:
    """A supplied range keeps the start's sign, unless the fit presses on zero and the key may cross it."""
    noise = 0.0 if all(test.stress_strain for test in tests) else STEP_NOISE
    found = fit(lambda values: [each.misfit for each in _answers(tests, values)], unknowns, noise)
    widened = [
        each.through_zero()
        if each.may_change_sign
        and each.scaled(found.estimates[each.name].value) < each.scaled(each.low) + LOOSE
        else each
        for each in unknowns
    ]
    if widened == list(unknowns):
        return unknowns, found
    unknowns, again = _solve(tests, widened)
    return unknowns, again._replace(evaluations=found.evaluations + again.evaluations)


def _answers(tests: Sequence[Test], values: Mapping[str, float]) -> list[Answer]:
    changed = {case: case.with_values(values) for case in {test.case for test in tests}}
    return [test.answer(changed[test.case]) for test in tests]


def _curve(test: Test, before: Answer, after: Answer) -> Curve:
    error_before, error_after = (float(np.linalg.norm(each.misfit.residual)) for each in (before, after))
    return Curve(
        test.name,
        test.x,
        test.y,
        before=before.at_points,
        after=after.at_points,
        error_before=error_before,
        error_after=error_after,
        measured=test.measured,
        start=before.line,
        fitted=after.line,
        stress_strain=test.stress_strain,
    )
