"""ACI 318's own limits on deflection (table 24.2.2). It has none on the total."""

from dataclasses import replace

from ...codes.aci318_19.deflection import FRAGILE_PARTITIONS, LIVE_LOAD, OTHER_PARTITIONS
from ...codes.deflection import Formula
from ...messages import Text
from .answers import Deflections, LimitCheck
from .calculation import HandCalculation

ACI = ("aci318_14", "aci318_19")
NONE_UNDER_LIVE_LOAD: str = Text(
    "It has no answer under the whole live load, or with none, so it has no verdict."
)


def judged(hand: HandCalculation, formula: Formula) -> Deflections:
    """A formula's deflections, with the checks of ACI 318 if it is one of that code's.

    A case does not say what its partitions can bear, so the stricter limit decides and the other is shown.
    """
    found = hand.deflections(formula)
    if formula.name not in ACI:
        return found
    answers = []
    rows = zip(
        hand.spans(), found.spans, hand.live_load(formula), hand.after_partitions(formula), strict=True
    )
    for span, answer, (live, live_loaded), (later, loaded) in rows:
        checks = (
            LimitCheck("live_load", live, span.length / LIVE_LOAD, loaded=live_loaded),
            LimitCheck("fragile_partitions", later, span.length / FRAGILE_PARTITIONS, loaded=loaded),
            LimitCheck(
                "other_partitions", later, span.length / OTHER_PARTITIONS, decides=False, loaded=loaded
            ),
        )
        lacking = NONE_UNDER_LIVE_LOAD if None in (live, later) else None
        answers.append(replace(answer, checks=checks, reason=answer.reason or lacking))
    return replace(found, spans=tuple(answers))
