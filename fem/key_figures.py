"""The few numbers that describe a run, as the JSON of a run and a row of a study both give them."""

from .result import Event, Result

KN = 1e3


def key_figures(result: Result) -> dict[str, str | float | None]:
    """Each key ends in its unit. What does not apply is None."""
    cracking, yielding, peak = result.event("cracking"), result.event("yield"), result.event("peak")
    return {
        "end_reason": result.end_reason,
        "failure_mode": result.failure_mode,
        "peak_load_kN": peak.load / KN if peak else None,
        "peak_load_factor": peak.load_factor if peak else None,
        "deflection_at_peak_mm": peak.deflection if peak else None,
        "cracking_load_kN": cracking.load / KN if cracking else None,
        "yield_load_kN": yielding.load / KN if yielding else None,
        "ultimate_deflection_mm": result.ultimate_deflection,
        "held_deflection_mm": result.held_deflection,
    }


def failure_peak(result: Result) -> Event | None:
    """The peak of a beam that failed. The top of a curve that was stopped early is no peak."""
    return result.event("peak") if result.end_reason == "failure" else None
