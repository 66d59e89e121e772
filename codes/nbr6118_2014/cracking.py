"""Crack widths by NBR 6118:2014, 17.3.3.2, in mm and MPa."""

from ..beam_clauses import Crack, Exposure
from ..working import Working

# The limits on wk of table 13.4, and the covers of beams in table 7.2.
EXPOSURES = {
    "I": Exposure(0.4, 25.0),
    "II": Exposure(0.3, 30.0),
    "III": Exposure(0.3, 40.0),
    "IV": Exposure(0.2, 50.0),
}
MODULAR_RATIO = 15.0  # which the clause allows for the bars' stress
REACH = 7.5  # diameters from a bar's axis, within which the concrete belongs to Acr


def surface_factor(plain: bool, grade: str | None) -> float:
    """η1: 1 for plain bars, 1.4 for indented ones, which CA-60 is taken to be, 2.25 for ribbed (9.3.2.1)."""
    return 1.0 if plain else 1.4 if grade and grade.startswith("CA-60") else 2.25


def crack_width(work: Working, crack: Crack) -> float:
    """wk of the bar whose φ/η1 is largest (17.3.3.2). All the tension bars share one stress and one Acr."""
    zone = crack.zone
    sizes = (row.diameter or 0.0 for row in zone.rows)
    diameter, eta_1 = max(zip(sizes, crack.bonds, strict=True), key=lambda bar: bar[0] / bar[1])
    work.given("area", As=zone.area, Acr=zone.concrete_within(REACH))
    return width_of_group(work, diameter, crack.stress, crack.Es, crack.fctm, eta_1)


def width_of_group(
    work: Working, diameter: float, stress: float, Es: float, fctm: float, eta_1: float
) -> float:
    """The smaller of w1 and w2, once the working has As and Acr (17.3.3.2)."""
    work.given("fine", φ=diameter)
    work.given("stress", σs=stress, Es=Es, fctm=fctm)
    work.given("ratio", η1=eta_1)
    ratio = work.find("ρr", "ratio", work["As"] / work["Acr"], "{As}/{Acr}")
    slip = diameter / (12.5 * eta_1) * stress / Es
    w1 = work.find("w1", "fine", slip * 3 * stress / fctm, "{φ}/(12.5·{η1})·({σs}/{Es})·3·{σs}/{fctm}")
    w2 = work.find("w2", "fine", slip * (4 / ratio + 45), "{φ}/(12.5·{η1})·({σs}/{Es})·(4/{ρr} + 45)")
    return work.find("wk", "fine", min(w1, w2), "min({w1}; {w2})")
