"""Tendons in the solver: stressing them, their relaxation, and what their force does to the concrete.

Elastic shortening, the losses from creep and shrinkage, camber and secondary moments need no rule: they
follow from equilibrium.
"""

from typing import Literal

import numpy as np

from ..constitutive.concrete import tensile_strength
from ..constitutive.envelope import envelope
from ..constitutive.law import Array
from ..constitutive.long_term.mix import Relaxation
from .ageing import Ageing
from .kernel.records import AXIAL_SHARE
from .phases import law_strains, plane_strains
from .structure import Structure
from .tendon import DIAMETER, anchored_stress

# The least strain up to yield that a tendon is taken to have, for the fading of the concrete's tail.
LEAST_RESERVE = 2e-3


class Prestress:
    """The tendon that is row `row` of the beam's reinforcement, and `index` among its tendons."""

    def __init__(self, structure: Structure, row: int) -> None:
        beam = structure.beam
        self.index = row - len(beam.bars) - len(beam.laminates)
        tendon = beam.tendons[self.index]
        self._structure, self.tendon, self.law = structure, tendon, structure.laws[tendon.material]
        self.bars = np.flatnonzero(structure.problem.bars["row"] == row)
        self._fibres = structure.problem.bars["fibre"][self.bars]
        self._stations = structure.steel.station[self.bars]
        self.x = structure.mesh.stations[self._stations]
        self.transfer_length = 0.0
        self._days, self._relaxed, self._aimed = 0.0, np.zeros(len(self.bars)), np.zeros(len(self.bars))

    @property
    def concrete(self) -> str:
        """The name of that around its middle."""
        structure = self._structure
        return list(structure.laws)[structure.problem.bars["concrete"][self.bars[len(self.bars) // 2]]]

    @property
    def stress(self) -> Array:
        """At each of its stations, in the committed state."""
        problem = self._structure.problem
        return problem.history["stress"][problem.stepping["committed"], self._fibres]

    def prepare(self, concrete: Ageing, age: float) -> None:
        """Find the stress that it is to have. A pretensioned one is in the concrete from now on."""
        tendon, structure = self.tendon, self._structure
        start, end = structure.beam.extent(tendon)
        if tendon.type == "post_tensioned":
            self._full = np.interp(self.x, *anchored_stress(tendon, start, end, envelope(self.law).modulus))
            return
        fctm = concrete.strength(age) * tensile_strength(concrete.mean_strength)
        by_code = structure.beam.time.rules.transfer_length(tendon.diameter or DIAMETER, tendon.stress, fctm)
        self.transfer_length = by_code if tendon.transfer_length is None else tendon.transfer_length
        embedded = np.minimum(self.x - start, end - self.x).clip(min=0.0)
        built_up = np.minimum(embedded / self.transfer_length, 1.0) if self.transfer_length else 1.0
        self._full = np.full(len(self.x), tendon.stress) * built_up
        self._bond()

    def pull(self, share: float) -> None:
        """Let it act with a share of its force."""
        problem = self._structure.problem
        if self.tendon.type == "post_tensioned":
            problem.bars["pull"][self.bars] = share * self._full * problem.fibres["area"][self._fibres]
        else:
            imposed = problem.fibres["imposed_strain"]
            imposed["constant"][self._fibres] = self._bonded_at - share * self._strain

    def grout(self) -> None:
        """Bond a post-tensioned one, at the stress that it has."""
        if self.tendon.type == "post_tensioned":
            self._bond()
            self._structure.problem.bars["pull"][self.bars] = 0.0

    def _bond(self) -> None:
        """Make it part of the sections, with a law that has been stretched to its full stress."""
        structure, problem = self._structure, self._structure.problem
        state, fibres = structure.states[problem.stepping["committed"]], problem.fibres
        self._strain = envelope(self.law).strain_at(self._full)
        self._bonded_at, averaged = (
            plane_strains(state[n], fibres[self._fibres]) for n in ("strains", "nonlocal_strains")
        )
        fibres["imposed_strain"]["constant"][self._fibres] = self._bonded_at - self._strain
        fibres["nonlocal_offset"][self._fibres] = averaged - self._bonded_at
        state["history"]["stress"][self._fibres] = self._full
        batch = problem.bar_batches[problem.bar_batches["first"] <= self._fibres[0]][-1]
        rising = self._strain.argsort()
        stretched = self.law.intact_response(self._strain[rising]).state[rising.argsort()].ravel()
        first = batch["first_law_state"] + (self._fibres[0] - batch["first"]) * len(self.law.model.state)
        state["law_states"][first : first + len(stretched)] = stretched
        reserve = problem.bars["elastic_limit"][self.bars] - self._strain
        problem.bars["elastic_limit"][self.bars] = np.maximum(reserve, LEAST_RESERVE)
        problem.bars["present"][self.bars] = True

    def relax(self, days: float) -> None:
        """Set it for a step to so many days after stressing. It may be tried again, to another.

        It relaxes as if it had begun at its present stress plus what has relaxed so far. So the losses from
        creep and shrinkage relieve it.
        """
        lost = np.zeros(len(self.bars))
        if (kind := self.relaxation) != "none":
            rule = self._structure.beam.time.rules.relaxation
            initial = self.stress.clip(min=0.0) + self._relaxed
            level = (initial / envelope(self.law).strength).clip(max=0.99)
            lost = initial * np.maximum(rule(days, level, kind) - rule(self._days, level, kind), 0.0)
        imposed = self._structure.problem.fibres["imposed_strain"]
        imposed["constant"][self._fibres] += (lost - self._aimed) / envelope(self.law).modulus
        self._aimed = lost

    def accept(self, days: float) -> None:
        self._days, self._relaxed, self._aimed = days, self._relaxed + self._aimed, 0.0 * self._aimed

    @property
    def relaxation(self) -> Relaxation | Literal["none"]:
        """As given, or the default. The codes' rules are for steel."""
        return self.tendon.relaxation or ("none" if self.law.model.name == "frp" else "low")

    def on_concrete(self) -> Array:
        """(3, stations): the compression, shear and moment that its force adds to the rest of a section.

        What the loads have added to its force since the concrete beside it was free of stress is left out.
        """
        structure, problem = self._structure, self._structure.problem
        own, beside = (law_strains(structure, problem.bars[name][self.bars]) for name in ("fibre", "host"))
        stress = np.minimum(self.stress, envelope(self.law).modulus * (own - beside)).clip(min=0.0)
        force, forces = stress * problem.fibres["area"][self._fibres], np.zeros((3, len(problem.stations)))
        y = problem.fibres["y"][self._fibres]
        forces[:, self._stations] = force, -force * self._slopes(), -force * y
        return forces

    def relieve_web(self, share: float) -> None:
        """Add a share of its force to what holds the web together."""
        structure, force = self._structure, np.zeros((2, len(self._structure.problem.stations)))
        pull = share * self._full * structure.problem.fibres["area"][self._fibres]
        force[:, self._stations] = pull, pull * self._slopes()
        web = structure.problem.elements["web"]
        axial, shear = force[:, structure.mesh.element_stations[:, 1]]
        web["cracking_shear"] += AXIAL_SHARE * axial
        web["by_tendons"] += shear

    def _slopes(self) -> Array:
        return self._structure.beam.line_of(self.tendon, self.x)[1]
