"""Concrete laws simple enough to check by hand."""

import math

from ..errors import InputError, require_positive
from .law import Law, State, material


@material("concrete", name="elastic")
def _elastic(strain: float, state: State, Ec: float, Et: float) -> tuple[float, float, State]:
    modulus = Et if strain > 0.0 else Ec
    return modulus * strain, modulus, state


@material("concrete", name="parabola_rectangle")
def _parabola_rectangle(
    strain: float, state: State, fc: float, peak_strain: float, ultimate_strain: float, exponent: float
) -> tuple[float, float, State]:
    if strain > 0.0:
        return 0.0, 0.0, state
    left = 1.0 + strain / peak_strain
    if left <= 0.0:
        return -fc, 0.0, state
    power = left if exponent == 2.0 else math.pow(left, exponent - 1.0)
    return -fc * (1.0 - power * left), fc * exponent * power / peak_strain, state


def elastic(Ec: float, tension: bool = True) -> Law:
    """Concrete that never cracks or crushes.

    Ec: the modulus, in MPa.
    tension: if False, it carries no tension at all.

    Return a `Law`.
    """
    require_positive("concrete", Ec=Ec)
    return _elastic(Ec=Ec, Et=Ec if tension else 0.0)


def parabola_rectangle(
    fc: float, peak_strain: float = 0.002, ultimate_strain: float = 0.0035, exponent: float = 2.0
) -> Law:
    """The design law of concrete: no tension, a parabola up to fc, then a plateau.

    fc: the stress of the plateau, in MPa. No factor is applied to it.
    peak_strain: the shortening at which the plateau starts, as a positive ratio.
    ultimate_strain: the shortening at which a beam fails, as a positive ratio.
    exponent: n of the parabola, fc·[1 - (1 - ε/peak_strain)^n].

    Return a `Law`. Sources: Eurocode 2, 3.1.7(1); NBR 6118:2014, 8.2.10.1.
    """
    require_positive("concrete", fc=fc, peak_strain=peak_strain, ultimate_strain=ultimate_strain)
    if not exponent >= 1.0 or ultimate_strain < peak_strain:
        raise InputError(
            "the parabola needs an exponent of at least 1, and ultimate_strain ≥ peak_strain.", key="concrete"
        )
    return _parabola_rectangle(
        fc=fc, peak_strain=peak_strain, ultimate_strain=ultimate_strain, exponent=exponent
    )
