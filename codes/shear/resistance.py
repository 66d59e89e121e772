"""The mean shear stress that a diagonal crack resists, at any shear span. docs/shear.md gives the evidence.

The functions take numbers or arrays, in mm and MPa. Stresses are shear over bw·d.
"""

from typing import NamedTuple

import numpy as np

from ..mc2010.shear import Values

# The constants are the values for a common beam: this concrete and depth, with this strain in its bars.
USUAL_FC, USUAL_DEPTH, USUAL_STRAIN = 30.0, 300.0, 0.002
CLOSED_STRAIN = 0.0004  # added to the bars' strain, since a closed crack is not infinitely strong
LARGEST_STRAIN = 0.012  # a wider crack weakens no further: the compression zone carries what is left
SIZE = 700.0  # mm: the depth that halves the interlock of a very small beam


class Constants(NamedTuple):
    """What benchmarks/shear_fit.py fits to tests.

    concrete: the stress that a long crack resists without stirrups, in MPa.
    stirrups: the length of a crack over which they yield, over d.
    strut: the stress that crushes the web, over the plastic strength of the concrete.
    reach: the shear span, over d, at which a direct strut no longer helps.
    """

    concrete: float
    stirrups: float
    strut: float
    reach: float


FITTED = Constants(concrete=1.11, stirrups=1.31, strut=0.267, reach=2.52)


def roughness(fc: Values, aggregate_size: float) -> Values:
    """ddg in mm, of the second-generation Eurocode 2. Above 60 MPa, cracks cut ever more stones."""
    return np.minimum(16 + aggregate_size * np.minimum(1.0, (60 / fc) ** 2), 40.0)


def resistance(
    slenderness: Values,
    strain: Values,
    d: Values,
    fc: Values,
    stirrups: Values,
    roughness: Values,
    constants: Constants = FITTED,
) -> Values:
    """Of a crack `slenderness` times d long, across bars at `strain`; `stirrups` is Asw·fyw/(bw·s).

    A long crack is held by interlock and stirrups, unless the web crushes first. The shorter the crack, the
    more of the load passes it in a direct strut. All three weaken as the bars stretch and the crack opens.
    """
    tightness = (USUAL_STRAIN + CLOSED_STRAIN) / (np.clip(strain, 0.0, LARGEST_STRAIN) + CLOSED_STRAIN)
    softening, grade = np.cbrt(tightness), fc / USUAL_FC
    size_effect = (SIZE + USUAL_DEPTH) / (SIZE + d * (32 / roughness))  # 32 mm is that of 16 mm stones
    interlock = constants.concrete * np.sqrt(tightness) * size_effect
    truss = grade**0.4 * (interlock + constants.stirrups * stirrups * softening)
    strut = constants.strut * USUAL_FC * grade ** (2 / 3) * softening
    beam_action = (
        truss * strut / np.cbrt(truss * truss * truss + strut * strut * strut)
    )  # the lesser, smoothly
    arching = np.maximum(1 - slenderness / constants.reach, 0.0) ** 1.25
    return beam_action + arching * (strut - beam_action)
