"""Shear by NBR 6118:2014, 17.4: Models I and II. A `Web` is in N, mm and MPa."""

import math

from ...messages import Text
from ..design_code import design_code
from ..shear.truss import CONCRETE, CRUSHING, angle, balanced_strut, cot, flattest_strut, strut_range, truss
from ..shear.web import Forces, Resistance, ShearMethod, Step, Web
from . import actions
from .materials import GAMMA_C, GAMMA_S, mean_tensile_strength

__all__ = ["model_1", "model_2"]

LOAD_FACTORS = (actions.LOAD_FACTORS.gamma_g, actions.LOAD_FACTORS.gamma_q)
HIGHEST_SLAB_FCK = 60.0  # in MPa: τRd grows no further (19.4.1)
# Vd/VRd2, above which the stirrups, and their legs, must be closer together (18.3.3.2).
CLOSE_STIRRUPS, CLOSE_LEGS = 0.67, 0.2


def design_strength(web: Web) -> float:
    """fcd in MPa (12.3.3)."""
    return web.fck / (web.gamma_c or GAMMA_C)


def design_tensile_strength(fck: float, gamma_c: float | None = None) -> float:
    """fctd = 0.7·fctm/γc in MPa, from fck in MPa (17.4.2.2)."""
    return 0.7 * mean_tensile_strength(fck) / (gamma_c or GAMMA_C)


def stirrup_stress(fywk: float, gamma_s: float | None = None) -> float:
    """fywd in MPa, from fywk in MPa (17.4.2.2)."""
    return min(fywk / (gamma_s or GAMMA_S), 435.0)


def strut_efficiency(fck: float) -> float:
    """αv2, from fck in MPa (17.4.2.2)."""
    return 1 - fck / 250


def strut_force(web: Web) -> float:
    """VRd2 over sin²θ·(cot α + cot θ), in N (17.4.2.3). Model I's VRd2 is half of it (17.4.2.2)."""
    return 0.54 * strut_efficiency(web.fck) * design_strength(web) * web.bw * web.d


def tie_force(web: Web) -> float:
    """Vsw over (Asw/s)·(cot α + cot θ), in N/mm (17.4.2.2 and 17.4.2.3)."""
    return 0.9 * web.d * stirrup_stress(web.fywk, web.gamma_s) * web.sin_alpha


def concrete_share(web: Web) -> float:
    """Vc0 in N (17.4.2.2)."""
    return 0.6 * design_tensile_strength(web.fck, web.gamma_c) * web.bw * web.d


def fading_share(shear: float, Vc0: float, VRd2: float) -> float:
    """Model II's Vc1 in N: Vc0 up to a shear of Vc0, then straight down to 0 at VRd2 (17.4.2.3)."""
    return Vc0 * min(max((VRd2 - shear) / (VRd2 - Vc0), 0.0), 1.0)


def axial_factor(web: Web, forces: Forces) -> float:
    """What multiplies Vc: 0 where tension puts the neutral axis outside, 1 + M0/Md,max ≤ 2 in compression
    (17.4.2.2)."""
    if not forces.axial:
        return 1.0
    _, kern, bar_eccentricity = web.geometry()
    if forces.axial < 0:
        # A cracked section has no compression while the force acts between the bars.
        return float(forces.moment > -forces.axial * max(bar_eccentricity, kern))
    axial = forces.axial if forces.unfactored_axial is None else max(forces.unfactored_axial, 0.0)
    moment = forces.moment if forces.span_moment is None else forces.span_moment
    return min(2.0, 1 + (axial * kern / moment if moment else math.inf))


def slab_shear_stress(web: Web) -> float:
    """τRd in MPa (19.4.1)."""
    return 0.25 * design_tensile_strength(min(web.fck, HIGHEST_SLAB_FCK), web.gamma_c)


def without_stirrups(web: Web, forces: Forces) -> tuple[float, list[Step]]:
    """VRd1 in N, and its working (19.4.1). It is the rule for slabs: a beam must always have stirrups."""
    k = 1.0 if web.curtailed else max(1.0, 1.6 - web.d / 1000)
    ratio = min(0.02, web.tension_area / (web.bw * web.d))
    stress = forces.axial / web.geometry()[0] if forces.axial else 0.0
    VRd1 = max(slab_shear_stress(web) * k * (1.2 + 40 * ratio) + 0.15 * stress, 0.0) * web.bw * web.d
    return VRd1, [Step("k", k), Step("ρl", ratio), Step("σcp", stress, "MPa"), Step("VRd1", VRd1, "N")]


def minimum_ratio(fck: float, fywk: float) -> float:
    """The least ρsw = Asw/(bw·s·sin α), as a ratio (17.4.1.1.1).

    fck, fywk: the characteristic strengths of the concrete and of the stirrups, in MPa.
    """
    design_code("nbr6118-2014").check_class(fck)
    return 0.2 * mean_tensile_strength(fck) / fywk


def largest_spacings(d: float, use: float) -> tuple[float, float]:
    """Of stirrups along the beam and of their legs across it, in mm, from d in mm and Vd/VRd2 (18.3.3.2)."""
    along = min(0.6 * d, 300.0) if use <= CLOSE_STIRRUPS else min(0.3 * d, 200.0)
    return along, min(d, 800.0) if use <= CLOSE_LEGS else min(0.6 * d, 350.0)


def model_1(web: Web, forces: Forces) -> Resistance:
    """Model I: struts at 45°, and a concrete term that does not depend on the shear (17.4.2.2).

    web: the section.
    forces: the design forces, in N and N·mm.

    Return the `Resistance`, with the stirrups that the design shear needs.
    """
    return _check(web, forces, 1.0, 1.0, model=1)


def model_2(web: Web, forces: Forces, theta: float | None = None) -> Resistance:
    """Model II: struts from 30° to 45°, and a concrete term that fades as the shear grows (17.4.2.3).

    web: the section.
    forces: the design forces, in N and N·mm.
    theta: the strut angle in degrees, by default the best.

    Return the `Resistance`, with the stirrups that the design shear needs.
    """
    return _check(web, forces, *strut_range(theta, cot(30), Text("NBR 6118's Model II")), model=2)


def _check(web: Web, forces: Forces, low: float, high: float, model: int) -> Resistance:
    minimum = minimum_ratio(web.fck, web.fywk) * web.bw * web.sin_alpha
    shear, struts, tie = forces.shear, strut_force(web), tie_force(web)
    Vc0, gain = concrete_share(web), axial_factor(web, forces)

    def crushing(cot_theta: float) -> float:
        return struts / 2 if model == 1 else struts * (cot_theta + web.cot_alpha) / (1 + cot_theta**2)

    cot_theta = balanced_strut(struts, web.stirrups * tie, low, high)
    VRd2, Vsw = crushing(cot_theta), web.stirrups * tie * (cot_theta + web.cot_alpha)
    # Model II's Vc falls linearly with the shear, so V = Vc(V) + Vsw is solved for V.
    slope = gain * Vc0 / (VRd2 - Vc0)
    VRd3 = gain * Vc0 + Vsw if model == 1 else max((slope * VRd2 + Vsw) / (1 + slope), Vsw)
    fctd, fywd = design_tensile_strength(web.fck, web.gamma_c), stirrup_stress(web.fywk, web.gamma_s)
    working = [Step("fcd", design_strength(web), "MPa"), Step("fctd", fctd, "MPa")]
    working += [Step("fywd", fywd, "MPa"), Step("αv2", strut_efficiency(web.fck))]
    working += [Step("VRd2", VRd2, "N"), Step("Vc0", Vc0, "N")]
    if forces.axial:
        working.append(Step(Text("axial factor on Vc"), gain))
    if web.stirrups:
        carried, governs = truss(VRd2, VRd3)
        working += [Step("Vc", VRd3 - Vsw, "N"), Step("Vsw", Vsw, "N"), Step("VRd3", VRd3, "N")]
    else:
        VRd1, steps = without_stirrups(web, forces)
        carried, governs = min((VRd2, CRUSHING), (VRd1, CONCRETE))
        working += steps

    calculated, design = None, flattest_strut(crushing, shear, low, high)
    if design is not None:
        Vc = gain * (Vc0 if model == 1 else fading_share(shear, Vc0, crushing(design)))
        calculated = max(shear - Vc, 0.0) / (tie * (design + web.cot_alpha))
        working.append(Step(Text("Vc at the design shear"), Vc, "N"))
    spacing, leg_spacing = largest_spacings(web.d, shear / crushing(low if design is None else design))
    return Resistance(
        resistance=carried,
        governs=governs,
        theta=angle(cot_theta) if web.stirrups else None,
        calculated=calculated,
        design_theta=None if design is None else angle(design),
        minimum=minimum,
        spacing=spacing,
        leg_spacing=leg_spacing,
        working=tuple(working),
    )


METHODS = (
    ShearMethod(
        "nbr6118_model_1",
        "NBR 6118 I",
        LOAD_FACTORS,
        lambda web, forces, _: model_1(web, forces),
        (GAMMA_C, GAMMA_S),
    ),
    ShearMethod("nbr6118_model_2", "NBR 6118 II", LOAD_FACTORS, model_2, (GAMMA_C, GAMMA_S)),
)
