"""A strengthened beam beside the same beam without its strengthening: as JSON values and in words."""

from typing import Any

from ...fem.key_figures import failure_peak
from ...fem.result import Result
from ...messages import Text, joined
from ..names import FAILURE_MODES
from ..units import KN
from .growing_loads import force, has_load

NO_CHANGE = 0.005  # a gain that rounds to 0%


def unstrengthened_keys(result: Result) -> dict[str, Any] | None:
    if (bare := result.unstrengthened) is None:
        return None
    per_factor, peak = result.beam.growing_load / KN, bare.peak_load_factor
    return {
        "parts": list(bare.parts),
        "failure_mode": bare.failure_mode,
        "peak_load_kN": None if peak is None else peak * per_factor,
        "peak_load_factor": peak,
        "gain": gain(result),
        "held_deflection_mm": bare.held_deflection,
        "held_share": bare.held_share,
        "curve": {
            "load_factor": bare.load_factor.tolist(),
            "load_kN": (bare.load_factor * per_factor).tolist(),
            "deflection_mm": bare.deflection.tolist(),
        },
    }


def gain(result: Result) -> float | None:
    """The peak after strengthening over that before, less 1. None unless both beams showed their peak."""
    before = result.unstrengthened.peak_load_factor if result.unstrengthened else None
    after = failure_peak(result)
    return abs(after.load_factor / before) - 1.0 if before and after else None


def strengthening(result: Result) -> str:
    """What the strengthening does to the peak. Nothing if neither beam carries its held loads."""
    bare = result.unstrengthened
    if bare is None or max(bare.held_share, result.held_share) < 1:
        return ""
    if bare.failure_mode is None or not (bare.peak_load_factor or bare.held_share < 1):
        return Text("Without {parts}, the run showed no peak to compare with.", parts=bare.parts)
    cause = FAILURE_MODES[bare.failure_mode]
    if not bare.peak_load_factor:
        return Text(
            "Without {parts}, the beam cannot carry its held loads: it fails by {cause}.",
            parts=bare.parts,
            cause=cause,
        )
    before = Text(
        "Without {parts}, the beam peaks at {load} and fails by {cause}.",
        parts=bare.parts,
        load=peak_words(result, bare.peak_load_factor),
        cause=cause,
    )
    return joined([before, *filter(None, [_verdict(result)])])


def _verdict(result: Result) -> str:
    change, peak = gain(result), result.event("peak")
    if result.end_reason == "failure" and not peak:
        return Text(
            "The beam is stronger that way: with the strengthening, it does not carry its held loads."
        )
    if change is None or peak is None:
        return ""
    if abs(change) < NO_CHANGE:
        return Text("The strengthening does not change the peak.")
    after = peak_words(result, peak.load_factor)
    if change < 0:
        return Text(
            "The beam is stronger that way: the strengthening lowers the peak by {loss:.0%}, to {after}.",
            loss=-change,
            after=after,
        )
    return Text("The strengthening raises the peak by {gain:.0%}, to {after}.", gain=change, after=after)


def peak_words(result: Result, factor: float) -> Text:
    if has_load(result):
        return force(factor * result.beam.growing_load)
    return Text("a load factor of {factor:.4g}", factor=factor)


def bare_label(result: Result) -> Text:
    """For the legend of its curve."""
    bare = result.unstrengthened
    assert bare
    if bare.held_share < 1 and bare.failure_mode:
        return Text("Before strengthening: fails under the held loads")
    if bare.peak_load_factor:
        return Text("Before strengthening: peak at {load}", load=peak_words(result, bare.peak_load_factor))
    return Text("Before strengthening")


def origins(result: Result) -> str:
    """That the two curves count from different deflections, where they do."""
    bare = result.unstrengthened
    if bare is None or min(bare.held_share, result.held_share) < 1:
        return ""
    if round(bare.held_deflection, 1) == round(result.held_deflection, 1):
        return ""
    return Text(
        "Each curve counts from its own deflection under the held loads: {before:z.1f} mm without the "
        "strengthening, and {after:z.1f} mm with it.",
        before=bare.held_deflection,
        after=result.held_deflection,
    )
