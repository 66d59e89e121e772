"""The shear clauses of NBR 6118:2014 with their working, for upright stirrups, and the shift rule.

With no strut angle it is Model I, and with one Model II. A `Web` is in N, mm and MPa.
"""

from ...messages import Text
from ..shear.truss import cot
from ..shear.web import Forces, Resistance, Web
from ..working import Working
from . import shear
from .materials import mean_tensile_strength


def resistance(work: Working, web: Web, design_shear: float, theta: float | None) -> Resistance:
    """VRd, the lesser of what the struts and the ties carry (17.4.2.2 and 17.4.2.3)."""
    forces = Forces(design_shear)
    answer = shear.model_1(web, forces) if theta is None else shear.model_2(web, forces, theta)
    found = {step.symbol: step.value for step in answer.working}
    work.remark(Text("Model I.") if theta is None else Text("Model II, with θ = {theta:g}°.", theta=theta))
    work.given("length", bw=web.bw, d=web.d)
    work.given("stress", fcd=found["fcd"], fctd=found["fctd"], fywd=found["fywd"])
    work.given("ratio", αv2=found["αv2"])
    if theta is None:
        work.find("VRd2", "force", found["VRd2"], "0.27·{αv2}·{fcd}·{bw}·{d}")
    else:
        work.state("cot θ", "ratio", cot(theta))
        work.find("VRd2", "force", found["VRd2"], "0.54·{αv2}·{fcd}·{bw}·{d}·{cot θ}/(1 + {cot θ}^2)")
    if not web.stirrups:
        work.remark(Text("There are no stirrups here, so the rule for slabs serves (19.4.1)."))
        work.given("ratio", k=found["k"], ρl=found["ρl"])
        work.given("stress", τRd=shear.slab_shear_stress(web))
        work.find("VRd1", "force", found["VRd1"], "{τRd}·{k}·(1.2 + 40·{ρl})·{bw}·{d}")
        work.find("VRd", "force", answer.resistance, "min({VRd1}; {VRd2})")
        return answer
    work.find("Vc0", "force", found["Vc0"], "0.6·{fctd}·{bw}·{d}")
    if theta is None:
        work.find("Vsw", "force", found["Vsw"], "{Asw/s}·0.9·{d}·{fywd}")
        work.find("VRd3", "force", found["VRd3"], "{Vc0} + {Vsw}")
    else:
        work.find("Vsw", "force", found["Vsw"], "{Asw/s}·0.9·{d}·{fywd}·{cot θ}")
        work.find("VRd3", "force", found["VRd3"], "{Vsw} + {Vc0}·max(1 − {Vsw}/{VRd2}; 0)")
    work.find("VRd", "force", answer.resistance, "min({VRd2}; {VRd3})")
    return answer


def minimum(work: Working, web: Web) -> float:
    """The least Asw/s (17.4.1.1.1)."""
    work.given("length", bw=web.bw)
    work.given("stress", fctm=mean_tensile_strength(web.fck), fywk=web.fywk)
    least = shear.minimum_ratio(web.fck, web.fywk) * web.bw
    return work.find("Asw,min/s", "area_per_length", least, "0.2·{fctm}/{fywk}·{bw}")


def spacing(work: Working, web: Web, design_shear: float, answer: Resistance) -> float:
    """The most along the beam (18.3.3.2)."""
    low = _use_of_struts(work, web, design_shear, answer) <= shear.CLOSE_STIRRUPS
    formula = "min(0.6·{d}; {300 mm})" if low else "min(0.3·{d}; {200 mm})"
    return work.find("smax", "length", answer.spacing or 0.0, formula)


def leg_spacing(work: Working, web: Web, design_shear: float, answer: Resistance) -> float:
    """The most across the beam (18.3.3.2)."""
    low = _use_of_struts(work, web, design_shear, answer) <= shear.CLOSE_LEGS
    formula = "min({d}; {800 mm})" if low else "min(0.6·{d}; {350 mm})"
    return work.find("st,max", "length", answer.leg_spacing or 0.0, formula)


def _use_of_struts(work: Working, web: Web, design_shear: float, answer: Resistance) -> float:
    work.given("length", d=web.d)
    work.given(
        "force", Vd=design_shear, VRd2=next(step.value for step in answer.working if step.symbol == "VRd2")
    )
    return work.find("Vd/VRd2", "ratio", design_shear / work["VRd2"], "{Vd}/{VRd2}")


def shift(work: Working, web: Web, design_shear: float, theta: float | None) -> float:
    """al, from 0.5·d to d, for the largest shear of the stretch (17.4.2.2 c and 17.4.2.3 c)."""
    Vc, cot_theta = shear.concrete_share(web), 1.0 if theta is None else cot(theta)
    if theta is not None:
        Vc = shear.fading_share(design_shear, Vc, shear.strut_force(web) * cot_theta / (1 + cot_theta**2))
    work.given("length", d=web.d)
    work.state("Vd,max", "force", design_shear)
    work.given("force", Vc=Vc)
    if design_shear <= Vc:
        return work.find("al", "length", web.d, "{d}")
    share = min(0.5 * design_shear / (design_shear - Vc) * cot_theta, 1.0)
    if theta is None:
        return work.find("al", "length", share * web.d, "{d}·min(0.5·{Vd,max}/({Vd,max} − {Vc}); 1)")
    work.state("cot θ", "ratio", cot_theta)
    return work.find("al", "length", share * web.d, "{d}·min(0.5·{cot θ}·{Vd,max}/({Vd,max} − {Vc}); 1)")
