"""Every law and code on one section."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...errors import InputError, require_positive
from ...fem.section import Section
from ...messages import Text, joined
from ..design_code import design_code, design_codes
from ..design_laws import LAWS, PROPOSALS
from ..reinforcement import Grade
from .basis import Basis, bending_clauses, check_factors, design_basis
from .resistance import Failure, Resistance, Strength

PROPOSALS_CODE = "nbr6118-2014"  # the proposals come from a comparison with NBR 6118, and take its factors
VARIANTS = (
    *((code.name, law) for code in design_codes("bending") for law in bending_clauses(code.name).laws),
    *((PROPOSALS_CODE, law) for law in PROPOSALS),
)
SHORT_NAMES = {"parabola": Text("parabola"), "block": Text("block")}


@dataclass(frozen=True)
class Compared:
    """One law's strength, or the reason why it has none; and the steel that it needs, if that was asked."""

    code: str
    law: str
    strength: Strength | None = None
    reason: str | None = None
    required_area: float | None = None

    @property
    def moment(self) -> float | None:
        return self.strength.moment if self.strength else None

    @property
    def failure(self) -> Failure | None:
        return self.strength.failure if self.strength else None

    @property
    def title(self) -> str:
        if self.law in PROPOSALS:
            return Text("{law}, NBR factors", law=LAWS[self.law])
        return joined([design_code(self.code).title, SHORT_NAMES[self.law]], ", ")


def compare_laws(
    section: Section,
    fck: float,
    steel: float | Grade | Mapping[str, Grade] = 500.0,
    axial: float = 0.0,
    hogging: bool = False,
    *,
    required_area: Callable[[Basis], float | None] | None = None,
    gamma_c: float | None = None,
    gamma_s: float | None = None,
    alpha_cc: float | None = None,
) -> tuple[Compared, ...]:
    """A section's design strength by each code and law.

    section: with its bars, in mm.
    fck: the concrete's characteristic strength, in MPa.
    steel: fyk in MPa, a `Grade`, or one for each material that the bars name.
    axial: in N, positive in compression.
    hogging: True for the strength in hogging.
    required_area: a function that gives the steel that a `Basis` needs, in mm², to list beside its strength.
    gamma_c, gamma_s, alpha_cc: a factor that is given replaces that of every code that has it.

    Return a row for each, with its `code`, `law` and `required_area`, and its `moment` in N·mm or the
    `reason` why it has none.
    """
    require_positive("design basis", fck=fck)
    check_factors(gamma_c, gamma_s, alpha_cc)  # the user's errors, not one law's reason
    rows = []
    for code, law in VARIANTS:
        clauses = bending_clauses(code)
        factors = {"gamma_c": gamma_c, "gamma_s": gamma_s} if clauses.partial_factors else {}
        factors |= {"alpha_cc": alpha_cc} if clauses.takes_alpha_cc else {}
        strength = reason = area = None
        try:
            basis = design_basis(code, fck, steel, law, **factors)
            area = required_area(basis) if required_area else None
            strength = Resistance(section, basis).strength(axial, hogging)
        except InputError as error:
            reason = error.text
        rows.append(Compared(code, law, strength, reason, area))
    return tuple(rows)
