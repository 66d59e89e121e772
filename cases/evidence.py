"""The range in which real tests like a simulated beam would peak. benchmarks/evidence.py fits it."""

import functools
import json
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import NormalDist
from typing import Any

from ..fem.loads import UniformLoad
from ..fem.result import Evidence, Result
from ..messages import Text
from .likeness import KINDS, TRAITS, Likeness, no_tests

STATISTICS = Path(__file__).with_name("evidence.json")
RANGE = NormalDist().inv_cdf(0.95)  # the normal score of a range's ends: nine tests in ten lie within
FAR = 1.5  # a trait this many times beyond all the tests of its kind is far outside them
NOTABLE_SHARE = 0.05  # of a range, for the kind that gives it to be named
NOTABLY_HELD = 0.1  # of the growing loads' effect

Statistics = Mapping[str, Mapping[str, Any]]  # by kind


@functools.cache
def shipped_statistics() -> Statistics:
    return json.loads(STATISTICS.read_text(encoding="utf-8"))


def weigh(result: Result, like: Likeness | Text, statistics: Statistics | None = None) -> Evidence:
    """The evidence for a result, from what `likeness` found."""
    if isinstance(like, Text):
        return Evidence(like)
    statistics = statistics or shipped_statistics()
    tests = statistics[like.kind]
    for trait, (least, most) in tests["tested"].items():
        value = like.traits[trait]
        if trait == "bar_strength" and like.kind not in ("bending", "bonded_frp", "columns"):
            continue  # shear hardly depends on it
        if trait == "shear_span" and like.kind != "columns":
            value = min(value, most)  # a longer one only suits beam theory better
        if not least / FAR <= value <= most * FAR:
            subject = Text(
                "{kind} where {trait} is near {value:.4g}: they run from {least:.4g} to {most:.4g}",
                kind=KINDS[like.kind],
                trait=TRAITS[trait],
                value=float(f"{value:.3g}"),
                least=least,
                most=most,
            )
            return Evidence(no_tests(subject))
    peaks = ((result.peak_load or 0.0) * peak_factor(like, score, statistics) for score in (-RANGE, RANGE))
    low, high = sorted(peaks)
    text = Text(
        "{resemblance} On them the simulated peak is {ratio:.2f} times the "
        "measured one, at the median. Source: {source}.",
        resemblance=_resemblance(result, like, tests["tests"]),
        source=tests["source"],
        ratio=tests["median_ratio"],
    )
    return Evidence(
        text,
        kind=like.kind,
        tests=tests["tests"],
        source=tests["source"],
        median_ratio=tests["median_ratio"],
        peak_load_range=(low, high),
        shares=like.shares,
        remarks=tuple(_remarks(result, like)),
    )


def model_error(like: Likeness, score: float, statistics: Statistics | None = None) -> float:
    """A real beam's resistance over the simulated one, at a standard normal score.

    It is lognormal on each side of the tests' median, and meets the ends of their range at ±RANGE.
    """
    statistics = statistics or shipped_statistics()
    return math.prod(_error_of(statistics[kind], score) ** share for kind, share in like.shares.items())


def peak_factor(like: Likeness, score: float, statistics: Statistics | None = None) -> float:
    """What `model_error` makes of the peak of the growing loads."""
    statistics = statistics or shipped_statistics()
    # However strong its web turns out, a beam carries no more than bending allows.
    in_bending = _error_of(statistics["bending"], max(score, RANGE)) * like.reserve
    most = max(_of_growing_loads(in_bending, like.held_moment), 1.0)
    return min(_of_growing_loads(model_error(like, score, statistics), like.held), most)


def _error_of(tests: Mapping[str, Any], score: float) -> float:
    median, end = 1 / tests["median_ratio"], tests["high" if score > 0 else "low"]
    return end * (end / median) ** (abs(score) / RANGE - 1)


def _of_growing_loads(factor: float, held: float) -> float:
    """The scatter is that of the whole resistance, of which the held loads take a fixed part."""
    return max(factor + (factor - 1) * held, 0.0)


def _resemblance(result: Result, like: Likeness, count: int) -> Text:
    tests = Text("{count} tests of {kind}", count=count, kind=KINDS[like.kind])
    share = like.shares[like.kind]
    if like.kind.startswith("shear") and result.failure_mode != "shear":
        return Text(
            "The simulated beam fails in bending, but a real one may fail in shear, so {share:.0%} of the "
            "range comes from {tests}.",
            share=share,
            tests=tests,
        )
    if share <= 1 - NOTABLE_SHARE:
        return Text(
            "The beam lies between kinds of test, and {share:.0%} of the range comes from {tests}.",
            share=share,
            tests=tests,
        )
    return Text("The beam resembles {tests}.", tests=tests)


def _remarks(result: Result, like: Likeness) -> Iterator[Text]:
    beam = result.beam
    for kind, share in like.shares.items():
        if kind != like.kind and share >= NOTABLE_SHARE:
            yield Text("{share:.0%} of the range comes from tests of {kind}.", share=share, kind=KINDS[kind])
    if beam.stirrups is None:
        yield Text("The stirrups are unknown, so the range holds only if the beam does not fail in shear.")
    if beam.laminates:
        yield Text("No tested beam failed at a laminate's end, so the range holds only if the ends stay on.")
    if any(map(beam.stage_of, beam.laminates)):
        yield Text("The tests record no load at bonding, so a beam strengthened under load may scatter more.")
    if like.held > NOTABLY_HELD:
        yield Text(
            "The held loads take {share:.0%} of the resistance. The scatter is that of the total load, "
            "so the growing part's range is wider.",
            share=like.held / (1 + like.held),
        )
    flanged = beam.section.area > 1.01 * beam.section.web_width * beam.section.height
    uniform = any(isinstance(load, UniformLoad) for load in beam.loads)
    if like.kind not in ("bending", "bonded_frp") and (flanged or uniform):
        yield Text("The tests were rectangles under point loads, so this beam may scatter more.")
