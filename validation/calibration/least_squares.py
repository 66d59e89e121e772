"""The best fit across the ranges, and for each value an interval or the reason why it has none."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...cases import units
from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Note, Text, joined, warning
from .profiles import LOOSE, Profile, profile
from .results import Estimate
from .search import Model, Point, Search
from .uncertainty import Uncertainty, uncertainty
from .unknowns import Unknown

RESTARTS = 12  # the most times that a profile may lead to a better fit
AS_WELL = 2.0  # times the least cost: with 40% more error than the best, a value does not fit as well
BESIDE = 2e-3  # a scaled value this near to an end of its range, or to a refusal, was stopped by it


class Solution(NamedTuple):
    """`first` has the first values that the model accepted: the starting ones, unless those are refused."""

    estimates: dict[str, Estimate]
    correlation: Array
    evaluations: int
    first: dict[str, float]
    warnings: tuple[Note, ...]


def fit(model: Model, unknowns: Sequence[Unknown], noise: float = 0.0) -> Solution:
    """Make the sum of the curves' squared errors least. Every curve weighs the same.

    noise: 0 for a smooth model; for one that jitters, the least jitter to allow for, as a share of the peak.
    """
    search = Search(model, unknowns, noise)
    if not unknowns or sum(search.sizes) < len(unknowns) + 2:
        raise InputError(
            "{points} measured point(s) cannot fit {values} value(s). "
            "Choose at least one value, and give at least two more points than values.",
            points=sum(search.sizes),
            values=len(unknowns),
        )
    best, spread, profiles = _solve(search)
    estimates, warnings = {}, []
    for i, unknown in enumerate(unknowns):
        found = profiles[i] if profiles else None
        doubt, warned = (
            _doubt(search, best, found, spread) if found else (Text("the search did not settle"), None)
        )
        half = min(spread.half_widths[i], LOOSE)
        estimates[unknown.name] = Estimate(
            unknown.name,
            unknown.start,
            unknown.value(best.x[i]),
            None if doubt else (unknown.value(best.x[i] - half), unknown.value(best.x[i] + half)),
            doubt,
            next(iter(units.UNITS[unknown.dimension])),
            tuple(
                (unknown.value(each.x[i]), math.sqrt(each.cost / len(search.sizes)))
                for each in (found.points if found else ())
            ),
        )
        warnings += [warned] if warned else []
    warnings += _warnings(sum(search.sizes), spread.inflation, bool(profiles) and best.settled)
    return Solution(
        estimates, spread.correlation, search.evaluations, search.values(search.start), tuple(warnings)
    )


def _solve(search: Search) -> tuple[Point, Uncertainty, list[Profile]]:
    """Descend, and start again wherever a profile finds better. There are no profiles if that never ends."""
    best = search.descend(search.start)
    for _ in range(RESTARTS):
        search.measure_noise(best.x)
        best = search.polish(_past_walls(search, search.descend(best.x)))
        spread, profiles = uncertainty(search, best), []
        for i in range(len(best.x)):
            found = profile(search, best, i, best.cost + spread.allowances[i])
            if isinstance(found, Point):
                best = found
                break
            profiles.append(found)
        else:
            return _with_idle_at_start(search, best, profiles), spread, profiles
    return best, uncertainty(search, best), []


def _past_walls(search: Search, best: Point) -> Point:
    """A value against a refusal blocks every step: hold it there, and move the others."""
    for _ in best.x:
        held = [i for i in range(len(best.x)) if _wall(search, best.x, i)]
        if len(held) in (0, len(best.x)):
            break
        best = search.descend(search.descend(best.x, held).x)
    return best


def _wall(search: Search, x: Array, i: int) -> InputError | None:
    beside = (search.refusal(search.moved(x, i, x[i] + offset)) for offset in (-BESIDE, BESIDE))
    return next(filter(None, beside), None)


def _with_idle_at_start(search: Search, best: Point, profiles: Sequence[Profile]) -> Point:
    """A value that the search has moved to no effect goes back to the case's."""
    for each in profiles:
        back = search.moved(best.x, each.index, 0.0)
        fits = search.at(back).cost <= each.mark
        if fits and _is_loose(best, each) and _changes_nothing(search, best.x, back):
            best = search.at(back)._replace(settled=best.settled)
    return best


def _changes_nothing(search: Search, x: Array, other: Array) -> bool:
    return bool(np.linalg.norm(search.residual(other) - search.residual(x)) <= 1.5 * search.noise)


def _is_loose(best: Point, found: Profile) -> bool:
    i = found.index
    return any(abs(each.x[i] - best.x[i]) > 0.99 * LOOSE for each in found.alike)


def _doubt(
    search: Search, best: Point, found: Profile, spread: Uncertainty
) -> tuple[Text | None, Note | None]:
    """Why a value has no interval, and the warning that says so. The data are blamed only by the profile."""
    i, points = found.index, found.points
    unknown = search.unknowns[i]
    # In a narrow range the profile cannot go far, and the slopes tell how it would go on.
    open_ends = [end for end in (points[0], points[-1]) if abs(end.x[i] - best.x[i]) > BESIDE]
    open_ends *= bool(spread.half_widths[i] > LOOSE)

    def is_loose_within(mark: float) -> bool:
        return _is_loose(best, replace(found, mark=mark)) or any(end.cost <= mark for end in open_ends)

    is_loose = is_loose_within(found.mark)
    is_idle = is_loose and not search.jacobian(best.x, [i]).any()
    if not is_idle and (stop := _stop(search, best.x, i)):
        return stop, warning(
            "search_stopped", "{name} has no interval: {doubt}.", name=unknown.name, doubt=stop
        )
    if not is_loose:
        return None, None
    found = replace(found, mark=min(found.mark, AS_WELL * best.cost + search.noise**2))
    if not is_loose_within(found.mark):  # the allowance is wide, but the values within it plainly fit worse
        doubt = Text("the errors that remain are too few, or run in too long stretches, to give one")
        return doubt, warning(
            "no_interval", "{name} has no interval: {doubt}.", name=unknown.name, doubt=doubt
        )
    low, high = (unknown.quantity(unknown.value(each.x[i])) for each in (found.alike[0], found.alike[-1]))
    doubt = _why_loose(search, best, found)
    return doubt, warning(
        "not_pinned_down",
        "The data cannot pin down {name}: {doubt}. Values as far apart as {low} and {high} fit as well.",
        name=unknown.name,
        doubt=doubt,
        low=low,
        high=high,
    )


def _stop(search: Search, x: Array, i: int) -> Text | None:
    """What kept the search from moving a value further, if anything did."""
    if min(x[i] - search.low[i], search.high[i] - x[i]) < BESIDE:
        return Text("it ended on the edge of its range")
    if refusal := _wall(search, x, i):
        return Text("it ended beside values that are refused ({error})", error=refusal.text)
    return None


def _why_loose(search: Search, best: Point, found: Profile) -> Text:
    i, alike = found.index, found.alike
    alone = [search.moved(best.x, i, each.x[i]) for each in alike]
    idle = [_changes_nothing(search, best.x, x) for x in alone]
    if all(idle) and len(alike) == len(found.points):
        return Text("it has no effect on these curves, anywhere in its range")
    allowance = found.mark - min(each.cost for each in alike)
    helped = [
        each for each, x in zip(alike, alone, strict=True) if search.at(x).cost > found.mark + allowance
    ]
    if helped:
        return Text("a change in it is made up for by {names}", names=_partners(search, best, helped, i))
    if any(each.cost > found.mark for each in found.points if alike[0].x[i] < each.x[i] < alike[-1].x[i]):
        return Text("the error has more than one valley")
    if any(same and abs(x[i] - best.x[i]) > 0.99 * LOOSE for same, x in zip(idle, alone, strict=True)):
        return Text("it has no effect on these curves over part of its range")
    return Text("its effect is small beside the errors that remain")


def _partners(search: Search, best: Point, helped: Sequence[Point], i: int) -> Text:
    """The other values whose moves did most to keep the curves in place."""
    point = min(helped, key=lambda each: abs(abs(each.x[i] - best.x[i]) - LOOSE))
    effects = {
        each.name: np.linalg.norm(
            search.residual(search.moved(point.x, j, best.x[j])) - search.residual(point.x)
        )
        for j, each in enumerate(search.unknowns)
        if j != i
    }
    *first, last = (name for name, effect in effects.items() if effect >= 0.3 * max(effects.values()))
    return Text("{first} and {last}", first=first, last=last) if first else joined([last])


def _warnings(points: int, inflation: float, settled: bool) -> Iterator[Note]:
    if inflation > 3.0:
        yield warning(
            "errors_in_stretches",
            "The errors run in stretches, so the model misses part of the curve's shape. The intervals "
            "are widened as for {independent:.0f} independent points instead of {points}.",
            independent=points / inflation,
            points=points,
        )
    if not settled:
        yield warning(
            "search_unsettled", "The search had not settled when it stopped. Calibrate again from its result."
        )
