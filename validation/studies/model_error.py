"""The simulation's own error in the peak load, drawn from the tests that each run's beam resembles."""

from collections.abc import Iterable, Iterator

from ...cases import Case
from ...cases.evidence import model_error, peak_factor, shipped_statistics
from ...cases.likeness import KINDS, Likeness, nearest_kinds, no_tests
from ...cases.simulation import shear_check
from ...cases.untested import untested
from ...errors import InputError
from ...fem import Result
from ...messages import Note, assumption
from .columns import MODEL_ERROR, PEAK_WITH_ERROR
from .distributions import Scatter, Value

SCORE = Scatter(MODEL_ERROR, "normal", 0.0, 1.0)  # the input that places a run's error among the tests'


def reference(median: Case, others: Iterable[Case]) -> Likeness:
    """What the beam of a study's median inputs is like. Tests must resemble it, and the `others` too."""
    result = median.run()
    like = nearest_kinds(result, median.materials, shear_check(median.materials, median.analysis))
    if not (isinstance(like, Likeness) and result.peak_load_range):
        raise _no_tests(result.evidence.text if result.evidence else "")
    for case in others:
        if subject := untested(case.beam, case.materials, case.analysis):
            raise _no_tests(no_tests(subject))
    return like


def _no_tests(reason: str) -> InputError:
    return InputError(
        "a typical beam of the study has no tests to take an error from. {reason} "
        "Remove this key, and give the limit state a factor of your own under [vary].",
        reason=reason,
    )


def assumptions(like: Likeness) -> Iterator[Note]:
    tests = shipped_statistics()[like.kind]
    yield assumption(
        "model_error",
        "Each run's resistance is multiplied by a model error, from the tests that its beam resembles. For "
        "the median beam these are mainly {count} tests of {kind}, and the error is {median:.2f} at the "
        "median, and {low:.2f} to {high:.2f} nine times in ten. It includes the tests' own errors. It is "
        "extrapolated: as lognormal in its tails, and to any run whose draws take it beyond those tests.",
        count=tests["tests"],
        kind=KINDS[like.kind],
        median=model_error(like, 0.0),
        low=model_error(like, SCORE.at(0.05)),
        high=model_error(like, SCORE.at(0.95)),
    )


def of_run(case: Case, result: Result, score: float, usual: Likeness) -> dict[str, Value]:
    """The run's two columns. The peak is None where nothing tells what a real beam would carry."""
    if result.peak_load is None:  # it collapsed, so it resembles nothing. A stronger one might have stood
        error = model_error(usual, score)
        falls_too = error * (1.0 if result.ended_in else result.held_share) < 1.0
        return {MODEL_ERROR: error, PEAK_WITH_ERROR: 0.0 if falls_too else None}
    like = nearest_kinds(result, case.materials, shear_check(case.materials, case.analysis))
    if not isinstance(like, Likeness):
        return {MODEL_ERROR: None, PEAK_WITH_ERROR: None}
    peak = result.peak_load * peak_factor(like, score) / 1e3
    return {MODEL_ERROR: model_error(like, score), PEAK_WITH_ERROR: peak}
