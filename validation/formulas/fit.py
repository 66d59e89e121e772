"""A formula's constants fitted to a sample of beams, and judged on the groups left out of the fit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...codes.deflection import Formula, Undefined
from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Text, by_severity
from ..programmes import FEWEST_TO_RESAMPLE, Programmes, safety_factor
from ..statistics import summarise
from . import notes
from .groups import groups_of
from .profiles import ConstantProfile, alike
from .references import Reference
from .results import Accuracy, FittedBeam, FormulaFit, LeftOut
from .sample import Progress, Sample, silent
from .search import ConstantSearch, Place, SearchRange

RESTARTS = 3  # of the search, from a better trial that a profile has come upon


def fit_to(
    formula: Formula,
    ranges: Mapping[str, SearchRange],
    sample: Sample,
    group: str | None = None,
    progress: Progress = silent,
) -> FormulaFit:
    """The beams are those that the formula covers as given."""
    beams, given, left_out = _covered(formula, sample)
    if len(beams) <= len(ranges):
        raise notes.too_few(len(beams), len(ranges), left_out)
    groups = groups_of(beams, group, sample.simulated)
    programmes, search = Programmes(groups.names, widened=True), ConstantSearch(formula, ranges, beams)
    folds = programmes.without if programmes.count >= notes.FEWEST_TO_LEAVE_OUT else []
    with progress(Text("Fits"), 1 + len(folds)) as report:
        best, profiles = _optimum(search)
        report(1)
        fitted, unseen = search.logs(best), np.empty(len(beams)) if len(folds) else None
        for done, weights in enumerate(folds, 2):
            assert unseen is not None
            unseen[weights == 0] = search.logs(search.best(weights))[weights == 0]
            report(done)
    gain = None
    if unseen is not None and programmes.count >= FEWEST_TO_RESAMPLE:
        gain = programmes.estimate(programmes.scatter(given) - programmes.scatter(unseen))
    fit = FormulaFit(
        formula=_renamed(formula.with_constants(**search.values(best))),
        original=formula,
        constants={name: each.constant(programmes) for name, each in zip(ranges, profiles, strict=True)},
        simulated=sample.simulated,
        share=sample.share,
        grouped_by=groups.by,
        beams=_rows(beams, groups.names, given, fitted, unseen),
        left_out=left_out,
        given=accuracy(given, groups.names),
        in_sample=accuracy(fitted),
        out_of_sample=None if unseen is None else accuracy(unseen, groups.names),
        gain=gain,
        assumptions=(),
        warnings=(),
    )
    said = [*notes.method(fit), *notes.of_fit(fit), *groups.notes, *notes.of_beams(beams, sample.simulated)]
    assumptions, warnings = by_severity(said)
    return replace(fit, assumptions=assumptions, warnings=warnings)


def accuracy(logs: Array, groups: Sequence[str] | None = None) -> Accuracy:
    """From each beam's ln(predicted/reference). Without their groups, it has no safety factor."""
    ratios = np.exp(logs).tolist()
    safety = safety_factor(ratios, groups, widened=True) if groups else None
    return Accuracy(summarise(ratios), float(np.sqrt(np.mean(logs**2))), safety)


def _covered(formula: Formula, sample: Sample) -> tuple[list[Reference], Array, tuple[LeftOut, ...]]:
    beams, logs, left_out = [], [], list(sample.left_out)
    for beam in sample.beams:
        try:
            logs.append(beam.log_ratio(formula))
            beams.append(beam)
        except Undefined as undefined:
            reason = Text("The formula as given does not cover it. {reason}", reason=undefined.reason)
            left_out.append(LeftOut(beam.id, reason))
    return beams, np.array(logs), tuple(left_out)


def _optimum(search: ConstantSearch) -> tuple[Place, list[ConstantProfile]]:
    """The best trial for all the beams, and each constant's profile through it."""
    weights = np.ones(len(search.beams))
    best = search.best(weights)
    if best in search.obstacles:
        raise InputError(
            "No value tried in the ranges lets the formula cover all the beams. It fails for {obstacle}",
            obstacle=search.obstacles[best],
        )
    for restart in range(RESTARTS + 1):
        profiles = [ConstantProfile(search, best, which) for which in range(len(best))]
        found = search.least((place for each in profiles for place in each.places), weights)
        if restart == RESTARTS or search.loss(best, weights) <= alike(search.loss(found, weights)):
            break
        best = search.best(weights, found)
    return best, profiles


def _renamed(formula: Formula) -> Formula:
    """So that it can stand beside the original, and is never taken for it."""
    return replace(formula, name=f"{formula.name}_fitted", title=Text("{title}, fitted", title=formula.title))


def _rows(
    beams: Sequence[Reference], groups: Sequence[str], given: Array, fitted: Array, unseen: Array | None
) -> tuple[FittedBeam, ...]:
    def predicted(logs: Array, index: int) -> float:
        return beams[index].deflection * float(np.exp(logs[index]))

    return tuple(
        FittedBeam(
            id=beam.id,
            group=groups[index],
            moment=beam.span.Ma,
            reference=beam.deflection,
            given=predicted(given, index),
            fitted=predicted(fitted, index),
            out_of_sample=None if unseen is None else predicted(unseen, index),
        )
        for index, beam in enumerate(beams)
    )
