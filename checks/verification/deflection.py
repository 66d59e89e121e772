"""Each span's deflection by the code's own formula: in total, from variable loads, and after its walls."""

from collections.abc import Iterator

from ...cases import Case
from ...codes.combinations import Combination
from ...codes.deflection.span import Bay
from ...codes.working import Working
from ...fem import Beam
from ...messages import Text
from ..actions import VariableActions
from ..deflection.answers import AfterWalls, SpanDeflection
from ..deflection.bays import cut_into_bays, equivalent_span
from ..deflection.calculation import HANDLED
from ..deflection.lasting import loaded_by
from ..deflection.notes import beyond_hand_methods
from ..deflection.service import SPAN_OVER_LIMIT, hand_calculation
from .results import Check, Loading, Place
from .rules import Rules


class DeflectionChecks:
    """Under `combination`, the quasi-permanent one. Call it with a factor on the variable loads."""

    def __init__(
        self, case: Case, beam: Beam, rules: Rules, actions: VariableActions, combination: Combination
    ) -> None:
        self._service, self._combination = rules.clauses.service, combination
        self._walls_at = case.service.walls_at
        limits_variable = self._service.span_over_variable and actions.actions
        applies = {
            "deflection": True,
            "deflection_from_variable": limits_variable,
            "deflection_after_walls": self._walls_at,
        }
        self._names = [name for name, asked in applies.items() if asked]
        self._bays, self._beyond = cut_into_bays(beam), beam.features_beyond(HANDLED)
        lasting = actions.scaled(beam, combination.variable)
        self._hand = None if self._beyond else hand_calculation(case, lasting, psi2=1.0, rising_tips=False)
        self._at_walls = self._in_full = None
        if self._hand and limits_variable:
            self._in_full = hand_calculation(case, beam, psi2=1.0, rising_tips=False)
        if self._hand and self._walls_at and (earlier := loaded_by(lasting, self._walls_at)) != lasting:
            self._at_walls = hand_calculation(case, earlier, psi2=1.0, rising_tips=False)

    def __call__(self, factor: float) -> Iterator[Check]:
        places = [Place("span", number) for number in range(1, len(self._bays) + 1)]
        if self._hand is None:
            reason = beyond_hand_methods(self._beyond)
            yield from (Check(name, at, reason=reason) for at in places for name in self._names)
            return
        totals = self._hand.deflections(self._service.deflection, factor).spans
        yield from map(self._total, places, self._bays, totals)
        if self._in_full:
            added = self._in_full.live_load(self._service.deflection, factor)
            yield from map(self._from_variable, places, self._bays, (each for each, _ in added))
        if self._walls_at:
            afters = self._hand.after_walls(self._service.deflection, self._walls_at, factor, self._at_walls)
            yield from map(self._after_walls, places, self._bays, afters)

    def _total(self, place: Place, bay: Bay, found: SpanDeflection) -> Check:
        if found.immediate is None or found.long_term is None:
            return Check("deflection", place, reason=found.reason)
        work = Working()
        work.remark(_direction(found.long_term))
        if found.working and found.long_term:  # a span that nothing bends has no working
            self._service.deflection_working(work, found.working, found.immediate, found.long_term)
        work.given("length", l=(span := _limiting_length(work, bay)))
        limit = work.find("alim", "length", span / SPAN_OVER_LIMIT, f"{{l}}/{SPAN_OVER_LIMIT}")
        values = found.position, abs(found.long_term), limit
        return Check("deflection", place, *values, "length", self._loading(found.loaded), work.lines)

    def _from_variable(self, place: Place, bay: Bay, added: float | None) -> Check:
        if added is None:
            reason = Text("Under the whole variable loads, the code's formula gives no deflection.")
            return Check("deflection_from_variable", place, reason=reason)
        work, ratio = Working(), self._service.span_over_variable or 1.0
        work.remark(
            Text(
                "a is what the whole variable loads, in their worst pattern, add at once to the permanent "
                "ones."
            )
        )
        work.given("length", l=(span := _limiting_length(work, bay)))
        limit = work.find("alim", "length", span / ratio, f"{{l}}/{ratio:g}")
        middle = (bay.start + bay.end) / 2
        return Check("deflection_from_variable", place, middle, abs(added), limit, "length", None, work.lines)

    def _after_walls(self, place: Place, bay: Bay, found: AfterWalls) -> Check:
        if found.after is None or found.total is None or found.before is None:
            return Check("deflection_after_walls", place, reason=found.reason)
        work, sign = Working(), 1 if found.after >= 0 else -1
        work.remark(_direction(found.after))
        if found.after:
            work.remark(
                Text(
                    "Of the final deflection a_[t], the permanent loads have given a_[w] when the walls are "
                    "built, at an age of {months:.3g} months.",
                    months=self._walls_at,
                )
            )
            work.given("length", at=sign * found.total, aw=sign * found.before)
            work.find("a", "length", abs(found.after), "{at} − {aw}")
        limit = self._service.wall_limit(work, _limiting_length(work, bay))
        values = found.position, abs(found.after), limit
        return Check(
            "deflection_after_walls", place, *values, "length", self._loading(found.loaded), work.lines
        )

    def _loading(self, loaded: tuple[int, ...]) -> Loading:
        spans = tuple(bay + 1 for bay in loaded)
        return Loading(
            self._combination, 1.0, tuple(spans if each else () for each in self._combination.variable)
        )


def _direction(deflection: float) -> Text:
    if not deflection:
        return Text("It does not sink.")
    return Text("It moves down.") if deflection > 0 else Text("It moves up.")


def _limiting_length(work: Working, bay: Bay) -> float:
    if bay.supports == "cantilever":
        work.remark(Text("A cantilever counts with twice its length."))
    return equivalent_span(bay)
