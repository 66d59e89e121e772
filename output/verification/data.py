"""A verification as the object that `flexura check --json` prints."""

import math
from typing import Any

from ...checks.verification import Check, Verification
from ...checks.verification.names import loading_words, title
from ...checks.verification.results import Anchorage, LoadLimit, SecondOpinion, worst
from ...codes.working import Kind
from ..document import note_keys
from ..units import KN, KNM
from .extremes import span_extremes, support_extremes

UNITS: dict[Kind, tuple[str, float]] = {
    "ratio": ("", 1.0),
    "length": ("mm", 1.0),
    "fine": ("mm", 1.0),
    "area": ("mm2", 1.0),
    "area_per_length": ("mm2/m", 1e-3),
    "stress": ("MPa", 1.0),
    "force": ("kN", KN),
    "moment": ("kN.m", KNM),
}


def summary(found: Verification) -> dict[str, Any]:
    """All but its files."""
    return {
        "name": found.name,
        "code": found.rules.code.name,
        "passed": found.passed,
        "verdict": found.verdict,
        "governing": check_keys(found, worst(found.checks)),
        "checks": [check_keys(found, each) for each in found.checks],
        "actions": [{"use": each.use, **each.psi._asdict()} for each in found.actions.actions],
        "combinations": [each._asdict() for each in found.combinations],
        "envelopes": _envelopes(found) if found.forces else None,
        "anchorages": [_anchorage(each) for each in found.anchorages],
        "largest_load_factor": _limit(found, found.limit),
        "largest_load_factor_for_strength": _limit(found, found.strength_limit),
        "second_opinion": found.second_opinion and _second_opinion(found.second_opinion),
        **note_keys(found.assumptions, found.warnings),
    }


def check_keys(found: Verification, check: Check) -> dict[str, Any]:
    unit, size = UNITS[check.kind]
    made = check.status != "not_checked"
    return {
        "name": check.name,
        "title": title(check),
        "span": check.place.number if check.place.kind == "span" else None,
        "support": check.place.number if check.place.kind == "support" else None,
        "status": check.status,
        "reason": check.reason,
        "demand": (check.demand or 0.0) / size if made else None,
        "resistance": (check.resistance or 0.0) / size if made else None,
        "unit": unit if made else None,
        "utilisation": _finite(check.utilisation),
        "position_mm": None if check.position is None else round(check.position, 1),
        "clause": found.clause(check.name),
        "combination": check.loading and loading_words(check.loading),
    }


def _envelopes(found: Verification) -> dict[str, Any]:
    spans = [
        {
            "span": each.number,
            "position_mm": round(each.position, 1),
            "sagging_kNm": {state: value / KNM for state, value in each.sagging.items()},
            "shear_left_kN": each.shear_left / KN,
            "shear_right_kN": each.shear_right / KN,
        }
        for each in span_extremes(found)
    ]
    supports = [
        {
            "support": each.number,
            "position_mm": each.position,
            "hogging_kNm": {state: value / KNM for state, value in each.hogging.items()},
            "reaction_kN": {state: [value / KN for value in pair] for state, pair in each.reaction.items()},
        }
        for each in support_extremes(found)
    ]
    return {"spans": spans, "supports": supports}


def _anchorage(each: Anchorage) -> dict[str, Any]:
    good, straight, hooked = each.length or (None, None, None)
    place = {"bars": each.number, "end": each.end, "position_mm": each.position, "room_mm": each.room}
    return place | {"good_bond": good, "straight_mm": straight, "hooked_mm": hooked}


def _limit(found: Verification, limit: LoadLimit | None) -> dict[str, Any] | None:
    return limit and {
        "factor": _finite(limit.factor),
        "set_by": limit.check and check_keys(found, limit.check),
    }


def _second_opinion(opinion: SecondOpinion) -> dict[str, Any]:
    return {
        "peak_load_factor": opinion.load_factor,
        "failure_mode": opinion.failure_mode,
        "long_term_deflections_mm": list(opinion.deflections),
        "mean_crack_width_mm": opinion.crack_width,
        "reasons": list(opinion.reasons),
        "warnings": list(opinion.warnings),
    }


def _finite(value: float | None) -> float | None:
    return value if value is not None and math.isfinite(value) else None
