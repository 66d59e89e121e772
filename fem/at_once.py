"""Phases in which the constants change between steps: tendons are stressed, or time passes.

The loads are held, so each step is one equilibrium, and only the last is kept. Where there is none, the held
forces are tried as growing ones. That tells a crack that snaps through from a beam that fails.
"""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from .actions import total
from .failure import is_near_crushing
from .following import follow_to, make_room, set_target
from .kernel.records import LOAD_FACTOR, LOST, OUT_OF_ROOM, TARGET, WEAKENED
from .path import Path
from .phases import Phase, begin
from .structure import as_numbers

SHORTEST = 1 / 256  # of a step that finds no equilibrium: the shortest part of it that is tried
TRIAL_MARGIN = 0.01  # of the held forces: a beam that can take this much more has not failed
MOST_STALLS = 12  # in one phase, after which the path counts as lost


class Process(Protocol):
    """What changes the constants as a phase's λ goes from 0 to 1."""

    @property
    def lags(self) -> bool:
        """Whether the last step must be followed by one to the same share."""

    def begin(self) -> None:
        """Loads have acted, and the process starts or goes on."""

    def aim(self, share: float) -> None:
        """Set the constants for a step from the last accepted share to this one."""

    def accept(self, share: float) -> bool:
        """That step has found its equilibrium. False ends the phase there."""

    def stand(self, share: float) -> None:
        """Set the constants for loads to act at the last accepted share."""


def step_through(path: Path, phase: Phase, shares: Sequence[float], process: Process) -> bool:
    """Take a phase to each share in turn, by shorter steps where needed. False if it ended on the way."""
    _begin(path, phase, process)
    done, stalls = 0.0, list[float]()
    for start, end in itertools.pairwise([0.0, *shares]):
        size = end - start
        while done < end or process.lags:
            goal = done if process.lags else done + size if done + 1.01 * size < end else end
            process.aim(goal)
            _step(path, goal, may_break=done in stalls)
            if path.status == TARGET:
                done, size = goal, size + goal - done
                if not process.accept(done):
                    process.stand(done)
                    return False
            elif path.status == LOST and goal > done and size > SHORTEST * (end - start):
                size /= 2
            else:
                process.stand(done)
                stalls.append(done)
                if not (path.status == LOST and len(stalls) <= MOST_STALLS and _can_go_on(path)):
                    return False
                _begin(path, phase, process)
    process.stand(done)
    return True


def _begin(path: Path, phase: Phase, process: Process) -> None:
    begin(path.structure, phase)
    path.phase, path.start, path.sign = phase, path.last, 1.0
    process.begin()


def _step(path: Path, goal: float, may_break: bool) -> None:
    """The new state takes the place of the last one, unless that is the phase's first or the beam's last."""
    from .kernel.path import follow  # numba is slow to import

    problem = path.structure.problem
    if not make_room(path):
        path.status = OUT_OF_ROOM
        return
    set_target(path, LOAD_FACTOR, -1.0, goal, 1.0)
    problem.phase["at_once"], problem.phase["may_break"] = True, may_break
    path.status = follow(problem, as_numbers(path.states))
    problem.phase["at_once"] = False
    if path.status == TARGET:
        _keep_last(path, path.start + 1)


def _keep_last(path: Path, step: int) -> None:
    """Forget the states from a step on, but for the last, which takes that place."""
    stepping = path.structure.problem.stepping
    path.states[step], path.since = path.states[path.last], step
    stepping["recorded"], stepping["event_step"] = step + 1, stepping["event_step"].clip(max=step)
    path.ruptures[:] = [each._replace(step=min(each.step, step - 1)) for each in path.ruptures]


def _can_go_on(path: Path) -> bool:
    """After even the shortest step has found no equilibrium. If not, the path's status says why."""
    if path.phase.kind == "prestress" and is_near_crushing(path, path.last):
        path.status = WEAKENED
        return False
    return _passes_trial(path)


def _passes_trial(path: Path) -> bool:
    """Let all the held forces grow a little, through any dip, and take that off again."""
    structure, step = path.structure, path.last
    factors = path.states["factors"][step]
    held = [each for each in path.phases if each.kind != "trial"]
    forces = total([each.actions for each in held], [factors[each.factor] for each in held])
    if not forces.strains_beam(structure.problem.freedoms["spring"]):
        return True
    path.phase = path.phases[-2] = replace(path.phases[-2], actions=forces, stage=path.phase.stage)
    begin(structure, path.phase)
    # So that a fall counts, though no rise came first.
    structure.problem.stepping["peak"][0] = TRIAL_MARGIN / 10
    follow_to(path, LOAD_FACTOR, 0.0, TRIAL_MARGIN, 1.0)
    if path.status == TARGET:
        follow_to(path, LOAD_FACTOR, TRIAL_MARGIN, 0.0, -1.0)
    if path.status != TARGET:
        path.start = step
        return False
    # A target is met only to rounding.
    path.states["factors"][path.last, path.phase.factor] = 0.0
    structure.problem.factors[structure.problem.stepping["committed"], path.phase.factor] = 0.0
    _keep_last(path, step + 1)
    return True
