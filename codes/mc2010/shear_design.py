"""The design check by Model Code 2010: its formulas with characteristic strengths and partial factors."""

from ...messages import Text
from ..design_code import design_code
from ..shear.truss import CONCRETE, angle, cot, flattest_strut, strut_range, truss
from ..shear.web import Forces, Resistance, ShearMethod, Step, Web
from . import shear as mc2010

__all__ = ["check"]

GAMMA_C, GAMMA_S = 1.5, 1.15
LOAD_FACTORS = (1.35, 1.5)  # γg and γq


def check(web: Web, forces: Forces, theta: float | None = None) -> Resistance:
    """The shear at which the section fails (7.3-11), as V and M change in proportion and N stays.

    M grows no further than the tension bars can carry.

    web: the section.
    forces: the design forces, in N and N·mm.
    theta: the strut angle, from 20 to 45 degrees. It is raised to θmin where it is flatter. By default the
        struts take their best angle.

    Return the `Resistance`, with the stirrups that the design shear needs.
    """
    from scipy.optimize import brentq

    design_code("mc2010").check_class(web.fck)
    strut_range(theta, cot(20), "Model Code 2010")
    z = mc2010.LEVER_ARM * web.d
    arm = forces.moment / forces.shear if forces.shear else 0.0
    gamma_c, gamma_s = web.gamma_c or GAMMA_C, web.gamma_s or GAMMA_S
    # N acts at the centroid, and the chords share it by the lever rule.
    share = 0.5 if web.bar_eccentricity is None else 1 - web.bar_eccentricity / z
    most = max(forces.moment, (web.tension_area * web.fyk / gamma_s + share * forces.axial) * z)

    def moment_at(shear: float) -> float:
        return min(arm * shear, most) if forces.shear else forces.moment

    def resist(shear: float, moment: float, stirrups: float) -> tuple[float, mc2010.Terms]:
        strain = mc2010.mid_depth_strain(
            moment, shear, forces.axial, z, web.modulus * web.tension_area, share
        )
        section = web.fck, web.bw, z, stirrups * web.fywk, web.aggregate_size
        return strain, mc2010.resist(shear, strain, *section, gamma_c, gamma_s, web.alpha, theta)

    force = mc2010.strut_strength(web.fck, gamma_c) * web.bw * z
    carried = brentq(lambda V: resist(V, moment_at(V), web.stirrups)[1].resistance - V, 0.0, force)
    strain, terms = resist(carried, moment_at(carried), web.stirrups)
    working = [Step("z", z, "mm"), Step(Text("M at failure"), moment_at(carried), "N·mm")]
    working += [
        Step("εx", float(strain)),
        Step("kv", float(terms.kv)),
        Step("VRd,c", float(terms.concrete), "N"),
    ]
    governs = CONCRETE
    if web.stirrups:
        governs = truss(float(terms.struts), float(terms.concrete + terms.stirrups))[1]
        working += [Step("VRd,s", float(terms.stirrups), "N"), Step("VRd,max", float(terms.struts), "N")]

    strain, terms_now = resist(forces.shear, forces.moment, web.stirrups)
    working += [
        Step(Text("εx at the design forces"), float(strain)),
        Step(Text("VRd at the design forces"), float(terms_now.resistance), "N"),
    ]
    minimum = mc2010.minimum_stirrups(web.fck, web.bw) / web.fywk
    strain = min(strain, mc2010.MAX_STRAIN)
    flattest = float(mc2010.flattest_strut(strain))
    high = flattest if theta is None else min(flattest, cot(theta))
    low = min(high, 1.0) if theta is None else high

    def crushing(cot_theta: float) -> float:
        return float(mc2010.strut_limit(strain, cot_theta, force, web.cot_alpha))

    calculated, design = None, flattest_strut(crushing, forces.shear, low, high)
    if forces.shear <= resist(forces.shear, forces.moment, 0.0)[1].resistance:
        calculated, design = 0.0, None
    elif design is not None:
        concrete = float(resist(forces.shear, forces.moment, minimum)[1].concrete)
        tie = z * web.fywk / gamma_s * web.sin_alpha * (design + web.cot_alpha)
        calculated = max(forces.shear - concrete, 0.0) / tie
    return Resistance(
        resistance=carried,
        governs=governs,
        theta=angle(float(terms.cot_theta)) if web.stirrups else None,
        calculated=calculated,
        design_theta=None if design is None else angle(design),
        minimum=minimum,
        spacing=None,
        leg_spacing=None,
        working=tuple(working),
    )


METHODS = (ShearMethod("mc2010", "MC2010", LOAD_FACTORS, check, (GAMMA_C, GAMMA_S)),)
