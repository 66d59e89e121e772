"""Supports, and whether they hold a beam and its hinges in place."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np

from ..errors import InputError, require_positive

SupportKind = Literal["pin", "roller", "fixed", "free", "spring"]


@dataclass(frozen=True)
class Support:
    """A support.

    kind: "pin", "roller", "fixed" or "spring", or "free" for an end that has none.
    stiffness: of a spring, which needs it, in N/mm.
    rotational_stiffness: in N·mm/rad. A fixed support takes none.
    """

    kind: SupportKind
    stiffness: float | None = None
    rotational_stiffness: float | None = None

    def __post_init__(self) -> None:
        if self.kind not in (kinds := get_args(SupportKind)):
            raise InputError("{kind!r} is unknown; use {kinds}.", key="supports", kind=self.kind, kinds=kinds)
        require_positive("supports", stiffness=self.stiffness, rotational_stiffness=self.rotational_stiffness)
        if (self.kind == "spring") != (self.stiffness is not None):
            raise InputError("a spring needs a stiffness, and no other support takes one.", key="supports")
        if self.kind == "fixed" and self.rotational_stiffness:
            raise InputError(
                "a fixed support cannot rotate. Give the rotational_stiffness to a pin.", key="supports"
            )

    @property
    def bears(self) -> bool:
        """Whether it carries vertical load."""
        return self.kind != "free"

    @property
    def clamps(self) -> bool:
        """Whether it carries moment."""
        return self.kind == "fixed" or bool(self.rotational_stiffness)


def has_springs(supports: Sequence[Support]) -> bool:
    """Whether any gives way elastically, so that the beam's forces depend on its stiffness."""
    return any(each.stiffness or each.rotational_stiffness for each in supports)


def loose_hinge(
    positions: Sequence[float], supports: Sequence[Support], hinges: Sequence[float]
) -> int | None:
    """The index of the hinge that turns most in a mechanism, or None if there is no mechanism.

    In a mechanism the beam stays straight between its hinges and ends, and no support is strained.
    """
    joints = np.array([0.0, *sorted(hinges), positions[-1]]) / positions[-1]
    motions = np.eye(len(joints))  # each joint in turn moves down by 1
    slopes = np.diff(motions, axis=0) / np.diff(joints)[:, None]
    restraints = []
    for x, support in zip(np.divide(positions, positions[-1]), supports, strict=True):
        link = min(int(joints.searchsorted(x, "right")), len(slopes)) - 1
        if support.bears:
            restraints.append(motions[link] + (x - joints[link]) * slopes[link])
        if support.clamps:
            restraints.append(slopes[link] * (joints[link + 1] - joints[link]))
    _, stiffnesses, modes = np.linalg.svd(restraints)
    free = modes[(stiffnesses > 1e-9).sum() :]
    if not len(free):
        return None
    turning = np.linalg.norm(np.diff(slopes, axis=0) @ free.T, axis=1)
    return int(np.argsort(hinges)[turning.argmax()])
