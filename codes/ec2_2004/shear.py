"""Shear by Eurocode 2 (EN 1992-1-1:2004), with the recommended values. A `Web` is in N, mm and MPa."""

import functools
import math

from ...messages import Text
from ..design_code import design_code
from ..shear.truss import CONCRETE, angle, balanced_strut, flattest_strut, strut_range, truss
from ..shear.web import Forces, Resistance, ShearMethod, Step, Web
from . import actions
from .materials import GAMMA_C, GAMMA_S

__all__ = ["check"]

TITLE = Text("Eurocode 2")
LOAD_FACTORS = (actions.LOAD_FACTORS.gamma_g, actions.LOAD_FACTORS.gamma_q)
LEVER_ARM = 0.9  # z/d
FLATTEST_STRUT = 2.5  # cot θ, (6.7N)


def design_strength(web: Web) -> float:
    """fcd = αcc·fck/γc in MPa (3.15)."""
    return (web.alpha_cc or 1.0) * web.fck / (web.gamma_c or GAMMA_C)


def stirrup_stress(web: Web) -> float:
    """fywd in MPa (6.2.3)."""
    return web.fywk / (web.gamma_s or GAMMA_S)


def strut_efficiency(fck: float) -> float:
    """ν, which serves as ν1 too, from fck in MPa (6.6N)."""
    return 0.6 * (1 - fck / 250)


def strut_force(web: Web) -> float:
    """bw·z·ν1·fcd of (6.9), in N, with αcw = 1."""
    return web.bw * LEVER_ARM * web.d * strut_efficiency(web.fck) * design_strength(web)


def strut_resistance(web: Web, cot_theta: float) -> float:
    """VRd,max in N, with the stirrups at any angle (6.14)."""
    return strut_force(web) * (cot_theta + web.cot_alpha) / (1 + cot_theta**2)


def tie_force(web: Web) -> float:
    """VRd,s over (Asw/s)·(cot θ + cot α), in N/mm (6.13)."""
    return LEVER_ARM * web.d * stirrup_stress(web) * web.sin_alpha


def without_stirrups(web: Web, forces: Forces) -> tuple[float, list[Step]]:
    """VRd,c in N, and its working: (6.2) and (6.3N), up to the limit of (6.5)."""
    k, fcd = min(2.0, 1 + math.sqrt(200 / web.d)), design_strength(web)
    ratio = min(0.02, web.tension_area / (web.bw * web.d))
    stress = min(forces.axial / web.geometry()[0], 0.2 * fcd) if forces.axial else 0.0
    vmin = 0.035 * k**1.5 * math.sqrt(web.fck)
    CRdc = 0.18 / (web.gamma_c or GAMMA_C)
    strength = max(CRdc * k * (100 * ratio * web.fck) ** (1 / 3), vmin) + 0.15 * stress
    steps = [Step("k", k), Step("ρl", ratio), Step("σcp", stress, "MPa"), Step("vmin", vmin, "MPa")]
    return min(max(strength, 0.0), 0.5 * strut_efficiency(web.fck) * fcd) * web.bw * web.d, steps


def minimum_ratio(fck: float, fywk: float) -> float:
    """The least ρw = Asw/(bw·s·sin α), from fck and fywk in MPa (9.5N)."""
    return 0.08 * math.sqrt(fck) / fywk


def largest_spacings(d: float, cot_alpha: float) -> tuple[float, float]:
    """Of stirrups along the beam and of their legs across it, in mm, from d in mm (9.2.2)."""
    return 0.75 * d * (1 + cot_alpha), min(0.75 * d, 600.0)


def check(web: Web, forces: Forces, theta: float | None = None) -> Resistance:
    """The truss at its best strut angle, unless one is given, or the concrete alone if stronger (6.2).

    web: the section.
    forces: the design forces, in N and N·mm.
    theta: the strut angle in degrees, with cot θ from 1 to 2.5.

    Return the `Resistance`, with the stirrups that the design shear needs.
    """
    design_code("ec2-2004").check_class(web.fck)
    low, high = strut_range(theta, FLATTEST_STRUT, TITLE)
    struts, tie, crushing = strut_force(web), tie_force(web), functools.partial(strut_resistance, web)
    VRdc, steps = without_stirrups(web, forces)
    working = [Step("fcd", design_strength(web), "MPa"), Step("fywd", stirrup_stress(web), "MPa")]
    working += [Step("z", LEVER_ARM * web.d, "mm"), Step("ν1", strut_efficiency(web.fck))]
    working += [*steps, Step("VRd,c", VRdc, "N")]
    carried, governs = VRdc, CONCRETE
    cot_theta = balanced_strut(struts, web.stirrups * tie, low, high)
    if web.stirrups:
        VRds, VRdmax = web.stirrups * tie * (cot_theta + web.cot_alpha), crushing(cot_theta)
        carried, governs = max((VRdc, CONCRETE), truss(VRdmax, VRds))
        working += [Step("cot θ", cot_theta), Step("VRd,s", VRds, "N"), Step("VRd,max", VRdmax, "N")]
    working.append(Step(Text("most Asw/s that counts"), struts / (2 * tie), "mm2/mm"))

    calculated, design = None, flattest_strut(crushing, forces.shear, low, high)
    if forces.shear <= VRdc:
        calculated, design = 0.0, None
    elif design is not None:
        calculated = forces.shear / (tie * (design + web.cot_alpha))
    spacing, leg_spacing = largest_spacings(web.d, web.cot_alpha)
    return Resistance(
        resistance=carried,
        governs=governs,
        theta=None if governs == CONCRETE else angle(cot_theta),
        calculated=calculated,
        design_theta=None if design is None else angle(design),
        minimum=minimum_ratio(web.fck, web.fywk) * web.bw * web.sin_alpha,
        spacing=spacing,
        leg_spacing=leg_spacing,
        working=tuple(working),
    )


METHODS = (ShearMethod("ec2", TITLE, LOAD_FACTORS, check, (GAMMA_C, GAMMA_S)),)
