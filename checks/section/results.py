"""What the study of a section finds, as plain data in N, mm and MPa."""

from dataclasses import dataclass, field

from ...codes.geometry import tension_bars
from ...codes.strength import Basis
from ...codes.strength.comparison import Compared
from ...codes.strength.design import Design
from ...codes.strength.resistance import Interaction, LoadCheck, Strength
from ...codes.strength.response import Cracking
from ...fem import MomentCurvature, Section
from ...shown import Shown, one_line, short_repr


@dataclass(frozen=True, eq=False)
class Bending:
    """One sense of bending, as sizes. `section` has its compressed face up; `strengths` is by law.

    minimum_area: the least tension steel that the code asks of a beam bent this way.
    beyond_capacity, no_curve: why a law has no strength, and why a strength has no curve.
    least_moment: above 0 where the axial force is carried only with that much moment.
    loaded: false if nothing bends the section this way, so that its steel is not judged.
    """

    section: Section
    cracking: Cracking | None
    curve: MomentCurvature | None = None
    ultimate_moment: float | None = None
    ultimate_curvature: float | None = None
    strengths: dict[str, Strength] = field(default_factory=dict)
    minimum_area: float | None = None
    beyond_capacity: str | None = None
    no_curve: str | None = None
    least_moment: float = 0.0
    loaded: bool = True

    __repr__ = short_repr

    @property
    def tension_area(self) -> float:
        return sum(row.area for row in tension_bars(self.section.bars, self.section.height))

    @property
    def converged(self) -> bool:
        return self.curve is None or self.curve.end_reason != "not_converged"


@dataclass(frozen=True, eq=False)
class SectionStudy(Shown):
    """A section's strength. `to_frame()` is its moment-curvature, and a notebook shows it in brief.

    section, name, position: what was studied, and where along its beam that is, in mm.
    axial: the held axial force in N, positive in compression.
    bases: the code's design laws by name, the parabola first. Empty with no code.
    sagging, hogging: what was found for each sense of bending.
    interactions: the N-M diagrams by law. With no code the only one is "own", and a design adds "design".
    checks: each pair of loads against the diagram.
    design: the steel for a design load, if one was given.
    comparison, compared_in_hogging: every code's law on this section, and the sense in which they bend it.
    assumptions, warnings: sentences, each with a `code` and `values`.
    """

    section: Section
    axial: float
    bases: dict[str, Basis]
    sagging: Bending
    hogging: Bending
    interactions: dict[str, Interaction]
    checks: tuple[LoadCheck, ...]
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    name: str = "section"
    position: float | None = None
    design: Design | None = None
    comparison: tuple[Compared, ...] = ()
    compared_in_hogging: bool = False

    def __repr__(self) -> str:
        symbol = "MRd" if self.bases else "Mu"
        moments = (
            f"{sense} {symbol} {side.ultimate_moment / 1e6:.4g} kN·m"
            for sense, side in self.sides.items()
            if side.ultimate_moment is not None
        )
        return one_line(self, self.name, f"N {self.axial / 1e3:g} kN", *moments, warnings=self.warnings)

    @property
    def basis(self) -> Basis | None:
        """That of the parabola, which gives the design strength; None without a code."""
        return self.bases.get("parabola")

    @property
    def sides(self) -> dict[str, Bending]:
        """Both senses of bending, under "sagging" and "hogging"."""
        return {"sagging": self.sagging, "hogging": self.hogging}

    @property
    def converged(self) -> bool:
        """Whether the solver followed both curves to their ends."""
        return self.sagging.converged and self.hogging.converged
