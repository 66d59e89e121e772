"""The linear beam, with any bending stiffness along it. The hand methods start from it."""

import bisect
import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..constitutive.hand_laws import elastic
from ..constitutive.law import Array
from ..messages import Text
from .actions import Actions, place
from .analysis import Analysis
from .beam import FEATURES, Beam
from .diagrams import diagrams, reactions
from .kernel.records import Records
from .loads import Load
from .mesh import build_mesh, stretches
from .path import Path
from .phases import elastic_response, find_elastic_stiffness, phases_of, refer_to
from .result import Diagrams
from .structure import as_numbers, lay_out

BEYOND_LINEAR = {"regions", "tendons"}  # of the features: these change the moments themselves
COARSEST = 40  # elements to the longest span, before they are split
FINEST = 1000  # elements to the longest span: shorter ones would lose digits to rounding


class LinearBeam:
    """A beam of elastic concrete and no bars, solved by the same equations as the simulation.

    The coarsest mesh is split evenly until each span has `elements_per_span`, so that its nodes stay.
    `x` has three points an element, as `Diagrams` does.
    """

    def __init__(self, beam: Beam, elements_per_span: int = 1) -> None:
        ends = [0.0, *(end for _, end, _, _ in stretches(beam))]

        def element_length(x: float, _height: float) -> float:
            span = beam.spans[bisect.bisect(beam.support_positions, x) - 1]
            length = ends[(index := bisect.bisect(ends, x))] - ends[index - 1]
            coarse = _equal_part(length, max(max(beam.spans) / COARSEST, beam.length / 10_000))
            return _equal_part(coarse, max(span / elements_per_span, max(beam.spans) / FINEST))

        beam.refuse_features(Text("a linear analysis with one modulus"), FEATURES.keys() - BEYOND_LINEAR)
        mesh = build_mesh(beam, element_length, share_stations=False)
        phases = phases_of(beam, mesh)
        structure = lay_out(beam, mesh, {"concrete": elastic(1.0)}, Analysis(layers=4), len(phases))
        self._path = Path(structure, phases, np.zeros(0), phases[0])
        self.x = mesh.stations
        self.inertia = mesh.at_stations(lambda section: section.inertia)

    def solve(self, EI: float | Array, factor: float = 1.0, held_factor: float = 1.0) -> Diagrams:
        """One step, under the growing and the held loads, each times its factor. EI may vary by point."""
        shares = [held_factor] * (len(self._path.phases) - 1) + [factor]
        return diagrams(self._path, self._superpose(EI, self._path, shares))

    def place(self, loads: Iterable[Load], self_weight: bool = False) -> Actions:
        """Loads made ready for `respond`. They must start and end at supports, or where the beam's own do."""
        beam, mesh = self._path.structure.beam, self._path.structure.mesh
        return place(loads, beam, mesh, beam.concretes if self_weight and beam.self_weight else ())

    def respond(self, EI: float | Array, actions: Actions, curvature: Array | None = None) -> Diagrams:
        """One step under those loads alone, with a sagging `curvature` in 1/mm imposed at each point."""
        if curvature is not None:
            heights = self._path.structure.problem.stations["height"]
            bent = np.outer(curvature * heights, (-0.5, 0.5))
            actions = replace(actions, face_strains=actions.face_strains + bent)
        return diagrams(*self._alone(EI, actions))

    def reactions(self, EI: float | Array, actions: Actions) -> Array:
        """Upwards, at each support, under those loads alone."""
        return reactions(*self._alone(EI, actions))[0, :, 0]

    def _alone(self, EI: float | Array, actions: Actions) -> tuple[Path, Records]:
        *others, last = self._path.phases
        path = replace(self._path, phases=[*others, replace(last, actions=actions)])
        return path, self._superpose(EI, path, [0.0] * len(others) + [1.0])

    def _superpose(self, EI: float | Array, path: Path, shares: list[float]) -> Records:
        structure = path.structure
        structure.moduli[:] = (EI / self.inertia)[structure.problem.fibres["station"]]
        find_elastic_stiffness(structure)
        total = np.zeros(1, structure.recording_type(with_history=False))
        for phase, share in zip(path.phases, shares, strict=True):
            if share and phase.actions.acts:
                refer_to(structure, phase)
                as_numbers(total)[:] += share * as_numbers(elastic_response(structure))
        return total


def elastic_diagrams(
    beam: Beam, factor: float = 1.0, held_factor: float = 1.0, stiffness: float = 1.0
) -> Diagrams:
    """The forces and deflections of the linear beam, under its held and growing loads.

    beam: one without regions or tendons.
    factor, held_factor: multiply the growing loads, and the held ones with the self-weight.
    stiffness: the EI of its section in N·mm²; segments have the same modulus. It must be the real one for
        real deflections, and where the beam has springs, a settlement or a change of temperature.

    Return `Diagrams` of one step. The values are exact at the points, of which the longest span has at least
    120.
    """
    linear = LinearBeam(beam)
    return linear.solve(stiffness * linear.inertia / beam.section.inertia, factor, held_factor)


def _equal_part(length: float, longest: float) -> float:
    """The length of the fewest equal parts that are no longer than `longest`."""
    return length / max(math.ceil(length / longest - 1e-9), 1)
