"""What a section carries by a code: its strength under an axial force, and its N-M diagram."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...constitutive.law import Array
from ...errors import InputError, require_finite
from ...fem.section import Section
from ...messages import Text
from ..geometry import bar_centroid, tension_bars
from .basis import Basis
from .planes import DOMAINS, STAGES, Planes

# What ends each strain domain.
GOVERNS = {
    "1": Text("the steel reaches its elongation limit, with the whole section stretched"),
    "2": Text("the steel reaches its elongation limit before the concrete crushes"),
    "3": Text("the concrete crushes after the steel yields"),
    "4": Text("the concrete crushes before any steel yields in tension, without warning"),
    "4a": Text("the concrete crushes with every bar compressed"),
    "5": Text("the concrete crushes with the whole section compressed"),
}


class BarState(NamedTuple):
    """A row of bars at failure. Strain and stress are positive in compression."""

    depth: float
    area: float
    strain: float
    stress: float


@dataclass(frozen=True)
class Failure:
    """An ultimate strain plane and its forces. Depths run from the compressed face.

    x, concrete_depth: of the neutral axis (infinite under uniform strain) and of the concrete's force.
    x23, x34: the neutral axes that end domains 2 and 3.
    d: depth of the centroid of the tension steel, for the ductility check.
    narrowing, phi: the factors on a block's stress and on ACI's strength; 1 where they do not apply.
    """

    domain: str
    top_strain: float
    curvature: float
    x: float
    x23: float
    x34: float
    d: float
    ductility_limit: float
    concrete_force: float
    concrete_depth: float
    narrowing: float
    phi: float
    bars: tuple[BarState, ...]
    moment: float

    @property
    def ductile(self) -> bool:
        return self.x / self.d <= self.ductility_limit * (1 + 1e-9)

    @property
    def governs(self) -> str:
        return GOVERNS[self.domain]


@dataclass(frozen=True)
class Strength:
    """The sagging strength under an axial force, about the centroid of the gross concrete.

    moment: never negative. It is 0, with no `failure`, where no sagging moment can go with the force.
    least_moment: above 0 where the force itself cannot be carried without that much sagging moment.
    """

    basis: Basis
    axial: float
    moment: float
    least_moment: float
    failure: Failure | None

    def stress_profile(self, height: float) -> tuple[Array, Array]:
        """Depth and stress round the concrete's stress diagram at failure, closed on the axis."""
        if (failure := self.failure) is None or failure.top_strain <= 0:
            return np.zeros(1), np.zeros(1)
        law, top = self.basis.concrete, np.array([failure.top_strain])
        reach = float((top - law.zones(top)[-1])[0]) / max(failure.curvature, 1e-30)
        depth = np.linspace(0.0, min(reach, height), 60)
        stress = failure.narrowing * law.stress(top - failure.curvature * depth, top)
        return np.r_[0.0, depth, depth[-1]], np.r_[0.0, stress, 0.0]


@dataclass(frozen=True, eq=False)
class Interaction:
    """A closed N-M curve: from pure tension through sagging to pure compression, and back in hogging.

    `domain` names each point's strain domain, where the curve is a code's.
    """

    axial: Array
    moment: Array
    domain: tuple[str, ...] = ()


@dataclass(frozen=True)
class LoadCheck:
    """A load pair, and the moments between which its axial force is carried: None beyond the capacity."""

    axial: float
    moment: float
    moments: tuple[float, float] | None

    @property
    def inside(self) -> bool:
        if self.moments is None:
            return False
        slack = 1e-9 * max(map(abs, self.moments)) + 1e-3
        return self.moments[0] - slack <= self.moment <= self.moments[1] + slack


class Resistance:
    """What a section carries by a code. Axial force is positive in compression, and moment in sagging.

    section: with its bars, in mm. Moments are about the centroid of its gross concrete.
    basis: the design laws.
    """

    def __init__(self, section: Section, basis: Basis) -> None:
        self.basis = basis
        self._sagging, self._hogging = Planes(section, basis), Planes(section.flipped(), basis)

    @property
    def axial_limits(self) -> tuple[float, float]:
        """The largest tension, as a negative force, and the largest compression, in N."""
        forces = np.concatenate([self._sagging.outline[0], self._hogging.outline[0]])
        return float(forces.min()), min(float(forces.max()), self._sagging.axial_cap)

    def strength(self, axial: float = 0.0, hogging: bool = False) -> Strength:
        """The design moment under an axial force.

        axial: in N. One beyond `axial_limits` is refused.
        hogging: if True, everything describes the section turned upside down.

        Return a strength whose `moment` is in N·mm and never negative. Its `failure` is the ultimate strain
        plane, if there is one, with its `domain` and the neutral axis `x` in mm.
        """
        require_finite("section", axial=axial)
        found = self._carrying(axial)
        if not found:
            raise self._beyond_capacity(axial)
        sign = -1 if hogging else 1
        moment, planes, stage = max(found, key=lambda each: sign * each[0])
        least = max(0.0, min(sign * each[0] for each in found))
        noise = 1e-9 * float(np.ptp(planes.outline[0])) * planes.section.height
        if sign * moment <= noise:
            return Strength(self.basis, axial, 0.0, 0.0, None)
        # At the diagram's very ends, a plane tilted the other way may give the moment.
        failure = describe(planes, stage) if (planes is self._hogging) == hogging else None
        return Strength(self.basis, axial, sign * moment, least * (least > noise), failure)

    def check(self, axial: float, moment: float) -> LoadCheck:
        """Set a load pair against the exact diagram, not against its drawn points.

        axial, moment: in N and N·mm.

        Return whether it is `inside`, and the two `moments` in N·mm between which its axial force is carried.
        They are None beyond `axial_limits`.
        """
        require_finite("load pair", axial=axial, moment=moment)
        moments = [each[0] for each in self._carrying(axial)]
        return LoadCheck(axial, moment, (min(moments), max(moments)) if moments else None)

    def interaction(self, points: int = 100) -> Interaction:
        """The N-M diagram.

        points: on each of its two sides. The ends of the domains are among them.

        Return a closed curve, with each point's `axial` in N, `moment` in N·mm and `domain`.
        """
        if points <= len(DOMAINS):
            raise InputError(
                "points is {points}; an N-M diagram needs at least {least}.",
                points=points,
                least=len(DOMAINS) + 1,
            )
        (n, m, names), (n_back, m_back, names_back) = (
            _side(planes, points) for planes in (self._sagging, self._hogging)
        )
        return Interaction(np.append(n, n_back[::-1]), np.append(m, -m_back[::-1]), names + names_back[::-1])

    def _carrying(self, axial: float) -> list[tuple[float, Planes, float]]:
        """The moment, the side and the stage of each ultimate plane with this axial force."""
        return [
            (sign * float(planes.forces(*planes.at(stage))[1][0]), planes, stage)
            for sign, planes in ((1, self._sagging), (-1, self._hogging))
            if axial <= planes.axial_cap
            for stage in planes.stages_carrying(axial)
        ]

    def _beyond_capacity(self, axial: float) -> InputError:
        return InputError(
            "The axial force, {force:.1f} kN in {sense}, is beyond the section's capacity of "
            "{capacity:.1f} kN by {law}. Lower the force or strengthen the section.",
            force=abs(axial) / 1e3,
            sense=Text("compression") if axial > 0 else Text("tension"),
            capacity=abs(self.axial_limits[1 if axial > 0 else 0]) / 1e3,
            law=self.basis.title,
        )


def describe(planes: Planes, stage: float) -> Failure:
    """The working of one ultimate plane."""
    plane = planes.at(stage)
    top, curvature, force, first_moment = (float(each[0]) for each in (*plane, *planes.concrete(*plane)))
    x = top / curvature if curvature else math.copysign(math.inf, top)
    strains, stresses = (each[0].tolist() for each in planes.bars(*plane))
    rows = zip(planes.section.bars, strains, stresses, strict=False)  # no bars, no rows
    bars = tuple(BarState(row.depth, row.area, strain, stress) for row, strain, stress in rows)
    stretched = [row for row in tension_bars(planes.section.bars, planes.section.height) if row.depth > x]
    return Failure(
        domain=_domain(stage if bars else max(stage, 3.5)),
        top_strain=top,
        curvature=curvature,
        x=x,
        x23=planes.x23,
        x34=planes.x34,
        d=bar_centroid(stretched) if stretched else planes.d,
        ductility_limit=planes.ductility_limit,
        concrete_force=force,
        concrete_depth=first_moment / force if force else 0.0,
        narrowing=float(planes.narrowing(*plane)[0]),
        phi=float(planes.reduction(*plane)[0]),
        bars=bars,
        moment=float(planes.forces(*plane)[1][0]),
    )


def _domain(stage: float) -> str:
    """A plane between two domains belongs to the earlier one."""
    return DOMAINS[max(math.ceil(stage) - 1, 0)]


def _side(planes: Planes, points: int) -> tuple[Array, Array, tuple[str, ...]]:
    """Half of the diagram, its points spread evenly along the drawn curve."""
    steps = np.hypot(*(np.diff(each) / (np.ptp(each) or 1.0) for each in planes.outline))
    length = np.append(0.0, steps.cumsum())
    corners = np.arange(len(DOMAINS) + 1.0)
    between = np.interp(np.linspace(0.0, length[-1], points - len(corners) + 2)[1:-1], length, STAGES)
    stages = np.sort(np.append(corners, between))
    axial, moment = planes.forces(*planes.at(stages))
    return np.minimum(axial, planes.axial_cap), moment, tuple(map(_domain, stages.tolist()))
