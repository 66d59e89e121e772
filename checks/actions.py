"""A case's variable loads, grouped into actions by their use, each with its ψ."""

import copy
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..cases import Case
from ..codes.combinations import Psi
from ..fem import Beam, Region, Segment, UniformLoad
from ..fem.beam import UNIT_WEIGHT
from ..fem.loads import AxialLoad, Load
from ..messages import Note, Text, assumption, warning

USE_NAMES = {
    "homes": Text("homes"),
    "offices": Text("offices"),
    "shops": Text("shops"),
    "assembly": Text("places of assembly"),
    "archives": Text("archives"),
    "storage": Text("storage"),
    "garages": Text("garages"),
    "wind": Text("wind"),
    "snow": Text("snow"),
}


class Action(NamedTuple):
    """Variable loads that reach their full value together. `assumed` names each ψ that nothing gave."""

    use: str | None
    psi: Psi
    assumed: tuple[str, ...]


@dataclass(frozen=True)
class VariableActions:
    """`of_loads` has the index of the action of each variable load, in the order of the beam's loads."""

    actions: tuple[Action, ...]
    of_loads: tuple[int, ...]

    def scaled(self, beam: Beam, factors: Sequence[float]) -> Beam:
        """With the loads of each action times its factor."""
        shares = (factors[index] for index in self.of_loads)
        return replace(
            beam, loads=tuple(each if each.held else times(each, next(shares)) for each in beam.loads)
        )

    @property
    def notes(self) -> Iterator[Note]:
        for _, psi, assumed in self.actions:
            if assumed:
                yield assumption(
                    "psi_of_one",
                    "{symbols} = 1, since no key and no use gives a lower value.",
                    symbols=" = ".join(name.replace("psi", "ψ") for name in assumed),
                )
            if psi.psi2 > psi.psi1:
                yield warning(
                    "psi2_above_psi1",
                    "ψ2 = {psi2:g} is above ψ1 = {psi1:g}, so the quasi-permanent load is above the frequent "
                    "one. Give both service.psi1 and service.psi2.",
                    psi1=psi.psi1,
                    psi2=psi.psi2,
                )


def variable_actions(case: Case, table: Mapping[str, Psi]) -> VariableActions:
    """With a code's ψ by use. Those that [service] gives replace them, for the loads of its own use."""
    service = case.service
    uses = [
        use or service.use for load, use in zip(case.beam.loads, case.load_uses, strict=True) if not load.held
    ]
    distinct, actions = list(dict.fromkeys(uses)), []
    for use in distinct:
        given = {key: service.get(key) for key in service.given(*Psi._fields) if use == service.use}
        assumed = () if use in table else tuple(key for key in Psi._fields if key not in given)
        actions.append(Action(use, table.get(use or "", Psi())._replace(**given), assumed))
    return VariableActions(tuple(actions), tuple(map(distinct.index, uses)))


def with_psi2(case: Case, psi2: float, beam: Beam | None = None) -> Case:
    """A stand-in for the case, with one ψ2 for all its variable loads, and perhaps with another beam."""
    other = copy.copy(case)
    other.beam, other.load_uses = beam or case.beam, (None,) * len(case.load_uses)
    other.service = case.service.model_copy(update={"psi2": psi2, "use": None})
    return other


def self_weight(beam: Beam) -> Iterator[UniformLoad]:
    """As spread loads, one for each stretch between changes of the concrete. Nothing if it is left out."""
    if not beam.self_weight:
        return
    concrete: list[Segment | Region] = [*beam.segments, *beam.regions]
    changes = sorted({0.0, beam.length, *(x for part in concrete for x in beam.extent(part))})
    for start, end in itertools.pairwise(changes):
        first, last = (UNIT_WEIGHT * beam.concrete_at(x, (start + end) / 2).area for x in (start, end))
        yield UniformLoad(first, start, end, end_value=None if last == first else last)


def may_carry_axial_force(beam: Beam) -> bool:
    return bool(beam.axial_restraint) or any(isinstance(load, AxialLoad) for load in beam.loads)


def times(load: Load, factor: float) -> Load:
    """A force, with each of its values times a factor."""
    sizes = {name: factor * size for name in ("value", "end_value") if (size := getattr(load, name, None))}
    return replace(load, **sizes)
