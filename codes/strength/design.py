"""The steel that a section needs: for a moment, or placed symmetrically for an axial force and a moment."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...errors import InputError, require_finite, require_positive
from ...fem.section import Bars, Section
from ...messages import Text
from ..geometry import section_modulus
from ..properties import mean_tensile_strength
from .basis import Basis
from .planes import Planes
from .resistance import Failure, Resistance, describe

Governs = Literal["strength", "ductility", "minimum steel", "section too small"]
STRENGTH_GOVERNS = Text("Strength governs.")
COLUMN_FORCE = 0.1  # of fcd·Ac: with less compression, a member cracks as a beam does


@dataclass(frozen=True)
class Design:
    """Steel for a load. Depths run from the compressed face, which is the bottom under a hogging moment.

    bars: the rows to provide, the deepest first; none if the section is too small.
    required: the rows that strength and ductility ask for, before the limits on the amount; none if no
        amount would do.
    minimum: each rule for the least steel, and its area. It bounds the tension row of a beam, and the
        total of a symmetric design.
    limit_moment: the most that a beam carries without compression steel.
    failure: the ultimate plane of the required steel.
    maximum_each_face: whether `maximum` bounds the steel of each face, and not their sum.
    """

    basis: Basis
    axial: float
    moment: float
    symmetric: bool
    bars: tuple[Bars, ...]
    required: tuple[Bars, ...]
    minimum: dict[str, float]
    maximum: float
    failure: Failure | None
    limit_moment: float | None = None
    governs: Governs = "strength"
    verdict: str = STRENGTH_GOVERNS
    maximum_each_face: bool = False

    @property
    def adequate(self) -> bool:
        return self.governs != "section too small"

    @property
    def total_area(self) -> float | None:
        """All the steel to provide; None if the section is too small."""
        return sum(row.area for row in self.bars) if self.adequate else None

    @property
    def required_area(self) -> float | None:
        """All the steel that strength and ductility ask for; None if no amount would do."""
        return sum(row.area for row in self.required) if self.required or self.adequate else None


def design_for_moment(
    section: Section, basis: Basis, moment: float, d: float, d_prime: float, material: str | None = None
) -> Design:
    """The tension steel for a moment, with compression steel if ductility needs it.

    section: only its outline counts.
    basis: the design laws, whose code also limits x/d and the amount of steel.
    moment: the factored one, in N·mm, negative in hogging.
    d, d_prime: the depths of the tension and the compression steel in mm. Like those of the answer, they run
        from the compressed face, which is the bottom in hogging.
    material: the name of the basis's steel, by default its first.

    Return a design with the `bars` to provide, the deepest first, their `total_area` in mm², and what
    `governs`. If the section is too small, it has no bars and `adequate` is False.
    """
    section, material = _prepare(section, basis, moment, material)
    if not 0.0 < d_prime < d < section.height:
        raise InputError(
            "d' = {d_prime:g} mm and d = {d:g} mm must lie in that order within the height, {height:g} mm.",
            key="design",
            d_prime=d_prime,
            d=d,
            height=section.height,
        )
    beam = SteelForMoment(section, basis, d, d_prime, material)
    required, failure = beam.rows(abs(moment))
    minimum, maximum = beam.minimum(), basis.clauses.maximum_ratio * section.area
    design = Design(basis, 0.0, moment, False, required, required, minimum, maximum, failure, beam.limit)
    design = replace(design, maximum_each_face=limits_each_face(section, basis))
    if moment and not required:
        cause = Text(
            "it carries {moment:.1f} kN·m without compression steel, and bars at d' = {d_prime:g} mm "
            "would not be compressed at x/d = {limit:g}",
            moment=beam.limit / 1e6,
            d_prime=d_prime,
            limit=round(beam.ductility_limit, 3),
        )
        return _too_small(design, cause)
    if len(required) > 1:
        verdict = Text(
            "Ductility governs: compression steel holds x/d at {limit:g}.",
            limit=round(beam.ductility_limit, 3),
        )
        design = replace(design, governs="ductility", verdict=verdict)
    tension = required[0].area if required else 0.0
    return _within_limits(section, design, tension, lambda area: (Bars(area, d, material), *required[1:]))


def design_symmetric(
    section: Section,
    basis: Basis,
    axial: float,
    moment: float,
    d_prime: float,
    layout: Sequence[float] = (1, 1),
    material: str | None = None,
) -> Design:
    """The least symmetric steel that puts an axial force and a moment inside the N-M diagram.

    section: only its outline counts.
    basis: the design laws, whose code also limits the amount of steel.
    axial, moment: the factored ones, in N, positive in compression, and in N·mm.
    d_prime: from each face to the centre of the nearest bars, in mm.
    layout: the number of equal bars in each of the equally spaced layers, from d' to h - d'.
    material: the name of the basis's steel, by default its first.

    Return a design, as `design_for_moment` does.
    """
    require_finite("design", axial=axial)
    section, material = _prepare(section, basis, moment, material)
    if list(layout) != list(layout)[::-1]:
        raise InputError(
            "a symmetric design needs the same bars from the top as from the bottom.", key="layout"
        )

    def rows(area: float) -> tuple[Bars, ...]:
        return layers(section.height, d_prime, layout, area, material)[::-1]

    area = least_area(section, basis, axial, abs(moment), rows)
    minimum = (
        basis.clauses.column_minimum(section.area, axial, basis.steel(material).fyd) if axial > 0 else {}
    )
    if is_beam(section, basis, axial):
        beam = SteelForMoment(section, basis, section.height - d_prime, d_prime, material)
        minimum |= {
            Text("{rule}, on each side", rule=rule): 2 * least for rule, least in beam.minimum().items()
        }
    required, maximum = rows(area or 0.0), basis.clauses.maximum_ratio * section.area
    failure = Resistance(replace(section, bars=required), basis).strength(axial).failure if required else None
    design = Design(basis, axial, moment, True, required, required, minimum, maximum, failure)
    design = replace(design, maximum_each_face=limits_each_face(section, basis, axial))
    if area is None:
        return _too_small(design, Text("no amount of steel would carry the load"))
    return _within_limits(section, design, area, rows)


def is_beam(section: Section, basis: Basis, axial: float) -> bool:
    return axial < COLUMN_FORCE * basis.fcd * section.area


def limits_each_face(section: Section, basis: Basis, axial: float = 0.0) -> bool:
    """Whether the most steel is that of each face alone. In a column it is always their sum."""
    return basis.clauses.maximum_each_face and is_beam(section, basis, axial)


def limited_area(rows: Sequence[Bars], height: float, each_face: bool) -> float:
    """What is held against the most steel: all the bars, or those of the heavier half of the depth."""
    if not each_face:
        return sum(row.area for row in rows)
    return max(sum(row.area for row in rows if side * (row.depth - height / 2) >= 0) for side in (1, -1))


class SteelForMoment:
    """The inverse of pure bending: find the plane at which the concrete balances the moment."""

    def __init__(self, section: Section, basis: Basis, d: float, d_prime: float, material: str) -> None:
        self.section, self.basis, self.d, self.d_prime, self.material = section, basis, d, d_prime, material
        self._planes = Planes(
            replace(section, bars=[Bars(1.0, d, material), Bars(1.0, d_prime, material)]), basis
        )
        self.ductility_limit = self._planes.ductility_limit
        self._last_stage = self._planes.stage_of(self.ductility_limit * d)
        self.limit = self._concrete_moment(self._last_stage)

    def rows(self, moment: float) -> tuple[tuple[Bars, ...], Failure | None]:
        """The tension row and any compression row, and their plane. No rows if none is needed or would do."""
        stage = self._last_stage
        if moment < self.limit:
            stage = _first_reaching(lambda stage: self._concrete_moment(stage) - moment, 1.0, stage)
        plane = self._planes.at(stage)
        pull, push = -self._planes.bars(*plane)[1][0] * (1, -1)
        couple = max(moment - self.limit, 0.0) / (self.d - self.d_prime) / self._planes.reduction(*plane)[0]
        if not moment or (couple and push <= 0):
            return (), None
        rows = [Bars(float((self._planes.concrete(*plane)[0][0] + couple) / pull), self.d, self.material)]
        if couple:
            rows.append(Bars(float(couple / push), self.d_prime, self.material))
        if max(row.area for row in rows) >= self.section.area:
            return tuple(rows), None
        return tuple(rows), describe(Planes(replace(self.section, bars=rows), self.basis), stage)

    def minimum(self) -> dict[str, float]:
        """Each rule for the least tension steel, and its area."""
        basis = self.basis
        rules = basis.clauses.beam_minimum(self.section, self.d, basis.fck, basis.fyk(self.material))
        if clause := basis.clauses.minimum_moment:
            moment = clause(section_modulus(self.section), mean_tensile_strength(basis.fck, basis.code))
            rule = Text("the steel for Md,min = {moment:.1f} kN·m", moment=moment / 1e6)
            if rows := self.rows(moment)[0]:
                rules[rule] = rows[0].area
        return rules

    def _concrete_moment(self, stage: float) -> float:
        plane = self._planes.at(stage)
        force, first_moment = self._planes.concrete(*plane)
        return float((self._planes.reduction(*plane) * (force * self.d - first_moment))[0])


def layers(
    height: float, d_prime: float, layout: Sequence[float], area: float, material: str = "steel"
) -> tuple[Bars, ...]:
    """Share a total area among equally spaced layers, top to bottom, by their numbers of bars."""
    require_positive("layout", d_prime=d_prime)
    if d_prime >= height / 2:
        raise InputError(
            "d' is {share:.2f} of the height; it must be less than half.", share=d_prime / height
        )
    if len(layout) < 2 or not (min(layout) >= 0 and 0 < sum(layout) < np.inf):
        raise InputError(
            "give the number of bars in each of two or more layers, such as 3,2,3.", key="layout"
        )
    depths = np.linspace(d_prime, height - d_prime, len(layout)).tolist()
    shares = zip(layout, depths, strict=True)
    return tuple(Bars(area * count / sum(layout), y, material) for count, y in shares if count * area > 0)


def least_area(
    section: Section, basis: Basis, axial: float, moment: float, rows: Callable[[float], Sequence[Bars]]
) -> float | None:
    """The least total area of `rows(area)` that carries the pair; None if even a section full of it fails."""

    def margin(area: float) -> float:
        resistance = Resistance(replace(section, bars=rows(area)), basis)
        moments = resistance.check(axial, moment).moments
        if moments is None:
            low, high = resistance.axial_limits
            return -abs(moment) - max(low - axial, axial - high, 1e-9) * section.height
        return min(moments[1] - moment, moment - moments[0])

    most = 0.99 * section.area
    if margin(0.0) >= 0:
        return 0.0
    return _first_reaching(margin, 0.0, most) if margin(most) >= 0 else None


def _first_reaching(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a rising function reaches 0, never short of it."""
    from scipy.optimize import brentq  # slow to import

    tolerance = 1e-12 * high
    root = brentq(function, low, high, xtol=tolerance, maxiter=500)
    return root if function(root) >= 0 else min(root + 2 * tolerance, high)


def _prepare(section: Section, basis: Basis, moment: float, material: str | None) -> tuple[Section, str]:
    require_finite("design", moment=moment)
    outline = replace(section, bars=())
    return outline.flipped() if moment < 0 else outline, material or next(iter(basis.steels))


def _within_limits(
    section: Section, design: Design, area: float, rows: Callable[[float], tuple[Bars, ...]]
) -> Design:
    """Raise `area` to the least steel, which `rows` places, and hold the steel against the most."""
    rule = max(design.minimum, key=design.minimum.__getitem__)
    if design.minimum[rule] > area:
        verdict = Text("Minimum steel governs: {rule}.", rule=rule)
        design = replace(design, bars=rows(design.minimum[rule]), governs="minimum steel", verdict=verdict)
    if (held := limited_area(design.bars, section.height, design.maximum_each_face)) <= design.maximum:
        return design
    values = {"area": held, "percent": 100 * design.basis.clauses.maximum_ratio, "maximum": design.maximum}
    cause = (
        Text(
            "one face would need {area:.0f} mm² of steel, and {percent:g}% of Ac is {maximum:.0f} mm²",
            **values,
        )
        if design.maximum_each_face
        else Text(
            "it would need {area:.0f} mm² of steel, and {percent:g}% of Ac is {maximum:.0f} mm²", **values
        )
    )
    return _too_small(design, cause)


def _too_small(design: Design, cause: Text) -> Design:
    verdict = Text(
        "The section is too small for this load: {cause}. Enlarge it or use stronger concrete.", cause=cause
    )
    return replace(design, governs="section too small", verdict=verdict, bars=())
