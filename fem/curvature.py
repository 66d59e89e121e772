"""A section's moment-curvature curve, from the beam solver on one element under uniform moment."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..constitutive.law import Array, Law
from ..errors import InputError
from ..shown import Shown, short_repr
from .analysis import Analysis
from .beam import Beam
from .loads import AxialLoad, Couple, Force
from .mesh import SIMPSON
from .result import EndReason, EventName, FailureMode
from .section import Section
from .solver import solve

LAYERS = 200
STRAIN_RANGE = 0.5  # from top to bottom, at which a section that never fails is left
CODE_STRAIN = 3.5e-3  # the shortening of the face at which codes, and most programs, end the curve


@dataclass(frozen=True, eq=False)
class MomentCurvature(Shown):
    """A section's curve in sagging, with moments about the gross centroid.

    curvature, moment: at each point of the curve, in 1/mm and N·mm.
    axial_strain: at the gross centroid, at each point, positive in tension.
    cracking_moment, yield_moment: in N·mm. None if the section did not crack, or did not yield.
    ultimate_moment, ultimate_curvature: the largest moment on the curve in N·mm, and the curvature at failure
        in 1/mm. Both are None if the section did not fail.
    end_reason, failure_mode: why the curve ends and how the section failed, as in a run's result.
    at_code_strain: the curvature and moment at which the top face has shortened by 3.5‰, if it does.
    """

    curvature: Array
    moment: Array
    axial_strain: Array
    cracking_moment: float | None
    yield_moment: float | None
    ultimate_moment: float | None
    ultimate_curvature: float | None
    end_reason: EndReason
    failure_mode: FailureMode | None
    at_code_strain: tuple[float, float] | None = None

    __repr__ = short_repr


def one_element(section: Section, moment: float, axial: AxialLoad) -> tuple[Beam, Analysis]:
    """A piece of beam with every row of bars, whose sections all strain alike under a growing moment."""
    length = section.height
    uniform = replace(section, bars=[replace(row, start=None, end=None) for row in section.bars])
    loads: list[Force] = [Couple(moment, 0.0), Couple(-moment, length), axial]
    return (
        Beam([length], uniform, [load for load in loads if load.value], self_weight=False),
        Analysis(element_length=length, hinge_length=1e3 * length, max_deflection=STRAIN_RANGE * length / 8),
    )


def moment_curvature(
    section: Section,
    materials: Mapping[str, Law],
    axial: float = 0.0,
    points: int = 50,
    tension_stiffening: float | None = None,
) -> MomentCurvature:
    """Bend a section to failure in sagging, under a held axial force.

    section: every row of its bars counts, wherever that starts and ends.
    materials: the law of "concrete", and of each material that the bars name.
    axial: in N at the gross centroid, positive in compression.
    points: the least number of points on the curve. They are closer together where it bends.
    tension_stiffening: a share of ft, as in `Analysis`.

    Return the `MomentCurvature`.
    """
    beam, analysis = one_element(section, 1.0, AxialLoad(axial, held=True))
    analysis = replace(analysis, layers=LAYERS, tension_stiffening=tension_stiffening)
    scale = 1.0
    while True:
        result = solve(beam, materials, replace(analysis, step_scale=scale))
        if result.held_share < 1.0 and result.end_reason != "not_converged":
            raise InputError(
                "The axial force, {force:.1f} kN, is beyond what the section carries at its centroid, "
                "{capacity:.1f} kN.",
                force=axial / 1e3,
                capacity=result.held_share * axial / 1e3,
            )
        if len(result.load) >= points or scale == 0.01:
            break
        scale = max(scale * min(len(result.load) / points, 0.8), 0.01)

    def moment_at(name: EventName) -> float | None:
        return event.load_factor if (event := result.event(name)) else None

    failed = result.end_reason == "failure"
    curvature, axial_strain = result.diagrams.curvature @ SIMPSON, result.diagrams.axial_strain @ SIMPSON
    shortening = curvature * section.centroid - axial_strain
    return MomentCurvature(
        curvature=curvature,
        moment=result.load_factor,
        axial_strain=axial_strain,
        cracking_moment=moment_at("cracking"),
        yield_moment=moment_at("yield"),
        ultimate_moment=moment_at("peak") if failed else None,
        ultimate_curvature=float(curvature[-1]) if failed else None,
        end_reason=result.end_reason,
        failure_mode=result.failure_mode,
        at_code_strain=_at_code_strain(shortening, curvature, result.load_factor),
    )


def _at_code_strain(shortening: Array, curvature: Array, moment: Array) -> tuple[float, float] | None:
    """Between the two steps around it. A design law ends there, to the solver's tolerance."""
    reached = np.flatnonzero(shortening >= 0.999 * CODE_STRAIN)
    if not reached.size:
        return None
    steps = slice(max(reached[0] - 1, 0), reached[0] + 1)
    return (
        float(np.interp(CODE_STRAIN, shortening[steps], curvature[steps])),
        float(np.interp(CODE_STRAIN, shortening[steps], moment[steps])),
    )
