"""Which kinds of published test a simulated beam resembles, judged from the beam and its result alone."""

from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from ..codes.mc2010.shear import LEVER_ARM
from ..constitutive.envelope import envelope
from ..constitutive.law import Array, Law
from ..fem.beam import Beam
from ..fem.failure import ShearUsage
from ..fem.laminates import debonding_strain
from ..fem.parts import Laminate
from ..fem.result import Result
from ..fem.section import Bars
from ..messages import Text
from .hazards import neglected_second_order
from .untested import untested

KINDS = {
    "bending": Text("beams that fail in bending"),
    "shear_slender": Text("slender beams without stirrups that fail in shear"),
    "shear_stirrups": Text("slender beams with stirrups that fail in shear"),
    "shear_short": Text("beams with a short shear span that fail in shear"),
    "shear_frp_bars": Text("beams with FRP bars and no stirrups that fail in shear"),
    "columns": Text("columns under a held axial force and a lateral load"),
    "bonded_frp": Text("beams with bonded FRP that comes off or breaks"),
}
TRAITS = {
    "height": Text("the height in mm"),
    "fc": Text("the concrete's strength in MPa"),
    "bar_strength": Text("the bars' strength in MPa"),
    "bar_ratio": Text("the tension bars' area in % of the section"),
    "shear_span": Text("the shear span over the effective depth"),
}

# One kind gives way to the next between two values, so that the range never jumps.
NEAR_SHEAR = 0.8, 1.0  # shear over resistance: a real beam this close may fail either way
DEEP = 1.5, 1.0  # a/d: below the tests in bending, only those in shear are left
SHORT = 3.0, 2.0  # a/d, around the 2.5 that parts the tables of short and slender beams
STIRRUPS = 0.0, 0.2  # Asw·fyw/(b·s) in MPa, up to the lightest stirrups tested
COLUMN = 0.0, 0.05  # N/(Ac·fc), up to about the lightest axial force tested
LAMINATED = 0.0, 0.1  # the laminates' share of the tension, up to about the lightest tested
NEAR_MOMENT = 0.5, 0.75  # of the governing moment. A uniform load then has a shear span of half the span
NEAR_WORST = 0.9, 1.0  # of the worst crack's shear over resistance: the cracks that may be the one to fail
SLIGHT_AXIAL = 0.01  # N/(Ac·fc): a pull or a growing force below this changes little


@dataclass(frozen=True)
class Likeness:
    """shares: how much the beam is of each of KINDS. They add up to 1.
    traits: its value of each of TRAITS, where it fails.
    held: the held loads' effect over the growing loads', at the peak and where the beam fails.
    held_moment: the same for the moment alone.
    reserve: the moment that bars and laminates could carry, roughly, over that at the peak. At least 1.
    """

    shares: dict[str, float]
    traits: dict[str, float]
    held: float
    held_moment: float = 0.0
    reserve: float = 1.0

    @property
    def kind(self) -> str:
        return max(self.shares, key=self.shares.__getitem__)


def likeness(result: Result, materials: Mapping[str, Law], check: ShearUsage) -> Likeness | Text:
    """What the beam is like, or else the reason why no range can be given for it."""
    if subject := untested(
        result.beam, {name: materials[name] for name in result.materials}, result.analysis
    ):
        return no_tests(subject)
    return nearest_kinds(result, materials, check)


def nearest_kinds(result: Result, materials: Mapping[str, Law], check: ShearUsage) -> Likeness | Text:
    """`likeness` by the way that the beam fails, even if it has something that no tested beam had."""
    beam, along, peak, failure = result.beam, result.diagrams, result.event("peak"), result.event("failure")
    if not (peak and failure):
        return Text("No range is given, because the run did not reach a peak and fail.")
    if abs(beam.growing_load) < 1e-9:
        return no_tests(Text("beams with no growing transverse load"))
    if neglected_second_order(result):
        return Text("No range is given, because the run leaves out second-order effects that matter.")

    moment, shear, axial = (each[[0, peak.step]] for each in (along.moment, along.shear, along.axial))
    point = int(np.abs(moment[1]).argmax())
    hinge = along.x[point]
    if failure.position is not None and result.failure_mode != "shear":
        hinge = failure.position  # anywhere within a hinge, so perhaps on a support, where there is no moment
        point = int(np.abs(moment[1] * (abs(along.x - hinge) <= beam.section.height)).argmax())
    if not (rows := _tension_bars(beam, hinge, moment[1, point])):
        return no_tests(Text("beams with no bars on the side in tension"))
    laws = [materials[row.material] for row in rows]
    if len({law.model.name for law in laws}) > 1:
        return no_tests(Text("beams with both steel and FRP in tension"))

    laminates = [each for each in beam.laminates if beam.has(each, min(hinge, beam.length - beam.resolution))]
    if any((each.face == "bottom") != (moment[1, point] > 0) for each in laminates):
        return no_tests(Text("beams with a laminate on the side in compression"))
    if laminates and laws[0].model.name == "frp":
        return no_tests(Text("beams with both FRP bars and a laminate"))

    section, fc = beam.section, envelope(materials["concrete"]).compression.stress
    areas = [row.area for row in rows]
    level = fmean([row.depth for row in rows], areas)
    depth = level if moment[1, point] > 0 else section.height - level
    strengths = [law.parameters.get("fy") or envelope(law).strength for law in laws]
    bent = abs(moment[1, point])
    span = shear_span(moment[1], shear[1], point) / depth

    # The beam is judged where it would fail: at the hinge in bending, and at the worst cracks in shear.
    in_shear, cracks, weights = _nearness_to_shear(result, check, hinge)
    if beam.stirrups is not None:
        in_shear = max(in_shear, _ramp(span, DEEP))
    web = _at(cracks, along.x, shear)
    web = (web * np.sign(web[1])) @ weights
    web_span = float(bent / web[1] / depth) if web[1] else span
    stirrups = float(_stirrups(beam, cracks, depth) @ weights)
    thrust = in_shear * _at(cracks, along.x, axial) @ weights + (1 - in_shear) * axial[:, point]
    before, after = thrust / (section.area * fc)
    if min(before, after) < -SLIGHT_AXIAL or abs(after - before) > SLIGHT_AXIAL:
        return no_tests(Text("beams under an axial force that pulls or grows"))

    traits = {
        "height": section.height,
        "fc": fc,
        "bar_strength": fmean(strengths, areas),
        "bar_ratio": 100 * sum(areas) / section.area,
        "shear_span": float(in_shear * web_span + (1 - in_shear) * span),
    }
    held_moment = _held(*moment[:, point])
    held = in_shear * _held(*web) + (1 - in_shear) * held_moment
    bonded = sum(_most_force(each, beam, hinge, materials) for each in laminates)
    tension = np.dot(areas, strengths) + bonded
    plastic = (tension + axial[1, point] / 2) * LEVER_ARM * depth
    reserve = max(float(plastic / bent), 1.0)
    if laws[0].model.name == "frp":
        if not in_shear:
            return no_tests(Text("beams with FRP bars that fail in bending"))
        if stirrups or after > SLIGHT_AXIAL:
            return no_tests(Text("beams with FRP bars and stirrups or an axial force"))
        return Likeness({"shear_frp_bars": 1.0}, traits, held, held_moment, reserve)
    short, tied = _ramp(web_span, SHORT), _ramp(stirrups / section.web_width, STIRRUPS)
    column, laminated = _ramp(after, COLUMN), _ramp(bonded / tension, LAMINATED)
    # The other kinds had no laminate, so they may lend a laminated beam no more than half of its range.
    if laminated * (1 - (1 - in_shear) * (1 - column)) > 0.5:
        return no_tests(Text("laminated beams that are near a failure in shear, or under an axial force"))
    as_a_beam = {
        "bending": (1 - in_shear) * (1 - laminated),
        "bonded_frp": (1 - in_shear) * laminated,
        "shear_short": in_shear * short,
        "shear_slender": in_shear * (1 - short) * (1 - tied),
        "shear_stirrups": in_shear * (1 - short) * tied,
    }
    shares = {kind: (1 - column) * share for kind, share in as_a_beam.items()} | {"columns": column}
    shares = {kind: round(share, 6) for kind, share in shares.items() if share > 1e-6}
    return Likeness(shares, traits, held, held_moment, reserve)


def shear_span(moment: Array, shear: Array, point: int) -> float:
    """The moment at a point over the largest shear that leads up to it, in mm.

    A load beside a support adds much shear and little moment, and does not count.
    """
    near = np.interp(np.abs(moment / moment[point]), NEAR_MOMENT, (0.0, 1.0))
    return float(abs(moment[point]) / (np.abs(near * shear).max() or np.abs(shear).max()))


def no_tests(subject: Text) -> Text:
    return Text("No range is given, because flexura knows no tests of {subject}.", subject=subject)


def _tension_bars(beam: Beam, x: float, moment: float) -> list[Bars]:
    return [row for row in beam.cross_section(x).bars if (row.depth - beam.section.height / 2) * moment >= 0]


def _most_force(laminate: Laminate, beam: Beam, x: float, materials: Mapping[str, Law]) -> float:
    """That with which a laminate of FRP comes off or breaks."""
    law = materials[laminate.material]
    strain = debonding_strain(laminate, law, beam.concrete_at(x, x), materials["concrete"])
    return laminate.area * envelope(law).modulus * min(strain, law.ultimate_strain)


def _nearness_to_shear(result: Result, check: ShearUsage, hinge: float) -> tuple[float, Array, Array]:
    """From 0 for a beam far from failing in shear to 1 for one that does; its cracks; their weights."""
    positions, usage = check(result.beam, result.diagrams)
    if not usage.any():
        return 0.0, np.array([hinge]), np.ones(1)
    weights = np.interp(usage.max(axis=0) / usage.max(), NEAR_WORST, (0.0, 1.0))
    nearness = 1.0 if result.failure_mode == "shear" else _ramp(usage.max(), NEAR_SHEAR)
    return nearness, positions, weights / weights.sum()


def _stirrups(beam: Beam, cracks: Array, depth: float) -> Array:
    """Asw·fyw/s in N/mm: the mean within an effective depth of each crack's middle."""
    starts, ends = np.clip([cracks - depth, cracks + depth], 0.0, beam.length)
    force = np.zeros(len(cracks))
    for zone in beam.stirrups or ():
        start, end = np.clip([starts, ends], *beam.extent(zone))
        force += zone.area * zone.fy / zone.spacing * (end - start)
    return force / (ends - starts)


def _at(places: Array, x: Array, forces: Array) -> Array:
    return np.array([np.interp(places, x, each) for each in forces])


def _held(before: float, after: float) -> float:
    """A force under the held loads, over what the growing loads add to it."""
    return float(before / (after - before)) if after != before else 0.0


def _ramp(value: float, ends: tuple[float, float]) -> float:
    """0 up to the first end, 1 from the second on, and linear between them."""
    return min(max(float(value - ends[0]) / (ends[1] - ends[0]), 0.0), 1.0)
