"""Shear by fib Model Code 2010, 7.3: level II without stirrups, level III with them.

The formulas take numbers or arrays, in N, mm and MPa. They serve the design check and the simulator's best
estimate alike.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ..shear.web import AGGREGATE_SIZE

Values = Any  # a float, or an array of them
LEVER_ARM = 0.9  # z/d
MAX_STRAIN = 0.003  # the struts follow εx up to here, where they stand at 50°


class Terms(NamedTuple):
    """A resistance and its parts: concrete + stirrups, up to the struts' limit."""

    resistance: Values
    concrete: Values
    stirrups: Values
    struts: Values
    kv: Values
    cot_theta: Values


def mid_depth_strain(
    moment: Values, shear: Values, axial: Values, z: Values, stiffness: Values, share: Values = 0.5
) -> Values:
    """εx from the sizes of M and V, N (positive in compression) and the tension bars' E·A (7.3-16).

    share: the part of N that the tension chord takes, 1/2 ∓ Δe/z.
    """
    # The small term gives a section without bars a huge strain, not a division by zero.
    return np.maximum((moment / z + shear - axial * share) / (2 * stiffness + 1e-9), 0.0)


def minimum_stirrups(fc: Values, bw: Values) -> Values:
    """The least Asw·fyw/s, in N/mm, that does away with the size effect (7.3)."""
    return 0.08 * fc**0.5 * bw


def size_factor(z: Values, fc: Values, aggregate_size: float) -> Values:
    """The part of level II's kv that depends on z and the aggregate, in mm (7.3-20 and 7.3-21).

    Above 70 MPa cracks run through the stones, whose size then counts for nothing.
    """
    kdg = np.maximum(0.75, 32 / (16 + aggregate_size * (fc <= 70)))
    return 1300 / (1000 + kdg * z)


def strain_factor(strain: Values) -> Values:
    """The part of kv that depends on εx, at both levels (7.3-21 and 7.3-43)."""
    return 0.4 / (1 + 1500 * strain)


def concrete_force(fc: Values, bw: Values, z: Values, gamma_c: float) -> Values:
    """VRd,c over kv, in N (7.3-17)."""
    return np.minimum(fc**0.5, 8.0) / gamma_c * bw * z


def flattest_strut(strain: Values) -> Values:
    """cot θmin, with θmin = 20° + 10000·εx (7.3-41)."""
    return 1 / np.tan(math.radians(20) + math.radians(10_000) * strain)


def strut_strength(fc: Values, gamma_c: float) -> Values:
    """ηfc·fc/γc in MPa (7.3-28)."""
    return np.minimum(1.0, (30 / fc) ** (1 / 3)) * fc / gamma_c


def strut_limit(strain: Values, cot_theta: Values, force: Values, cot_alpha: float = 0.0) -> Values:
    """Vmax in N, where `force` is the struts' strength times bw·z (7.3-24, 7.3-40 and 7.3-41)."""
    square = cot_theta * cot_theta
    softening = np.minimum(0.65, 1 / (1.2 + 55 * (strain + (strain + 0.002) * square)))  # kε
    return softening * force * (cot_theta + cot_alpha) / (1 + square)


def _balanced_strut(strain: Values, ratio: Values) -> Values:
    """cot θ at which stirrups and struts fail together: 1 + cot²θ = kε·ratio, a quadratic in cot²θ."""
    a, b = 1.2 + 55 * strain, 55 * (strain + 0.002)
    square = np.minimum((np.sqrt((a - b) ** 2 + 4 * b * ratio) - a - b) / (2 * b), 0.65 * ratio - 1)
    return np.sqrt(np.maximum(square, 1.0))


def resist(
    shear: Values,
    strain: Values,
    fc: Values,
    bw: Values,
    z: Values,
    stirrups: Values,
    aggregate_size: float = AGGREGATE_SIZE,
    gamma_c: float = 1.0,
    gamma_s: float = 1.0,
    alpha: float = 90.0,
    theta: float | None = None,
) -> Terms:
    """The resistance of a section that carries `shear` at `strain` (7.3-11); `stirrups` is Asw·fyw/s.

    The struts lie at θmin, or at `theta` if that is steeper. Where they would crush at θmin, the concrete
    term is spent and level II takes over, with steeper struts.
    """
    size_effect, interlock = size_factor(z, fc, aggregate_size), strain_factor(strain)
    per_kv = concrete_force(fc, bw, z, gamma_c)
    if not np.any(stirrups):
        kv = interlock * size_effect
        concrete = kv * per_kv
        return Terms(concrete, concrete, 0.0, math.inf, kv, math.nan)

    strain = np.minimum(strain, MAX_STRAIN)
    sin_alpha, cot_alpha = math.sin(math.radians(alpha)), math.tan(math.radians(90 - alpha))
    force = strut_strength(fc, gamma_c) * bw * z
    tie = stirrups * (sin_alpha / gamma_s) * z
    cot = flattest = flattest_strut(strain)
    if theta is not None:
        cot = np.minimum(flattest, 1 / math.tan(math.radians(theta)))
    struts = strut_limit(strain, flattest, force, cot_alpha)
    enough = stirrups >= minimum_stirrups(fc, bw) * (1 - 1e-9)
    kv = interlock * np.where(enough, np.maximum(1 - shear / struts, 0.0), size_effect)
    concrete, steel = kv * per_kv, tie * (cot + cot_alpha)

    if np.any(crushed := steel > struts):
        if theta is None:
            balanced = _balanced_strut(strain, force / np.where(crushed, tie, 1.0))
            cot = np.where(crushed, np.minimum(balanced, flattest), cot)
        kv, concrete = np.where(crushed, 0.0, kv), np.where(crushed, 0.0, concrete)
        struts = np.where(crushed, strut_limit(strain, cot, force, cot_alpha), struts)
        steel = tie * (cot + cot_alpha)
    return Terms(np.minimum(concrete + steel, struts), concrete, steel, struts, kv, cot)
