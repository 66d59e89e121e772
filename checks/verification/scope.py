"""What a beam has that the verification cannot take into account. Each is listed as not checked."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...cases.hazards import is_lopsided
from ...codes.geometry import section_modulus
from ...fem import AxialLoad, Beam, Laminate
from ...fem.loads import Force
from ...messages import Text
from ..deflection.bays import cut_into_bays, equivalent_span
from .envelopes import Envelopes, peak_of
from .face import SENSES
from .member import Member
from .results import Check, Place
from .rules import Rules

WHOLE_BEAM = Place("beam")
BASIC_CHECKS = "bending", "shear", "crack_width", "deflection"
DEFLECTIONS = "deflection", "deflection_from_variable", "deflection_after_walls"
IN_SERVICE = "crack_width", "steel_stress", "concrete_stress", *DEFLECTIONS
HELPED_BY_LAMINATES = "bending", "minimum_steel", *IN_SERVICE
WITHOUT_LAMINATE = Text("The beam does not pass without its laminate, which is not counted.")


def as_verified(beam: Beam) -> Beam:
    """Without its laminates, settlement and temperature."""
    parts = tuple(part for part in beam.parts if not isinstance(part, Laminate))
    loads = tuple(load for load in beam.loads if isinstance(load, Force))
    return beam if (parts, loads) == (beam.parts, beam.loads) else replace(beam, parts=parts, loads=loads)


def obstacles(beam: Beam, rules: Rules) -> list[Check]:
    """What changes the forces or the resistances so much that nothing can be checked."""
    features = as_verified(beam).features
    haunched = any(each.end_section not in (None, each.section) for each in beam.segments)
    has_axial_load = any(isinstance(load, AxialLoad) and load.value for load in beam.loads)
    all_steel = all(grade.kind == "steel" for grade in rules.grades.values())
    possible = [
        ("prestress", "tendons" in features, Text("The beam is prestressed.")),
        ("regions", "regions" in features, Text("The beam has further regions of concrete.")),
        ("late_parts", "late_parts" in features, Text("Some bars or concrete join at a later stage.")),
        ("haunch", haunched, Text("The beam has a haunch.")),
        ("sloping_bars", "sloping_bars" in features, Text("Some bars slope.")),
        ("axial_force", has_axial_load, Text("The beam carries an axial force.")),
        ("other_bars", not all_steel, Text("Some bars are not of reinforcing steel.")),
        ("plain_concrete", not (beam.bars or beam.tendons), Text("The beam has no bars.")),
    ]
    return [Check(name, WHOLE_BEAM, reason=reason) for name, found, reason in possible if found]


def nothing_checked(beam: Beam) -> Iterator[Check]:
    reason = Text("The rules for usual reinforced beams do not apply to this one.")
    for number in range(1, len(cut_into_bays(beam)) + 1):
        yield from (Check(name, Place("span", number), reason=reason) for name in BASIC_CHECKS)


def omissions(beam: Beam, rules: Rules) -> Iterator[Check]:
    """What needs a check of its own, and leaves the others standing."""
    reasons = {
        "laminate": ("laminates", Text("The laminate is not verified, and the other checks leave it out.")),
        "settlement": ("settlement", Text("The other checks leave out the settlement of the supports.")),
        "temperature": ("temperature", Text("The other checks leave out the change of temperature.")),
        "stages": (
            "relief",
            Text("A load is relieved at a later stage, and only the final loads are verified."),
        ),
    }
    for name, (feature, reason) in reasons.items():
        if feature in beam.features:
            yield Check(name, WHOLE_BEAM, reason=reason)
    for name in (name for name, grade in rules.grades.items() if grade.measured and grade.kind == "steel"):
        reason = Text(
            "[{name}] has only a measured strength, which the other checks take for fyk. That is unsafe: "
            "add grade or fyk.",
            name=name,
        )
        yield Check("steel_strength", WHOLE_BEAM, reason=reason)
    if not rules.clauses.detailing.takes_plain_bars and any(row.surface == "plain" for row in beam.bars):
        yield Check(
            "plain_bars", WHOLE_BEAM, reason=Text("The code has no rule for the anchorage of plain bars.")
        )
    if any(map(is_lopsided, [beam.section, *(each.section for each in beam.segments)])):
        reason = Text("The section is not symmetric, so the loads twist it unless a slab holds it.")
        yield Check("torsion", WHOLE_BEAM, reason=reason)
    for number, bay in enumerate(cut_into_bays(beam), 1):
        place, middle = Place("span", number), (bay.start + bay.end) / 2
        if bay.hinged:
            yield Check("hinge", place, reason=Text("The joint at the hinge needs a design of its own."))
        slenderness = equivalent_span(bay) / beam.concrete_at(middle, middle).height
        if slenderness < (least := rules.clauses.detailing.deep_beam(bay.supports in ("propped", "fixed"))):
            reason = Text(
                "The span is {ratio:.2f} times its height, and below {least:g} it needs struts and ties.",
                ratio=slenderness,
                least=least,
            )
            yield Check("deep_beam", place, reason=reason)


def unless_yielding(member: Member, envelopes: Envelopes, checks: Sequence[Check]) -> list[Check]:
    """A beam that cracks and then gives way under its lasting load passes by no elastic formula."""
    rules = member.rules
    for stretch, sense in itertools.product(member.stretches, SENSES):
        face = stretch.faces[sense]
        moments = envelopes.most("moment", rules.clauses.service.crack_state, sense)
        carried = max(rules.basis.gamma_s * face.resistance, rules.fctm * section_modulus(face.section))
        if moments[station := peak_of(moments, stretch.stations)] > carried:
            reason = Text(
                "The beam gives way under its service load, {x:.0f} mm from the left end.",
                x=member.x[station],
            )
            return [
                replace(each, reason=reason) if each.name in IN_SERVICE and each.status == "passed" else each
                for each in checks
            ]
    return list(checks)


def despite_laminates(beam: Beam, check: Check) -> Check:
    """A check that the bare beam fails says nothing of the strengthened one."""
    if beam.laminates and check.status == "failed" and check.name in HELPED_BY_LAMINATES:
        return replace(check, reason=WITHOUT_LAMINATE)
    return check
