"""A bonded tendon: its line along the beam, and the stress that a jack leaves in it."""

import functools
import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ..constitutive.law import Array
from ..errors import InputError, require_finite, require_positive

DIAMETER = 12.7  # mm, of a strand
FRICTION = 0.2  # of strand in a metal duct
WOBBLE_OVER_FRICTION = 1e-5  # per mm: NBR 6118's 0.01·μ per metre, and the top of Eurocode 2's range
DRAW_IN = 6.0  # mm, of usual wedges
POINTS = 801  # along a tendon, at which friction is summed
_CHOICES = {
    "type": ("pretensioned", "post_tensioned"),
    "jack": (None, "left", "right", "both"),
    "relaxation": (None, "low", "normal", "bar", "none"),
}


@dataclass(frozen=True)
class Tendon:
    """A bonded tendon. None takes the default, which the result then lists as an assumption.

    area: of all its strands, in mm².
    depth: one depth below the top face, or a profile of (position, depth) points on a smooth curve, in mm.
        Three make a parabola, and more a cubic spline.
    stress: in MPa, before release or at the jack.
    type: whether it is released, or stressed by a jack.
    material: the name of its law.
    start, end: of its bonded length, in mm from the left end. By default it is all of the beam or of the
        profile.
    stage: the name of the one at which it is released or stressed, by default the first.
    harped: True runs it straight from each point of the profile to the next.
    diameter: of one strand, in mm. It is 12.7 by default.
    friction, wobble: of a post-tensioned one, which keeps exp[-(friction·θ + wobble·x)] of its force (NBR
        6118, 9.6.3.3.2.2). `wobble` is per mm. By default they are 0.2, and 1e-5 times the friction.
    draw_in: by how much it then slips back at each jack, in mm. It is 6 by default.
    jack: the end that is pulled, by default the left.
    transfer_length: of a pretensioned one, over which its stress builds up from each end, in mm. By default
        it follows the code of the beam's `time`.
    relaxation: the steel's class, "low" by default, or "none" for FRP.
    """

    area: float
    depth: float | Sequence[tuple[float, float]]
    stress: float
    type: Literal["pretensioned", "post_tensioned"]
    material: str = "strand"
    start: float | None = None
    end: float | None = None
    stage: str | None = None
    harped: bool = False
    diameter: float | None = None
    friction: float | None = None
    wobble: float | None = None
    draw_in: float | None = None
    jack: Literal["left", "right", "both"] | None = None
    transfer_length: float | None = None
    relaxation: Literal["low", "normal", "bar", "none"] | None = None

    def __post_init__(self) -> None:
        for name, known in _CHOICES.items():
            if (given := getattr(self, name)) not in known:
                raise InputError(
                    "{kind!r} is unknown; use {kinds}.",
                    key="tendons",
                    kind=given,
                    kinds=[*filter(None, known)],
                )
        require_positive("tendons", area=self.area, diameter=self.diameter)
        for name in ("stress", "friction", "wobble", "draw_in", "transfer_length"):
            if not 0.0 <= (value := getattr(self, name) or 0.0) < math.inf:
                raise InputError(
                    "{name} is {value:g}; it cannot be negative.", key="tendons", name=name, value=value
                )
        if isinstance(self.depth, Sequence):
            self._take_profile(tuple((float(x), float(depth)) for x, depth in self.depth))
        else:
            require_finite("tendons", depth=self.depth)

    def _take_profile(self, points: tuple[tuple[float, float], ...]) -> None:
        rises = all(a < b for (a, _), (b, _) in itertools.pairwise(points))
        if len(points) < 2 or not (rises and np.isfinite(points).all()):
            raise InputError(
                "a profile needs at least two points of [position, depth], from left to right.", key="tendons"
            )
        first, last = points[0][0], points[-1][0]
        start, end = first if self.start is None else self.start, last if self.end is None else self.end
        if start < first - 1e-6 or end > last + 1e-6:
            raise InputError(
                "its profile runs only from {first:g} to {last:g} mm. Add points, or change from and to.",
                key="tendons",
                first=first,
                last=last,
            )
        vars(self).update(depth=points, start=start, end=end)

    @property
    def profile(self) -> tuple[tuple[float, float], ...]:
        """Its (position, depth) points in mm, and none if it has one depth."""
        return tuple(self.depth) if isinstance(self.depth, Sequence) else ()

    @property
    def losses(self) -> tuple[float, float, float]:
        """`friction`, `wobble` per mm and `draw_in` in mm, or their defaults."""
        friction = FRICTION if self.friction is None else self.friction
        wobble = WOBBLE_OVER_FRICTION * friction if self.wobble is None else self.wobble
        return friction, wobble, DRAW_IN if self.draw_in is None else self.draw_in

    def depths(self, x: Array) -> Array:
        """Its depth below the top face at some positions, in mm.

        x: in mm from the left end.
        """
        return _line(self.profile, self.harped)(x) if self.profile else np.full(np.shape(x), self.depth)

    def slopes(self, x: Array) -> Array:
        """By how much it sinks per unit of length, at some positions.

        x: in mm from the left end.
        """
        return _line(self.profile, self.harped)(x, 1) if self.profile else np.zeros(np.shape(x))


@functools.lru_cache(maxsize=64)
def _line(points: tuple[tuple[float, float], ...], harped: bool) -> Callable[..., Any]:
    from scipy.interpolate import make_interp_spline  # slow to import

    return make_interp_spline(*np.transpose(points), k=1 if harped else min(len(points) - 1, 3))


def anchored_stress(tendon: Tendon, start: float, end: float, Ep: float) -> tuple[Array, Array]:
    """Positions along a post-tensioned tendon, and its stress there once friction and draw-in have acted.

    Two jacks pull at the same time, and each serves the tendon up to the point that does not move.
    """
    (friction, wobble, draw_in), x = tendon.losses, np.linspace(start, end, POINTS)
    turns = np.abs(np.diff(np.arctan(tendon.slopes(x))))
    lost = friction * np.append(0.0, turns.cumsum()) + wobble * (x - start)
    from_left, from_right = tendon.stress * np.exp(-lost), tendon.stress * np.exp(lost - lost[-1])
    # With no friction at all, that point is the middle.
    still = int(np.searchsorted(lost + 1e-12 * (x - start - (end - start) / 2), lost[-1] / 2))
    split = {"right": 0, "both": still}.get(tendon.jack or "left", POINTS)
    slip = draw_in * Ep * POINTS / (end - start)
    return x, np.append(_drawn_in(from_left[:split], slip), _drawn_in(from_right[split:], slip))


def _drawn_in(stress: Array, slip: float) -> Array:
    """Friction reverses as the wedges seat, which mirrors the stress about a level.

    `slip` is the sum of what the points lose. The level is the one at which they lose just that.
    """
    falling = np.sort(stress)[::-1]
    level = ((falling.cumsum() - slip / 2) / np.arange(1, len(stress) + 1)).max(initial=-math.inf)
    return np.minimum(stress, 2 * level - stress)
