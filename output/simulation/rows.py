"""Bars, laminates and tendons as drawings need them: their lines along the beam, and their marks in a cut."""

from typing import Literal, NamedTuple

import numpy as np

from ...constitutive.law import Array
from ...fem.beam import Beam
from ...fem.cross_section import CrossSection
from ...fem.parts import Laminate, Region, Row, Segment
from ...fem.polygon import chords_at
from ...fem.section import Bars

Kind = Literal["bars", "laminate", "tendon"]
POINTS_PER_SPAN, MAX_POINTS = 48, 1000  # of a draped tendon's line
TENDON_SHARE = 0.25  # of the concrete's width, over which a tendon is drawn


class Mark(NamedTuple):
    """A row in a cut. It is known by its area and depth, so it is drawn as (left, right) strips."""

    row: Row
    depth: float
    strips: tuple[tuple[float, float], ...]


def kind_of(row: Row) -> Kind:
    return "bars" if isinstance(row, Bars) else "laminate" if isinstance(row, Laminate) else "tendon"


def stands_out(beam: Beam, row: Row) -> bool:
    """Whether to draw it thick. A curtailed row often lies on top of one that runs through."""
    return not isinstance(row, Bars) or beam.extent(row) != (0, beam.length)


def concrete_ends(beam: Beam) -> list[float]:
    """Where segments and regions start and end."""
    return [x for part in beam.parts if isinstance(part, Segment | Region) for x in beam.extent(part)]


def row_line(beam: Beam, row: Row) -> Array:
    """The (x, depth) points of a row, from left to right."""
    start, end = beam.extent(row)
    x, sides = np.array([start, end]), None
    if isinstance(row, Laminate):  # it follows every step and kink of its face
        breaks = np.unique(np.clip([start, end, *concrete_ends(beam)], start, end))
        x, sides = breaks.repeat(2)[1:-1], ((breaks[:-1] + breaks[1:]) / 2).repeat(2)
    elif not isinstance(row, Bars) and row.profile:
        count = 1 if row.harped else min(POINTS_PER_SPAN * len(beam.spans), MAX_POINTS)
        x = np.union1d(np.linspace(start, end, count + 1), np.clip([at for at, _ in row.profile], start, end))
    return np.column_stack([x, beam.line_of(row, x, sides)[0]])


def depth_at(beam: Beam, row: Row, x: float, side: float) -> float:
    return float(beam.line_of(row, np.array([x]), np.array([side]))[0][0])


def marks(beam: Beam, x: float, side: float) -> tuple[Mark, ...]:
    """Of the rows that cross the section at x. `side` is as in `Beam.cross_section`."""
    return tuple(mark(beam, row, x, side) for row in beam.reinforcement if beam.has(row, side))


def mark(beam: Beam, row: Row, x: float, side: float) -> Mark:
    """Bars and tendons lie in the widest concrete at their depth. Ribs share a laminate."""
    depth = depth_at(beam, row, x, side)
    if isinstance(row, Laminate):
        section = beam.concrete_at(x, side, beam.stage_of(row))
        inside = 1e-3 * section.height
        chords = _chords(section, section.bottom - inside if row.face == "bottom" else section.top + inside)
        share = row.width / np.diff(chords).sum()
    else:
        section = beam.concrete_at(x, side)
        options = (_chords(concrete, depth) for concrete in section.concretes.values())
        chords = max(options, key=lambda each: np.diff(each).sum())
        share = np.maximum(0.7, 1 - 0.16 * section.height / np.diff(chords).clip(min=1e-9))
        share = share if isinstance(row, Bars) else TENDON_SHARE
    strips = chords.mean(axis=1, keepdims=True) + share * np.diff(chords) * [-0.5, 0.5]
    return Mark(row, depth, tuple(map(tuple, strips.tolist())))


def _chords(concrete: CrossSection, depth: float) -> Array:
    return np.reshape(chords_at(concrete.rings, depth), (-1, 2))
