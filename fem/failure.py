"""The one place that decides whether a beam has failed, at which step, where and how.

The solver only stops at events and when the load has fallen. A beam has failed when
- a bar, a tendon or a laminate breaks, or a laminate comes off;
- a design law reaches its ultimate strain, or the beam buckles;
- prestress has crushed concrete down to FAILURE_SHARE of its strength;
- the load has fallen for good to FAILURE_SHARE of its peak;
- an imposed movement, which has no load, has crushed a section down to that share of its strength; or
- a check from outside, that of shear, finds a section overloaded.
A solver that gives up has found no failure.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..constitutive.law import Array
from .beam import Beam
from .collapse import upper_bound
from .diagrams import diagrams
from .kernel.records import (
    BIFURCATION,
    COMPRESSION,
    CORRECTION,
    CRACKING,
    DEFLECTION_LIMIT,
    LEVER,
    RUPTURE,
    TARGET,
    TENSION,
    ULTIMATE_STRAIN,
    UNIT,
    WEAKENED,
    YIELD,
    Records,
)
from .mesh import Indices
from .path import Path
from .phases import plane_strains
from .planes import nonlocal_planes, own_planes, strains_of
from .result import Diagrams, EndReason, FailureMode
from .structure import as_numbers

FAILURE_SHARE = 0.8  # of the peak load: a beam that has fallen to it for good has failed
# Of all the load, held loads too. Where they are most of it, a lesser fall may be a ripple.
CRUSHING_FALL = 0.1
NEAR_CRUSHING = 0.9  # of the peak strain: a load that peaks from here on was limited by compression
OPEN_CRACK = 4.0  # times the strain at ft: the load has stopped rising on the concrete's tension by then
PARTS_OF_A_STEP = 16
ALIKE = 1e-6  # values within this share of each other are alike, and the first place is taken
SECOND_ORDER_SHARE = 0.01  # of a section's moment: a smaller change or P-delta moment says nothing

# Gives some positions, and demand over resistance at each, shaped (steps, positions).
ShearUsage = Callable[[Beam, Diagrams], tuple[Array, Array]]
_MODES: dict[int, FailureMode] = {
    RUPTURE: "bar_rupture",
    ULTIMATE_STRAIN: "concrete_crushing",
    BIFURCATION: "instability",
}


@dataclass(frozen=True)
class Ending:
    """`step` counts recorded steps, and has a fraction where the end lies between two."""

    reason: EndReason
    step: float
    mode: FailureMode | None = None
    position: float | None = None


def has_fallen_for_good(path: Path) -> bool:
    """Asked whenever the solver finds the beam WEAKENED. After cracking, bars may yet take over."""
    structure, stepping = path.structure, path.structure.problem.stepping
    if not path.phase.actions.adds_forces:
        return _has_crushed_section(path)
    if not (structure.beam.reinforcement or structure.beam.axial_restraint):
        return True
    load, peak = path.load, path.peak
    top, mark = peak, FAILURE_SHARE * peak
    if path.ruptures and (rupture := path.ruptures[-1]).step > path.start and rupture.peak >= peak:
        # The drop at a rupture is no crushing, and only a new peak would undo that rupture.
        top, mark = load[rupture.step + 1 :].max(), peak
    if stepping["crushing"] and top - load[-1] >= CRUSHING_FALL * (peak + stepping["held_factor"]):
        return True
    # The last step and the tangent's response are two guesses at the mechanism.
    states = structure.states
    before = states[stepping["previous"]]
    return any(upper_bound(structure, before, states[guess]) <= mark for guess in (CORRECTION, UNIT))


def _has_crushed_section(path: Path) -> bool:
    """Whether a section that is still crushing has fallen to FAILURE_SHARE of the most that it carried."""
    problem, points = path.structure.problem, path.structure.mesh.element_stations.ravel()
    crushing = crushing_stations(path, path.last)
    along = diagrams(path, path.states[path.start : path.last + 1])
    forces = np.abs(along.moment) + LEVER * problem.stations["height"][points] * np.abs(along.axial)
    return bool((forces[-1] <= FAILURE_SHARE * forces.max(axis=0))[np.isin(points, crushing)].any())


def crushing_stations(path: Path, step: int) -> Indices:
    """Those at which a step squeezed concrete further that is past its peak."""
    problem = path.structure.problem
    squeeze, before = (-_face_strains(path, each) for each in (step, step - 1))
    peak_strain = problem.materials["softening_strain"][problem.patches["layers"]["material"], COMPRESSION]
    return problem.patches["station"][((squeeze > peak_strain) & (squeeze > before)).any(axis=0)]


def find_ending(path: Path, shear_check: ShearUsage | None) -> tuple[Ending, Records, Diagrams]:
    """How the path ends, and its states and diagrams up to there. Shear is checked from `path.since` on."""
    ending = _in_bending(path)
    states = _cut(path.states, ending.step)
    along, since = diagrams(path, states), min(path.since, len(states) - 1)
    if shear_check and (exceeded := first_exceeded(*shear_usage(path, shear_check, along.since(since)))):
        step, position = _within_its_step(path, states[since:], shear_check, *exceeded)
        ending = Ending("failure", since + step, "shear", position)
        states = _cut(states, ending.step)
        along = diagrams(path, states)
    return ending, states, along


def shear_usage(path: Path, check: ShearUsage, along: Diagrams) -> tuple[Array, Array]:
    """The check, of the parts that have joined. Young concrete resists as its tensile strength does."""
    positions, usage = check(path.structure.beam.with_parts_of(path.built), along)
    return positions, usage / path.maturity ** (2 / 3)


def _within_its_step(
    path: Path, states: Records, check: ShearUsage, step: float, position: float
) -> tuple[float, float]:
    """Look again at states within that step, since a resistance is far from straight along a long one."""
    if not step:
        return step, position
    before = math.ceil(step) - 1
    first, last = as_numbers(states)[before : before + 2]
    between = np.linspace(first, last, PARTS_OF_A_STEP + 1).view(states.dtype)[:, 0]
    part, position = first_exceeded(*shear_usage(path, check, diagrams(path, between))) or (0.0, position)
    return before + part / PARTS_OF_A_STEP if part else step, position


def first_exceeded(positions: Array, usage: Array) -> tuple[float, float] | None:
    """The step, with its fraction, and the position at which a (steps, positions) ratio first reaches 1."""
    over = np.flatnonzero((usage >= 1.0).any(axis=1))
    if not over.size:
        return None
    step = int(over[0])
    if step == 0:
        return 0.0, float(positions[_first_of_the_least(-usage[0])])
    points = np.flatnonzero(usage[step] >= 1.0)
    before = usage[step - 1, points]
    shares = (1.0 - before) / (usage[step, points] - before)
    return step - 1 + float(shares.min()), float(positions[points[_first_of_the_least(shares)]])


def _first_of_the_least(values: Array) -> int:
    """So that rounding does not choose between the two halves of a symmetric beam."""
    return int((values <= values.min() + ALIKE * abs(values.min())).argmax())


def _in_bending(path: Path) -> Ending:
    if path.phase.kind in ("prestress", "time") and path.status in (*_MODES, WEAKENED):
        return _at_once(path)
    ending = _along_the_curve(path)
    # A trial only asked whether the beam could go on, so the beam is shown as it was before.
    return replace(ending, step=path.start) if path.phase.kind == "trial" else ending


def _at_once(path: Path) -> Ending:
    """In a phase with no curve. A step that broke something may have gone far, so the last is left out."""
    if path.status != WEAKENED:
        return Ending("failure", path.last - 1, _mode_of_event(path), path.position_of(path.status))
    patch = path.structure.problem.patches[_face_strains(path, path.last).min(axis=0).argmin()]
    return Ending(
        "failure", path.last, "concrete_crushing", float(path.structure.mesh.stations[patch["station"]])
    )


def _mode_of_event(path: Path) -> FailureMode | None:
    """That of the event which stopped the solver, if one did."""
    if path.status == RUPTURE and path.structure.steel.debonds.any():
        bars, own = path.structure.problem.bars, own_planes(path.states[[path.last]])
        strain = strains_of(path, own, bars["fibre"])[0]
        ductile = strains_of(path, nonlocal_planes(path.states[[path.last]]), bars["fibre"])[0]
        usage = np.where(np.isinf(bars["yield_strain"]), strain, ductile) / bars["ultimate_strain"]
        if path.structure.steel.debonds[(usage * bars["present"]).argmax()]:
            return "debonding"
    return _MODES.get(path.status)


def _along_the_curve(path: Path) -> Ending:
    last = path.last
    if path.status == TARGET:
        return Ending("target_load", last)
    if path.status not in (*_MODES, WEAKENED, DEFLECTION_LIMIT):
        return Ending("not_converged", last)
    load = path.load
    first = path.start if path.origin is None else 0
    peak = first + int(load[first:].argmax())
    fall = _fall(load, path.start, FAILURE_SHARE * load[peak])
    mode = _mode_at_peak(path, peak) if peak < last else None
    # A fall that the deflection limit cut short may be only the dip after cracking.
    if path.status == DEFLECTION_LIMIT and not (fall is not None and mode == "instability"):
        # Where that dip has taken the load below zero, the beam jumps past the limit from zero load.
        unloaded = _fall(load, path.start, 0.0)
        return Ending("deflection_limit", last if unloaded is None else unloaded)
    step = last if fall is None else fall
    crushing = crushing_stations(path, math.ceil(step)).size
    of_fall: FailureMode = "concrete_crushing" if crushing else _in_tension(path, peak)
    # A curve that ends in a fall never shows the event that stopped the solver further on.
    mode = mode or (_mode_of_event(path) or of_fall if fall is None else of_fall)
    position: float | None
    if fall is not None or path.status == WEAKENED:
        position = _hinge_position(path, int(np.ceil(step)), mode)
    else:
        position = None if path.status == BIFURCATION else path.position_of(path.status)
    # A beam that cannot carry its held loads is shown at the most that it did carry.
    return Ending("failure", peak if path.origin is None else step, mode, position)


def _fall(load: Array, start: int, mark: float) -> float | None:
    """The step, with its fraction, after which the load stays below the mark, since its top after `start`."""
    top = start + int(load[start:].argmax())
    above = top + np.flatnonzero(load[top:] > mark)
    if not above.size or above[-1] == len(load) - 1:
        return None
    step = above[-1]
    return float(step + (load[step] - mark) / (load[step] - load[step + 1]))


def _cut(states: Records, step: float) -> Records:
    """The states up to a step. Between two steps the last is interpolated, which keeps it in equilibrium."""
    whole, share = int(step), step % 1.0
    if share < 1e-9:
        return states[: whole + 1]
    numbers = as_numbers(states)[: whole + 2].copy()
    numbers[-1] = numbers[-2] + share * (numbers[-1] - numbers[-2])
    return numbers.view(states.dtype)[:, 0]


def _face_strains(path: Path, step: int) -> Array:
    """(2, patches): the nonlocal strains that the laws feel at the top and bottom faces."""
    problem, state = path.structure.problem, path.states[step]
    faces = problem.fibres.take([problem.patches["top_face"], problem.patches["bottom_face"]])
    imposed = faces["imposed_strain"]
    free = imposed["constant"] + state["factors"][path.phase.factor] * imposed["reference"]
    strains = plane_strains(state["nonlocal_strains"], faces) - free - faces["nonlocal_offset"]
    return strains * faces["gain"] * problem.patches["present"]


def squeeze_at(path: Path, step: int) -> float:
    """The largest nonlocal compression of a face."""
    return float(-_face_strains(path, step).min())


def is_about_to_crack(path: Path) -> bool:
    """Whether a face has reached ft, while no outer layer has ever been stretched enough to open a crack."""
    problem = path.structure.problem
    softening = problem.materials["softening_strain"][problem.patches["layers"]["material"], TENSION]
    if path.step_of(CRACKING) is None or not np.isfinite(softening).any():
        return False
    largest = problem.history["largest_nonlocal_strain"][problem.stepping["committed"], :, TENSION]
    layers = problem.patches["layers"]
    outermost = largest.take([layers["first"], layers["first"] + layers["count"] - 1])
    return bool((outermost < OPEN_CRACK * softening).all())


def _mode_at_peak(path: Path, peak: int) -> FailureMode | None:
    """What limited the load, if that was not the strength of the cracked section."""
    problem = path.structure.problem
    if problem.phase["second_order"] and _is_unstable_at(path, peak):
        return "instability"
    concrete = problem.materials.take(problem.patches["layers"]["material"])
    cracks = np.isfinite(concrete["softening_strain"][:, TENSION]).any()
    return "cracking" if cracks and not (_has_yielded(path, peak) or is_near_crushing(path, peak)) else None


def is_near_crushing(path: Path, step: int) -> bool:
    problem = path.structure.problem
    peak_strain = problem.materials["peak_strain"][problem.patches["layers"]["material"], COMPRESSION]
    return bool((-_face_strains(path, step) >= NEAR_CRUSHING * peak_strain).any())


def _has_yielded(path: Path, step: int) -> bool:
    return (first := path.step_of(YIELD)) is not None and first <= step


def _in_tension(path: Path, peak: int) -> FailureMode:
    """The name of a fall that the concrete's tension caused, as when fibres pull out."""
    return "crack_opening" if _has_yielded(path, peak) else "cracking"


def _is_unstable_at(path: Path, peak: int) -> bool:
    """Whether the load fell while the section that bent most still took more moment."""
    structure, along = path.structure, diagrams(path, path.states[peak:])
    bending = np.abs(np.diff(path.states["nonlocal_strains"]["curvature"][peak : peak + 2], axis=0)[0])
    points = structure.mesh.element_stations.ravel()
    moment = np.abs(along.moment[:, (bending * structure.problem.stations["height"])[points].argmax()])
    p_delta, notable = along.axial[0].max() * np.abs(along.deflection).max(), SECOND_ORDER_SHARE * moment[0]
    return bool(p_delta > notable and moment[1] > moment[0] and moment.max() > moment[0] + notable)


def _hinge_position(path: Path, step: int, mode: FailureMode) -> float:
    """Where the failing face strained most in a step; of places that are alike, the first."""
    growth = _face_strains(path, step) - _face_strains(path, step - 1)
    growth = (-growth if mode == "concrete_crushing" else growth).max(axis=0)
    patch = path.structure.problem.patches[_first_of_the_least(-growth)]
    return float(path.structure.mesh.stations[patch["station"]])
