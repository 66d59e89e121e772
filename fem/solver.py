"""Simulate a beam: mesh it, follow its path through the phases, find its end, and report."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..constitutive.law import Array, Law
from . import life_notes, notes
from .analysis import Analysis
from .beam import Beam
from .checks import checked_mesh
from .cracks import CrackGauge
from .diagrams import deflection_at, reactions, strain_at
from .energy import energy
from .failure import Ending, ShearUsage, find_ending
from .fields import fields as recover_fields
from .hinges import plastic_hinges
from .kernel.records import CRACKING, LOST, NONE, TARGET, YIELD, Records
from .loading import settle_a_lost_fall, trace
from .logbook import stage_names
from .materials import describe, laws_in_use
from .memory import MANY_FIBRES, check_room_for_fields, within_memory
from .path import Path
from .phases import Phase
from .planes import Planes, averaged_planes, own_planes, readable, shown_planes
from .result import Diagrams, Event, EventName, Interruption, Result
from .structure import lay_out

WHOLE = 1.0 - 1e-8  # a held phase's share, if the run ended just as that was complete
_ONSETS: dict[EventName, int] = {"cracking": CRACKING, "yield": YIELD}


@within_memory()
def solve(
    beam: Beam,
    materials: Mapping[str, Law],
    analysis: Analysis | None = None,
    *,
    fields: bool = False,
    check: ShearUsage | None = None,
) -> Result:
    """Simulate bending and axial force only. `flexura.cases.simulate` adds the shear check, so prefer it.

    beam: its geometry, supports and loads, in N and mm.
    materials: the law of "concrete", and of each material that its parts name.
    analysis: the settings of the run. By default the beam is taken to failure.
    fields: also record the strain, stress and damage of every layer.
    check: takes the beam and its `Diagrams`. It gives some positions in mm, and shear over shear resistance
        at each, shaped (steps, positions). The curve ends where that first reaches 1.

    Return the `Result`.
    """
    analysis = analysis or Analysis()
    laws = laws_in_use(beam, materials, analysis)
    mesh, phases = checked_mesh(beam, laws, analysis)
    structure = lay_out(beam, mesh, laws, analysis, len(phases))
    if fields and len(structure.problem.fibres) > MANY_FIBRES:
        check_room_for_fields(solve(beam, materials, analysis, check=check))
    path, life = trace(structure, phases, analysis, fields, check)
    stepping = structure.problem.stepping
    if path.status == LOST and stepping["failed_material"] != NONE:
        raise list(laws.values())[stepping["failed_material"]].failure_at(stepping["failed_strain"])
    settle_a_lost_fall(path, analysis)
    ending, states, along = find_ending(path, check)

    # The curve begins under the held loads or, if the beam never carried them all, is its last state alone.
    carried = path.origin is not None and ending.step >= path.origin
    origin = path.origin if path.origin is not None and carried else len(states) - 1
    gauge = life.logbook.gauge if life else CrackGauge(structure, 0, analysis.stiffening)
    deflection = deflection_at(path, states, path.monitor)
    strained = readable(path, states)
    own = own_planes(strained)
    averaged = averaged_planes(path, strained, own, gauge.outer)
    planes = shown_planes(path, strained, own, averaged)
    hinges = plastic_hinges(path, own, planes, gauge.outer, along, origin)
    opened = gauge.cracks(path, averaged, origin)
    yielding = step if (step := path.step_of(YIELD)) is not None and step <= ending.step else None
    ductility = _ductility(deflection, yielding) if carried and ending.reason == "failure" else None
    states, planes, deflection = states[origin:], planes.since(origin), deflection[origin:]
    along, factors = _shown_diagrams(path, along.since(origin), planes), states["factors"]
    under_way, held_share = (None, 1.0) if carried else _under_way(path, factors[0])
    stages, lived = life.logbook.results(ending.step) if life else ((), None)
    ended_in = _interruption(path, under_way, held_share) if life and under_way else None
    factor = factors[:, phases[-1].factor].copy()
    curve = factor, factor * beam.growing_load + 0.0, deflection - deflection[0]
    return Result(
        beam,
        analysis,
        {name: describe(law) for name, law in laws.items()},
        ending.reason,
        ending.mode,
        *curve,
        monitor=path.monitor,
        held_deflection=float(deflection[0]),
        held_share=held_share,
        events=_events(path, ending, origin, curve, bool(analysis.history)),
        reactions=reactions(path, states),
        diagrams=along,
        gauges=_gauges(path, states, planes, analysis),
        imbalance=float(stepping["worst_imbalance"]),
        fields=recover_fields(path, states, planes, origin, analysis) if fields else None,
        cracks=opened,
        plastic_hinges=hinges,
        ductility=ductility,
        energy=energy(path, states, None if yielding is None else yielding - origin),
        stages=stages[: under_way.stage] if under_way else stages,
        life=lived,
        ended_in=ended_in,
        assumptions=(*notes.assumptions(path, analysis), *life_notes.assumptions(path, life)),
        warnings=(
            *life_notes.warnings(life, ending, ended_in, held_share),
            *(() if ended_in else notes.of_held_loads(path, ending, under_way, held_share)),
            *notes.of_ending(path, analysis, ending),
            *notes.of_model(path, analysis, ending),
            *notes.of_concrete_tension(path, ending, along, int(np.abs(factor).argmax())),
            *notes.of_crushing(path, ending),
            *notes.of_monitor(along, curve[2]),
        ),
    )


def _shown_diagrams(path: Path, along: Diagrams, planes: Planes) -> Diagrams:
    """With the strains of the planes."""
    points = path.structure.mesh.element_stations.ravel()
    return replace(along, curvature=planes.curvature[:, points], axial_strain=planes.axial[:, points])


def _ductility(deflection: Array, yielding: int | None) -> float | None:
    """The largest deflection over that at first yield, both from the unloaded beam."""
    size = np.abs(deflection)
    moved = yielding is not None and size[yielding] > 1e-9 * size.max()
    return float(size.max() / size[yielding]) if moved else None


def _under_way(path: Path, factors: Array) -> tuple[Phase, float]:
    """The held phase in which a run ended with these factors, and its share, which is below 1."""
    held = [each for each in path.phases if each.kind not in ("trial", "growing")]
    begun = next((each for each in reversed(held) if factors[each.factor]), None)
    if begun and (factors[begun.factor] < WHOLE or path.status == TARGET or begun is path.phase):
        return begun, min(float(factors[begun.factor]), WHOLE)
    later = held[held.index(begun) + 1 :] if begun else held
    return next(
        (each for each in later if each.actions.acts or each.kind in ("prestress", "time")), held[-1]
    ), 0.0


def _interruption(path: Path, phase: Phase, share: float) -> Interruption:
    beam = path.structure.beam
    days = sum(each.duration for each in beam.stages[: phase.stage])
    if phase.kind == "time":
        days += share * beam.stages[phase.stage].duration
    assert phase.kind not in ("trial", "growing")
    return Interruption(stage_names(beam)[phase.stage], beam.time.first_age + days, phase.kind)  # type: ignore[arg-type]


def _events(
    path: Path, ending: Ending, origin: int, curve: tuple[Array, ...], reverses: bool
) -> tuple[Event, ...]:
    last = len(curve[0]) - 1
    found: list[tuple[EventName, int, float | None]] = []
    for name, event in _ONSETS.items():
        if (step := path.step_of(event)) is not None and origin < step <= ending.step:
            found.append((name, step - origin, path.position_of(event)))
    found += [("target", step - origin, None) for step in path.targets if step <= ending.step]
    if last:
        # Without a history, a negative load is only what would hold up a beam that has cracked.
        found.append(("peak", int((np.abs(curve[0]) if reverses else curve[0]).argmax()), None))
    if ending.reason == "failure":
        found.append(("failure", last, ending.position))
    found.sort(key=lambda event: event[1])
    return tuple(
        Event(name, int(step), float(curve[0][step]), float(curve[1][step]), float(curve[2][step]), x)
        for name, step, x in found
    )


def _gauges(path: Path, states: Records, planes: Planes, analysis: Analysis) -> dict[str, Array]:
    readings = {}
    for gauge in analysis.gauges:
        if gauge.depth is None:
            reading = deflection_at(path, states, gauge.at)
        else:
            reading = strain_at(path, planes, gauge.at, gauge.depth)
        readings[gauge.name] = reading - reading[0]
    return readings
