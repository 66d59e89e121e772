"""What a method says of each span: its deflections, and how they stand against the limits."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from ...constitutive.law import Array

TIE = 1e-6  # sizes within this share of each other are alike, as those of mirrored spans are


class LimitCheck(NamedTuple):
    """One of a code's own limits, and the part of the deflection that it bounds, in mm.

    decides: whether it counts for the verdict.  loaded: as in `SpanDeflection`.
    """

    key: str
    deflection: float | None
    limit: float
    decides: bool = True
    loaded: tuple[int, ...] = ()


@dataclass(frozen=True)
class SpanDeflection:
    """A span's deflection of largest size, downwards positive.

    immediate, long_term: in mm. The second includes the first.
    position: its place, in mm from the beam's left end.
    reason: explains a None.
    warnings: how the span departs from the method's range.
    working: the method's intermediate values, each with its unit in its name.
    loaded: the bays, counted from 0, that carry variable loads in its worst pattern.
    checks: the limits of a code that has none on the total.
    overloaded: the beam fails or yields under its service load, so that it is within no limit.
    """

    immediate: float | None = None
    long_term: float | None = None
    position: float | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    working: Mapping[str, float] = field(default_factory=dict)
    loaded: tuple[int, ...] = ()
    checks: tuple[LimitCheck, ...] = ()
    overloaded: bool = False

    @property
    def remarks(self) -> tuple[str, ...]:
        """The reason, if there is one, and the warnings."""
        return (self.reason, *self.warnings) if self.reason else self.warnings

    def deciding(self, limit: float) -> LimitCheck:
        """Of its own `checks` the one that is used most, or else the long-term deflection against `limit`.

        limit: on the long-term deflection, in mm.
        """
        own = [each for each in self.checks if each.decides]
        if not own:
            return LimitCheck("total", self.long_term, limit, loaded=self.loaded)
        return own[largest([size(each.deflection) / each.limit for each in own])]

    def within(self, limit: float) -> bool | None:
        """Whether the span is within its limits; None if that cannot be said.

        With a value missing, or on an overloaded beam, a span can fail the check but not pass.

        limit: on the long-term deflection, in mm. A code's own `checks` take its place.
        """
        pairs = [(each.deflection, each.limit) for each in self.checks if each.decides]
        pairs = pairs or [(self.immediate or 0.0, limit), (self.long_term, limit)]
        if any(abs(value or 0.0) > most for value, most in pairs):
            return False
        return None if self.overloaded or any(value is None for value, _ in pairs) else True


@dataclass(frozen=True, eq=False)
class Deflections:
    """One method's answer for a beam.

    title: the method's name in print.
    spans: the answer for each span.
    x, shape: places and the immediate deflection there, in mm; NaN where undefined. Each span's part of the
        shape is that of its own worst pattern.
    """

    title: str
    spans: tuple[SpanDeflection, ...]
    x: Array
    shape: Array

    @classmethod
    def undefined(cls, title: str, reason: str, count: int, x: Array) -> Self:
        """No answer for any span.

        title: the method's name in print.
        reason: why it has none.
        count: the number of spans.
        x: the places of its shape, in mm.
        """
        return cls(title, (SpanDeflection(reason=reason),) * count, x, x * np.nan)

    @property
    def governing(self) -> SpanDeflection:
        """The span that deflects most. A span with no answer might be that one, so it comes first."""
        return self.spans[largest([size(each.immediate) for each in self.spans])]

    def at(self, x: float) -> float | None:
        """The immediate deflection at a position.

        x: in mm from the beam's left end.
        """
        deflection = float(np.interp(x, self.x, self.shape))
        return None if math.isnan(deflection) else deflection


@dataclass(frozen=True)
class AfterWalls:
    """The deflection of a span that comes after its masonry is built.

    after, total, before: in mm, with `after` = `total` - `before`.
    position: where all three are read, which is where `after` is largest, in mm.
    loaded: the bays, counted from 0, that carry variable loads in its worst pattern.
    reason: explains their being None.
    """

    after: float | None = None
    total: float | None = None
    before: float | None = None
    position: float | None = None
    loaded: tuple[int, ...] = ()
    reason: str | None = None


def size(deflection: float | None) -> float:
    """An unknown deflection might be of any size."""
    return math.inf if deflection is None else abs(deflection)


def largest(sizes: Sequence[float]) -> int:
    """The index of the largest; the first of those that are alike."""
    least = max(sizes) * (1 - TIE)
    return next(index for index, each in enumerate(sizes) if each >= least)
