"""Anchorage and detailing by NBR 6118:2014, in mm and MPa."""

from collections.abc import Callable

from ..anchorage import POOR_BOND, least_length, size_factor
from ..beam_clauses import AnchorageLength, Bar
from ..strength.design import SteelForMoment
from ..working import Working
from .bending import MINIMUM_RATIO, minimum_moment
from .cracking import surface_factor
from .materials import mean_tensile_strength

HOOK = 0.7  # α of 9.4.2.5
SAGGING_LENGTHS = (1.0, 0.75, 0.6)  # a/l, 14.6.2.2
SKIN_FROM = 600.0  # 17.3.5.2.3


def minimum_steel(work: Working, steel: SteelForMoment, fctm: float) -> float:
    """As,min: the steel for Md,min, and 0.15% of Ac at least (17.3.5.2.1)."""
    section = steel.section
    work.given("inertia", Ic=section.inertia)
    work.given("length", yt=section.height - section.centroid, d=steel.d)
    work.given("area", Ac=section.area)
    work.given("stress", fctm=fctm, fyd=steel.basis.steel(steel.material).fyd)
    moment = work.find(
        "Md,min", "moment", minimum_moment(section.inertia / work["yt"], fctm), "0.8·1.3·{fctm}·{Ic}/{yt}"
    )
    rows, _ = steel.rows(moment)
    if rows:  # no steel would do in a section that is too small for Md,min, which then fails in ductility
        work.given("length", z=moment / (rows[0].area * work["fyd"]))
        area = work.find("As", "area", rows[0].area, "{Md,min}/({z}·{fyd})")
        return work.find("As,min", "area", max(area, MINIMUM_RATIO * section.area), "max({As}; 0.0015·{Ac})")
    return work.find("As,min", "area", MINIMUM_RATIO * section.area, "0.0015·{Ac}")


def good_bond(depth: float, height: float) -> bool:
    """For a level bar at a depth from the top (9.3.1)."""
    return height - depth <= 300 if height < 600 else depth >= 300


def anchorage(work: Working, bar: Bar, fck: float, gamma_c: float) -> AnchorageLength:
    """lb,nec in mm, by this edition's η1 and fctm (9.4.2.5)."""
    return anchorage_with(surface_factor, mean_tensile_strength(fck), work, bar, gamma_c)


def anchorage_with(
    eta_1: Callable[[bool, str | None], float], fctm: float, work: Working, bar: Bar, gamma_c: float
) -> AnchorageLength:
    """lb,nec (9.3.2.1, 9.4.2.4 and 9.4.2.5), by an edition's η1 and fctm. Plain bars need a hook."""
    good = good_bond(bar.depth, bar.height)
    factors = eta_1(bar.plain, bar.grade), 1.0 if good else POOR_BOND, size_factor(bar.diameter)
    work.given("fine", φ=bar.diameter)
    work.given("stress", fyd=bar.fyd, fctd=0.7 * fctm / gamma_c)
    work.given("ratio", η1=factors[0], η2=factors[1], η3=factors[2])
    bond = factors[0] * factors[1] * factors[2] * work["fctd"]
    work.find("fbd", "stress", bond, "{η1}·{η2}·{η3}·{fctd}")
    basic = max(bar.diameter / 4 * bar.fyd / bond, 25 * bar.diameter)
    work.find("lb", "length", basic, "max({φ}/4·{fyd}/{fbd}; 25·{φ})")
    least = least_length(work, "lb,min", "lb")
    work.state("σsd/fyd", "ratio", bar.stress_ratio)
    hooked = max(HOOK * basic * bar.stress_ratio, least)
    if bar.plain:
        work.find("lb,nec", "length", hooked, "max(0.7·{lb}·{σsd/fyd}; {lb,min})")
        return AnchorageLength(good, None, hooked)
    straight = work.find(
        "lb,nec", "length", max(basic * bar.stress_ratio, least), "max({lb}·{σsd/fyd}; {lb,min})"
    )
    return AnchorageLength(good, straight, hooked)


def clear_gaps(diameter: float, stone: float) -> tuple[float, float]:
    """Between bars, across and upright (18.3.2.2)."""
    return max(20.0, diameter, 1.2 * stone), max(20.0, diameter, 0.5 * stone)


def support_share(moment_ratio: float) -> float:
    """Of the span's bottom steel, from the support's hogging moment over the span's (18.3.2.4)."""
    return 1 / 3 if moment_ratio <= 0.5 else 1 / 4


def deep_beam(continuous: bool) -> float:
    """The span over the height below which the rules for beams do not hold (18.3.1)."""
    return 3.0 if continuous else 2.0


def flange_overhang(overhang: float, sagging_length: float) -> float:
    """The most that is effective on one side of the web (14.6.2.2)."""
    return 0.1 * sagging_length
