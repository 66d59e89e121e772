"""What the shear check of a beam found, as plain data."""

import functools
import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass

from ...codes.shear.web import Forces, Resistance, Web
from ...fem.beam import Beam
from ...shown import Shown, one_line, short_repr


@dataclass(frozen=True)
class SectionCheck:
    """One section under one pattern of loads.

    x, span: its position in mm, and its span, counted from 0.
    load_factors: on the permanent loads and on the variable ones.
    web, forces, answer: the section, its design forces and the code's answer, in N, mm and MPa.
    loaded_spans: those that carry variable load in this pattern, also counted from 0.
    """

    x: float
    span: int
    load_factors: tuple[float, float]
    web: Web
    forces: Forces
    answer: Resistance
    loaded_spans: tuple[int, ...] = ()

    @property
    def utilisation(self) -> float:
        """Design shear over resistance; infinite where axial tension leaves no resistance."""
        shear, resistance = self.forces.shear, self.answer.resistance
        return shear / resistance if resistance else math.inf if shear else 0.0


@dataclass(frozen=True)
class Envelope:
    """The worst of several checks: the one of highest utilisation, and the strictest demands of any.

    critical: the check of highest utilisation.
    shear: the largest design shear, in N.
    needed: Asw/s in mm²/mm with the minimum applied, or None where the struts would crush whatever the
        stirrups.
    spacing: the largest that all of them allow between stirrups, in mm.
    """

    critical: SectionCheck
    shear: float
    needed: float | None
    spacing: float | None

    @classmethod
    def of(cls, sections: Iterable[SectionCheck]) -> "Envelope":
        """Return the envelope of some checks.

        sections: the checks, at least one.
        """
        checks = list(sections)
        needed = [math.inf if each.answer.needed is None else each.answer.needed for each in checks]
        return cls(
            # Rounded, so that the first of two mirrored sections is the one reported.
            critical=max(checks, key=lambda each: float(f"{each.utilisation:.6g}")),
            shear=max(each.forces.shear for each in checks),
            needed=max(needed) if max(needed) < math.inf else None,
            spacing=min((each.answer.spacing for each in checks if each.answer.spacing), default=None),
        )


@dataclass(frozen=True)
class MethodCheck:
    """One code's checks.

    title: the code and its model.
    sections: a check for each section and pattern. None are made where the code does not apply.
    reason: why it does not, or None.
    """

    title: str
    sections: tuple[SectionCheck, ...]
    reason: str | None = None

    __repr__ = short_repr

    @functools.cached_property
    def overall(self) -> Envelope | None:
        """The envelope of the whole beam, or None where the code does not apply."""
        return Envelope.of(self.sections) if self.sections else None

    def by_span(self) -> dict[int, Envelope]:
        """Return the envelope of each span, by its index from 0."""
        return {
            span: Envelope.of(group) for span, group in itertools.groupby(self._ordered, lambda s: s.span)
        }

    def by_position(self) -> dict[float, Envelope]:
        """Return the envelope of each section, by its position in mm."""
        return {x: Envelope.of(group) for x, group in itertools.groupby(self._ordered, lambda s: s.x)}

    @property
    def _ordered(self) -> list[SectionCheck]:
        return sorted(self.sections, key=lambda each: each.x)


@dataclass(frozen=True)
class ShearDesign(Shown):
    """A beam's shear check. `to_frame()` has a row for each code and section.

    beam, name: what was checked.
    methods: keyed nbr6118_model_1, nbr6118_model_2, ec2 and mc2010, or by those that were asked for.
    assumptions, warnings: sentences, each with a `code` and `values`.
    """

    beam: Beam
    methods: dict[str, MethodCheck]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    name: str = ""

    def __repr__(self) -> str:
        uses = (
            f"{key} {each.overall.critical.utilisation:.3f}" if each.overall else f"{key} none"
            for key, each in self.methods.items()
        )
        return one_line(self, self.name, "utilisation by " + ", ".join(uses), warnings=self.warnings)
