"""Warnings about what the model takes for granted, and a real beam may not do."""

import statistics
from collections.abc import Iterator, Mapping

import numpy as np

from ..constitutive.law import Law
from ..fem.beam import Beam
from ..fem.parts import Region, Segment
from ..fem.polygon import chords_at
from ..fem.result import Result
from ..fem.shape import Shape
from ..messages import Note, warning
from .laminate_hazards import laminate_hazards
from .onset import up_to_peak
from .tendon_hazards import tendon_hazards

SLIGHT_UPLIFT = 0.005  # of the largest reaction
LOPSIDED = 0.05  # how far the middles of a section's layers lie apart, over its width
SLIGHT_SECOND_ORDER = 0.05  # of the moment: well within the scatter of tests on columns


def hazards(result: Result, materials: Mapping[str, Law]) -> Iterator[Note]:
    """Warnings and, for what was looked at and raised none, assumptions."""
    yield from laminate_hazards(result, materials)
    yield from tendon_hazards(result, materials)
    yield from _uplift(result)
    yield from _sliding(result.beam)
    yield from _lopsided(result.beam)
    if share := neglected_second_order(result):
        yield warning(
            "second_order_neglected",
            "The axial force times the deflection would take about {share:.0%} of the moment, and this "
            "first-order run leaves that out, so it is unsafe. Set analysis.second_order = true.",
            share=share,
        )


def neglected_second_order(result: Result) -> float:
    """The share of the largest moment that N·δ would take from a first-order run, or 0 if that is slight."""
    along = result.diagrams
    if result.analysis.second_order or along.axial.max() < 1.0:  # less than a newton is a rounding error
        return 0.0
    moment = np.abs(along.moment).max(axis=1)
    if moment.max() < 1e3:  # a newton metre: the beam is only squeezed
        return 0.0
    added = np.cumsum(along.axial[:, 1:].clip(min=0) * np.diff(along.deflection), axis=1)  # ∫N·dw
    # A ductile beam would peak earlier in second order, so the best step counts and not the last.
    share = 1 - (moment - np.ptp(added, axis=1)).max() / moment.max()
    return min(float(share), 1.0) if share > SLIGHT_SECOND_ORDER else 0.0


def _uplift(result: Result) -> Iterator[Note]:
    """Up to the peak. Whoever pushes a beam upwards knows that it must be held down."""
    steps = up_to_peak(result)
    # Prestress may lift a beam off a support in one stage, and the loads of a later one press it back.
    staged = [each.reactions[:, 0] for each in result.stages]
    vertical = np.vstack([*staged, result.reactions[steps, :, 0][result.load[steps] >= 0]])
    vertical = vertical[vertical.sum(axis=1) > -SLIGHT_UPLIFT * np.ptp(result.reactions[steps, :, 0])]
    for index, pull in enumerate(-vertical.min(axis=0, initial=0.0)):
        # Less than a newton is the rounding error of a beam that carries nothing.
        notable = pull > max(SLIGHT_UPLIFT * vertical.max(initial=0.0), 1.0)
        if notable and result.beam.supports[index].kind != "fixed":
            yield warning(
                "uplift",
                "Support {number} pulls the beam down, with up to {force:.3g} kN. Unless it is anchored for "
                "that, the beam lifts off it and this result does not hold.",
                number=index + 1,
                force=float(pull) / 1e3,
            )


def _sliding(beam: Beam) -> Iterator[Note]:
    rigid = [index for index, each in enumerate(beam.supports) if each.kind in ("pin", "fixed")]
    if sliding := [index + 1 for index in rigid if index not in beam.anchors]:
        yield warning(
            "support_slides",
            "Only the first pin or fixed support holds the beam along its axis, and the others slide "
            "(support {numbers}). To hold them all, set beam.axial_restraint = true: the beam then arches.",
            numbers=sliding,
        )


def _lopsided(beam: Beam) -> Iterator[Note]:
    concrete = [part for part in beam.parts if isinstance(part, Segment | Region)]
    places = [statistics.fmean(beam.extent(part)) for part in concrete]
    if any(map(is_lopsided, [beam.section, *(beam.concrete_at(x, x) for x in places)])):
        yield warning(
            "unsymmetric_section",
            "The section is not symmetric about a vertical axis. The result holds only if a slab or bracing "
            "stops the beam from bending sideways and twisting; a free beam is weaker.",
        )


def is_lopsided(shape: Shape) -> bool:
    middles = []
    for strip in shape.strips:
        for depth in (0.75 * strip.top + 0.25 * strip.bottom, 0.25 * strip.top + 0.75 * strip.bottom):
            solid = chords_at(shape.rings, depth)
            if width := sum(right - left for left, right in solid):
                middles.append(sum(right**2 - left**2 for left, right in solid) / 2 / width)
    across = [x for ring in shape.rings for x, _ in ring]
    return max(middles) - min(middles) > LOPSIDED * (max(across) - min(across))
