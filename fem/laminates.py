"""How far a laminate can be stretched before it comes off the concrete."""

import math

import numpy as np

from ..constitutive.debonding import by_aci, by_fib
from ..constitutive.envelope import envelope
from ..constitutive.law import Law
from .cross_section import CrossSection
from .parts import Laminate


def face_width(laminate: Laminate, section: CrossSection) -> float:
    return section.strips[-1].bottom_width if laminate.face == "bottom" else section.strips[0].top_width


def debonding_strain(laminate: Laminate, law: Law, section: CrossSection, concrete: Law) -> float:
    """Counted from its bonding. Infinite if it breaks first, or is anchored.

    The rules limit the force that the joint can hand over. So a plate that yields below it stays on.
    """
    rule, curve = laminate.debonding, envelope(law)
    if not isinstance(rule, str):
        return rule if rule and rule < curve.breaking_strain else math.inf
    fc = envelope(concrete).mean_strength
    covered = laminate.width / max(face_width(laminate, section), laminate.width)
    sizes = fc, curve.modulus, laminate.thickness
    stress = curve.modulus * (by_aci(*sizes) if rule == "aci440" else by_fib(*sizes, covered))
    return float(curve.strain_at(np.array(stress))) if stress < curve.strength else math.inf
