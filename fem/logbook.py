"""The few numbers kept of each moment of a beam's life: its deflection, cracks and tendons' stress."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..constitutive.law import Array
from .actions import place, total
from .analysis import Analysis
from .beam import Beam
from .cracks import CrackGauge
from .diagrams import deflection_at, largest_deflections, reactions
from .kernel.records import YIELD
from .loads import UniformLoad
from .path import Path
from .phases import whole_beam_response
from .planes import averaged_planes, own_planes
from .prestress import Prestress
from .result import LifeCurve, StageEnd

FIRST_STAGE = "start"  # the name of the one stage of a beam that lists none


class _Entry(NamedTuple):
    """`deflections` are at each place that may become the monitor, and `stresses` (places, tendons)."""

    step: int
    stage: int
    days: float
    deflections: Array
    crack_width: float
    stresses: Array


class Logbook:
    def __init__(self, path: Path, analysis: Analysis) -> None:
        self._path, self._stiffening = path, analysis.stiffening
        path.places = _places(path) if analysis.monitor is None else [analysis.monitor]
        self._gauge: CrackGauge | None = None
        beam, count = path.structure.beam, len(path.places)
        self._entries = [_Entry(0, 0, 0.0, np.zeros(count), 0.0, np.full((count, len(beam.tendons)), np.nan))]
        self._ends: list[tuple[int, int]] = []

    def note(self, stage: int, days: float, tendons: Sequence[Prestress]) -> None:
        """Read the last state. `tendons` are those that act."""
        path = self._path
        state, stresses = path.states[path.last : path.last + 1], self._entries[0].stresses.copy()
        for each in tendons:
            stresses[:, each.index] = np.interp(path.places, each.x, each.stress, np.nan, np.nan)
        deflections = np.array([deflection_at(path, state, x)[0] for x in path.places])
        self._entries.append(_Entry(path.last, stage, days, deflections, self._crack_width(), stresses))

    def end_stage(self, stage: int) -> None:
        last = self._entries[-1]
        if last.stage != stage:  # nothing acted in it
            self._entries.append(last._replace(stage=stage))
        self._ends.append((stage, len(self._entries) - 1))

    @property
    def gauge(self) -> CrackGauge:
        """For the parts that have joined."""
        path, earlier = self._path, self._gauge
        if self._gauge is None or self._gauge.stage != path.built:
            self._gauge = CrackGauge(path.structure, path.built, self._stiffening)
            if earlier:
                self._gauge.inherit(earlier)
        return self._gauge

    def _crack_width(self) -> float:
        path = self._path
        gauge = self.gauge
        state = path.states[path.last : path.last + 1]
        planes = own_planes(state)
        if path.step_of(YIELD) is not None:
            planes = averaged_planes(path, state, planes, gauge.outer)
        return float(gauge.read(path, planes).max())

    def results(self, last_step: float) -> tuple[tuple[StageEnd, ...], LifeCurve]:
        """At the monitor, and up to the step at which the run ended."""
        path, beam = self._path, self._path.structure.beam
        entries = [each for each in self._entries if each.step <= last_step]
        at = path.places.index(path.monitor)
        widths = np.array([each.crack_width for each in entries])
        curve = LifeCurve(
            age=beam.time.first_age + np.array([each.days for each in entries]),
            stage=np.array([each.stage for each in entries]),
            deflection=np.array([each.deflections[at] for each in entries]),
            crack_width=widths if beam.bars or beam.tendons else None,
            tendon_stress=np.array([each.stresses[at] for each in entries]),
        )
        ends = [
            StageEnd(
                name=stage_names(beam)[stage],
                age=float(curve.age[i]),
                deflection=float(curve.deflection[i]),
                crack_width=None if curve.crack_width is None else float(curve.crack_width[i]),
                reactions=reactions(path, path.states[[entries[i].step]])[0],
                tendon_stresses=tuple(
                    None if np.isnan(each) else each for each in curve.tendon_stress[i].tolist()
                ),
            )
            for stage, i in self._ends
            if i < len(entries)
        ]
        return tuple(ends), curve


def stage_names(beam: Beam) -> list[str]:
    return [stage.name for stage in beam.stages] or [FIRST_STAGE]


def _places(path: Path) -> list[float]:
    """Where each span of the whole, uncracked beam deflects most under the growing loads, or the held."""
    structure, (*held, growing) = path.structure, path.phases
    forces = growing.actions, total([each.actions for each in held], [1.0] * len(held))
    acting = next((each for each in forces if each.strains_beam(structure.problem.freedoms["spring"])), None)
    acting = acting or place([UniformLoad(1.0)], structure.beam, structure.mesh)
    phase = replace(growing, actions=acting)
    return largest_deflections(replace(path, phases=[*held, phase]), whole_beam_response(structure, phase))
