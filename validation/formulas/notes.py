"""What the fit of a formula says of itself."""

from collections.abc import Iterator, Sequence

from scipy.special import bdtr

from ...checks.deflection.methods import PROPOSALS
from ...checks.deflection.notes import PROPOSAL_IS_RESEARCH
from ...errors import InputError
from ...messages import Note, Text, assumption, joined, note, warning
from ..programmes import FEWEST_TO_RESAMPLE, SAFE_SHARE
from .references import Reference
from .results import FormulaFit, LeftOut

FEWEST_TO_LEAVE_OUT = 3  # groups: with two, each is predicted from a single other, which shows little
MOST_NAMED = 30  # in one sentence
FIRST_REASONS = 3  # for beams left out, in an error's one line
CHANCE = 0.05  # a safety factor that covers so few beams less often than this has failed its check

UNIDENTIFIED = ("constant_flat", "constant_unbounded")  # the codes of those doubts

Points = Sequence[tuple[float, float]]

SIMULATION_ALONE = warning(
    "simulation_alone",
    "This rests on simulation alone, and on no test. The errors and the safety factor leave out the "
    "simulation's own error, which `flexura validate` shows, and the scatter of real beams.",
)
BUNDLED_TESTS = warning(
    "bundled_tests",
    "The bundled curves were read off plots, and their loads are the audited ones. The fit and its safety "
    "factor carry the noise of those records. “Proposal, refit” and Jorge's K were fitted to some or all "
    "of them, so as given those two are not out of sample.",
)


def some(names: Sequence[str]) -> list[str]:
    """A list that is short enough for a sentence."""
    more = [Text("and {count} more", count=len(names) - MOST_NAMED)] if len(names) > MOST_NAMED else []
    return [*names[:MOST_NAMED], *more]


def by_reason(left_out: Sequence[LeftOut]) -> list[Text]:
    """Each reason once, with its beams."""
    beams: dict[str, list[str]] = {}
    for each in left_out:
        beams.setdefault(each.reason, []).append(each.id)
    return [joined([reason, Text("({beams})", beams=some(names))]) for reason, names in beams.items()]


def too_few(beams: int, constants: int, left_out: Sequence[LeftOut]) -> InputError:
    why = [Text("Left out: {count}.", count=len(left_out)), *by_reason(left_out)[:FIRST_REASONS]]
    return InputError(
        "A fit needs more beams than constants. Usable beams: {beams}. Constants: {constants}. {why}",
        beams=beams,
        constants=constants,
        why=joined(why if left_out else []),
    )


def method(fit: FormulaFit) -> Iterator[Note]:
    if (share := fit.share) is None:
        yield assumption(
            "compared_in_service",
            "The immediate deflection is compared at each case's service load: self-weight, the held loads "
            "and psi2 times the others. It is counted from the unloaded beam, in the span that deflects "
            "most.",
        )
    else:
        yield assumption(
            "compared_at_share",
            "The immediate deflection is compared at {share:g}% of the {peak}, at the monitor. Self-weight "
            "and held loads act in full, and the deflection under them is taken off, as a test's gauge does.",
            share=100 * share,
            peak=Text("simulated peak load") if fit.simulated else Text("measured peak load"),
        )
    yield assumption(
        "least_squares_of_logs",
        "The fit makes the squares of ln(predicted/reference) least, and every beam counts the same. Values "
        "with which the formula does not cover all the beams are ruled out.",
    )


def flat(name: str, low: float, high: float) -> Note:
    return warning(
        "constant_flat",
        "{name} cannot be identified: the least error is the same from {low:.4g} to {high:.4g}. These beams "
        "do not feel it there, or another constant makes up for it.",
        name=name,
        low=low,
        high=high,
    )


def anywhere(name: str, profile: Points) -> Note:
    scatters = [scatter for _, scatter in profile]
    return warning(
        "constant_unbounded",
        "{name} cannot be identified: from {low:.4g} to {high:.4g} the scatter stays between {least:.3f} and "
        "{most:.3f}, and resamples of the groups put the best value at either end.",
        name=name,
        low=profile[0][0],
        high=profile[-1][0],
        least=min(scatters),
        most=max(scatters),
    )


def at_end(name: str, profile: Points, side: int, obstacle: str | None) -> Note:
    (value, least), (other, scatter) = profile[-side], profile[side - 1]
    return warning(
        "constant_at_edge",
        "{name} is at the edge of its range: the scatter is least, {least:.3f}, at {value:.4g}, and is "
        "{scatter:.3f} at {other:.4g}. {beyond}",
        name=name,
        value=value,
        least=least,
        other=other,
        scatter=scatter,
        beyond=_beyond(obstacle),
    )


def one_sided(name: str, end: float, obstacle: str | None) -> Note:
    return warning(
        "interval_at_edge",
        "The interval of {name} reaches the edge of its range, at {end:.4g}, so the beams bound it on one "
        "side only. {beyond}",
        name=name,
        end=end,
        beyond=_beyond(obstacle),
    )


def _beyond(obstacle: str | None) -> Text:
    if obstacle is None:
        return Text("Widen the range if values beyond it have a meaning.")
    return Text("Beyond it the formula fails for {obstacle}", obstacle=obstacle)


def of_beams(beams: Sequence[Reference], simulated: bool) -> Iterator[Note]:
    """Each kind of note once, in the words of the first beam that has it."""
    if not simulated and any(beam.bundled for beam in beams):
        yield BUNDLED_TESTS
    kinds: dict[str, tuple[Note, dict[str, None]]] = {}
    for beam in beams:
        for each in beam.notes:
            kinds.setdefault(each.code, (each, {}))[1][beam.id] = None
    for first, (name, *others) in kinds.values():
        likewise = [Text("Likewise: {beams}.", beams=some(others))] if others else []
        said = joined([name, joined([first, *likewise])], ": ")
        yield note(first.severity, first.code, said.template, said.values)


def of_fit(fit: FormulaFit) -> Iterator[Note]:
    if fit.simulated:
        yield SIMULATION_ALONE
    if fit.original.name.removesuffix("_m4") in PROPOSALS:
        yield PROPOSAL_IS_RESEARCH
    yield from filter(None, (each.doubt for each in fit.constants.values()))
    if (count := len({beam.group for beam in fit.beams})) < FEWEST_TO_RESAMPLE:
        yield warning(
            "few_groups",
            "Groups of beams: {count}. An error out of sample needs {some}, and intervals and a safety "
            "factor need {more}. The error in sample flatters the fit. Add beams of other groups, or "
            "group them another way with --group.",
            count=count,
            some=FEWEST_TO_LEAVE_OUT,
            more=FEWEST_TO_RESAMPLE,
        )
    if fit.gain and fit.gain.low <= 0:
        yield warning(
            "no_gain", "Out of sample, the fit is not shown to be better than the formula as given."
        )
    for label, accuracy in ((Text("As given"), fit.given), (Text("Fitted"), fit.out_of_sample)):
        safety = accuracy.safety if accuracy else None
        if safety and bdtr(safety.covered, safety.count, SAFE_SHARE) < CHANCE:
            yield warning(
                "factor_falls_short",
                "{which}: with groups left out, the safety factor covers only {covered} of {count} beams, "
                "and not 95%. Do not rely on it.",
                which=label,
                covered=safety.covered,
                count=safety.count,
            )
