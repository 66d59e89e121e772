"""Service deflection by NBR 6118:2014, 17.3. A `Span` is in N, mm and MPa."""

import functools

from ...constitutive.long_term import nbr6118 as ageing
from ..deflection.bent_section import BentSection
from ..deflection.branson import EXPONENT, cracked_inertia, cube_rule, working
from ..deflection.formula import Stiffness, formula, require_class
from ..deflection.span import Materials, Service, Span
from . import materials as clauses


def initial_modulus(materials: Materials) -> float:
    """Eci in MPa: the measured modulus, or that of 8.2.8."""
    require_class(materials.fck, "nbr6118-2014")
    return materials.Ec or clauses.initial_modulus(materials.fck)


def secant_modulus(materials: Materials) -> float:
    """Ecs = αi·Eci in MPa (8.2.8)."""
    fck = materials.fck
    return initial_modulus(materials) * clauses.secant_modulus(fck) / clauses.initial_modulus(fck)


def tensile_strength(materials: Materials) -> float:
    """fctm in MPa: the measured strength, or that of 8.2.5."""
    return clauses.mean_tensile_strength(materials.fck) if materials.ft is None else materials.ft


def shape_factor(section: BentSection) -> float:
    """α: 1.5 for a rectangle, 1.2 for a T, and 1.3 for an I or an inverted T (17.3.1)."""
    compressed_flange, stretched_flange = section.flanges
    return 1.3 if stretched_flange else 1.2 if compressed_flange else 1.5


def modulus_ratio(span: Span) -> float:
    """Eci at the age at loading over that at 28 days (8.2.8)."""
    return span.maturity(ageing).modulus


def tensile_ratio(span: Span) -> float:
    """fctm at the age at loading over that at 28 days: 8.2.5 with fckj = β1·fck (12.3.3)."""
    return span.maturity(ageing).strength ** (2 / 3)


def cracking_moment(span: Span) -> float:
    """Mr = α·fctm·Ic/yt in N·mm (17.3.1), which plain bars halve (17.3.2.1.1)."""
    fctm = tensile_ratio(span) * tensile_strength(span.materials)
    Mr = shape_factor(span.section) * fctm * span.section.section_modulus
    return Mr / 2 if span.plain_bars else Mr


def time_coefficient(months: float) -> float:
    """ξ(t) (17.3.2.1.2). The curve passes 2 by a hair just before 70 months, so it is capped."""
    return min(2.0, 0.68 * 0.996**months * months**0.32) if months <= 70 else 2.0


def compression_ratio(section: BentSection) -> float:
    """ρ' (17.3.2.1.2), taken on the web."""
    return section.compression_area / (section.web_width * section.effective_depth)


def time_coefficients(service: Service) -> tuple[float, float]:
    """ξ at the age at loading, and in the end (17.3.2.1.2)."""
    return time_coefficient(service.age_at_loading), time_coefficient(
        service.age_at_loading + service.duration
    )


def creep_factor(span: Span) -> float:
    """αf, the long-term growth over the immediate deflection (17.3.2.1.2)."""
    first, last = time_coefficients(span.service)
    return (last - first) / (1 + 50 * compression_ratio(span.section))


def progress(service: Service, age: float) -> tuple[float, float]:
    """The share of αf (17.3.2.1.2) reached at an age in months, twice: it holds creep and shrinkage."""
    (first, last), now = time_coefficients(service), time_coefficient(max(age, service.age_at_loading))
    share = min((now - first) / (last - first), 1.0) if last > first else 1.0
    return share, share


def stiffness_with(mature_modulus: float, span: Span, c: float = 1.0, m: float = EXPONENT) -> Stiffness:
    """(EI)eq in N·mm², by Branson's rule (17.3.2.1.1), from Ecs at 28 days in MPa.

    c, m: a factor on Mr, and the rule's exponent.
    """
    Ecs, Mr = modulus_ratio(span) * mature_modulus, c * cracking_moment(span)
    cracked = cracked_inertia(span, Ecs, Mr, clauses.STEEL_MODULUS)
    Ieq, alpha_f = cube_rule(span.Ma, Mr, span.section.inertia, cracked, m), creep_factor(span)
    section, (first, last) = span.section, time_coefficients(span.service)
    of_Mr = {"alpha": shape_factor(section), "yt_mm": section.inertia / section.section_modulus}
    of_Mr |= {
        "fct_MPa": tensile_ratio(span) * tensile_strength(span.materials),
        "plain_bars": span.plain_bars,
    }
    of_creep = {"xi_first": first, "xi_last": last, "compression_ratio": compression_ratio(section)}
    return Stiffness(
        Ecs * Ieq,
        Ecs * Ieq / (1 + alpha_f),
        working(span, Ecs, Mr, cracked, Ieq) | of_Mr | of_creep | {"alpha_f": alpha_f},
        progress=functools.partial(progress, span.service),
    )


@formula(name="nbr6118", title="NBR 6118")
def stiffness(span: Span, c: float = 1.0, m: float = EXPONENT) -> Stiffness:
    """(EI)eq in N·mm², with the Ecs of 8.2.8. `c` multiplies Mr, and `m` is Branson's exponent."""
    return stiffness_with(secant_modulus(span.materials), span, c, m)
