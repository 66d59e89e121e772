"""The warnings for a span that lies outside what a hand method was written for."""

from collections.abc import Iterator

from ...codes.aci318_19.deflection import MONTHS
from ...codes.deflection import Span
from ...codes.deflection.proposal import CLASSES
from ...codes.deflection.refit import TESTED_HEIGHTS
from ...codes.nbr6118_2014.deflection import shape_factor, tensile_ratio, tensile_strength
from ...messages import Note, warning

NEAR_MINIMUM_STEEL = 0.003  # twice NBR 6118's least ratio; the thesis gives no figure


def nbr6118(span: Span) -> Iterator[Note]:
    yield from _steel_only(span)
    if span.plain_bars:
        yield warning("plain_bars", "The bars are plain, so the cracking moment is halved.")
    if span.section.tapered:
        yield warning(
            "nearest_shape",
            "The code gives α for rectangles, T and I sections; {alpha} is the nearest.",
            alpha=shape_factor(span.section),
        )
    if span.fck < 20:
        yield warning(
            "below_nbr_classes",
            "fck = {fck:g} MPa is below C20, the code's lowest class for reinforced concrete.",
            fck=span.fck,
        )


def aci318(span: Span) -> Iterator[Note]:
    yield from _steel_only(span)
    if span.service.duration < MONTHS[0]:
        yield warning("short_duration", "The code's time factors start at 3 months, so that one is used.")
    if span.fck < 17:
        yield warning(
            "below_aci_strength", "f'c = {fc:g} MPa is below the code's least strength, 17 MPa.", fc=span.fck
        )


def ec2(span: Span) -> Iterator[Note]:
    yield from _steel_only(span)
    if span.fck < 12:
        yield warning(
            "below_ec2_classes", "fck = {fck:g} MPa is below C12, the code's lowest class.", fck=span.fck
        )


def proposal(span: Span) -> Iterator[Note]:
    section = span.section
    yield warning(
        "borrowed_creep", "The proposal is short-term. Its long-term value borrows the factor αf of NBR 6118."
    )
    if not CLASSES[0] <= span.fck <= CLASSES[1]:
        yield warning(
            "outside_proposal_classes",
            "fck = {fck:g} MPa is outside the proposal's classes, C20 to C35.",
            fck=span.fck,
        )
    if section.compression_area:
        yield warning(
            "compression_bars_ignored",
            "The proposal is for singly reinforced sections. It ignores the compression bars.",
        )
    if (ratio := section.tension_area / section.area) < NEAR_MINIMUM_STEEL:
        yield warning(
            "near_minimum_steel",
            "The steel ratio, {ratio:.2%}, is near the minimum, which the proposal does not cover.",
            ratio=ratio,
        )
    if any(section.flanges) or section.tapered:
        yield warning(
            "not_a_rectangle", "The proposal was checked on rectangles only, and this section is not one."
        )
    if span.continuous:
        yield warning(
            "continuous_end",
            "The proposal is for single spans. A continuous or elastic end is taken as fixed.",
        )
    yield from _steel_only(span)


def refit(span: Span) -> Iterator[Note]:
    yield from proposal(span)
    low, high = TESTED_HEIGHTS
    if span.supports != "simple" or not low <= span.section.height <= high:
        yield warning(
            "outside_refit",
            "The refit rests on simply supported beams, {low:g} to {high:g} mm high. This is not one.",
            low=low,
            high=high,
        )


def one_stiffness(span: Span) -> Iterator[Note]:
    """For any method with one stiffness a span, which misses the cracks over a support."""
    if span.supports == "cantilever" or span.fck > 90:
        return
    ends = (span.moment[0, 0], span.stretches[0].hogging), (span.moment[-1, 2], span.stretches[-1].hogging)
    if any(
        section is not span.section
        and -moment > tensile_ratio(span) * tensile_strength(span.materials) * section.section_modulus + 1
        for moment, section in ends
    ):
        yield warning(
            "cracks_over_support",
            "The beam cracks over a support, which one stiffness taken within the span does not count.",
        )


def _steel_only(span: Span) -> Iterator[Note]:
    if any(grade.fy is None for grade in span.tension_grades):
        yield warning(
            "steel_only",
            "The method is meant for steel bars. With FRP it can give a small fraction of the deflection.",
        )
