"""What a deflection formula is told: one span under its service load, in N, mm and MPa."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple

from ...constitutive.law import Array
from ...constitutive.long_term import TimeRules
from ...constitutive.long_term.mix import MATURE, Mix
from ...fem.section import Section
from ...fem.timeline import MONTH, YOUNGEST, Time, mix_of
from ..geometry import notional_size
from .bent_section import BentSection

Supports = Literal["simple", "propped", "fixed", "cantilever"]
NO_SHRINKAGE = Time(shrinkage=False)


@dataclass(frozen=True)
class BarGrade:
    """A bar material.

    modulus: Es, in MPa.
    fy: the yield stress in MPa; None for bars that do not yield.
    measured: whether `fy` is a measured value, and not a characteristic one.
    plain: whether the bars have no ribs.
    """

    modulus: float
    fy: float | None = 500.0
    measured: bool = False
    plain: bool = False


@dataclass(frozen=True)
class Materials:
    """The materials as the hand formulas take them.

    fck: the concrete's characteristic strength, in MPa.
    bars: the grade of each `Bars.material`.
    Ec, ft: the initial modulus and the tensile strength in MPa, only if measured.
    usual_moduli: the bar materials whose modulus nobody gave, for which each code takes its own.
    """

    fck: float
    bars: Mapping[str, BarGrade]
    Ec: float | None = None
    ft: float | None = None
    usual_moduli: frozenset[str] = frozenset()


class Maturity(NamedTuple):
    """The concrete's strength and modulus when it is loaded, over those at 28 days."""

    strength: float
    modulus: float


@dataclass(frozen=True)
class Service:
    """The service load, and how long it lasts.

    psi2: the share ψ2 of the variable loads that acts.
    age_at_loading, duration: in months.
    creep: the final coefficient φ.
    time: gives the shrinkage, the cement and the air. Its own age and creep are not read.
    """

    psi2: float = 1.0
    age_at_loading: float = 1.0
    duration: float = 70.0
    creep: float = 2.0
    time: Time = NO_SHRINKAGE

    @property
    def days_at_loading(self) -> float:
        """The age at loading, in days."""
        return max(self.age_at_loading * MONTH, YOUNGEST)

    def mix(self, fck: float, section: Section) -> Mix:
        """What the curves of creep and ageing need to know, as the simulation takes it.

        fck: the concrete's characteristic strength, in MPa.
        section: that of the beam, all along.
        """
        return mix_of(self.time, fck, self.time.notional_size or notional_size(section))


class Stretch(NamedTuple):
    """Elements of a span that have the same bars, and their section under each sign of moment."""

    elements: slice
    sagging: BentSection
    hogging: BentSection


@dataclass(frozen=True, eq=False)
class Bay:
    """The beam from one bearing to the next, or an overhang.

    supports: "propped" has one end that is fixed or continuous, and "fixed" has two.
    continuous: whether a neighbouring span or a spring stands in for a fixed end.
    rigid: it deflects only as it bends, between two unyielding bearings.
    hinged: there is a hinge between its ends.
    """

    start: float
    end: float
    supports: Supports
    continuous: bool
    _: KW_ONLY
    rigid: bool = True
    hinged: bool = False

    @property
    def length(self) -> float:
        """In mm."""
        return self.end - self.start


@dataclass(frozen=True, eq=False)
class Span(Bay):
    """A bay under its service load.

    start, end: in mm from the beam's left end.
    supports: "simple", "propped", "fixed" or "cantilever".
    continuous: whether a neighbouring span or a spring stands in for a fixed end.
    rigid: it deflects only as it bends, between two unyielding bearings.
    hinged: there is a hinge between its ends.
    Ma, position: the size in N·mm and the place in mm of the critical moment. It is the largest moment
        within the span, or at the support of a cantilever.
    section: the section there, turned so that its compressed face is up.
    materials, service: those of the whole beam.
    x, moment: places in mm and the elastic moments there in N·mm, shaped (elements, 3): the start, middle
        and end of each element.
    stretches: the runs of elements that have the same bars, each with its section.
    """

    Ma: float
    position: float
    section: BentSection
    materials: Materials
    service: Service
    x: Array
    moment: Array
    stretches: Sequence[Stretch]

    @property
    def fck(self) -> float:
        """The concrete's characteristic strength, in MPa."""
        return self.materials.fck

    @property
    def tension_grades(self) -> list[BarGrade]:
        """The material of each row in `section.tension_bars`."""
        return [self.materials.bars[row.material] for row in self.section.tension_bars]

    @property
    def plain_bars(self) -> bool:
        """Whether any of the tension bars has no ribs."""
        rows = self.section.tension_bars
        return any(row.surface == "plain" or self.materials.bars[row.material].plain for row in rows)

    def maturity(self, rules: TimeRules) -> Maturity:
        """The strength and modulus at loading, over those at 28 days. No later gain is counted.

        rules: a code's curves of ageing.
        """
        if (age := self.service.days_at_loading) >= MATURE:
            return Maturity(1.0, 1.0)
        mix = self.service.mix(self.fck, self.section.shape)
        return Maturity(rules.strength_ratio(age, mix), rules.modulus_ratio(age, mix))
