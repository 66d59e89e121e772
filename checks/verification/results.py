"""What the verification of a beam finds, as plain data in N, mm and MPa."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...codes.beam_clauses import AnchorageLength
from ...codes.combinations import Combination, State
from ...codes.working import Kind, Line
from ...constitutive.law import Array
from ...fem import Bars, Beam
from ...messages import joined
from ...shown import Shown, one_line, short_repr
from ..actions import VariableActions
from .face import Face
from .rules import Rules

Status = Literal["passed", "failed", "not_checked"]
Verdict = Literal["passed", "failed", "incomplete"]
ROUNDING = 1e-9  # a demand that meets its resistance exactly must not fail by a rounding error


class Place(NamedTuple):
    """A span from bearing to bearing, or a support, each counted from 1; or the beam as a whole."""

    kind: Literal["span", "support", "beam"]
    number: int | None = None


class Loading(NamedTuple):
    """A combination as it governs: its factor on G, and the spans, from 1, that each action loads."""

    combination: Combination
    on_permanent: float
    spans: tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Check:
    """One rule at its worst position in a span or around a support. `reason` says why it was not checked.

    name: the rule, such as "bending" or "crack_width".
    place: the span or support, counted from 1.
    position: in mm from the left end.
    loading: the combination and the pattern that govern.
    reason: None for a check that was made.
    demand, resistance: sizes, in N, mm and MPa. A least amount is a demand, and what is there its
        resistance.
    kind: what the two measure.
    working: the formulas with their values, and remarks between them.
    curtailed: a second check of bending, where bars stop and it is worse than at the peak.
    """

    name: str
    place: Place
    position: float | None = None
    demand: float | None = None
    resistance: float | None = None
    kind: Kind = "ratio"
    loading: Loading | None = None
    working: Sequence[Line | str] = field(default=(), repr=False)
    reason: str | None = None
    curtailed: bool = False

    @property
    def utilisation(self) -> float | None:
        """Demand over resistance: infinite where there is no resistance, and None if it was not checked."""
        if self.reason or self.demand is None or self.resistance is None:
            return None
        return self.demand / self.resistance if self.resistance else math.inf if self.demand else 0.0

    @property
    def status(self) -> Status:
        """It is "passed", "failed" or "not_checked"."""
        if (utilisation := self.utilisation) is None:
            return "not_checked"
        return "passed" if utilisation <= 1 + ROUNDING else "failed"


def worst(checks: Iterable[Check]) -> Check:
    """One that fails comes before one that is not checked, and that before any that passes.

    Of those that are alike but for rounding, it is the first.
    """
    order = "passed", "not_checked", "failed"
    return max(checks, key=lambda each: (order.index(each.status), round(each.utilisation or 0.0, 6)))


class Range(NamedTuple):
    """The least and the most of a force at each place, over all patterns and combinations of one state."""

    least: Array
    most: Array


class Coverage(NamedTuple):
    """Demand and resistance along the beam. For moments, the demand is shifted, and hogging is negative."""

    demand: Array
    resistance: Array


@dataclass(frozen=True, eq=False)
class Forces:
    """At the positions `x`, and for `reactions` at each support. Each mapping is by state.

    shear_coverage: None where the stirrups are unknown.
    """

    x: Array
    moment: Mapping[State, Range]
    shear: Mapping[State, Range]
    reactions: Mapping[State, Range]
    sagging_coverage: Coverage
    hogging_coverage: Coverage
    shear_coverage: Coverage | None

    __repr__ = short_repr


class Anchorage(NamedTuple):
    """What one end of a row, counted from 1, needs beyond `position`, where its effective stretch ends.

    room: from there to the end of the beam, which at a support is its axis.
    """

    number: int
    row: Bars
    end: Literal["left", "right"]
    position: float
    room: float
    length: AnchorageLength | None
    working: Sequence[Line | str] = ()

    def __repr__(self) -> str:
        return short_repr(self)


class LoadLimit(NamedTuple):
    """The largest factor on the variable loads, and the check that sets it.

    The factor is None if that check fails with no variable load at all, or was not checked. It is infinite,
    with no check, if nothing sets a limit.
    """

    factor: float | None
    check: Check | None


@dataclass(frozen=True)
class SecondOpinion:
    """The simulation, with mean strengths and no safety factor. A value is None for one of the `reasons`.

    load_factor: on the variable loads, all on at once, at the peak.
    deflections: in the long term, of each span.
    crack_width: the widest mean crack under the code's combination for cracks, all spans loaded.
    """

    load_factor: float | None
    failure_mode: str | None
    deflections: tuple[float | None, ...]
    crack_width: float | None
    reasons: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Verification(Shown):
    """A beam verified to a code. `to_frame()` has a row for each check, and a notebook shows it in brief.

    name, beam: what was verified.
    rules, actions, combinations: the code with its factors, the variable actions, and how they combine.
    checks: in the order of the beam.
    forces: the envelopes, in N and mm. None where nothing could be checked.
    anchorages: what each end of each row of bars needs.
    second_opinion: the simulation's, if it was asked for.
    assumptions, warnings: sentences, each with a `code` and `values`.
    sections: at the largest moment of each span and support.
    limit, strength_limit: for all checks, and for bending and shear. None with no variable load.
    """

    name: str
    beam: Beam
    rules: Rules
    actions: VariableActions
    combinations: tuple[Combination, ...]
    checks: tuple[Check, ...]
    forces: Forces | None = None
    sections: tuple[tuple[Place, float, Face], ...] = ()
    anchorages: tuple[Anchorage, ...] = ()
    limit: LoadLimit | None = None
    strength_limit: LoadLimit | None = None
    second_opinion: SecondOpinion | None = None
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        check = worst(self.checks)
        use = "" if check.utilisation is None else f"utilisation {check.utilisation:.3f} in {check.name}"
        return one_line(
            self, self.name, f"{self.verdict} to {self.rules.code.name}", use, warnings=self.warnings
        )

    def clause(self, name: str) -> str | None:
        """Where the code has the rule of a check, if it has one.

        name: that of the check, such as "bending".
        """
        number = self.rules.clauses.numbers.get(name)
        return number and joined([self.rules.code.title, number], ", ")

    def combinations_of(self, state: State) -> list[Combination]:
        """Return the combinations of loads of one limit state.

        state: "ultimate", "rare", "frequent" or "quasi_permanent".
        """
        return [each for each in self.combinations if each.state == state]

    @property
    def verdict(self) -> Verdict:
        """It is "incomplete" where no check fails, but something was not checked."""
        status = worst(self.checks).status
        return "incomplete" if status == "not_checked" else status

    @property
    def passed(self) -> bool:
        """Whether every check was made, and passed."""
        return self.verdict == "passed"
