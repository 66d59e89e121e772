"""A run as the object that `flexura run --json` prints."""

from typing import Any

from ...fem.key_figures import failure_peak, key_figures
from ...fem.result import Result
from ..document import note_keys
from ..units import KN
from .life import life_keys, reaction_keys
from .measures import measures
from .peak_range import remarks_on_range
from .strengthening import unstrengthened_keys

COMPARED_SHARES = (0.4, 0.5, 0.6)  # of the measured peak: the range of service loads


def summary(result: Result) -> dict[str, Any]:
    """The result as JSON values, with the unit in each key. What does not apply is None."""
    return {
        "name": result.name,
        **key_figures(result),
        "peak_load_range_kN": [load / KN for load in result.peak_load_range or ()] or None,
        "evidence": _evidence(result),
        "residual_deflections_mm": list(result.residual_deflections),
        **measures(result),
        "held_share": result.held_share,
        "monitor_mm": result.monitor,
        "elements": result.elements,
        "imbalance": result.imbalance,
        "events": [
            {
                "name": event.name,
                "step": event.step,
                "load_factor": event.load_factor,
                "load_kN": event.load / KN,
                "deflection_mm": event.deflection,
                "position_mm": event.position,
            }
            for event in result.events
        ],
        "curve": {
            "load_factor": result.load_factor.tolist(),
            "load_kN": (result.load / KN).tolist(),
            "deflection_mm": result.deflection.tolist(),
            "crack_width_mm": None if (width := result.crack_width) is None else width.tolist(),
        },
        "reactions": reaction_keys(result.reactions[-1]),
        **life_keys(result),
        "unstrengthened": unstrengthened_keys(result),
        "gauges": {
            gauge.name: {
                "at_mm": gauge.at,
                "depth_mm": gauge.depth,
                "deflection_mm" if gauge.depth is None else "strain": result.gauges[gauge.name].tolist(),
            }
            for gauge in result.analysis.gauges
        },
        "measured": comparison(result),
        **note_keys(result.assumptions, result.warnings),
    }


def _evidence(result: Result) -> dict[str, Any] | None:
    if (evidence := result.evidence) is None:
        return None
    keys = "kind", "tests", "source", "median_ratio", "shares", "text"
    return {key: getattr(evidence, key) for key in keys} | {"remarks": remarks_on_range(result)}


def comparison(result: Result) -> dict[str, Any] | None:
    """The errors against the test, if there is one. An error is simulated over measured, less 1."""
    test = result.measured
    measured_peak = test.peak_load if test else result.measured_peak_load
    if not (measured_peak or result.measured_failure_mode):
        return None
    deflections = []
    # Downwards, as the test's peak is.
    peak = float(result.load.max()) if failure_peak(result) and result.peak_load else None
    for share in COMPARED_SHARES if test else ():
        assert test
        load = share * test.peak_load
        simulated, measured = result.deflection_at(load), test.deflection_at(load)
        deflections.append(
            {
                "share_of_peak": share,
                "load_kN": load / KN,
                "measured_mm": measured,
                "simulated_mm": simulated,
                "error": _error(simulated, measured),
            }
        )
    return {
        "peak_load_kN": measured_peak and measured_peak / KN,
        "failure_mode": result.measured_failure_mode,
        "peak_load_error": _error(peak, measured_peak),
        "deflections": deflections,
    }


def _error(simulated: float | None, measured: float | None) -> float | None:
    return simulated / measured - 1 if simulated is not None and measured else None
