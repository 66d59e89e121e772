"""The values of the envelopes that an engineer writes down, for each span and each support."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...checks.patterns import bay_ends
from ...checks.verification import Verification
from ...checks.verification.zones import NEGLIGIBLE
from ...codes.combinations import State
from ...messages import Text
from ..document import Column, Table
from ..units import KN, KNM
from .units import Units


class SpanExtremes(NamedTuple):
    """The largest sagging moment of each state, where the ultimate one is, and the design shears."""

    number: int
    position: float
    sagging: dict[State, float]
    shear_left: float
    shear_right: float


class SupportExtremes(NamedTuple):
    """The size of the hogging moment, and the least and the most reaction, of each state."""

    number: int
    position: float
    hogging: dict[State, float]
    reaction: dict[State, tuple[float, float]]


def span_extremes(found: Verification) -> Iterator[SpanExtremes]:
    if (forces := found.forces) is None:
        return
    shear = np.abs(forces.shear["ultimate"]).max(axis=0)
    for number, ends in enumerate(itertools.pairwise(bay_ends(found.beam)), 1):
        first, last = forces.x.searchsorted(ends)
        sagging = {state: _clean(found, each.most[first:last].max()) for state, each in forces.moment.items()}
        position = forces.x[first + forces.moment["ultimate"].most[first:last].argmax()]
        yield SpanExtremes(number, float(position), sagging, float(shear[first]), float(shear[last - 1]))


def support_extremes(found: Verification) -> Iterator[SupportExtremes]:
    if (forces := found.forces) is None:
        return
    for index in found.beam.bearings:
        x = found.beam.support_positions[index]
        beside = slice(max((right := int(forces.x.searchsorted(x))) - 1, 0), right + 1)
        hogging = {state: _clean(found, -each.least[beside].min()) for state, each in forces.moment.items()}
        reaction = {
            state: (float(low[index]), float(high[index])) for state, (low, high) in forces.reactions.items()
        }
        yield SupportExtremes(index + 1, x, hogging, reaction)


def _clean(found: Verification, moment: float) -> float:
    """0 for a moment of the other sense, or one that is only a rounding error."""
    assert found.forces
    return float(moment) if moment > NEGLIGIBLE * np.abs(found.forces.moment["ultimate"]).max() else 0.0


def tables(found: Verification, units: Units) -> list[Table]:
    """One for the spans, and one for the supports."""
    x = Column(units.heading(Text("At"), "length"), ".0f")
    moments = [Column(title, ".1f") for title in ("Md", Text("rare"), Text("frequent"), Text("quasi-perm."))]
    shears = [Column(title, ".1f") for title in (Text("Vd, left"), Text("Vd, right"))]
    forces = Text("Rd,min"), Text("Rd,max"), Text("Rk,min"), Text("Rk,max")
    spans, supports = [], []
    for span in span_extremes(found):
        values = (
            *(each / KNM for each in span.sagging.values()),
            span.shear_left / KN,
            span.shear_right / KN,
        )
        spans.append([span.number, units.of(span.position, "length"), *values])
    for number, _, hogging, reaction in support_extremes(found):
        reactions = (each / KN for each in (*reaction["ultimate"], *reaction["rare"]))
        supports.append([number, *(each / KNM for each in hogging.values()), *reactions])
    return [
        Table(
            Text("Largest sagging moments (kN·m) and design shears (kN)"),
            [Column(Text("Span"), "d"), x, *moments, *shears],
            spans,
        ),
        Table(
            Text("Hogging moments (kN·m), and reactions (kN): Rd ultimate, and Rk rare"),
            [Column(Text("Support"), "d"), *moments, *(Column(title, "z.1f") for title in forces)],
            supports,
        ),
    ]
