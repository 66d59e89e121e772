"""Take a beam through the stages of its life: parts join, tendons are stressed, loads act and time passes."""

import itertools
from dataclasses import dataclass

import numpy as np

from .ageing import ageings
from .analysis import Analysis
from .at_once import step_through
from .collapse import is_crushed
from .creep import Creep
from .diagrams import diagrams
from .failure import FAILURE_SHARE, ShearUsage, shear_usage
from .following import hold
from .kernel.records import LEVER, TARGET, WEAKENED
from .logbook import Logbook
from .materials import concretes
from .passing_time import PassingTime
from .path import Path
from .phases import Phase, begin, find_elastic_stiffness, join
from .prestress import Prestress
from .structure import as_numbers
from .tendon import Tendon

STRESSING_STEPS = 10
SHEAR_WATCHED = 0.5  # of the resistance: a beam that is nearer to it is checked at every step of time


class Life:
    """`concretes` and `tendons` are those that have joined. `days` have passed since the first stage began.

    compression: the largest stress under which each concrete crept, over its strength then.
    at_transfer: the largest just after tendons were stressed, over its fck then.
    """

    def __init__(self, path: Path, analysis: Analysis, check: ShearUsage | None) -> None:
        self.path, self._step_scale, self._check = path, analysis.step_scale, check
        self._ageings = ageings(path.structure.beam, path.structure.mesh, concretes(path.structure.laws))
        self.concretes: dict[str, Creep] = {}
        self.tendons: list[Prestress] = []
        self.compression: dict[str, float] = {}
        self.at_transfer: dict[str, float] = {}
        self.days = 0.0
        self.logbook = Logbook(path, analysis)

    def live(self) -> bool:
        """Go through every stage. False if the run ended in one."""
        path = self.path
        held = [phase for phase in path.phases if phase.kind not in ("trial", "growing")]
        for stage, phases in itertools.groupby(held, lambda phase: phase.stage):
            for phase in phases:
                if not self._take(phase):
                    return False
            self.logbook.end_stage(stage)
        return True

    def _take(self, phase: Phase) -> bool:
        path, changes = self.path, phase.concretes or phase.rows or phase.kind == "time"
        # The states so far can be judged only until the parts or the constants change.
        usage = self.shear_usage() if changes else 0.0
        if usage >= 1.0:
            return False
        if phase.concretes or phase.rows:
            self._join(phase)
        if phase.kind == "time":
            time = PassingTime(self, phase, watch_shear=usage > SHEAR_WATCHED)
            return step_through(path, phase, time.shares(self._step_scale), time)
        if phase.kind == "prestress":
            if not self._stress(phase):
                return False
        elif phase.actions.acts:
            hold(path, phase)
        if path.status == TARGET and (phase.actions.acts or (changes and path.last)):
            self.note(phase)
        return path.status == TARGET

    def note(self, phase: Phase) -> None:
        self.logbook.note(phase.stage, self.days, self.tendons)

    def shear_usage(self) -> float:
        """The most since the constants last changed."""
        path = self.path
        if not (self._check and path.last):
            return 0.0
        along = diagrams(path, path.states[path.since : path.last + 1])
        return float(shear_usage(path, self._check, along)[1].max(initial=0.0))

    def _join(self, phase: Phase) -> None:
        path, structure = self.path, self.path.structure
        begin(structure, phase)
        join(structure, phase)
        path.phase, path.since, path.built = phase, path.last, phase.stage
        for m, (name, ageing) in enumerate(self._ageings.items()):
            if name in phase.concretes:
                self.concretes[name] = Creep(structure, m, ageing)
        self.stand()

    def stand(self) -> None:
        """Make ready for loads at the present age."""
        for concrete in self.concretes.values():
            concrete.stand()
        find_elastic_stiffness(self.path.structure)
        self.find_resistance()

    def find_resistance(self) -> None:
        """What the shear check needs to know: the concrete's present strength, and the prestress."""
        path, concrete = self.path, self.concretes["concrete"]
        path.maturity = concrete.ageing.strength(concrete.age)
        if self.tendons:
            forces = np.sum([each.on_concrete() for each in self.tendons], axis=0)
            path.prestress = forces[:, path.structure.mesh.element_stations.ravel()]

    def _stress(self, phase: Phase) -> bool:
        path, structure = self.path, self.path.structure
        rows = structure.beam.reinforcement
        new = [Prestress(structure, row) for row in phase.rows if isinstance(rows[row], Tendon)]
        stepping, before = structure.problem.stepping, as_numbers(path.states)[path.last].copy()
        for each in new:
            concrete = self.concretes[each.concrete]
            each.prepare(concrete.ageing, concrete.age)
            # The section's total force shows nothing of the prestress, against which its imbalance is judged.
            force = each.tendon.area * each.tendon.stress * LEVER * structure.beam.section.height
            stepping["force_scale"] = max(stepping["force_scale"], force)
        stressing = _Stressing(path, new)
        if not step_through(path, phase, np.linspace(0.0, 1.0, STRESSING_STEPS + 1)[1:].tolist(), stressing):
            return False
        for each in new:
            each.grout()
        self.tendons += new
        for name, concrete in self.concretes.items():
            ratio = concrete.compression / concrete.ageing.mix.fck
            self.at_transfer[name] = max(self.at_transfer.get(name, 0.0), ratio)
        self.find_resistance()
        after = as_numbers(path.states)[path.last]
        after[:] = structure.problem.numbers[stepping["committed"], : len(after)]  # with the grouted stresses
        kind = structure.recording_type(with_history=False)
        path.elastic[phase.factor] = (after - before)[: kind.itemsize // 8].view(kind)
        return True


@dataclass
class _Stressing:
    """A `Process` of `fem.at_once`: the tendons of a stage take up their force together."""

    path: Path
    tendons: list[Prestress]
    share: float = 0.0
    lags = False

    def begin(self) -> None:
        pass

    def aim(self, share: float) -> None:
        for each in self.tendons:
            each.pull(share)
            each.relieve_web(share - self.share)
        self.share = share

    def accept(self, share: float) -> bool:
        # A tendon lets go as the concrete gives way, so no load would show that it has.
        if is_crushed(self.path.structure, FAILURE_SHARE):
            self.path.status = WEAKENED
        return self.path.status == TARGET

    def stand(self, share: float) -> None:
        self.aim(share)
