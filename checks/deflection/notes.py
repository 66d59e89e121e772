"""The assumptions and warnings that go with a case's service deflections."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set

from ...cases import Case
from ...codes.deflection import Formula, Service
from ...codes.deflection.span import Bay
from ...codes.ec2_2004.deflection import shrinkage_strain
from ...constitutive.long_term.mix import MATURE
from ...fem import Result
from ...fem.supports import has_springs
from ...fem.timeline import CEMENT, HUMIDITY
from ...messages import Note, Text, assumption, code_of, joined, warning
from ..actions import may_carry_axial_force
from .aci_limits import ACI
from .alternation import has_patterns
from .lasting import duration_by_hand, last_joining, service_stage
from .simulated import YIELDED_WHEN_HELD, Runs, fails, yields

NOTABLE_RECOVERY = 0.02  # of the largest deflection: a beam that comes back by less gets no warning
# No load-deflection curve is shown here, each span is read where it deflects most, and cracks are expected.
ABOUT_THE_CURVE = {"monitor", "monitor_held", "cracked_under_held", "held_only_cracked", *YIELDED_WHEN_HELD}
ABOUT_THE_CURVE |= {"cracked_in_stages", "cracked_on_other_face", "deflects_elsewhere"}
ABOUT_THE_CURVE |= {"not_converged"}  # the simulation's own `reason` says so
ABOUT_THE_CURVE |= {"target_missed"}  # that target is the service load, not one that the user gave
PROPOSAL_IS_RESEARCH = warning(
    "proposal_is_research",
    "“Proposal” is the ELS proposal, where ELS stands for “estado-limite de serviço” (serviceability limit "
    "state). It is Pituba and Delalibera's research formula, and no part of NBR 6118.",
)
PROPOSAL_CAUTION = warning(
    "proposal_unsafe",
    "{what} Against tests, it often gives too small a deflection. Do not rely on it alone; "
    "`flexura validate` shows the evidence.",
    what=PROPOSAL_IS_RESEARCH,
)


def beyond_hand_methods(features: Mapping[str, Text]) -> Text:
    """The reason why none applies, from the words for each feature by its key."""
    (key, feature), *others = features.items()
    first = Text(
        "{place} gives {feature}, which the hand methods cannot take into account.",
        place=key,
        feature=feature,
    )
    more = [joined([feature, f"({key})"]) for key, feature in others]
    return joined([first, Text("The same goes for {features}.", features=more)]) if more else first


def assumptions(
    case: Case, spans: Sequence[Bay], by_hand: Set[str], patterns: Sequence[Runs]
) -> Iterator[str]:
    """`by_hand` has the keys of the hand methods that apply."""
    runs = patterns[0]
    yield from case.assumptions
    yield from (each for each in case.service.assumptions if each.code == "psi2")
    if has_patterns(case.beam, case.service.psi2):
        yield assumption(
            "worst_pattern",
            "Each span has the worst of these patterns of the variable loads: all at once, and on alternate "
            "spans. The loads of the pattern stay for the long term.",
        )
    for each in _hand_assumptions(case, by_hand) if by_hand else ():
        yield assumption(each.code, "Hand methods: {note}", note=each)
    for made in (*_of_time(case, runs), *without_curve((runs.long_term or runs.immediate).assumptions)):
        if case.beam.stages or code_of(made) != "first_age":  # with no stages, `_of_time` gives that age
            yield assumption(code_of(made), "Simulation: {note}", note=made)
    if any(span.supports == "cantilever" for span in spans):
        yield assumption("cantilever_limit", "A cantilever's limit is twice its length over 250.")
    if case.beam.tendons:
        yield assumption(
            "camber",
            "Deflections count from before the prestress. A camber is negative, and has the same limit.",
        )
    if "settlement" in case.beam.features:
        yield assumption(
            "from_settled_supports",
            "Each span's deflection is measured from the straight line between its supports, "
            "once they have settled.",
        )
    if case.beam.hinges:
        yield assumption("hinged_span_limit", "A span runs from support to support, whatever hinges it has.")


def warnings(case: Case, patterns: Sequence[Runs], by_hand: Set[str]) -> Iterator[str]:
    now = [runs.immediate for runs in patterns]
    later = [runs.long_term for runs in patterns if runs.long_term]
    yield from case.warnings
    if "nbr6118" in by_hand:
        yield from case.nominal.warnings
    if by_hand and may_carry_axial_force(case.beam):
        yield warning(
            "no_axial_force",
            "The hand methods leave out axial force and arching, which the simulation counts.",
        )
    if any(map(yields, now)):
        yield warning(
            "yields_in_service",
            "In the simulation the bars yield below the service load. No hand method holds there.",
        )
    elif any(map(yields, later)):
        yield warning("yields_in_time", "In the simulation the bars yield as the service load lasts.")
    if by_hand and any(map(fails, now)):
        yield warning(
            "fails_in_service",
            "The simulated beam does not carry the service load. The hand values mean nothing then.",
        )
    if any(runs.overloaded for runs in patterns):
        yield warning(
            "overloaded", "The beam is overloaded in service, so no method finds it within a limit."
        )
    said: set[str] = set()
    yield from _new((without_curve(result.warnings) for result in now), said)
    for each in _new((without_curve(result.warnings) for result in later), said):
        yield warning(code_of(each), "In the long term: {note}", note=each)
    yield from _new(map(_larger_earlier, later), said)


def _new(of_runs: Iterable[Iterable[str]], said: set[str]) -> Iterator[str]:
    """Each kind of note from the first run that has it. Their codes are added to `said`."""
    for notes in of_runs:
        new = [each for each in notes if code_of(each) not in said]
        said.update(map(code_of, new))
        yield from new


def _larger_earlier(result: Result) -> Iterator[Note]:
    """A young topping's shrinkage bends a beam down, and creep then takes some of that back."""
    if result.ended_in or not (life := result.life):
        return
    in_service = life.stage >= last_joining(result.beam)
    ages, deflections = life.age[in_service], life.deflection[in_service]
    largest = abs(deflections).argmax()
    if abs(deflections[-1]) < (1 - NOTABLE_RECOVERY) * abs(deflections[largest]):
        yield warning(
            "larger_earlier",
            "The simulated deflection is larger before the end: {deflection:.2f} mm at an age of {age:.0f} "
            "days, {x:.0f} mm from the left end. Only the last value is compared with the limit.",
            deflection=float(deflections[largest]),
            age=float(ages[largest]),
            x=result.monitor,
        )


def _of_time(case: Case, runs: Runs) -> Iterator[Note]:
    """What the simulation's two values stand for."""
    beam, time = case.beam, case.time
    if "lasting" in beam.features:
        yield assumption(
            "immediate_without_time",
            "The immediate value is that of all the stages and the service load, with no creep, shrinkage or "
            "relaxation. Each load meets the concrete at its age then.",
        )
    if runs.long_term is None:
        return
    if beam.time.first_age < time.first_age:
        yield assumption(
            "immediate_when_mature",
            "The immediate value is for concrete that is 28 days old. "
            "The long-term one starts at the age at loading.",
        )
    stages, index = runs.long_term.beam.stages, service_stage(beam)
    if not beam.stages:
        yield assumption(
            "sustained_service_load",
            "The whole service load is sustained for {months:.4g} months, from an age of {days:.4g} days.",
            days=time.first_age,
            months=case.service.duration,
        )
    elif index is None:
        yield assumption(
            "added_stage",
            'The whole service load is sustained for {months:.4g} months, in a stage "{stage}" that is added '
            "after the last one.",
            months=case.service.duration,
            stage=stages[-1].name,
        )
    else:
        yield assumption(
            "service_stage",
            'psi2 times any variable load is sustained from the start of the stage "{stage}". '
            "The long-term value is the one at the end of the last stage.",
            stage=stages[index].name,
        )
        if added := stages[-1].duration - beam.stages[-1].duration:
            yield assumption(
                "longer_stage",
                "The last stage goes on for {days:.0f} more days, until the whole service load has lasted "
                "{months:.4g} months. service.duration sets that time.",
                days=added,
                months=case.service.duration,
            )
    if time.creep is True:
        yield assumption("code_creep", "Creep follows the coefficient of {code}.", code=time.rules.TITLE)


def without_curve(notes: Sequence[str]) -> list[str]:
    """Those of a run's notes that still mean something where no curve is shown."""
    return [_of_stirrups(each) for each in notes if code_of(each) not in ABOUT_THE_CURVE]


def _of_stirrups(note: str) -> str:
    """A run's warnings of unknown stirrups, reworded for a check that has no curve. Any other stays."""
    if not (isinstance(note, Note) and note.code.startswith("stirrups_unknown")):
        return note
    if note.code == "stirrups_unknown_needed":
        return warning(
            "stirrups_needed_in_service",
            "Without stirrups, the beam would fail in shear under its service load, {x:.0f} mm from the left "
            "end. Give them, so that the simulation can check them.",
            x=note.values["x"],
        )
    return warning("shear_unchecked", "The stirrups are unknown, so the simulated beam cannot fail in shear.")


def of_one_formula(case: Case, formula: Formula) -> Iterator[Note]:
    """What a hand calculation by that formula alone assumes, and any doubt about its bars' surface."""
    yield from _hand_assumptions(case, {formula.name})
    if formula.name == "nbr6118":
        yield from case.nominal.warnings


def _hand_assumptions(case: Case, methods: Set[str]) -> Iterator[Note]:
    beam = case.beam
    yield from _of_materials(case)
    lasting = "lasting" in beam.features
    stated = ["age_at_loading"] + ["duration"] * (not lasting) + ["creep"] * ("ec2" in methods)
    yield from (each for each in case.service.assumptions if each.code in stated)
    if lasting:
        yield assumption(
            "stages_as_one",
            "All loads act from the age at loading, whatever their stage, and last {months:.4g} months.",
            months=duration_by_hand(case),
        )
    if case.time.first_age < MATURE:
        yield assumption(
            "young_concrete",
            "The concrete has the strength and modulus of its age at loading, {days:.4g} days, "
            "with cement {cement}.",
            days=case.time.first_age,
            cement=case.time.cement or CEMENT,
        )
    if case.nominal.Ec is None:
        yield assumption(
            "code_moduli", "Moduli follow from fck, for granite aggregate and normal-weight concrete."
        )
    else:
        yield assumption(
            "given_modulus", "The given Ec serves as Eci (so NBR's Ecs is αi·Ec), as ACI's Ec and as Ecm."
        )
    if case.nominal.ft is None:
        yield assumption("code_tensile_strength", "Tensile strengths follow from fck.")
    else:
        yield assumption(
            "given_tensile_strength", "The given ft serves as fctm. ACI and the proposal keep their own."
        )
    if has_springs(beam.supports):
        yield assumption(
            "spring_moments", "On springs, Ma is that of the uncracked concrete with NBR 6118's modulus Ecs."
        )
    yield assumption("sustained_load", "The whole service load is sustained.")
    if "ec2" in methods:
        yield from _of_shrinkage(case)
    if methods & set(ACI):
        yield assumption(
            "aci_limits",
            "ACI 318 is judged as a floor, under the whole live load, with fragile partitions that are "
            "attached at the age at loading. A cantilever's span is its own length.",
        )


def _of_materials(case: Case) -> Iterator[Note]:
    for each in case.nominal.assumptions:
        if each.code == "nominal_modulus" and case.nominal.bars[each.values["name"]].kind == "steel":
            yield assumption(
                "code_steel_modulus",
                "[{name}] has each code's own Es: 210000 MPa in NBR 6118, and 200000 MPa in ACI 318 and "
                "Eurocode 2.",
                name=each.values["name"],
            )
        else:
            yield each


def _of_shrinkage(case: Case) -> Iterator[Note]:
    strain = shrinkage_strain(Service(time=case.time), case.nominal.fck, case.beam.section)
    if case.time.shrinkage is True:
        yield assumption(
            "code_shrinkage",
            "Eurocode 2's long-term value includes its own final shrinkage, {strain:.3f}‰, for this section, "
            "{humidity:g} % humidity and cement {cement}. time.shrinkage sets another.",
            strain=1e3 * strain,
            humidity=case.time.humidity or HUMIDITY,
            cement=case.time.cement or CEMENT,
        )
    else:
        yield assumption(
            "given_shrinkage",
            "Eurocode 2's long-term value includes the given shrinkage, {strain:.3f}‰.",
            strain=1e3 * strain,
        )
