"""Drive the compiled solver through the stages: the held ones, the load history and the last push."""

import math
from dataclasses import replace

import numpy as np

from ..errors import InputError
from .analysis import MAX_RECORDED, MAX_STEPS, Analysis, Target
from .beam import Beam
from .diagrams import deflection_at, largest_deflections
from .dips import is_pulling, jump_across_dips
from .failure import FAILURE_SHARE, crushing_stations, has_fallen_for_good
from .kernel.records import (
    CONSTANT,
    DEFLECTION,
    DOWN,
    LOAD_FACTOR,
    LOST,
    OUT_OF_ROOM,
    RUPTURE,
    TARGET,
    TENSION,
    WEAKENED,
    Records,
)
from .path import Path
from .ruptures import break_bars, end_at_a_fatal_rupture
from .stages import Stage, begin, elastic_response, join
from .structure import Structure, as_numbers, lay_out

FIRST_ROOM = 128  # steps: enough for most beams
CRACKED_THROUGH = 1.0  # a strain that leaves concrete only its residual tension
ALIKE = 0.999  # two places that deflect within this ratio are alike, and the first is taken


def deflection_limit(beam: Beam) -> float:
    return max(beam.spans) / 5


def trace(structure: Structure, stages: list[Stage], analysis: Analysis, fields: bool) -> Path:
    """Apply each stage but the last in full, and then let the last one's loads grow as the analysis says."""
    settings = structure.problem.stage
    *held, growing = stages
    path = Path(structure, stages, np.zeros(1, structure.recording_type(fields)), stages[0])
    path.states["factors"][0, CONSTANT] = 1.0
    settings["pause_share"], structure.problem.stepping["records_fields"] = FAILURE_SHARE, fields
    settings["deflection_limit"] = max(deflection_limit(structure.beam), analysis.max_deflection or 0.0)
    for stage in held:
        join(structure, stage)
        if stage.actions.acts:
            _hold(path, stage)
        if path.status != TARGET:
            break
    else:
        join(structure, growing)
        path.origin = path.start = path.last
    if path.origin is not None and growing.actions.acts:
        _grow(path, growing, analysis)
    elif analysis.monitor is None:
        path.monitor = largest_deflections(path, path.states[path.last : path.last + 1])[0]
    else:
        path.monitor = analysis.monitor
    path.states = path.states[: path.last + 1]
    return path


def settle_a_lost_fall(path: Path, analysis: Analysis) -> None:
    """The solver may get lost far down the fall after cracking, while it looks for the bars to take over.

    The same beam, cracked through from the start, has no such fall, and shows whether they ever could.
    """
    lost, factor = path.structure, path.stage.factor
    load = path.states["factors"][:, factor]
    mark = FAILURE_SHARE * load.max()
    if path.status != LOST or path.sign < 0.0 or not load[-1] < mark:
        return
    if crushing_stations(path, path.last).size:  # it was followed only to see that it is no ripple
        path.status = WEAKENED
        return
    to_failure = replace(analysis, history=(), until="failure" if path.stages[-1].actions.acts else None)
    structure = lay_out(lost.beam, lost.mesh, lost.laws, to_failure, len(path.stages))
    structure.states["history"]["largest_nonlocal_strain"][..., TENSION] = CRACKED_THROUGH
    cracked = trace(structure, path.stages, to_failure, fields=False)
    if cracked.status not in (LOST, OUT_OF_ROOM) and cracked.states["factors"][:, factor].max() <= mark:
        path.status = WEAKENED


def _hold(path: Path, stage: Stage) -> None:
    """Take a stage's load factor to 1."""
    structure, actions = path.structure, stage.actions
    begin(structure, stage)
    path.stage = stage
    if actions.adds_forces and not actions.strains_beam(structure.problem.freedoms["spring"]):
        # They go straight into the supports.
        structure.problem.factors[structure.problem.stepping["committed"], stage.factor] = 1.0
        path.states["factors"][path.last, stage.factor] = 1.0
    else:
        path.elastic[stage.factor] = elastic_response(structure)
        _follow(path, LOAD_FACTOR, 0.0, 1.0, 1.0)


def _grow(path: Path, stage: Stage, analysis: Analysis) -> None:
    """Visit the targets of the history, and then go on as far as `until` says."""
    structure, settings = path.structure, path.structure.problem.stage
    begin(structure, stage)
    unit = path.elastic[stage.factor] = elastic_response(structure)
    path.stage = stage
    places = largest_deflections(path, unit) if analysis.monitor is None else [analysis.monitor]
    path.monitor = places[0]
    settings["monitor"], settings["monitor_element"] = path.monitor, structure.mesh.element_at(path.monitor)
    settings["deflection_limit"] = analysis.max_deflection or deflection_limit(structure.beam)
    for number, target in enumerate(_targets(analysis)):
        kind, now, goal, sign = _aim_at(path, target, unit)
        if not math.isclose(now, goal, rel_tol=1e-9, abs_tol=1e-12):
            _follow(path, kind, now, goal, sign)
            if kind == DEFLECTION and path.status == TARGET and is_pulling(path):
                _jump_past_target(path, number)
            jump_across_dips(path, holds_load=kind == LOAD_FACTOR and target is not None)
        if path.status != TARGET:
            break
        if number < len(analysis.history):
            path.targets.append(path.last)
    if len(places) > 1 and all(target.kind != "deflection" for target in analysis.history):
        # A stiffer span may be the one that fails, and the curve should show that one.
        ends = path.states[[path.origin, path.last]]
        sizes = np.abs([np.diff(deflection_at(path, ends, x))[0] for x in places])
        path.monitor = places[(sizes >= ALIKE * sizes.max()).argmax()]


def _jump_past_target(path: Path, number: int) -> None:
    """The jack has let go before the target, so the beam falls on until it carries its held loads again."""
    start = path.start
    _follow(path, LOAD_FACTOR, path.states["factors"][path.last, path.stage.factor], 0.0, path.sign)
    path.start = start
    path.overshot.append(number)
    if path.status == TARGET:  # which is met only to rounding
        path.states["factors"][path.last, path.stage.factor] = 0.0


def _targets(analysis: Analysis) -> list[Target | None]:
    """None stands for failure."""
    if analysis.until == "load":
        return [*analysis.history, Target("load_factor", 1.0)]
    return [*analysis.history, None] if analysis.until or not analysis.history else [*analysis.history]


def _aim_at(path: Path, target: Target | None, unit: Records) -> tuple[int, float, float, float]:
    """The measure that a target sets, its values now and then, and which way the load factor must go."""
    factor = path.states["factors"][path.last, path.stage.factor]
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


def _follow(path: Path, kind: int, now: float, goal: float, sign: float) -> None:
    """Run the solver towards a goal, with more room whenever it needs it, until it stops for good."""
    from .kernel.path import follow  # numba is slow to import

    problem = path.structure.problem
    settings, problem.stepping["begun"] = problem.stage, False
    settings["target_kind"], settings["departure"], settings["target"], settings["sign"] = (
        kind,
        now,
        goal,
        sign,
    )
    path.start, path.sign = path.last, sign
    while _make_room(path):
        path.status = follow(problem, as_numbers(path.states))
        if not _goes_on(path):
            break
    else:
        path.status = OUT_OF_ROOM
    end_at_a_fatal_rupture(path)


def _goes_on(path: Path) -> bool:
    if path.status == RUPTURE:  # an imposed movement has no load that could show a recovery
        return path.stage.actions.adds_forces and break_bars(path)
    return path.status == OUT_OF_ROOM or (path.status == WEAKENED and not has_fallen_for_good(path))


def _make_room(path: Path) -> bool:
    """Make sure that one more step can be recorded. False if the limit has been reached."""
    states = path.states
    if path.last + 1 == len(states):
        room = min(max(2 * len(states), FIRST_ROOM), MAX_STEPS, MAX_RECORDED // (states.itemsize // 8))
        if room <= len(states):
            return False
        path.states = np.empty(room, states.dtype)
        as_numbers(path.states)[: len(states)] = as_numbers(states)
    return True
