"""What the verdict needs of a bundled beam: both readings of its load, and the traits of its section.

The bundled beams are simple spans of one rectangle and one steel, so Ma grows in step with the load.
"""

from dataclasses import dataclass

from ...cases import Case
from ...checks.deflection import HandCalculation
from ...codes.deflection import Formula, proposal, refit
from ...codes.nbr6118_2014 import deflection as nbr6118
from ..comparison import SHARES, Comparison, Predictor, compare

UNKNOWN_FY = 550.0  # MPa: a generous mean for the capacity check, where only a grade is on record
BLOCK_STRESS = 0.85  # of fcm, in the rectangular block of the plastic moment


@dataclass(frozen=True)
class Traits:
    """What the verdict needs to know of the critical section.

    Mr: the proposal's, with Ic in cm⁴.  section_Mr: fctm·Ic/yt.  plastic_load: the total load that
    takes it to its plastic moment.  held_gross, unit_gross: the deflection with Eci·Ic under the held
    loads, and for each further newton.
    """

    steel_ratio: float
    compression_area: float
    height: float
    fck: float
    Mr: float
    section_Mr: float
    plastic_load: float
    held_Ma: float
    held_gross: float
    unit_gross: float


@dataclass(frozen=True, eq=False)
class AuditedBeam(Comparison):
    """A comparison with points on the basis "thesis" too. `disputed`: the thesis used twice the load."""

    disputed: bool
    traits: Traits


def audit(predictor: Predictor) -> AuditedBeam:
    """A beam is disputed if the thesis put on each of two points a load that was their total."""
    beam, case = compare(predictor), predictor.case
    disputed = (case.info["loading"], case.info.get("published_load_is")) == ("third_points", "total")
    for share in SHARES:
        if test := beam.points.get(("test", share)):
            beam.points["thesis", share] = (
                predictor.point(2 * test.load, test.reference) if disputed else test
            )
    assert predictor.hand
    traits = _traits(case, predictor.hand, predictor.result.monitor)
    return AuditedBeam(**vars(beam), disputed=disputed, traits=traits)


def _traits(case: Case, hand: HandCalculation, monitor: float) -> Traits:
    (held,), (span,) = hand.spans(0.0), hand.spans(1.0)
    section, (grade, *_), unit_load = span.section, span.tension_grades, case.beam.growing_load
    force = section.tension_area * (grade.fy if grade.measured and grade.fy else UNKNOWN_FY)
    block_depth = section.block_depth(force / (BLOCK_STRESS * case.nominal.fcm))
    plastic_moment = force * (section.effective_depth - block_depth / 2)
    gross = Formula(lambda span: nbr6118.initial_modulus(span.materials) * span.section.inertia, "gross", "")
    start, loaded = (hand.deflections(gross, factor).at(monitor) or 0.0 for factor in (0.0, 1.0))
    return Traits(
        steel_ratio=section.tension_area / section.area,
        compression_area=section.compression_area,
        height=section.height,
        fck=span.fck,
        Mr=proposal.cracking_moment(span),
        section_Mr=refit.section_moment(span),
        plastic_load=unit_load * (plastic_moment - held.Ma) / (span.Ma - held.Ma),
        held_Ma=held.Ma,
        held_gross=start,
        unit_gross=(loaded - start) / unit_load,
    )
