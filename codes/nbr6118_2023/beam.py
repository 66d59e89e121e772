"""What NBR 6118:2023 changes for a whole beam: ηc, fctm, and η1, which goes by the grade of steel."""

from dataclasses import replace

from ..beam_clauses import AnchorageLength, Bar
from ..ec2_2004.materials import mean_tensile_strength
from ..nbr6118_2014.beam import BEAM as OF_2014
from ..nbr6118_2014.beam import tensile_working
from ..nbr6118_2014.detailing import anchorage_with
from ..strength.basis import Basis
from ..working import Working


def concrete_working(work: Working, basis: Basis, fctm: float) -> None:
    """Write fcd, the peak of the design law with ηc, and the tensile strengths (8.2.5 and 8.2.10.1)."""
    work.find("fcd", "stress", basis.fcd, "{fck}/{γc}")
    work.find("ηc", "ratio", basis.working["eta_c"], "min((40/{fck})^(1/3); 1)")
    work.find("σcd", "stress", basis.concrete.peak, "0.85·{ηc}·{fcd}")
    tensile_working(work, basis, fctm, above_c50="2.12·ln(1 + 0.1·({fck} + 8))")


def surface_factor(plain: bool, grade: str | None) -> float:
    """η1 (table 8.2): 2.25 for CA-50, and 1 for CA-25 and CA-60. Any other steel goes by its surface."""
    return 1.0 if plain or (grade and grade.startswith("CA-60")) else 2.25


def anchorage(work: Working, bar: Bar, fck: float, gamma_c: float) -> AnchorageLength:
    """lb,nec in mm, by this edition's η1 and fctm (9.4.2.5)."""
    return anchorage_with(surface_factor, mean_tensile_strength(fck), work, bar, gamma_c)


BEAM = replace(
    OF_2014,
    concrete_working=concrete_working,
    detailing=replace(OF_2014.detailing, anchorage=anchorage),
    service=replace(OF_2014.service, crack_bond=surface_factor),
)
