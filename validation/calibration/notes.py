"""What a calibration assumed, and what to beware of in its values."""

import math
from collections.abc import Iterator, Mapping, Sequence

from ...cases import Case
from ...constitutive.envelope import Envelope
from ...messages import Note, Severity, Text, assumption, note, warning
from .results import Curve
from .unknowns import Unknown

FAR = 1.5
POOR = 0.1  # of the peak. Fits to real beams leave 2 to 6%


def of_search(unknowns: Sequence[Unknown], first: Mapping[str, float]) -> Iterator[Note]:
    yield assumption(
        "equal_weights", "Every curve weighs the same, and its errors are taken as a share of its peak."
    )
    yield assumption(
        "linear_intervals",
        "The intervals are linearised, and hold only if everything that was not fitted is right.",
    )
    for each in unknowns:
        low, high = each.quantity(each.low), each.quantity(each.high)
        yield assumption(
            "range_searched", "{name} was searched from {low} to {high}.", name=each.name, low=low, high=high
        )
        if first[each.name] != each.start:
            yield assumption(
                "start_refused",
                "The starting values cannot be simulated, so the search began with {name} at {value}.",
                name=each.name,
                value=each.quantity(first[each.name]),
            )


def merged(severity: Severity, lists: Sequence[tuple[str, list[str]]]) -> list[str]:
    """The notes that all the tests share, then the others under their test's name."""
    shared = [each for each in lists[0][1] if all(each in other for _, other in lists)]
    own = ({"case": name, "note": each} for name, notes in lists for each in notes if each not in shared)
    return [*shared, *(note(severity, "of_one_case", "{case}: {note}", values) for values in own)]


def far_moves(starts: Mapping[str, float | None], fitted: Mapping[str, float]) -> Iterator[Note]:
    """A beam's curve blends many causes, so a value far from the case's often stands in for another."""
    for name, given in starts.items():
        if given and not 1 / FAR < fitted[name] / given < FAR:
            yield warning(
                "far_from_case",
                "{name} is {ratio:.2g} times the case's value. "
                "It may be making up for an error in the record or the model.",
                name=name,
                ratio=fitted[name] / given,
            )


def of_error(curve: Curve) -> Iterator[Note]:
    if curve.error_after > POOR:
        yield warning(
            "poor_fit",
            "The fit still misses the test by {error:.0%} of its peak. Look at the figure before using it.",
            error=curve.error_after,
        )


def of_strength(case: Case) -> Iterator[Note]:
    """A fit of a concrete's law can leave its fcm far from its peak."""
    for name in case.concrete_tables:
        law = case.materials[name]
        fcm, peak = case.value(f"{name}.fcm"), Envelope(law).compression.stress
        if fcm and peak < math.inf and abs(peak / fcm - 1.0) >= 0.05:
            yield warning(
                "peak_is_not_fcm",
                "The fitted {concrete} peaks at {peak:.1f} MPa, but its fcm is {fcm:.1f} MPa. "
                "Simulations follow the first; code checks follow the strength that the case states.",
                concrete=Text("concrete") if name == "concrete" else Text("concrete of [{name}]", name=name),
                peak=peak,
                fcm=fcm,
            )
