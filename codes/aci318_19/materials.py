"""Normal-weight concrete and steel by ACI 318-19, whose formulas are in psi."""

import math

STEEL_MODULUS = 200_000.0  # MPa
_PSI = 0.006894757293168  # in MPa


def modulus(fc: float) -> float:
    """Ec in MPa: 57000·√f'c in psi (ACI 318-19, 19.2.2.1).

    fc: the specified strength f'c, in MPa.
    """
    return 57000 * math.sqrt(fc * _PSI)


def rupture_modulus(fc: float) -> float:
    """fr in MPa: 7.5·√f'c in psi (ACI 318-19, 19.2.3.1).

    fc: the specified strength f'c, in MPa.
    """
    return 7.5 * math.sqrt(fc * _PSI)
