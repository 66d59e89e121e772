"""What to try when a step does not converge. A failed try leaves no trace in the committed state."""

from .compiled import pasted
from .predictor import elastic_predictor
from .records import NONE, Problem

# Each failure shortens the step, and takes the next of these, round and round.
STRAIN_CONTROL, WORK_CONTROL, ELASTIC_PREDICTOR = FALLBACKS = (0, 1, 2)


@pasted
def fall_back(p: Problem, failing_face: int) -> None:
    stepping = p.stepping
    fallback = FALLBACKS[stepping.failures % len(FALLBACKS)]
    stepping.failures += 1
    stepping.size *= p.rules.cut_after_failure
    stepping.control_face = failing_face if fallback == STRAIN_CONTROL else NONE
    if fallback == ELASTIC_PREDICTOR:
        elastic_predictor(p)
