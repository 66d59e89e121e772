"""What the two kinds of test share: the model's answer to one, and how the end of a curve counts."""

import math
from typing import NamedTuple

from ...constitutive.law import Array
from .results import Line
from .search import Misfit

# A failure 10% early or late counts as an error of 1% of the peak at every point. Simulated failure
# deflections are far less sure than loads, and must not bend the values that the loads decide.
END_WEIGHT = 0.1


class Answer(NamedTuple):
    """The model's own curve, its values at the compared points (NaN past its end), and its errors."""

    line: Line
    at_points: Array
    misfit: Misfit


def end_error(simulated: float, measured: float) -> float:
    return END_WEIGHT * math.log(simulated / measured)
