"""Follow the equilibrium path to a target. This is the way in from Python."""

import numba

from ...constitutive.compiling.cache import cached
from ...constitutive.law import Array
from .compiled import compiled, inlined
from .control import work
from .element import section_moments
from .events import note_events
from .history import remember
from .newton import as_moment
from .predictor import elastic_predictor
from .records import (
    BIFURCATION,
    CRACKING,
    GOING,
    LEVER,
    LOST,
    NONE,
    ORIGIN,
    OUT_OF_ROOM,
    RUPTURE,
    TARGET,
    UNIT,
    Problem,
)
from .reference import by_reference
from .state import factors, load_factor
from .step import step_at_once, take_step
from .web import remember_web


def _follow(problem: Problem, recorded: Array) -> int:
    """Record steps until there is a reason to stop, and return it. Called again, it goes on from there.

    With no room to record, it only leaves the elastic response in UNIT.
    """
    p = by_reference(problem)
    rules, stepping, step_scale = p.rules, p.stepping, p.phase.step_scale
    if p.phase.at_once:
        status = step_at_once(p)
        if status == LOST:
            return LOST
        _commit(p, recorded)
        event = note_events(p)
        return event if event >= RUPTURE else TARGET
    if not stepping.begun:
        stepping.size = (rules.step_after_event if stepping.work_scale else rules.longest_step) * step_scale
        if stepping.event_step[CRACKING] != NONE and not stepping.work_scale:
            stepping.size = rules.step_when_cracked * step_scale
        elastic_predictor(p)
        stepping.held_factor = (
            _largest_force(p, ORIGIN) / _largest_force(p, UNIT) if p.phase.adds_forces else 0.0
        )
        stepping.begun, stepping.event_step[TARGET] = True, NONE
    while stepping.recorded < len(recorded):
        status = take_step(p)
        if status in (LOST, BIFURCATION):
            return status
        _commit(p, recorded)
        event = note_events(p)
        if event >= RUPTURE:
            return event
        if event != NONE:  # the curve bends here, and at yield it has a corner
            stepping.size = min(stepping.size, rules.step_after_event * step_scale)
            stepping.has_direction, stepping.may_rewind = event == CRACKING, False
        if status != GOING:
            return status
    return OUT_OF_ROOM


@compiled
def _largest_force(p: Problem, state: int) -> float:
    """On any section, as a moment."""
    largest, by = 0.0, factors(p, state)
    for e in range(len(p.elements)):
        element, forces = p.elements[e], p.basic_forces[state, e]
        start, middle, end = section_moments(element, forces, by)
        axial = LEVER * p.stations[element.stations[1]].height * abs(forces.axial)
        largest = max(largest, max(abs(start), abs(middle), abs(end)) + axial)
    return largest


@inlined
def _commit(p: Problem, recorded: Array) -> None:
    stepping, state = p.stepping, p.stepping.trial
    remember(p)
    remember_web(p)
    stepping.previous, stepping.committed, stepping.trial = stepping.committed, state, stepping.previous
    for i in range(recorded.shape[1]):
        recorded[stepping.recorded, i] = p.numbers[state, i]
    stepping.recorded += 1
    factor = load_factor(p, state)
    stepping.peak[0], stepping.peak[1] = max(stepping.peak[0], factor), max(stepping.peak[1], -factor)
    stepping.largest_work = max(stepping.largest_work, abs(work(p, state) - work(p, ORIGIN)))
    stepping.work_scale = max(stepping.work_scale, stepping.largest_work)
    stepping.worst_imbalance = max(stepping.worst_imbalance, stepping.imbalance)
    stepping.failed_material = NONE
    for i in range(len(p.stations)):
        stepping.force_scale = max(
            stepping.force_scale, as_moment(p.stations[i].resisted, p.stations[i].height)
        )


follow = cached(numba.njit, _follow, error_model="numpy", nogil=True, _nrt=False)
