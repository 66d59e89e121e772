"""The tension chord: a bar's stress is that at a crack, while plane sections give its mean strain.

Bond links the two. It does not depend on the slip, so the stress falls in a straight line from a crack to
midway. The model is that of Marti, Sigrist, Alvarez and Kaufmann, and `fem.bond` finds the fall.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from ..constitutive.envelope import envelope
from ..constitutive.law import Array, Law

# Below this fu/fy, yielding gathers at the cracks ever less: fu = fy is an idealisation, not a brittle bar.
FULL_LOCALISATION = 1.05
LARGEST_STRAIN = 0.25  # for a law that never breaks
_ELASTIC, _PLASTIC = np.linspace(0.0, 1.0, 17) ** 2, np.linspace(0.0, 1.0, 49)[1:] ** 2
KNOTS = 2 * (len(_ELASTIC) + len(_PLASTIC))


class Chord(NamedTuple):
    """A bar in cracked concrete, under growing strain.

    table: rows of mean strain, of the stress at a crack, and of its excess over the bare bar's, in MPa.
    yield_strain, ultimate_strain: the mean strains at which the bar yields and breaks at a crack.
    """

    table: Array
    yield_strain: float
    ultimate_strain: float


def localisation(law: Law) -> float:
    """How fully yielding gathers at the cracks: from 0 where fu = fy, to 1 from FULL_LOCALISATION on."""
    if not _yields(law):
        return 1.0
    _, stress, _ = _bare_curve(law)
    hardening = stress[-1] / stress[len(_ELASTIC) - 1] - 1.0
    return float(min(hardening / (FULL_LOCALISATION - 1.0), 1.0))


@functools.lru_cache(maxsize=256)
def chord(law: Law, fall: float) -> Chord:
    """`fall` is what the bar's stress loses from a crack to midway, in MPa.

    The mean strain is ∫ε·dσ/fall over that range. Bond ends where the bar has no stress left.
    """
    strain, stress, energy = _bare_curve(law)
    last_elastic = len(_ELASTIC) - 1
    yields, breaking = _yields(law), envelope(law).breaking_strain
    mean = strain
    if fall > 1e-6 * stress[-1]:
        mean = (energy - _energy_at(stress - fall, strain, stress, energy)) / fall
    if yields:
        even = np.interp(strain, strain[[last_elastic, -1]], [mean[last_elastic], strain[-1]])
        mean = mean + (1.0 - localisation(law)) * (even - mean) * (strain > strain[last_elastic])
    knots = np.sort(np.append(mean, strain))  # with the corners of both curves
    at_crack = np.interp(knots, mean, stress)
    return Chord(
        np.array([knots, at_crack, at_crack - np.interp(knots, strain, stress)]),
        float(mean[last_elastic]) if yields else math.inf,
        float(np.interp(breaking, strain, mean)) if breaking < math.inf else math.inf,
    )


def _yields(law: Law) -> bool:
    return envelope(law).yield_strain < min(envelope(law).breaking_strain, LARGEST_STRAIN)


@functools.lru_cache(maxsize=8)
def _bare_curve(law: Law) -> tuple[Array, Array, Array]:
    """Strain, the largest stress up to it, and ∫ε·dσ. A brittle bar's goes on, as a step may pass it."""
    corner, end = envelope(law).yield_strain, envelope(law).breaking_strain
    end = end if end < math.inf else LARGEST_STRAIN
    if not _yields(law):
        corner, end = end, 2.0 * end
    strain = np.append(corner * _ELASTIC, corner + (end - corner) * _PLASTIC)
    stress = np.maximum.accumulate(law.intact_response(strain).stress)
    return strain, stress, np.append(0.0, (np.diff(stress) * (strain[1:] + strain[:-1]) / 2).cumsum())


def _energy_at(level: Array, strain: Array, stress: Array, energy: Array) -> Array:
    """∫ε·dσ up to each level of stress, exactly for a curve of straight pieces."""
    level = np.maximum(level, 0.0)
    knot = stress.searchsorted(level, "right") - 1
    return energy[knot] + (level - stress[knot]) * (strain[knot] + np.interp(level, stress, strain)) / 2
