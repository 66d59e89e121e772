"""All that `flexura check` does, as one call."""

import functools
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import get_args

from ...cases import Case
from ...codes.combinations import State
from ...constitutive.law import Array
from ...errors import naming
from ...messages import by_severity
from ..actions import variable_actions
from ..patterns import Patterns
from . import bending, cracking, detailing, notes, scope, shear
from .anchorage import anchorages
from .assessment import Checks, load_limit
from .deflection import DeflectionChecks
from .drawn import without_gaps
from .end_ties import end_ties
from .envelopes import Effect, Envelopes
from .face import SAGGING, SENSES
from .member import Member
from .names import NAMES
from .results import Check, Coverage, Forces, LoadLimit, Verification
from .rules import rules_for
from .second_opinion import second_opinion
from .shift import ShiftedMoments
from .uplift import overturning, uplift
from .zones import zones_of


def verify(
    case: Case,
    code: str = "nbr6118-2023",
    *,
    gamma_g: float | None = None,
    gamma_g_inf: float | None = None,
    gamma_q: float | None = None,
    xi: float | None = None,
    gamma_c: float | None = None,
    gamma_s: float | None = None,
    alpha_cc: float | None = None,
    theta: float | None = None,
    simulation: bool = True,
) -> Verification:
    """Verify a whole beam to a design code, as `flexura check` does.

    case: the beam. Its held loads are the permanent ones.
    code: "nbr6118-2023", "nbr6118-2014" or "ec2-2004".
    gamma_g, gamma_g_inf, gamma_q: the factors on permanent loads that harm and that help, and on variable
        ones.
    xi: for Eurocode 2, the worse of EN 1990's 6.10a and 6.10b, with this ξ, in place of 6.10.
    gamma_c, gamma_s, alpha_cc: the factors on the materials. Any factor that is None is the code's own.
    theta: the strut angle in degrees. For NBR 6118 it chooses Model II.
    simulation: whether to add its second opinion, which takes most of the time.

    Return the `Verification`, in N, mm and MPa.
    """
    on_loads = {"gamma_g": gamma_g, "gamma_g_inf": gamma_g_inf, "gamma_q": gamma_q, "xi": xi}
    rules = rules_for(
        case, code, on_loads, {"gamma_c": gamma_c, "gamma_s": gamma_s, "alpha_cc": alpha_cc}, theta
    )
    actions = variable_actions(case, rules.clauses.actions.uses)
    combinations = rules.clauses.actions.combinations(
        rules.load_factors, [each.psi for each in actions.actions]
    )
    beam = replace(case.beam, stirrups=case.nominal.stirrups)
    found = Verification(case.name, beam, rules, actions, tuple(combinations), ())
    made = [*notes.of_any_beam(case, rules), *actions.notes]
    if _walls_come_first(case):
        case = case.with_values({"service.age_at_loading": case.service.walls_at})
        made.append(notes.LOADED_AT_WALLS)
    if obstacles := scope.obstacles(case.beam, rules):
        found = replace(found, checks=(*obstacles, *scope.nothing_checked(case.beam)))
    else:
        with naming(case.label):
            member = Member(without_gaps(scope.as_verified(beam)), rules)
            found = _checked(case, member, found)
        made += notes.of_checked_beam(case, member)
    if simulation:
        for_cracks, (lasting,) = map(
            found.combinations_of, (rules.clauses.service.crack_state, "quasi_permanent")
        )
        found = replace(found, second_opinion=second_opinion(case, actions, for_cracks, lasting))
    assumptions, warnings = by_severity(dict.fromkeys(made))
    return replace(found, assumptions=assumptions, warnings=(*case.warnings, *warnings))


def _walls_come_first(case: Case) -> bool:
    """Whether no age at loading is given, and the usual one would come after the walls."""
    service = case.service
    if service.given("age_at_loading") or not service.walls_at:
        return False
    return service.walls_at < service.age_at_loading


def _checked(case: Case, member: Member, found: Verification) -> Verification:
    rules, actions = member.rules, found.actions
    envelopes = Envelopes(
        Patterns(member.beam, rules.modulus), member.x, found.combinations, actions.of_loads
    )

    def under(checks: Callable[[Member, Envelopes], Iterable[Check]]) -> Checks:
        return functools.cache(lambda factor: list(checks(member, envelopes.scaled(factor))))

    deflections = DeflectionChecks(
        case, member.beam, rules, actions, *found.combinations_of("quasi_permanent")
    )
    strength = [under(each) for each in (bending.bending, end_ties, shear.strength)]
    lifting = functools.partial(uplift, overturning(member))
    others = [under(each) for each in (shear.stirrups, detailing.detailing, cracking.cracking, lifting)]
    others.append(functools.cache(lambda factor: list(deflections(factor))))
    checks = [check for group in (*strength, *others) for check in group(1.0)]
    omissions = list(scope.omissions(case.beam, rules))
    if actions.actions:
        by_strength = LoadLimit(None, omissions[0]) if omissions else load_limit(strength)
        found = replace(found, strength_limit=by_strength, limit=load_limit(others, below=by_strength))
    checks = [
        scope.despite_laminates(case.beam, each) for each in scope.unless_yielding(member, envelopes, checks)
    ]
    forces, zones = _forces(member, envelopes), zones_of(member, envelopes)
    return replace(
        found,
        checks=tuple(sorted([*omissions, *checks], key=functools.partial(_order, member))),
        forces=forces,
        sections=tuple(
            (zone.place, float(member.x[zone.peak]), member.stretch_at(zone.peak).faces[SAGGING])
            for zone in sorted(zones, key=lambda zone: zone.peak)
        ),
        anchorages=tuple(anchorages(member, _utilisation_of_bars(member, forces, checks))),
    )


def _forces(member: Member, envelopes: Envelopes) -> Forces:
    moment, shears, reactions = (
        {state: envelopes.range(force, state) for state in get_args(State)} for force in get_args(Effect)
    )
    sagging, hogging = (
        Coverage(
            sense * ShiftedMoments(member, envelopes, sense).demand, sense * bending.resistance(member, sense)
        )
        for sense in SENSES
    )
    return Forces(member.x, moment, shears, reactions, sagging, hogging, shear.coverage(member, envelopes))


def _utilisation_of_bars(member: Member, forces: Forces, checks: Iterable[Check]) -> dict[int, Array]:
    """By sense, at each station: the utilisation in bending, or as the tie at a support."""
    coverages = zip(SENSES, (forces.sagging_coverage, forces.hogging_coverage), strict=True)
    found = {sense: bending.utilisation(abs(each.demand), abs(each.resistance)) for sense, each in coverages}
    for tie in (each for each in checks if each.name == "end_tie"):
        station = member.x.searchsorted(tie.position or 0.0)
        found[SAGGING][station] = max(found[SAGGING][station], tie.utilisation or 0.0)
    return found


def _order(member: Member, check: Check) -> tuple[float, int]:
    """The beam as a whole first, then from left to right, and at each place in the order of `NAMES`."""
    kind, number = check.place
    rank = list(NAMES).index(check.name)
    if number is None:
        return -1.0, rank
    if kind == "support":
        return member.beam.support_positions[number - 1], rank
    return (member.bays[number - 1].start + member.bays[number - 1].end) / 2, rank
