"""Concrete and steel by NBR 6118:2014. C50 itself belongs to Group I, and C55 to C90 to Group II."""

import math

STEEL_MODULUS = 210_000.0  # 8.3.5, in MPa
GAMMA_C, GAMMA_S = 1.4, 1.15  # table 12.1, normal combinations

# αE of 8.2.8.
AGGREGATES = {
    "basalt": 1.2,
    "diabase": 1.2,
    "granite": 1.0,
    "gneiss": 1.0,
    "limestone": 0.9,
    "sandstone": 0.7,
}


def mean_tensile_strength(fck: float) -> float:
    """fctm in MPa (8.2.5).

    fck: the characteristic strength, in MPa.
    """
    return 0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * math.log(1 + 0.11 * fck)


def initial_modulus(fck: float, aggregate_factor: float = 1.0) -> float:
    """Eci in MPa (8.2.8).

    fck: the characteristic strength, in MPa.
    aggregate_factor: αE, from 0.7 for sandstone to 1.2 for basalt.
    """
    if fck <= 50:
        return aggregate_factor * 5600 * math.sqrt(fck)
    return aggregate_factor * 21500 * (fck / 10 + 1.25) ** (1 / 3)


def secant_modulus(fck: float, aggregate_factor: float = 1.0) -> float:
    """Ecs = αi·Eci in MPa (8.2.8).

    fck: the characteristic strength, in MPa.
    aggregate_factor: αE, from 0.7 for sandstone to 1.2 for basalt.
    """
    return min(1.0, 0.8 + 0.2 * fck / 80) * initial_modulus(fck, aggregate_factor)
