"""Drive the compiled solver through the phases: the held ones, the load history and the last push."""

import math
from dataclasses import replace

import numpy as np

from ..errors import InputError
from .analysis import Analysis, Target
from .beam import Beam
from .diagrams import deflection_at, largest_deflections
from .dips import is_pulling, jump_across_dips
from .failure import FAILURE_SHARE, ShearUsage, crushing_stations
from .following import follow_to, hold
from .kernel.records import (
    CONSTANT,
    CRACKING,
    DEFLECTION,
    DOWN,
    LOAD_FACTOR,
    LOST,
    NONE,
    OUT_OF_ROOM,
    TARGET,
    TENSION,
    WEAKENED,
    Records,
)
from .life import Life
from .path import Path
from .phases import Phase, begin, elastic_response, join, plane_strains
from .structure import Structure, lay_out

CRACKED_THROUGH = 1.0  # a strain that leaves concrete only its residual tension
AS_THE_FACE = 0.97  # the outermost layer has at least this share of its face's strain
NO_STRETCH = 1e-3  # of the largest strain
ALIKE = 0.999  # two places that deflect within this ratio are alike, and the first is taken


def deflection_limit(beam: Beam) -> float:
    return max(beam.spans) / 5


def trace(
    structure: Structure,
    phases: list[Phase],
    analysis: Analysis,
    fields: bool,
    check: ShearUsage | None = None,
) -> tuple[Path, Life | None]:
    """Apply each phase but the last in full, and then let the last one's loads grow as the analysis says.

    A beam that has stages comes back with its life. `check` may end that at a stage.
    """
    beam, settings, growing = structure.beam, structure.problem.phase, phases[-1]
    path = Path(structure, list(phases), np.zeros(1, structure.recording_type(fields)), phases[0])
    path.states["factors"][0, CONSTANT] = 1.0
    settings["pause_share"] = FAILURE_SHARE
    settings["deflection_limit"] = max(deflection_limit(beam), analysis.max_deflection or 0.0)
    structure.problem.stepping["records_fields"] = fields or beam.is_staged  # creep needs the stresses
    life = Life(path, analysis, check) if beam.is_staged else None
    if life.live() if life else _hold_all(path):
        path.origin = path.start = path.last
    if path.origin is not None and growing.actions.acts:
        _grow(path, growing, analysis)
    elif life:
        path.monitor = _most_moved(path, path.states[[0, path.last]])
    elif analysis.monitor is None:
        path.monitor = largest_deflections(path, path.states[path.last : path.last + 1])[0]
    else:
        path.monitor = analysis.monitor
    path.states = path.states[: path.last + 1]
    return path, life


def _hold_all(path: Path) -> bool:
    """Of a beam that has no stages. False if the run ended on the way."""
    join(path.structure, path.phases[0])
    for phase in path.phases[:-1]:
        if phase.actions.acts and path.status == TARGET:
            hold(path, phase)
    return path.status == TARGET


def settle_a_lost_fall(path: Path, analysis: Analysis) -> None:
    """The solver may get lost far down the fall after cracking, while it looks for the bars to take over.

    The same beam, cracked through from the start, has no such fall, and shows whether they ever could.
    """
    lost, factor = path.structure, path.phase.factor
    load = path.states["factors"][:, factor]
    mark = FAILURE_SHARE * load.max()
    if (
        path.status != LOST
        or path.phase.kind not in ("forces", "growing")
        or path.sign < 0.0
        or not load[-1] < mark
    ):
        return
    if crushing_stations(path, path.last).size:  # it was followed only to see that it is no ripple
        path.status = WEAKENED
        return
    to_failure = replace(analysis, history=(), until="failure" if path.phases[-1].actions.acts else None)
    structure = lay_out(lost.beam, lost.mesh, lost.laws, to_failure, len(path.phases))
    structure.states["history"]["largest_nonlocal_strain"][..., TENSION] = CRACKED_THROUGH
    cracked, _ = trace(structure, path.phases, to_failure, fields=False)
    if cracked.status not in (LOST, OUT_OF_ROOM) and cracked.states["factors"][:, factor].max() <= mark:
        path.status = WEAKENED


def _grow(path: Path, phase: Phase, analysis: Analysis) -> None:
    """Visit the targets of the history, and then go on as far as `until` says."""
    structure, settings = path.structure, path.structure.problem.phase
    begin(structure, phase)
    unit = path.elastic[phase.factor] = elastic_response(structure)
    path.phase = phase
    if structure.beam.is_staged and path.step_of(CRACKING) is not None:
        _pass_over_closing_cracks(path, unit)
    if not path.places:
        path.places = largest_deflections(path, unit) if analysis.monitor is None else [analysis.monitor]
    path.monitor = path.places[0]
    settings["monitor"], settings["monitor_element"] = path.monitor, structure.mesh.element_at(path.monitor)
    settings["deflection_limit"] = analysis.max_deflection or deflection_limit(structure.beam)
    for number, target in enumerate(_targets(analysis)):
        kind, now, goal, sign = _aim_at(path, target, unit)
        if not math.isclose(now, goal, rel_tol=1e-9, abs_tol=1e-12):
            follow_to(path, kind, now, goal, sign)
            if kind == DEFLECTION and path.status == TARGET and is_pulling(path):
                _jump_past_target(path, number)
            jump_across_dips(path, holds_load=kind == LOAD_FACTOR and target is not None)
        if path.status != TARGET:
            break
        if number < len(analysis.history):
            path.targets.append(path.last)
    if all(target.kind != "deflection" for target in analysis.history):
        path.monitor = _most_moved(path, path.states[[path.origin, path.last]])


def _pass_over_closing_cracks(path: Path, unit: Records) -> None:
    """Prestress may have cracked the top, or shrinkage a topping. The cracking load is still to come then.

    So if the growing loads stretch none of the faces that have cracked, the others are watched anew.
    """
    problem = path.structure.problem
    patches, layers = problem.patches, problem.patches["layers"]
    faces = np.array([patches["top_face"], patches["bottom_face"]])
    outermost = np.array([layers["first"], layers["first"] + layers["count"] - 1])
    largest = problem.history["largest_strain"][problem.stepping["committed"], outermost, TENSION]
    cracked = largest >= AS_THE_FACE * problem.materials["cracking_strain"][layers["material"]]
    stretch = plane_strains(unit["strains"][0], problem.fibres[faces])
    if not (cracked & (stretch > NO_STRETCH * np.abs(stretch).max())).any():
        path.early_crack = path.position_of(CRACKING)
        patches["top_cracked"], patches["bottom_cracked"] = cracked
        problem.stepping["event_step"][CRACKING] = NONE


def _most_moved(path: Path, ends: Records) -> float:
    """Of the places, between two states. A stiffer span may be the one that fails."""
    if len(path.places) == 1:
        return path.places[0]
    sizes = np.abs([np.diff(deflection_at(path, ends, x))[0] for x in path.places])
    return path.places[(sizes >= ALIKE * sizes.max()).argmax()]


def _jump_past_target(path: Path, number: int) -> None:
    """The jack has let go before the target, so the beam falls on until it carries its held loads again."""
    start = path.start
    follow_to(path, LOAD_FACTOR, path.states["factors"][path.last, path.phase.factor], 0.0, path.sign)
    path.start = start
    path.overshot.append(number)
    if path.status == TARGET:  # which is met only to rounding
        path.states["factors"][path.last, path.phase.factor] = 0.0


def _targets(analysis: Analysis) -> list[Target | None]:
    """None stands for failure."""
    if analysis.until == "load":
        return [*analysis.history, Target("load_factor", 1.0)]
    return [*analysis.history, None] if analysis.until or not analysis.history else [*analysis.history]


def _aim_at(path: Path, target: Target | None, unit: Records) -> tuple[int, float, float, float]:
    """The measure that a target sets, its values now and then, and which way the load factor must go."""
    factor = path.states["factors"][path.last, path.phase.factor]
    if target is None:
        return LOAD_FACTOR, factor, math.inf, 1.0
    if target.kind != "deflection":
        per_load = target.kind == "load" and target.value
        goal = target.value / path.structure.beam.growing_load if per_load else target.value
        return LOAD_FACTOR, factor, goal, math.copysign(1.0, goal - factor)
    now, held = deflection_at(path, path.states[[path.last, path.origin]], path.monitor)
    (rate,) = deflection_at(path, unit, path.monitor)
    if abs(rate) <= 1e-9 * np.abs(unit["displacements"][..., DOWN]).max():
        raise InputError(
            "the growing loads do not move the monitor, so no deflection can be reached. Move it.",
            key="history",
        )
    return DEFLECTION, now, held + target.value, math.copysign(1.0, (held + target.value - now) * rate)
