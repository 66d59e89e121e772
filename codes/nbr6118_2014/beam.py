"""The clauses of NBR 6118:2014 that verify a whole beam, gathered."""

import math
from collections.abc import Mapping

from ...messages import Text
from ..beam_clauses import ActionClauses, BeamClauses, DetailingClauses, ServiceClauses, ShearClauses
from ..strength.basis import Basis
from ..working import Working
from . import actions, cracking, deflection, detailing, stirrups


def concrete_working(work: Working, basis: Basis, fctm: float) -> None:
    """Write fcd, the peak of the design law, and the tensile strengths (8.2.5, 8.2.10.1 and 12.3.3)."""
    work.find("fcd", "stress", basis.fcd, "{fck}/{γc}")
    work.find("σcd", "stress", basis.concrete.peak, "0.85·{fcd}")
    tensile_working(work, basis, fctm, above_c50="2.12·ln(1 + 0.11·{fck})")


def tensile_working(work: Working, basis: Basis, fctm: float, above_c50: str) -> None:
    """Write fctm and fctd (8.2.5). The editions differ in the formula for fctm above C50."""
    work.find("fctm", "stress", fctm, "0.3·{fck}^(2/3)" if basis.fck <= 50 else above_c50)
    work.find("fctd", "stress", 0.7 * fctm / basis.gamma_c, "0.7·{fctm}/{γc}")


def wall_limit(work: Working, span: float) -> float:
    """On the deflection after masonry is built, in mm, from the span in mm (table 13.3)."""
    work.given("length", l=span)
    return work.find("alim", "length", min(span / 500, 10.0), "min({l}/500; {10 mm})")


def deflection_working(work: Working, found: Mapping[str, float], immediate: float, long_term: float) -> None:
    """Write how `deflection.stiffness` came to a span's deflections, from what it found (17.3.2.1)."""
    work.given("moment", Ma=1e6 * found["Ma_kNm"])
    work.given("stress", Ecs=found["E_MPa"])
    work.given("inertia", Ic=found["gross_inertia_mm4"], III=found["cracked_inertia_mm4"])
    work.given("ratio", α=found["alpha"])
    work.given("stress", fct=found["fct_MPa"])
    work.given("length", yt=found["yt_mm"])
    work.find(
        "Mr", "moment", 1e6 * found["Mr_kNm"], "0.5·" * bool(found["plain_bars"]) + "{α}·{fct}·{Ic}/{yt}"
    )
    branson = "min(({Mr}/{Ma})^3·{Ic} + (1 − ({Mr}/{Ma})^3)·{III}; {Ic})"
    work.find("Ieq", "inertia", found["inertia_mm4"], branson if work["Ma"] > work["Mr"] else "{Ic}")
    work.remark(Text("The elastic line with the stiffness E_[cs]·I_[eq] of each span gives a_[0] at once."))
    work.given("length", a0=abs(immediate))
    work.given("ratio", ξt=found["xi_last"], ξt0=found["xi_first"])
    work.state("ρ′", "ratio", found["compression_ratio"])
    work.find("αf", "ratio", found["alpha_f"], "({ξt} − {ξt0})/(1 + 50·{ρ′})")
    if math.isclose(long_term, immediate * (1 + found["alpha_f"]), rel_tol=1e-4):
        work.find("a", "length", abs(long_term), "{a0}·(1 + {αf})")
    else:
        work.remark(Text("With each stiffness divided by its own 1 + α_[f], it gives a in the end."))
        work.given("length", a=abs(long_term))


BEAM = BeamClauses(
    concrete_working,
    ActionClauses(actions.LOAD_FACTORS, actions.USES, actions.combinations),
    ShearClauses(
        stirrups.resistance, stirrups.minimum, stirrups.spacing, stirrups.leg_spacing, stirrups.shift
    ),
    DetailingClauses(
        minimum_steel=detailing.minimum_steel,
        clear_gaps=detailing.clear_gaps,
        anchorage=detailing.anchorage,
        support_share=detailing.support_share,
        deep_beam=detailing.deep_beam,
        flange_overhang=detailing.flange_overhang,
        sagging_lengths=detailing.SAGGING_LENGTHS,
        skin_from=detailing.SKIN_FROM,
    ),
    ServiceClauses(
        exposures=cracking.EXPOSURES,
        usual_exposure="II",
        crack_state="frequent",
        modular_ratio=lambda Es, fck: cracking.MODULAR_RATIO,
        crack_bond=cracking.surface_factor,
        crack_width=cracking.crack_width,
        steel_stress=None,
        deflection=deflection.stiffness,
        deflection_working=deflection_working,
        wall_limit=wall_limit,
        span_over_variable=350.0,  # table 13.3, so that the floor is not felt to vibrate
    ),
    numbers={
        "concrete": "8.2.5, 8.2.10.1, 12.3",
        "steel": "8.3.5, 12.3",
        "end_tie": "18.3.2.4",
        "bending": "17.2.2, 17.4.2",
        "anchorage": "9.3.2.1, 9.4.2",
        "minimum_steel": "17.3.5.2.1",
        "maximum_steel": "17.3.5.2.4",
        "ductility": "14.6.4.3",
        "support_steel": "18.3.2.4",
        "bar_spacing": "18.3.2.2",
        "shear": "17.4.2",
        "minimum_stirrups": "17.4.1.1.1",
        "stirrup_spacing": "18.3.3.2",
        "leg_spacing": "18.3.3.2",
        "crack_width": "13.4.2, 17.3.3.2",
        "deflection": "13.3, 17.3.2.1",
        "deflection_after_walls": "13.3, 17.3.2.1",
        "deflection_from_variable": "13.3, 17.3.2.1",
        "deep_beam": "18.3.1",
    },
    unconfirmed={
        "strut_angle": Text(
            "With Model II, the shift al is that of 17.4.2.3 c) as amended in 2026, which is the longer."
        ),
        "overhang": Text(
            "Against overturning, the permanent loads on an overhang take γg, and the others γg,inf."
        ),
    },
)
