"""The numerical rules of the solver. None is physics: they decide how an answer is reached.

tests/kernel/test_rules.py switches each off in turn, on a beam that then goes wrong or takes much more work.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rules:
    """Sizes of a step are shares of the way come so far, and `step_scale` multiplies the first three."""

    # ---- The size of a step
    # Even a straight curve needs points, or a step would pass over a dip without seeing it.
    longest_step: float = 0.2
    # The curve has a corner at cracking and at yield, so the step after one starts short.
    step_after_event: float = 0.04
    # A phase that begins on a cracked beam may be very near a peak, and has no last step to show it.
    step_when_cracked: float = 0.01
    # A kink never looks straight, however short the step. This is where shortening stops.
    shortest_step: float = 0.01
    # Under strain control the whole fall may fit into such a step, so it may shrink by this much more.
    strain_control_refinement: float = 0.1
    # A crack may snap through at the peak. A step that falls from there may shrink by this much more.
    peak_refinement: float = 0.03
    # The strain at a face in the first step: well before cracking, whatever the size of the given loads.
    first_strain: float = 4e-5
    # How far a step should end from the line of the last one, on the curve scaled to 1 by 1.
    predictor_error: float = 0.006
    # The share of the peak that one step should lose at most, so that the end of the curve is found well.
    steepest_fall: float = 0.06
    # A step that is too long by less than this is kept, since a second try would cost more than it gains.
    accepted_excess: float = 1.5
    # Limits on one change of size. The error's estimate is poor far from the size that gave it.
    largest_growth: float = 2.0
    largest_cut: float = 3.0
    # A step that an event cut below this share is too short to show where the curve is heading.
    least_direction: float = 0.2
    # The first step guesses the curve's scale. If the load falls this many times sooner, that is the scale.
    scale_overestimate: float = 1.5

    # ---- Events and the peak
    # Cracking or yield this near the end of a step has happened at it: no state is solved any closer.
    event_tolerance: float = 1e-4
    # The last state of a phase is reported, so it is solved to this share of the usual tolerance.
    last_state_tolerance: float = 1e-3
    # A plateau has many small peaks. One is located only if it differs by this share from the last.
    distinct_peak: float = 0.002
    # A peak within this share of the shortest step is near enough.
    peak_tolerance: float = 0.2
    # A bifurcation is closed in on until the step is this short.
    bifurcation_step: float = 1e-4
    # Two equal hinges would soften together, which no real beam does. The left end softens this much sooner.
    imperfection: float = 1e-4

    # ---- Steps that fail
    # Each failure shortens the step by this.
    cut_after_failure: float = 0.4
    # After so many, the nonlocal strains are held from the start, so that the problem is convex.
    tries_before_holding: int = 5
    # The path is lost when no step this short converges.
    hopeless_step: float = 1e-7

    # ---- Newton's iterations
    # The imbalance allowed in a section, over the largest section force so far.
    tolerance: float = 1e-4
    # The imbalance that one more update of the nonlocal strains may cause.
    nonlocal_tolerance: float = 5e-4
    # Both are loosened while the load changes fast: by their own size for each such share of it in a step.
    loosening_load_change: float = 0.03
    # They shrink with the growing load's share of all the load, since it may be a sliver, but no further.
    least_loosening: float = 0.02
    # The nonlocal strains may never settle. After this many updates they are held.
    nonlocal_updates: int = 12
    iterations: int = 50
    # The share of the uncracked stiffness that keeps the tangent of a plastic hinge invertible.
    least_stiffness: float = 1e-7
    # A correction has overshot if the energy then rises at this share of the rate at which it began to fall.
    overshoot: float = 0.8
    # The line search ends when the rate is below this share, or after so many tries.
    search_tolerance: float = 0.4
    searches: int = 12
    # Where the tangent gives it no guess, it falls back to this share of the correction.
    search_retreat: float = 0.2

    # ---- Summing the layers
    # Concrete follows its tangent until its strains have moved by this many tolerances,
    drift: float = 30.0
    # of a strain that is at most this: a hinge's own strain says nothing of its layers near the neutral axis.
    drift_strain: float = 2e-3
    # The layer that holds the neutral axis is split once the strain across it ranges over this much.
    split_range: float = 5e-4
