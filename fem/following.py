"""Run the compiled solver along one phase's equilibrium path, and keep the states that it records."""

import numpy as np

from .analysis import MAX_RECORDED, MAX_STEPS
from .failure import has_fallen_for_good
from .kernel.records import LOAD_FACTOR, OUT_OF_ROOM, RUPTURE, WEAKENED
from .path import Path
from .phases import Phase, begin, elastic_response
from .ruptures import break_bars, end_at_a_fatal_rupture
from .structure import as_numbers

FIRST_ROOM = 128  # steps: enough for most beams


def hold(path: Path, phase: Phase) -> None:
    """Take a phase's load factor to 1."""
    structure, actions = path.structure, phase.actions
    begin(structure, phase)
    path.phase = phase
    if actions.adds_forces and not actions.strains_beam(structure.problem.freedoms["spring"]):
        # They go straight into the supports.
        structure.problem.factors[structure.problem.stepping["committed"], phase.factor] = 1.0
        path.states["factors"][path.last, phase.factor] = 1.0
    else:
        path.elastic[phase.factor] = elastic_response(structure)
        follow_to(path, LOAD_FACTOR, 0.0, 1.0, 1.0)


def follow_to(path: Path, kind: int, now: float, goal: float, sign: float) -> None:
    """Run the solver towards a goal, with more room whenever it needs it, until it stops for good."""
    from .kernel.path import follow  # numba is slow to import

    problem = path.structure.problem
    set_target(path, kind, now, goal, sign)
    path.start, path.sign = path.last, sign
    while make_room(path):
        path.status = follow(problem, as_numbers(path.states))
        if not _goes_on(path):
            break
    else:
        path.status = OUT_OF_ROOM
    end_at_a_fatal_rupture(path)


def set_target(path: Path, kind: int, now: float, goal: float, sign: float) -> None:
    settings, stepping = path.structure.problem.phase, path.structure.problem.stepping
    settings["target_kind"], settings["sign"] = kind, sign
    settings["departure"], settings["target"], stepping["begun"] = now, goal, False


def _goes_on(path: Path) -> bool:
    if path.status == RUPTURE:  # an imposed movement has no load that could show a recovery
        return path.phase.actions.adds_forces and break_bars(path)
    return path.status == OUT_OF_ROOM or (path.status == WEAKENED and not has_fallen_for_good(path))


def make_room(path: Path) -> bool:
    """Make sure that one more step can be recorded. False if the limit has been reached."""
    states = path.states
    if path.last + 1 == len(states):
        room = min(max(2 * len(states), FIRST_ROOM), MAX_STEPS, MAX_RECORDED // (states.itemsize // 8))
        if room <= len(states):
            if room < MAX_STEPS and "history" in states.dtype.names:
                raise MemoryError  # asking for the fields must not cut the curve short
            return False
        path.states = np.empty(room, states.dtype)
        as_numbers(path.states)[: len(states)] = as_numbers(states)
    return True
