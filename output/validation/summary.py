"""A validation as the JSON of `flexura validate`."""

import math
from dataclasses import asdict
from typing import Any

from ...validation import Validation
from ...validation.comparison import SHARES, Comparison
from ...validation.els.verdict import Verdict
from ...validation.programmes import SafetyFactor
from ...validation.statistics import Statistics
from ...validation.trends import EDGES
from ..units import KN, in_unit


def summary(validation: Validation) -> dict[str, Any]:
    deflections = {
        f"deflection_at_{100 * share:.0f}": {
            name: statistics_json(validation.deflection(name, share)) for name in validation.methods
        }
        for share in SHARES
    }
    return {
        "beams": [_beam(beam) for beam in validation.beams],
        "summary": {
            "beams": len(validation.beams),
            "with_curve": len(validation.tested),
            "without_curve": len(validation.beams) - len(validation.tested),
            **_peaks(validation),
            **deflections,
        },
        "tables": {
            name: {"beams": len(table.beams), **_peaks(table), "credits": list(table.credits)}
            for name, table in validation.tables.items()
        },
        "verdict": validation.verdict and _verdict(validation.verdict),
        "problems": list(validation.problems),
    }


def _peaks(validation: Validation) -> dict[str, Any]:
    modes = validation.modes()
    return {
        "with_peak": len(validation.with_peak),
        "peak_load": _peak_statistics(validation.peak()),
        "failure_mode": {
            "count": modes.count,
            "right": modes.right,
            "right_share": modes.right_share,
            "observed_then_predicted": modes.counts,
        },
        "trends": {
            trait: [
                {"from": band.low, "to": band.high, **_peak_statistics(band.statistics)}
                for band in validation.trend(trait)
            ]
            for trait in EDGES
        },
        "failed_under_held_loads": [beam.id for beam in validation.beams if beam.held_share < 1],
        "not_converged": [beam.id for beam in validation.beams if beam.end_reason == "not_converged"],
    }


def _peak_statistics(each: Statistics) -> dict[str, Any]:
    return statistics_json(each) | {"share_over_1_5": each.gross_share}


def _beam(beam: Comparison) -> dict[str, Any]:
    deflections = [
        {
            "share_of_peak": share,
            "load_kN": point.load / KN,
            "measured_mm": point.reference,
            "predicted_mm": {
                name: None if value == math.inf else value for name, value in point.predicted.items()
            },
        }
        for (basis, share), point in beam.points.items()
        if basis == "test"
    ]
    return {
        "id": beam.id,
        "name": beam.name,
        "programme": beam.programme,
        "end_reason": beam.end_reason,
        "failure_mode": beam.failure_mode,
        "peak_load_kN": in_unit(beam.peak_load, KN),
        "measured_peak_load_kN": in_unit(beam.measured_peak_load, KN),
        "peak_ratio": beam.peak_ratio,
        "measured_failure_mode": beam.measured_failure_mode,
        "right_mode": beam.right_mode,
        "row": beam.row,
        **beam.proportions,
        "deflections": deflections,
        "warnings": list(beam.warnings),
    }


def statistics_json(each: Statistics) -> dict[str, Any]:
    return {
        "count": each.count,
        "missing": each.missing,
        "median_ratio": each.median,
        "cov": each.cov,
        "median_error": each.median_error,
        "unsafe_share": each.unsafe_share,
    }


def safety_json(each: SafetyFactor | None) -> dict[str, Any] | None:
    return asdict(each) | {"factor": each.factor._asdict()} if each else None


def _verdict(verdict: Verdict) -> dict[str, Any]:
    def readings(groups: dict[str, dict[str, Statistics]]) -> dict[str, Any]:
        return {
            group: {name: statistics_json(each) for name, each in found.items()}
            for group, found in groups.items()
        }

    refits = {
        name: {
            key: each and each._asdict()
            for key, each in (("K", fit.K), ("c", fit.c), ("scatter", fit.scatter), ("gain", fit.gain))
        }
        | {"out_of_sample": statistics_json(fit.statistics), "beats_original": fit.beats_original}
        for name, fit in verdict.refits.items()
    }
    return {
        "readings": readings(verdict.readings),
        "with_self_weight": readings(verdict.with_self_weight),
        "capacity": [each._asdict() for each in verdict.capacities],
        "refits": refits,
        "safety_factors": {name: safety_json(each) for name, each in verdict.safety_factors.items()},
        "long_term": [
            each.traits | {"borrowed_factor": each.borrowed, "simulated_factor": each.simulated}
            for each in verdict.long_term
        ],
    }
