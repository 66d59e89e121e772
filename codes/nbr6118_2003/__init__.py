"""ABNT NBR 6118:2003, as changes to the edition of 2014. It has no factor for the aggregate.

Its formulas come through secondary sources, without their clause numbers.
"""

import math
from dataclasses import replace

from .. import nbr6118_2014 as of_2014
from ..design_code import DesignCode
from ..design_laws import Block


def initial_modulus(fck: float, aggregate_factor: float = 1.0) -> float:
    """Eci in MPa from fck in MPa. Through Maronezi (2019)."""
    return 5600 * math.sqrt(fck)


def secant_modulus(fck: float, aggregate_factor: float = 1.0) -> float:
    """Ecs = 0.85·Eci in MPa, from fck in MPa. Through Maronezi (2019)."""
    return 0.85 * initial_modulus(fck)


def block(fck: float, fcd: float) -> Block:
    """0.85·fcd over 0.8·x, or 0.80·fcd where the section narrows; in MPa. Through Henrich (2003)."""
    return replace(of_2014.bending.block(fck, fcd), narrowing=0.80 / 0.85)


CONCRETE = replace(of_2014.CONCRETE, initial_modulus=initial_modulus, secant_modulus=secant_modulus)
BENDING = replace(of_2014.BENDING, laws={**of_2014.BENDING.laws, "block": block}, limits_from="NBR 6118:2014")
CODE = DesignCode("nbr6118-2003", "NBR 6118:2003", 50.0, CONCRETE, BENDING)
