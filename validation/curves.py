"""Load-deflection curves, as a test's and a simulation's are compared."""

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


def upright(deflection: Array, load: Array) -> tuple[Array, Array]:
    """Turned so that the largest deflection and load are positive."""
    x, y = (each * np.copysign(1.0, each[np.abs(each).argmax()]) for each in (deflection, load))
    return x, y


def envelope(deflection: Array, load: Array) -> tuple[Array, Array]:
    """The upright curve without unloading loops and snap-back: the points that reach a new deflection."""
    deflection, load = upright(deflection, load)
    kept = deflection >= np.maximum.accumulate(deflection)
    return deflection[kept], load[kept]
