"""Concrete and steel by Eurocode 2 (EN 1992-1-1:2004), with the recommended values."""

import math

STEEL_MODULUS = 200_000.0  # 3.2.7(4), in MPa
GAMMA_C, GAMMA_S = 1.5, 1.15  # table 2.1N, persistent and transient situations


def mean_tensile_strength(fck: float) -> float:
    """fctm in MPa (table 3.1).

    fck: the characteristic strength, in MPa.
    """
    return 0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * math.log(1 + (fck + 8) / 10)


def secant_modulus(fck: float, aggregate_factor: float = 1.0) -> float:
    """Ecm in MPa (table 3.1).

    fck: the characteristic strength, in MPa.
    aggregate_factor: multiplies the table's value.
    """
    return aggregate_factor * 22000 * ((fck + 8) / 10) ** 0.3


def initial_modulus(fck: float, aggregate_factor: float = 1.0) -> float:
    """The tangent modulus Ec = 1.05·Ecm in MPa (3.1.4(2)).

    fck: the characteristic strength, in MPa.
    aggregate_factor: multiplies Ecm.
    """
    return 1.05 * secant_modulus(fck, aggregate_factor)


def ultimate_strain(fck: float) -> float:
    """εcu2 as a ratio (table 3.1).

    fck: the characteristic strength, in MPa.
    """
    return 3.5e-3 if fck <= 50 else (2.6 + 35 * ((90 - fck) / 100) ** 4) / 1e3


def peak_strain(fck: float) -> float:
    """εc2 as a ratio (table 3.1). At C90 the formula passes εcu2 by a hair, so it is capped.

    fck: the characteristic strength, in MPa.
    """
    return 2e-3 if fck <= 50 else min((2.0 + 0.085 * (fck - 50) ** 0.53) / 1e3, ultimate_strain(fck))


def parabola_exponent(fck: float) -> float:
    """n of the parabola-rectangle law (table 3.1).

    fck: the characteristic strength, in MPa.
    """
    return 2.0 if fck <= 50 else 1.4 + 23.4 * ((90 - fck) / 100) ** 4
