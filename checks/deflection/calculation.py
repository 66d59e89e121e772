"""A formula applied to a beam: each span's deflections under its worst pattern of the variable loads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import numpy as np

from ...codes.deflection.formula import Formula, Stiffness, Undefined
from ...codes.deflection.span import Materials, Service, Span
from ...codes.nbr6118_2014 import materials as nbr6118
from ...constitutive.law import Array
from ...constitutive.long_term.nbr6118 import modulus_ratio
from ...errors import InputError
from ...fem import Beam
from ...fem.actions import Actions, total
from ...fem.timeline import MONTH
from ...messages import Text, warning
from . import ranges
from .alternation import patterns_of
from .answers import AfterWalls, Deflections, SpanDeflection, largest, size
from .bays import ROUNDING
from .response import FormulaResponse, Frame, LoadedBeam, Term
from .settling import at_nodes

HANDLED = ("varying_loads", "hinges", "lasting", "young")  # of a beam's features
KEPT_FACTORS = 3  # a check comes back to none, ψ2 and all of the variable loads; a curve never comes back
STRIKING = 1 / MONTH  # months: the permanent loads come on over the day that ends at the age at loading
NO_PROGRESS: str = Text("The formula does not say how the deflection grows with age.")


class Elastic(NamedTuple):
    """Some loads, and the uncracked beam's moments at the points and deflections at the nodes under them."""

    actions: Actions
    moment: Array
    deflection: Array


class Worst(NamedTuple):
    """Of several shapes: which is a bay's worst, and the node and value of its peak. None if undefined."""

    which: int
    node: int
    value: float | None


class HandCalculation:
    """A beam made ready for any formula at any load. Held loads and self-weight always act in full.

    beam: the beam and its loads, in N and mm.
    materials: the characteristic values of its concrete and bars, in MPa.
    service: ψ2, the age at loading, its duration and the creep; by default those of `Service()`.
    patterns: False keeps all the variable loads on, as in a test.
    rising_tips: False counts only how far an overhang sinks: it rises because the span beside it turns.
    """

    def __init__(
        self,
        beam: Beam,
        materials: Materials,
        service: Service | None = None,
        patterns: bool = True,
        rising_tips: bool = True,
    ) -> None:
        beam.refuse_features(Text("the hand calculation"), HANDLED)
        if missing := {row.material for row in beam.section.bars} - set(materials.bars):
            raise InputError(
                "the bars of {name!r} have no BarGrade; add one.", key="materials", name=min(missing)
            )
        self.materials, self.service = materials, service or Service()
        self.modulus = _uncracked_modulus(beam, materials, self.service)
        self._frame = Frame(beam, materials, self.modulus)
        linear, self._bays = self._frame.linear, self._frame.bays
        self._nodes = at_nodes(linear.x)
        self._sinking = {
            n
            for n, each in enumerate(self._bays)
            if each.bay.supports == "cantilever" and len(self._bays) > 1 and not rising_tips
        }
        self._patterns = patterns_of(beam)[: None if patterns else 1]
        self._held = self._solve(linear.place([load for load in beam.loads if load.held], self_weight=True))
        self._variable = [self._solve(linear.place(each.loads)) for each in self._patterns]
        self._kept: dict[float, tuple[list[LoadedBeam], dict[Formula, list[FormulaResponse]]]] = {}

    def spans(self, factor: float | None = None) -> list[Span]:
        """The spans under all the variable loads at once.

        factor: on the variable loads; ψ2 unless given.
        """
        loadings, _ = self._at(factor)
        return [bendings[0].span for bendings in loadings[0].bendings]

    def deflections(
        self, formula: Formula, factor: float | None = None, long_term: bool = True
    ) -> Deflections:
        """One formula's answer for each span, in mm.

        A span's worst pattern is that of its largest long-term deflection, or without one its immediate one.

        formula: the method.
        factor: on the variable loads; ψ2 unless given.
        long_term: False leaves the long-term deflection out.
        """
        responses, answers, shape = self._responses(formula, factor), [], np.full(len(self._nodes), np.nan)
        for index, bay in enumerate(self._bays):
            lasts = long_term and any(each.reason(index, "long_term") is None for each in responses)
            term: Term = "long_term" if lasts else "immediate"
            worst = self._worst(index, responses, [each.shape(term).deflection for each in responses])
            response = responses[worst.which]
            answer = self._answer(index, response, long_term)
            if answer.immediate is not None:
                shape[bay.nodes] = response.shape("immediate").deflection[bay.nodes]
                passed_over = _passed_over(index, responses, term) if worst.value is not None else ()
                answer = replace(answer, warnings=(*answer.warnings, *passed_over))
            answers.append(answer)
        return Deflections(formula.title, tuple(answers), self._nodes, shape)

    def after_walls(
        self, formula: Formula, walls_at: float, factor: float | None = None, at_walls: Self | None = None
    ) -> tuple[AfterWalls, ...]:
        """For each span, the long-term deflection less what the permanent loads gave by an age in months.

        formula: the method.
        walls_at: the age at which the masonry is built, in months.
        factor: on the variable loads; ψ2 unless given.
        at_walls: the same beam with only the permanent loads of that age, if some come later.
        """
        responses = self._responses(formula, factor)
        (permanent,) = (at_walls or self)._responses(formula, 0.0)
        before, reason = self._reached(permanent, walls_at)
        totals = [each.shape("long_term").deflection for each in responses]
        afters, answers = [each - before for each in totals], []
        for index in range(len(self._bays)):
            which, node, after = self._worst(index, responses, afters)
            loaded = responses[which].loading.loaded
            if after is None:
                why = responses[which].reason(index, "long_term") or permanent.reason(index, "long_term")
                answers.append(AfterWalls(loaded=loaded, reason=why or reason))
                continue
            whole, earlier, position = (float(each[node]) for each in (totals[which], before, self._nodes))
            answers.append(AfterWalls(after, whole, earlier, position, loaded))
        return tuple(answers)

    def live_load(self, formula: Formula, factor: float = 1.0) -> list[tuple[float | None, tuple[int, ...]]]:
        """For each span, what the whole variable loads add at once to the permanent ones, and its pattern.

        formula: the method.
        factor: on the variable loads.
        """
        (permanent,), responses = self._responses(formula, 0.0), self._responses(formula, factor)
        start = permanent.shape("immediate").deflection
        return self._peaks(responses, [each.shape("immediate").deflection - start for each in responses])

    def after_partitions(self, formula: Formula) -> list[tuple[float | None, tuple[int, ...]]]:
        """For each span, the growth under the sustained loads plus what the rest of the variable ones add.

        formula: the method.
        """
        responses, sustained = self._responses(formula, 1.0), self._responses(formula, None)
        shapes = []
        for which, response in enumerate(responses):
            lasting = sustained[which % len(sustained)]  # with ψ2 = 0 there is one for all patterns
            now, later = lasting.shape("immediate").deflection, lasting.shape("long_term").deflection
            shapes.append(later - now + response.shape("immediate").deflection - now)
        return self._peaks(responses, shapes)

    def _peaks(
        self, responses: Sequence[FormulaResponse], shapes: Sequence[Array]
    ) -> list[tuple[float | None, tuple[int, ...]]]:
        found = (self._worst(index, responses, shapes) for index in range(len(self._bays)))
        return [(each.value, responses[each.which].loading.loaded) for each in found]

    def _worst(self, index: int, responses: Sequence[FormulaResponse], shapes: Sequence[Array]) -> Worst:
        """A pattern with no answer might be the worst, so it counts as such.

        The exception is one that bends a span the other way, and less: its stiffness is another section's.
        """
        nodes = self._bays[index].nodes
        found = [
            Worst(which, *_peak(self._counted(index, shape), nodes)) for which, shape in enumerate(shapes)
        ]
        known = [each for each in found if each.value is not None]
        if known and len(known) < len(found):
            best = known[largest([size(each.value) for each in known])]
            elastic = [_peak(each.loading.deflection, nodes)[1] or 0.0 for each in responses]
            own, others = elastic[best.which], [elastic[each.which] for each in found if each.value is None]
            if responses[best.which].stands_alone(index) and all(-(own**2) < own * e < 0 for e in others):
                return best
        return found[largest([size(each.value) for each in found])]

    def _counted(self, index: int, shape: Array) -> Array:
        return shape.clip(min=0.0) if index in self._sinking else shape

    def _answer(self, index: int, response: FormulaResponse, long_term: bool) -> SpanDeflection:
        nodes, loaded = self._bays[index].nodes, response.loading.loaded
        if reason := response.reason(index, "immediate"):
            return SpanDeflection(reason=reason, loaded=loaded)
        node, immediate = _peak(self._counted(index, response.shape("immediate").deflection), nodes)
        peak, lasting = node, None
        if long_term:
            peak, lasting = _peak(self._counted(index, response.shape("long_term").deflection), nodes)
        span, stiffness = response.critical(index, lasting or immediate or 0.0)
        assert isinstance(stiffness, Stiffness)
        working = {str(key): float(value) for key, value in stiffness.working.items()}
        if lasting is not None and (stiffness.shrinkage or "shrinkage" in working):
            working["shrinkage_mm"] = float(response.shrinkage[peak])
        reason = (
            response.reason(index, "long_term") if long_term else Text("The long term was not asked for.")
        )
        position = float(self._nodes[node])
        return SpanDeflection(
            immediate, lasting, position, reason, _warnings(span, stiffness), working, loaded
        )

    def _reached(self, permanent: FormulaResponse, age: float) -> tuple[Array, str | None]:
        """The deflection that the permanent loads have given by an age in months, and why it may be NaN."""
        start = self.service.age_at_loading
        acting = float(np.interp(age, (max(start - STRIKING, 0.0), start), (0.0, 1.0)))
        if not acting:
            return np.zeros(len(self._nodes)), None
        now, later = permanent.shape("immediate"), permanent.shape("long_term")
        answers = (permanent.critical(index)[1] for index in range(len(self._bays)))
        progress = next((e.progress for e in answers if isinstance(e, Stiffness) and e.progress), None)
        if progress is None:
            return self._nodes * np.nan, NO_PROGRESS
        (crept, shrunk), shrinkage = progress(age), permanent.shrinkage
        creep = later.deflection - shrinkage - now.deflection
        return acting * (now.deflection + crept * creep + shrunk * shrinkage), now.reason

    def _responses(self, formula: Formula, factor: float | None) -> list[FormulaResponse]:
        """One for each pattern."""
        loadings, responses = self._at(factor)
        if formula not in responses:
            responses[formula] = [FormulaResponse(self._frame, each, formula) for each in loadings]
        return responses[formula]

    def _at(self, factor: float | None) -> tuple[list[LoadedBeam], dict[Formula, list[FormulaResponse]]]:
        factor = self.service.psi2 if factor is None else factor
        if factor not in self._kept:
            if len(self._kept) == KEPT_FACTORS:
                del self._kept[next(iter(self._kept))]
            count = len(self._patterns) if factor else 1
            self._kept[factor] = [self._loading(which, factor) for which in range(count)], {}
        self._kept[factor] = self._kept.pop(factor)  # the last to be dropped
        return self._kept[factor]

    def _loading(self, which: int, factor: float) -> LoadedBeam:
        held, variable = self._held, self._variable[which]
        moment = (held.moment + factor * variable.moment).reshape(-1, 3)
        moment[np.abs(moment) < ROUNDING * np.abs(moment).max()] = 0.0
        deflection = held.deflection + factor * variable.deflection
        bendings = [bay.loaded(moment, deflection, self.service) for bay in self._bays]
        actions = total([held.actions, variable.actions], [1.0, factor])
        return LoadedBeam(
            actions, moment, deflection, bendings, self._patterns[which].loaded if factor else ()
        )

    def _solve(self, actions: Actions) -> Elastic:
        solved = self._frame.linear.respond(self._frame.EI, actions)
        return Elastic(actions, solved.moment[0], at_nodes(solved.deflection[0]))


class FormulaGauge:
    """The immediate deflection at one place and load, for a fit that tries many formulas on many beams.

    It keeps no answer, and little of the beam.
    """

    def __init__(
        self, hand: HandCalculation, factor: float | None, index: int, x: float | None = None
    ) -> None:
        """Of the bay `index`, under `factor` times the variable loads: at `x`, or else its largest."""
        self._hand, self._index, self._x = hand, index, x
        self._loadings, _ = hand._at(factor)
        hand._frame.lighten()

    def read(self, formula: Formula) -> float:
        """In mm. A formula that gives none raises `Undefined`."""
        hand = self._hand
        responses = [FormulaResponse(hand._frame, each, formula) for each in self._loadings]
        shapes = [each.shape("immediate").deflection for each in responses]
        which, _, value = hand._worst(self._index, responses, shapes)
        if value is None:
            raise Undefined(responses[which].reason(self._index, "immediate"))
        if self._x is None:
            return value
        nodes = hand._bays[self._index].nodes
        return float(np.interp(self._x, hand._nodes[nodes], shapes[which][nodes]))


def _uncracked_modulus(beam: Beam, materials: Materials, service: Service) -> float:
    """NBR 6118's Ecs at the age at loading, in MPa. The elastic moments depend on it only with springs."""
    fck = materials.fck
    Eci, mix = nbr6118.initial_modulus(fck), service.mix(fck, beam.section)
    youth = min(modulus_ratio(service.days_at_loading, mix), 1.0)
    return youth * (materials.Ec or Eci) * nbr6118.secant_modulus(fck) / Eci


def _peak(shape: Array, nodes: slice) -> tuple[int, float | None]:
    """The node where a bay's part of a shape is largest in size, and the value there; None for a NaN."""
    node = int(nodes.start + np.abs(shape[nodes]).argmax())
    return node, None if np.isnan(shape[node]) else float(shape[node])


def _passed_over(index: int, responses: Sequence[FormulaResponse], term: Term) -> Iterator[str]:
    for reason in dict.fromkeys(filter(None, (each.reason(index, term) for each in responses))):
        yield warning(
            "other_pattern_undefined",
            "A load pattern that bends the span less, and the other way, has no answer: {reason}",
            reason=reason,
        )


def _warnings(span: Span, stiffness: Stiffness) -> tuple[str, ...]:
    own = (each if isinstance(each, Text) else str(each) for each in stiffness.warnings)
    return (*own, *(() if callable(stiffness.immediate) else ranges.one_stiffness(span)))
