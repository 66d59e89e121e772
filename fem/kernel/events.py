"""Events: each is a linear measure of the state reaching a value, so a step can be made to end on it."""

import math
from typing import NamedTuple

from .compiled import compiled, inlined, pasted
from .control import Control, measure
from .element import deflection
from .newton import FAILED, equilibrate
from .records import (
    CRACKING,
    DEFLECTION,
    DEFLECTION_LIMIT,
    DOWN,
    EVENTS,
    LOAD_FACTOR,
    NONE,
    NONLOCAL_STRAIN,
    ORIGIN,
    RUPTURE,
    STRAIN,
    TARGET,
    ULTIMATE_STRAIN,
    YIELD,
    Problem,
)
from .state import combine, factors, nonlocal_strain, own_strain

ROUNDING = 1e-9  # a target or a limit is met to this
FAR_FROM_LIMIT = 0.1  # an element whose ends have moved by less of the deflection limit cannot be at it


class Watch(NamedTuple):
    """Where an event is nearest: the control there, its value at the event, and the ratio that reaches 1."""

    control: Control
    value: float
    ratio: float


NOWHERE = Watch(Control(LOAD_FACTOR, 0, 0.0), 0.0, -math.inf)


@compiled
def watch(p: Problem, event: int, state: int) -> Watch:
    if event in (CRACKING, ULTIMATE_STRAIN):
        return _watch_faces(p, state, event == CRACKING)
    if event in (YIELD, RUPTURE):
        return _watch_bars(p, state, event == YIELD)
    if event == DEFLECTION_LIMIT:
        return _watch_deflections(p, state)
    phase = p.phase
    if not math.isfinite(phase.target):
        return NOWHERE
    control = Control(phase.target_kind, phase.monitor_element, phase.monitor)
    ratio = (measure(p, control, state) - phase.departure) / (phase.target - phase.departure)
    return Watch(control, phase.target, ratio)


@inlined
def _watch_faces(p: Problem, state: int, cracking: bool) -> Watch:
    nearest, by = NOWHERE, factors(p, state)
    for j in range(len(p.patches)):
        patch, material = p.patches[j], p.materials[p.patches[j].layers.material]
        limit = material.cracking_strain if cracking else -material.ultimate_strain
        if patch.present and math.isfinite(limit):
            for face in (patch.top_face, patch.bottom_face):
                cracked = patch.top_cracked if face == patch.top_face else patch.bottom_cracked
                ratio = own_strain(p.fibres[face], p.strains[state, patch.station], by) / limit
                if ratio > nearest.ratio and not (cracking and cracked):
                    nearest = Watch(Control(STRAIN, face, p.stations[patch.station].x), limit, ratio)
    return nearest


@inlined
def _watch_bars(p: Problem, state: int, yielding: bool) -> Watch:
    nearest, by = NOWHERE, factors(p, state)
    for b in range(len(p.bars)):
        bar, fibre = p.bars[b], p.fibres[p.bars[b].fibre]
        # A ductile bar's own strain at a hinge follows the mesh; a brittle bar makes no hinge.
        if yielding or bar.yield_strain == math.inf:
            kind, strain = STRAIN, own_strain(fibre, p.strains[state, fibre.station], by)
        else:
            kind, strain = (
                NONLOCAL_STRAIN,
                nonlocal_strain(fibre, p.nonlocal_strains[state, fibre.station], by),
            )
        limit = bar.yield_strain if yielding else bar.ultimate_strain
        if bar.present and strain / limit > nearest.ratio:
            nearest = Watch(Control(kind, bar.fibre, p.stations[fibre.station].x), limit, strain / limit)
    return nearest


@inlined
def _watch_deflections(p: Problem, state: int) -> Watch:
    """At the monitor, and at each element's ends and middle, from where the phase began."""
    nearest = _watch_deflection(p, state, p.phase.monitor_element, p.phase.monitor)
    now, then = p.displacements[state], p.displacements[ORIGIN]
    for e in range(len(p.elements)):
        moved = 0.5 * (abs(now[e, DOWN] - then[e, DOWN]) + abs(now[e + 1, DOWN] - then[e + 1, DOWN]))
        for point in range(3 if moved >= FAR_FROM_LIMIT * p.phase.deflection_limit else 0):
            here = _watch_deflection(p, state, e, p.elements[e].x + 0.5 * point * p.elements[e].length)
            if here.ratio > nearest.ratio:
                nearest = here
    return nearest


@inlined
def _watch_deflection(p: Problem, state: int, e: int, x: float) -> Watch:
    start, limit = deflection(p, ORIGIN, e, x), p.phase.deflection_limit
    moved = deflection(p, state, e, x) - start
    return Watch(Control(DEFLECTION, e, x), start + math.copysign(limit, moved), abs(moved) / limit)


@inlined
def _tolerance(p: Problem, event: int) -> float:
    return ROUNDING if event >= DEFLECTION_LIMIT else p.rules.event_tolerance


@pasted
def land_on_events(p: Problem, outcome: int) -> tuple[int, float]:
    """Shorten the trial step to the first event in it. Returns the new outcome, and the share kept."""
    rules, committed, trial, kept = p.rules, p.stepping.committed, p.stepping.trial, 1.0
    for _ in range(EVENTS):  # each event that it passed may shorten it in turn
        if outcome == FAILED:
            break
        event, control, share = _first_passed(p)
        if event == NONE:
            return outcome, kept
        combine(p, trial, trial, -1.0, committed)
        combine(p, trial, committed, share, trial)
        kept *= share
        tolerance = rules.tolerance * (rules.last_state_tolerance if event >= RUPTURE else 1.0)
        outcome = equilibrate(p, control, tolerance, rules.nonlocal_tolerance)
    return FAILED, kept


@inlined
def _first_passed(p: Problem) -> tuple[int, Control, float]:
    """The first event that the trial step went past: its control, and the share of the step up to it."""
    stepping = p.stepping
    first, control, share = NONE, NOWHERE.control, math.inf
    for event in range(EVENTS):
        if stepping.event_step[event] == NONE:
            nearest = watch(p, event, stepping.trial)
            if nearest.ratio > 1.0 + _tolerance(p, event):
                before = measure(p, nearest.control, stepping.committed)
                reached = (nearest.value - before) / (measure(p, nearest.control, stepping.trial) - before)
                if reached < share:
                    first, control, share = event, nearest.control, reached
    return first, control, share


@inlined
def note_events(p: Problem) -> int:
    """Note the events that have happened by the step just recorded. Returns the gravest of them, or NONE."""
    stepping, gravest = p.stepping, NONE
    for event in range(EVENTS):
        if stepping.event_step[event] == NONE:
            nearest = watch(p, event, stepping.committed)
            if nearest.ratio >= 1.0 - _tolerance(p, event):
                stepping.event_step[event], stepping.event_x[event] = stepping.recorded - 1, nearest.control.x
                # A target that lies just at the deflection limit has been reached.
                if gravest < RUPTURE or (event == TARGET and gravest == DEFLECTION_LIMIT):
                    gravest = event
    return gravest
