"""From the stiffness that a formula gives each span to the deflected shape under one set of loads."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from ...codes.deflection.formula import Formula, Rigidity, Stiffness, Undefined
from ...codes.deflection.span import Materials, Span
from ...constitutive.law import Array
from ...errors import InputError
from ...fem import Beam
from ...fem.actions import Actions
from ...fem.elastic import LinearBeam
from ...messages import Text
from .bays import BentSpan, MeshedBay, cut_into_bays
from .settling import Settled, at_nodes, settle

Term = Literal["immediate", "long_term"]
ELEMENTS_PER_SPAN = 120  # at least: a hand method's stiffness has a kink or a jump where the cracks end
LEAST_MOMENT = 1.0  # N·mm: below it a span does not bend
NO_LONG_TERM: str = Text("The formula has no long-term value.")
NEIGHBOUR_UNDEFINED: str = Text("It moves with a span that has no answer.")


class Frame:
    """What all loads and formulas share. `EI` is that of the uncracked beam, in N·mm²."""

    def __init__(self, beam: Beam, materials: Materials, modulus: float) -> None:
        self._beam, self.EI = beam, modulus * beam.section.inertia
        x = self.linear.x.reshape(-1, 3)
        self.bays = [MeshedBay(bay, x, beam.section, materials) for bay in cut_into_bays(beam)]

    @functools.cached_property
    def linear(self) -> LinearBeam:
        return LinearBeam(self._beam, ELEMENTS_PER_SPAN)

    def lighten(self) -> None:
        """Let go of the linear beam, which is most of the memory. It is built again if it is needed."""
        vars(self).pop("linear", None)


class LoadedBeam(NamedTuple):
    """Loads on the uncracked beam: its moments, shaped (elements, 3), and its deflections at the nodes."""

    actions: Actions
    moment: Array
    deflection: Array
    bendings: Sequence[Sequence[BentSpan]]
    loaded: tuple[int, ...]


class DeflectedShape(NamedTuple):
    """The deflection at every node, and why it is NaN where it is. `settled` if the whole beam was solved."""

    deflection: Array
    reason: str
    settled: Settled | None


class FormulaResponse:
    """One formula's answer to one loading. Nothing is worked out before it is asked for."""

    def __init__(self, frame: Frame, loading: LoadedBeam, formula: Formula) -> None:
        self._frame, self.loading, self._formula = frame, loading, formula
        self._answers: dict[Span, Stiffness | str] = {}
        self._shapes: dict[Term, DeflectedShape] = {}

    def shape(self, term: Term) -> DeflectedShape:
        if term not in self._shapes:
            self._shapes[term] = self._shape(term)
        return self._shapes[term]

    @functools.cached_property
    def shrinkage(self) -> Array:
        """The part of the long-term deflection that an imposed curvature gives, at every node."""
        settled, linear = self.shape("long_term").settled, self._frame.linear
        if settled is None or settled.curvature is None:
            return np.zeros_like(self.loading.deflection)
        return at_nodes(linear.respond(settled.rigidity, linear.place(()), settled.curvature).deflection[0])

    def critical(self, index: int, deflection: float = 0.0) -> tuple[Span, Stiffness | str]:
        """The section of a bay that stands behind such a deflection, and its stiffness or why it has none."""
        main, *others = self.loading.bendings[index]
        if self._frame.bays[index].bay.rigid:
            for other in others:
                if other.sense * deflection > 0 and isinstance(answer := self._ask(other.span), Stiffness):
                    return other.span, answer
        return main.span, self._ask(main.span)

    def reason(self, index: int, term: Term) -> str | None:
        """Why a bay has no deflection; None if it has one."""
        shape = self.shape(term)
        if not np.isnan(shape.deflection[self._frame.bays[index].nodes]).any():
            return None
        _, answer = self.critical(index)
        if not isinstance(answer, Stiffness):
            return answer
        return shape.reason if getattr(answer, term) else NO_LONG_TERM

    def stands_alone(self, index: int) -> bool:
        """Whether a bay takes the elastic formula as it stands: one stiffness, and unyielding bearings."""
        _, answer = self.critical(index)
        if not (isinstance(answer, Stiffness) and self._frame.bays[index].bay.rigid):
            return False
        return not (callable(answer.immediate) or callable(answer.long_term) or answer.shrinkage)

    def _shape(self, term: Term) -> DeflectedShape:
        """A bay that does not stand alone moves with its neighbours, so the whole beam is solved for it."""
        bays, elastic = self._frame.bays, self.loading.deflection
        known = [index for index in range(len(bays)) if self._rigidity(index, 0, term) is not None]
        alone = [index for index in known if self.stands_alone(index)]
        deflection, reason, settled = np.full(len(elastic), np.nan), NEIGHBOUR_UNDEFINED, None
        if len(alone) < len(known) == len(bays):
            try:
                settled = self._settle(term)
                deflection = settled.deflection.copy()
            except Undefined as undefined:
                reason = undefined.reason
        for index in alone:
            # What sinks takes the stiffness in sagging, and what rises that in hogging. So nothing jumps
            # where the one overtakes the other.
            own, sense = elastic[bays[index].nodes], self.loading.bendings[index][0].sense
            main = self._rigidity(index, 0, term)
            other = self._rigidity(index, -1, term) if (sense * own[1:-1] < 0).any() else None
            EI = np.where(sense * own >= 0, main, other if isinstance(other, float) else main)  # type: ignore[arg-type]
            deflection[bays[index].nodes] = own * self._frame.EI / EI
        return DeflectedShape(deflection, reason, settled)

    def _settle(self, term: Term) -> Settled:
        indices, loading = range(len(self._frame.bays)), self.loading
        rigidities = [self._throughout(index, term) for index in indices]
        answers = [self.critical(index)[1] for index in indices] if term == "long_term" else []
        curvatures = [each.shrinkage or 0.0 for each in answers if isinstance(each, Stiffness)]
        shrinkage = self._along(curvatures) if any(curvatures) else None
        return settle(self._frame.linear, loading.actions, loading.moment, self._along(rigidities), shrinkage)

    def _throughout(self, index: int, term: Term) -> Rigidity:
        """For a bay that bends both ways: the mean flexibility of the two, by the areas of their moments."""
        main, other = (self._rigidity(index, which, term) for which in (0, -1))
        assert main is not None
        if callable(main) or callable(other) or other is None:
            return main
        share = self.loading.bendings[index][0].share
        return 1 / (share / main + (1 - share) / other)

    def _along(self, values: Sequence[Rigidity]) -> Callable[[Array], Array]:
        """From a number or a function of the moments for each bay to one function for the beam."""

        def along_the_beam(moment: Array) -> Array:
            whole = np.empty_like(moment)
            for bay, value in zip(self._frame.bays, values, strict=True):
                whole[bay.elements] = value(moment[bay.elements]) if callable(value) else value
            return whole

        return along_the_beam

    def _rigidity(self, index: int, which: int, term: Term) -> Rigidity | None:
        """Of a bay's first or last sense of bending."""
        answer = self._ask(self.loading.bendings[index][which].span)
        return getattr(answer, term) if isinstance(answer, Stiffness) else None

    def _ask(self, span: Span) -> Stiffness | str:
        if span not in self._answers:
            self._answers[span] = self._unbent(span) if span.Ma < LEAST_MOMENT else self._bent(span)
        return self._answers[span]

    def _bent(self, span: Span) -> Stiffness | str:
        try:
            stiffness = self._formula(span)
        except Undefined as undefined:
            return undefined.reason
        if not callable(stiffness.immediate) and any(each.bay.hinged for each in self._frame.bays):
            return Text(
                "beam.hinges: the method takes one stiffness for a span from its critical section, and has "
                "no rule for a beam with a hinge between its supports."
            )
        return stiffness

    def _unbent(self, span: Span) -> Stiffness:
        """Any stiffness will do, so a formula need not have one. Its own is better: it may shrink."""
        try:
            stiffness = self._formula(replace(span, Ma=LEAST_MOMENT))
        except (Undefined, InputError):
            return Stiffness(self._frame.EI, self._frame.EI)
        return replace(stiffness, long_term=stiffness.long_term or stiffness.immediate, warnings=())
