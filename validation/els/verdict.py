"""The evidence on the ELS proposal: both readings of the loads, where it errs, and what refits gain."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...codes.deflection.proposal import CLASSES
from ...codes.deflection.refit import els_refit
from ..comparison import SERVICE_SHARE, Basis
from ..programmes import SafetyFactor, safety_factor
from ..statistics import Statistics, summarise
from .audit import AuditedBeam
from .long_term import Growth, growths
from .refit import Refit, refits

# The edges between bands: of As/(b·h) in %, height in mm, fck in MPa, and the proposal's Ma/Mr.
BANDS = {"steel_ratio": (0.7, 1.3), "height": (220.0, 320.0), "fck": (24.0, 32.0), "moment_ratio": (0.7, 1.2)}


class Capacity(NamedTuple):
    """A test's peak load over the load that its section can carry, by each reading of the record."""

    id: str
    disputed: bool
    audited: float
    thesis: float


class Trend(NamedTuple):
    """A beam's traits, and each method's ratio, at the service load of its test or of its simulation."""

    traits: dict[str, float]
    ratios: dict[str, float | None]


class VerdictBand(NamedTuple):
    """The beams whose trait lies from `low` up to `high`; None is an open end."""

    trait: str
    low: float | None
    high: float | None
    statistics: dict[Basis, dict[str, Statistics]]


class Reach(NamedTuple):
    """How far the tests go into what the thesis left open.

    strongest: the highest fck, in MPa.  above_classes: Jorge's formula on the tests above C35.
    """

    strongest: float
    above_classes: Statistics
    with_compression_steel: int


@dataclass(frozen=True)
class Verdict:
    """Everything is at 40% of the peak load, and keyed by method last.

    readings: by "thesis" and "audited" loads, on the "undisputed" and "disputed" beams, and against the
        "simulation" of every beam.
    with_self_weight: the first three again, with the self-weight's deflection left in, as the thesis has it.
    long_term: stands apart, and rests on simulated beams alone.
    """

    readings: dict[str, dict[str, Statistics]]
    with_self_weight: dict[str, dict[str, Statistics]]
    capacities: tuple[Capacity, ...]
    trends: dict[Basis, list[Trend]]
    bands: tuple[VerdictBand, ...]
    refits: dict[str, Refit]
    safety_factors: dict[str, SafetyFactor | None]
    programmes: int
    long_term: tuple[Growth, ...]
    reach: Reach


def judge(beams: Sequence[AuditedBeam], methods: Sequence[str]) -> Verdict:
    tested = [beam for beam in beams if beam.measured]
    groups: dict[str, tuple[Sequence[AuditedBeam], Basis]] = {
        "thesis": (tested, "thesis"),
        "audited": (tested, "test"),
        "undisputed": ([beam for beam in tested if not beam.disputed], "test"),
        "disputed": ([beam for beam in tested if beam.disputed], "test"),
        "simulation": (beams, "simulation"),
    }

    def reading(name: str, self_weight: bool) -> dict[str, Statistics]:
        members, basis = groups[name]
        points = [(beam.points[basis, SERVICE_SHARE], beam.held if self_weight else {}) for beam in members]
        return {
            method: summarise(point.ratio(method, held.get(method) or 0.0) for point, held in points)
            for method in methods
        }

    trends: dict[Basis, list[Trend]] = {
        "test": [_trend(beam, "test", methods) for beam in tested],
        "simulation": [_trend(beam, "simulation", methods) for beam in beams],
    }
    programmes, fits = [beam.programme for beam in tested], refits(tested)
    ratios = {method: [beam.ratio(method, SERVICE_SHARE) for beam in tested] for method in methods}
    ratios[els_refit.name] = list(fits["c"].ratios)  # it was fitted to these tests, so take it out of sample
    return Verdict(
        readings={name: reading(name, False) for name in groups},
        with_self_weight={name: reading(name, True) for name in ("thesis", "audited", "undisputed")},
        capacities=tuple(map(_capacity, tested)),
        trends=trends,
        bands=tuple(_bands(trends, methods)),
        refits=fits,
        safety_factors={method: safety_factor(ratios[method], programmes) for method in methods},
        programmes=len(set(programmes)),
        long_term=growths(),
        reach=_reach(tested),
    )


def _reach(tested: Sequence[AuditedBeam]) -> Reach:
    above = [beam.ratio("jorge", SERVICE_SHARE) for beam in tested if beam.traits.fck > CLASSES[1]]
    doubly = sum(beam.traits.compression_area > 0 for beam in tested)
    return Reach(max(beam.traits.fck for beam in tested), summarise(above), doubly)


def _capacity(beam: AuditedBeam) -> Capacity:
    assert beam.measured
    ratio = beam.measured.peak_load / beam.traits.plastic_load
    return Capacity(beam.id, beam.disputed, ratio, ratio * (1 + beam.disputed))


def _trend(beam: AuditedBeam, basis: Basis, methods: Sequence[str]) -> Trend:
    traits, point = beam.traits, beam.points[basis, SERVICE_SHARE]
    assert point.Ma is not None
    values = 100 * traits.steel_ratio, traits.height, traits.fck, point.Ma / traits.Mr
    return Trend(dict(zip(BANDS, values, strict=True)), {method: point.ratio(method) for method in methods})


def _bands(trends: dict[Basis, list[Trend]], methods: Sequence[str]) -> Iterator[VerdictBand]:
    for trait, edges in BANDS.items():
        for low, high in itertools.pairwise((None, *edges, None)):
            statistics = {}
            for basis, beams in trends.items():
                inside = [
                    each.ratios for each in beams if (low or 0.0) <= each.traits[trait] < (high or math.inf)
                ]
                statistics[basis] = {name: summarise(each[name] for each in inside) for name in methods}
            yield VerdictBand(trait, low, high, statistics)
