"""The work that the loads do on a beam, and how much of it unloading would not give back."""

import numpy as np

from ..constitutive.law import Array
from .actions import Actions
from .kernel.records import ALONG, Records
from .mesh import SIMPSON
from .path import Path
from .result import Energy, returns_to_zero


def energy(path: Path, states: Records, yielding: int | None) -> Energy:
    """Counted from the first of the states. `yielding` is the step of first yield, negative if before it."""
    *held, growing = (_movements(path, states, stage.actions) for stage in path.stages)
    factors = states["factors"][:, [stage.factor for stage in path.stages]]
    load, held_work = factors[:, -1], factors[0, :-1] @ held
    work = held_work + np.append(0.0, ((load[1:] + load[:-1]) / 2 * np.diff(growing)).cumsum())

    def work_until(step: int, share: float) -> float:
        """On the way from a step to the next, where the load is zero."""
        change = np.diff(held_work[step : step + 2] + load[step] / 2 * growing[step : step + 2])[0]
        return float(work[step] + share * change)

    cycles = [work_until(*each) for each in returns_to_zero(load)] if path.targets else []
    # The beam is taken to unload along the secant to first yield or, short of that, back to the start.
    secant = -1 if yielding is None or yielding <= 0 or not load[yielding] else yielding
    ratio = 1.0 if secant == -1 else load[-1] / load[secant]
    returned = ratio * held_work[secant] + ratio**2 * load[secant] * growing[secant] / 2
    # No secant is known if the held loads yield the bars, and none holds if P-delta bends the curve.
    second_order = path.structure.problem.stage["second_order"]
    pushes = path.structure.beam.axial_restraint or path.stages[-1].actions.forces[:, ALONG].any()
    known = (yielding is None or yielding > 0) and not (second_order and pushes)
    return Energy(
        work=work,
        dissipated=max(float(work[-1] - returned), 0.0) if known else None,
        cycles=tuple(np.diff([0.0, *cycles]).tolist()),
    )


def _movements(path: Path, states: Records, actions: Actions) -> Array:
    """The work that these forces, at their full size, would do since the first state."""
    mesh = path.structure.mesh
    moved = np.zeros(len(states))
    if actions.adds_forces:
        moved += states["displacements"].reshape(len(states), -1) @ actions.forces.ravel()
        # A load along an element also works on its sag, which is ∫M·κ·dx with the element's free moment.
        sagging = states["strains"]["curvature"][:, mesh.element_stations[:, 1]]
        moved += sagging @ (SIMPSON[1] * mesh.lengths * actions.free_moments)
    return moved - moved[0]
