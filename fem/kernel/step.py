"""One step along the equilibrium path: predict, iterate, land on events, then accept it or try again."""

from .acceptance import (
    needs_strain_control,
    passed_bifurcation,
    passed_peak,
    scale_was_too_large,
    snapped_at_peak,
    was_too_long,
)
from .compiled import inlined, pasted
from .control import Control
from .events import land_on_events, watch
from .fallbacks import fall_back
from .newton import FAILED, SETTLED, UNSETTLED, equilibrate
from .predictor import failing_face, predict
from .records import (
    BIFURCATION,
    DEFLECTION_LIMIT,
    DIRECTION,
    GOING,
    LOAD_FACTOR,
    LOST,
    NONE,
    RUPTURE,
    WEAKENED,
    Problem,
)
from .state import combine, load_factor
from .step_size import Advance, crushed_by_movement, largest_factor, measure_advance, next_size

ALL_BUT_THERE = 0.99  # of a limit: a step from here reaches it gradually


@pasted
def take_step(p: Problem) -> int:
    """Leave the next state in the trial one. Returns GOING, WEAKENED, or why there is no next state."""
    stepping = p.stepping
    # A drop starts with the nonlocal strains held, as after many failures. Its iterations overshoot far,
    # and softening that followed them would crush sound concrete.
    stepping.failures = p.rules.tries_before_holding if stepping.drops else 0
    while stepping.size > p.rules.hopeless_step:
        outcome = _iterate(p, predict(p))
        if outcome != FAILED and snapped_at_peak(p):
            continue
        outcome, kept = land_on_events(p, outcome)
        face, stepping.crushing = failing_face(p)
        if outcome == FAILED:
            fall_back(p, face)
            continue
        advance, size = measure_advance(p), stepping.size
        if passed_bifurcation(p, advance):
            if size < p.rules.bifurcation_step:
                return BIFURCATION
        elif not (
            scale_was_too_large(p, advance)
            or needs_strain_control(p, advance, face, outcome == SETTLED)
            or was_too_long(p, advance, kept, outcome == SETTLED)
            or (kept == 1.0 and passed_peak(p, advance))
        ):
            return _accept(p, advance, face, kept)
    return LOST


@pasted
def step_at_once(p: Problem) -> int:
    """Leave in the trial state the equilibrium at the target's λ. Returns GOING, or LOST if none is found.

    It is how time passes and how tendons are stressed. A crack may snap through on the way, so the
    iterations go on until the nonlocal strains have settled.
    """
    rules, stepping = p.rules, p.stepping
    combine(p, stepping.trial, stepping.committed, 0.0, stepping.committed)
    p.factors[stepping.trial, p.phase.factor], stepping.failures = p.phase.target, 0
    for _ in range(rules.iterations):
        outcome = equilibrate(p, Control(LOAD_FACTOR, 0, 0.0), rules.tolerance, rules.nonlocal_tolerance)
        if outcome != UNSETTLED:
            break
    if outcome == FAILED or (p.phase.second_order and stepping.unstable_modes > 0):
        return LOST
    for event in range(RUPTURE, DEFLECTION_LIMIT + 1):  # a jump past one may have left the real path
        passed = watch(p, event, stepping.trial).ratio > 1.0
        if passed and watch(p, event, stepping.committed).ratio < ALL_BUT_THERE and not p.phase.may_break:
            return LOST
    return GOING


@pasted
def _iterate(p: Problem, control: Control) -> int:
    """Tolerances go with the growing load's share of all the load, and are loosened while it changes fast."""
    rules, stepping = p.rules, p.stepping
    change = abs(load_factor(p, stepping.trial) - load_factor(p, stepping.committed))
    largest = largest_factor(p)
    loosening = (largest + change / rules.loosening_load_change) / (largest + stepping.held_factor)
    loosening = max(loosening, rules.least_loosening)
    return equilibrate(p, control, loosening * rules.tolerance, loosening * rules.nonlocal_tolerance)


@inlined
def _accept(p: Problem, advance: Advance, face: int, kept: float) -> int:
    """Set up the step after this one."""
    stepping, sign, falling = p.stepping, p.phase.sign, advance.rise < 0.0
    # Neither a drop nor a step that was cut very short shows where the curve is heading.
    stepping.may_rewind = kept > p.rules.least_direction and not stepping.drops
    stepping.drops = False
    if stepping.may_rewind:
        combine(p, DIRECTION, stepping.trial, -1.0, stepping.committed)
    stepping.control_face, stepping.has_direction = face if falling else NONE, True
    stepping.size = next_size(p, advance.excess)
    mark = p.phase.pause_share * stepping.peak[int(sign < 0.0)]
    fell = falling and mark > 0.0 and sign * load_factor(p, stepping.trial) <= mark
    return WEAKENED if fell or crushed_by_movement(p) else GOING
