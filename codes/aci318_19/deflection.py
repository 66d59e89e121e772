"""Service deflection by ACI 318-19, 24.2, with f'c = fck. A `Span` is in N, mm and MPa."""

from collections.abc import Callable

import numpy as np

from ...constitutive.long_term import ec2 as ageing
from ..deflection.branson import cracked_inertia, working
from ..deflection.formula import Stiffness, formula
from ..deflection.span import Span
from .materials import STEEL_MODULUS, modulus, rupture_modulus

MONTHS, TIME_FACTORS = (3, 6, 12, 60), (1.0, 1.2, 1.4, 2.0)  # ξ, table 24.2.4.1.3
CRACKING_SHARE = 2 / 3  # of Mcr, in table 24.2.3.5
EXPONENT = 2.0  # Bischoff's, in the same table
# The span over the limit, for floors (table 24.2.2): under the live load, and after partitions are attached
# that deflection is likely, or not likely, to damage. A cantilever's span is its own length.
LIVE_LOAD, FRAGILE_PARTITIONS, OTHER_PARTITIONS = 360, 480, 240


def youth_factor(span: Span) -> float:
    """√f'c at the age at loading over that at 28 days. ACI 318 has no curve, so it is Eurocode 2's (3.2)."""
    return span.maturity(ageing).strength ** 0.5


def cracking_moment(span: Span) -> float:
    """Mcr = fr·Ig/yt in N·mm (24.2.3.5)."""
    return youth_factor(span) * rupture_modulus(span.fck) * span.section.section_modulus


def bischoff_rule(Ma: float, Mcr: float, gross: float, cracked: float, exponent: float = EXPONENT) -> float:
    """Ie in mm⁴, at most Ig, given two thirds of the cracking moment (table 24.2.3.5)."""
    if Ma <= Mcr:
        return gross
    return min(gross, cracked / (1 - (Mcr / Ma) ** exponent * (1 - cracked / gross)))


def long_term_factor(span: Span) -> float:
    """λΔ = ξ/(1 + 50ρ') (24.2.4.1.1), with ξ interpolated and ρ' taken on the compressed face."""
    section = span.section
    width = max(section.shape.strips[0].top_width, section.web_width)
    compression_ratio = section.compression_area / (width * section.effective_depth)
    return float(np.interp(span.service.duration, MONTHS, TIME_FACTORS)) / (1 + 50 * compression_ratio)


def stiffness_by(rule: Callable[..., float], share: float, span: Span, exponent: float) -> Stiffness:
    """Ec·Ie in N·mm², with the Ie that a rule gives from a share of the cracking moment (24.2.3)."""
    Ec, Mcr = youth_factor(span) * (span.materials.Ec or modulus(span.fck)), cracking_moment(span)
    cracked = cracked_inertia(span, Ec, share * Mcr, STEEL_MODULUS)
    Ie, growth = rule(span.Ma, share * Mcr, span.section.inertia, cracked, exponent), long_term_factor(span)
    numbers = working(span, Ec, Mcr, cracked, Ie) | {"lambda_delta": growth}
    return Stiffness(Ec * Ie, Ec * Ie / (1 + growth), numbers)


@formula(name="aci318_19", title="ACI 318-19")
def stiffness(span: Span, c: float = CRACKING_SHARE, m: float = EXPONENT) -> Stiffness:
    """Ec·Ie in N·mm², by Bischoff's rule (table 24.2.3.5). `c` multiplies Mcr, and `m` is the exponent."""
    return stiffness_by(bischoff_rule, c, span, m)
