"""The words for how a run ended, and for its events and steps. The summary, figures and pages share them."""

from ...fem.key_figures import failure_peak
from ...fem.life_notes import under_way
from ...fem.result import Event, Result
from ...messages import Text, joined
from ..names import EVENTS, FAILURE_MODES
from ..units import KN, METRE
from .growing_loads import force, has_load, held_only
from .life import age_words, ended_stage, interruption


def answer(result: Result) -> Text:
    """The peak, if the beam showed one, and how the run ended."""
    if not (peak := failure_peak(result)):
        return ending(result)
    if has_load(result):
        return joined([Text("Peak load {load}.", load=force(peak.load)), ending(result)])
    return joined([Text("Peak load factor {factor:.4g}.", factor=peak.load_factor), ending(result)])


def ending(result: Result) -> Text:
    """How the run ended, in one sentence."""
    if result.ended_in:
        return _ending_in_stage(result)
    if result.end_reason == "not_converged":
        return Text("The solver lost the path. This is not a failure of the beam: the curve is incomplete.")
    if result.end_reason == "target_load" and held_only(result) and result.stages:
        return Text("The beam comes through every stage. No load grows after them, so there is no peak.")
    if result.end_reason == "target_load" and held_only(result):
        return Text("The beam carries its held loads. No load grows, so there is no curve and no peak.")
    if result.end_reason == "target_load":
        return Text("Reached the target without failing.")
    if result.end_reason == "deflection_limit":
        return Text("Reached the deflection limit without failing.")
    cause = _cause(result)
    if (share := result.held_share) < 1:
        return Text("Failure by {cause}, under {share:.1%} of the held loads.", cause=cause, share=share)
    return Text("Failure by {cause}.", cause=cause)


def _ending_in_stage(result: Result) -> Text:
    when = interruption(result)
    if result.end_reason == "failure":
        return Text("Failure by {cause}, {when}.", cause=_cause(result), when=when)
    if result.end_reason == "not_converged":
        return Text("The solver lost the path {when}. This is not a failure of the beam.", when=when)
    return Text("Reached the deflection limit {when}.", when=when)


def _cause(result: Result) -> Text:
    cause = FAILURE_MODES[result.failure_mode] if result.failure_mode else Text("an unknown cause")
    if (failure := result.event("failure")) and failure.position is not None:
        return Text("{cause} at x = {x:.2f} m", cause=cause, x=failure.position / METRE)
    return cause


def held_state(result: Result) -> Text:
    """The words for step 0."""
    if result.ended_in:
        return Text("At the end of the run")
    return Text("After the last stage") if result.stages else Text("Under held loads")


def event_name(result: Result, event: Event) -> Text:
    """The words for an event."""
    if event.name == "peak" and not failure_peak(result):
        return Text("Largest load")
    return EVENTS[event.name]


def describe_step(result: Result, step: int) -> Text:
    """The load and deflection of a step, such as "120.4 kN at 31.20 mm"."""
    factor, load, deflection = result.load_factor[step], result.load[step] / KN, result.deflection[step]
    if ended_in := result.ended_in:
        during = under_way(ended_in, result.held_share)
        return Text(
            "stage {stage} at {age}, {during}",
            stage=ended_stage(result) + 1,
            age=age_words(ended_in.age),
            during=during,
        )
    if result.held_share < 1:
        return Text("{share:.1%} of the held loads", share=result.held_share)
    if held_only(result):
        return held_state(result)
    if not has_load(result):
        return Text("factor {factor:.4g} at {deflection:z.2f} mm", factor=factor, deflection=deflection)
    if abs(load) < 10:
        return Text("{load:z.2f} kN at {deflection:z.2f} mm", load=load, deflection=deflection)
    return Text("{load:z.1f} kN at {deflection:z.2f} mm", load=load, deflection=deflection)
