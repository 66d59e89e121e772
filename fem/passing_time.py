"""The time of one stage passes: concrete creeps, shrinks and ages, tendons relax, and bond loosens."""

import math
from typing import TYPE_CHECKING

import numpy as np

from .kernel.records import TENSION
from .phases import Phase
from .prestress import Prestress

if TYPE_CHECKING:
    from .life import Life

FIRST_STEP, STEPS_PER_DECADE = 0.1, 4  # days, and steps of time from there on
# Where cracks open, a step leaves some strain for the next. Above this much, steps of no length take it up.
LARGEST_LAG, MOST_CATCHING_UP = 1e-6, 4
LASTING_LOSS = 0.5  # of the tension stiffening, lost by the time that the creep coefficient has reached 1


class PassingTime:
    """A `Process` of `fem.at_once`. Shear is checked at its end or, with `watch_shear`, at every step."""

    def __init__(self, life: "Life", phase: Phase, watch_shear: bool) -> None:
        self._life, self._phase, self._watch_shear = life, phase, watch_shear
        self._structure = structure = life.path.structure
        self._duration, self._days = structure.beam.stages[phase.stage].duration, life.days
        self._ages = {name: concrete.age for name, concrete in life.concretes.items()}
        self._lost_bond = structure.problem.bars["lost_bond"].copy()
        self._catching_up = 0

    def shares(self, step_scale: float) -> list[float]:
        """Of the duration, at which the steps end. They are even in the logarithm of time."""
        per_decade = STEPS_PER_DECADE / step_scale
        count = math.ceil(per_decade * math.log10(max(self._duration / FIRST_STEP, 1.0)) - 1e-6)
        return [FIRST_STEP * 10 ** (step / per_decade) / self._duration for step in range(count)] + [1.0]

    @property
    def lags(self) -> bool:
        return self._catching_up > 0

    def begin(self) -> None:
        life, self._catching_up = self._life, 0
        for name, concrete in life.concretes.items():
            concrete.begin()
            ratio = concrete.compression / concrete.ageing.mean_strength
            life.compression[name] = max(life.compression.get(name, 0.0), ratio)

    def aim(self, share: float) -> None:
        life, days = self._life, share * self._duration
        for name, concrete in life.concretes.items():
            concrete.aim(self._ages[name] + days)
        for each in life.tendons:
            each.relax(self._stressed_before(each) + days)
        self._loosen_bond(days)

    def accept(self, share: float) -> bool:
        life, days = self._life, share * self._duration
        for concrete in life.concretes.values():
            concrete.accept()
        for each in life.tendons:
            each.accept(self._stressed_before(each) + days)
        life.days, self._lost_bond = self._days + days, self._structure.problem.bars["lost_bond"].copy()
        behind = max(concrete.lag for concrete in life.concretes.values()) > LARGEST_LAG
        self._catching_up = self._catching_up + 1 if behind and self._catching_up < MOST_CATCHING_UP else 0
        if self.lags:
            return True
        life.note(self._phase)
        if share < 1.0 and not self._watch_shear:
            return True
        life.find_resistance()
        return life.shear_usage() < 1.0

    def stand(self, share: float) -> None:
        for concrete in self._life.concretes.values():
            concrete.retreat()
        for each in self._life.tendons:
            each.relax(self._stressed_before(each) + share * self._duration)
        self._structure.problem.bars["lost_bond"] = self._lost_bond
        self._life.stand()

    def _stressed_before(self, prestress: Prestress) -> float:
        """How many days before this time began to pass."""
        beam = self._structure.beam
        return sum(each.duration for each in beam.stages[beam.stage_of(prestress.tendon) : self._phase.stage])

    def _loosen_bond(self, days: float) -> None:
        """Bond creeps with the concrete, wherever that has cracked."""
        concretes, problem = self._life.concretes, self._structure.problem
        bars, creep = problem.bars, np.zeros(len(problem.materials))
        for m, name in enumerate(self._structure.laws):
            if name in concretes:
                creep[m] = min(concretes[name].ageing.creep(np.array([days]), self._ages[name])[0], 1.0)
        largest = problem.history["largest_nonlocal_strain"][problem.stepping["committed"], :, TENSION]
        beyond = largest[bars["host"]] / problem.materials["cracking_strain"][bars["concrete"]] - 1.0
        lost = LASTING_LOSS * creep[bars["concrete"]] * beyond.clip(0.0, 1.0)
        bars["lost_bond"] = np.maximum(self._lost_bond, lost)
