"""The clauses of Eurocode 2 (EN 1992-1-1:2004) and EN 1990 that verify a whole beam, gathered."""

from collections.abc import Mapping

from ...messages import Text
from ..beam_clauses import ActionClauses, BeamClauses, DetailingClauses, ServiceClauses, ShearClauses
from ..strength.basis import Basis
from ..working import Working
from . import actions, cracking, deflection, detailing, stirrups
from .materials import secant_modulus
from .shear import LEVER_ARM


def concrete_working(work: Working, basis: Basis, fctm: float) -> None:
    """Write fcd, the peak of the design law, and fctm (3.1.6, 3.1.7 and table 3.1)."""
    work.given("ratio", αcc=basis.fcd * basis.gamma_c / basis.fck)
    work.find("fcd", "stress", basis.fcd, "{αcc}·{fck}/{γc}")
    work.find("σcd", "stress", basis.concrete.peak, "{fcd}")
    work.find("fctm", "stress", fctm, "0.3·{fck}^(2/3)" if basis.fck <= 50 else "2.12·ln(1 + ({fck} + 8)/10)")


def wall_limit(work: Working, span: float) -> float:
    """On the deflection after construction, in mm, from the span in mm (7.4.1(5))."""
    work.given("length", l=span)
    return work.find("alim", "length", span / 500, "{l}/500")


def deflection_working(work: Working, found: Mapping[str, float], immediate: float, long_term: float) -> None:
    """Write how `deflection.stiffness` came to a span's deflection, from the values that it found (7.4.3)."""
    work.given("stress", Ecm=found["E_MPa"])
    work.given("ratio", φ=found["creep"])
    work.given("strain", εcs=found["shrinkage"])
    work.given("moment", Ma=1e6 * found["Ma_kNm"], Mcr=1e6 * found["Mr_kNm"])
    work.find(
        "Ec,eff", "stress", deflection.effective_modulus(found["E_MPa"], found["creep"]), "{Ecm}/(1 + {φ})"
    )
    if found["zeta"]:
        work.find("ζ", "ratio", found["zeta"], "1 − 0.5·({Mcr}/{Ma})^2")
    else:
        work.given("ratio", ζ=0.0)
    work.remark(
        Text(
            "With each section's own ζ, the curvatures of the moments (7.18) and of shrinkage (7.21) add up "
            "along the beam to a_[M] and a_[cs]."
        )
    )
    sign, shrinkage = 1 if long_term >= 0 else -1, found.get("shrinkage_mm", 0.0)
    work.given("length", aM=sign * (long_term - shrinkage), acs=sign * shrinkage)
    work.find("a", "length", abs(long_term), "{aM} + {acs}")


BEAM = BeamClauses(
    concrete_working,
    ActionClauses(
        actions.LOAD_FACTORS,
        actions.USES,
        actions.combinations,
        takes_xi=True,
        for_equilibrium=actions.FOR_EQUILIBRIUM,
    ),
    ShearClauses(
        stirrups.resistance,
        stirrups.minimum,
        stirrups.spacing,
        stirrups.leg_spacing,
        stirrups.shift,
        tie_lever=LEVER_ARM,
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
        takes_plain_bars=False,
    ),
    ServiceClauses(
        exposures=cracking.EXPOSURES,
        usual_exposure="XC3",
        crack_state="quasi_permanent",
        modular_ratio=lambda Es, fck: Es / secant_modulus(fck),
        crack_bond=cracking.surface_factor,
        crack_width=cracking.crack_width,
        steel_stress=cracking.STEEL_STRESS,
        deflection=deflection.stiffness,
        deflection_working=deflection_working,
        wall_limit=wall_limit,
    ),
    numbers={
        "concrete": "3.1",
        "steel": "3.2.7",
        "end_tie": "9.2.1.4(2)",
        "bending": "6.1, 9.2.1.3",
        "anchorage": "8.4",
        "minimum_steel": "9.2.1.1(1)",
        "maximum_steel": "9.2.1.1(3)",
        "ductility": "5.5(4)",
        "support_steel": "9.2.1.4, 9.2.1.5",
        "bar_spacing": "8.2",
        "shear": "6.2.2, 6.2.3",
        "minimum_stirrups": "9.2.2(5)",
        "stirrup_spacing": "9.2.2(6)",
        "leg_spacing": "9.2.2(8)",
        "crack_width": "7.3.1, 7.3.4",
        "steel_stress": "7.2(5)",
        "concrete_stress": "7.2(2)",
        "deflection": "7.4.1(4), 7.4.3",
        "deflection_after_walls": "7.4.1(5), 7.4.3",
        "deep_beam": "5.3.1(3)",
    },
    unconfirmed={
        "cantilever": Text("A cantilever's limits on deflection are those of a span of twice its length."),
        "XD3": Text("Class XD3 has the limit on crack width of XD2, as in the Belgian annex."),
    },
)
