"""Where a step starts its iterations, and what it holds fixed during them.

A step extrapolates the last one, and then holds the displacement that the loads work through. Where the load
falls with crushing or buckling it holds the strain of the failing face instead, which follows snap-back.
"""

from .assembly import linearise
from .compiled import compiled, pasted
from .control import Control, measure, work
from .records import COMPRESSION, DIRECTION, NONE, NONLOCAL_STRAIN, UNIT, WORK, Problem
from .state import clear, combine, factors, nonlocal_strain

TIE = 1e-9  # faces whose growth differs by less are alike, and the first is taken


@compiled
def elastic_predictor(p: Problem) -> None:
    """Point the next step along the response of the uncracked concrete, which is left in UNIT."""
    for i in range(len(p.stations)):
        station, elastic = p.stations[i], p.stations[i].elastic
        station.tangent.EA, station.tangent.ES, station.tangent.EI = elastic.EA, elastic.ES, elastic.EI
        station.relief.axial, station.relief.moment = (
            station.elastic_relief.axial,
            station.elastic_relief.moment,
        )
    clear(p, DIRECTION)
    linearise(p, DIRECTION)
    largest = 0.0
    for i in range(len(p.stations)):
        strains = p.strains[UNIT, i]
        largest = max(largest, abs(strains.axial) + 0.5 * p.stations[i].height * abs(strains.curvature))
    factor = p.rules.first_strain / largest
    if not p.phase.adds_forces:  # a settlement may strain nothing at all
        factor = min(factor, p.rules.longest_step)
    combine(p, DIRECTION, DIRECTION, p.phase.sign * factor, UNIT)
    stepping = p.stepping
    stepping.work_scale = max(stepping.work_scale, abs(work(p, DIRECTION)) / p.rules.longest_step)
    stepping.control_face, stepping.has_direction, stepping.may_rewind = NONE, False, False


@pasted
def predict(p: Problem) -> Control:
    """Extrapolate the trial state by the step size, and return the control that it is measured in."""
    stepping, last_size = p.stepping, 0.0
    control = Control(NONLOCAL_STRAIN, stepping.control_face, 0.0)
    if stepping.control_face != NONE:
        last_size = measure(p, control, DIRECTION) / measure(p, control, stepping.committed)
    if not last_size > 0.0:
        control, stepping.control_face = Control(WORK, 0, 0.0), NONE
        if not p.phase.sign * work(p, DIRECTION) > 0.0:  # the last step snapped back
            elastic_predictor(p)
        last_size = p.phase.sign * work(p, DIRECTION) / stepping.work_scale
    combine(p, stepping.trial, stepping.committed, stepping.size / last_size, DIRECTION)
    return control


@compiled
def failing_face(p: Problem) -> tuple[int, bool]:
    """The face whose strain could control the steps, or NONE, and whether concrete is crushing there.

    It is the face whose nonlocal compression grew most in the trial step, those past their peak first.
    """
    trial, committed = p.stepping.trial, p.stepping.committed
    now, then = factors(p, trial), factors(p, committed)
    found, crushing, most = NONE, False, 0.0
    for j in range(len(p.patches)):
        patch = p.patches[j]
        averaged = p.nonlocal_strains[trial, patch.station]
        top = nonlocal_strain(p.fibres[patch.top_face], averaged, now)
        bottom = nonlocal_strain(p.fibres[patch.bottom_face], averaged, now)
        face, squeeze = (patch.bottom_face, -bottom) if bottom < top else (patch.top_face, -top)
        growth = squeeze + nonlocal_strain(p.fibres[face], p.nonlocal_strains[committed, patch.station], then)
        past_peak = squeeze > p.materials[patch.layers.material].softening_strain[COMPRESSION]
        ahead = past_peak > crushing or (past_peak == crushing and growth > most * (1.0 + TIE))
        if patch.present and growth > 0.0 and ahead:
            found, crushing, most = face, past_peak, growth
    # In the dip after cracking, the face that grew most may be one that the load relieves.
    return found if crushing or (p.phase.second_order and p.stepping.unstable_modes > 0) else NONE, crushing
