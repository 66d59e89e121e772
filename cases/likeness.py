"""Which kinds of published test a simulated beam resembles, judged from the beam and its result alone."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..constitutive.envelope import envelope
from ..constitutive.law import Array, Law
from ..fem.beam import Beam
from ..fem.failure import Check
from ..fem.result import Result
from ..fem.section import Bars
from ..messages import Text

KINDS = {
    "bending": Text("beams that fail in bending"),
    "shear_slender": Text("slender beams without stirrups that fail in shear"),
    "shear_stirrups": Text("slender beams with stirrups that fail in shear"),
    "shear_short": Text("beams with a short shear span that fail in shear"),
    "shear_frp_bars": Text("beams with FRP bars and no stirrups that fail in shear"),
    "columns": Text("columns under a held axial force and a lateral load"),
}
TRAITS = {
    "height": Text("the height in mm"),
    "fc": Text("the concrete's strength in MPa"),
    "bar_strength": Text("the bars' strength in MPa"),
    "bar_ratio": Text("the tension bars' area in % of the section"),
    "shear_span": Text("the shear span over the effective depth"),
}
TESTED_LAWS = {"pituba", "pituba_permanent", "steel", "frp"}  # those with which the tests were simulated
TESTED_FEATURES = {"hinges", "varying_loads", "settlement", "temperature"}  # statics settles their effect

# One kind gives way to the next between two values, so that the range never jumps.
NEAR_SHEAR = 0.8, 1.0  # shear over resistance: a real beam this close may fail either way
DEEP = 1.5, 1.0  # a/d: below the tests in bending, only those in shear are left
SHORT = 3.0, 2.0  # a/d, around the 2.5 that parts the tables of short and slender beams
STIRRUPS = 0.0, 0.2  # Asw·fyw/(b·s) in MPa, up to the lightest stirrups tested
COLUMN = 0.0, 0.05  # N/(Ac·fc), up to about the lightest axial force tested
SLIGHT_AXIAL = 0.01  # N/(Ac·fc): a pull or a growing force below this changes little


@dataclass(frozen=True)
class Likeness:
    """shares: how much the beam is of each of KINDS. They add up to 1.
    traits: its value of each of TRAITS, at the largest moment.
    held: the held loads' effect over the growing loads', at the peak and where the beam fails.
    """

    shares: dict[str, float]
    traits: dict[str, float]
    held: float

    @property
    def kind(self) -> str:
        return max(self.shares, key=self.shares.__getitem__)


def likeness(result: Result, materials: Mapping[str, Law], check: Check) -> Likeness | Text:
    """What the beam is like, or else the reason why no range can be given for it."""
    beam, along, peak, failure = result.beam, result.diagrams, result.event("peak"), result.event("failure")
    if untested := _untested(beam, {name: materials[name] for name in result.materials}):
        return no_tests(untested)
    if not (peak and failure):
        return Text("No range is given, because the run did not reach a peak and fail.")
    if abs(beam.growing_load) < 1e-9:
        return no_tests(Text("beams with no growing transverse load"))

    moment, shear, axial = (each[[0, peak.step]] for each in (along.moment, along.shear, along.axial))
    point = int(np.abs(moment[1]).argmax())
    hinge = along.x[point] if failure.position is None or result.failure_mode == "shear" else failure.position
    rows = _tension_bars(beam, along.x[point], moment[1, point])
    if not (rows and _tension_bars(beam, hinge, np.interp(hinge, along.x, moment[1]))):
        return no_tests(Text("beams with no bars on the side in tension"))
    laws = [materials[row.material] for row in rows]
    if len({law.model.name for law in laws}) > 1:
        return no_tests(Text("beams with both steel and FRP in tension"))

    section, fc = beam.section, envelope(materials["concrete"]).compression.stress
    axial = axial / (section.area * fc)
    if axial.min() < -SLIGHT_AXIAL or np.abs(axial[1] - axial[0]).max() > SLIGHT_AXIAL:
        return no_tests(Text("beams under an axial force that pulls or grows"))
    areas = [row.area for row in rows]
    level = float(np.average([row.depth for row in rows], weights=areas))
    depth = level if moment[1, point] > 0 else section.height - level
    strengths = [law.parameters.get("fy") or envelope(law).strength for law in laws]
    traits = {
        "height": section.height,
        "fc": fc,
        "bar_strength": float(np.average(strengths, weights=areas)),
        "bar_ratio": 100 * sum(areas) / section.area,
        "shear_span": float(abs(moment[1, point]) / np.abs(shear[1]).max() / depth),
    }

    in_shear, web = _nearness_to_shear(result, check)
    if beam.stirrups is not None:
        in_shear = max(in_shear, _ramp(traits["shear_span"], DEEP))
    stirrups = sum(each.area * each.fy / each.spacing for each in beam.stirrups or () if beam.has(each, web))
    column = _ramp(axial[1].max(), COLUMN)
    held = in_shear * _held(web, along.x, shear) + (1 - in_shear) * _held(hinge, along.x, moment)
    if laws[0].model.name == "frp":
        if not in_shear:
            return no_tests(Text("beams with FRP bars that fail in bending"))
        if stirrups or axial.max() > SLIGHT_AXIAL:
            return no_tests(Text("beams with FRP bars and stirrups or an axial force"))
        return Likeness({"shear_frp_bars": 1.0}, traits, held)
    short, tied = _ramp(traits["shear_span"], SHORT), _ramp(stirrups / section.web_width, STIRRUPS)
    as_a_beam = {
        "bending": 1 - in_shear,
        "shear_short": in_shear * short,
        "shear_slender": in_shear * (1 - short) * (1 - tied),
        "shear_stirrups": in_shear * (1 - short) * tied,
    }
    shares = {kind: (1 - column) * share for kind, share in as_a_beam.items()} | {"columns": column}
    return Likeness({kind: round(share, 6) for kind, share in shares.items() if share > 1e-6}, traits, held)


def no_tests(subject: Text) -> Text:
    return Text("No range is given, because flexura knows no tests of {subject}.", subject=subject)


def _untested(beam: Beam, laws: Mapping[str, Law]) -> Text | None:
    """What sets a beam apart from all the tests, whatever its result."""
    restraints = sum(each.bears + each.clamps for each in beam.supports)
    if restraints > 2 + len(beam.hinges):
        return Text("continuous or otherwise redundant beams")
    if len(beam.anchors) > 1:
        return Text("beams that are restrained along their axis")
    if not beam.bars:
        return Text("beams without bars")
    for feature in beam.features_beyond(TESTED_FEATURES).values():
        return Text("beams with {feature}", feature=feature)
    for name, law in laws.items():
        if not (law.model.built_in and law.model.name in TESTED_LAWS):
            return Text("beams simulated with the law of this [{table}]", table=name)
    return None


def _tension_bars(beam: Beam, x: float, moment: float) -> list[Bars]:
    return [row for row in beam.cross_section(x).bars if (row.depth - beam.section.height / 2) * moment >= 0]


def _nearness_to_shear(result: Result, check: Check) -> tuple[float, float]:
    """From 0 for a beam far from failing in shear to 1 for one that does, and where it comes nearest."""
    failure = result.event("failure")
    if result.failure_mode == "shear" and failure and failure.position is not None:
        return 1.0, failure.position
    positions, usage = check(result.beam, result.diagrams)
    if not positions.size:
        return 0.0, 0.0
    return _ramp(usage.max(), NEAR_SHEAR), float(positions[usage.max(axis=0).argmax()])


def _held(at: float, x: Array, forces: Array) -> float:
    """A force under the held loads, over what the growing loads add to it. `forces` is before and after."""
    before, after = (float(np.interp(at, x, each)) for each in forces)
    return before / (after - before) if after != before else 0.0


def _ramp(value: float, ends: tuple[float, float]) -> float:
    """0 up to the first end, 1 from the second on, and linear between them."""
    return min(max(float(value - ends[0]) / (ends[1] - ends[0]), 0.0), 1.0)
