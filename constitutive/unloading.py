"""What a law remembers: take a virgin fibre out to a strain, back, and out again."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..messages import Text
from .law import Array
from .trial_strains import Side

NUDGE = 1e-5  # of the strain: the first step after a turn
SLACK = 1e-3  # of the law's strength: a smaller change of stress is no fault
REGAINED = 0.02  # likewise, for strength that comes back on reloading
CLOSED = 1e-3  # a compression that closes any crack; as a tension, it opens one
# The shares of a leg at which it is read. They are dense at both ends, where stiff branches are short.
_HALF = np.geomspace(NUDGE, 0.5, 150)
LEG = np.concatenate([_HALF, 1.0 - _HALF[-2::-1], [1.0]])


class Fault(NamedTuple):
    """The signed strain of the turn that showed it, and what was seen."""

    strain: float
    detail: Text


def memory_faults(side: Side, modulus: float) -> Iterator[Fault]:
    """Each way in which the law forgets on this side, from the smallest strain up."""
    remembered = False
    for turn in side.trials:
        strain, slack = side.sign * turn, SLACK * side.strength(turn)
        out = side.follow(np.append(turn * LEG, turn * (1.0 - LEG)))
        top, back = out[len(LEG) - 1], out[len(LEG) :]
        if abs(top - back[0]) > 1e-3 * modulus * turn:
            detail = Text(
                "On turning back at a strain of {strain:.4g}, the stress jumps by {jump:.3g} MPa. "
                "Check the state it returns.",
                strain=strain,
                jump=abs(top - back[0]),
            )
            yield Fault(strain, detail)
        elif _rise(np.maximum(out[len(LEG) - 1 :], 0.0)) > slack:
            detail = Text(
                "On turning back at a strain of {strain:.4g}, the stress climbs back up the falling branch. "
                "Keep the damage in the state.",
                strain=strain,
            )
            yield Fault(strain, detail)
        elif remembered and _retraces_flow(side, turn, top, back):
            detail = Text(
                "On turning back at a strain of {strain:.4g}, the stress goes back the way it came, "
                "though it does not at smaller strains. Keep the state growing.",
                strain=strain,
            )
            yield Fault(strain, detail)
        yield from _reloading_faults(side, turn, top, back, modulus)
        remembered = remembered or _has_memory(out, slack)


def has_no_memory(side: Side) -> bool:
    """Whether the law bends on this side, and yet unloads along its own curve from every strain."""
    straight = np.ptp(side.slope) <= 1e-6 * np.abs(side.slope).max()
    return not straight and not any(
        _has_memory(side.follow(np.append(turn * LEG, turn * (1.0 - LEG))), SLACK * side.strength(turn))
        for turn in side.trials
    )


def _has_memory(out_and_back: Array, slack: float) -> bool:
    out, back = out_and_back[: len(LEG) - 1], out_and_back[len(LEG) : -1]
    return bool(np.abs(out - back[::-1]).max() > slack)


def _rise(stress: Array) -> float:
    return float((stress - np.minimum.accumulate(stress)).max())


def _retraces_flow(side: Side, turn: float, top: float, back: Array) -> bool:
    """Whether it unloads as softly as it loads, on a branch that is much flatter than its secant."""
    if top <= REGAINED * side.strength(turn):
        return False
    step = np.searchsorted(LEG, 1e-3)
    came = side.follow(turn * np.append(LEG[LEG < 0.99], 1.0 - LEG[step]))[-1]
    secant = top * LEG[step]  # what it would lose along that
    return bool(top - came < 0.5 * secant and abs(back[step] - came) < 0.01 * secant)


def _reloading_faults(side: Side, turn: float, top: float, back: Array, modulus: float) -> Iterator[Fault]:
    """From half of the stress, from none and, for a concrete, from the other side."""
    strain, strength = side.sign * turn, side.strength(turn)
    lows = [
        turn * (1.0 - LEG[np.argmax(back <= share * top)])
        for share in (0.5, 0.0)
        if back.min() <= share * top
    ]
    if side.law.model.kind == "concrete":  # a buckled bar may well regain strength once it is pulled straight
        lows += [0.0, -CLOSED]
    for low in lows:
        again = low + (turn - low) * np.append(0.0, LEG)
        path = np.concatenate([turn * LEG, turn + (low - turn) * LEG[:-1], again])
        stress = side.follow(path)[-len(again) :]
        jump = (np.diff(stress) - 100.0 * modulus * np.diff(again)).max()
        if jump > SLACK * strength:
            detail = Text(
                "On reloading after a turn at a strain of {strain:.4g}, the stress jumps by {jump:.3g} MPa. "
                "Check the state it returns.",
                strain=strain,
                jump=jump,
            )
            yield Fault(strain, detail)
        left = max(top, side.stress[side.strain >= turn].max(initial=0.0))
        if top < (1.0 - REGAINED) * strength and stress.max() > left + REGAINED * strength:
            detail = Text(
                "It has softened to {left:.3g} MPa at a strain of {strain:.4g}, but carries {stress:.3g} MPa "
                "on reloading. Keep the damage in the state.",
                left=top,
                strain=strain,
                stress=stress.max(),
            )
            yield Fault(strain, detail)
