"""Whether one run fails the limit state. All the rules that override its formula are here."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from ...errors import InputError
from ...fem import Result
from ...messages import Text, code_of
from .columns import AT_PEAK, PEAK_WITH_ERROR, collapsed
from .limit_state import LimitState

UNBOUNDED = 1e9  # times its last value, stands for however much more an unbroken beam might have reached
# A beam that has cracked or yielded before the loads grow did so at none of them: the warnings that say so.
BEFORE_THE_CURVE = {
    "cracked_under_held": "cracking_load_kN",
    "cracked_in_stages": "cracking_load_kN",
    "yielded_under_held": "yield_load_kN",
}
Values = Mapping[str, Any]


class Judgement(NamedTuple):
    """The margin is the formula's value, in N, mm and MPa. `reason` says why a run is undecided."""

    verdict: Literal["holds", "fails", "undecided"]
    margin: float | None = None
    reason: Text | None = None


def judge(limit: LimitState, values: Values, row: Values, result: Result | None) -> Judgement:
    """From a run's inputs, its row of the table, and its result. That is None if the run has an error."""
    if not limit.results and values:  # a formula of inputs alone needs no beam
        return _by_formula(limit, values, {})
    if result is None:
        return Judgement("undecided")
    if PEAK_WITH_ERROR in row and row[PEAK_WITH_ERROR] is None:
        stronger = Text("It collapses, but its model error might have let it stand.")
        unlike = Text("No tests tell the model error of this beam.")
        return Judgement("undecided", reason=stronger if collapsed(row) else unlike)
    results = _as_read(row, result)
    found = _by_formula(limit, values, results)
    # Such a beam's deflection may be small, but it has not passed.
    if collapsed(results) or _falls_short(limit, result):
        return found if found.verdict == "fails" else Judgement("fails")
    if result.end_reason == "target_load":
        further = {key: UNBOUNDED * results[key] for key in AT_PEAK if results[key] is not None}
        if _by_formula(limit, values, results | further).verdict != found.verdict:
            reason = Text('It stopped unbroken, below its peak. Set analysis.until = "failure".')
            return Judgement("undecided", reason=reason)
    return found


def _by_formula(limit: LimitState, values: Values, results: Values) -> Judgement:
    if missing := [column for column in limit.results if results[column] is None]:
        return Judgement("undecided", reason=Text("It has no {result}.", result=missing[0]))
    try:
        margin = limit.formula(
            {**values, **{key: results[key] * size for key, size in limit.results.items()}}
        )
    except InputError as error:
        return Judgement("undecided", reason=error.text)
    return Judgement("fails" if margin < 0.0 else "holds", margin)


def _as_read(row: Values, result: Result) -> dict[str, Any]:
    """The results as a limit state reads them: with what happened before the curve, and any model error."""
    codes = map(code_of, result.warnings)
    results = {**row, **{BEFORE_THE_CURVE[code]: 0.0 for code in codes if code in BEFORE_THE_CURVE}}
    if (peak := row.get(PEAK_WITH_ERROR)) is not None:
        factor = peak and 1e3 * peak / result.beam.growing_load
        results |= {"peak_load_kN": peak, "peak_load_factor": factor}
    return results


def _falls_short(limit: LimitState, result: Result) -> bool:
    """Whether a beam fails below the load at which the limit state reads it: a target, or in service."""
    if result.end_reason == "target_load":
        return False
    analysis, peak = result.analysis, result.event("peak")
    has_target = analysis.until == "load" or bool(analysis.history and not analysis.until)
    in_service = any(column.startswith("service_") for column in limit.results)
    return (has_target and not limit.reads_peak) or (in_service and bool(peak and peak.load_factor < 1.0))
