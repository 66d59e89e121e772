"""What a run found, in brief, as the document that `flexura run` prints."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ...constitutive.law import Array
from ...fem.key_figures import failure_peak
from ...fem.result import Result
from ...messages import Text, code_of
from ..document import Block, Bullets, Column, Document, Facts, Paragraph, Table
from ..names import OBSERVED_MODES
from ..units import KN, KNM, METRE
from .data import COMPARED_SHARES, comparison
from .growing_loads import growing_uniform_loads, held_only
from .importance import ROUTINE
from .life import stage_table
from .measures import crack_facts, hinge_facts
from .peak_range import expected_range, grounds
from .strengthening import strengthening
from .words import answer, describe_step, event_name, held_state

Fact = tuple[Text, Text]  # a label and its value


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
    for load in growing_uniform_loads(result):  # N/mm is kN/m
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
        yield Text("Peak uniform load") if failure_peak(result) else Text("Largest uniform load"), text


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
