"""Newton-Raphson at one step: the load factor is free, and one measure of the state is held instead."""

import math

from .assembly import linearise
from .compiled import compiled, inlined, pasted
from .control import Control, measure
from .element import chord_slope, section_moments
from .nonlocal_damage import update_nonlocal_strains
from .records import CORRECTION, LEVER, UNIT, Problem, SectionForces
from .sections import resist
from .state import combine, factors
from .web import web_error

FAILED, UNSETTLED, SETTLED = range(3)


@compiled
def equilibrate(p: Problem, control: Control, tolerance: float, nonlocal_tolerance: float) -> int:
    """Iterate the trial state into equilibrium, keeping its control where it is.

    While the nonlocal strains are held the problem is convex. They follow the iterations until they settle,
    and are then held, so the state that comes out is in equilibrium even if they never do.
    """
    rules, trial, drift = p.rules, p.stepping.trial, p.rules.drift * tolerance
    update_nonlocal_strains(p)
    if not resist(p, 0.0):
        return FAILED
    updates, lag, overshot = 0, math.inf, False
    most_updates = rules.nonlocal_updates if p.stepping.failures < rules.tries_before_holding else 0
    for _ in range(rules.iterations):
        p.stepping.unstable_modes = linearise(p, trial)
        more_load = -measure(p, control, CORRECTION) / measure(p, control, UNIT)
        combine(p, CORRECTION, CORRECTION, more_load, UNIT)
        combine(p, trial, trial, 1.0, CORRECTION)
        scale = _apply_statics(p)
        first_slope = _energy_along(p)[0]
        if not math.isfinite(first_slope):
            return FAILED
        updating = not overshot and lag > nonlocal_tolerance and updates < most_updates
        if updating:
            update_nonlocal_strains(p)
        if not resist(p, drift):
            return FAILED
        imbalance = _imbalance(p) / scale
        if updating:
            updates, lag = updates + 1, imbalance
        if imbalance <= tolerance and (lag <= nonlocal_tolerance or updates == most_updates):
            p.stepping.imbalance = imbalance
            update_nonlocal_strains(p)
            return SETTLED if lag <= nonlocal_tolerance else UNSETTLED
        overshot = not (imbalance <= tolerance or _energy_along(p)[0] <= -rules.overshoot * first_slope)
        if overshot and not _line_search(p, first_slope, updating, drift):
            return FAILED
    return FAILED


@inlined
def as_moment(forces: SectionForces, height: float) -> float:
    return abs(forces.moment) + LEVER * height * abs(forces.axial)


@inlined
def _apply_statics(p: Problem) -> float:
    """Give each station the forces that statics asks of it, and return the scale for judging imbalance."""
    scale, by = p.stepping.force_scale, factors(p, p.stepping.trial)
    for e in range(len(p.elements)):
        element, forces = p.elements[e], p.basic_forces[p.stepping.trial, e]
        moments = section_moments(element, forces, by)
        for point in range(3):
            station = p.stations[element.stations[point]]
            station.applied.axial, station.applied.moment = forces.axial, moments[point]
            scale = max(scale, as_moment(station.applied, station.height))
    return scale


@inlined
def _imbalance(p: Problem) -> float:
    """The largest error of equilibrium, as a moment."""
    worst = 0.0
    for i in range(len(p.stations)):
        station = p.stations[i]
        axial = station.resisted.axial - station.applied.axial
        moment = station.resisted.moment - station.applied.moment
        worst = max(worst, abs(moment) + LEVER * station.height * abs(axial))
    for e in range(len(p.elements)):
        worst = max(worst, web_error(p, e))
    if p.phase.second_order:  # the products of changes, which the tangent left out
        for e in range(len(p.elements)):
            station = p.stations[p.elements[e].stations[1]]
            slope = abs(chord_slope(p.displacements[CORRECTION], e, p.elements[e].length))
            from_force = abs(p.basic_forces[CORRECTION, e].axial) * slope * p.stations[-1].x
            worst = max(worst, from_force + station.elastic.EA * station.height * slope**2)
    return worst


@compiled
def _energy_along(p: Problem) -> tuple[float, float]:
    """The slope and curvature of the energy along the correction."""
    slope = curvature = 0.0
    for i in range(len(p.stations)):
        station, change = p.stations[i], p.strains[CORRECTION, i]
        axial = station.resisted.axial - station.applied.axial
        moment = station.resisted.moment - station.applied.moment
        stretch, bend, k = change.axial, change.curvature, station.tangent
        slope += station.weight * (axial * stretch + moment * bend)
        curvature += station.weight * (k.EA * stretch**2 + 2.0 * k.ES * stretch * bend + k.EI * bend**2)
    return slope, curvature


@pasted
def _line_search(p: Problem, first_slope: float, updating: bool, drift: float) -> bool:
    """Take back part of a correction that overshot, to near the least energy along it."""
    low, high, share = 0.0, 1.0, 1.0
    for _ in range(p.rules.searches):
        slope, curvature = _energy_along(p)
        if abs(slope) <= -p.rules.search_tolerance * first_slope:
            break
        low, high = (low, share) if slope > 0.0 else (share, high)
        guess = share - slope / curvature
        if not low < guess < high:
            guess = 0.5 * (low + high) if low else p.rules.search_retreat * high
        combine(p, p.stepping.trial, p.stepping.trial, guess - share, CORRECTION)
        share = guess
        if updating:
            update_nonlocal_strains(p)
        if not resist(p, drift):
            return False
    return True
