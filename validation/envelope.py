"""The envelope of a load-deflection curve: what is left without unloading loops and snap-back."""

import numpy as np

from ..constitutive.law import Array
from ..errors import InputError
from ..fem import Beam
from ..fem.loads import all_held


def require_growing_loads(beam: Beam) -> None:
    """Refuse to compare a test with a beam that has no load-deflection curve."""
    if all_held(beam.loads):
        raise InputError(
            "none of them grows, so there is no curve to compare with a test. "
            "Give the loads that the test increased, without held = true.",
            key="loads",
        )


def envelope(deflection: Array, load: Array, slack: float = 0.0) -> tuple[Array, Array]:
    """The points that reach a new deflection, turned so that the largest load and deflection are positive.

    A point may fall short by `slack`, a share of the deflection so far, so that noise is not a loop.
    """
    deflection, load = (each * np.copysign(1.0, each[np.abs(each).argmax()]) for each in (deflection, load))
    reached = np.maximum.accumulate(deflection)
    kept = deflection >= reached - slack * np.abs(reached)
    return deflection[kept], load[kept]
