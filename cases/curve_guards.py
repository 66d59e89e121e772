"""Warnings about a measured curve that can be read, but is unlikely to be the test of this beam."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..constitutive.law import Law
from ..fem.result import MeasuredCurve, Result
from ..messages import Note, Text, warning
from .simulation import simulate

LIKELY_PEAK = 0.7, 1.4  # measured over simulated: halfway, in ratio, to a halved and to a doubled load
LIKELY_DEFLECTION = 0.2, 5.0  # wide enough for any real test, and narrow enough to catch cm read as mm
LIKELY_OFFSET = 0.1  # of the deflection once cracked: more than supports that bed in would explain
LIKELY_PRELOAD = 0.1  # of the peak: more than a seating load
NEXT_TO_NONE = 0.1  # of a cracked beam's deflection: less than an uncracked one usually shows
CRACKED = 0.75  # of the peak: a load that is past cracking and short of yield


def doubts(test: MeasuredCurve, result: Result, materials: dict[str, Law]) -> Iterator[Note]:
    yield from _odd_points(test, max(result.beam.spans))
    if result.end_reason == "target_load":
        result = simulate(result.beam, materials, replace(result.analysis, until="failure", history=()))
    if result.end_reason == "failure" and result.load.max() > 0:
        yield from _far_from(result, test)


def _odd_points(test: MeasuredCurve, span: float) -> Iterator[Note]:
    start, share = test.deflection[0], test.load[0] / test.peak_load
    later = test.deflection_at(CRACKED * test.peak_load) or 0.0
    secant = later * share / CRACKED  # the deflection under the first load, had the beam been cracked
    if share > 0.5:
        yield warning(
            "measured_starts_high",
            "The measured curve starts at {share:.0%} of its peak load, so its errors in deflection are "
            "unreliable. List its points from first to last.",
            share=share,
        )
    elif _is_offset(start, secant, later):
        yield warning(
            "measured_offset",
            "The measured curve starts at {start:.4g} mm, under a load of only {load:.3g} kN. If the gauge "
            "was not set to zero, give that reading as deflection_offset under [measured].",
            start=start,
            load=test.load[0] / 1e3,
        )
    elif abs(share) > LIKELY_PRELOAD and abs(start) < NEXT_TO_NONE * abs(secant):
        yield warning(
            "measured_preload",
            "The measured curve starts under {load:.3g} kN with next to no deflection. Either the load cell "
            "was not set to zero, or the gauge was zeroed under load. Correct the readings in the file.",
            load=test.load[0] / 1e3,
        )
    if (largest := np.abs(test.deflection).max()) > span / 2:
        yield warning(
            "measured_deflection_huge",
            "A measured deflection is {largest:.4g} mm, over half of the span. "
            "Check the unit, the decimal mark, and the file for faulty readings.",
            largest=largest,
        )


def _is_offset(start: float, secant: float, later: float) -> bool:
    """A beam only softens, so its first point lies between no deflection and the secant of a later one."""
    return max(min(secant, 0.0) - start, start - max(secant, 0.0)) > LIKELY_OFFSET * abs(later - start)


def _far_from(result: Result, test: MeasuredCurve) -> Iterator[Note]:
    capacity = result.load.max()
    if not LIKELY_PEAK[0] <= (ratio := test.peak_load / capacity) <= LIKELY_PEAK[1]:
        doubled = Text(
            "Check whether the total load was taken for a load per point, and so doubled, "
            "and the units and the bars."
        )
        halved = Text(
            'Check whether the file holds the load per point (load_is = "per_point"), whether the record '
            "stops early, and the units and the bars."
        )
        yield warning(
            "measured_peak_unlikely",
            "The measured peak, {peak:.4g} kN, is {ratio:.2g} times the beam's simulated capacity, "
            "{capacity:.4g} kN. {cure}",
            peak=test.peak_load / 1e3,
            ratio=ratio,
            capacity=capacity / 1e3,
            cure=doubled if ratio > 1 else halved,
        )
        return
    load = CRACKED * min(capacity, test.peak_load)
    measured, simulated = test.deflection_at(load), result.deflection_at(load)
    if measured and simulated and not LIKELY_DEFLECTION[0] <= measured / simulated <= LIKELY_DEFLECTION[1]:
        yield warning(
            "measured_deflection_unlikely",
            "At {load:.4g} kN the measured deflection is {ratio:.2g} times the simulated one. "
            "Check its unit, and that the gauge was where the curve is read.",
            load=load / 1e3,
            ratio=measured / simulated,
        )
