"""Prestressing steel: the power formula of Devalapura and Tadros (1992), which unloads elastically.

σ = ε·{A + B/[1 + (C·ε)^D]^(1/D)} ≤ fpu
"""

import math
from dataclasses import replace

from ..errors import InputError, require_positive
from ..messages import assumption
from .law import Law, State, material

MODULUS = 195_000.0
YIELD_RATIO = 0.9  # fpy/fpu of low-relaxation strand
PROOF_STRAIN = 0.01  # at which the stress is fpy
STRAIN_AT_FPU = 0.05  # a usual value; standards guarantee 3.5%
KNEE = 1.04  # the two asymptotes meet at this times fpy
ROUNDNESS = 1.0, 100.0  # the range in which D is sought


def _power_formula(strain: float, Ep: float, A: float, C: float, D: float) -> tuple[float, float]:
    """Stress and tangent under growing tension. The two forms are the same, and neither overflows."""
    x = C * strain
    share = (1.0 + x**D) ** (-1.0 / D) if x < 1.0 else (1.0 + x**-D) ** (-1.0 / D) / x
    return strain * (A + (Ep - A) * share), A + (Ep - A) * share ** (D + 1.0)


@material("bar", state=("plastic_strain",), name="strand")
def _strand(
    strain: float,
    state: State,
    Ep: float,
    fpy: float,
    fpu: float,
    A: float,
    C: float,
    D: float,
    ultimate_strain: float,
) -> tuple[float, float, State]:
    stress = Ep * (strain - state[0])
    if stress < -fpy:
        return -fpy, 0.0, state
    most, tangent = _power_formula(max(strain, 0.0), Ep, A, C, D)
    if stress <= most:
        return stress, Ep, state
    return min(most, fpu), tangent if most < fpu else 0.0, (strain - min(most, fpu) / Ep,)


def strand(
    fpu: float, fpy: float | None = None, Ep: float | None = None, strain_at_fu: float | None = None
) -> Law:
    """Prestressing steel, by the power formula of Devalapura and Tadros (1992). It unloads elastically.

    fpu: the strength, in MPa.
    fpy: the stress at a strain of 1% in MPa, 0.9·fpu by default.
    Ep: the modulus in MPa, 195000 by default.
    strain_at_fu: at which it reaches fpu and breaks, as a ratio. It is 0.05 by default.

    Return a `Law`, which lists the defaults that it took.
    """
    require_positive("strand", fpu=fpu, fpy=fpy, Ep=Ep, strain_at_fu=strain_at_fu)
    assumptions = []
    if fpy is None:
        fpy = YIELD_RATIO * fpu
        assumptions.append(assumption("strand_yield", "fpy = {fpy:.0f} MPa, 90% of fpu.", fpy=fpy))
    if Ep is None:
        Ep = MODULUS
        assumptions.append(assumption("strand_modulus", "Ep = {Ep:.0f} MPa.", Ep=Ep))
    if strain_at_fu is None:
        strain_at_fu = STRAIN_AT_FPU
        assumptions.append(
            assumption(
                "steel_rupture_strain", "The steel breaks at a strain of {strain:g}.", strain=strain_at_fu
            )
        )
    if not fpy < min(fpu, PROOF_STRAIN * Ep):
        raise InputError(
            "fpy, {fpy:g} MPa, is the stress at a strain of 1%. It must be below fpu, {fpu:g} MPa, and below "
            "1% of Ep, {elastic:g} MPa.",
            key="strand",
            fpy=fpy,
            fpu=fpu,
            elastic=PROOF_STRAIN * Ep,
        )
    if not 1.5 * PROOF_STRAIN <= strain_at_fu < 1.0 or fpu >= Ep * strain_at_fu:
        raise InputError(
            "strain_at_fu is {strain:g}; give a plain ratio from 0.015 to 1, such as 0.05 for 5%.",
            key="strand",
            strain=strain_at_fu,
        )
    knee = min(KNEE * fpy, fpu)
    A, C = Ep * (fpu - knee) / (Ep * strain_at_fu - knee), Ep / knee
    D = _roundness(Ep, fpy, A, C)
    law = _strand(Ep=Ep, fpy=fpy, fpu=fpu, A=A, C=C, D=D, ultimate_strain=strain_at_fu)
    return replace(law, assumptions=tuple(assumptions))


def _roundness(Ep: float, fpy: float, A: float, C: float) -> float:
    """The D that puts the curve through fpy, by bisection: a larger one sharpens the knee and raises it."""
    low, high = ROUNDNESS
    for _ in range(40):
        D = math.sqrt(low * high)
        low, high = (D, high) if _power_formula(PROOF_STRAIN, Ep, A, C, D)[0] < fpy else (low, D)
    return D
