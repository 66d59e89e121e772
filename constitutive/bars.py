"""Laws of reinforcement. A bar breaks at its `ultimate_strain`."""

import math
from dataclasses import replace

from ..errors import InputError, require_positive
from ..messages import assumption
from .law import Law, State, material

STEEL_MODULUS = 200_000.0
HARDENING_RATIO = 1.15  # fu/fy
STRAIN_AT_FU = 0.08
PLATEAU = 0.15  # of the way from yield to fu. Usual bars then harden from 1.4%, as hot-rolled ones do
HARDENINGS = {"curved": 1.0, "linear": 0.0}


def _hardened(
    strain: float, Es: float, fy: float, fu: float, end: float, curved: float
) -> tuple[float, float]:
    """By how much the elastic range has moved, and its slope, at a strain counted from first yield."""
    start = PLATEAU * curved * (end - fy / Es)
    length = end - fy / Es - start
    t = (abs(strain) - start) / length
    if not 0.0 < t < 1.0:
        return math.copysign(fu - fy, strain) * (t >= 1.0), 0.0
    rise, slope = t + curved * t * (1.0 - t), (1.0 + curved * (1.0 - 2.0 * t)) / length
    return math.copysign((fu - fy) * rise, strain), (fu - fy) * slope


@material("bar", state=("plastic_strain",), name="steel")
def _steel(
    strain: float, state: State, Es: float, fy: float, fu: float, ultimate_strain: float, curved: float
) -> tuple[float, float, State]:
    """Kinematic hardening: the stress is elastic between two curves that lie 2·fy apart.

    curved: 0 for a straight rise to fu, and 1 for a plateau and a parabola that is level there.
    """
    stress = Es * (strain - state[0])
    for side in (1.0, -1.0):
        centre, tangent = _hardened(strain - side * fy / Es, Es, fy, fu, ultimate_strain, curved)
        if side * (stress - centre) > fy:
            return centre + side * fy, tangent, (strain - (centre + side * fy) / Es,)
    return stress, Es, state


@material("bar", name="frp")
def _frp(strain: float, state: State, E: float, ultimate_strain: float) -> tuple[float, float, State]:
    return E * strain, E, state


def steel(
    fy: float,
    Es: float | None = None,
    fu: float | None = None,
    strain_at_fu: float | None = None,
    hardening: str | None = None,
) -> Law:
    """Elastoplastic steel with kinematic hardening, which hardens up to fu and breaks there.

    fy: the yield stress, in MPa.
    Es: the modulus in MPa, 200000 by default.
    fu: the strength in MPa, 1.15·fy by default. With fu = fy it does not harden.
    strain_at_fu: at which it breaks, as a ratio. It is 0.08 by default.
    hardening: "curved" (the default), a plateau and then a parabola that is level at fu, or "linear".

    Return a `Law`, which lists the defaults that it took.
    """
    require_positive("steel", fy=fy, Es=Es, fu=fu, strain_at_fu=strain_at_fu)
    assumptions = []
    if Es is None:
        Es = STEEL_MODULUS
        assumptions.append(assumption("steel_modulus", "Es = {Es:.0f} MPa.", Es=Es))
    if fu is None:
        fu = HARDENING_RATIO * fy
        assumptions.append(
            assumption(
                "steel_hardening",
                "The steel hardens to fu = {fu:.0f} MPa, {ratio:g} times fy.",
                fu=fu,
                ratio=HARDENING_RATIO,
            )
        )
    if strain_at_fu is None:
        strain_at_fu = STRAIN_AT_FU
        assumptions.append(
            assumption(
                "steel_rupture_strain", "The steel breaks at a strain of {strain:g}.", strain=strain_at_fu
            )
        )
    if fu < fy:
        raise InputError(
            "fu, {fu:g} MPa, is below fy, {fy:g} MPa. For no hardening, make them equal.",
            key="steel",
            fu=fu,
            fy=fy,
        )
    if not fu / Es < strain_at_fu < 1.0:
        raise InputError(
            "strain_at_fu is {strain:g}; give a plain ratio between fu/Es = {least:.3g} "
            "and 1, such as 0.05 for 5%.",
            key="steel",
            strain=strain_at_fu,
            least=fu / Es,
        )
    if hardening is None and fu > fy:
        assumptions.append(
            assumption("steel_curve", "The steel has a yield plateau, and then hardens along a parabola.")
        )
    if (curved := HARDENINGS.get(hardening or "curved")) is None:
        raise InputError('hardening is {given!r}; use "curved" or "linear".', key="steel", given=hardening)
    law = _steel(Es=Es, fy=fy, fu=fu, ultimate_strain=strain_at_fu, curved=curved)
    return replace(law, assumptions=tuple(assumptions))


def frp(E: float, fu: float) -> Law:
    """A fibre-reinforced polymer, linear up to its rupture.

    E, fu: the modulus and the strength, in MPa.

    Return a `Law`.
    """
    require_positive("frp", E=E, fu=fu)
    return _frp(E=E, ultimate_strain=fu / E)
