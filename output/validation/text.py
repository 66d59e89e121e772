"""The sentences of a validation. Every number in them is computed, so they serve the docs as well."""

import statistics

from ...messages import Text
from ...validation import Validation
from ...validation.comparison import CURVE_SHARES
from ...validation.els import long_term
from ...validation.els.verdict import Capacity, Verdict
from ..units import METRE

IMPOSSIBLE = 1.7  # times the plastic capacity: more than hardening and a high yield stress could explain

DEFINITIONS = Text(
    "A ratio is predicted over measured. CoV is the ratios' standard deviation over their mean, and the "
    "error is |ratio − 1|. The unsafe side is too high a load or too small a deflection. Deflections are "
    "immediate, counted from the state under self-weight and held loads, and read where the curve first "
    "reaches the load. A simulation that never reaches it counts as an infinite ratio, which enters the "
    "medians but not the CoV. A formula counts only the beams for which it is defined. The simulation "
    "takes mean strengths, and the formulas characteristic ones."
)
PROVENANCE = Text(
    "The beams are simply supported rectangles, collected by Jorge (2022) from the programmes that their "
    "ids name. Their curves were read off plots and are noisy. None has its top bars, ultimate steel "
    "strength or tensile strength on record, and most lack the yield stress. Where the stirrups are "
    "unknown, as nearly all are, shear does not end the simulation. Loads are the audited ones, "
    "explained under the verdict. “Proposal, refit” was fitted to these curves, so judge it by the table "
    "of refits. The simulation's default constants were also chosen with these curves in view."
)
PROPOSAL = Text(
    "The proposal of Pituba and Delalibera (2014), as the thesis of Jorge (2022) gives it, keeps "
    "the gross inertia Ic and damages the modulus. Its parameter A is Oliveira's, Costa's or "
    "Jorge's. The thesis's text gives Ic in cm⁴, as here unless marked, and its worksheets enter "
    "it in m⁴. The service load is 40% of the peak."
)


PEAK_DEFINITIONS = Text(
    "A ratio is simulated over measured peak load. The error is |ratio − 1|, and CoV is the ratios' standard "
    "deviation over their mean. A ratio above 1 is unsafe. An observed “flexure” agrees with any simulated "
    "mode but shear and debonding. The shear span a is the largest moment of the growing loads over the "
    "shear beside it. The depth d and the steel ratio As/(bw·d) are those of the bars in tension there."
)
FITTED = Text(
    "The four constants of the shear check were fitted to published tables of tests, shear_slender among "
    "them, so its figures are no independent check. The manual gives the errors with each test programme "
    "left out of the fit (docs/shear.md), and how many tests then fall within their range (docs/results.md)."
)
PLOTS = Text(
    "Each id in a table leads to that beam's plots, and each ratio is simulated over measured. The service "
    "range ends at {share:.0%} of the peak. A formula is drawn only where it is defined.",
    share=CURVE_SHARES[-1],
)
ONE_SECOND_READING = Text("With Ic in m⁴, only Jorge's A is drawn.")


def scope(validation: Validation) -> Text:
    if any(
        beam.measured_peak_load or beam.measured_failure_mode
        for beam in validation.beams
        if not beam.measured
    ):
        return Text(
            "Beams simulated: {beams}. With a measured peak load: {tests}, all of which count in the "
            "statistics; {tested} of them have a curve. Without one: {untested}.",
            beams=len(validation.beams),
            tests=len(validation.with_peak),
            tested=len(validation.tested),
            untested=len(validation.beams) - len(validation.with_peak),
        )
    return Text(
        "Beams simulated: {beams}. With a measured curve: {tested}, all of which count in the statistics. "
        "Without one: {untested}, which validate nothing.",
        beams=len(validation.beams),
        tested=len(validation.tested),
        untested=len(validation.beams) - len(validation.tested),
    )


def beyond_scope(validation: Validation) -> str:
    """The bundled tables are simulated too, but are not among the beams that `scope` counts."""
    if validation.folder or not validation.tables:
        return ""
    return Text(
        "The tables of tests add {count} beams with no curve, which have statistics of their own.",
        count=sum(len(table.beams) for table in validation.tables.values()),
    )


def mishaps(validation: Validation) -> list[Text]:
    """The beams that are missing from the statistics, or count in them without a true peak."""
    lost = [beam.id for beam in validation.beams if beam.end_reason == "not_converged"]
    weak = [beam.id for beam in validation.beams if beam.held_share < 1 and beam.id not in lost]
    stopped = [
        beam.id for beam in validation.with_peak if beam.end_reason in ("deflection_limit", "target_load")
    ]
    left_out = sum(problem.code == "beam_left_out" for problem in validation.problems)
    said = (
        (weak, Text("These fail under their held loads, and count with a ratio of 0: {beams}.", beams=weak)),
        (
            lost,
            Text("The solver lost these, which count with the load that it reached: {beams}.", beams=lost),
        ),
        (
            stopped,
            Text(
                "These stopped without failing, and count with the load reached, which may be below "
                "their peak: {beams}.",
                beams=stopped,
            ),
        ),
        (left_out, Text("Beams that could not be used, and are in no statistic: {count}.", count=left_out)),
    )
    return [words for applies, words in said if applies]


def _impossible(verdict: Verdict) -> list[Capacity]:
    return [each for each in verdict.capacities if each.disputed and each.thesis > IMPOSSIBLE]


def audit(verdict: Verdict) -> Text:
    disputed = [each for each in verdict.capacities if each.disputed]
    impossible = _impossible(verdict)
    return Text(
        "For a test with two loads, the thesis takes the plotted load as the load on each point. The audit "
        "takes it as their total in {disputed} of the {records} records. Read the first way, {impossible} of "
        "those beams carried {thesis_low:.1f} to {thesis_high:.1f} times their plastic capacity, which is "
        "impossible; read the second way, {audited_low:.1f} to {audited_high:.1f} times. The remaining "
        "record ({doubtful}) is doubtful either way. The capacity takes a rectangular "
        "block at 0.85·fcm, no hardening, and fy = 550 MPa where it is unknown. This is an inference: the "
        "original test reports were not available to confirm it.",
        disputed=len(disputed),
        records=len(verdict.capacities),
        impossible=len(impossible),
        thesis_low=min(each.thesis for each in impossible),
        thesis_high=max(each.thesis for each in impossible),
        audited_low=min(each.audited for each in impossible),
        audited_high=max(each.audited for each in impossible),
        doubtful=[each.id for each in disputed if each not in impossible],
    )


def refit_method(verdict: Verdict) -> Text:
    return Text(
        "K and c are fitted by least squares on ln(predicted/measured) at 40% of the peak, with audited "
        "loads. Each of the {count} test programmes is left out in turn and predicted from the others. "
        "Intervals come from 2,000 resamples of whole programmes; that of the gain resamples those "
        "predictions. The published K was fitted on twelve beams, six of which are among these tests, so the "
        "comparison favours it. A safety factor is the one-sided 95% prediction bound of a lognormal ratio.",
        count=verdict.programmes,
    )


def findings(verdict: Verdict) -> list[Text]:
    """The conclusions, so worded that no change of the simulation overturns them."""
    thesis, audited, undisputed = (verdict.readings[name] for name in ("thesis", "audited", "undisputed"))
    small, _, large = (band.statistics for band in verdict.bands if band.trait == "height")
    scaled = verdict.refits["c"]
    assert scaled.c
    return [
        Text(
            "The tests do not show the proposal to be safe. With audited loads and Jorge's A, its median is "
            "{jorge.median:.2f} of the measured deflection, and it is too low for {jorge.unsafe} of "
            "{jorge.count} beams. NBR 6118 gives {nbr.median:.2f}.",
            jorge=audited["jorge"],
            nbr=audited["nbr6118"],
        ),
        Text(
            "Its published agreement needs the thesis's reading of the loads, which gives {m4.median:.2f} "
            "with Ic in m⁴ (NBR 6118: {nbr.median:.2f}). Of the {m4.count} sections, "
            "{impossible} could not have carried those loads.",
            impossible=len(_impossible(verdict)),
            m4=thesis["jorge_m4"],
            nbr=thesis["nbr6118"],
        ),
        Text(
            "It does better on the {cm4.count} undisputed beams: {cm4.median:.2f} with Ic in cm⁴ and "
            "{m4.median:.2f} in m⁴. It is still too low for {cm4.unsafe} and {m4.unsafe} of them, and "
            "NBR 6118 for {nbr.unsafe}.",
            cm4=undisputed["jorge"],
            m4=undisputed["jorge_m4"],
            nbr=undisputed["nbr6118"],
        ),
        Text(
            "It errs more on small beams, where its cracking moment is far too high: {small.median:.2f} on "
            "the {small.count} shallowest, and {large.median:.2f} on the {large.count} deepest. The small "
            "beams are disputed ones too. Against the simulation, which no reading of the loads affects, the "
            "same bands give {small_simulated.median:.2f} and {large_simulated.median:.2f}.",
            small=small["test"]["jorge"],
            large=large["test"]["jorge"],
            small_simulated=small["simulation"]["jorge"],
            large_simulated=large["simulation"]["jorge"],
        ),
        Text(
            "Refitting K gains nothing. A cracking moment of {c:.2f}·fctm·Ic/yt cuts the median error out of "
            "sample from {jorge.median_error:.0%} to {refit.median_error:.0%}, and is offered as "
            "“Proposal, refit”. It is a central estimate, too low for {refit.unsafe} of {refit.count}. "
            "Its gain comes from the disputed beams: on the others it gives {others.median:.2f}.",
            c=scaled.c.value,
            jorge=audited["jorge"],
            refit=scaled.statistics,
            others=undisputed["els_refit"],
        ),
        Text(
            "For a new test to fall on the safe side 95% of the time, Jorge's formula needs a factor of "
            "{jorge:.1f}, the refit {els_refit:.1f} and NBR 6118 {nbr6118:.1f}. Those factors carry the "
            "noise of the records too; they are not design values.",
            **{name: each.factor.value for name, each in verdict.safety_factors.items() if each},
        ),
        Text(
            "These tests cannot say whether it holds for high-strength concrete, or whether K changes with "
            "compression steel. The strongest has fck = {strongest:.1f} MPa, and {with_compression_steel} "
            "have top bars on record. On the {above_classes.count} above C35, Jorge's median is "
            "{above_classes.median:.2f}. The manual answers both by simulation alone (docs/verdict.md).",
            **verdict.reach._asdict(),
        ),
        _borrowed_factor(verdict),
    ]


def long_term_method(verdict: Verdict) -> Text:
    return Text(
        "This rests on simulation alone, and on no test. The {count} beams span {span:g} m on simple "
        "supports, and are {width:g} by {height:g} mm, with d = {depth:g} mm, of C{fck:g} and CA-50. They "
        "dry on all sides. A uniform load causes the moment M, and stays for {years} years from an age of "
        "{months} month. MRd is the design strength with the tension bars alone. The simulation counts creep "
        "and shrinkage. A factor that is large enough does not mend an immediate deflection that is too "
        "small.",
        count=len(verdict.long_term),
        span=long_term.SPAN / METRE,
        width=long_term.WIDTH,
        height=long_term.HEIGHT,
        depth=long_term.DEPTH,
        fck=long_term.FCK,
        years=long_term.YEARS,
        months=long_term.MONTHS_AT_LOADING,
    )


def _borrowed_factor(verdict: Verdict) -> Text:
    pairs = [(each.borrowed, each.simulated) for each in verdict.long_term if each.simulated]
    borrowed, simulated = zip(*pairs, strict=True)
    return Text(
        "The proposal has no long-term rule, and borrows NBR 6118's 1 + αf. On {count} simulated beams, with "
        "no test behind them, that factor is {least:.2f} to {most:.2f}, while the deflection grows "
        "{low:.1f} to {high:.1f} times. The factor's median is {median:.2f} of that growth, and it is too "
        "low for {unsafe} of the beams.",
        count=len(pairs),
        least=min(borrowed),
        most=max(borrowed),
        low=min(simulated),
        high=max(simulated),
        median=statistics.median(factor / growth for factor, growth in pairs),
        unsafe=sum(factor < growth for factor, growth in pairs),
    )
