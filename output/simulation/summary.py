"""What a run found, in brief: as the keys of `flexura run --json`, and as a document."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...constitutive.law import Array
from ...fem.key_figures import key_figures
from ...fem.life_notes import under_way
from ...fem.loads import UniformLoad
from ...fem.result import Event, Result
from ...messages import Text, joined
from ..document import Block, Bullets, Column, Document, Facts, Paragraph, Table
from ..names import EVENTS, FAILURE_MODES, OBSERVED_MODES
from .growing_loads import force, has_load, held_only
from .importance import GRADE_ONLY, ROUTINE, code_of
from .life import age_words, ended_stage, interruption, life_keys, reaction_keys, stage_table
from .measures import crack_facts, hinge_facts, measures
from .strengthening import strengthening, unstrengthened_keys
from .units import KN, KNM, METRE

COMPARED_SHARES = (0.4, 0.5, 0.6)  # of the measured peak: the range of service loads

Fact = tuple[Text, Text]  # a label and its value


def summary(result: Result) -> dict[str, Any]:
    """The result as JSON values, with the unit in each key. What does not apply is None."""
    return {
        "name": result.name,
        **key_figures(result),
        "peak_load_range_kN": [load / KN for load in result.peak_load_range or ()] or None,
        "evidence": _evidence(result),
        "residual_deflections_mm": list(result.residual_deflections),
        **measures(result),
        "held_share": result.held_share,
        "monitor_mm": result.monitor,
        "elements": result.elements,
        "imbalance": result.imbalance,
        "events": [
            {
                "name": event.name,
                "step": event.step,
                "load_factor": event.load_factor,
                "load_kN": event.load / KN,
                "deflection_mm": event.deflection,
                "position_mm": event.position,
            }
            for event in result.events
        ],
        "curve": {
            "load_factor": result.load_factor.tolist(),
            "load_kN": (result.load / KN).tolist(),
            "deflection_mm": result.deflection.tolist(),
            "crack_width_mm": None if (width := result.crack_width) is None else width.tolist(),
        },
        "reactions": reaction_keys(result.reactions[-1]),
        **life_keys(result),
        "unstrengthened": unstrengthened_keys(result),
        "gauges": {
            gauge.name: {
                "at_mm": gauge.at,
                "depth_mm": gauge.depth,
                "deflection_mm" if gauge.depth is None else "strain": result.gauges[gauge.name].tolist(),
            }
            for gauge in result.analysis.gauges
        },
        "measured": comparison(result),
        "assumptions": list(result.assumptions),
        "warnings": list(result.warnings),
        "notes": [
            {"code": code_of(each), "severity": severity, "text": each}
            for severity, group in (("assumption", result.assumptions), ("warning", result.warnings))
            for each in group
        ],
    }


def _evidence(result: Result) -> dict[str, Any] | None:
    if (evidence := result.evidence) is None:
        return None
    keys = "kind", "tests", "source", "median_ratio", "shares", "text"
    return {key: getattr(evidence, key) for key in keys} | {"remarks": _remarks_on_range(result)}


def comparison(result: Result) -> dict[str, Any] | None:
    """The errors against the test, if there is one. An error is simulated over measured, less 1."""
    test = result.measured
    measured_peak = test.peak_load if test else result.measured_peak_load
    if not (measured_peak or result.measured_failure_mode):
        return None
    deflections = []
    peak = float(result.load.max()) if result.peak_load else None  # downwards, as the test's peak is
    for share in COMPARED_SHARES if test else ():
        assert test
        load = share * test.peak_load
        simulated, measured = result.deflection_at(load), test.deflection_at(load)
        deflections.append(
            {
                "share_of_peak": share,
                "load_kN": load / KN,
                "measured_mm": measured,
                "simulated_mm": simulated,
                "error": _error(simulated, measured),
            }
        )
    return {
        "peak_load_kN": measured_peak and measured_peak / KN,
        "failure_mode": result.measured_failure_mode,
        # A run that was stopped early has not shown its peak.
        "peak_load_error": _error(peak, measured_peak) if _ran_its_course(result) else None,
        "deflections": deflections,
    }


def describe_run(result: Result, files: Sequence[Path] = (), routine: bool = False) -> Document:
    """What `flexura run` prints. Routine assumptions are only counted, unless `routine` asks for them."""
    assumptions = [each for each in result.assumptions if routine or code_of(each) not in ROUTINE]
    if hidden := len(result.assumptions) - len(assumptions):
        assumptions.append(
            Text("Routine ones left out: {count}. Add --assumptions to see them.", count=hidden)
        )
    blocks = [
        Paragraph(answer(result)),
        Paragraph(expected_range(result)),
        *findings(result),
        Bullets(Text("Warnings"), result.warnings),
        Bullets(Text("Evidence"), grounds(result)),
        Bullets(Text("Notes"), result.remarks),
        Bullets(Text("Assumptions"), assumptions),
        _written(files),
    ]
    return Document(result.name, blocks)


def answer(result: Result) -> Text:
    """The peak, if the beam showed one, and how the run ended."""
    peak = result.event("peak")
    if not (peak and result.end_reason == "failure"):
        return ending(result)
    if has_load(result):
        return joined([Text("Peak load {load}.", load=force(peak.load)), ending(result)])
    return joined([Text("Peak load factor {factor:.4g}.", factor=peak.load_factor), ending(result)])


def expected_range(result: Result) -> str:
    """The range of the peak, or why there is none. Nothing where no load grows."""
    if result.evidence is None or held_only(result):
        return ""
    if result.peak_load_range is None:
        return result.evidence.text
    loads = _range_of_loads(result.peak_load_range)
    values = {load.value + rise for load in _growing_uniform_loads(result) for rise in (0.0, load.rise)}
    if len(values) == 1:
        low, high = sorted(each / result.beam.growing_load * max(values) for each in result.peak_load_range)
        loads = Text(
            "{loads}, with the uniform load at {low:z.1f} to {high:z.1f} kN/m",
            loads=loads,
            low=low,
            high=high,
        )
    return Text("Nine in ten such tests would peak at {loads}.", loads=loads)


def _growing_uniform_loads(result: Result) -> list[UniformLoad]:
    return [load for load in result.beam.loads if isinstance(load, UniformLoad) and not load.held]


def range_label(loads: tuple[float, float]) -> Text:
    return Text("9 in 10 tests peak at {loads}", loads=_range_of_loads(loads))


def _range_of_loads(loads: tuple[float, float]) -> Text:
    """With no more digits than a scatter deserves."""
    low, high = (load / KN for load in loads)
    if max(-low, high) < 100:
        return Text("{low:z.3g} to {high:z.3g} kN", low=low, high=high)
    return Text("{low:z.0f} to {high:z.0f} kN", low=low, high=high)


def grounds(result: Result) -> list[str]:
    """The tests behind the range, and what to bear in mind."""
    evidence = result.evidence
    return [evidence.text, *_remarks_on_range(result)] if evidence and evidence.kind else []


def _remarks_on_range(result: Result) -> list[str]:
    remarks = list(result.evidence.remarks) if result.evidence else []
    if result.peak_load_range and GRADE_ONLY & set(map(code_of, result.assumptions)):
        remarks.append(
            Text("The tests had measured strengths. Here some come from a grade, which adds its own scatter.")
        )
    return remarks


def ending(result: Result) -> Text:
    """How the run ended, in one sentence."""
    if result.ended_in:
        return _ending_in_stage(result)
    if result.end_reason == "not_converged":
        return Text("The solver lost the path. This is not a failure of the beam: the curve is incomplete.")
    if result.end_reason == "target_load" and held_only(result) and result.stages:
        return Text("The beam comes through every stage. No load grows after them, so there is no peak.")
    if result.end_reason == "target_load" and held_only(result):
        return Text("The beam carries its held loads. No load grows, so there is no curve and no peak.")
    if result.end_reason == "target_load":
        return Text("Reached the target without failing.")
    if result.end_reason == "deflection_limit":
        return Text("Reached the deflection limit without failing.")
    cause = _cause(result)
    if (share := result.held_share) < 1:
        return Text("Failure by {cause}, under {share:.1%} of the held loads.", cause=cause, share=share)
    return Text("Failure by {cause}.", cause=cause)


def _ending_in_stage(result: Result) -> Text:
    when = interruption(result)
    if result.end_reason == "failure":
        return Text("Failure by {cause}, {when}.", cause=_cause(result), when=when)
    if result.end_reason == "not_converged":
        return Text("The solver lost the path {when}. This is not a failure of the beam.", when=when)
    return Text("Reached the deflection limit {when}.", when=when)


def _cause(result: Result) -> Text:
    cause = FAILURE_MODES[result.failure_mode] if result.failure_mode else Text("an unknown cause")
    if (failure := result.event("failure")) and failure.position is not None:
        return Text("{cause} at x = {x:.2f} m", cause=cause, x=failure.position / METRE)
    return cause


def findings(result: Result) -> list[Block]:
    """What happened along the curve or, if there is none, the state under the held loads. Then the stages."""
    stages = [stage_table(result)] if result.stages else []
    if held_only(result):
        return [_extremes(result), *stages, reactions(result)]
    compared = [Paragraph(strengthening(result))] if result.unstrengthened else []
    return [*compared, _along_the_curve(result), *stages]


def reactions(result: Result) -> Table:
    """At the last step."""
    columns = [
        Column(Text("Support"), key="support"),
        Column("x (m)", ".2f", "x_m"),
        Column(Text("Upwards (kN)"), "z.2f", "vertical_kN"),
        Column(Text("To the right (kN)"), "z.2f", "horizontal_kN"),
        Column(Text("Clockwise (kN·m)"), "z.2f", "moment_kNm"),
    ]
    forces = (result.reactions[-1] / [KN, KN, KNM]).tolist()
    rows = [
        (index + 1, x / METRE, *forces[index])
        for index, x in enumerate(result.beam.support_positions)
        if result.beam.supports[index].kind != "free"
    ]
    return Table(Text("Reactions"), columns, rows)


def _at(value: float, unit: str, x: float) -> Text:
    return Text("{value:z.2f} {unit} at x = {x:.2f} m", value=value, unit=unit, x=x / METRE)


def _extremes(result: Result) -> Facts:
    diagrams = result.diagrams

    def largest(values: Array, unit: str) -> Text:
        point = np.abs(values).round(6).argmax()  # of equals, the first
        return _at(values[point], unit, diagrams.x[point])

    moment = (diagrams.moment[-1] / KNM).round(6)
    facts = [(Text("Largest deflection"), largest(diagrams.deflection[-1], "mm"))]
    if result.analysis.monitor is not None:
        facts.append((Text("Deflection at the monitor"), _at(result.held_deflection, "mm", result.monitor)))
    for label, values in (
        (Text("Largest sagging moment"), moment.clip(min=0)),
        (Text("Largest hogging moment"), moment.clip(max=0)),
    ):
        if values.round(2).any():
            facts.append((label, largest(values, "kN·m")))
    facts.append((Text("Largest shear"), largest(diagrams.shear[-1] / KN, "kN")))
    return Facts([*facts, *crack_facts(result), *hinge_facts(result)])


def _along_the_curve(result: Result) -> Facts:
    """Each group of lines is a function of the result."""
    groups = _uniform_loads, _events, _deflections, crack_facts, hinge_facts, _against_test
    return Facts([fact for group in groups for fact in group(result)])


def _uniform_loads(result: Result) -> Iterator[Fact]:
    """Each growing uniform load at the top of the curve, in the unit in which it was given."""
    if (peak := result.event("peak")) is None:
        return
    values = []
    for load in _growing_uniform_loads(result):  # N/mm is kN/m
        start, end = (peak.load_factor * value for value in (load.value, load.value + load.rise))
        varying = Text("{start:z.2f} to {end:z.2f} kN/m", start=start, end=end)
        values.append(varying if load.rise else Text("{value:z.2f} kN/m", value=start))
    if values:
        text = Text(
            "{loads} at a load factor of {factor:.3f}",
            loads=list(dict.fromkeys(values)),
            factor=peak.load_factor,
        )
        if any(load.held for load in result.beam.loads) or result.beam.self_weight:
            text = Text("{loads}, on top of the held loads", loads=text)
        yield Text("Peak uniform load") if _ran_its_course(result) else Text("Largest uniform load"), text


def _events(result: Result) -> Iterator[Fact]:
    for event in result.events:
        if event.name != "target":
            yield event_name(result, event), describe_step(result, event.step)


def _deflections(result: Result) -> Iterator[Fact]:
    if residuals := result.residual_deflections:
        yield Text("Residual deflection"), Text("{deflection:z.2f} mm", deflection=residuals)
    held = Text(
        "{deflection:z.2f} mm at x = {x:.2f} m; the curve counts from there",
        deflection=result.held_deflection,
        x=result.monitor / METRE,
    )
    if result.ended_in:
        yield Text("Deflection at the monitor"), _at(result.held_deflection, "mm", result.monitor)
    elif round(result.held_deflection, 2):
        yield held_state(result), held


def held_state(result: Result) -> Text:
    """The words for step 0."""
    if result.ended_in:
        return Text("At the end of the run")
    return Text("After the last stage") if result.stages else Text("Under held loads")


def _against_test(result: Result) -> Iterator[Fact]:
    test = comparison(result) or {}
    if test.get("peak_load_kN"):
        peak = Text("{load:.1f} kN", load=test["peak_load_kN"])
        yield Text("Measured peak"), _with_error(peak, test["peak_load_error"])
    if test.get("failure_mode"):
        yield Text("Observed failure"), OBSERVED_MODES[test["failure_mode"]]
    if test.get("deflections"):
        half = test["deflections"][COMPARED_SHARES.index(0.5)]
        if half["measured_mm"] is not None:
            deflection = Text("{deflection:z.2f} mm", deflection=half["measured_mm"])
            yield Text("Measured at half peak"), _with_error(deflection, half["error"])


def event_name(result: Result, event: Event) -> Text:
    """The words for an event. The top of a curve that was stopped early is no peak."""
    if event.name == "peak" and not _ran_its_course(result):
        return Text("Largest load")
    return EVENTS[event.name]


def describe_step(result: Result, step: int) -> Text:
    """The load and deflection of a step, such as "120.4 kN at 31.20 mm"."""
    factor, load, deflection = result.load_factor[step], result.load[step] / KN, result.deflection[step]
    if ended_in := result.ended_in:
        during = under_way(ended_in, result.held_share)
        return Text(
            "stage {stage} at {age}, {during}",
            stage=ended_stage(result) + 1,
            age=age_words(ended_in.age),
            during=during,
        )
    if result.held_share < 1:
        return Text("{share:.1%} of the held loads", share=result.held_share)
    if held_only(result):
        return held_state(result)
    if not has_load(result):
        return Text("factor {factor:.4g} at {deflection:z.2f} mm", factor=factor, deflection=deflection)
    if abs(load) < 10:
        return Text("{load:z.2f} kN at {deflection:z.2f} mm", load=load, deflection=deflection)
    return Text("{load:z.1f} kN at {deflection:z.2f} mm", load=load, deflection=deflection)


def _ran_its_course(result: Result) -> bool:
    return result.end_reason == "failure"


def _error(simulated: float | None, measured: float | None) -> float | None:
    return simulated / measured - 1 if simulated is not None and measured else None


def _with_error(measured: Text, error: float | None) -> Text:
    if error is None:
        return measured
    return Text("{measured} (simulation {error:+.1%})", measured=measured, error=error)


def _written(files: Sequence[Path]) -> Paragraph:
    if report := next((str(file) for file in files if file.suffix == ".html"), None):
        others = len(files) - 1
        return Paragraph(
            Text("Report: {report}, with {count} more results beside it.", report=report, count=others)
        )
    return Paragraph(Text("Written: {files}", files=list(map(str, files))) if files else "")
